"""TOML text with exact decimals."""

import re
import tomllib
from decimal import Decimal
from itertools import accumulate
from typing import Any

from cubeout.model import limits
from cubeout.model.errors import InputError

#: The parser is pure Python, and takes about a second a megabyte.
MAX_CHARACTERS = 16 * 2**20
_STRINGS_AND_COMMENTS = re.compile(
    r'"""(?:[^"\\]++|\\.|"(?!""))*+"{0,5}|\'\'\'(?:[^\']++|\'(?!\'\'))*+\'{0,5}'
    r'|"(?:[^"\\\n]++|\\.)*+"?|\'[^\'\n]*+\'?|#[^\n]*+',
    re.DOTALL,
)
_DEEP_KEY = re.compile(rf"(?:\.[\w \t-]*+){{{limits.MAX_NESTING}}}")


def _too_deep(text: str) -> bool:
    bare = _STRINGS_AND_COMMENTS.sub("", text)
    steps = (1 if bracket in "[{" else -1 for bracket in re.findall(r"[\[\]{}]", bare))
    return any(depth > limits.MAX_NESTING for depth in accumulate(steps)) or bool(
        _DEEP_KEY.search(bare)
    )


def _endless(data: dict[str, Any]) -> dict[str, Any]:
    """TOML has no null, so a quantity of ``inf`` stands for "as many as fit"."""
    boxes = data.get("boxes")
    for box in boxes if isinstance(boxes, list) else ():
        if isinstance(box, dict) and box.get("quantity") == Decimal("inf"):
            box["quantity"] = None
    return data


def parse_toml(text: str) -> Any:
    """Return the data in TOML text, with fractions as decimals, or raise InputError."""
    if len(text) > MAX_CHARACTERS:
        raise InputError(f"TOML is limited to {MAX_CHARACTERS // 2**20} MiB; use JSON or a table")
    if _too_deep(text):
        raise InputError(f"the nesting is deeper than the limit of {limits.MAX_NESTING} levels")
    try:
        return _endless(tomllib.loads(re.sub(r"\r\n?", "\n", text), parse_float=Decimal))
    except tomllib.TOMLDecodeError as error:
        what, _, where = str(error).partition(" (at ")
        place = where.removesuffix(")").replace("end of document", "at the end")
        raise InputError(f"{place}: not valid TOML: {what[0].lower()}{what[1:]}") from None
    except (ValueError, ArithmeticError):
        raise InputError("a number is out of range") from None
