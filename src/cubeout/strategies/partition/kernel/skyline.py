# cython: language_level=3
"""Proves that a small layer holds no more, by trying every arrangement.

The normal sizes cut the layer into cells. The lowest free cell, leftmost first, either takes a
box's corner or stays empty, so what is decided always lies under a skyline. One more box leaves
very little area to waste, and each column must waste what no row of boxes fills above the skyline.
"""

import cython
from cython.cimports.cubeout.strategies.partition.kernel.meter import Meter
from cython.cimports.cubeout.strategies.partition.kernel.rectangles import Rectangles
from cython.cimports.cubeout.strategies.partition.kernel.structs import Failure, Skyline
from cython.cimports.libc.stdlib import calloc, free
from cython.cimports.libc.string import memcmp, memset

#: A skyline has this many columns, each with its height's index in a byte.
MOST_COLUMNS = cython.declare(cython.int, 32)
#: This also limits the depth of the recursion, which has a level for each cell at most.
MOST_LEVELS = 128
#: The skylines remembered as dead ends: 2 MiB.
REMEMBERED = cython.declare(cython.uint, 2**16)
#: What a skyline costs, in the steps of the five-block search.
SKYLINE_STEPS = cython.declare(cython.int, 30)


@cython.final
@cython.cclass
class Skylines:
    """The search of one layer, whose width runs across the columns and whose length runs up."""

    table: Rectangles
    meter: Meter
    columns: cython.int
    top: cython.int
    failures: cython.pointer(Failure)

    def __init__(self, table: Rectangles, meter: Meter) -> None:
        self.table, self.meter = table, meter
        self.columns, self.top = table.rows - 1, table.columns - 1
        self.failures = cython.cast(
            cython.pointer(Failure), calloc(REMEMBERED, cython.sizeof(Failure))
        )
        if not self.failures:
            raise MemoryError

    def __dealloc__(self) -> None:
        free(self.failures)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def usable(self, sky: cython.pointer(Skyline)) -> cython.int:
        """Return the area above a skyline that rows of boxes up each column could fill."""
        points: cython.p_int = self.table.points
        area: cython.int = 0
        column: cython.int
        for column in range(self.columns):
            free_length: cython.int = points[self.top] - points[sky.heights[column]]
            area += (points[column + 1] - points[column]) * points[self.table.below[free_length]]
        return area

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def failure(self, sky: cython.pointer(Skyline)) -> cython.pointer(Failure):
        """Return where a skyline is remembered, by its FNV-1a hash."""
        code: cython.uint = 2166136261
        column: cython.int
        for column in range(self.columns):
            code = (code ^ sky.heights[column]) * 16777619
        return self.failures + (code >> 8) % REMEMBERED

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def fits_with(
        self, sky: Skyline, first: cython.int, dx: cython.int, dy: cython.int, boxes: cython.int
    ) -> cython.bint:
        """Return whether `boxes` fit if one of them, dx × dy, stands on the column `first`."""
        points: cython.p_int = self.table.points
        level: cython.int = sky.heights[first]
        if points[first] + dx > points[self.columns] or points[level] + dy > points[self.top]:
            return False
        end: cython.int = self.table.below[points[first] + dx]
        column: cython.int
        for column in range(first, end):
            if sky.heights[column] != level:
                return False
            sky.heights[column] = self.table.below[points[level] + dy]
        return self.fits(sky, boxes - 1)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def fits(self, sky: Skyline, boxes: cython.int) -> cython.bint:
        """Return False if `boxes` do not fit above a skyline; True if they do, or work runs out."""
        if boxes == 0 or not self.meter.spend(SKYLINE_STEPS):
            return True
        if self.usable(cython.address(sky)) < boxes * self.table.a * self.table.b:
            return False
        known: cython.pointer(Failure) = self.failure(cython.address(sky))
        if 0 < known.boxes <= boxes and memcmp(known.sky.heights, sky.heights, MOST_COLUMNS) == 0:
            return False
        first: cython.int = 0
        column: cython.int
        for column in range(1, self.columns):
            if sky.heights[column] < sky.heights[first]:
                first = column
        wasted: Skyline = sky
        wasted.heights[first] += 1
        if (
            self.fits_with(sky, first, self.table.a, self.table.b, boxes)
            or self.fits_with(sky, first, self.table.b, self.table.a, boxes)
            or self.fits(wasted, boxes)
        ):
            return True
        known.sky, known.boxes = sky, boxes
        return False


def rules_out(table: Rectangles, boxes: cython.int, meter: Meter) -> bool:
    """Return whether it is proven, with the work allowed, that a layer cannot hold `boxes`."""
    if table.rows - 1 > MOST_COLUMNS or table.columns > MOST_LEVELS or table.length >= 2**15:
        return False
    search: Skylines = Skylines(table, meter)
    empty = cython.declare(Skyline)
    memset(cython.address(empty), 0, cython.sizeof(Skyline))
    with cython.nogil:
        possible: cython.bint = search.fits(empty, boxes)
    return meter.finish() and not possible
