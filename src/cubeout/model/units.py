"""Units of length and weight."""

import functools
from decimal import Decimal
from fractions import Fraction

import attrs

from cubeout.model import fields
from cubeout.model.numbers import EXACT, denoise, tidy, to_decimal

_MILLIMETRES = {"mm": "1", "cm": "10", "m": "1000", "in": "25.4", "ft": "304.8"}
_GRAMS = {"g": "1", "kg": "1000", "lb": "453.59237"}


def length_unit(value: str) -> str:
    """Read the name of a unit of length."""
    return fields.one_of(value, _MILLIMETRES, "a unit of length")


fields.describe(length_unit, enum=list(_MILLIMETRES))


def weight_unit(value: str) -> str:
    """Read the name of a unit of weight."""
    return fields.one_of(value, _GRAMS, "a unit of weight")


fields.describe(weight_unit, enum=list(_GRAMS))


@functools.lru_cache(maxsize=256)
def _converted(value: Decimal, unit: str, wanted: str) -> Decimal:
    table = _GRAMS if unit in _GRAMS else _MILLIMETRES
    exact = Fraction(value) * Fraction(table[unit]) / Fraction(table[wanted])
    return tidy(denoise(EXACT.divide(exact.numerator, exact.denominator)))


@attrs.frozen(field_transformer=fields.named)
class Units:
    """The units of every number in a problem and its plan.

    Parameters
    ----------
    length
        One of mm, cm, m, in and ft.
    weight
        One of g, kg and lb.
    """

    length: str = attrs.field(default="mm", converter=length_unit)
    weight: str = attrs.field(default="kg", converter=weight_unit)

    def convert(self, value: fields.Number, unit: str) -> Decimal:
        """Return `value`, a length or a weight in `unit`, in these units.

        The result is exact where it has 15 digits or fewer, and rounded otherwise.
        """
        unit = fields.one_of(unit, [*_MILLIMETRES, *_GRAMS], "a unit")
        return _converted(to_decimal(value), unit, self.weight if unit in _GRAMS else self.length)
