"""Units of pressure. Each is named as a weight or a force over a square, such as "kg/m²"."""

import re
from decimal import ROUND_DOWN, Context, Decimal
from fractions import Fraction
from functools import cache

from cubeout.model.numbers import tidy
from cubeout.model.units import Units
from cubeout.tables import words

_NEWTON = 1 / Fraction("9.80665")
_POUND = Fraction("0.45359237")
#: The kilograms that weigh as much as each weight or force.
_KILOGRAMS = {
    **{"g": Fraction(1, 1000), "kg": Fraction(1), "t": Fraction(1000), "lb": _POUND},
    **{"N": _NEWTON, "daN": 10 * _NEWTON, "kN": 1000 * _NEWTON},
}
_MILLIMETRES = {"mm": "1", "cm": "10", "m": "1000", "in": "25.4", "ft": "304.8"}
_NAMED = {
    **{"psi": "lb/in²", "psf": "lb/ft²", "bar": "daN/cm²"},
    **{"pa": "N/m²", "kpa": "kN/m²", "mpa": "N/mm²"},
}
#: A converted limit is rounded down to this many digits, far finer than any is known.
_DIGITS = Context(prec=9, rounding=ROUND_DOWN)


@cache
def _patterns() -> tuple[re.Pattern[str], dict[str, str]]:
    units = {x: unit for unit, listed in words.section("units").items() for x in listed}
    units |= {"kgf": "kg", "lbf": "lb"} | {unit.lower(): unit for unit in _KILOGRAMS}
    weight, side = (
        "|".join(re.escape(name) for name, unit in units.items() if unit in kinds)
        for kinds in (_KILOGRAMS, _MILLIMETRES)
    )
    per = "|".join(map(re.escape, words.section("tags")["per"]))
    square = rf"(?P<side>{side}) ?\^?[2²]|(?:square|sq\.?|q|平方)[ _]?(?P<squared>{side})"
    ratio = rf"(?P<weight>{weight})[ _]*(?:/|_|{per})[ _]*(?:{square})"
    # A "Bar code" and a "PA number" have no unit, so a name must end the text.
    named = rf"(?P<named>{'|'.join(_NAMED)})(?=\W*$)"
    pattern = rf"(?<![a-z])(?:{named}|{ratio})(?![a-z\d])"
    return re.compile(pattern, re.IGNORECASE), units


def split_pressure(text: str) -> tuple[str, str | None]:
    """Return a text without its unit of pressure, and that unit if it has one."""
    pattern, units = _patterns()
    if not (match := pattern.search(text)):
        return text, None
    rest = f"{text[: match.start()]} {text[match.end() :]}".strip()
    if match["named"]:
        return rest, _NAMED.get(match["named"].lower())
    weight = units.get(match["weight"].lower())
    side = units.get((match["side"] or match["squared"]).lower())
    return (rest, f"{weight}/{side}²") if weight and side else (text, None)


def is_pressure(unit: str | None) -> bool:
    """Return whether a unit is one of pressure."""
    return unit is not None and unit.endswith("²")


def pressure_unit(units: Units) -> str:
    """Return the unit of a problem's pressures."""
    return f"{units.weight}/{units.length}²"


def _size(unit: str) -> Fraction:
    weight, side = unit.removesuffix("²").split("/")
    return _KILOGRAMS[weight] / Fraction(_MILLIMETRES[side]) ** 2


def convert_pressure(value: Decimal, unit: str, target: Units) -> Decimal:
    """Return a pressure in the `target` units."""
    exact = Fraction(value) * _size(unit) / _size(pressure_unit(target))
    return tidy(_DIGITS.divide(exact.numerator, exact.denominator))
