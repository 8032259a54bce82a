"""Searches one container so that the rules that are written in Python accept the load.

Asking them about every step is slow, so the search first runs at full speed and shows them only its
best loads. When they refuse one, single boxes are tried on them, and a limit on a box's height or a
ban on an orientation is handed to the kernel. Only if that teaches nothing is each step asked.
"""

from collections.abc import Callable, Iterator
from itertools import chain, islice

from cubeout.constraints.base import overrides
from cubeout.instance.boxes import UNBOUNDED, Triple
from cubeout.instance.containers import SimpleBlock
from cubeout.model.placement import Placement, trusted_load
from cubeout.strategies.beam.effort import Meter
from cubeout.strategies.beam.instance import Bin
from cubeout.strategies.beam.kernel_input import KernelInput
from cubeout.strategies.beam.rounds import Pattern, improvements, in_loading_order
from cubeout.strategies.beam.tuning import Tuning

#: The work of showing the rules a load: so much a call, and so much a box.
_ASK, _ASK_A_BOX = 20_000, 4_000
#: Between two loads that are shown, the search does this many times the work of showing one.
_PATIENCE = 30
#: With up to this many types on offer, all are tried at the first refusal.
_TRIED_AT_ONCE = 300
#: The placements of this many stacks are remembered.
_REMEMBERED = 20_000
#: A box that is refused in the air is tried on top of this many others.
_CARRIERS = 12
_ONCE = (1, 1, 1)


class _Judge:
    """Asks the rules about stacks, and remembers what it can."""

    def __init__(self, bin: Bin) -> None:
        self.bin, self.rules = bin, bin.instance.rules
        #: Whether the rules judge each box by itself.
        self.singly = not any(overrides(rule, "check") for rule in self.rules.callbacks)
        self._placements: dict[SimpleBlock, list[Placement]] = {}
        self._verdicts: dict[SimpleBlock, bool] = {}

    def _boxes(self, stack: SimpleBlock) -> list[Placement]:
        if stack not in self._placements:
            if len(self._placements) > _REMEMBERED:
                self._placements.clear()
                self._verdicts.clear()
            self._placements[stack] = self.bin.placements([stack])
        return self._placements[stack]

    def _accepts(self, stacks: list[SimpleBlock], finished: bool) -> bool:
        placements = list(chain.from_iterable(map(self._boxes, stacks)))
        load = trusted_load(self.bin.id, placements, self.bin.cut_to)
        return self.rules.accepts(load, finished=finished)

    def _allows(self, stack: SimpleBlock) -> bool:
        verdict = self._verdicts.get(stack)
        if verdict is None:
            verdict = self._verdicts[stack] = self._accepts([stack], False)
        return verdict

    def __call__(self, stacks: list[SimpleBlock], finished: bool) -> bool:
        if finished or self.bin.strictness > 1:
            return self._accepts(in_loading_order(self.bin, stacks), finished)
        return all(map(self._allows, stacks)) if self.singly else self._accepts(stacks, False)


