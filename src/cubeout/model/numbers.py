"""Exact decimals: reading them from Python's number types, and showing them."""

import json
import numbers
from decimal import Context, Decimal, InvalidOperation

from cubeout.model.errors import InputError

#: Holds any product of three sizes and a count. The caller's own context is never relied on.
EXACT = Context(prec=300)
#: A double holds 15 digits faithfully; any more are the noise of binary arithmetic.
_FAITHFUL = Context(prec=15)
#: Subtraction leaves noise further left (5.1 - 5 is 0.09999999999999964), so it is cut here too.
_NOISE_PLACE = Decimal("1e-12")
#: Enough for any size that was typed, and it shortens one that was converted from inches.
_READABLE = Context(prec=8)
ZERO = Decimal(0)


def show(value: object) -> str:
    """Return `value` as a message quotes it: short, and on one line."""
    if isinstance(value, Decimal):
        text = (
            format(value, "f") if value.is_finite() and abs(value.adjusted()) < 25 else str(value)
        )
    elif isinstance(value, int) and value.bit_length() > 200:
        text = "a huge number"
    elif value is None or isinstance(value, str | bool):
        text = json.dumps(value[:80] if isinstance(value, str) else value, ensure_ascii=False)
        text = text.encode(errors="backslashreplace").decode()
    elif isinstance(value, dict):
        text = "an object"
    elif isinstance(value, list | tuple):
        text = "a list"
    else:
        text = str(value)
    return text if len(text) <= 60 else text[:57] + "..."


def size(value: Decimal) -> str:
    """Return a length. It has no thousands mark, which much of the world reads as a point."""
    return format(tidy(_READABLE.plus(value)), "f")


def rough(value: float) -> str:
    """Return a figure that was worked out, to four digits."""
    return size(Decimal(f"{value:.4g}"))


def plural(count: int, one: str, many: str = "") -> str:
    """Return a count with its noun."""
    return f"{count:,} {one if count == 1 else many or one + 's'}"


def tidy(number: Decimal) -> Decimal:
    """Return `number` without trailing zeros, and a whole number without an exponent."""
    whole = int(number)
    return Decimal(whole) if whole == number else number.normalize(EXACT)


def round_down(number: Decimal, step: Decimal) -> Decimal:
    """Return the greatest multiple of `step` that is not above `number`, which is 0 or more."""
    return EXACT.subtract(number, EXACT.remainder(number, step))


def round_up(number: Decimal, step: Decimal) -> Decimal:
    """Return the least multiple of `step` that is not below `number`, which is 0 or more."""
    below = round_down(number, step)
    return number if below == number else EXACT.add(below, step)


def denoise(number: Decimal) -> Decimal:
    """Return the decimal that was meant, if `number` is a float's print (12.700000000000001)."""
    rounded = _FAITHFUL.plus(number)
    if rounded == number:
        return number
    return (rounded.quantize(_NOISE_PLACE, context=EXACT) or rounded) if rounded < 1000 else rounded


def to_decimal(value: object) -> Decimal:
    """Return a finite number of any Python or NumPy type, or its text, as a decimal."""
    number = None
    if isinstance(value, Decimal):
        number = value
    elif isinstance(value, bool):
        pass
    elif isinstance(value, int | numbers.Integral):
        number = Decimal(int(value))
    elif isinstance(value, numbers.Rational):
        number = EXACT.divide(int(value.numerator), int(value.denominator))
    elif isinstance(value, str | numbers.Real):
        try:
            number = Decimal(str(value))
        except InvalidOperation:
            number = None
    if number is None or not number.is_finite():
        raise InputError(f"{show(value)} is not a number")
    return number


def decimals(number: Decimal) -> int:
    """Return how many digits a tidy `number` has after the point."""
    return 0 if number == int(number) else -int(number.as_tuple().exponent)
