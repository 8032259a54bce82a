# cython: infer_types=True
"""A partial load: copying it, adding a block, and completing it greedily."""

import cython
from cython import address, cast, sizeof
from cython.cimports.cubeout.strategies.beam.kernel.bridging import step_back
from cython.cimports.cubeout.strategies.beam.kernel.callbacks import approved_blocks
from cython.cimports.cubeout.strategies.beam.kernel.rules import (
    bear,
    headroom_at,
    imbalance,
    may_stack,
    moment_of,
)
from cython.cimports.cubeout.strategies.beam.kernel.scoring import rank_blocks
from cython.cimports.cubeout.strategies.beam.kernel.shapes import jut
from cython.cimports.cubeout.strategies.beam.kernel.spaces import aim, nearest, occupy
from cython.cimports.cubeout.strategies.beam.kernel.structs import (
    MAX_RANKS,
    Choice,
    ChoiceP,
    Outcome,
    Placed,
    PlacedP,
    Result,
    Space,
    StateP,
    Tally,
    TaskP,
    WorkerP,
    grow,
    i64,
    mix,
    position,
    u64,
    u64P,
    use_of,
)
from cython.cimports.libc.math import INFINITY
from cython.cimports.libc.stdlib import calloc, free, malloc
from cython.cimports.libc.string import memcpy, memset

