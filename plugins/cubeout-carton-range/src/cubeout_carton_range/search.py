"""Chooses cartons as a p-median problem, by swaps (Teitz and Bart, 1968).

Where any size can be ordered, each chosen carton is also tried larger and smaller.
"""

from collections.abc import Sequence

import numpy as np

from cubeout import Container
from cubeout_carton_range.designs import Designs
from cubeout_carton_range.envelopes import Floats
from cubeout_carton_range.estimate import Estimate

#: The search starts from this many sizes, each the envelope of one order or of several.
_FIRST_SIZES = 1_200
#: A carton's neighbours differ by these steps along one side, and this many more are drawn.
_NUDGES, _DRAWN = (-8, -4, -2, -1, 1, 2, 4, 8), 100
#: A descent is followed by this many more, each after two cartons are swapped at random.
_KICKS = 6
#: Costs are worked out for this many cartons at a time, which bounds the memory.
_BLOCK = 256


class Search:
    """Holds the candidates, of which the first are `kept` in every range."""

    def __init__(
        self,
        estimate: Estimate,
        kept: Sequence[Container],
        offered: Sequence[Container],
        designs: Designs | None,
        seed: int,
    ) -> None:
        self._estimate, self._designs, self._kept = estimate, designs, len(kept)
        self._random = np.random.default_rng(seed)
        self._cartons = [*kept, *offered, *self._made(self._first_sizes())]
        self._chosen = list(range(self._kept))
        self._costs = self._cost(self._cartons)

    def _made(self, sizes: Floats) -> list[Container]:
        designs = self._designs
        return list(map(designs.carton, designs.steps(sizes))) if designs else []

    def _envelopes(self, count: int) -> Floats:
        """Return envelopes of orders drawn at random; more often the smaller ones of each."""
        fits, random = self._estimate.fits, self._random
        orders = random.integers(len(fits.starts) - 1, size=count)
        ranks = (random.random(count) ** 2 * np.diff(fits.starts)[orders]).astype(int)
        sizes: Floats = fits.sizes[fits.starts[orders] + ranks]
        return sizes

    def _first_sizes(self) -> Floats:
        products, fits = self._estimate.products, self._estimate.fits
        any_product = products.sizes[products.starts[:-1]].max(0)
        any_order = np.maximum(any_product, fits.sizes[fits.starts[:-1]].max(0))
        sizes = [self._envelopes(_FIRST_SIZES // 4)]
        for more in 1, 3, 12:
            draws = [self._envelopes(len(sizes[0])) for _ in range(more)]
            sizes.append(np.max([sizes[-1], *draws], 0))
        return np.vstack([*sizes, np.maximum(sizes[-1][::4], any_product), any_product, any_order])

    def _cost(self, cartons: Sequence[Container]) -> Floats:
        blocks = (cartons[start : start + _BLOCK] for start in range(0, len(cartons), _BLOCK))
        return np.vstack(list(map(self._estimate.costs, blocks)))

    def _totals(self, others: Sequence[int], costs: Floats) -> Floats:
        """Return the cost of the `others` together with each row of `costs`."""
        least = self._costs[list(others)].min(0, initial=np.inf)
        blocks = (costs[start : start + _BLOCK] for start in range(0, len(costs), _BLOCK))
        return np.concatenate([self._estimate.totals(np.minimum(x, least)) for x in blocks])

    def _total(self, chosen: Sequence[int]) -> float:
        return self._estimate.total(self._costs[list(chosen)])

    def _best_beside(self, others: Sequence[int]) -> int:
        totals = self._totals(others, self._costs)
        totals[list(others)] = np.inf
        return int(totals.argmin())

    def _swap(self, chosen: list[int]) -> float:
        """Swap cartons for better candidates while there are any, and return the cost."""
        total, place, still = self._total(chosen), self._kept, 0
        while still < len(chosen) - self._kept:
            others = chosen[:place] + chosen[place + 1 :]
            best = self._best_beside(others)
            still += 1
            if (cost := self._total([*others, best])) < total:
                chosen[place], total, still = best, cost, 1
            place = place + 1 if place + 1 < len(chosen) else self._kept
        return total

    def _neighbours(self, carton: Container, step: float) -> Floats:
        random, room = self._random, np.array(carton.room, float)
        nudged = room + step * np.vstack([np.eye(3) * nudge for nudge in _NUDGES])
        # Useful sides are those of envelopes, and one side often grows as another shrinks.
        drawn = self._envelopes(_DRAWN)
        mixed = np.where(random.random(drawn.shape) < 0.3, drawn, room)
        scaled = room * np.exp(random.normal(0, 0.25, drawn.shape))
        scaled = np.where(random.random(drawn.shape) < 0.6, scaled, room)
        turned = np.array([np.roll(room, 1), np.roll(room, 2), room[[0, 2, 1]]])
        return np.vstack([nudged, mixed, np.maximum(drawn[::2], room), scaled, turned])

    def _resize(self, place: int) -> bool:
        """Try other sizes for one chosen carton, and return whether one is better."""
        chosen, step = self._chosen, float(self._designs.step) if self._designs else 0.0
        near = self._made(self._neighbours(self._cartons[chosen[place]], step))
        costs = self._cost(near)
        others = chosen[:place] + chosen[place + 1 :]
        best = int(self._totals(others, costs).argmin())
        rows = np.vstack([self._costs[others], costs[best]])
        if self._estimate.total(rows) >= self._total(chosen):
            return False
        chosen[place] = len(self._cartons)
        self._cartons.append(near[best])
        self._costs = np.vstack([self._costs, costs[best]])
        return True

    def _polish(self) -> None:
        places = range(self._kept, len(self._chosen)) if self._designs else ()
        while sum(map(self._resize, places)):
            pass

    def _improve(self) -> None:
        total, free = self._swap(self._chosen), range(self._kept, len(self._chosen))
        for _ in range(_KICKS if len(free) > 1 else 0):
            other = list(self._chosen)
            for place in self._random.choice(free, 2, replace=False):
                if (drawn := int(self._random.integers(len(self._cartons)))) not in other:
                    other[place] = drawn
            if (cost := self._swap(other)) < total:
                self._chosen, total = other, cost
        self._polish()

    def grow(self, count: int, rounds: int) -> list[Container]:
        """Return the best `count` cartons found. Each round first learns more of the last."""
        while len(self._chosen) < min(count, len(self._cartons)):
            self._chosen.append(self._best_beside(self._chosen))
        self._improve()
        for _ in range(rounds):
            self._estimate.learn([self._cartons[index] for index in self._chosen])
            self._costs = self._cost(self._cartons)
            self._improve()
        return [self._cartons[index] for index in self._chosen]
