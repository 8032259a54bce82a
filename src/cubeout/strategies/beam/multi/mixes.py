"""The mixes of containers that would beat a plan of a few loads: to rule out, or else to fill.

Give each type of container a worth, and price each box at its least share of a worth, by one of the
measures of `bounds`. If the cargo's price is above the worth of a mix, the mix cannot hold it.
"""

import operator
from collections import Counter
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from cubeout.strategies.beam.instance import Bin
from cubeout.strategies.beam.multi.bounds import SLACK, LowerBounds
from cubeout.strategies.beam.multi.value_correction import ValueCorrection, take
from cubeout.strategies.beam.rounds import Pattern

#: Containers by their places in the instance, in rising order.
Mix: TypeAlias = tuple[int, ...]
Price: TypeAlias = tuple[Decimal, ...]
#: Listing is given up past so many containers in a mix, mixes looked at, or mixes left to weigh.
_MOST_LOADS, _MOST_LISTED, _MOST_WEIGHED = 8, 1500, 120
#: Weighing a mix takes time for each pair of a type of box and a type of container.
_MOST_PAIRS = 600
#: Of the sets of containers to which some box is confined, this many are weighed alone.
_MOST_SETS = 4
#: A box that fits no later container is worth this many times its share of the present one.
_URGENT = 8.0
#: A box that a try leaves over is worth this much more in the next.
_RAISE = 1.3


def summed(prices: Sequence[Price]) -> Price:
    """Return the sum of some loads' prices, term by term."""
    return tuple(sum(term, Decimal(0)) for term in zip(*prices, strict=True))


