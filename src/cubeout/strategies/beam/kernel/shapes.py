# cython: infer_types=True
"""What shapes ask of a block: overhanging a slope, standing on a disc, and sliding past solids."""

import cython
from cython import address, cast
from cython.cimports.cubeout.strategies.beam.kernel.bridging import is_held
from cython.cimports.cubeout.strategies.beam.kernel.structs import (
    Cuboid,
    PlacedP,
    SpaceP,
    StateP,
    TaskP,
    WorkerP,
    carried,
    cross,
    i64,
    i64P,
)
from cython.cimports.libc.math import ceil


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def wing_of(task: TaskP, space: SpaceP) -> i64:
    """Return how far a space reaches out over a slope of the contour, behind its corner."""
    if space.corner & 2:
        near: cython.bint = space.floor.hi[1] + task.least[1] > task.level_floor[1]
        if near and task.level_floor[1] < task.size[1]:
            return space.room.hi[1] - space.floor.hi[1]
    elif task.level_floor[0] > 0 and space.floor.lo[1] - task.least[1] < task.level_floor[0]:
        return space.floor.lo[1] - space.room.lo[1]
    return 0


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def jut(task: TaskP, space: SpaceP, new: PlacedP) -> cython.bint:
    """Move a block from a space's corner as far over a slope as it is held; false if it is not."""
    out = wing_of(task, space)
    if out <= 0:
        return True
    block = address(task.blocks[new.block])
    length, width = space.floor.hi[0] - space.floor.lo[0], space.floor.hi[1] - space.floor.lo[1]
    held: cython.double = block.cell[0] - max(block.size[0] - length, 0)
    if held <= 0:
        return False
    # The share of its width that a box at the block's base must have on the floor.
    share: cython.double = block.cell[0] * task.share[0] / (held * task.share[1])
    needed: cython.double = ceil(block.cell[1] * share)
    if held * needed * task.share[1] < 1.0 * block.cell[0] * block.cell[1] * task.share[0]:
        needed += 1
    out = max(min(out, block.cell[1] - cast(i64, min(needed, 2e18))), 0)
    if block.round:
        out = 0
    move: i64 = out if space.corner & 2 else -out
    new.at.lo[1] += move
    new.at.hi[1] += move
    new.top.lo[1] += move
    new.top.hi[1] += move
    spanning: cython.bint = block.part[0] >= 0 or block.repeat[1] == 1
    if spanning and held * width * task.share[1] < task.share[0] * block.cell[0] * block.size[1]:
        return False
    inside: cython.bint = space.room.lo[1] <= new.at.lo[1] and new.at.hi[1] <= space.room.hi[1]
    return inside and carried(task, block, length, width + out)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def keeps_shapes(w: WorkerP, state: StateP, space: SpaceP, new: PlacedP) -> cython.bint:
    """Return whether a block is held, with discs wholly on the floor, and would not sink in."""
    task = w.task
    block = address(task.blocks[new.block])
    if space.bridging and not is_held(w, state, new):
        return False
    if not task.items[block.item].shaped:
        return True
    for axis in range(2 if block.round else 0):
        if block.size[axis] > space.floor.hi[axis] - space.floor.lo[axis]:
            return False
    if block.cluster:
        return new.at.lo[2] == 0
    w.work += state.now.n_placed
    for index in range(state.now.n_placed if block.pose.sink else 0):
        old = address(state.placed[index])
        other = address(task.blocks[old.block])
        if other.item != block.item or not other.pose.sink:
            continue
        square: cython.bint = old.at.hi[2] == new.at.lo[2] or old.at.lo[2] == new.at.hi[2]
        for axis in range(2):
            square &= cross(address(old.at), address(new.at), axis)
            square &= other.cell[axis] == block.cell[axis]
            square &= (old.at.lo[axis] - new.at.lo[axis]) % block.cell[axis] == 0
        if square:
            return False
    return True


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def clear_moves(
    task: TaskP, state: StateP, axis: cython.int, slide: i64P, moves: i64P
) -> cython.void:
    """Narrow a range of moves along an axis to those that take no block into, on or off a solid."""
    at = cython.declare(Cuboid)
    other: cython.int = 1 - axis
    for index in range(task.n_solids, state.now.n_placed):
        at = state.placed[index].at
        at.lo[other] += slide[other]
        at.hi[other] += slide[other]
        for number in range(task.n_solids):
            solid = address(state.placed[number].at)
            top: i64 = solid.hi[2] + (number >= task.n_unbearing)
            if at.lo[2] >= top or at.hi[2] <= solid.lo[2] or not cross(address(at), solid, other):
                continue
            if at.hi[axis] > solid.lo[axis]:
                moves[0] = max(moves[0], min(solid.hi[axis] - at.lo[axis], 0))
            if at.lo[axis] < solid.hi[axis]:
                moves[1] = min(moves[1], max(solid.lo[axis] - at.hi[axis], 0))
