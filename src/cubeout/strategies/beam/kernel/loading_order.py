# cython: infer_types=True
"""Lets stacks come to rest, and puts them in an order in which they can be loaded."""

from typing import Any

import cython
from cython import address, cast, sizeof
from cython.cimports.cubeout.strategies.beam.kernel.structs import Cuboid, CuboidP, cross, i64
from cython.cimports.libc.stdlib import free, malloc


@cython.cfunc
def _outlines(stacks: Any) -> CuboidP:
    cuboids = cast(CuboidP, malloc((len(stacks) + 1) * sizeof(Cuboid)))
    if not cuboids:
        raise MemoryError
    for index in range(len(stacks)):
        _, corner, box, repeat = stacks[index]
        for axis in range(3):
            cuboids[index].lo[axis] = corner[axis]
            cuboids[index].hi[axis] = corner[axis] + box[axis] * repeat[axis]
    return cuboids


def settle(stacks: Any) -> list[Any]:
    """Return stacks, given from the lowest base up, each dropped until it touches something."""
    cuboids = _outlines(stacks)
    settled = []
    index: cython.Py_ssize_t
    for index, (item, (x, y, _), box, repeat) in enumerate(stacks):
        own = address(cuboids[index])
        rest: i64 = 0
        for lower in range(index):
            if cross(own, address(cuboids[lower]), 0) & cross(own, address(cuboids[lower]), 1):
                rest = max(rest, cuboids[lower].hi[2])
        own.hi[2] -= own.lo[2] - rest
        settled.append((item, (x, y, rest), box, repeat))
    free(cuboids)
    return settled


def carriers_first(stacks: Any) -> list[Any]:
    """Return stacks in the given order, except that each follows all that lie beneath it."""
    count: cython.Py_ssize_t = len(stacks)
    cuboids = _outlines(stacks)
    ordered = []
    taken = bytearray(count)
    flags: cython.p_uchar = taken
    for first in range(count):
        # Each entry is a stack, and where the look for those beneath it goes on.
        path = [] if flags[first] else [(first, first)]
        while path:
            index: cython.Py_ssize_t = path[len(path) - 1][0]
            other: cython.Py_ssize_t = path.pop()[1]
            own = address(cuboids[index])
            while other < count and not (
                cuboids[other].hi[2] <= own.lo[2]
                and cross(own, address(cuboids[other]), 0) & cross(own, address(cuboids[other]), 1)
                and not flags[other]
            ):
                other += 1
            if other < count:
                path += (index, other), (other, first)
            else:
                flags[index] = True
                ordered.append(stacks[index])
    free(cuboids)
    return ordered
