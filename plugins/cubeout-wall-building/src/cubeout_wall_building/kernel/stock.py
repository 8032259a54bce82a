# cython: language_level=3
"""The boxes still to pack: which suits a gap, and which layer thickness suits them all.

The rules are those of Baltacıoğlu (2001), section 3.7. He keeps a record for each box; one for each
type gives the same choices in less time.
"""

from collections.abc import Iterator
from itertools import pairwise

import cython
from cython.cimports.cubeout_wall_building.kernel.skyline import Gap
from cython.cimports.cubeout_wall_building.kernel.stock import Kind, Kink, Way
from cython.cimports.libc.stdlib import calloc, free


def _kinks(ways: list[tuple[int, int, int, int]]) -> Iterator[tuple[int, int, int, int]]:
    """Yield twice the position, the type and the turn of each kink, and where its side is listed.

    As a thickness grows, its distance to a type's nearest side stops falling at each side (turn 1),
    and stops rising half-way to the next (turn -1).
    """
    sides: dict[int, dict[int, int]] = {}
    for listed, (kind, _, dy, _) in enumerate(ways):
        sides.setdefault(kind, {}).setdefault(dy, listed)
    for kind, own in sides.items():
        for side, listed in own.items():
            yield 2 * side, kind, 1, listed
        for thin, thick in pairwise(sorted(own)):
            yield thin + thick, kind, -1, 0


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _suits_better(way: cython.pointer[Way], rival: cython.pointer[Way], gap: Gap) -> cython.bint:
    """Of two equally thick boxes prefer the wider, then the one nearer the gap's depth."""
    if way.dx != rival.dx:
        return way.dx > rival.dx
    return abs(gap.depth - way.dz) < abs(gap.depth - rival.dz)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _is_more_even(kink: cython.pointer[Kink], rival: cython.pointer[Kink]) -> cython.bint:
    """Of two equally uneven thicknesses prefer the side that is listed first."""
    if kink.unevenness != rival.unevenness:
        return kink.unevenness < rival.unevenness
    return kink.listed < rival.listed


