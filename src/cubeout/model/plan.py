"""A plan: the answer to a problem."""

from decimal import Decimal
from functools import cached_property

import attrs

from cubeout.model import fields
from cubeout.model.display import displays
from cubeout.model.leftovers import Unpacked, left_out
from cubeout.model.placement import Load
from cubeout.model.problem import Problem
from cubeout.model.stages import built_pallets, first_stage, second_stage
from cubeout.model.summary import Summary, summarise, summarise_stages

_STATUSES = ("feasible", "optimal")


def _status(value: str) -> str:
    return fields.one_of(value, _STATUSES, "a status")


fields.describe(_status, enum=list(_STATUSES))


@attrs.frozen(field_transformer=fields.named, kw_only=True)
class Bound:
    """What is proven of every valid plan for a problem. A figure is None where nothing is.

    Parameters
    ----------
    boxes
        No plan packs more boxes.
    value : number or None
        No plan packs more value.
    containers
        No plan that packs every box which fits somewhere uses fewer containers.
    cost : price or None
        No such plan costs less.
    """

    boxes: int | None = None
    value: Decimal | None = attrs.field(default=None, converter=fields.optional_total)
    containers: int | None = None
    cost: Decimal | None = attrs.field(default=None, converter=fields.optional_total)


@attrs.frozen(field_transformer=fields.named)
class Plan:
    """Where each box goes.

    Parameters
    ----------
    problem
        The problem that it answers.
    loads
        One for each container used.
    pallets
        Where the problem has pallets, one for each that is built. In `loads`, the nth of them
        is a box whose id is the pallet's and " #n", counting from 1.
    unpacked
        The boxes left out. Worked out from the loads, if not given.
    strategy
        The name of the strategy that made it.
    status
        "optimal" only where that is proven for the problem as stated, else "feasible".
    bound
        What is proven of the best plan.

    Examples
    --------
    >>> from cubeout import Box, Container, Problem, pack
    >>> problem = Problem([Container("carton", 30, 20, 10)], [Box("tin", 10, 10, 10, quantity=8)])
    >>> plan = pack(problem)
    >>> plan.summary.containers, plan.summary.boxes, plan.unpacked
    (2, 8, ())
    >>> first = plan.loads[0].placements[0]
    >>> print(first.box, first.x, first.y, first.z)
    tin 0 0 0
    """

    problem: Problem = attrs.field(validator=fields.holds(Problem))
    loads: tuple[Load, ...] = attrs.field(
        converter=fields.items, validator=fields.holds(Load, many=True)
    )
    pallets: tuple[Load, ...] = attrs.field(
        default=(), converter=fields.items, validator=fields.holds(Load, many=True), kw_only=True
    )
    unpacked: tuple[Unpacked, ...] = attrs.field(
        converter=fields.items, validator=fields.holds(Unpacked, many=True), kw_only=True
    )
    strategy: str = attrs.field(default="", kw_only=True)
    status: str = attrs.field(default="feasible", converter=_status, kw_only=True)
    bound: Bound | None = attrs.field(default=None, validator=fields.holds(Bound), kw_only=True)

    @unpacked.default
    def _left_out(self) -> tuple[Unpacked, ...]:
        if not isinstance(self.problem, Problem) or not all(
            isinstance(load, Load) for load in self.pallets + self.loads
        ):
            return ()  # The validators, which run next, say what is wrong.
        return tuple(left_out(self.problem, self.pallets + self.loads))

    @cached_property
    def summary(self) -> Summary:
        """Its figures: counts, utilisation, weight, cost and centres of gravity."""
        if not self.problem.pallets:
            return summarise(self.problem, self.loads, self.unpacked)
        first, second = (stage.summary for stage in self.stages)
        return summarise_stages(
            self.problem, self.pallets, self.loads, self.unpacked, first, second
        )

    @cached_property
    def stages(self) -> "tuple[Plan, ...]":
        """The plan itself, or for a problem with pallets, an ordinary plan for each stage."""
        if not self.problem.pallets:
            return (self,)
        built = built_pallets(self.problem, self.pallets)
        first = Plan(first_stage(self.problem, self.pallets), self.pallets, strategy=self.strategy)
        loading = second_stage(self.problem, (each.box for each in built.values()), self.loads)
        second = Plan(loading, self.loads, strategy=self.strategy)
        # Every pallet that is listed must be loaded, so none counts as left out.
        loose = [left for left in second.unpacked if left.box not in built]
        return first, attrs.evolve(second, unpacked=loose)

    def _repr_mimebundle_(self, **_: object) -> dict[str, str]:
        """Show the plan in Jupyter."""
        return {kind: form for display in displays for kind, form in display(self).items()}
