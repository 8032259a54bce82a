# cython: infer_types=True
"""Support by one box, as requirements on positions.

A box on another shares a rectangle with it, of at least some area. That is not linear, but given
bounds on the rectangle's length, a least length and a least width are. The search halves the range
of the length until the area is met. Both are rounded down, so no layout is lost, even off
the grid.
"""

import cython
from cython.cimports.cubeout.strategies.exact.kernel.network import NetworkPtr, require
from cython.cimports.cubeout.strategies.exact.kernel.seats import SeatPtr
from cython.cimports.cubeout.strategies.exact.kernel.structs import UP, PuzzlePtr, Steps, StepsPtr
from cython.cimports.libc.math import ceil

#: Keeps a least area below the true one, whatever the rounding.
_UNDER = cython.declare(cython.double, 1 - 1e-11)
#: Among more pairs of stacks than this, two are all but sure to be level.
_MOST_STACKS = cython.declare(cython.int, 4000)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _least_area(puzzle: PuzzlePtr, size: StepsPtr) -> cython.double:
    return puzzle.rules.needed / puzzle.rules.whole * size[0] * size[1]


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _most_area(one: StepsPtr, other: StepsPtr) -> cython.double:
    return cython.cast(cython.double, min(one[0], other[0])) * min(one[1], other[1])


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _other_side(area: cython.double, side: Steps) -> Steps:
    return cython.cast(Steps, area * _UNDER / side)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _bears(puzzle: PuzzlePtr, lower: cython.int, upper: cython.int) -> cython.bint:
    limit = puzzle.pieces[lower].max_load
    return limit > 0 and limit >= puzzle.pieces[upper].weight * _UNDER


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _overlap(network: NetworkPtr, seat: SeatPtr, axis: cython.int, least: Steps) -> cython.bint:
    """Require the two to share at least `least` along an axis."""
    upper, lower = seat.upper_size[axis], seat.lower_size[axis]
    return (
        least <= min(upper, lower)
        and require(network, axis, seat.lower, seat.upper, least - upper)
        and require(network, axis, seat.upper, seat.lower, least - lower)
    )


def could_carry(
    puzzle: PuzzlePtr, lower: cython.int, upper: cython.int, size: StepsPtr
) -> cython.bint:
    """Return whether piece `lower`, turned some way, could carry `upper` lying as `size`."""
    area = _least_area(puzzle, size) * _UNDER
    for way in range(puzzle.pieces[lower].ways):
        under: StepsPtr = puzzle.pieces[lower].way[way]
        if under[UP] + size[UP] <= puzzle.tight[UP] and _most_area(under, size) >= area:
            return _bears(puzzle, lower, upper)
    return False


def sit(network: NetworkPtr, puzzle: PuzzlePtr, seat: SeatPtr) -> cython.bint:
    """Put one piece on another, given the seat's nodes and sizes. Return False if it cannot be."""
    upper, lower = seat.upper_size, seat.lower_size
    seat.area = _least_area(puzzle, upper)
    return (
        _most_area(upper, lower) >= seat.area * _UNDER
        and _bears(puzzle, seat.lower - 1, seat.upper - 1)
        and require(network, UP, seat.lower, seat.upper, lower[UP])
        and require(network, UP, seat.upper, seat.lower, -lower[UP])
        and lengthen(network, seat, _other_side(seat.area, min(upper[1], lower[1])))
        and shorten(network, seat, min(upper[0], lower[0]))
    )


def lengthen(network: NetworkPtr, seat: SeatPtr, shortest: Steps) -> cython.bint:
    """Take the case in which the shared rectangle is at least `shortest` long."""
    seat.shortest = shortest
    return _overlap(network, seat, 0, shortest)


def shorten(network: NetworkPtr, seat: SeatPtr, longest: Steps) -> cython.bint:
    """Take the case in which it is at most `longest` long, and so must be wide."""
    seat.longest = longest
    return _overlap(network, seat, 1, _other_side(seat.area, longest))


def round_up(network: NetworkPtr, seat: SeatPtr) -> cython.bint:
    """Require enough on the grid, once the range of the length is down to a step."""
    width = cython.cast(Steps, ceil(seat.area * _UNDER / seat.longest))
    return lengthen(network, seat, seat.longest) and _overlap(network, seat, 1, width)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _can_level(
    puzzle: PuzzlePtr,
    spared: cython.int,
    first: cython.int,
    one: Steps,
    other: Steps,
    tries: cython.p_int,
) -> cython.bint:
    """Return whether pieces from `first` on can level two stacks with so much room above them."""
    tries[0] -= 1
    for index in range(first, puzzle.count):
        piece = puzzle.pieces + index
        for way in range(0 if index == spared else piece.ways):
            height = piece.way[way][UP]
            fresh: cython.bint = True
            for earlier in range(way):
                fresh &= piece.way[earlier][UP] != height
            for side in range((1 if one == other else 2) if fresh else 0):
                raised, rest = (other if side else one) - height, one if side else other
                if raised < 0:
                    continue
                if raised == rest or tries[0] < 0:
                    return True
                if _can_level(puzzle, spared, index + 1, raised, rest, tries):
                    return True
    return False


def may_bridge(puzzle: PuzzlePtr) -> cython.bint:
    """Return whether some piece might rest on two others, which takes two stacks of one height."""
    tries: cython.int = _MOST_STACKS
    found: cython.bint = False
    for piece in range(puzzle.count):
        room: Steps = 0
        for way in range(puzzle.pieces[piece].ways):
            room = max(room, puzzle.tight[UP] - puzzle.pieces[piece].way[way][UP])
        found = found or _can_level(puzzle, piece, 0, room, room, cython.address(tries))
    puzzle.meter.work += 40 * (_MOST_STACKS - tries)
    return found
