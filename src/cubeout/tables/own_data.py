"""The user's own `meta` as columns and cells."""

import json
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any

from cubeout.tables.column_spec import META

#: What comes before the header of a container's, and of the problem's, in a row for a box.
OF_CONTAINER, OF_PROBLEM = "container.", "problem."
#: Past this many keys, a column for each would be mostly empty, and all share one.
_MOST_KEYS = 200
#: A spreadsheet keeps 15 digits of a number.
_MOST_DIGITS = 15


def as_text(value: object) -> str:
    """Return text as it is, and any other value as JSON."""
    if isinstance(value, str | Decimal):
        return str(value)
    return json.dumps(value, ensure_ascii=False, default=str)


def _cell(value: object) -> Any:
    is_number = isinstance(value, int | float) and not isinstance(value, bool)
    if value is None or (
        is_number and len(repr(value).lstrip("-").replace(".", "")) <= _MOST_DIGITS
    ):
        return value
    return as_text(value)


class MetaColumns:
    """A column for each key of some boxes' or containers' `meta`, and none if they have none."""

    def __init__(self, metas: Iterable[Mapping[str, Any]], prefix: str = "") -> None:
        self._keys = list(dict.fromkeys(key for meta in metas for key in meta))
        self._whole = len(self._keys) > _MOST_KEYS
        names = [META.rstrip(".")] if self._whole else [META + key for key in self._keys]
        self.headers = tuple(prefix + name for name in names)

    def values(self, meta: Mapping[str, Any]) -> tuple[Any, ...]:
        """Return what one has in each column, untouched."""
        return (meta or None,) if self._whole else tuple(map(meta.get, self._keys))

    def cells(self, meta: Mapping[str, Any]) -> tuple[Any, ...]:
        """Return the same for a file: text, or a number of which no digit will be lost."""
        return tuple(map(_cell, self.values(meta)))