class Mixes:
    """Knows which mixes may yet hold all of the demand for less than the best plan."""

    def __init__(self, bounds: LowerBounds) -> None:
        self.instance, self.bins, self._shares = (
            bounds.instance,
            bounds.instance.bins,
            bounds.shares,
        )
        self._numbers = np.array(list(self.instance.demand.values()), float)
        self._volumes = np.array([float(self.instance.volumes[i]) for i in self.instance.demand])
        #: The price of each mix that is not ruled out, and how full it would be at the least.
        self.open: dict[Mix, tuple[Price, float]] = {}
        #: Whether no other mix can beat the plan.
        self.known = False
        self._needs: dict[Mix, tuple[NDArray[np.float64], NDArray[np.float64]]] = {}
        self._tries: Counter[Mix] = Counter()
        self._raised: dict[Mix, dict[int, float]] = {}

    def beat(self, plan: Sequence[Pattern]) -> None:
        """Keep the mixes that cost less than a plan which packs everything."""
        price = summed([each.bin.price_with(each.counts) for each in plan])
        if self.known:
            self.open = {mix: found for mix, found in self.open.items() if found[0] < price}
            return
        pairs = len(self._numbers) * len(self.bins)
        if not self._shares or pairs > _MOST_PAIRS or any(bin.fixed for bin in self.bins):
            return
        listed = self._cheaper(price) if len(plan) <= _MOST_LOADS else None
        if listed is not None and len(listed) <= _MOST_WEIGHED:
            weighed = {mix: (cost, self._fullness(mix)) for mix, cost in listed.items()}
            self.open = {mix: found for mix, found in weighed.items() if found[1] <= 1 + SLACK}
            self.known = True

    def _cheaper(self, price: Price) -> dict[Mix, Price] | None:
        """Return the mixes in stock below a price that have the volume and the payload, if few."""
        instance, bins = self.instance, self.bins
        volume, weight = instance.volume_of(instance.demand), instance.weight_of(instance.demand)
        found: dict[Mix, Price] = {}
        line: list[tuple[Mix, Price, int, float]] = [((), tuple(0 * p for p in price), 0, 0)]
        for mix, paid, room, payload in line:
            if len(mix) > _MOST_LOADS or len(line) > _MOST_LISTED:
                return None
            if mix and room >= volume and payload >= weight:
                found[mix] = paid
            for number in range(mix[-1] if mix else 0, len(bins)):
                bin = bins[number]
                cost = tuple(map(operator.add, paid, bin.price))
                stocked = bin.stock is None or sum(bins[n].id == bin.id for n in mix) < bin.stock
                if cost < price and stocked:
                    line.append(((*mix, number), cost, room + bin.volume, payload + bin.max_weight))
        return found

    def _fullness(self, mix: Mix) -> float:
        """Return the greatest ratio of the cargo's price to a mix's worth."""
        kinds = tuple(dict.fromkeys(mix))
        if kinds not in self._needs:
            self._needs[kinds] = self._weigh(kinds)
        needs, worths = self._needs[kinds]
        return float((needs / (np.array([mix.count(kind) for kind in kinds]) @ worths)).max())

    def _weigh(self, kinds: Mix) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """Return the cargo's price in many ways, and in each the worth of some containers."""
        shares = np.stack([self._shares[kind] for kind in kinds])
        fits = np.isfinite(shares[:, 0])
        if not fits.any(0).all() or not fits.any(1).all():
            # Either a box has no container, or a cheaper mix does without an empty one.
            return np.array([np.inf]), np.ones((len(kinds), 1))
        shares = np.where(fits[:, None], shares, 0)
        totals = shares @ self._numbers
        # One more measure is each container's own tightest.
        tightest = shares[np.arange(len(kinds)), totals.argmax(1)]
        shares = np.concatenate([shares, tightest[:, None]], 1)
        totals = np.maximum(shares @ self._numbers, SLACK)
        holds = (fits @ (self._volumes * self._numbers))[:, None] / totals
        sets = list(dict.fromkeys([(True,) * len(kinds), *map(tuple, fits.T.tolist())]))
        chosen = np.array(sets[:_MOST_SETS], float).T[:, :, None]
        worths = np.concatenate([chosen * holds[:, None], chosen * np.ones_like(holds)[:, None]], 1)
        prices = worths[..., None] * shares[:, None] + np.where(fits, 0, np.inf)[:, None, None]
        return (prices.min(0) @ self._numbers).ravel(), worths.reshape(len(kinds), -1)

    def _bulks(self, kind: int) -> NDArray[np.float64]:
        """Return each type's share of a container, by the measures that the cargo presses most."""
        shares = self._shares[kind]
        totals = np.where(np.isfinite(shares), shares, 0) @ self._numbers
        return np.asarray((shares[totals.argmax()] + np.maximum(shares[0], shares[1])) / 2)

    def in_turn(self, price: Price) -> Iterator[Mix]:
        """Yield the open mixes of several containers, the likeliest to matter first."""

        def turn(mix: Mix) -> tuple[int, bool, float]:
            cost, fullness = self.open[mix]
            return self._tries[mix], cost[:-1] >= price[:-1], fullness

        return (mix for mix in sorted(self.open, key=turn) if len(mix) > 1 and mix in self.open)

    def fill(self, mix: Mix, sequencer: ValueCorrection, work: float) -> list[Pattern] | None:
        """Return loads that hold everything in a mix, if so much work finds them.

        Each container takes the boxes that would need most of those that follow it.
        """
        left, plan = dict(self.instance.demand), list[Pattern]()
        bulks = {kind: self._bulks(kind) for kind in mix}
        # The container that suits the fewest boxes chooses first; every other try, last.
        order = sorted(mix, key=lambda kind: (np.isfinite(bulks[kind]).sum(), -kind))
        order = order[:: -1 if self._tries[mix] % 2 else 1]
        raised = self._raised.setdefault(mix, {})
        self._tries[mix] += 1
        for place, kind in enumerate(order):
            bin: Bin = self.bins[kind]
            later = order[place + 1 :]
            if not left or not (later or bin.may_take(left)):
                break
            elsewhere = np.min([bulks[each] for each in later or [kind]], 0)
            worth = np.where(np.isfinite(elsewhere), elsewhere, _URGENT * bulks[kind])
            values = [0.0] * len(self.instance.boxes)
            for item, value in zip(self.instance.demand, worth.tolist(), strict=True):
                values[item] = min(value, _URGENT) * raised.get(item, 1.0)
            plan.append(sequencer.fill(bin, left, work / len(mix), values))
            take(left, plan[-1])
        for item in left:
            raised[item] = raised.get(item, 1.0) * _RAISE
        return None if left else plan
