"""A carrier's price for a parcel, by its billed weight and its sizes."""

from bisect import bisect_left
from collections.abc import Iterable
from decimal import Decimal
from functools import lru_cache
from itertools import pairwise
from operator import attrgetter

import attrs

from cubeout.model import fields, limits
from cubeout.model.errors import InputError
from cubeout.model.numbers import EXACT, ZERO, round_down, round_up, show, tidy

MEASURES = ("longest_side", "second_side", "length_plus_girth", "gross_weight")
#: No band ends between two multiples of this, so a weight rounded up to one keeps its band.
_FINEST = Decimal(1).scaleb(-limits.MAX_DECIMALS)


def _measure(value: str) -> str:
    return fields.one_of(value, MEASURES, "what a surcharge can be on")


fields.describe(_measure, enum=list(MEASURES))


@attrs.frozen(field_transformer=fields.named)
class Band:
    """The price of a parcel up to some billed weight.

    Parameters
    ----------
    up_to : weight
        The greatest billed weight that it holds.
    price : price
        What the parcel costs.
    """

    up_to: Decimal = attrs.field(converter=fields.size)
    price: Decimal = attrs.field(converter=fields.price)


@attrs.frozen(field_transformer=fields.named)
class Surcharge:
    """What is added for a parcel that is long, bulky or heavy.

    Parameters
    ----------
    on
        "longest_side", "second_side", "length_plus_girth" or "gross_weight".
    over : number
        It is due where that measure is above this.
    price : price
        What it adds.
    """

    on: str = attrs.field(converter=_measure)
    over: Decimal = attrs.field(converter=fields.amount)
    price: Decimal = attrs.field(converter=fields.price)


@attrs.frozen(field_transformer=fields.named, cache_hash=True)
class Rate:
    """A carrier's prices, in the problem's units.

    Parameters
    ----------
    bands
        The prices by rising billed weight. A parcel past the last band is not allowed.
    divisor : number or None
        The outside volume over this is the dimensional weight. The greater of that and the gross
        weight is billed.
    round_size : length or None
        Each outside size is first rounded up to a multiple of this.
    round_weight : weight or None
        The billed weight is rounded up to a multiple of this.
    surcharges
        Every one that is due is added.
    """

    bands: tuple[Band, ...] = attrs.field(
        converter=fields.items, validator=fields.holds(Band, many=True)
    )
    divisor: Decimal | None = attrs.field(
        default=None, converter=fields.optional_size, kw_only=True
    )
    round_size: Decimal | None = attrs.field(
        default=None, converter=fields.optional_size, kw_only=True
    )
    round_weight: Decimal | None = attrs.field(
        default=None, converter=fields.optional_size, kw_only=True
    )
    surcharges: tuple[Surcharge, ...] = attrs.field(
        default=(),
        converter=fields.items,
        validator=fields.holds(Surcharge, many=True),
        kw_only=True,
    )

    def __attrs_post_init__(self) -> None:
        if not self.bands:
            raise InputError("bands: there must be at least one")
        for name, count in (("bands", len(self.bands)), ("surcharges", len(self.surcharges))):
            if count > limits.MAX_BANDS:
                raise InputError(
                    f"{name}: {count:,} are more than the limit of {limits.MAX_BANDS:,}"
                )
        for index, (lighter, band) in enumerate(pairwise(self.bands), 1):
            if band.up_to <= lighter.up_to:
                raise InputError(
                    f"bands[{index}].up_to: {show(band.up_to)} must be above that of the band "
                    f"before it, {show(lighter.up_to)}"
                )

    def billed_weight(self, sides: Iterable[Decimal], gross_weight: Decimal) -> Decimal:
        """Return the weight that is charged for a parcel with these outside sizes."""
        weight = gross_weight
        if self.divisor:
            a, b, c = self._rounded(sides)
            volume = EXACT.multiply(EXACT.multiply(a, b), c)
            weight = max(weight, EXACT.divide(volume, self.divisor))
        return tidy(round_up(weight, self.round_weight or _FINEST))

    def price(self, sides: Iterable[Decimal], gross_weight: Decimal) -> Decimal | None:
        """Return the price of a parcel with these outside sizes, or None past the last band."""
        sides = tuple(sides)
        billed = self.billed_weight(sides, gross_weight)
        index = bisect_left(self.bands, billed, key=attrgetter("up_to"))
        if index == len(self.bands):
            return None
        return tidy(EXACT.add(self.bands[index].price, surcharge(self, sides, gross_weight)))

    def _rounded(self, sides: Iterable[Decimal]) -> list[Decimal]:
        step = self.round_size
        return sorted((round_up(side, step) for side in sides) if step else sides, reverse=True)


def surcharge(rate: Rate, sides: Iterable[Decimal], gross_weight: Decimal) -> Decimal:
    """Return the sum of the surcharges that are due."""
    total = ZERO
    if rate.surcharges:
        longest, second, third = rate._rounded(sides)
        girthed = EXACT.fma(2, EXACT.add(second, third), longest)
        measures = dict(zip(MEASURES, (longest, second, girthed, gross_weight), strict=True))
        for each in rate.surcharges:
            if measures[each.on] > each.over:
                total = EXACT.add(total, each.price)
    return total


def heaviest(rate: Rate, band: Band) -> Decimal:
    """Return the greatest gross weight that is still within a band once it is rounded."""
    return round_down(band.up_to, rate.round_weight) if rate.round_weight else band.up_to


@lru_cache(maxsize=1024)  # A shop packs order after order into the same few cartons.
def weight_steps(rate: Rate, sides: tuple[Decimal, ...]) -> tuple[tuple[Decimal, Decimal], ...]:
    """Return each gross weight up to which a parcel of these sizes has one price, and the price."""
    ends = {heaviest(rate, band) for band in rate.bands}
    ends.update(each.over for each in rate.surcharges if each.on == "gross_weight")
    steps: list[tuple[Decimal, Decimal]] = []
    for end in sorted(ends):
        if (price := rate.price(sides, end)) is None:
            break
        if steps and steps[-1][1] == price:
            steps.pop()
        steps.append((end, price))
    return tuple(steps)
