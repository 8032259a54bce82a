# cython: infer_types=True
"""Beam search over partial loads, each judged by its greedy completion (Araya and Riff, 2014).

A level is: `branch` lists the trials, any number of threads run them in `work`, and `select` keeps
the best. Trials go out in order and ties go to the first, so threads never change the plan.
"""

from typing import Any

import cython
from cython import address, cast, sizeof
from cython.cimports.cpython.pythread import (
    WAIT_LOCK,
    PyThread_acquire_lock,
    PyThread_allocate_lock,
    PyThread_free_lock,
    PyThread_release_lock,
    PyThread_type_lock,
)
from cython.cimports.cubeout.strategies.beam.kernel.blocks import (
    add_clusters,
    add_fixed,
    build_blocks,
)
from cython.cimports.cubeout.strategies.beam.kernel.bridge import (
    list_stacks,
    plan_stops,
    read_pose,
    read_task,
)
from cython.cimports.cubeout.strategies.beam.kernel.index import build_index, free_index
from cython.cimports.cubeout.strategies.beam.kernel.states import (
    complete,
    copy,
    free_state,
    options,
    place,
    put,
    rewind,
    start,
)
from cython.cimports.cubeout.strategies.beam.kernel.structs import (
    Choice,
    ChoiceP,
    Keyed,
    KeyedP,
    Lane,
    Node,
    Outcome,
    Placed,
    Pose,
    PoseP,
    Space,
    State,
    StateP,
    Task,
    Trial,
    WorkerP,
    better,
    grow,
    i64,
    position,
    sort_keyed,
    u64,
    u64P,
)
from cython.cimports.libc.stdlib import calloc, free, malloc

#: The work of asking a plugin's rule: so much a call, and so much for each box in the load.
ASK_WORK = cython.declare(i64, 30_000)
ASK_WORK_A_BOX = cython.declare(i64, 300)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _should_stop(host: cython.p_void) -> cython.bint:
    with cython.gil:
        return cast(Search, host).call("should_stop", (), True)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _approves(
    worker: cython.p_void, state: StateP, n_placed: cython.int, finished: cython.bint
) -> cython.bint:
    w = cast(WorkerP, worker)
    w.work += ASK_WORK
    for index in range(n_placed):
        w.work += ASK_WORK_A_BOX * w.task.blocks[state.placed[index].block].boxes
    with cython.gil:
        stacks = list_stacks(w.task, state, n_placed, finished)
        return cast(Search, w.host).call("approves", (stacks, finished), False)


