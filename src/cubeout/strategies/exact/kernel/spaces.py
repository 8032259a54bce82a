# cython: infer_types=True
"""Free room, as the list of maximal empty cuboids."""

import cython
from cython.cimports.cubeout.strategies.exact.kernel.spaces import MAX_SPACES, SpacesPtr
from cython.cimports.cubeout.strategies.exact.kernel.structs import (
    Cuboid,
    CuboidPtr,
    StepsPtr,
    put,
    shared,
)


def empty_room(spaces: SpacesPtr, room: StepsPtr) -> cython.void:
    """Start the list with the whole room."""
    spaces.count, spaces.partial = 1, False
    put(spaces.list, 0, 0, 0, room)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _meet(one: CuboidPtr, other: CuboidPtr) -> cython.bint:
    return min(shared(one, other, 0), shared(one, other, 1), shared(one, other, 2)) > 0


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _contains(outer: CuboidPtr, inner: CuboidPtr) -> cython.bint:
    inside: cython.bint = True
    for axis in range(3):
        inside &= (outer.low[axis] <= inner.low[axis]) & (inner.high[axis] <= outer.high[axis])
    return inside


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _add(spaces: SpacesPtr, part: CuboidPtr, untouched: cython.int) -> cython.void:
    """Add a part unless a space contains it, and drop the other new parts that it contains."""
    for index in range(spaces.count):
        if _contains(spaces.list + index, part):
            return
    for index in range(spaces.count - 1, untouched - 1, -1):
        if _contains(part, spaces.list + index):
            spaces.count -= 1
            spaces.list[index] = spaces.list[spaces.count]
    if spaces.count == MAX_SPACES:
        spaces.partial = True
    else:
        spaces.list[spaces.count] = part[0]
        spaces.count += 1


def carve(before: SpacesPtr, box: CuboidPtr, least: StepsPtr, after: SpacesPtr) -> cython.void:
    """List in `after` what `box` leaves of `before`, but for parts thinner than `least`."""
    part = cython.declare(Cuboid)
    after.count, after.partial = 0, before.partial
    for index in range(before.count):
        if not _meet(before.list + index, box):
            after.list[after.count] = before.list[index]
            after.count += 1
    untouched = after.count
    for index in range(before.count):
        space = before.list + index
        for axis in range(3 if _meet(space, box) else 0):
            if box.low[axis] - space.low[axis] >= least[axis]:
                part = space[0]
                part.high[axis] = box.low[axis]
                _add(after, cython.address(part), untouched)
            if space.high[axis] - box.high[axis] >= least[axis]:
                part = space[0]
                part.low[axis] = box.high[axis]
                _add(after, cython.address(part), untouched)
