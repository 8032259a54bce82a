"""Converters that check the values of a study's fields."""

import json
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

import attrs

from cubeout import Box, InputError, Units

Number: TypeAlias = Decimal | int | float | str
#: With these, a carton's sizes keep to the 15 digits that cubeout takes as meant.
_MOST_SIZE, _SIZE_PLACES = 10**6, 9
_MOST_WEIGHT, _WEIGHT_PLACES = 10**9, 12
_MOST_COUNT = 10**12


def quoted(text: object) -> str:
    """Return a user's text as a message shows it."""
    return json.dumps(text, ensure_ascii=False, default=repr)


def _exact(value: Number) -> Decimal:
    """Read a number as the core does, without a float's noise. Millimetres stay as they are."""
    return Units().convert(value, "mm")


def _within(value: Number, low: int, high: int, places: int) -> Decimal:
    number = _exact(value)
    if not low <= number <= high:
        raise InputError(f"{value} must be from {low:,} to {high:,}")
    if 10**places % Fraction(number).denominator:
        rule = f"has more than {places} decimal places" if places else "must be a whole number"
        raise InputError(f"{value} {rule}")
    return number


def gap(value: Number) -> Decimal:
    """Read a length that may be zero."""
    return _within(value, 0, _MOST_SIZE, _SIZE_PLACES)


def size(value: Number) -> Decimal:
    """Read a length above zero."""
    if _exact(value) <= 0:
        raise InputError(f"{value} must be above 0")
    return gap(value)


def optional_size(value: Number | None) -> Decimal | None:
    """Read a length above zero, or None."""
    return None if value is None else size(value)


def span(values: Iterable[Number]) -> tuple[Decimal, ...]:
    """Read a least and a greatest length."""
    listed = isinstance(values, Iterable) and not isinstance(values, str)
    ends = tuple(map(gap, values)) if listed else ()
    if len(ends) != 2:
        raise InputError("needs two numbers, the least and the most, such as [250, 450]")
    if ends[0] > ends[1]:
        raise InputError(f"the least, {ends[0]}, is above the most, {ends[1]}")
    return ends


def weight(value: Number) -> Decimal:
    """Read a weight."""
    return _within(value, 0, _MOST_WEIGHT, _WEIGHT_PLACES)


def optional_weight(value: Number | None) -> Decimal | None:
    """Read a weight limit, or None for no limit."""
    return None if value is None else weight(value)


def share(value: Number) -> Decimal:
    """Read a share of a whole."""
    return _within(value, 0, 1, _WEIGHT_PLACES)


def whole(value: int, low: int = -_MOST_COUNT) -> int:
    """Read a whole number from `low`."""
    return int(_within(value, low, _MOST_COUNT, 0))


def positive(value: int) -> int:
    """Read a count from 1."""
    return whole(value, 1)


def optional_count(value: int | None) -> int | None:
    """Read a count from 0, or None."""
    return None if value is None else whole(value, 0)


def name(value: str | int) -> str:
    """Read an id by the rules of a box's, since it becomes one."""
    try:
        return Box(value, 1, 1, 1).id
    except InputError as error:
        raise InputError(error.messages[0].removeprefix("id: ")) from None


def named(_: type, fields: "list[attrs.Attribute[Any]]") -> "list[attrs.Attribute[Any]]":
    """Put the field's name before each converter's faults (a field transformer)."""

    def with_name(field: "attrs.Attribute[Any]", convert: Any) -> "attrs.Attribute[Any]":
        def converter(value: object) -> object:
            try:
                return convert(value)
            except InputError as error:
                raise error.at(field.name) from None

        return field.evolve(converter=converter)

    return [with_name(each, each.converter) if each.converter else each for each in fields]