@cython.final
@cython.cclass
class Search:
    """The search of one container. `host` has `should_stop()` and `approves(stacks, finished)`."""

    task: Task
    lanes: cython.pointer[Lane]
    n_lanes: cython.int
    root: Node
    fixed_poses: PoseP
    nodes: cython.pointer[Node]  # Two generations, of `max_width` each.
    first_node: cython.int
    n_nodes: cython.int
    max_width: cython.int
    trials: cython.pointer[Trial]
    max_trials: cython.int
    n_trials: cython.int
    next_trial: cython.int
    choices: ChoiceP
    max_choices: cython.int
    ranking: KeyedP
    max_ranking: cython.int
    best: State
    outcome: Outcome
    ceiling: cython.double
    lock: PyThread_type_lock
    host: object
    tuning: object
    error: object
    #: Whether the round so far left out any option or state for lack of width.
    truncated = cython.declare(cython.bint, visibility="readonly")

    def __init__(self, given: Any, tuning: Any, host: Any, threads: int, max_width: int) -> None:
        """Make the blocks, and a first load by one greedy pass."""
        self.host, self.tuning, self.ceiling = host, tuning, given.ceiling
        task = address(self.task)
        read_task(task, given, tuning)
        with cython.nogil:
            built = build_blocks(task)
        if task.stops:
            plan_stops(task)
        add_clusters(task, given.clusters)
        with cython.nogil:
            built = built and build_index(task)
        self.lock = PyThread_allocate_lock()
        self.lanes = cast(cython.pointer[Lane], calloc(threads, sizeof(Lane)))
        self.nodes = cast(cython.pointer[Node], calloc(2 * max_width, sizeof(Node)))
        self.fixed_poses = cast(
            PoseP, calloc(len(given.solids) + len(given.fixed) + 1, sizeof(Pose))
        )
        if not (built and self.lock and self.lanes and self.nodes and self.fixed_poses):
            raise MemoryError
        self.n_lanes, self.max_width = threads, max_width
        for lane in range(self.n_lanes):
            w = address(self.lanes[lane].worker)
            w.task, w.host = task, cast(cython.p_void, self)
            w.should_stop, w.approves = _should_stop, _approves
            w.next_poll = given.grace
            w.saved = cast(u64P, malloc(2 * task.index.words * sizeof(u64)))
            if not w.saved:
                raise MemoryError
            w.allowed = w.saved + task.index.words
        start(address(self.lanes.worker), address(self.root.state))
        task.n_solids = len(given.solids)
        for corner, size, limits in given.solids:
            task.n_unbearing += limits.layers == 1
            self._fix(task.n_items, corner, size, limits)  # The item past the last is all zeros.
        for item, corner, size, limits in given.fixed:
            self._fix(item, corner, size, limits)
        with cython.nogil:
            self._first_load()
        self._raise()

    def __dealloc__(self) -> None:
        for lane in range(self.n_lanes):
            w = address(self.lanes[lane].worker)
            free_state(address(self.lanes[lane].state))
            free_state(address(self.lanes[lane].best))
            free(w.near)
            free(w.extra)
            free(w.saved)
            for face in range(6):
                free(w.pieces[face])
                free(w.patches[face])
        for node in range(2 * self.max_width):
            free_state(address(self.nodes[node].state))
        free_state(address(self.root.state))
        free_state(address(self.best))
        free_index(address(self.task))
        free(self.task.items)
        free(self.task.poses)
        free(self.task.limits)
        free(self.task.orderings)
        free(self.task.first_disc)
        free(self.task.discs)
        free(self.fixed_poses)
        free(self.task.blocks)
        free(self.task.needs)
        free(self.lanes)
        free(self.nodes)
        free(self.trials)
        free(self.choices)
        free(self.ranking)
        if self.lock:
            PyThread_free_lock(self.lock)

    @cython.cfunc
    def call(self, method: str, arguments: Any, on_error: cython.bint) -> cython.bint:
        """Call the host. An error, Ctrl-C included, halts the search and is raised after it."""
        try:
            return on_error if self.error else getattr(self.host, method)(*arguments)
        except BaseException as error:
            self.error = error
            return on_error

    def _raise(self) -> None:
        error: Any = self.error
        if error is not None:
            raise error
        for lane in range(self.n_lanes):
            if self.lanes[lane].worker.out_of_memory:
                raise MemoryError

    def _fix(self, item: int, corner: Any, size: Any, limits: Any) -> None:
        """Put in a box that is already in place."""
        self._raise()
        pose = self.fixed_poses + self.root.state.now.n_placed
        read_pose(pose, size, limits)
        if not add_fixed(address(self.task), item, pose):
            raise MemoryError
        space = cython.declare(Space)
        space.floor.lo[0], space.floor.lo[1], space.room.lo[2] = corner
        space.corner = 0
        new = cython.declare(Placed)
        new.block = self.task.n_blocks - 1
        position(address(new), address(space), address(self.task.blocks[new.block]))
        put(address(self.lanes.worker), address(self.root.state), address(new))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _first_load(self) -> cython.void:
        w = address(self.lanes.worker)
        copy(w, address(self.best), address(self.root.state))
        self.root.result = complete(w, address(self.best))
        self.outcome = self.root.result.outcome
        self.best.now.n_placed = self.root.result.n_placed

    @property
    def spent(self) -> int:
        """The work done so far."""
        total: i64 = 0
        for lane in range(self.n_lanes):
            total += self.lanes[lane].worker.work
        return total

    @property
    def finished(self) -> bool:
        """Whether the best load cannot be bettered, or the host has said to stop."""
        for lane in range(self.n_lanes):
            if self.lanes[lane].worker.halted:
                return True
        return self.outcome.major >= self.ceiling

    @property
    def key(self) -> tuple[float, float]:
        """How good the best load is; negative if none keeps the rules."""
        return self.outcome.major, self.outcome.minor

    @property
    def blocks(self) -> int:
        """How many blocks there are."""
        return self.task.n_blocks

    @property
    def state_bytes(self) -> int:
        """Roughly the memory that one state of the beam takes."""
        blocks = self.best.now.n_placed * (sizeof(Placed) + 3 * sizeof(Space))
        return blocks + 8 * (self.task.index.words + self.task.n_items + self.best.max_columns)

    def stacks(self) -> list[Any]:
        """Return the best load as (item, corner, box's extent, repeats), fixed boxes first."""
        rewind(address(self.task), address(self.best), self.best.now.n_placed)
        return list_stacks(address(self.task), address(self.best), self.best.now.n_placed, True)

    def begin(self) -> None:
        """Start a round from the empty container."""
        self.first_node, self.n_nodes, self.truncated = 0, 1, False
        copy(address(self.lanes.worker), address(self.nodes.state), address(self.root.state))
        self.nodes.result = self.root.result
        self._raise()

    def branch(self, children: cython.int) -> int:
        """List up to `children` trials for each state, and return how many there are."""
        with cython.nogil:
            self._branch(children)
        self._raise()
        return self.n_trials

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _branch(self, children: cython.int) -> cython.void:
        w = address(self.lanes.worker)
        self.n_trials = self.next_trial = 0
        for lane in range(self.n_lanes):
            self.lanes[lane].trial, self.lanes[lane].outcome = -1, self.outcome
        if not grow(w, address(self.choices), address(self.max_choices), children, sizeof(Choice)):
            return
        for node in range(self.first_node, self.first_node + self.n_nodes):
            count = options(w, address(self.nodes[node].state), self.choices, children)
            self.truncated |= count == children
            if not grow(
                w,
                address(self.trials),
                address(self.max_trials),
                cast(i64, self.n_trials) + count,
                sizeof(Trial),
            ):
                return
            for child in range(count):
                # The first child is the greedy choice, so it ends as its parent did.
                trial = address(self.trials[self.n_trials])
                trial.node, trial.entry = node, self.choices[child].entry
                trial.known, trial.result = child == 0, self.nodes[node].result
                self.n_trials += 1

    def work(self, lane: cython.int) -> None:
        """Run trials until none is left. Each thread passes its own number."""
        with cython.nogil:
            self._work(address(self.lanes[lane]))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _take(self, last: cython.bint) -> cython.int:
        PyThread_acquire_lock(self.lock, WAIT_LOCK)
        number = self.n_trials if last else self.next_trial
        self.next_trial = number + 1
        PyThread_release_lock(self.lock)
        return number

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _work(self, lane: cython.pointer[Lane]) -> cython.void:
        w, state = address(lane.worker), address(lane.state)
        while True:
            number = self._take(w.halted or lane.outcome.major >= self.ceiling)
            if number >= self.n_trials:
                return
            trial = address(self.trials[number])
            if trial.known:
                continue
            copy(w, state, address(self.nodes[trial.node].state))
            place(w, state, trial.entry)
            trial.result = complete(w, state)
            if better(address(trial.result.outcome), address(lane.outcome)):
                lane.outcome, lane.trial = trial.result.outcome, number
                work = w.work  # Which trials lead a lane varies, and the count must not.
                copy(w, address(lane.best), state)
                w.work = work
                lane.best.now.n_placed = trial.result.n_placed

    def select(self, width: cython.int) -> None:
        """Note the level's best load, and keep up to `width` states that end with other boxes."""
        self._raise()
        with cython.nogil:
            self._note_best()
            self._select(min(width, self.max_width))
        self._raise()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _note_best(self) -> cython.void:
        winner: cython.pointer[Lane] = cython.NULL
        for number in range(self.n_lanes):
            lane = address(self.lanes[number])
            if lane.trial < 0:
                continue
            if not winner or better(address(lane.outcome), address(winner.outcome)):
                winner = lane
            tied = not better(address(winner.outcome), address(lane.outcome))
            if (tied or lane.outcome.major >= self.ceiling) and lane.trial < winner.trial:
                winner = lane
        if winner:
            self.outcome = winner.outcome
            self.best, winner.best = winner.best, self.best

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _select(self, width: cython.int) -> cython.void:
        w = address(self.lanes.worker)
        self.n_nodes = 0
        self.first_node = self.max_width - self.first_node
        if not grow(
            w, address(self.ranking), address(self.max_ranking), 2 * self.n_trials, sizeof(Keyed)
        ):
            return
        for number in range(self.n_trials):
            guide = self.trials[number].result.guide
            self.ranking[number] = Keyed(-guide.major, -guide.minor, number)
        sort_keyed(self.ranking, self.n_trials)
        w.work += 50 * cast(i64, self.n_trials)
        kept = self.nodes + self.first_node
        for row in range(self.n_trials):
            trial = address(self.trials[self.ranking[row].index])
            seen: cython.bint = False
            for node in range(self.n_nodes):
                same: cython.bint = kept[node].result.guide.major == trial.result.guide.major
                seen |= kept[node].result.hash == trial.result.hash and (
                    same or not self.task.balance.active
                )
            if seen:
                continue
            if self.n_nodes == width:
                self.truncated = True
                return
            copy(w, address(kept[self.n_nodes].state), address(self.nodes[trial.node].state))
            place(w, address(kept[self.n_nodes].state), trial.entry)
            kept[self.n_nodes].result = trial.result
            self.n_nodes += 1
