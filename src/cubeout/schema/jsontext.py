"""JSON text with exact decimals."""

import json
import re
from collections.abc import Mapping
from decimal import Decimal, InvalidOperation
from itertools import accumulate
from typing import Any

from cubeout.model import limits
from cubeout.model.errors import InputError
from cubeout.model.numbers import show

_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"?', re.DOTALL)
#: What is left of a file that is cut off between values, or within a number or a word.
_PART_OF_A_VALUE = re.compile(r"(-|\.|[eE][-+]?|nu?l?|tr?u?|fa?l?s?)?\s*")
_NOT_BRACKETS = bytes(set(range(256)) - set(b"[]{}"))
_STEP = [1 if byte in b"[{" else -1 for byte in range(256)]


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    data = dict(pairs)
    if len(data) < len(pairs):
        seen: set[str] = set()
        key = next(key for key, _ in pairs if key in seen or seen.add(key))  # type: ignore[func-returns-value]
        owner = f" with the id {show(data['id'])}" if key != "id" and "id" in data else ""
        raise InputError(f"the key {show(key)} is repeated in one object{owner}")
    return data


def _integer(text: str) -> int | Decimal:
    return int(text) if len(text) < 40 else Decimal(text)


def _decimal(text: str) -> Decimal:
    try:
        return Decimal(text)
    except InvalidOperation:
        raise InputError(f"the number {text[:40]} is out of range") from None


def parse_json(text: str) -> Any:
    """Return the data in JSON text, with fractions as decimals, or raise InputError."""
    brackets = _STRING.sub("", text).encode(errors="replace").translate(None, _NOT_BRACKETS)
    if any(depth > limits.MAX_NESTING for depth in accumulate(map(_STEP.__getitem__, brackets))):
        raise InputError(f"the nesting is deeper than the limit of {limits.MAX_NESTING} levels")
    try:
        return json.loads(
            text,
            parse_float=_decimal,
            parse_int=_integer,
            parse_constant=Decimal,
            object_pairs_hook=_object,
        )
    except json.JSONDecodeError as error:
        if not text.strip():
            raise InputError("the file is empty") from None
        cut = _PART_OF_A_VALUE.fullmatch(text, error.pos) or error.msg.startswith("Unterminated")
        why = "it ends too early, as if cut off" if cut else error.msg.removesuffix(" at")
        raise InputError(
            f"line {error.lineno}, column {error.colno}: not valid JSON: {why[0].lower()}{why[1:]}"
        ) from None


def _flat(value: object) -> str:
    if isinstance(value, Decimal):
        return format(value, "f")
    if isinstance(value, str):
        return _ENCODE(value)
    if isinstance(value, Mapping):
        return "{" + ", ".join([f"{_ENCODE(str(k))}: {_flat(v)}" for k, v in value.items()]) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(_flat, value)) + "]"
    return _ENCODE(value)


_ENCODE = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode


def _has_rows(value: object) -> bool:
    if isinstance(value, dict):
        return any(_has_rows(item) for item in value.values() if isinstance(item, dict | list))
    return isinstance(value, list) and bool(value) and isinstance(value[0], dict)


def _spread(value: Any, margin: str) -> str:
    if not _has_rows(value):
        return _flat(value)
    inner = margin + "  "
    if isinstance(value, dict):
        rows = [f"{inner}{_flat(str(key))}: {_spread(item, inner)}" for key, item in value.items()]
        return "{\n" + ",\n".join(rows) + f"\n{margin}}}"
    return "[\n" + ",\n".join([inner + _spread(item, inner) for item in value]) + f"\n{margin}]"


def format_json(data: object, *, one_line: bool = False) -> str:
    """Return plain data as JSON with decimals as exact numbers, and a line for each record."""
    return _flat(data) if one_line else _spread(data, "") + "\n"
