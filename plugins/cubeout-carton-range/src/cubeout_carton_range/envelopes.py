"""The envelopes of an order: the least cuboids that quick layouts of it are known to fit."""

import math
from collections.abc import Iterator, Sequence
from itertools import permutations
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from cubeout import Box
from cubeout_carton_range.kernel.layouts import lay_out, mark_fitting

Floats: TypeAlias = NDArray[np.float64]
#: How a whole layout may be turned: not at all, about the vertical, or any way.
FIXED, UPRIGHT, FREE = range(3)
#: An order of more items than this is laid out in bundles of like items, this many to a product.
_MOST_PIECES, _BUNDLES = 48, 6
#: An order gets this many layouts, or fewer if their work, the cube of its pieces, would pass this.
_TRIES, _WORK = 128, 1_000_000
_FEWEST_TRIES = 4
#: The share of layouts whose limit along an axis is just what the longest piece needs.
_TIGHT = 0.4
#: Sizes are sums of doubles, so a carton counts as this much larger.
_GENEROUS = 1 + 1e-8


def turned(sizes: Floats, freedom: int) -> Floats:
    """Return sizes with the longer sides first, as far as they may be turned."""
    result, sides = sizes.copy(), (0, 2, 3)[freedom]
    result[..., :sides] = -np.sort(-sizes[..., :sides])
    return result


def _bundles(sides: Floats, count: int, most: int) -> Iterator[Floats]:
    """Yield the sizes of compact blocks that hold `count` items, at most `most` in each."""
    while count:
        grid, room = np.ones(3, int), min(most, count)
        while axes := [a for a in range(3) if grid.prod() // grid[a] * (grid[a] + 1) <= room]:
            grid[min(axes, key=lambda axis: (grid[axis] + 1) * sides[axis])] += 1
        times, count = divmod(count, int(grid.prod()))
        yield from [grid * sides] * times


def _pieces(boxes: Sequence[Box]) -> Iterator[tuple[Floats, int]]:
    """Yield the six orientations of each kind of piece, with zeros for none, and its count."""
    many = sum(box.quantity or 0 for box in boxes) > _MOST_PIECES
    for box in boxes:
        ways, count = np.zeros((6, 3)), box.quantity or 0
        allowed = [tuple(each) for each in box.orientations]
        if not many or count <= _BUNDLES:
            ways[: len(allowed)] = allowed
            yield ways, count
            continue
        orders = [x for x in permutations(range(3)) if tuple(box.outer[i] for i in x) in allowed]
        for bundle in _bundles(np.array(box.outer, float), count, math.ceil(count / _BUNDLES)):
            yield np.vstack([bundle[orders], ways[len(orders) :]]), 1


class Envelopes:
    """What is known of the room that some boxes need. `sizes` is turned as `freedom` allows."""

    def __init__(self, boxes: Sequence[Box], support: float, random: np.random.Generator) -> None:
        ways, counts = zip(*_pieces(boxes), strict=True)
        self._ways, self._counts = np.array(ways), np.array(counts)
        self._support, self._random = support, random
        pieces = int(self._counts.sum())
        self._tries = max(_FEWEST_TRIES, min(_TRIES, _WORK // pieces**3))
        rotations = {box.rotation for box in boxes}
        self.freedom = FIXED if "fixed" in rotations else UPRIGHT
        if rotations == {"any"} and (not support or pieces == 1):
            self.freedom = FREE
        self.sizes = np.empty((0, 3))
        self.is_settled = pieces == 1
        if self.is_settled:
            self._keep(self._ways[0, self._ways[0, :, 0] > 0])
        else:
            self._explore()

    def _keep(self, found: Floats) -> None:
        sizes = np.vstack([self.sizes, turned(found[np.isfinite(found[:, 0])], self.freedom)])
        sizes = sizes[np.argsort(sizes.prod(1), kind="stable")]
        holds = (sizes[:, None] >= sizes[None]).all(2)
        self.sizes = sizes[~np.tril(holds, -1).any(1)]

    def _lay_out(self, limits: Floats, axes: NDArray[np.intc]) -> None:
        """Make a layout within each of the limits, as short as can be along its axis."""
        random, sides = self._random, np.sort(self._ways[:, 0])
        # Large pieces go first: by volume, by their largest face or by length, with some noise.
        measures = np.log([sides.prod(1), sides[:, 1:].prod(1), sides[:, 2] ** 2])
        keys = measures[random.integers(3, size=len(axes))]
        kinds = np.argsort(-keys - random.normal(0, 0.15, keys.shape))
        turns = np.repeat(kinds.ravel(), self._counts[kinds].ravel()).reshape(len(axes), -1)
        limits = np.where(np.arange(3) == axes[:, None], np.inf, limits)
        lay_out(self._ways, turns.astype(np.intc), axes, limits, self._support)
        self._keep(limits)

    def _explore(self) -> None:
        """Make layouts on bases of many shapes."""
        random, tries, ways = self._random, self._tries, self._ways
        needed = np.sort(ways[:, 0]).max(0)
        needed = random.permuted(np.tile(needed, (tries, 1)), axis=1)
        needed = np.maximum(needed, np.where(ways > 0, ways, np.inf).min(1).max(0))
        cube = (ways[:, 0].prod(1) @ self._counts) ** (1 / 3)
        limits = random.uniform(needed, np.maximum(2.2 * needed, 2 * cube))
        limits = np.where(random.random((tries, 3)) < _TIGHT, needed, limits)
        axes = random.choice(np.array([0, 1, 2, 2, 2, 3], np.intc), tries)
        axes[0], limits[0] = 3, np.inf  # This one cannot fail.
        self._lay_out(limits, axes)

    def aim_at(self, rooms: Floats) -> None:
        """Make layouts that fill some cartons from each side in turn."""
        random, tries = self._random, min(self._tries, 12 * len(rooms))
        limits = rooms[random.integers(len(rooms), size=tries)]
        if self.freedom == FREE:
            limits = random.permuted(limits, axis=1)
        self._lay_out(limits, random.integers(3, size=tries, dtype=np.intc))


class Fits:
    """Says which of many orders fit which cartons."""

    def __init__(self, orders: Sequence[Envelopes]) -> None:
        self.sizes = np.vstack([each.sizes for each in orders])
        self.starts = np.cumsum([0, *(len(each.sizes) for each in orders)]).astype(np.intc)
        self._freedoms = np.array([each.freedom for each in orders], np.intc)

    def __call__(self, rooms: Floats) -> NDArray[np.bool_]:
        """Return a row for each carton, with a column for each order."""
        views = np.stack([turned(rooms * _GENEROUS, each) for each in (FIXED, UPRIGHT, FREE)], 1)
        fits = np.zeros((len(rooms), len(self._freedoms)), np.uint8)
        mark_fitting(self.sizes, self.starts, self._freedoms, views, fits)
        return fits.view(bool)
