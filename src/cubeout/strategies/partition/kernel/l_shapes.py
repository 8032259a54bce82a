# cython: language_level=3
"""Recursive L-shaped patterns (Lins, Lins and Morabito 2003; Birgin, Morabito and Nishihara 2005).

A rectangle or an L is divided into two more, in every way that this can be done. No layer is known
whose best pattern this misses. The search asks only whether a shape reaches a given count, and
remembers for each shape the most that it reached and the least that it failed to.
"""

import cython
from cython.cimports.cubeout.strategies.partition.kernel.colours import Colours
from cython.cimports.cubeout.strategies.partition.kernel.meter import Meter
from cython.cimports.cubeout.strategies.partition.kernel.rectangles import Rectangles
from cython.cimports.cubeout.strategies.partition.kernel.structs import (
    Cell,
    Division,
    Ell,
    Known,
    Part,
    Way,
)
from cython.cimports.libc.stdlib import calloc, free

#: The memo holds counts in a byte, and 0 marks a shape not yet seen.
MOST_BOXES = cython.declare(cython.int, 254)
#: Two bytes each, of which only the pages that are touched take memory.
MOST_SHAPES = 2**26
#: What a division and a new shape cost, in the steps of the five-block search.
DIVISION_STEPS = cython.declare(cython.int, 3)
SHAPE_STEPS = cython.declare(cython.int, 30)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def mirrored(shape: Ell) -> Ell:
    """Return a shape with its axes exchanged."""
    return Ell(shape.width, shape.length, shape.y, shape.x)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def divide(s: Ell, orientation: cython.int, p: cython.int, q: cython.int) -> Division:
    """Return the two parts of the L `s`."""
    if orientation == Way.UNDER:
        return Division(
            Part(Ell(s.x, s.width - q, p, s.width - s.y), 0, s.width, 1, -1),
            Part(Ell(s.length, s.y, s.length - p, q), s.length, 0, -1, 1),
        )
    if orientation == Way.OVER:
        return Division(
            Part(Ell(s.x, s.width - s.y, s.x - p, s.width - q), s.x, s.width, -1, -1),
            Part(Ell(s.length, q, p, s.y), 0, 0, 1, 1),
        )
    if orientation == Way.HOOK:
        return Division(
            Part(Ell(s.x, s.width, p, s.width - q), 0, s.width, 1, -1),
            Part(Ell(s.length - p, q, s.x - p, s.y), p, 0, 1, 1),
        )
    return Division(
        Part(Ell(s.length - p, s.width - q, s.x - p, s.y - q), p, q, 1, 1),
        Part(Ell(s.length, s.width, p, q), 0, 0, 1, 1),
    )


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def step(s: Ell, low: cython.int, high: cython.int, q: cython.int) -> Division:
    """Return the parts of the rectangle `s` beside a line that is at `low` below q, then `high`."""
    return Division(
        Part(Ell(s.length - low, s.width, s.length - high, q), s.length, 0, -1, 1),
        Part(Ell(high, s.width, low, s.width - q), 0, s.width, 1, -1),
    )


def _triangle(count: int) -> int:
    return count * (count + 1) // 2


def within_reach(table: Rectangles) -> bool:
    """Return whether a layer is small enough for this search."""
    shapes = _triangle(table.columns) * _triangle(table.rows)
    return bool(table.figures()[1] <= MOST_BOXES and shapes <= MOST_SHAPES)


