"""The kinds of value that fields hold.

Each kind is one function that converts and checks a value. Constructors, the file reader and the
JSON Schemas all take their rules from it.
"""

import re
from collections.abc import Callable, Iterable
from decimal import Decimal
from typing import Any, TypeAlias

import attrs

from cubeout.model import limits
from cubeout.model.errors import InputError, suggest
from cubeout.model.numbers import EXACT, denoise, show, tidy, to_decimal

Number: TypeAlias = Decimal | int | float | str
#: What `str.strip` removes, for a schema's pattern. Its ``\s`` differs between languages.
BLANKS = r"\t-\r\x1c- \x85\xa0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000"
#: A number this large is not taken for an id.
_LONG_NUMBER = 10**30


def describe(converter: Callable[..., Any], **schema: object) -> None:
    """Give a kind of value its JSON Schema. As a decorator it would hide the types from mypy."""
    converter.__dict__["schema"] = schema


def _nullable(converter: Callable[..., Any]) -> dict[str, Any]:
    schema = converter.__dict__["schema"]
    kinds = [schema["type"]] if isinstance(schema["type"], str) else schema["type"]
    return {**schema, "type": [*kinds, "null"]}


#: A number that is tidy already, and too short to have a float's noise. It has its decimals.
_SHORT = re.compile(r"\d{1,7}(?:\.(\d{0,5}[1-9]))?")


def _within(value: object, low: int, high: int, places: int, *, exact: bool = False) -> Decimal:
    if type(value) is int and low <= value <= high:
        return Decimal(value)
    number = to_decimal(value)
    if number < low:
        raise InputError(f"{show(value)} must be {low:,} or more")
    if number > high:
        raise InputError(f"{show(value)} must be at most {high:,}")
    if (short := _SHORT.fullmatch(str(number))) and len(short[1] or "") <= places:
        return number
    kept = number if exact or not number or number.adjusted() < -places else denoise(number)
    if kept.quantize(Decimal((0, (1,), -places)), context=EXACT) != kept:
        rule = f"has more than {places} decimal places" if places else "must be a whole number"
        raise InputError(f"{show(value)} {rule}")
    return tidy(kept)


def _whole(value: object, low: int, high: int) -> int:
    return int(_within(value, low, high, 0))


def size(value: Number) -> Decimal:
    """Read a length above zero."""
    if to_decimal(value) <= 0:
        raise InputError(f"{show(value)} must be above 0")
    return _within(value, 0, limits.MAX_NUMBER, limits.MAX_DECIMALS)


describe(size, type="number", exclusiveMinimum=0, maximum=limits.MAX_NUMBER)


def optional_size(value: Number | None) -> Decimal | None:
    """Read a figure above zero, or None."""
    return None if value is None else size(value)


describe(optional_size, **_nullable(size))


def extent(value: Number) -> Decimal:
    """Read a placed box's side. With padding it may have more digits than any float holds."""
    number = value if type(value) is int else to_decimal(value)
    if number <= 0 or isinstance(value, float):
        return size(value)
    return _within(number, 0, limits.MAX_NUMBER, limits.MAX_POSITION_DECIMALS, exact=True)


describe(extent, type="number", exclusiveMinimum=0, maximum=limits.MAX_NUMBER)


def amount(value: Number) -> Decimal:
    """Read a weight or a gap, which may be zero."""
    return _within(value, 0, limits.MAX_NUMBER, limits.MAX_DECIMALS)


describe(amount, type="number", minimum=0, maximum=limits.MAX_NUMBER)


def optional_amount(value: Number | None) -> Decimal | None:
    """Read a limit, or None for no limit."""
    return None if value is None else amount(value)


describe(optional_amount, **_nullable(amount))


def price(value: Number) -> Decimal:
    """Read a cost or a value."""
    return _within(value, 0, limits.MAX_NUMBER**3, limits.MAX_DECIMALS)


describe(price, type="number", minimum=0, maximum=limits.MAX_NUMBER**3)


def optional_price(value: Number | None) -> Decimal | None:
    """Read a cost or a value, or None."""
    return None if value is None else price(value)


describe(optional_price, **_nullable(price))


def optional_total(value: Number | None) -> Decimal | None:
    """Read a sum of costs, values or volumes with all its digits, or None."""
    return None if value is None else _within(value, 0, 10**60, 60, exact=True)


describe(optional_total, type=["number", "null"], minimum=0, maximum=10**60)


def share(value: Number) -> Decimal:
    """Read a share of a whole."""
    if not 0 <= to_decimal(value) <= 1:
        raise InputError(f"{show(value)} must be from 0 to 1")
    return _within(value, 0, 1, limits.MAX_DECIMALS)


describe(share, type="number", minimum=0, maximum=1)


def position(value: Number) -> Decimal:
    """Read a coordinate. Only a float loses its noise: a sliver written in a file stays."""
    most, places = limits.MAX_NUMBER, limits.MAX_POSITION_DECIMALS
    return _within(value, -most, most, places, exact=not isinstance(value, float))


describe(position, type="number", minimum=-limits.MAX_NUMBER, maximum=limits.MAX_NUMBER)


def quantity(value: int | None) -> int | None:
    """Read how many there are, or None for no end."""
    return None if value is None else _whole(value, 0, limits.MAX_QUANTITY)


