"""Makes a plan for any number of containers from a method that fills one."""

import math
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal, localcontext

import attrs

from cubeout.constraints.ruleset import RuleSet
from cubeout.model import limits
from cubeout.model.container import Container
from cubeout.model.errors import UnsupportedError
from cubeout.model.numbers import EXACT, ZERO, tidy
from cubeout.model.objective import Objective, total_price
from cubeout.model.placement import Load, count_boxes
from cubeout.model.plan import Bound, Plan
from cubeout.model.problem import Problem
from cubeout.plugin.job import Job, Progress, portion
from cubeout.primitives.preference import best_twins_first
from cubeout.toolkit.hold import Hold, restocked

#: Time is shared out as if loads were this full, so that some is left for one container more.
_EXPECTED_FILL = 0.7


@attrs.frozen
class _Trial:
    """A filled container that the plan may use."""

    container: Container
    load: Load
    counts: Counter[str]
    volume: Decimal

    def rank(self) -> tuple[Decimal, ...]:
        """Return a key that is least for the cheapest room, then the fullest, then the smallest."""
        return self.container.cost / self.volume, -self.volume, self.container.volume


class _SequentialFill:
    """The containers and boxes that are left as loads are chosen one after another."""

    def __init__(self, problem: Problem, job: Job, fill: Callable[[Hold, Job], Hold]) -> None:
        self.problem, self.job, self.fill = problem, job, fill
        holds = (Hold(problem, each) for each in problem.containers if each.quantity != 0)
        self.empty = {hold.container.id: hold for hold in holds if hold.boxes}
        self.stock = {name: problem.stock(hold.container) for name, hold in self.empty.items()}
        self.left = {box.id: box.quantity for hold in self.empty.values() for box in hold.boxes}
        #: For each type of container, a value that no load of it exceeds.
        self.bounds = {name: _plain_bound(hold) for name, hold in self.empty.items()}
        self.trials: dict[str, _Trial] = {}
        self.chosen: list[_Trial] = []

    def most_boxes(self) -> int:
        """Return a number of boxes that no plan exceeds."""
        room = 0.0
        for name, hold in self.empty.items():
            smallest = min(box.volume for box in hold.boxes)
            most = min(sum(map(hold.left, hold.boxes)), int(hold.container.volume // smallest))
            room += most * (self.stock[name] or math.inf)
        return int(min(room, sum(math.inf if n is None else n for n in self.left.values())))

    def _rounds(self, hold: Hold) -> float:
        """Return about how many more loads are to be made, if all containers are like this one."""
        cargo = sum(
            float(box.volume) * (self.left[box.id] or math.inf)
            for box in map(self.problem.box, self.left)
            if self.left[box.id] != 0
        )
        stock = sum(math.inf if count is None else count for count in self.stock.values())
        needed = 1 + cargo / float(hold.container.volume) / _EXPECTED_FILL
        return min(stock, needed, 2 * len(hold.boxes))  # Loads repeat until a type runs short.

    def _is_available(self, trial: _Trial) -> bool:
        counts = trial.counts.items()
        return all((left := self.left[name]) is None or left >= count for name, count in counts)

    def candidates(self) -> list[_Trial]:
        """Return a load for each type in stock. An earlier one serves while its boxes last."""
        self.trials = {
            name: trial
            for name, trial in self.trials.items()
            if self.stock[name] != 0 and self._is_available(trial)
        }
        due = [name for name in self.empty if self.stock[name] != 0 and name not in self.trials]
        for index, name in enumerate(due):
            if (self.chosen or self.trials) and self.job.should_stop():
                break
            hold = restocked(self.empty[name], self.left)
            if hold.boxes:
                turns = len(due) - index + (self._rounds(hold) - 1) * len(due)
                self._record(self.fill(hold, portion(self.job, 1 / turns)))
        return list(self.trials.values())

    def _record(self, hold: Hold) -> None:
        name = hold.container.id
        if hold.bound is not None and not self.chosen:
            self.bounds[name] = min(self.bounds[name], hold.bound)
        if hold.placed:
            load = hold.load()
            counts = count_boxes([load])
            volume = sum((self.problem.box(box).volume * n for box, n in counts.items()), ZERO)
            self.trials[name] = _Trial(hold.container, load, counts, volume)

    def choose(self, trial: _Trial) -> None:
        self.chosen.append(trial)
        for accounts, spent in (self.left, trial.counts), (self.stock, {trial.container.id: 1}):
            for name, count in spent.items():
                had = accounts[name]
                accounts[name] = None if had is None else had - count

    def run(self) -> list[_Trial]:
        """Return the loads: the greedy choice, or a cheaper way to finish that it passed."""
        finished: list[list[_Trial]] = []
        boxes = 0
        while trials := self.candidates():
            waiting = {name: count for name, count in self.left.items() if count != 0}
            finished += ([*self.chosen, trial] for trial in trials if trial.counts == waiting)
            self.choose(min(trials, key=_Trial.rank))
            boxes += len(self.chosen[-1].load.placements)
            self.job.report(Progress(boxes=boxes, containers=len(self.chosen)))
        return min(
            finished,
            key=lambda plan: total_price((trial.container, 1) for trial in plan),
            default=self.chosen,
        )


def _plain_bound(hold: Hold) -> Decimal:
    """Return a value that no load exceeds, by quantities, weight and volume."""
    densest = max(hold.boxes, key=lambda box: box.worth / box.volume)
    by_volume = math.ceil(hold.container.volume * densest.worth / densest.volume)
    return min(sum((box.worth * hold.left(box) for box in hold.boxes), ZERO), Decimal(by_volume))


def _is_cheapest(
    problem: Problem, loads: Sequence[Load], value: Decimal, bounds: Mapping[str, Decimal]
) -> bool:
    """Return whether the bounds show that no cheaper set of containers holds `value`."""
    if len(bounds) == 1:
        return len(loads) <= 1 or (len(loads) - 1) * max(bounds.values()) < value
    if len(loads) != 1:
        return not loads
    used = problem.container(loads[0].container)
    for other in map(problem.container, bounds):
        alone = bounds[other.id] >= value and Objective.price(other) < Objective.price(used)
        if alone or 2 * other.cost < used.cost:
            return False
    return True


def _judged(problem: Problem, loads: list[Load], bounds: Mapping[str, Decimal]) -> Plan:
    """Return the plan, with what the bounds on single containers prove of it."""
    containers = [problem.container(name) for name in bounds]
    boxes = [
        box
        for box in problem.boxes
        if box.quantity != 0 and any(each.orientations(box) for each in containers)
    ]
    objective, endless = Objective(problem), Decimal("Infinity")
    most = min(
        sum(
            (bounds[c.id] * (problem.stock(c) or endless) for c in containers if bounds[c.id]), ZERO
        ),
        sum((box.worth * (box.quantity or endless) for box in boxes if box.worth), ZERO),
    )
    packed = count_boxes(loads)
    value = sum((box.worth * packed[box.id] for box in boxes), ZERO)
    by_value_alone = len({objective.gain(box)[0] for box in boxes}) == 1 and bool(boxes[0].worth)
    fullest = all(packed[box.id] == box.quantity for box in boxes) or (
        by_value_alone and value == most
    )
    proven = fullest and _is_cheapest(problem, loads, value, bounds)
    count = int(most // boxes[0].worth) if len(boxes) == 1 and by_value_alone else None
    bound = Bound(boxes=count, value=tidy(most))
    return Plan(problem, tuple(loads), status="optimal" if proven else "feasible", bound=bound)


def fill_containers(problem: Problem, job: Job, fill: Callable[[Hold, Job], Hold]) -> Plan:
    """Return a plan that fills containers one after another, by a method that fills one.

    Each round fills one container of every type in stock, and keeps the load that costs least for
    its volume, or else the largest. A load is repeated while its boxes last. The plan has a bound,
    and is "optimal" where that proves it.

    Parameters
    ----------
    problem, job
        As the strategy was given them.
    fill
        Takes an empty :class:`Hold`, and a job with its share of the time. It returns that hold, or
        a copy, with boxes put in.

    Returns
    -------
    Plan
        For :meth:`Strategy.solve` to return.

    Raises
    ------
    UnsupportedError
        The plan might list more boxes than a plan can.

    Examples
    --------
    >>> from cubeout import Box, Container, Job, Problem, fill_containers
    >>> def one_box(hold, job):
    ...     box = hold.boxes[0]
    ...     hold.put(box, 0, 0, 0, *hold.ways(box)[0])
    ...     return hold
    >>> problem = Problem([Container("tray", 9, 9, 9)], [Box("cake", 8, 8, 8, quantity=3)])
    >>> fill_containers(problem, Job(), one_box).summary.containers
    3
    """
    with localcontext(EXACT):
        filling = _SequentialFill(problem, job, fill)
        most = filling.most_boxes()
        if most > limits.MAX_PLACEMENTS:
            raise UnsupportedError(
                f"up to {most:,} boxes may go in, and the limit of a plan is "
                f"{limits.MAX_PLACEMENTS:,} placements. Give the boxes smaller quantities."
            )
        rules = RuleSet(problem, job.constraints)
        loads = best_twins_first(problem, rules, [trial.load for trial in filling.run()])
        return _judged(problem, loads, filling.bounds)