class _Probe:
    """Finds out how high the rules let a box be, by showing them that box alone."""

    def __init__(self, bin: Bin, meter: Meter, offered: list[int]) -> None:
        self.bin, self.meter, self.offered = bin, meter, offered

    def _accepts(self, *stacks: SimpleBlock) -> bool:
        self.meter.charge(_ASK)
        return self.bin.instance.rules.accepts(self.bin.load(stacks), finished=False)

    def _somewhere(self, item: int, box: Triple, z: int) -> bool:
        """Return whether a box is accepted at a height: in a corner, or in the middle."""
        x, y = self.bin.size[0] - box[0], self.bin.size[1] - box[1]
        spots = dict.fromkeys([(0, 0), (x, y), (x // 2, y // 2), (0, y), (x, 0)])
        return any(self._accepts((item, (x, y, z), box, _ONCE)) for x, y in spots)

    def _on_another(self, item: int, box: Triple) -> bool:
        """Return whether a box is accepted on top of another, so that more than height counts."""
        bin = self.bin
        spread = self.offered[:: len(self.offered) // _CARRIERS + 1]
        carriers = ((i, each) for i in (item, *spread) for each in bin.orientations[i][:2])
        return any(
            self._accepts((i, (0, 0, 0), each, _ONCE), (item, (0, 0, each[2]), box, _ONCE))
            for i, each in islice(carriers, 2 * _CARRIERS)
            if each[2] + box[2] <= bin.size[2]
        )

    def highest(self, item: int, box: Triple) -> int:
        """Return the highest base at which a box is accepted: -1 for none."""
        low, high = 0, self.bin.size[2] - box[2]
        if self._somewhere(item, box, high):
            return UNBOUNDED
        if not self._somewhere(item, box, 0):
            middling = self._somewhere(item, box, high // 2)
            return UNBOUNDED if middling or self._on_another(item, box) else -1
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (middle, high) if self._somewhere(item, box, middle) else (low, middle)
        return UNBOUNDED if not low and self._on_another(item, box) else low


def _learn(refused: Pattern, offered: list[int], meter: Meter) -> bool:
    """Note the limits that the rules put on single boxes, and return whether one is new."""
    bin, learnt = refused.bin, False
    probe = _Probe(bin, meter, offered)
    for item in offered if len(offered) <= _TRIED_AT_ONCE else refused.counts:
        for box in bin.orientations[item]:
            if (item, box) not in bin.learnt:
                bin.learnt[item, box] = probe.highest(item, box)
                learnt |= bin.learnt[item, box] < UNBOUNDED
    return learnt


def _shown(loads: Iterator[Callable[[], Pattern]], meter: Meter) -> Iterator[Pattern]:
    """Yield a search's first and last load, and better ones between while that costs little."""
    last, due = None, 0.0
    for best in loads:
        if meter.spent >= due and best() is not last:
            last = best()
            work = _ASK + _ASK_A_BOX * sum(last.counts.values())
            meter.charge(work)
            due = meter.spent + _PATIENCE * work
            yield last
    if best() is not last:
        yield best()


def search(
    bin: Bin,
    offer: Callable[[], KernelInput],
    tuning: Tuning,
    meter: Meter,
    work: float,
    watch: Callable[[Pattern], None] | None = None,
) -> Pattern:
    """Return the best load found with so much work; with none, by one greedy pass."""
    instance, end = bin.instance, meter.spent + work
    if not instance.rules.callbacks:
        for best in improvements(bin, offer(), tuning, meter, work):
            if watch and work:
                watch(best())
        return best()
    judge = _Judge(bin)
    whole = not all(rule.incremental for rule in instance.rules.callbacks)
    accepted = [Pattern(bin, {}, bin.fixed, sound=not bin.fixed)]
    while True:
        given = offer()
        if bin.strictness:
            given = given._replace(
                support=instance.resting_share(),
                check_steps=any(rule.incremental for rule in instance.rules.callbacks),
                check_loads=whole or bin.strictness > 1,
            )
        left = max(end - meter.spent, 0)
        loads = improvements(bin, given, tuning, meter, left, judge if bin.strictness else None)
        found = accepted[0]
        for pattern in _shown(loads, meter):
            if pattern.stacks and not judge(pattern.stacks, True):
                break
            found = pattern
            if watch and work:
                watch(found)
        else:
            return _best([found, *accepted], given)
        accepted.append(found)
        if bin.strictness > 1:
            return _best(accepted, given)
        if bin.strictness or not _learn(pattern, given.types, meter):
            bin.strictness += 1


def _best(patterns: list[Pattern], given: KernelInput) -> Pattern:
    """Return the load that is worth most at the offer's values, rank by rank."""
    rows = dict(zip(given.types, given.items, strict=True))

    def worth(pattern: Pattern) -> tuple[bool, list[float]]:
        totals = [0.0] * (1 + max((row.rank for row in given.items), default=0))
        for item, count in pattern.counts.items():
            totals[rows[item].rank] += rows[item].value * count
        return pattern.sound, totals

    return max(patterns, key=worth)