describe(quantity, type=["integer", "null"], minimum=0, maximum=limits.MAX_QUANTITY)


def optional_ordinal(value: int | None) -> int | None:
    """Read a place in a sequence that counts from 1, or None."""
    return None if value is None else _whole(value, 1, limits.MAX_NUMBER)


describe(optional_ordinal, type=["integer", "null"], minimum=1, maximum=limits.MAX_NUMBER)


def rank(value: int) -> int:
    """Read a whole number of either sign."""
    return _whole(value, -limits.MAX_NUMBER, limits.MAX_NUMBER)


describe(rank, type="integer", minimum=-limits.MAX_NUMBER, maximum=limits.MAX_NUMBER)


def name(value: str | int) -> str:
    """Read an id. A whole number stands for its digits."""
    if type(value) is int and abs(value) < _LONG_NUMBER:
        return str(value)
    if isinstance(value, float | Decimal):  # To JSON Schema, 1.0 is the whole number 1.
        number = Decimal(str(value))
        if number.is_finite() and number.copy_abs() < _LONG_NUMBER and number == int(number):
            return str(int(number))
    if not isinstance(value, str):
        raise InputError(f"{show(value)} must be text")
    if not value.strip():
        raise InputError(f"{show(value)} must not be empty")
    if len(value) > limits.MAX_ID_LENGTH:
        raise InputError(f"{show(value)} is longer than {limits.MAX_ID_LENGTH} characters")
    if not value.isascii() and any("\ud800" <= letter <= "\udfff" for letter in value):
        raise InputError(f"{show(value)} is not valid Unicode")
    return str(value)


describe(
    name,
    type=["string", "integer"],
    pattern=f"[^{BLANKS}]",
    maxLength=limits.MAX_ID_LENGTH,
    exclusiveMinimum=-_LONG_NUMBER,
    exclusiveMaximum=_LONG_NUMBER,
)


def optional_name(value: str | int | None) -> str | None:
    """Read an id, or None."""
    return None if value is None else name(value)


describe(optional_name, **_nullable(name))


def flag(value: bool) -> bool:
    """Read true or false."""
    if not isinstance(value, bool) and type(value).__name__ not in ("bool", "bool_"):  # NumPy's.
        raise InputError(f"{show(value)} must be true or false")
    return bool(value)


describe(flag, type="boolean")


def rational(value: Number) -> Decimal:
    """Read a number of either sign."""
    return _within(value, -(limits.MAX_NUMBER**3), limits.MAX_NUMBER**3, limits.MAX_DECIMALS)


describe(rational, type="number", minimum=-(limits.MAX_NUMBER**3), maximum=limits.MAX_NUMBER**3)


def names(values: Iterable[str | int]) -> tuple[str, ...]:
    """Read a list of ids, without repeats."""
    if type(values) is tuple and not values:
        return ()
    return tuple(dict.fromkeys(map(name, items(values))))


describe(names, type="array", items=name.__dict__["schema"])


def optional_names(values: Iterable[str | int] | None) -> tuple[str, ...] | None:
    """Read a list of ids, or None."""
    return None if values is None else names(values)


describe(optional_names, **_nullable(names))


def one_of(value: object, words: Iterable[str], what: str) -> str:
    """Return the word that `value` is, whatever its letter case."""
    word = value.strip().lower() if isinstance(value, str) else None
    if word is None or word not in words:
        raise InputError(f"{show(value)} is not {what}. {suggest(value, words)}")
    return word


ARRANGEMENTS = ("length", "height", "spread", "none")


def arrangement(value: str | None) -> str | None:
    """Read how cargo is to lie, or None for the default."""
    return None if value is None else one_of(value, ARRANGEMENTS, "an arrangement")


describe(arrangement, enum=[*ARRANGEMENTS, None])


def items(values: Iterable[Any]) -> tuple[Any, ...]:
    """Read a list."""
    if isinstance(values, str | bytes | dict) or not isinstance(values, Iterable):
        raise InputError(f"{show(values)} must be a list")
    return tuple(values)


def holds(cls: type, *, many: bool = False) -> Callable[[Any, Any, Any], None]:
    """Return a validator that a field holds None or a `cls`, or with `many`, only such."""

    def check(_: object, field: "attrs.Attribute[Any]", value: Any) -> None:
        for item in value if many else () if value is field.default else (value,):
            if not isinstance(item, cls):
                raise InputError(f"{field.name}: {show(item)} is not a {cls.__name__}")

    return check


def named(_: type, fields: "list[attrs.Attribute[Any]]") -> "list[attrs.Attribute[Any]]":
    """Make a class's converters say which field a bad value was for (a field transformer)."""

    def wrap(field: "attrs.Attribute[Any]") -> "attrs.Attribute[Any]":
        convert: Any = field.converter

        def checked(value: object) -> object:
            try:
                return convert(value)
            except InputError as error:
                raise error.at(field.name) from None

        checked.__dict__.update(convert.__dict__, plain=convert)
        return field.evolve(converter=checked)

    return [wrap(field) if field.converter else field for field in fields]


def whole_argument(argument: str, value: object, low: int, high: int) -> int:
    """Read a function's whole-number argument, naming it if it is wrong."""
    try:
        return int(_within(value, low, high, 0, exact=True))
    except InputError as error:
        raise error.at(argument) from None
