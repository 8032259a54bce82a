"""The ways that items stand in a carton (Medinoğlu 2009, section 3.1), and the sizes they give."""

from collections.abc import Iterator
from itertools import permutations
from typing import NamedTuple

from cubeout import Grid
from cubeout_filltype.results import Arrangement
from cubeout_filltype.scale import Scale, stagger
from cubeout_filltype.study import Item


class Series(NamedTuple):
    """The sizes that one side of a carton can have: each further item adds `pitch`."""

    first: int
    pitch: int
    fewest: int = 1

    def size(self, count: int) -> int:
        """Return the outside size for `count` items."""
        return self.first + (count - 1) * self.pitch

    def counts(self, least: int, most: int) -> range:
        """Return the counts whose sizes lie from `least` to `most`."""
        start = max(self.fewest, 1 - (self.first - least) // self.pitch)
        return range(start, (most - self.first) // self.pitch + 2)


class Layout(NamedTuple):
    """One way to stand items in rows, for any numbers of them."""

    sides: tuple[Series, Series, Series]
    extent: tuple[int, int, int]
    rows_along_length: bool = True
    staggered: bool = False
    short_rows: bool = False

    def stacks(self, along_length: int, along_width: int) -> int:
        """Return how many stacks stand on the carton's floor."""
        rows = along_width if self.rows_along_length else along_length
        return along_length * along_width - (rows // 2 if self.short_rows else 0)

    def arrangement(self, counts: tuple[int, int, int], grid: Grid) -> Arrangement:
        """Describe the carton with these counts along its length, width and height."""
        per_row, rows = counts[:2] if self.rows_along_length else counts[1::-1]
        dx, dy, dz = map(grid.size, self.extent)
        return Arrangement(
            rows=rows,
            stacks_per_row=per_row,
            rows_along="length" if self.rows_along_length else "width",
            staggered=self.staggered,
            stacks=self.stacks(*counts[:2]),
            items_per_stack=counts[2],
            item_extent=(dx, dy, dz),
        )


def layouts(item: Item, scale: Scale) -> Iterator[Layout]:
    """Yield an item's layouts, the plainest first."""
    steps = scale.lengths.steps
    walls = 2 * steps(scale.study.carton.wall)
    length, width, height = map(steps, (*item.base, item.height))
    upright = [(length, width, height), (width, length, height)]
    lying = permutations(upright[0]) if item.rotation == "any" else ()
    for dx, dy, dz in dict.fromkeys([*upright, *lying]):
        stack = Series(dz + walls, steps(item.nesting_step) if item.nesting_step else dz)
        yield Layout((Series(dx + walls, dx), Series(dy + walls, dy), stack), (dx, dy, dz))
    if item.staggered:
        shift, pitch = map(steps, stagger(item.base[0]))
        rows = Series(length + walls, pitch, fewest=2)
        # Shifted rows either stick out by half a diameter, or have one stack fewer.
        for row, short in (
            (Series(length + shift + walls, length), False),
            (Series(length + walls, length, fewest=2), True),
        ):
            yield Layout((row, rows, stack), upright[0], True, True, short)
            yield Layout((rows, row, stack), upright[0], False, True, short)
