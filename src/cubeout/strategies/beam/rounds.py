"""Runs the kernel: rounds of beam search, each wider than the last, until the effort is spent."""

import functools
import math
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from typing import NamedTuple, TypeAlias

from cubeout.instance.boxes import Counts
from cubeout.instance.containers import SimpleBlock
from cubeout.strategies.beam import clusters
from cubeout.strategies.beam.effort import Meter
from cubeout.strategies.beam.instance import Bin
from cubeout.strategies.beam.kernel.loading_order import carriers_first, settle
from cubeout.strategies.beam.kernel.search import Search
from cubeout.strategies.beam.kernel_input import KernelInput
from cubeout.strategies.beam.tuning import Tuning

_MAX_WIDTH = 1500
#: A round of size n keeps this times n states, and gives each n over this children.
_SHAPE = 1.6
#: The beam's two generations of states stay within this many bytes.
_BEAM_BYTES = 80 * 2**20
#: Each round is this much wider than the last, and so takes about its square in work.
_GROWTH = 2.0
#: The last round aims to end a little early: one that is cut short is partly wasted.
_LAST_ROUND = 0.97
#: If it leaves more than this share of the effort, a narrower round follows.
_SCRAP = 0.06
#: A level with less work than this is quicker on one thread.
_WORTH_THREADS = 400_000
#: Ordering takes the square of the number of stacks, so they are cut into at most this many.
_MOST_WALLS = 3000
#: The work of setting up a search: so much a call, a type of box, and a block allowed.
_SETUP, _SETUP_A_TYPE, _SETUP_A_BLOCK = 100_000, 8_000, 1_500

#: Says whether stacks are acceptable, as a finished load or as a step towards one.
Judge: TypeAlias = Callable[[list[SimpleBlock], bool], bool]


class Pattern(NamedTuple):
    """One loaded container."""

    bin: Bin
    #: The boxes added, without those that were already in place.
    counts: Counts
    #: The boxes that were in place, and then the others.
    stacks: list[SimpleBlock]
    #: False if the boxes in place break a rule, and no way was found to mend that.
    sound: bool = True


def in_loading_order(bin: Bin, stacks: list[SimpleBlock]) -> list[SimpleBlock]:
    """Return stacks from the last stop to the first and from the closed end to the door."""
    instance, fixed = bin.instance, len(bin.fixed)
    added = stacks[fixed:]
    if not instance.share[0]:
        added = settle(sorted(added, key=lambda stack: stack[1][2]))
    # A deep stack goes in wall by wall, or it would shut off what lies beside its far end.
    if sum(repeat[0] for *_, repeat in added) <= _MOST_WALLS:
        added = [
            (item, (x + wall * box[0], y, z), box, (1, ny, nz))
            for item, (x, y, z), box, (nx, ny, nz) in added
            for wall in range(nx)
        ]

    def turn(stack: SimpleBlock) -> tuple[float, ...]:
        item, (x, y, z), _, _ = stack
        return -instance.stops[item] if instance.unloading else 0, x, z, y

    ordered = stacks[:fixed] + sorted(added, key=turn)
    if not instance.sinks:
        return carriers_first(ordered)
    # A nest is lower than its boxes together.
    outlines = [
        (stack, corner, (dx, dy, dz * nz - instance.sink(item, dz) * (nz - 1)), (nx, ny, 1))
        for stack in ordered
        for item, corner, (dx, dy, dz), (nx, ny, nz) in [stack]
    ]
    return [stack for stack, *_ in carriers_first(outlines)]


class _Host:
    """What the kernel calls back."""

    def __init__(self, given: KernelInput, meter: Meter, judge: Judge | None) -> None:
        self.types, self.clusters, self.judge = given.types, given.clusters, judge
        self.should_stop = meter.job.should_stop

    def own(self, stacks: list[SimpleBlock]) -> list[SimpleBlock]:
        """Return the kernel's stacks with the cargo's numbers for their types."""
        if self.clusters:
            stacks = [
                part
                for row, at, box, repeat in stacks
                for part in (
                    self.clusters[-row - 1].stacks(at, box) if row < 0 else [(row, at, box, repeat)]
                )
            ]
        return [(self.types[row], corner, box, repeat) for row, corner, box, repeat in stacks]

    def approves(self, stacks: list[SimpleBlock], finished: bool) -> bool:
        """Return whether the rules in Python accept a load, or a step towards one."""
        return self.judge is None or not stacks or self.judge(self.own(stacks), finished)


