"""Solves the model for each aim in turn, and keeps account of what is proven."""

import math
from typing import Any

from cubeout import Bound, Job, Plan, Problem, fill_containers, run_highs
from cubeout_chen_mip import order
from cubeout_chen_mip.linear import times
from cubeout_chen_mip.model import Model
from cubeout_chen_mip.settling import exact_loads
from cubeout_chen_mip.start import first_fit
from cubeout_chen_mip.sums import greatest_sum
from cubeout_chen_mip.support import add_support

#: Gains are scaled down to this, as HiGHS's tolerances do not suit larger ones.
_LARGEST_GAIN = 10**6
#: HiGHS takes a variable this near to 0 or 1 for whole, so it may misjudge this share of each gain.
_TOLERANCE = 1e-6
#: The share of the time left that a solve may take when another may follow it.
_SHARE = 0.6
#: Nodes times boxes to the fourth: enough to prove six boxes, and seconds of search for twenty.
_EFFORT = 20_000_000


class Search:
    """The best loads so far, and for each goal a ceiling on plans as good on the earlier ones."""

    def __init__(self, problem: Problem, job: Job) -> None:
        self.problem, self.job = problem, job
        holds = order.empty_holds(problem)
        self.boxes = order.single_boxes(problem, holds)
        self.start = fill_containers(problem, job, first_fit)
        self.loads = self.start.loads
        settled = self.start.status == "optimal"
        self.holds = [] if settled else order.single_containers(holds, self.boxes, self.start)
        self.goals = order.goals(self.problem, self.boxes, self.holds)
        self.ceilings = [
            sum(goal.gains[box.id] for box in self.boxes) if goal.of_boxes else 0
            for goal in self.goals
        ]

    def run(self) -> Plan:
        """Return the plan. It is optimal if it reaches every ceiling."""
        if self.start.status == "optimal":
            return self.start
        for level in range(len(self.goals)):
            if not self._is_open(level):
                continue
            last, support = level == len(self.goals) - 1, self.problem.min_support > 0
            found = self._solve(level, 1 if last and not support else _SHARE, supported=False)
            # If the easier model found nothing, the harder one is only worth time that is spare.
            if support and self._is_open(level) and (found or self.job.time_left()):
                self._solve(level, 1 if last else _SHARE, supported=True)
        proven = [goal.score(self.loads) for goal in self.goals] == self.ceilings
        status = "optimal" if proven else "feasible"
        return Plan(self.problem, self.loads, status=status, bound=self._bound())

    def _is_open(self, level: int) -> bool:
        below = self.goals[level].score(self.loads) < self.ceilings[level]
        return below and not self.job.should_stop()

    def _model(self, level: int, supported: bool) -> Model:
        """Return the model of plans that are as good on earlier goals, and better on this one."""
        model = Model(self.boxes, self.holds, on_grid=supported)
        for index, goal in enumerate(self.goals[: level + 1]):
            largest = max(map(abs, goal.gains.values()))
            gain = times(1 / largest, model.gain(goal.gains, goal.of_boxes))
            least = goal.score(self.loads) + (0.5 if index == level else -0.5)
            model.program.at_most([], gain, -least / largest)
            if supported:
                model.program.at_most(gain, [], (self.ceilings[index] + 0.5) / largest)
        if supported:
            add_support(model, float(self.problem.min_support))
        return model

    def _solve(self, level: int, share: float, *, supported: bool) -> bool:
        """Look for a plan that is better on one goal. Return whether the model had a solution."""
        goal, model = self.goals[level], self._model(level, supported)
        scale = max(1.0, max(map(abs, goal.gains.values())) / _LARGEST_GAIN)
        gain = model.gain(goal.gains, goal.of_boxes)
        nodes = self.job.options.nodes or _EFFORT // len(self.boxes) ** 4
        program = model.program.maximising(times(1 / scale, gain))
        values, bound, proven = run_highs(program, self.job, nodes=nodes, share=share)
        loads = None if values is None else exact_loads(model, values)
        if loads is not None:
            self.loads = max(self.loads, loads, key=lambda ls: [g.score(ls) for g in self.goals])
        # Only Chen's own model, which knows no support, bounds the problem as stated.
        if not supported and bound < math.inf:
            ceiling = goal.score(self.loads)
            if proven and values is not None:
                ceiling = max(ceiling, sum(int(c) for term, c in gain if round(values[term])))
            elif not proven:
                ceiling = max(ceiling, math.floor((bound + abs(bound) * _TOLERANCE) * scale))
            gains = [goal.gains[name] for name in self._names(goal)]
            if doubt := math.floor(_TOLERANCE * sum(map(abs, gains))):
                ceiling = greatest_sum(gains, ceiling + doubt)
            self.ceilings[level] = min(self.ceilings[level], ceiling)
        return values is not None

    def _names(self, goal: order.Goal) -> list[str]:
        """Return the id of each single box or container that a goal counts."""
        if goal.of_boxes:
            return [box.id for box in self.boxes]
        return [hold.container.id for hold in self.holds]

    def _bound(self) -> Bound:
        """Return the ceilings that hold whatever the other goals come to."""
        known = self.start.bound or Bound()
        figures: dict[str, Any] = {"boxes": known.boxes, "value": known.value}
        names = [goal.name for goal in self.goals]
        if names.count("value") == 1 and known.value is not None:
            figures["value"] = min(known.value, self.ceilings[0] * self.goals[0].unit)
            if known.boxes is not None:
                figures["boxes"] = min(known.boxes, self.ceilings[0])
        first = sum(goal.of_boxes for goal in self.goals)
        if first < len(names) and sum(len(load.placements) for load in self.loads) == len(
            self.boxes
        ):
            goal, least = self.goals[first], -self.ceilings[first]
            if goal.name == "cost":
                figures["cost"] = least * goal.unit
            if len(set(goal.gains.values())) == 1:
                figures["containers"] = least
        return Bound(**figures)
