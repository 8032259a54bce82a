"""The sector heuristic for one layer (Das 2005, §4, corrected by Murthy 2012, §3).

A knapsack along each side of the floor says how many box lengths and widths fill it best. Those
numbers cut the floor into four sectors. Three are plain grids, and the fourth is a smaller floor::

    +---------------+------------+
    | IV: again     | III: either|
    +---------------+            |
    | I: vertical   +------------+
    |               | II: horiz. |
    +---------------+------------+
"""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

#: After this many ways to cut a floor, about half a second, further ties are not followed.
MAX_CUTS = 50_000
#: Nor are they below this depth, which keeps the recursion far from Python's limit.
MAX_DEPTH = 50


class Block(NamedTuple):
    """A grid of boxes that all lie one way."""

    x: int
    y: int
    columns: int
    rows: int
    dx: int
    dy: int


Pattern = tuple[Block, ...]


def count(pattern: Pattern) -> int:
    """Return how many boxes a pattern holds."""
    return sum(block.columns * block.rows for block in pattern)


def grid(x: int, y: int, length: int, width: int, dx: int, dy: int) -> Block:
    """Return the largest block of boxes `dx` by `dy` in a rectangle."""
    return Block(x, y, length // dx, width // dy, dx, dy)


class Sectors:
    """Finds patterns for boxes of one footprint, and remembers the floors that it has solved."""

    def __init__(self, long: int, short: int, should_stop: Callable[[], bool]) -> None:
        self.long, self.short = long, short
        self.should_stop = should_stop
        self.known: dict[tuple[int, int], Pattern] = {}
        self.cuts = 0

    def fills(self, side: int) -> list[tuple[int, int]]:
        """Return every (box lengths, box widths) that fills `side` best, most lengths first."""
        long, short = self.long, self.short
        period = short // math.gcd(long, short)  # So many lengths equal a whole number of widths.
        most = min(range(side // long, -1, -1)[:period], key=lambda n: (side - n * long) % short)
        return [(n, (side - n * long) // short) for n in range(most, -1, -period)]

    def pattern(self, length: int, width: int, depth: int = 0) -> Pattern:
        """Return the best pattern over all the knapsacks' ties."""
        if max(length, width) < self.long or min(length, width) < self.short:
            return ()
        if (length, width) not in self.known:
            used = [
                longs * self.long + shorts * self.short
                for longs, shorts in (self.fills(length)[0], self.fills(width)[0])
            ]
            bound = math.prod(used) // (self.long * self.short)
            best = max(self._grids(length, width), key=count)
            for candidate in self._cuts(length, width, depth) if count(best) < bound else ():
                best = max(best, candidate, key=count)
                if count(best) == bound:
                    break
            self.known[length, width] = best
        return self.known[length, width]

    def _grids(self, length: int, width: int) -> Iterator[Pattern]:
        """Yield all boxes horizontal, and all vertical."""
        yield (grid(0, 0, length, width, self.long, self.short),)
        yield (grid(0, 0, length, width, self.short, self.long),)

    def _cuts(self, length: int, width: int, depth: int) -> Iterator[Pattern]:
        """Yield the patterns of each pair of best fills: Das's step 2."""
        across = self.fills(width)
        for n1, n2 in self.fills(length):
            for n3, n4 in across:
                if n1 or n3:
                    yield from self._four_sectors(length, width, (n1, n2, n3, n4), depth)
                else:
                    yield from self._last_sector(length, width)
                self.cuts += 1
                if self.cuts > MAX_CUTS or depth > MAX_DEPTH or self.should_stop():
                    return

    def _four_sectors(
        self, length: int, width: int, numbers: tuple[int, int, int, int], depth: int
    ) -> Iterator[Pattern]:
        """Yield a pattern for each way of turning the boxes of sector III: Das's step 3."""
        n1, n2, n3, n4 = numbers
        long, short = self.long, self.short
        first = Block(0, 0, n2, n3, short, long)
        second = Block(length - n1 * long, 0, n1, n4, long, short)
        for dx, dy in (long, short), (short, long):
            third = grid(0, n4 * short, length - n2 * short, width - n4 * short, dx, dy)
            # Sector III keeps to the far end, so that what it leaves over adjoins sector IV.
            third = third._replace(x=length - third.columns * dx if third.rows else length)
            reach = third.x if n4 * short <= n3 * long else second.x
            fourth = self.pattern(reach, width - n3 * long, depth + 1)
            yield first, second, third, *(one._replace(y=one.y + n3 * long) for one in fourth)

    def _last_sector(self, length: int, width: int) -> Iterator[Pattern]:
        """Yield each grid, with turned boxes in the strip that it leaves: Das's step 4.

        Das stops at the grid. Murthy shows that it is not always best.
        """
        long, short = self.long, self.short
        (horizontal,), (vertical,) = self._grids(length, width)
        yield horizontal, grid(horizontal.columns * long, 0, length % long, width, short, long)
        yield vertical, grid(0, vertical.rows * long, length, width % long, long, short)
