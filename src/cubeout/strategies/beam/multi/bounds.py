"""What can be proven of a problem without solving it.

A dual feasible function resizes boxes so that any that fit together still do (Fekete and Schepers,
2004). The volumes of resized boxes then bound the number of containers.
"""

import math
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from cubeout.instance.boxes import Counts
from cubeout.model.grid import Grid
from cubeout.model.numbers import EXACT, ZERO, tidy
from cubeout.model.plan import Bound
from cubeout.strategies.beam.instance import BeamInstance, Bin
from cubeout.strategies.beam.rounds import Pattern

#: Sums of doubles are trusted only beyond this share of their size.
SLACK = 1e-9
#: Sides, and resources, are measured in halves, thirds and so on, up to this many parts and one.
_PARTS, _WEIGHT_PARTS = 4, 30
#: Resizing takes 157 figures for each type and container; past this many pairs, volume must do.
_MOST_PAIRS = 5_000


def _resized(sides: Sequence[int], room: int, most: int = _PARTS) -> NDArray[np.float64]:
    """Return a row for each side: its share of the room under each function."""
    column = np.array(sides, np.int64 if room * (most + 1) < 2**63 else object)[:, None]
    parts = np.arange(1, most + 1).astype(column.dtype)
    scaled, plain = column * (parts + 1), column / room
    return np.hstack([plain, np.where(scaled % room, scaled // room / parts, plain)]).astype(float)


def _shares(bin: Bin, counts: Counts, resize: bool) -> NDArray[np.float64]:
    """Return, for each measure and type, the least share of the container that a box takes."""
    instance = bin.instance
    parts, capacities = _WEIGHT_PARTS * resize, bin.capacities()
    sized = 1 + (1 + parts) * len(capacities)
    table = np.full((len(counts), sized + resize * (_PARTS + 1) ** 3), np.inf)
    rows = [row for row, item in enumerate(counts) if bin.orientations[item]]
    items = [item for item in counts if bin.orientations[item]]
    if not items:
        return table.T
    table[rows, 0] = [instance.volumes[item] / bin.volume for item in items]
    for first, (uses, limit) in zip(range(1, sized, 1 + parts), capacities, strict=True):
        own, limited = [uses[item] for item in items], 0 < limit < math.inf
        table[rows, first : first + 1 + parts] = _resized(own, int(limit), parts) if limited else 0
    if resize:
        orientations = [
            instance.core(item, each) for item in items for each in bin.orientations[item]
        ]
        x, y, z = map(_resized, zip(*orientations, strict=True), bin.size)
        volumes = np.einsum("wi,wj,wk->wijk", x, y, z).reshape(len(orientations), -1)
        firsts = np.cumsum([0, *(len(bin.orientations[item]) for item in items[:-1])])
        table[rows, sized:] = np.minimum.reduceat(volumes, firsts)
    return table.T


class LowerBounds:
    """Lower bounds on what it takes to pack all of a cargo's demand."""

    def __init__(self, instance: BeamInstance) -> None:
        self.instance = instance
        counts, bins = instance.demand, instance.bins
        numbers = np.array(list(counts.values()), float)
        resize = len(counts) * len(bins) <= _MOST_PAIRS
        #: The containers that are not proven too small to take everything alone.
        self.alone: list[Bin] = []
        #: For each container, what the types take of it by each measure; empty if they are many.
        self.shares: list[NDArray[np.float64]] = []
        least = cheapest = np.array(np.inf)
        for bin in bins:
            shares = _shares(bin, counts, resize)
            self.shares += [shares] if resize else []
            if (shares @ numbers).max() <= 1 + SLACK:
                self.alone.append(bin)
            least = np.minimum(least, shares)
            priced = np.where(np.isinf(shares), 0, shares) * float(bin.price[0])
            cheapest = np.minimum(cheapest, np.where(np.isinf(shares), np.inf, priced))
        needed = math.ceil((least @ numbers).max() * (1 - SLACK)) if counts else 0
        by_count = (-(-n // max(bin.most(i) for bin in bins)) for i, n in counts.items())
        fixed = sum(bool(bin.fixed) for bin in bins)
        self.containers: int = max(needed, fixed, *by_count, 0 if self.alone or not counts else 2)
        costs = [Fraction(cost) for b in bins for cost in (b.price[0], *(t.cost for t in b.tiers))]
        cost = Fraction(float((cheapest @ numbers).max()) * (1 - SLACK)) if counts else Fraction(0)
        # Every total is a multiple of the costs' common divisor.
        scale = math.lcm(*(each.denominator for each in costs))
        unit = Fraction(math.gcd(*(int(each * scale) for each in costs)) or 1, scale)
        cost = max(math.ceil(cost / unit) * unit, self.containers * min(costs, default=cost))
        self.cost = tidy(EXACT.divide(cost.numerator, cost.denominator))

    def met_by(self, patterns: Sequence[Pattern]) -> bool:
        """Return whether loads that pack all of the demand are proven the best."""
        bins = self.instance.bins
        used = [pattern.bin for pattern in patterns]
        if all(bin.fixed and len(bin.tiers) < 2 for bin in used):
            return True
        if any(bin.fixed and bin.tiers for bin in used):  # The bounds leave out what is in place.
            return False
        prices = [pattern.bin.price_with(pattern.counts) for pattern in patterns]
        cost = sum((price[0] for price in prices), ZERO)
        if len(used) == 1:
            cheapest = cost <= self.cost or cost <= 2 * bins[0].price[0]
            return cheapest and prices[0] <= min(bin.price for bin in self.alone)
        smallest = min(bin.container.volume for bin in bins)
        return (
            cost <= self.cost
            and len(used) <= self.containers
            and all(bin.container.volume == smallest for bin in used)
        )

    def bound(self) -> Bound:
        """Return the bounds as a plan states them."""
        endless = any(box.quantity is None for box in self.instance.boxes)
        return Bound(
            value=most_value(self.instance),
            containers=None if endless else self.containers,
            cost=None if endless else self.cost or None,
        )


def most_value(instance: BeamInstance) -> Decimal:
    """Return the most value that the containers could hold if boxes could be cut up."""
    counts = dict(instance.demand)
    for bin in instance.bins:
        for item, *_ in bin.fixed:
            counts[item] = counts.get(item, 0) + 1
    worth = {item: instance.boxes[item].worth for item in counts}
    best = sum((worth[item] * count for item, count in counts.items()), ZERO)
    if any(bin.stock is None for bin in instance.bins):
        return best
    kinds: dict[str, list[Bin]] = {}
    for bin in instance.bins:
        kinds.setdefault(bin.id, []).append(bin)
    volume = sum(max(b.volume * (b.stock or 0) for b in bins) for bins in kinds.values())
    weight = sum(max(b.max_weight * (b.stock or 0) for b in bins) for bins in kinds.values())
    for sizes, room in ((instance.volumes, volume), (instance.weights, weight)):
        total, left = ZERO, Decimal(room)
        for item in sorted((i for i in counts if worth[i]), key=lambda i: sizes[i] / worth[i]):
            taken = min(Decimal(sizes[item] * counts[item]), left)
            total += (
                worth[item] * taken / sizes[item] if sizes[item] else worth[item] * counts[item]
            )
            left -= taken
        # Every total is a multiple of the values' common divisor.
        unit = Grid(worth.values()).step
        best = min(best, (total / unit + Decimal("1e-100")) // 1 * unit)
    return best
