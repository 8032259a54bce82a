"""Asks an engine whether some boxes fit a carton at one size."""

from typing import NamedTuple, Protocol

import attrs

from cubeout.constraints.ruleset import RuleSet
from cubeout.cutting.carton import Sides
from cubeout.model.container import Container
from cubeout.model.parcel import cut
from cubeout.model.placement import Load
from cubeout.model.size import Catalogue, Size
from cubeout.plugin.job import capped
from cubeout.strategies.beam.effort import Meter
from cubeout.strategies.exact.kernel.entry import Fitter
from cubeout.strategies.exact.loads import Spot, build_loads, keeps_rules
from cubeout.strategies.exact.small_instance import SmallInstance

#: The work that Python adds to a question: for exact, for beam, and for each box that beam places.
_ASKING, _ASKING_BEAM, _A_BOX = 20_000, 3_000_000, 30_000
#: Beam's work at the first level of effort. Each level has this many times the work of the last.
_FIRST_WORK, _GROWTH = 1_000_000, 4


class Answer(NamedTuple):
    """A verdict, as in the kernel's `Fitter.fit`, and the load if the boxes fit."""

    verdict: str
    load: Load | None = None


class Fitting(Protocol):
    """An engine, set up for all the boxes of one problem."""

    def fit(self, container: Container, sides: Sides, level: int) -> Answer:
        """Return what a level of effort finds, counting from 0, and charge the work."""


class ExactFitting:
    """The complete search, for a few boxes."""

    def __init__(self, rules: RuleSet, meter: Meter) -> None:
        self._small = SmallInstance(rules.problem, rules, asks=bool(rules.callbacks))
        self._meter, self.should_stop = meter, meter.job.should_stop
        self.error: BaseException | None = None
        self._numbers = {bin.container.id: n for n, bin in enumerate(self._small.bins)}
        self._fitter = Fitter(self._small, self, meter.job.seed)
        self._sides: Sides = ()

    def _cut(self, number: int) -> None:
        small, size = self._small, Size(*self._sides)
        container = cut(small.problem.container(small.bins[number].container.id), size)
        small.bins[number] = small.bins[number]._replace(container=container, cut_to=size)

    def keeps_rules(self, number: int, spots: list[Spot]) -> bool:
        """Answer the kernel's question about a layout."""
        self._cut(number)
        return keeps_rules(self._small, (number, spots))

    def fit(self, container: Container, sides: Sides, level: int) -> Answer:
        small, number, self._sides = self._small, self._numbers[container.id], sides
        inside = container.length, container.width, container.height
        room = [
            small.lengths.steps(side - whole + usable)
            for side, whole, usable in zip(sides, inside, container.room, strict=True)
        ]
        verdict, spots, work = self._fitter.fit(number, room, level, int(self._meter.left) + 1)
        self._meter.charge(work + _ASKING)
        if spots is None:
            return Answer("not found" if small.rounded - {"worth", "price"} else verdict)
        self._cut(number)
        return Answer(verdict, *build_loads(small, [(number, spots)]))


class BeamFitting:
    """The beam search, for many."""

    def __init__(self, rules: RuleSet, meter: Meter) -> None:
        self._problem, self._meter = rules.problem, meter
        self._count = sum(box.quantity or 0 for box in rules.problem.boxes)

    def fit(self, container: Container, sides: Sides, level: int) -> Answer:
        whole, made = self._problem.container(container.id), container.made_to_size
        assert made is not None
        only = Catalogue(made.sides, made.step, sizes=(Size(*sides),))
        part = attrs.evolve(
            self._problem, containers=[attrs.evolve(whole, made_to_size=only, quantity=1)]
        )
        work = min(_FIRST_WORK * _GROWTH**level, self._meter.left)
        asking = _ASKING_BEAM + _A_BOX * self._count
        plan = capped(self._meter.job, work + asking * self._meter.timed).delegate("beam", part)
        self._meter.charge(work + asking)
        if plan is None:
            return Answer("not found")
        return Answer("open") if plan.unpacked else Answer("fits", plan.loads[0])
