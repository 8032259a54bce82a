# cython: infer_types=True
"""The rules that depend on more than one space: stops, stacking, load bearing and balance."""

import cython
from cython import address, cast, sizeof
from cython.cimports.cubeout.strategies.beam.kernel.shapes import clear_moves
from cython.cimports.cubeout.strategies.beam.kernel.structs import (
    Block,
    BlockP,
    CuboidP,
    Placed,
    PlacedP,
    Rect,
    RectP,
    SpaceP,
    StateP,
    TaskP,
    WorkerP,
    cross,
    grow,
    i64,
    i64P,
    may_rest,
    position,
)
from cython.cimports.libc.math import INFINITY, ceil, floor
from cython.cimports.libc.string import memset

#: Stops are summed up so many at a time; it is also the length of the arrays below.
STOPS_A_PASS = cython.declare(cython.int, 32)
#: A little less than the share of its square that a disc covers.
DISC = cython.declare(cython.double, 0.785398)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def keeps_stops(w: WorkerP, state: StateP, at: CuboidP, stop: cython.int) -> cython.bint:
    """Return whether a block neither blocks one for an earlier stop, nor is blocked itself."""
    task = w.task
    w.work += 2 * state.now.n_placed
    for index in range(state.now.n_placed if stop else 0):
        old = address(state.placed[index])
        if not cross(address(old.at), at, 1):
            continue
        other = task.items[task.blocks[old.block].item].stop
        if other == 0 or other == stop:
            continue
        early = at if stop < other else address(old.at)
        late = address(old.at) if stop < other else at
        if cross(early, late, 0) and late.lo[2] >= early.hi[2]:
            return False
        if cross(early, late, 2) and late.lo[0] >= early.hi[0]:
            return False
    return True


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def may_stack(w: WorkerP, state: StateP, new: PlacedP) -> cython.bint:
    """Return whether a block may rest on all that it touches, and set its allowance."""
    task = w.task
    block = address(task.blocks[new.block])
    new.allowance = block.allowance
    allowed: cython.bint = True
    w.work += 10 + state.now.n_placed
    for index in range(task.n_solids, state.now.n_placed):
        old = address(state.placed[index])
        beneath: cython.bint = old.at.hi[2] == new.at.lo[2]
        if not (beneath or old.at.lo[2] == new.at.hi[2]):
            continue
        if cross(address(old.at), address(new.at), 0) & cross(address(old.at), address(new.at), 1):
            # An overhang has had its allowance worked out without a block beneath it.
            allowed &= beneath and may_rest(task, block.heaviest, task.blocks[old.block].weakest)
            if beneath:
                new.allowance = min(new.allowance, old.allowance - block.tiers)
    return allowed and new.allowance >= 0


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def is_shut_off(w: WorkerP, state: StateP, space: SpaceP, stop: cython.int) -> cython.bint:
    """Return whether no box for a stop can be in a space's corner."""
    least = cython.declare(Block)
    for axis in range(3):
        least.size[axis] = w.task.least[axis]
    least.top[0] = least.top[1] = 0
    corner = cython.declare(Placed)
    position(address(corner), space, address(least))
    return not keeps_stops(w, state, address(corner.at), stop)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def headroom_at(w: WorkerP, state: StateP, base: RectP, level: i64) -> cython.double:
    """Return roughly the height of average cargo that the tops under a base can bear."""
    area, total = 0.0, 0.0
    for index in range(state.now.n_placed if level else 0):
        old = address(state.placed[index])
        if old.at.hi[2] == level:
            shared = _shared(base, old.top.lo[0], old.top.hi[0], old.top.lo[1], old.top.hi[1])
            area += shared
            total += shared * old.headroom
    w.work += state.now.n_placed
    return total / area if area > 0 else 4.0 * w.task.size[2]


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def spare_of(task: TaskP, block: BlockP) -> cython.double:
    """Return the weight that the boxes in a column of a stack can bear, beside each other's."""
    pose, limit = block.pose, block.pose.load
    if block.repeat[2] > 1:
        limit = min(limit, pose.pressure[0] * pose.size[0] * pose.size[1] / pose.pressure[1])
    return limit - task.items[block.item].weight * (block.repeat[2] - 1)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _shared(column: RectP, x0: i64, x1: i64, y0: i64, y1: i64) -> cython.double:
    along = min(column.hi[0], x1) - max(column.lo[0], x0)
    across = min(column.hi[1], y1) - max(column.lo[1], y0)
    return 1.0 * along * across if along > 0 and across > 0 else 0.0


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _press(
    w: WorkerP,
    state: StateP,
    below: PlacedP,
    column: RectP,
    weight: cython.double,
    contact: cython.double,
) -> cython.bint:
    """Add a column's weight to the columns of a stack beneath it; false if one is crushed."""
    block = address(w.task.blocks[below.block])
    x, y, dx, dy = below.at.lo[0], below.at.lo[1], block.cell[0], block.cell[1]
    i: i64 = max(column.lo[0] - x, 0) // dx
    while i < block.repeat[0] and x + i * dx < column.hi[0]:
        j: i64 = max(column.lo[1] - y, 0) // dy
        while j < block.repeat[1] and y + j * dy < column.hi[1]:
            area = _shared(column, x + i * dx, x + (i + 1) * dx, y + j * dy, y + (j + 1) * dy)
            cell = below.first_column + i * block.repeat[1] + j
            w.extra[cell] += weight * min(area / contact, 1.0)
            w.work += 10
            if w.extra[cell] > state.spare[cell]:
                return False
            j += 1
        i += 1
    return True


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _pass_down(
    w: WorkerP, state: StateP, upper: PlacedP, earlier: cython.int, touched: cython.p_int
) -> cython.bint:
    """Share the extra weight on a stack's columns among those that carry them, by contact area.

    A new stack's `spare` is cut to what its carriers' limits on pressure leave.
    """
    block = address(w.task.blocks[upper.block])
    carriers: cython.int = 0
    for index in range(w.task.n_unbearing, earlier if upper.at.lo[2] > 0 else 0):
        at = address(state.placed[index].at)
        if at.hi[2] == upper.at.lo[2] and cross(at, address(upper.at), 0) & cross(
            at, address(upper.at), 1
        ):
            w.near[carriers] = index
            carriers += 1
            touched[index] = True
    w.work += earlier
    column = cython.declare(Rect)
    for cell in range(block.repeat[0] * block.repeat[1] if carriers else 0):
        weight = w.extra[upper.first_column + cell]
        if weight == 0 and earlier < state.now.n_placed:
            continue
        column.lo[0] = upper.at.lo[0] + cell // block.repeat[1] * block.cell[0]
        column.lo[1] = upper.at.lo[1] + cell % block.repeat[1] * block.cell[1]
        column.hi[0], column.hi[1] = column.lo[0] + block.cell[0], column.lo[1] + block.cell[1]
        contact = 0.0
        for carrier in range(carriers):
            at = address(state.placed[w.near[carrier]].at)
            contact += _shared(address(column), at.lo[0], at.hi[0], at.lo[1], at.hi[1])
        if block.pose.round:  # Each carrier is taken to have as much of the disc as it may.
            contact *= DISC
        for carrier in range(carriers if contact > 0 else 0):
            below = address(state.placed[w.near[carrier]])
            pressure = w.task.blocks[below.block].pose.pressure
            if earlier == state.now.n_placed and pressure[0] < INFINITY:
                at = address(below.at)
                if _shared(address(column), at.lo[0], at.hi[0], at.lo[1], at.hi[1]) > 0:
                    spare = state.spare + upper.first_column + cell
                    spare[0] = min(spare[0], pressure[0] * contact / pressure[1] - weight)
                    if spare[0] < 0:
                        return False
            if not _press(w, state, below, address(column), weight, contact):
                return False
    return True


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def bear(w: WorkerP, state: StateP, new: PlacedP, commit: cython.bint) -> cython.bint:
    """Return whether the boxes beneath can bear a new stack; with `commit`, load them with it.

    A column of like boxes is as strong as its lowest, so one figure a column is kept.
    """
    count, old = state.now.n_placed, state.now.n_columns
    block = address(w.task.blocks[new.block])
    item = address(w.task.items[block.item])
    columns: i64 = old + cast(i64, block.repeat[0]) * block.repeat[1]
    if not (
        grow(w, address(w.extra), address(w.max_extra), columns, sizeof(cython.double))
        and grow(w, address(w.near), address(w.max_near), 2 * count + 1, sizeof(cython.int))
        and grow(
            w, address(state.spare), address(state.max_columns), columns, sizeof(cython.double)
        )
    ):
        return False
    for index in range(w.task.n_solids, 0 if commit else count):
        # Touching an overhang from below would change how its weight is shared.
        at = address(state.placed[index].at)
        if at.lo[2] == new.at.hi[2] and cross(at, address(new.at), 0) & cross(
            at, address(new.at), 1
        ):
            return False
    new.first_column = old
    touched = w.near + count
    memset(touched, 0, count * sizeof(cython.int))
    memset(w.extra, 0, old * sizeof(cython.double))
    spare = spare_of(w.task, block)
    for cell in range(old, columns):
        w.extra[cell], state.spare[cell] = item.weight * block.repeat[2], spare
    w.work += 20 + 2 * count + columns // 4
    holds = _pass_down(w, state, new, count, touched)
    for index in range(count - 1, -1, -1):
        if holds and touched[index]:
            holds = _pass_down(w, state, address(state.placed[index]), index, touched)
    if commit:
        for cell in range(old):
            state.spare[cell] -= w.extra[cell]
        state.now.n_columns = cast(cython.int, columns)
    return holds


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def moment_of(block: BlockP, placed: PlacedP, axis: cython.int) -> cython.double:
    """Return the moment of a placed block's weight about the container's origin."""
    if placed.corner >> axis & 1:
        return block.weight * placed.at.hi[axis] - block.moment[axis]
    return block.weight * placed.at.lo[axis] + block.moment[axis]


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _narrow_by_stops(task: TaskP, state: StateP, moves: cython.p_double) -> cython.void:
    """Narrow a range of moves along x to those at which the axles bear what each stop leaves."""
    balance = address(task.balance)
    weights, moments = cython.declare(cython.double[32]), cython.declare(cython.double[32])
    weight, moment = state.now.weight, state.now.moment[0]
    first: cython.int = 1
    while first <= balance.stops:
        memset(weights, 0, sizeof(weights))
        memset(moments, 0, sizeof(moments))
        for index in range(state.now.n_placed):
            block = address(task.blocks[state.placed[index].block])
            stop = task.items[block.item].stop - first
            if 0 <= stop < STOPS_A_PASS:
                weights[stop] += block.weight
                moments[stop] += moment_of(block, address(state.placed[index]), 0)
        for stop in range(STOPS_A_PASS):
            weight, moment = weight - weights[stop], moment - moments[stop]
            if weights[stop] > 0 and weight > 0:
                least = balance.rear * weight - balance.front_moment
                most = balance.front * weight + balance.rear_moment
                moves[0] = max(moves[0], ceil((least - moment) / weight))
                moves[1] = min(moves[1], floor((most - moment) / weight))
        first += STOPS_A_PASS


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def imbalance(task: TaskP, state: StateP, slide: i64P) -> cython.double:
    """Return how far the load is from balanced, as a share of the container; 0 if it is.

    The whole load may slide, and `slide` is set to the shortest move that balances it.
    """
    balance, weight = address(task.balance), state.now.weight
    slide[0] = slide[1] = 0
    excess: cython.double = 0
    moves = cython.declare(cython.double[2])
    free = cython.declare(i64[2])
    for axis in range(2 if balance.active and weight > 0 else 0):
        least, most = balance.lo[axis] * weight, balance.hi[axis] * weight
        if axis == 0 and balance.axles:
            least = max(least, balance.rear * weight - balance.front_moment)
            most = min(most, balance.front * weight + balance.rear_moment)
        moves[0] = ceil((least - state.now.moment[axis]) / weight)
        moves[1] = floor((most - state.now.moment[axis]) / weight)
        if axis == 0 and balance.stops:
            _narrow_by_stops(task, state, moves)
        first, last = moves[0], moves[1]
        back = -state.now.bounds.lo[axis] if balance.slides else 0
        forth = task.size[axis] - state.now.bounds.hi[axis] if balance.slides else 0
        if task.n_solids and (first > 0 or last < 0):
            free[0], free[1] = back, forth
            clear_moves(task, state, axis, slide, free)
            back, forth = free[0], free[1]
        miss: cython.double = max(first, cast(cython.double, back)) - min(
            last, cast(cython.double, forth)
        )
        if miss > 0:
            excess += miss / task.size[axis]
        else:
            slide[axis] = max(back, min(forth, cast(i64, max(first, min(last, 0.0)))))
    return excess
