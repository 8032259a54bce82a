"""The few points along one side of the floor that the model needs.

Any pattern can be pushed towards one end, so that each box starts at a sum of box sides. Pushing it
first towards the other end leaves fewer still: the raster points. No pattern's value is lost.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Collection

from cubeout import UnsupportedError

#: A side with more sums gives a model far past the limit on its entries.
MAX_SUMS = 5_000


def too_large(what: str, limit: int) -> UnsupportedError:
    """Return the refusal of a model that is past a limit."""
    return UnsupportedError(
        f"beasley-mip: the model of a layer is past the limit of {limit:,} {what}. "
        "Use the strategy partition for identical boxes, or beam."
    )


def _sums(sizes: Collection[int], side: int) -> list[int]:
    found, fresh = {0}, {0}
    while fresh:
        fresh = {total + size for total in fresh for size in sizes if total + size <= side} - found
        found |= fresh
        if len(found) > MAX_SUMS:
            raise too_large("points along a side", MAX_SUMS)
    return sorted(found)


class Axis:
    """Where boxes of each size may start along a side, and the points at which they could clash.

    Parameters
    ----------
    sizes
        The extents of the boxes along the side.
    side
        Its length.
    extra
        More places to start at.
    """

    def __init__(self, sizes: Collection[int], side: int, extra: Collection[int] = ()) -> None:
        sums = _sums(sizes, side)
        #: The most of the side that boxes can cover.
        self.reach = sums[-1]
        self.starts: dict[int, list[int]] = {}
        for size in sizes:
            latest = (side - size - rest for rest in sums if rest + size <= side)
            raster = {sums[bisect_right(sums, start) - 1] for start in latest}
            self.starts[size] = sorted(raster.union(s for s in extra if s + size <= side))
        # Boxes that share a point also share the last start before the next end of any box.
        every = sorted({start for starts in self.starts.values() for start in starts})
        ends = {start + size for size, starts in self.starts.items() for start in starts}
        self.points = sorted({every[bisect_left(every, end) - 1] for end in ends})

    def covered(self, start: int, size: int) -> range:
        """Return the indices of the points that a box covers."""
        return range(bisect_left(self.points, start), bisect_left(self.points, start + size))

    def entries(self, size: int) -> int:
        """Return how many points are covered, summed over the starts of a size."""
        return sum(len(self.covered(start, size)) for start in self.starts[size])