@cython.final
@cython.cclass
class Ells:
    """The search over a table whose five-block patterns are settled."""

    table: Rectangles
    meter: Meter
    colours: Colours
    points: cython.p_int
    below: cython.p_int
    memo: cython.pointer(Known)
    stride: cython.int
    #: Where the last successful scan ended, and whether its shape was mirrored.
    found: Division
    found_mirrored: cython.bint

    def __init__(self, table: Rectangles) -> None:
        self.table, self.meter, self.colours = table, table.meter, Colours(table.a, table.b)
        self.points, self.below, self.stride = table.points, table.below, _triangle(table.rows)
        shapes = _triangle(table.columns) * self.stride
        self.memo = cython.cast(cython.pointer(Known), calloc(shapes, cython.sizeof(Known)))
        if not self.memo:
            raise MemoryError

    def __dealloc__(self) -> None:
        free(self.memo)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def normal(self, s: Ell) -> Ell:
        """Return a shape cut down to normal sizes. A rectangle has x = length and y = width."""
        length: cython.int = self.points[self.below[s.length if s.y >= self.table.b else s.x]]
        width: cython.int = self.points[self.below[s.width if s.x >= self.table.b else s.y]]
        x: cython.int = self.points[self.below[s.x]]
        y: cython.int = self.points[self.below[s.y]]
        if x == 0 or y == 0 or x == length or y == width:
            return Ell(length, width, length, width)
        return Ell(length, width, x, y)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def slot(self, shape: Ell) -> cython.pointer(Known):
        """Return the memo's entry for a shape, which it shares with its mirror image."""
        s: Ell = shape if shape.length >= shape.width else mirrored(shape)
        i: cython.int = self.below[s.length]
        j: cython.int = self.below[s.width]
        column: cython.int = i * (i + 1) // 2 + self.below[s.x]
        return self.memo + column * self.stride + j * (j + 1) // 2 + self.below[s.y]

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def known(self, shape: Ell) -> cython.pointer(Known):
        """Return what is known of a shape, working out a first estimate if it is new."""
        entry: cython.pointer(Known) = self.slot(shape)
        if entry.beyond == 0:
            entry[0] = self.estimate(self.normal(shape))
        return entry

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def estimate(self, s: Ell) -> Known:
        """Return what the table of rectangles and the colours tell of a normal shape."""
        self.meter.left -= SHAPE_STEPS
        whole: cython.pointer(Cell) = self.table.cell(s.length, s.width)
        most: cython.int = whole.bound
        if s.x < s.length:
            most -= self.table.cell(s.length - s.x, s.width - s.y).count
            most = min(most, self.colours.bound(s.length, s.width, s.x, s.y))
        least: cython.int = max(self.two_blocks(s), self.two_blocks(mirrored(s)))
        return Known(least, min(most, MOST_BOXES) + 1)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def two_blocks(self, s: Ell) -> cython.int:
        """Return what a shape holds when its upright arm is cut off."""
        return self.table.cell(s.length, s.y).count + self.table.cell(s.x, s.width - s.y).count

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def reaches(self, shape: Ell, count: cython.int) -> cython.bint:
        """Return whether a shape holds `count` boxes."""
        entry: cython.pointer(Known) = self.known(shape)
        if entry.reached < count < entry.beyond:
            s: Ell = self.normal(shape)
            own: cython.pointer(Known) = self.known(s)
            if own.reached < count < own.beyond:
                if self.scan(s, count, False) or self.scan(s, count, True):
                    own.reached = count
                else:
                    own.beyond = count
            entry[0] = own[0]
        return entry.reached >= count

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def parts_reach(self, parts: Division, count: cython.int, deep: cython.bint) -> cython.bint:
        """Return whether two parts hold `count` between them. They are searched only if `deep`."""
        one: cython.pointer(Known) = self.known(parts.one.shape)
        other: cython.pointer(Known) = self.known(parts.other.shape)
        while one.reached + other.reached < count:
            if not deep or one.beyond + other.beyond - 2 < count:
                return False
            # Ask first of the smaller part, which is the quicker to answer.
            one_needs: cython.int = count - (other.beyond - 1)
            other_needs: cython.int = count - (one.beyond - 1)
            if one.reached < one_needs and (
                one.beyond < other.beyond or other.reached >= other_needs
            ):
                self.reaches(parts.one.shape, one_needs)
            else:
                self.reaches(parts.other.shape, max(other_needs, other.reached + 1))
        self.found = parts
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def scan(self, s: Ell, count: cython.int, deep: cython.bint) -> cython.bint:
        """Return whether some division of a normal shape holds `count`."""
        side: cython.int
        orientation: cython.int
        for side in range(2):
            seen: Ell = mirrored(s) if side else s
            done: cython.bint = s.x == s.length and self.scan_steps(seen, count, deep)
            for orientation in range(Way.NEST + 1 - side if s.x < s.length else 0):
                done = done or self.scan_way(seen, orientation, count, deep)
            if done:
                self.found_mirrored = side
                return True
        return False

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def can_move(self, index: cython.int, side: cython.int) -> cython.bint:
        """Return whether a cut can move to the next size at no loss to the rest of `side`."""
        return index < self.below[side] and (
            self.below[side - self.points[index]] == self.below[side - self.points[index + 1]]
        )

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def scan_way(
        self, s: Ell, orientation: cython.int, count: cython.int, deep: cython.bint
    ) -> cython.bint:
        """Try the divisions of an L in one way."""
        high: cython.bint = orientation in (Way.OVER, Way.HOOK)
        first: cython.int = self.below[s.y] if high else 0
        last: cython.int = self.below[s.width if high else s.y]
        i: cython.int
        j: cython.int
        for i in range(self.below[s.x] + 1):
            if (
                i < self.below[s.x]
                and (orientation == Way.UNDER or self.can_move(i, s.x))
                and (orientation == Way.OVER or self.can_move(i, s.length))
            ):
                continue
            if not self.meter.spend(DIVISION_STEPS * (last - first + 1)):
                return False
            for j in range(first, last + 1):
                if (
                    j < last
                    and self.can_move(j, s.width)
                    and (orientation != Way.NEST or self.can_move(j, s.y))
                ):
                    continue
                parts: Division = divide(s, orientation, self.points[i], self.points[j])
                if self.is_proper(parts) and self.parts_reach(parts, count, deep):
                    return True
        return False

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def scan_steps(self, s: Ell, count: cython.int, deep: cython.bint) -> cython.bint:
        """Try the divisions of a rectangle by a line with one step."""
        low: cython.int
        high: cython.int
        j: cython.int
        for low in range(self.below[s.length // 2] + 1):
            if self.can_move(low, s.length):
                continue
            for high in range(low, self.below[s.length - self.points[low]] + 1):
                if self.can_move(high, s.length):
                    continue
                if not self.meter.spend(DIVISION_STEPS * self.below[s.width]):
                    return False
                for j in range(1, self.below[s.width]):
                    if self.can_move(j, s.width):
                        continue
                    parts: Division = step(s, self.points[low], self.points[high], self.points[j])
                    if self.is_proper(parts) and self.parts_reach(parts, count, deep):
                        return True
        return False

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def is_proper(self, parts: Division) -> cython.bint:
        """Return whether both parts have some area, so that each is less than the whole."""
        return has_area(parts.one.shape) and has_area(parts.other.shape)

    def improve(self) -> int:
        """Return the most boxes that the search puts on the whole layer."""
        table: Rectangles = self.table
        whole: Ell = Ell(table.length, table.width, table.length, table.width)
        count: cython.int = self.known(whole).reached
        with cython.nogil:
            while self.reaches(whole, count + 1):
                count += 1
        return count

    def grids(self, sizes: tuple[int, int, int, int]) -> list[tuple[int, int, int, int, bool]]:
        """Return the best pattern found for an L, as :meth:`Rectangles.grids` does."""
        shape: Ell = Ell(sizes[0], sizes[1], sizes[2], sizes[3])
        s: Ell = self.normal(shape)
        count: cython.int = self.known(s).reached
        if self.two_blocks(s) >= count:
            arm = self.table.grids(s.x, s.width - s.y)
            return self.table.grids(s.length, s.y) + [(x, y + s.y, *rest) for x, y, *rest in arm]
        if self.two_blocks(mirrored(s)) >= count:
            return _mirror(self.grids((s.width, s.length, s.y, s.x)))
        self.meter.left += 2**40  # Finding a division again is not part of the search.
        self.scan(s, count, False)
        parts: Division = self.found
        was_mirrored = self.found_mirrored
        grids = self.placed(parts.one) + self.placed(parts.other)
        return _mirror(grids) if was_mirrored else grids

    @cython.cfunc
    def placed(self, part: Part) -> list[tuple[int, int, int, int, bool]]:
        """Return the pattern of a part, where it lies in the whole."""
        s: Ell = part.shape
        a, b = self.table.a, self.table.b
        grids = []
        for x, y, n, m, turned in self.grids((s.length, s.width, s.x, s.y)):
            x = x if part.sign_x > 0 else -x - n * (b if turned else a)
            y = y if part.sign_y > 0 else -y - m * (a if turned else b)
            grids.append((part.at_x + x, part.at_y + y, n, m, turned))
        return grids


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def has_area(s: Ell) -> cython.bint:
    """Return whether a shape is more than a line."""
    return (s.length > 0 and s.y > 0) or (s.x > 0 and s.width > 0)


def _mirror(grids: list[tuple[int, int, int, int, bool]]) -> list[tuple[int, int, int, int, bool]]:
    return [(y, x, m, n, not turned) for x, y, n, m, turned in grids]
