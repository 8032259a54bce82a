"""Which of two plans is better."""

from collections.abc import Sequence
from decimal import Decimal, localcontext

from cubeout.model.leftovers import count_boxes
from cubeout.model.numbers import EXACT, ZERO
from cubeout.model.placement import Load
from cubeout.model.problem import Problem


def merit(problem: Problem, loads: Sequence[Load]) -> tuple[Decimal | int, ...]:
    """Return a key that is greater for the better plan.

    It is the value packed at each priority, highest first; then the cost, the number of containers
    and their volume, negated. Boxes that are worth nothing count by number, after the values.
    """
    packed = count_boxes(loads)
    values = dict.fromkeys(sorted({box.priority for box in problem.boxes}, reverse=True), ZERO)
    containers = [problem.container(load.container) for load in loads]
    with localcontext(EXACT):
        for box in problem.boxes:
            values[box.priority] += box.worth * packed[box.id]
        return (
            *values.values(),
            sum(packed[box.id] for box in problem.boxes if not box.worth),
            -sum(container.cost for container in containers),
            -len(containers),
            -sum(container.volume for container in containers),
        )
