# cython: language_level=3
"""The best known pattern of every rectangle within a layer, starting from guillotine cuts.

Boxes can be pushed into a corner, so only normal sizes matter: the sums of box sides.
"""

import cython
from cython.cimports.cubeout.strategies.partition.kernel.bounds import barnes
from cython.cimports.cubeout.strategies.partition.kernel.meter import Meter
from cython.cimports.cubeout.strategies.partition.kernel.structs import Cell, Split
from cython.cimports.libc.stdlib import calloc, free

#: However little work is allowed, strips of one or two boxes are tried.
FEWEST_CUTS = 6


@cython.final
@cython.cclass
class Rectangles:
    """The table for a × b boxes on `length` × `width`, with length >= width and a >= b.

    `points` lists the normal sizes, of which `columns` are within the length and `rows` within the
    width. `below` gives the index of the largest that is within any size.
    """

    def __init__(self, length: int, width: int, a: int, b: int, meter: Meter) -> None:
        self.length, self.width, self.a, self.b, self.meter = length, width, a, b, meter
        normal = sorted(
            {size for i in range(min(length // a + 1, b)) for size in range(i * a, length + 1, b)}
        )
        self.columns, self.rows = len(normal), sum([size <= width for size in normal])
        self.points = cython.cast(cython.p_int, calloc(self.columns, cython.sizeof(cython.int)))
        self.below = cython.cast(cython.p_int, calloc(length + 1, cython.sizeof(cython.int)))
        self.cells = cython.cast(
            cython.pointer(Cell), calloc(self.columns * self.rows, cython.sizeof(Cell))
        )
        if not self.points or not self.below or not self.cells:
            raise MemoryError
        index: cython.int
        within: cython.int
        for index, end in enumerate([*normal[1:], length + 1]):
            self.points[index] = normal[index]
            for within in range(self.points[index], end):
                self.below[within] = index

    def __dealloc__(self) -> None:
        free(self.points)
        free(self.below)
        free(self.cells)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def cell(self, length: cython.int, width: cython.int) -> cython.pointer(Cell):
        """Return the entry of a rectangle, which describes it lying with its longer side first."""
        column: cython.int = self.below[max(length, width)]
        return cython.address(self.cells[column * self.rows + self.below[min(length, width)]])

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def raster(self, side: cython.int, cuts: cython.p_int) -> cython.int:
        """List in `cuts` the cuts inside `side` that cannot move on without loss; return how many.

        These are the raster points of Scheithauer and Terno (1996).
        """
        count: cython.int = 0
        index: cython.int
        for index in range(1, self.below[side]):
            if self.below[side - self.points[index]] != self.below[side - self.points[index + 1]]:
                cuts[count] = self.points[index]
                count += 1
        return count

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def start(self, length: cython.int, width: cython.int, most_cuts: cython.int) -> cython.void:
        """Give a rectangle its bound, and its best grid or cut into two smaller ones."""
        cell: cython.pointer(Cell) = self.cell(length, width)
        cell.count = max(
            (length // self.a) * (width // self.b), (length // self.b) * (width // self.a)
        )
        cell.bound = cell.count
        if width >= self.a:
            cell.bound = cython.cast(cython.int, barnes(length, width, self.a, self.b))
        cell.ceiling = cell.bound
        steps: cython.int = self.try_cuts(cell, length, width, Split.ACROSS, most_cuts)
        steps += self.try_cuts(cell, width, length, Split.ALONG, most_cuts)
        self.meter.spend(steps)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def try_cuts(
        self,
        cell: cython.pointer(Cell),
        side: cython.int,
        other: cython.int,
        split: Split,
        most: cython.int,
    ) -> cython.int:
        """Keep the best of the first `most` cuts of `side`, and return how many were tried."""
        index: cython.int = 0
        for index in range(1, min(self.below[side // 2], most) + 1):
            if cell.count == cell.bound:
                break
            at: cython.int = self.points[index]
            count: cython.int = self.cell(at, other).count + self.cell(side - at, other).count
            if count > cell.count:
                cell.count, cell.split, cell.x1 = count, split, at
        return index

    def fill(self) -> None:
        """Find the best guillotine patterns, with as many cuts as half of the work allows."""
        share = self.meter.left // (4 * self.columns * self.rows)
        most_cuts: cython.int = max(FEWEST_CUTS, min(share, self.columns))
        fewest: cython.int = FEWEST_CUTS
        column: cython.int
        row: cython.int
        with cython.nogil:
            for column in range(1, self.columns):
                for row in range(1, min(column + 1, self.rows)):
                    cuts: cython.int = most_cuts if self.meter.left > 0 else fewest
                    self.start(self.points[column], self.points[row], cuts)

    def figures(self) -> tuple[int, int]:
        """Return the count and the bound of the whole layer."""
        whole: cython.pointer(Cell) = self.cell(self.length, self.width)
        return whole.count, whole.bound

    def grids(self, length: int, width: int) -> list[tuple[int, int, int, int, bool]]:
        """Return a rectangle's pattern as grids (x, y, along x, along y, b lies along x)."""
        length, width = self.points[self.below[length]], self.points[self.below[width]]
        if length < width:
            return [(y, x, m, n, not turned) for x, y, n, m, turned in self.grids(width, length)]
        cell: Cell = self.cell(length, width)[0]
        x1, x2, y1, y2 = cell.x1, cell.x2, cell.y1, cell.y2
        if cell.split == Split.WHOLE:
            turned = (length // self.a) * (width // self.b) < cell.count
            dx, dy = (self.b, self.a) if turned else (self.a, self.b)
            return [(0, 0, length // dx, width // dy, turned)] if cell.count else []
        if cell.split == Split.ACROSS:
            parts = [(0, 0, x1, width), (x1, 0, length, width)]
        elif cell.split == Split.ALONG:
            parts = [(0, 0, length, x1), (0, x1, length, width)]
        else:
            parts = [(0, 0, x2, y1), (0, y1, x1, width), (x1, y1, x2, y2)]
            parts += [(x1, y2, length, width), (x2, 0, length, y2)]
        return [
            (left + x, front + y, n, m, turned)
            for left, front, right, back in parts
            for x, y, n, m, turned in self.grids(right - left, back - front)
        ]
