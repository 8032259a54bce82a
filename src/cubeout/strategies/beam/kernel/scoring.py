# cython: infer_types=True
"""Ranks the blocks for a space, after Araya, Guerrero and Nuñez (2017).

A score is promise × kept^a × contact^b. Promise is the block's appeal, less for many boxes. Kept is
the share of the space that the block fills or that box sides can still fill. Contact is the share
of its surface that is close to a wall or a neighbour. Blocks are scanned by promise, and the scan
stops when promise alone cannot win.
"""

import cython
from cython import address, cast, sizeof
from cython.cimports.cubeout.strategies.beam.kernel.rules import (
    bear,
    headroom_at,
    is_shut_off,
    keeps_stops,
    may_stack,
    moment_of,
)
from cython.cimports.cubeout.strategies.beam.kernel.shapes import jut, keeps_shapes, wing_of
from cython.cimports.cubeout.strategies.beam.kernel.structs import (
    CURVE,
    BlockP,
    Choice,
    ChoiceP,
    Cuboid,
    EntryP,
    Patch,
    PatchP,
    Placed,
    SpaceP,
    StateP,
    TaskP,
    WorkerP,
    bit,
    carried,
    grow,
    i64,
    level_of,
    lowest_bit,
    position,
    u64P,
    use_of,
)
from cython.cimports.libc.math import INFINITY

