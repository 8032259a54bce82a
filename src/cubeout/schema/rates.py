"""Rates in files of their own, and in other units."""

from collections.abc import Mapping
from decimal import Context, Decimal
from typing import Any

import attrs

from cubeout.model.numbers import EXACT
from cubeout.model.rate import Band, Rate
from cubeout.model.units import Units
from cubeout.schema.reading import structure

#: A centimetre is no exact number of inches, nor a kilogram of pounds. So that a parcel which is
#: just on a step or a limit stays within it, steps are then raised by one hair, and limits by more.
_STEP_HAIR, _LIMIT_HAIR = Decimal("1.000000000001"), Decimal("1.00000000001")
#: A field holds 15 digits, and an exact factor between our units has at most 8.
_FIELD, _FACTOR = Context(prec=15), Context(prec=8)
_FINEST = Decimal("1e-18")


def rate_in(rate: Rate, source: Units, target: Units) -> Rate:
    """Return a rate that is stated in some units in others."""
    if source == target:
        return rate
    length, weight = target.convert(1, source.length), target.convert(1, source.weight)
    exact = _FACTOR.plus(length) == length and _FACTOR.plus(weight) == weight

    def scaled(value: Decimal, factor: Decimal, hair: Decimal = _LIMIT_HAIR) -> Decimal:
        product = EXACT.multiply(value, factor)
        if not exact or _FIELD.plus(product) != product:
            product = EXACT.multiply(product, hair)
        return _FIELD.plus(product).quantize(_FINEST, context=EXACT)

    density = EXACT.divide(EXACT.power(length, 3), weight)
    return Rate(
        tuple(Band(scaled(band.up_to, weight), band.price) for band in rate.bands),
        divisor=rate.divisor and scaled(rate.divisor, density),
        round_size=rate.round_size and scaled(rate.round_size, length, _STEP_HAIR),
        round_weight=rate.round_weight and scaled(rate.round_weight, weight, _STEP_HAIR),
        surcharges=tuple(
            attrs.evolve(s, over=scaled(s.over, weight if s.on == "gross_weight" else length))
            for s in rate.surcharges
        ),
    )


def structure_rate(data: Any, assumed: Units, target: Units) -> Rate:
    """Return the rate of a file in `target`. It may state its `units`, and have `meta`."""
    if isinstance(data, Mapping):
        if "units" in data:
            assumed = structure(data["units"], Units, "units")
        data = {key: value for key, value in data.items() if key not in ("units", "meta")}
    return rate_in(structure(data, Rate), assumed, target)
