"""Has the engines, which keep every rule, pack boxes again: in less room, or with other loads."""

from collections import Counter
from collections.abc import Mapping, Sequence
from fractions import Fraction

import attrs

from cubeout.arrangement.cargo import Cargo
from cubeout.arrangement.context import Context
from cubeout.instance.boxes import Triple
from cubeout.model.arrangement import MARGIN, OFF_CENTRE
from cubeout.model.container import Container
from cubeout.model.placement import Load, count_boxes
from cubeout.plugin.job import capped
from cubeout.strategies.beam import tuning
from cubeout.strategies.beam.balance import Limits, Window
from cubeout.strategies.beam.effort import Meter
from cubeout.strategies.beam.kernel_input import Candidates, KernelInput, kernel_input
from cubeout.strategies.beam.rounds import in_loading_order
from cubeout.strategies.beam.single import SingleContainerSearch
from cubeout.strategies.beam.steering import search

#: A box that was left out counts this much more in the next try, and keeps this share of that.
_CORRECTION, _MEMORY = 1.25, 0.8


class Repacker:
    """Packs one cargo again and again. Sizes are in the steps of beam's grid."""

    def __init__(self, cargo: Cargo, meter: Meter) -> None:
        self._cargo, self._meter, self._bin = cargo, meter, cargo.bin
        self._instance = instance = cargo.context.instance
        self._counts = cargo.to_place
        self._values = [float(volume) for volume in instance.volumes]
        self.size, self.step = self._bin.size, float(instance.grid.step)
        self.origin = (*self._bin.origin, 0)
        self._tries = 0

    def extents(self, axis: int) -> list[set[int]]:
        """Return what each product may measure along an axis."""
        return [{way[axis] for way in self._bin.orientations[item]} for item in self._counts]

    def _good_balance(self) -> Window | None:
        """Return where good practice wants the centre of gravity, unless a rule says where."""
        weight = self._instance.weight_of(self._counts)
        if self._bin.balance or self._bin.fixed or not weight:
            return None
        length, width = map(Fraction, self.size[:2])
        off = Fraction(MARGIN * OFF_CENTRE)
        offsets = length * off if self._cargo.arrange == "spread" else None, width * off
        limits = Limits((length, width), (length / 2, width / 2), offsets, None, False, 0)
        return limits.window(weight)

    def pack(
        self,
        size: Triple,
        work: float,
        turns: Mapping[str, int] | None = None,
        *,
        centred: bool = False,
    ) -> Load | None:
        """Return all the boxes within `size`, or None. Those of a lower turn go in first.

        With no work it makes one greedy pass: a tidy one and a dense one by turns.
        """
        cargo, instance, bin, counts = self._cargo, self._instance, self._bin, self._counts
        stops = instance.unloading
        last = max(instance.stops) if stops else 0
        phases = {
            item: (stops and -(instance.stops[item] or last), turns[box.id] if turns else 0)
            for item in (counts if stops or turns else ())
            for box in [instance.boxes[item]]
        }

        def offer() -> KernelInput:
            given = kernel_input(bin, Candidates(counts, self._values, phases))
            window = self._good_balance() if centred else None
            return given._replace(size=size, window=window or given.window)

        from_the_end = stops or cargo.arrange == "length" or (cargo.has_door and bool(turns))
        support = instance.share[0] / instance.share[1]
        seed = self._meter.job.seed + self._tries
        tuned = tuning.dense(len(counts), support, work, stops=from_the_end, seed=seed)
        if not work and not self._tries % 2:
            tuned = tuning.tidy(from_the_end)
        self._tries += 1
        found = search(bin, offer, tuned, self._meter, work)
        if found.sound and found.counts == counts:
            return bin.load(in_loading_order(bin, found.stacks))
        for item, count in counts.items():
            volume = instance.volumes[item]
            self._values[item] = volume + (self._values[item] - volume) * _MEMORY
            if found.counts.get(item, 0) < count:
                self._values[item] *= _CORRECTION
        return None


def fill(cargo: Cargo, meter: Meter) -> Load:
    """Return as much of a cargo as beam gets into its container with all of the meter's work."""
    bin = cargo.bin
    single = SingleContainerSearch(bin, meter, [float(volume) for volume in bin.instance.volumes])
    return bin.load(in_loading_order(bin, single.fill(cargo.to_place, meter.left).stacks))


def repack(
    context: Context,
    containers: Sequence[Container],
    counts: Counter[str],
    meter: Meter,
    work: float,
) -> list[Load] | None:
    """Return loads of all of some boxes in some containers, from the engine that suits them."""
    problem, stock = context.problem, Counter(containers)
    if not counts or not stock:
        return None if counts else []
    part = attrs.evolve(
        problem,
        containers=[attrs.evolve(each, quantity=count) for each, count in stock.items()],
        boxes=[attrs.evolve(box, quantity=counts[box.id]) for box in problem.boxes],
    )
    plan = capped(meter.job, work).delegate(None, part)
    meter.charge(work)
    return list(plan.loads) if plan and count_boxes(plan.loads) == counts else None