#: A space as seen from its corner, with what a scan of it has learnt.
View = cython.struct(
    space=SpaceP,
    room=i64[3],  # From the corner to the far side.
    floor=i64[3],
    stage=cython.int,
    tolerance=cython.float,
    gathered=cython.bint,
    headroom=cython.double,  # Of what lies beneath.
    crushing=cython.double,  # The weight and the pressure of the last block that was too heavy.
    crushing_pressure=cython.double,
)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _look(task: TaskP, state: StateP, view: cython.pointer[View]) -> cython.void:
    space = view.space = address(state.spaces[state.now.space])
    for axis in range(2):
        view.floor[axis] = space.floor.hi[axis] - space.floor.lo[axis]
        if space.corner >> axis & 1:
            view.room[axis] = space.floor.hi[axis] - space.room.lo[axis]
        else:
            view.room[axis] = space.room.hi[axis] - space.floor.lo[axis]
    if task.shapes:
        view.room[1] += wing_of(task, space)
        view.floor[1] += wing_of(task, space)
    view.room[2] = view.floor[2] = space.room.hi[2] - space.room.lo[2]
    view.stage = state.now.volume > task.tuning.late * task.volume
    view.tolerance = task.tuning.tolerance[view.stage]
    view.gathered = False
    view.crushing = view.crushing_pressure = INFINITY


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _add_patch(
    w: WorkerP, face: cython.int, at: i64, lo: cython.pointer[i64], hi: cython.pointer[i64]
) -> cython.void:
    patch = address(w.patches[face][w.n_patches[face]])
    w.n_patches[face] += 1
    one, other = (face // 2 + 1) % 3, (face // 2 + 2) % 3
    patch.at = at
    patch.lo[0], patch.lo[1] = max(lo[one], 0), max(lo[other], 0)
    patch.hi[0], patch.hi[1] = hi[one], hi[other]


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _gather(w: WorkerP, state: StateP, view: cython.pointer[View]) -> cython.bint:
    """List the walls and the neighbours at each face: 2 × axis for the near one, + 1 the far."""
    task, space, count = w.task, view.space, state.now.n_placed
    for face in range(6):
        w.n_patches[face] = 0
        if not grow(
            w, address(w.patches[face]), address(w.max_patches[face]), count + 1, sizeof(Patch)
        ):
            return False
    origin = cython.declare(i64[3])
    lo = cython.declare(i64[3])
    hi = cython.declare(i64[3])
    reach = cython.declare(Cuboid)
    for axis in range(3):
        lo[axis], hi[axis] = 0, view.room[axis]
    for axis in range(3):
        margin = cast(i64, view.tolerance * view.room[axis])
        if space.corner >> axis & 1:
            origin[axis] = space.floor.hi[axis] if axis < 2 else space.room.hi[2]
            behind, start = task.size[axis] - origin[axis], origin[axis] - view.room[axis]
        else:
            origin[axis] = space.floor.lo[axis] if axis < 2 else space.room.lo[2]
            behind = start = origin[axis]
        reach.lo[axis], reach.hi[axis] = start - margin, start + view.room[axis] + margin
        if behind <= margin:
            _add_patch(w, 2 * axis, behind, lo, hi)
        if task.size[axis] - behind <= view.room[axis] + margin:
            _add_patch(w, 2 * axis + 1, task.size[axis] - behind, lo, hi)
    for index in range(count):
        at = address(state.placed[index].at)
        close: cython.bint = True
        for axis in range(3):
            close &= (at.lo[axis] <= reach.hi[axis]) & (reach.lo[axis] <= at.hi[axis])
        if not close:
            continue
        outside: cython.int = 0
        side: cython.int = 0
        for axis in range(3):
            if space.corner >> axis & 1:
                lo[axis], hi[axis] = origin[axis] - at.hi[axis], origin[axis] - at.lo[axis]
            else:
                lo[axis], hi[axis] = at.lo[axis] - origin[axis], at.hi[axis] - origin[axis]
            if hi[axis] <= 0 or lo[axis] >= view.room[axis]:
                outside += 1
                side = axis
        if outside == 1 and hi[side] <= 0:
            _add_patch(w, 2 * side, -hi[side], lo, hi)
        elif outside == 1:
            _add_patch(w, 2 * side + 1, lo[side], lo, hi)
    w.work += 100 + 3 * count
    view.gathered = True
    return True


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _covered(
    patches: PatchP, count: cython.int, within: cython.float, one: cython.float, other: cython.float
) -> cython.float:
    """Return the area of a face, `one` by `other`, that patches up to `within` cover."""
    area: cython.float = 0
    zero: cython.float = 0
    for index in range(count):
        patch = address(patches[index])
        along: cython.float = max(min(patch.hi[0], one) - patch.lo[0], zero)
        across: cython.float = max(min(patch.hi[1], other) - patch.lo[1], zero)
        area += along * across * (patch.at <= within)
    return min(area, one * other)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _contact(w: WorkerP, view: cython.pointer[View], size: cython.p_float) -> cython.float:
    """Return the area of a block's surface that is close to something."""
    area: cython.float = 0
    for axis in range(3):
        one, other = size[(axis + 1) % 3], size[(axis + 2) % 3]
        close: cython.float = view.tolerance * size[axis]
        near, far = 2 * axis, 2 * axis + 1
        area += _covered(w.patches[near], w.n_patches[near], close, one, other)
        if size[axis] + close >= view.room[axis]:
            area += _covered(w.patches[far], w.n_patches[far], size[axis] + close, one, other)
    return area


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _level(w: WorkerP, view: cython.pointer[View], size: cython.p_float) -> cython.bint:
    """Return whether a block's top would extend a neighbour's, or leave no room above it."""
    level: cython.bint = view.room[2] - size[2] < w.task.least[2]
    for index in range(w.n_patches[0]):
        patch = address(w.patches[0][index])
        level |= (patch.at == 0) & (patch.hi[1] == size[2]) & (patch.lo[0] < size[1])
    for index in range(w.n_patches[2]):
        patch = address(w.patches[2][index])
        level |= (patch.at == 0) & (patch.hi[0] == size[2]) & (patch.lo[1] < size[0])
    return level


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _score(
    w: WorkerP, state: StateP, view: cython.pointer[View], number: cython.int, bar: cython.double
) -> cython.double:
    """Return a block's score; or 0 if it does not fit, or is sure not to pass `bar`."""
    task = w.task
    entry: EntryP = address(task.entries[number])
    if (
        (entry.size[0] > view.room[0])
        | (entry.size[1] > view.room[1])
        | (entry.size[2] > view.room[2])
    ):
        return 0
    size = cython.declare(cython.float[3])
    for axis in range(3):
        size[axis] = entry.size[axis]
    filled: cython.double = 1
    whole: cython.double = 1
    half_surface: cython.float = 0
    reachable: cython.float = 0
    for axis in range(3):
        gap = max(view.floor[axis] - entry.size[axis], 0)
        more: cython.float = task.index.fillable[axis][gap >> task.index.shift[axis]]
        filled *= size[axis] + more
        whole *= entry.size[axis] + gap
        face: cython.float = size[(axis + 1) % 3] * size[(axis + 2) % 3]
        half_surface += face
        reachable += face * (size[axis] + view.tolerance * size[axis] >= view.room[axis])
    curve = view.stage * (CURVE + 1)
    score: cython.double = entry.score_bound[view.stage]
    score *= task.tuning.loss_curve[curve + cast(cython.int, CURVE * filled / whole)]
    if task.bearing or task.stacking:
        block = address(task.blocks[task.entry_block[number]])
        rise: cython.double = size[2] + max(min(block.headroom, view.headroom - block.burden), 0.0)
        borne = min(rise / view.room[2], 1.0)
        score *= task.tuning.bearing_curve[curve + cast(cython.int, CURVE * borne)]
    contact_curve = task.tuning.contact_curve + curve
    to_curve: cython.float = (CURVE // 2) / half_surface
    # Only the three faces at the corner, and those that reach the far side, can touch anything.
    if score * contact_curve[cast(cython.int, (half_surface + reachable) * to_curve)] <= bar:
        return 0
    if task.supported and (entry.size[0] > view.floor[0] or entry.size[1] > view.floor[1]):
        block = address(task.blocks[task.entry_block[number]])
        if not carried(task, block, view.floor[0], view.floor[1]):
            return 0
    if not view.gathered and not _gather(w, state, view):
        return 0
    w.work += 40
    if task.tuning.uneven < 1 and not _level(w, view, size):
        score *= task.tuning.uneven
    return score * contact_curve[cast(cython.int, _contact(w, view, size) * to_curve)]


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _in_stock(task: TaskP, state: StateP, block: BlockP) -> cython.bint:
    for need in range(block.first_need, block.first_need + block.needs):
        if task.needs[need].count > state.left[task.needs[need].item]:
            return False
    return True


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _under_rules(
    w: WorkerP,
    state: StateP,
    view: cython.pointer[View],
    number: cython.int,
    score: cython.double,
    bar: cython.double,
) -> cython.double:
    """Return a score lessened by how the block tilts the load; or 0 if it breaks a rule."""
    task = w.task
    new = cython.declare(Placed)
    new.block = task.entry_block[number]
    block = address(task.blocks[new.block])
    exhausted: cython.bint = state.now.weight + block.weight > task.max_weight
    for resource in range(task.n_resources):
        exhausted |= state.used[resource] + use_of(task, block, resource) > task.limits[resource]
    if exhausted:
        state.alive[number // 64] &= ~bit(number)
        return 0
    position(address(new), view.space, block)
    if task.shapes and not (
        jut(task, view.space, address(new)) and keeps_shapes(w, state, view.space, address(new))
    ):
        return 0
    if task.heights and not block.lowest <= new.at.lo[2] <= block.highest:
        return 0
    balance = address(task.balance)
    for axis in range(2 if balance.active else 0):
        middle = (new.at.lo[axis] + new.at.hi[axis]) / 2.0 - balance.target[axis]
        lean = state.now.lean[axis] - balance.density * block.volume * middle
        lean += moment_of(block, address(new), axis) - block.weight * balance.target[axis]
        before = state.now.lean[axis] * balance.scale[axis]
        after = lean * balance.scale[axis]
        # A block that halves the tilt, or ends it, keeps its score: the scan's bounds stay tight.
        score *= min(1.0, max(0.5 * (1 + before * before), 1.0) / (1 + after * after))
    if score <= bar:
        return 0
    if task.stops:
        item = address(task.items[block.item])
        # A low block at the end of its stop's cargo takes a length that later phases fill better.
        low: cython.bint = block.size[2] + block.headroom < task.tail_height[item.phase]
        if low and new.at.lo[2] == 0 and new.at.hi[0] > task.reach[item.phase]:
            return 0
        if not keeps_stops(w, state, address(new.at), item.stop):
            return 0
    if task.stacking and not may_stack(w, state, address(new)):
        return 0
    if task.bearing:
        pressure = block.weight / (1.0 * block.size[0] * block.size[1])
        if block.weight >= view.crushing and pressure >= view.crushing_pressure:
            return 0
        if not bear(w, state, address(new), False):
            view.crushing, view.crushing_pressure = block.weight, pressure
            return 0
    return score


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _insert(best: ChoiceP, count: cython.int, wanted: cython.int, choice: Choice) -> cython.int:
    slot = min(count, wanted - 1)
    while slot > 0 and best[slot - 1].score < choice.score:
        best[slot] = best[slot - 1]
        slot -= 1
    best[slot] = choice
    return min(count + 1, wanted)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def rank_blocks(w: WorkerP, state: StateP, best: ChoiceP, wanted: cython.int) -> cython.int:
    """List up to `wanted` blocks for the state's next space, the best first; return how many."""
    task, index = w.task, address(w.task.index)
    view = cython.declare(View)
    _look(task, state, address(view))
    phase = state.now.phase
    while task.stops and is_shut_off(w, state, view.space, task.stop_of[phase]):
        if phase == 0:
            return 0
        phase -= 1
    view.headroom = INFINITY
    if task.bearing:
        view.headroom = headroom_at(w, state, address(view.space.floor), view.space.room.lo[2])
    rows = cython.declare(cython.int[3])
    short = cython.declare(u64P[3])
    start: cython.int = 0
    for axis in range(3):
        rows[axis] = index.fit_row[axis][view.room[axis] >> index.shift[axis]]
        start = max(start, index.fit_start[axis][rows[axis]])
        reaching = cast(i64, view.room[axis] / (1.001 + view.tolerance)) >> index.shift[axis]
        short[axis] = index.fits[axis] + max(index.fit_row[axis][reaching] - 1, 0) * index.words
    # A block that is short of every far side can touch with only half of its surface.
    half_contact = task.tuning.contact_curve[view.stage * (CURVE + 1) + CURVE // 2]
    along = index.fits[0] + rows[0] * index.words
    across = index.fits[1] + rows[1] * index.words
    upward = index.fits[2] + rows[2] * index.words
    allowed = index.phases + phase * index.words
    if task.heights:
        level = index.heights + level_of(task, view.space.room.lo[2]) * index.words
        for word in range(start, index.words):
            w.allowed[word] = allowed[word] & level[word]
        allowed = w.allowed
    ruled: cython.bint = task.max_weight < INFINITY or task.n_resources or task.balance.active
    ruled |= task.stops | task.bearing | task.stacking | task.heights | task.shapes
    count: cython.int = 0
    bar: cython.double = 0
    patience: i64 = cast(i64, task.tuning.patience) * wanted
    w.work += 30
    for word in range(start, index.words):
        bits = state.alive[word] & along[word] & across[word] & upward[word] & allowed[word]
        w.work += 1
        if patience < 0:
            break
        if bits and task.entries[64 * word].score_bound[0] * half_contact <= bar:
            if task.entries[64 * word].score_bound[0] <= bar:
                break
            bits &= ~(short[0][word] & short[1][word] & short[2][word])
        while bits:
            number: cython.int = 64 * word + lowest_bit(bits)
            bits &= bits - 1
            if task.entries[number].score_bound[0] <= bar:
                return count
            w.work += 12
            patience -= 1 if count == wanted else 0
            if not index.enough and not _in_stock(
                task, state, address(task.blocks[task.entry_block[number]])
            ):
                state.alive[word] &= ~bit(number)
                continue
            score = _score(w, state, address(view), number, bar)
            if score > bar and ruled:
                score = _under_rules(w, state, address(view), number, score, bar)
            if score > bar:
                count = _insert(best, count, wanted, Choice(score, number))
                bar = best[count - 1].score if count == wanted else 0
    return count
