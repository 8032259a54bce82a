"""A list of names in one cell, such as "reefer, van"."""

import re
from collections.abc import Iterable

from cubeout.model import fields
from cubeout.tables.values import ANY, BLANKS, NONE, word

_BETWEEN = r",;|\n\u3001\uff0c\uff1b"
_NAME = re.compile(rf'\s*"((?:[^"]|"")+)"\s*(?![^{_BETWEEN}])|([^{_BETWEEN}]+)')


def split_names(text: str) -> tuple[str, ...] | None:
    """Return the names in a cell, or None if it has none. One in quotes may hold a comma."""
    found = (quoted.replace('""', '"') or bare.strip() for quoted, bare in _NAME.findall(text))
    return fields.names(filter(None, found)) or None


def join_names(names: Iterable[str]) -> str:
    """Return the cell that `split_names` reads as these names."""

    def is_plain(name: str) -> bool:
        return not re.search(f'["{_BETWEEN}]', name) and word(name) not in ANY | BLANKS | NONE

    return ", ".join(x if is_plain(x) else '"' + x.replace('"', '""') + '"' for x in names)
