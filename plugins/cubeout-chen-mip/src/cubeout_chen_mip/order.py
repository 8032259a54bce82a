"""The single boxes and containers that the model speaks of, and what it aims for."""

import math
from collections import Counter
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from cubeout import Box, Grid, Hold, Load, Objective, Plan, Problem, UnsupportedError

#: The model has six binary variables for each pair of boxes. Past this, HiGHS finds little.
MAX_BOXES = 20
#: Each container adds a row for each pair of boxes.
MAX_CONTAINERS = 60


def _refuse_past(limit: int, count: float, what: str) -> None:
    if count > limit:
        raise UnsupportedError(
            f"chen-mip has a limit of {limit} {what}, and this problem needs {count:,}. "
            "Use the strategy beam."
        )


def empty_holds(problem: Problem) -> list[Hold]:
    """Return a hold for each type of container that is in stock and takes some box."""
    stocked = [container for container in problem.containers if container.quantity != 0]
    _refuse_past(MAX_CONTAINERS, len(stocked), "containers")
    _refuse_past(MAX_BOXES, sum(box.quantity != 0 for box in problem.boxes), "boxes")
    return [hold for container in stocked if (hold := Hold(problem, container)).boxes]


def single_boxes(problem: Problem, holds: Sequence[Hold]) -> list[Box]:
    """Return each box that might be packed. Those that are alike adjoin, the best first."""
    counts = {}
    for box in problem.boxes:
        taking = [hold for hold in holds if hold.ways(box)]
        room = sum(hold.left(box) * (problem.stock(hold.container) or math.inf) for hold in taking)
        counts[box] = int(min(room, math.inf if box.quantity is None else box.quantity))
    _refuse_past(MAX_BOXES, sum(counts.values()), "boxes")
    ranked = sorted(
        counts, key=lambda b: (-b.volume, b.orientations, b.weight, -b.priority, -b.worth)
    )
    return [box for box in ranked for _ in range(counts[box])]


def single_containers(holds: Sequence[Hold], boxes: Sequence[Box], known: Plan) -> list[Hold]:
    """Return each container that a plan as good as `known` might use."""
    found = []
    summary = known.summary
    for hold in holds:
        count = min(known.problem.stock(hold.container) or len(boxes), len(boxes))
        if summary.boxes == len(boxes) and hold.container.cost:
            count = min(count, int(summary.cost // hold.container.cost))
        elif summary.boxes == len(boxes) and not summary.cost:
            count = min(count, summary.containers)
        found += [hold] * count
    _refuse_past(MAX_CONTAINERS, len(found), "containers")
    return found


class Goal(NamedTuple):
    """One thing to maximise: whole gains by the id of a box, or (below 0) of a container."""

    name: str
    gains: dict[str, int]
    #: What a gain of 1 stands for.
    unit: Decimal
    of_boxes: bool

    def score(self, loads: Sequence[Load]) -> int:
        """Return what a plan gains."""
        if self.of_boxes:
            used = Counter(one.box for load in loads for one in load.placements)
        else:
            used = Counter(load.container for load in loads)
        return sum(self.gains[name] * count for name, count in used.items())


def goals(problem: Problem, boxes: Sequence[Box], containers: Sequence[Hold]) -> list[Goal]:
    """Return the aims of a plan in their order, without those that an earlier one settles."""
    found: list[Goal] = []

    def add(name: str, amounts: dict[str, Decimal], of_boxes: bool) -> None:
        grid = Grid(amounts.values())
        gains = {key: grid.steps(each) * (1 if of_boxes else -1) for key, each in amounts.items()}
        if any(gains.values()) and all(gains != goal.gains for goal in found):
            found.append(Goal(name, gains, grid.step, of_boxes))

    objective = Objective(problem)
    gains = {box.id: objective.gain(box) for box in boxes}
    for level in range(objective.levels):
        valued = any(box.worth for box in boxes if gains[box.id][0] == level)
        amounts = {name: amount * (at == level) for name, (at, amount) in gains.items()}
        add("value" if valued else "worthless", amounts, True)
    prices = {hold.container.id: objective.price(hold.container) for hold in containers}
    for term, name in enumerate(("cost", "containers", "volume") if len(containers) > 1 else ()):
        add(name, {container: price[term] for container, price in prices.items()}, False)
    return found