#: Work between two looks at the clock: about two milliseconds.
POLL_WORK = cython.declare(i64, 2_000_000)
#: A load whose centre of gravity is out by 1% of the container guides like one 3% emptier.
TILT_PENALTY = cython.declare(cython.double, 3.0)
#: Below the first priority that is incomplete, each counts this much of the one above.
RANK_DECAY = cython.declare(cython.double, 1e-4)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _allocate(w: WorkerP, state: StateP) -> cython.bint:
    if not state.alive:
        state.alive = cast(u64P, malloc(w.task.index.words * sizeof(u64)))
    if not state.left:
        state.left = cast(cython.p_int, malloc((w.task.n_items + 1) * sizeof(cython.int)))
    resources = w.task.n_resources
    if resources and not state.used:
        state.used = cast(cython.p_double, calloc(resources, sizeof(cython.double)))
    if not (state.alive and state.left) or (resources and not state.used):
        w.halted = w.out_of_memory = True
    return not w.out_of_memory


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def free_state(state: StateP) -> cython.void:
    """Free a state's arrays."""
    free(state.alive)
    free(state.left)
    free(state.spaces)
    free(state.placed)
    free(state.spare)
    free(state.used)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def start(w: WorkerP, state: StateP) -> cython.void:
    """Set a state to the empty container."""
    task = w.task
    if not (
        _allocate(w, state)
        and grow(w, address(state.spaces), address(state.max_spaces), 1, sizeof(Space))
    ):
        return
    memset(address(state.now), 0, sizeof(Tally))
    memset(state.alive, 0xFF, task.index.words * sizeof(u64))
    for item in range(task.n_items):
        state.left[item] = task.items[item].count
        state.now.boxes_left += task.items[item].count
    space = state.spaces
    memset(space, 0, sizeof(Space))
    space.room.hi[2] = task.first_roof
    for axis in range(2):
        space.room.hi[axis] = space.floor.hi[axis] = state.now.bounds.lo[axis] = task.size[axis]
    aim(task, space)
    state.now.n_spaces = 1


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def copy(w: WorkerP, state: StateP, source: StateP) -> cython.void:
    """Make `state` the same as `source`."""
    now = address(source.now)
    if not (
        _allocate(w, state)
        and grow(w, address(state.spaces), address(state.max_spaces), now.n_spaces, sizeof(Space))
        and grow(w, address(state.placed), address(state.max_placed), now.n_placed, sizeof(Placed))
        and grow(
            w,
            address(state.spare),
            address(state.max_columns),
            now.n_columns,
            sizeof(cython.double),
        )
    ):
        return
    state.now = source.now
    memcpy(state.alive, source.alive, w.task.index.words * sizeof(u64))
    memcpy(state.left, source.left, w.task.n_items * sizeof(cython.int))
    for resource in range(w.task.n_resources):
        state.used[resource] = source.used[resource]
    if now.n_spaces:
        memcpy(state.spaces, source.spaces, now.n_spaces * sizeof(Space))
    if now.n_placed:
        memcpy(state.placed, source.placed, now.n_placed * sizeof(Placed))
    if now.n_columns:
        memcpy(state.spare, source.spare, now.n_columns * sizeof(cython.double))
    w.work += 50 + 2 * (now.n_spaces + now.n_placed) + w.task.n_items // 8


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _use_boxes(w: WorkerP, state: StateP, new: PlacedP) -> cython.void:
    task, index = w.task, address(w.task.index)
    block = address(task.blocks[new.block])
    words, alive = index.words, state.alive
    for need in range(block.first_need, block.first_need + block.needs):
        item = task.needs[need].item
        state.left[item] -= task.needs[need].count
        row = index.enough_row[index.first_slot[item] + state.left[item]] if index.enough else -1
        if row >= 0:
            enough = index.enough + row * words
            for word in range(words):
                alive[word] &= enough[word]
            w.work += words // 4


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _weigh(task: TaskP, now: cython.pointer[Tally], new: PlacedP) -> cython.void:
    block, balance = address(task.blocks[new.block]), address(task.balance)
    now.weight += block.weight
    for axis in range(2 if balance.active and block.item < task.n_items else 0):
        moment = moment_of(block, new, axis)
        middle = (new.at.lo[axis] + new.at.hi[axis]) / 2.0 - balance.target[axis]
        now.moment[axis] += moment
        now.lean[axis] += moment - block.weight * balance.target[axis]
        now.lean[axis] -= balance.density * block.volume * middle
        now.bounds.lo[axis] = min(now.bounds.lo[axis], new.at.lo[axis])
        now.bounds.hi[axis] = max(now.bounds.hi[axis], new.at.hi[axis])


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def rewind(task: TaskP, state: StateP, n_placed: cython.int) -> cython.void:
    """Keep a state's first blocks, with their weight and balance. It can be read, not continued."""
    now = address(state.now)
    now.n_placed, now.weight = n_placed, 0
    for axis in range(2):
        now.moment[axis], now.bounds.lo[axis], now.bounds.hi[axis] = 0, task.size[axis], 0
    for index in range(n_placed):
        _weigh(task, now, address(state.placed[index]))


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def put(w: WorkerP, state: StateP, new: PlacedP) -> cython.void:
    """Add a block where `new` says."""
    task, now = w.task, address(state.now)
    if not grow(
        w, address(state.placed), address(state.max_placed), now.n_placed + 1, sizeof(Placed)
    ):
        return
    if task.bearing:
        bear(w, state, new, True)
    block = address(task.blocks[new.block])
    if task.bearing:
        beneath = headroom_at(w, state, address(new.top), new.at.lo[2])
        new.headroom = max(min(block.headroom, beneath - block.burden), 0.0)
    new.allowance = block.allowance
    if task.stacking:
        may_stack(w, state, new)
        if new.allowance <= 0:
            new.top.hi[0] = new.top.lo[0]
    for resource in range(task.n_resources):
        state.used[resource] += use_of(task, block, resource)
    state.placed[now.n_placed] = new[0]
    now.n_placed += 1
    now.volume += block.volume
    now.value += block.value
    now.hash += block.hash
    if task.bridges:  # The same boxes in other places make another floor.
        now.hash += mix(block.hash + mix(new.at.lo[0] + mix(new.at.hi[1] + mix(new.at.lo[2]))))
    now.boxes_left -= block.boxes
    _weigh(task, now, new)
    _use_boxes(w, state, new)
    occupy(w, state)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def place(w: WorkerP, state: StateP, entry: cython.int) -> cython.void:
    """Add a block, which `options` offered, in the corner of the state's next space."""
    if w.out_of_memory:
        return
    new = cython.declare(Placed)
    new.block = w.task.entry_block[entry]
    position(
        address(new), address(state.spaces[state.now.space]), address(w.task.blocks[new.block])
    )
    if w.task.shapes:
        jut(w.task, address(state.spaces[state.now.space]), address(new))
    put(w, state, address(new))


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def options(w: WorkerP, state: StateP, best: ChoiceP, wanted: cython.int) -> cython.int:
    """Find the next space that takes a block, and list the best for it; 0 if the load is done.

    A space that takes none is dropped, or parked while boxes of a later phase wait.
    """
    task, now = w.task, address(state.now)
    while now.boxes_left and not w.halted:
        if w.work >= w.next_poll:
            w.next_poll = w.work + POLL_WORK
            w.halted |= w.should_stop(w.host)
        last_phase: cython.bint = now.phase == task.n_phases - 1
        due: cython.bint = task.stops and not last_phase and now.volume >= task.quota[now.phase]
        now.space = -1 if due else nearest(w, state)
        if now.space < 0:
            if last_phase:
                break
            now.phase += 1
            for index in range(now.n_spaces):
                aim(task, address(state.spaces[index]))
            continue
        if task.check_steps:
            count = approved_blocks(w, state, best, wanted)
        else:
            count = rank_blocks(w, state, best, wanted)
        if count:
            return count
        if state.spaces[now.space].bridging and step_back(task, state.spaces + now.space):
            continue
        if last_phase:
            now.n_spaces -= 1
            state.spaces[now.space] = state.spaces[now.n_spaces]
        else:
            state.spaces[now.space].distance = INFINITY
    return 0


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _outcome(w: WorkerP, state: StateP) -> Outcome:
    """Return how good a load is. With priorities, the first that is incomplete decides."""
    task = w.task
    if not state.now.boxes_left:
        return Outcome(INFINITY, 0)
    if task.n_ranks == 1:
        return Outcome(state.now.value, 0)
    missing = cython.declare(cython.double[MAX_RANKS])
    memset(missing, 0, task.n_ranks * sizeof(cython.double))
    for item in range(task.n_items):
        missing[task.items[item].rank] += task.items[item].value * state.left[item]
    w.work += task.n_items
    first: cython.int = 0
    while first < task.n_ranks - 1 and missing[first] == 0:
        first += 1
    rest = 0.0
    for rank in range(task.n_ranks - 1, first, -1):
        rest = rest * RANK_DECAY + 1 - missing[rank] / task.rank_value[rank]
    return Outcome(first + 1 - missing[first] / task.rank_value[first], rest)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def complete(w: WorkerP, state: StateP) -> Result:
    """Add the best block again and again, until none has a place."""
    task = w.task
    result = cython.declare(Result)
    result.outcome, result.n_placed = Outcome(-1, 0), 0
    choice = cython.declare(Choice)
    slide = cython.declare(i64[2])
    tilt = 0.0
    finished: cython.bint = False
    while not finished and not w.out_of_memory:
        finished = not options(w, state, address(choice), 1)
        if finished or task.balance.active or task.check_loads:
            tilt = imbalance(task, state, slide) if task.balance.active else 0.0
            if tilt == 0 and (
                not task.check_loads or w.approves(w, state, state.now.n_placed, True)
            ):
                result.outcome, result.n_placed = _outcome(w, state), state.now.n_placed
        if not finished:
            place(w, state, choice.entry)
    result.guide, result.hash = result.outcome, state.now.hash
    if tilt > 0:
        reached = min(
            _outcome(w, state).major, state.now.value if task.n_ranks == 1 else task.n_ranks
        )
        result.guide.major = max(result.guide.major, reached / (1 + TILT_PENALTY * tilt))
    return result
