# cython: infer_types=True
"""The slower path, on which a plugin's rule is asked about each step."""

import cython
from cython import address, sizeof
from cython.cimports.cubeout.strategies.beam.kernel.scoring import rank_blocks
from cython.cimports.cubeout.strategies.beam.kernel.shapes import jut
from cython.cimports.cubeout.strategies.beam.kernel.spaces import aim
from cython.cimports.cubeout.strategies.beam.kernel.structs import (
    Block,
    BlockP,
    ChoiceP,
    Placed,
    SpaceP,
    StateP,
    WorkerP,
    bit,
    grow,
    position,
    u64,
)
from cython.cimports.libc.string import memcpy

#: A floor whose corners are all refused is drawn in by one such part of the container.
RETREAT = cython.declare(cython.int, 40)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _approved(w: WorkerP, state: StateP, block: cython.int) -> cython.bint:
    count = state.now.n_placed
    if not grow(w, address(state.placed), address(state.max_placed), count + 1, sizeof(Placed)):
        return False
    position(
        address(state.placed[count]),
        address(state.spaces[state.now.space]),
        address(w.task.blocks[block]),
    )
    state.placed[count].block = block
    jut(w.task, address(state.spaces[state.now.space]), address(state.placed[count]))
    verdict = w.approves(w, state, count + 1, False)
    w.halted |= w.should_stop(w.host)
    return verdict


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _contains(large: BlockP, small: BlockP) -> cython.bint:
    """Return whether one stack is another with more of the same boxes, turned the same way."""
    same: cython.bint = (
        large.item == small.item
        and large.cell[0] == small.cell[0]
        and large.cell[1] == small.cell[1]
    )
    return (
        same
        and large.size[0] >= small.size[0]
        and large.size[1] >= small.size[1]
        and large.size[2] >= small.size[2]
    )


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _rule_out(w: WorkerP, state: StateP, refused: cython.int) -> cython.void:
    """Set aside a refused stack and all that contain it; or its single box, if that is refused."""
    task = w.task
    single = refused
    while task.blocks[single].boxes > 1 and not task.blocks[single].cluster:
        single -= 1  # A box's stacks follow it in the list.
    if single != refused and not _approved(w, state, single):
        refused = single
    least: Block = task.blocks[refused]
    for entry in range(task.n_entries):
        if _contains(address(task.blocks[task.entry_block[entry]]), address(least)):
            state.alive[entry // 64] &= ~bit(entry)
    w.work += 2 * task.n_entries


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _at_corner(w: WorkerP, state: StateP, best: ChoiceP, wanted: cython.int) -> cython.int:
    """List the best approved blocks at the space's corner; -1 if none fits at all."""
    size = w.task.index.words * sizeof(u64)
    memcpy(w.saved, state.alive, size)
    count: cython.int = 0
    asked: cython.bint = False
    while count < wanted and not w.halted and rank_blocks(w, state, best + count, 1):
        entry, asked = best[count].entry, True
        if _approved(w, state, w.task.entry_block[entry]):
            state.alive[entry // 64] &= ~bit(entry)
            count += 1
        else:
            _rule_out(w, state, w.task.entry_block[entry])
    memcpy(state.alive, w.saved, size)
    return count if asked else -1


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _retreat(w: WorkerP, space: SpaceP) -> cython.bint:
    """Draw a space in at its corner, and return whether any of it is left."""
    for axis in range(2):
        step = w.task.size[axis] // RETREAT + 1
        if space.floor.hi[axis] - space.floor.lo[axis] - step < w.task.least[axis]:
            continue
        if space.corner >> axis & 1:
            space.room.hi[axis] = space.floor.hi[axis] = space.floor.hi[axis] - step
        else:
            space.room.lo[axis] = space.floor.lo[axis] = space.floor.lo[axis] + step
        space.volume = 0
    return space.volume == 0


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def approved_blocks(w: WorkerP, state: StateP, best: ChoiceP, wanted: cython.int) -> cython.int:
    """As `rank_blocks`, with only blocks that plugins approve. It may move the space's corner."""
    space = address(state.spaces[state.now.space])
    while not w.halted:
        first = space.corner
        for turn in range(4):
            space.corner = first ^ turn
            count = _at_corner(w, state, best, wanted)
            if count:
                return max(count, 0)
        space.corner = first
        if space.room.lo[2] > 0 or not _retreat(w, space):
            break
        aim(w.task, space)
    return 0
