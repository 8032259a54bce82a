"""The cheapest set of compartments that holds one box type's stock: a covering knapsack.

Call the type with the least price a box the filler, and that price the rate. A cover costs the
rate times the stock, plus an excess: a premium for each compartment of another type, and the rate
for each place left empty. Covers are searched in order of premium, each completed with fillers, so
the work does not grow with the stock.
"""

from collections.abc import Sequence
from heapq import heappop, heappush
from typing import NamedTuple

#: Only near ties in price need more steps than this, and their bound is then nearly exact anyway.
_MOST_STEPS = 200


class Cover(NamedTuple):
    """Compartments of each type that hold the stock, their price, and a bound on any cover's."""

    counts: tuple[int, ...]
    price: float
    bound: float


def cheapest_cover(stock: int, capacities: Sequence[int], prices: Sequence[float]) -> Cover:
    """Return the cheapest cover of `stock` boxes. At least one capacity must be above zero."""
    kinds = [kind for kind, capacity in enumerate(capacities) if capacity]
    filler = min(kinds, key=lambda kind: (prices[kind] / capacities[kind], -capacities[kind]))
    size = capacities[filler]
    rate = prices[filler] / size
    others = sorted(
        (max(0.0, prices[kind] - rate * capacities[kind]), capacities[kind], kind)
        for kind in kinds
        if kind != filler
    )
    excess, best_left = rate * (-stock % size), stock
    best: tuple[int, ...] = ()
    queue = [(0.0, -stock, best)]
    most_left: dict[int, int] = {}
    steps = 0
    while queue and queue[0][0] < excess and steps < _MOST_STEPS:
        paid, negated, chosen = heappop(queue)
        left = -negated
        if most_left.get(left % size, 0) >= left:
            continue  # Fillers lead here from a cover that paid no more.
        most_left[left % size] = left
        steps += 1
        for premium, capacity, kind in others:
            total = paid + premium
            if total >= excess:
                break
            rest = left - capacity
            completed = total + rate * (-rest % size if rest > 0 else -rest)
            if completed < excess:
                excess, best, best_left = completed, (*chosen, kind), rest
            if rest > most_left.get(rest % size, 0):
                heappush(queue, (total, -rest, (*chosen, kind)))
    counts = [0] * len(capacities)
    counts[filler] = max(0, -(-best_left // size))
    for kind in best:
        counts[kind] += 1
    least = min(excess, queue[0][0]) if queue else excess
    return Cover(tuple(counts), rate * stock + excess, rate * stock + least)