@cython.cclass
class Stock:
    """The types of box, and how many of each are left.

    Parameters
    ----------
    kinds
        The quantity and the weight of each type.
    ways
        The type's index, dx, dy and dz of each way that a box may lie. Their order breaks ties.
    payload
        The most that the load may weigh.
    """

    def __init__(
        self, kinds: list[tuple[int, int]], ways: list[tuple[int, int, int, int]], payload: int
    ) -> None:
        kinks = sorted(_kinks(ways))
        self.payload, self.work = payload, 0
        self.kind_count, self.way_count, self.kink_count = len(kinds), len(ways), len(kinks)
        self.kinds = cython.cast(cython.pointer[Kind], calloc(len(kinds), cython.sizeof(Kind)))
        self.ways = cython.cast(cython.pointer[Way], calloc(len(ways), cython.sizeof(Way)))
        self.kinks = cython.cast(cython.pointer[Kink], calloc(len(kinks), cython.sizeof(Kink)))
        if not (self.kinds and self.ways and self.kinks):
            raise MemoryError
        for index, (quantity, weight) in enumerate(kinds):
            self.kinds[index] = Kind(quantity=quantity, weight=weight, thinnest=0, left=0)
        for index, (kind, dx, dy, dz) in enumerate(sorted(ways, key=lambda way: way[2])):
            self.ways[index] = Way(kind=kind, dx=dx, dy=dy, dz=dz)
            if not self.kinds[kind].thinnest:
                self.kinds[kind].thinnest = dy
        for index, (twice, kind, turn, listed) in enumerate(kinks):
            self.kinks[index] = Kink(kind=kind, twice=twice, turn=turn, listed=listed, unevenness=0)

    def __dealloc__(self) -> None:
        free(self.kinds)
        free(self.ways)
        free(self.kinks)

    def thicknesses(self) -> list[tuple[int, float]]:
        """Return each thickness that a first layer may have with its unevenness, the best first."""
        self.refill()
        self.rate_thicknesses()
        rated = {}
        for index in range(self.kink_count):
            if self.kinks[index].turn > 0:
                rated[self.kinks[index].twice // 2] = self.kinks[index].unevenness
        return sorted(rated.items(), key=lambda pair: (pair[1], -pair[0]))

    def refill(self) -> None:
        """Make every box available again."""
        kind: cython.Py_ssize_t
        for kind in range(self.kind_count):
            self.kinds[kind].left = self.kinds[kind].quantity
        self.spare_weight = self.payload

    def has(self, kind: cython.Py_ssize_t) -> cython.bint:
        """Return whether a box of this type is left, and the load can bear its weight."""
        return self.kinds[kind].left > 0 and self.kinds[kind].weight <= self.spare_weight

    def take(self, kind: cython.Py_ssize_t) -> None:
        """Count one box as packed."""
        self.kinds[kind].left -= 1
        self.spare_weight -= self.kinds[kind].weight

    def first_thicker(self, thickness: cython.longlong) -> cython.Py_ssize_t:
        """Return the index of the first way whose dy is above `thickness`."""
        low: cython.Py_ssize_t = 0
        high: cython.Py_ssize_t = self.way_count
        while low < high:
            middle: cython.Py_ssize_t = (low + high) >> 1
            if self.ways[middle].dy > thickness:
                high = middle
            else:
                low = middle + 1
        return low

    def best_within(self, gap: Gap, thickness: cython.longlong) -> cython.pointer[Way]:
        """Return the best box for `gap` that is no thicker than the layer, or NULL."""
        return self.scan(gap, self.first_thicker(thickness) - 1, -1, -1)

    def best_beyond(
        self, gap: Gap, thickness: cython.longlong, most: cython.longlong
    ) -> cython.pointer[Way]:
        """Return the best box for `gap` that is thicker than the layer, up to `most`, or NULL."""
        return self.scan(gap, self.first_thicker(thickness), self.first_thicker(most), 1)

    def scan(
        self, gap: Gap, start: cython.Py_ssize_t, stop: cython.Py_ssize_t, step: cython.int
    ) -> cython.pointer[Way]:
        """Walk away from the layer's thickness, and stop after the first dy with a box to fit."""
        best: cython.pointer[Way] = cython.NULL
        index: cython.Py_ssize_t = start
        while index != stop:
            way: cython.pointer[Way] = self.ways + index
            if best and way.dy != best.dy:
                break
            fits: cython.bint = way.dx <= gap.width and way.dz <= gap.room and self.has(way.kind)
            if fits and (not best or _suits_better(way, best, gap)):
                best = way
            index += step
        self.work += (index - start) * step
        return best

    def rate_thicknesses(self) -> None:
        """Give each kink its unevenness: the sum over the boxes left of their nearest side's error.

        That sum is piecewise linear in the thickness, so one sweep finds it at every kink.
        """
        index: cython.Py_ssize_t
        slope: cython.double = 0
        total: cython.double = 0
        position: cython.longlong = 0
        # At thickness 0 each box is as far off as its thinnest side, and is drawing nearer.
        for index in range(self.kind_count):
            if self.has(index):
                boxes: cython.double = self.kinds[index].left
                slope -= boxes
                total += boxes * self.kinds[index].thinnest
        for index in range(self.kink_count):
            kink: cython.pointer[Kink] = self.kinks + index
            if self.has(kink.kind):
                total += slope * (kink.twice - position) / 2
                position = kink.twice
                slope += 2.0 * self.kinds[kink.kind].left * kink.turn
                kink.unevenness = total
        self.work += 3 * self.kink_count

    def best_thickness(self, most: cython.longlong) -> cython.longlong:
        """Return the most even thickness up to `most` for the boxes left, or 0 if there is none."""
        index: cython.Py_ssize_t
        best: cython.pointer[Kink] = cython.NULL
        self.rate_thicknesses()
        for index in range(self.kink_count):
            kink: cython.pointer[Kink] = self.kinks + index
            if kink.twice > 2 * most:
                break
            is_side: cython.bint = kink.turn > 0 and self.has(kink.kind)
            if is_side and (not best or _is_more_even(kink, best)):
                best = kink
        return best.twice >> 1 if best else 0
