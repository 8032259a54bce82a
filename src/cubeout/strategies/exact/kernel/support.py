# cython: infer_types=True
"""Support by one box, as requirements on positions.

A box on another shares a rectangle with it, of at least some area. That is not linear, but given
bounds on the rectangle's length, a least length and a least width are. The search halves the range
of the length until the area is met. Both are rounded down, so no layout is lost, even off
the grid.
"""

import cython
from cython.cimports.cubeout.strategies.exact.kernel.network import NetworkPtr, require
from cython.cimports.cubeout.strategies.exact.kernel.structs import (
    UP,
    Steps,
    StepsPtr,
    SubproblemPtr,
    bit,
)
from cython.cimports.cubeout.strategies.exact.kernel.support import ContactPtr
from cython.cimports.libc.math import ceil

#: Keeps a least area below the true one, whatever the rounding.
_UNDER = cython.declare(cython.double, 1 - 1e-11)
#: Among more pairs of stacks than this, two are all but sure to be level.
_MOST_STACKS = cython.declare(cython.int, 4000)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _least_area(subproblem: SubproblemPtr, size: StepsPtr) -> cython.double:
    return subproblem.rules.needed / subproblem.rules.whole * size[0] * size[1]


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
def _bears(subproblem: SubproblemPtr, lower: cython.int, upper: cython.int) -> cython.bint:
    under, over = subproblem.pieces + lower, subproblem.pieces + upper
    return under.carries & bit(over.shape) != 0 and under.max_load >= over.weight * _UNDER


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _overlap(
    network: NetworkPtr, contact: ContactPtr, axis: cython.int, least: Steps
) -> cython.bint:
    """Require the two to share at least `least` along an axis."""
    upper, lower = contact.upper_size[axis], contact.lower_size[axis]
    return (
        least <= min(upper, lower)
        and require(network, axis, contact.lower, contact.upper, least - upper)
        and require(network, axis, contact.upper, contact.lower, least - lower)
    )


def could_carry(
    subproblem: SubproblemPtr, lower: cython.int, upper: cython.int, size: StepsPtr
) -> cython.bint:
    """Return whether piece `lower`, turned some way, could carry `upper` lying as `size`."""
    area = _least_area(subproblem, size) * _UNDER
    for orientation in range(subproblem.pieces[lower].orientations):
        under: StepsPtr = subproblem.pieces[lower].orientation[orientation]
        if under[UP] + size[UP] <= subproblem.tight[UP] and _most_area(under, size) >= area:
            return _bears(subproblem, lower, upper)
    return False


def sit(network: NetworkPtr, subproblem: SubproblemPtr, contact: ContactPtr) -> cython.bint:
    """Put one piece on another, given the contact's nodes and sizes. False if it cannot be."""
    upper, lower = contact.upper_size, contact.lower_size
    contact.area = _least_area(subproblem, upper)
    return (
        _most_area(upper, lower) >= contact.area * _UNDER
        and _bears(subproblem, contact.lower - 1, contact.upper - 1)
        and require(network, UP, contact.lower, contact.upper, lower[UP])
        and require(network, UP, contact.upper, contact.lower, -lower[UP])
        and lengthen(network, contact, _other_side(contact.area, min(upper[1], lower[1])))
        and shorten(network, contact, min(upper[0], lower[0]))
    )


def lengthen(network: NetworkPtr, contact: ContactPtr, shortest: Steps) -> cython.bint:
    """Take the case in which the shared rectangle is at least `shortest` long."""
    contact.shortest = shortest
    return _overlap(network, contact, 0, shortest)


def shorten(network: NetworkPtr, contact: ContactPtr, longest: Steps) -> cython.bint:
    """Take the case in which it is at most `longest` long, and so must be wide."""
    contact.longest = longest
    return _overlap(network, contact, 1, _other_side(contact.area, longest))


def round_up(network: NetworkPtr, contact: ContactPtr) -> cython.bint:
    """Require enough on the grid, once the range of the length is down to a step."""
    width = cython.cast(Steps, ceil(contact.area * _UNDER / contact.longest))
    return lengthen(network, contact, contact.longest) and _overlap(network, contact, 1, width)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _can_level(
    subproblem: SubproblemPtr,
    spared: cython.int,
    first: cython.int,
    one: Steps,
    other: Steps,
    tries: cython.p_int,
) -> cython.bint:
    """Return whether pieces from `first` on can level two stacks with so much room above them."""
    tries[0] -= 1
    for index in range(first, subproblem.count):
        piece = subproblem.pieces + index
        for orientation in range(0 if index == spared else piece.orientations):
            height = piece.orientation[orientation][UP]
            fresh: cython.bint = True
            for earlier in range(orientation):
                fresh &= piece.orientation[earlier][UP] != height
            for side in range((1 if one == other else 2) if fresh else 0):
                raised, rest = (other if side else one) - height, one if side else other
                if raised < 0:
                    continue
                if raised == rest or tries[0] < 0:
                    return True
                if _can_level(subproblem, spared, index + 1, raised, rest, tries):
                    return True
    return False


def may_bridge(subproblem: SubproblemPtr) -> cython.bint:
    """Return whether some piece might rest on two others, which takes two stacks of one height."""
    tries: cython.int = _MOST_STACKS
    found: cython.bint = False
    for piece in range(subproblem.count):
        room: Steps = 0
        for orientation in range(subproblem.pieces[piece].orientations):
            room = max(
                room, subproblem.tight[UP] - subproblem.pieces[piece].orientation[orientation][UP]
            )
        found = found or _can_level(subproblem, piece, 0, room, room, cython.address(tries))
    subproblem.meter.work += 40 * (_MOST_STACKS - tries)
    return found
