# cython: infer_types=True
"""Puts a load's pieces in an order that a loader can follow, with few changes of product.

A piece waits for those under it; then for those that it would wall off; then for those that it
would put out of reach. Where pieces wait for each other in a circle, reach gives way, and only as
far as it must for the deepest piece to go in.
"""

import cython
from cython import cast, declare, sizeof
from cython.cimports.cubeout.arrangement.kernel.pieces import Pieces
from cython.cimports.cubeout.arrangement.kernel.structs import Piece, PieceP, cross
from cython.cimports.libc.stdlib import calloc, free

_CARRIES = declare(cython.int, 0)
_WALLED_OFF = declare(cython.int, 1)
_AWKWARD = declare(cython.int, 2)
_FREE = declare(cython.int, 3)
#: A longer chain of pieces, each in the way of the next, is taken for a circle.
_LONGEST_CHAIN = declare(cython.int, 64)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _reason(a: PieceP, b: PieceP, reach: cython.double, tolerance: cython.double) -> cython.int:
    """Return why `a` goes in before `b`. With no reach, the load is built up from all sides."""
    if cross(a, b, 1, tolerance):
        if a.lo[2] < b.lo[2] - tolerance and cross(a, b, 0, tolerance):
            return _CARRIES
        if reach and a.lo[0] < b.lo[0] - tolerance and cross(a, b, 2, tolerance):
            return _WALLED_OFF
        if reach and b.hi[0] - a.hi[0] > reach + tolerance:
            return _AWKWARD
    return _AWKWARD if not reach and a.hi[2] < b.lo[2] + tolerance else _FREE


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _sooner(a: PieceP, b: PieceP, first_axis: cython.int) -> cython.bint:
    if a.lo[first_axis] != b.lo[first_axis]:
        return a.lo[first_axis] < b.lo[first_axis]
    return a.lo[2 - first_axis] < b.lo[2 - first_axis]


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _in_the_way(
    left: PieceP, count: cython.int, reach: cython.double, tolerance: cython.double
) -> cython.int:
    """Return a piece that the deepest needs and that itself needs none; or -1."""
    target: cython.int = -1
    for _ in range(_LONGEST_CHAIN):
        deepest: cython.int = -1
        for a in range(count):
            if (deepest < 0 or left[a].hi[0] < left[deepest].hi[0]) and (
                target < 0 or _reason(left + a, left + target, reach, tolerance) < _AWKWARD
            ):
                deepest = a
        if deepest < 0:
            return target
        target = deepest
    return -1


@cython.cclass
class _Sorter:
    """The pieces before `place` are in order. Each of the others knows what it waits for."""

    items: PieceP
    count: cython.int
    place: cython.int
    reach: cython.double
    tolerance: cython.double
    #: For each product, how often one of its pieces waits for one of another.
    foreign: cython.p_int

    def __init__(self, pieces: Pieces, fixed: cython.int, reach: cython.double) -> None:
        self.items, self.count, self.tolerance = pieces.items, pieces.count, pieces.tolerance
        self.place, self.reach = fixed, reach
        self.foreign = cast(cython.p_int, calloc(pieces.products, sizeof(cython.int)))
        if not self.foreign:
            raise MemoryError

    def __dealloc__(self) -> None:
        free(self.foreign)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _count(self, a: PieceP, change: cython.int) -> cython.void:
        """Add to, or take from, the waits of the pieces that are left for `a`."""
        for index in range(self.place, self.count):
            b = self.items + index
            why = _reason(a, b, self.reach, self.tolerance)
            if why < _AWKWARD or (why == _AWKWARD and not a.given_up):
                b.waits[why] += change
                self.foreign[b.product] += change * (a.product != b.product)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _next(self, product: cython.int) -> cython.int:
        """Return the freest piece: by stop, then of the product in hand, then the deepest."""
        best, best_rank = self.place, cast(cython.longlong, 1) << 62
        for index in range(self.place, self.count):
            b = self.items + index
            rank: cython.longlong = 3 if b.waits[0] else 2 if b.waits[1] else b.waits[2] > 0
            rank = (rank << 40) - 4 * cast(cython.longlong, b.stop)
            if b.product != product:
                # A product that waits for no other can be loaded in one go.
                rank += 2 if self.foreign[b.product] else 1
            if rank < best_rank or (
                rank == best_rank and _sooner(b, self.items + best, 0 if self.reach else 2)
            ):
                best, best_rank = index, rank
        return best

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _give_up(self, b: PieceP) -> cython.void:
        """Let nothing wait any longer to keep in reach the pieces that `b` puts out of it."""
        for index in range(self.place, self.count):
            a = self.items + index
            if not a.given_up and _reason(a, b, self.reach, self.tolerance) == _AWKWARD:
                self._count(a, -1)
                a.given_up = True
                self._count(a, 1)

    def run(self) -> None:
        product: cython.int = -1
        moved = declare(Piece)
        with cython.nogil:
            for index in range(self.place, self.count):
                self._count(self.items + index, 1)
            while self.place < self.count:
                left, best = self.items + self.place, self._next(product)
                if self.reach and self.items[best].waits[_AWKWARD]:
                    first = _in_the_way(left, self.count - self.place, self.reach, self.tolerance)
                    best = best if first < 0 else self.place + first
                    self._give_up(self.items + best)
                moved = self.items[best]
                self.items[best], left[0], product = left[0], moved, moved.product
                self.place += 1
                self._count(left, -1)


def sort_for_loading(pieces: Pieces, fixed: int, reach: float) -> None:
    """Reorder the pieces, but for the first `fixed`."""
    _Sorter(pieces, fixed, reach).run()


def hindered(pieces: Pieces, reach: cython.double) -> tuple[int, int]:
    """Return how many boxes are in pieces that are walled off, and that are out of reach."""
    items, tolerance = pieces.items, pieces.tolerance
    walled: cython.int = 0
    far: cython.int = 0
    with cython.nogil:
        for a in range(pieces.count):
            is_walled: cython.int = 0
            is_far: cython.int = 0
            for b in range(a):
                why = _reason(items + a, items + b, reach, tolerance)
                is_walled |= why == _WALLED_OFF
                is_far |= why == _AWKWARD
            walled += is_walled * items[a].boxes
            far += is_far * items[a].by_hand * items[a].boxes
    return walled, far
