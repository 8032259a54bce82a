"""Settings and attributes as a file would hold them, in containers that cannot be changed."""

import datetime
from collections.abc import Mapping, Sequence
from decimal import Decimal
from numbers import Integral
from typing import Any, NoReturn

from cubeout.model import fields, limits
from cubeout.model.errors import InputError
from cubeout.model.numbers import denoise, show, to_decimal


def _refuse(*_: object, **__: object) -> NoReturn:
    raise TypeError("it is part of a frozen problem; make another with attrs.evolve")


class FrozenDict(dict[str, Any]):
    """A dict that cannot be changed. It compares, prints and serialises as any dict does."""

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(frozenset(self.items()))

    def __reduce__(self) -> tuple[Any, ...]:
        return FrozenDict, (dict(self),)

    def __deepcopy__(self, _: object) -> Any:
        return thawed(self)


class FrozenList(list[Any]):
    """A list that cannot be changed."""

    __setitem__ = __delitem__ = __iadd__ = __imul__ = _refuse
    append = clear = extend = insert = pop = remove = reverse = sort = _refuse

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(tuple(self))

    def __reduce__(self) -> tuple[Any, ...]:
        return FrozenList, (list(self),)


EMPTY: Mapping[str, Any] = FrozenDict()


def frozen(value: object, depth: int = 0) -> Any:
    """Return a copy of plain data that survives being saved, and cannot be changed."""
    if depth > limits.MAX_NESTING:
        raise InputError(f"the settings nest more than {limits.MAX_NESTING} deep")
    if value is None or isinstance(value, str | int):
        return value
    if isinstance(value, Mapping):
        return FrozenDict((str(key), frozen(item, depth + 1)) for key, item in value.items())
    if isinstance(value, list | tuple):
        return FrozenList(frozen(item, depth + 1) for item in value)
    return to_decimal(value) if isinstance(value, Decimal) else denoise(to_decimal(value))


def thawed(value: Any) -> Any:
    """Return a copy in ordinary dicts and lists, which is what `copy.deepcopy` is used for."""
    if isinstance(value, dict):
        return {key: thawed(item) for key, item in value.items()}
    return [thawed(item) for item in value] if isinstance(value, list) else value


def record(value: Mapping[str, Any] | None) -> Mapping[str, Any]:
    """Read an object of any plain data."""
    if value is EMPTY or value is None:
        return EMPTY
    if not isinstance(value, Mapping):
        raise InputError(f"{show(value)} must be an object")
    kept: Mapping[str, Any] = frozen(value)
    return kept or EMPTY


fields.describe(record, type=["object", "null"])


def _own(value: object, depth: int) -> Any:
    """Return a frozen copy of a user's data. A number is a float where that loses no digit."""
    if depth > limits.MAX_NESTING:
        raise InputError(f"it nests more than {limits.MAX_NESTING} deep")
    if value is None or isinstance(value, str | int):
        return value
    if isinstance(value, Mapping):
        return FrozenDict((str(key), _own(item, depth + 1)) for key, item in value.items())
    if isinstance(value, list | tuple):
        return FrozenList(_own(item, depth + 1) for item in value)
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat()
    if isinstance(value, Integral):
        return int(value)
    if not isinstance(value, float | Decimal) or not Decimal(value).is_finite():
        raise InputError(f"{show(value)} is not text, a number, true or false, a list or an object")
    return float(value) if Decimal(repr(float(value))) == Decimal(str(value)) else value


def own_data(value: Mapping[str, Any] | None) -> Mapping[str, Any]:
    """Read an object of the user's own data."""
    if value is EMPTY or value is None:
        return EMPTY
    if not isinstance(value, Mapping):
        raise InputError(f"{show(value)} must be an object")
    kept: Mapping[str, Any] = _own(value, 0)
    return kept or EMPTY


fields.describe(own_data, type=["object", "null"])


def amount_or_by_side(value: Any, sides: Sequence[str]) -> Decimal | Mapping[str, Decimal]:
    """Read one limit, or an object with a limit for some of the sides."""
    if not isinstance(value, Mapping):
        return fields.amount(value)
    found: dict[str, Decimal] = {}
    for key, limit in value.items():
        side = fields.one_of(key, sides, "a side")
        try:
            found |= {} if limit is None else {side: fields.amount(limit)}
        except InputError as error:
            raise error.at(side) from None
    return FrozenDict(found)


def amount_or_by_side_schema(sides: Sequence[str], *others: str) -> dict[str, Any]:
    """Return the JSON Schema of :func:`amount_or_by_side`, which may also have other types."""
    return {
        **fields.amount.__dict__["schema"],
        "type": ["number", "object", *others],
        "properties": dict.fromkeys(sides, fields.optional_amount.__dict__["schema"]),
        "additionalProperties": False,
    }
