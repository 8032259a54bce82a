"""What all the loads of one plan share: the rules, the integer model, and the verdicts so far."""

from collections.abc import Iterable
from functools import cached_property

from cubeout.constraints.ruleset import RuleSet
from cubeout.model.container import Container
from cubeout.model.placement import Load
from cubeout.model.problem import Problem
from cubeout.plugin.job import Job
from cubeout.primitives.allowed import Allowed
from cubeout.primitives.balance import AxleLimits, Balance
from cubeout.primitives.parcel import Priced
from cubeout.primitives.preference import Preference
from cubeout.primitives.resource import Resource
from cubeout.primitives.resting import Support
from cubeout.primitives.room import Gaps
from cubeout.primitives.sharing import Conflict, Together
from cubeout.primitives.unloading import UnloadOrder
from cubeout.strategies.beam.instance import BeamInstance, Bin
from cubeout.validation.validator import check_load

#: A load still keeps these when it is slid or mirrored, or when like boxes change places.
_BLIND_TO_PLACE = Allowed, Conflict, Gaps, Preference, Priced, Resource, Support, Together


class Context:
    """Arranging steers by the primitives. The rules' own checks have the last word."""

    def __init__(self, problem: Problem, job: Job, loads: Iterable[Load]) -> None:
        self.problem, self.job = problem, job
        self._used = [problem.container(name) for name in sorted({x.container for x in loads})]
        self.rules = rules = RuleSet(problem, job.constraints)
        self.millimetre = float(problem.units.convert(1, "mm"))
        self.kilogram = float(problem.units.convert(1, "kg"))
        self.unloading = bool(rules.of(UnloadOrder))
        self.balanced = bool(rules.of(Balance) or rules.of(AxleLimits))
        #: Whether a moved load is so likely to pass that its check can wait.
        self.movable = not rules.callbacks and all(
            isinstance(check.primitives[0], _BLIND_TO_PLACE) for check in rules.checks
        )
        #: The loads that the validator has passed.
        self.passed: set[Load] = set()

    @cached_property
    def instance(self) -> BeamInstance:
        """The boxes, and the containers in use, in whole numbers."""
        return BeamInstance(self.problem, self.rules, self._used)

    @cached_property
    def _bins(self) -> dict[str, Bin]:
        return {bin.container.id: bin for bin in self.instance.bins}

    def bin(self, container: Container) -> Bin:
        """Return a container in whole numbers."""
        return self._bins[container.id]

    def passes(self, load: Load) -> bool:
        """Return whether a load keeps every rule."""
        if load not in self.passed and not any(check_load(load, self.problem, self.rules)):
            self.passed.add(load)
        return load in self.passed