class _Rounds:
    """The schedule of one search."""

    def __init__(self, search: Search, meter: Meter, threads: int, cleanup: ExitStack) -> None:
        self.search, self.meter, self.threads = search, meter, threads
        self.pool = None if threads == 1 else cleanup.enter_context(ThreadPoolExecutor(threads - 1))
        self.widest = max(1, min(_MAX_WIDTH, _BEAM_BYTES // (2 * search.state_bytes)))
        self.counted = self.work_a_trial = search.spent
        #: What each level of the last whole round took, for a width of 1.
        self.profile: list[float] = []

    def _level(self, children: int, width: int) -> bool:
        """Run one level, and return whether there is another."""
        search = self.search
        trials = search.branch(children)
        shared = self.pool if trials * self.work_a_trial > _WORTH_THREADS else None
        others = [shared.submit(search.work, n) for n in range(1, self.threads)] if shared else []
        search.work(0)
        for other in others:
            other.result()
        search.select(width)
        if search.finished or not trials:
            return False  # The work of a level that ended early depends on the threads.
        work, self.counted = search.spent - self.counted, search.spent
        self.work_a_trial = work // trials
        self.meter.charge(work)
        return True

    def _affordable(self, depth: int, end: float) -> float:
        """Return the width at which the levels from `depth` on would take the effort left."""
        ahead = sum(self.profile[min(depth, len(self.profile) * 3 // 4) :])
        return math.sqrt(max(end - self.meter.spent, 0) * _LAST_ROUND / max(ahead, 1e-9))

    def run(self, end: float) -> Iterator[None]:
        """Search until the meter reaches `end`, yielding after each level."""
        search, meter, planned, begun = self.search, self.meter, 2.0, self.meter.spent
        while meter.spent < end and not search.finished:
            last = bool(self.profile) and self._affordable(0, end) < planned * math.hypot(
                1, _GROWTH
            )
            profile: list[float] = []
            search.begin()
            while meter.spent < end:
                aim = self._affordable(len(profile), end) if last else planned
                width = max(1, min(round(aim * _SHAPE), self.widest))
                children = max(2, min(round(aim * aim / width), 4 * self.widest))
                before = meter.spent
                if not self._level(width * children if not profile else children, width):
                    break
                profile.append((meter.spent - before) / (width * children))
                yield
            if not search.truncated or planned > 2 * self.widest:
                return
            if not last:
                self.profile, planned = profile, planned * _GROWTH
            elif end - meter.spent < _SCRAP * (end - begun) or not profile:
                return


def improvements(
    bin: Bin,
    given: KernelInput,
    tuning: Tuning,
    meter: Meter,
    work: float,
    judge: Judge | None = None,
) -> Iterator[Callable[[], Pattern]]:
    """Search with so much work; with none, by one greedy pass.

    After that pass and after each level, it yields a function that returns the best load so far.
    """
    end = meter.spent + work
    if bin.solids or bin.instance.cylinders:
        made = clusters.clusters(bin, given)
        given = given._replace(solids=bin.solids_within(given.size), clusters=made)
        meter.charge(clusters.WORK * len(made))
    host = _Host(given, meter, judge)
    threads = 1 if judge or work < 10 * _WORTH_THREADS else meter.job.threads
    kernel = Search(given, tuning, host, threads, _MAX_WIDTH if work else 1)
    meter.charge(kernel.spent + _SETUP + _SETUP_A_TYPE * len(given.items))
    meter.charge(_SETUP_A_BLOCK * kernel.blocks)

    @functools.lru_cache(maxsize=1)
    def pattern(key: tuple[float, float]) -> Pattern:
        stacks = host.own(kernel.stacks())
        counts: Counts = {}
        for item, _, _, (nx, ny, nz) in stacks[len(bin.fixed) :]:
            counts[item] = counts.get(item, 0) + nx * ny * nz
        if key[0] < 0:
            return Pattern(bin, {}, bin.fixed, sound=not bin.fixed)
        return Pattern(bin, counts, stacks)

    def best() -> Pattern:
        return pattern(kernel.key)

    yield best
    if work:
        with ExitStack() as cleanup:
            for _ in _Rounds(kernel, meter, threads, cleanup).run(end):
                yield best
