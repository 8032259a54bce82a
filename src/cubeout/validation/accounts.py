"""Checks that a plan's ids are known and its quantities add up."""

from collections import Counter
from collections.abc import Iterator

from cubeout.model.errors import InputError
from cubeout.model.numbers import show
from cubeout.model.placement import Load, count_boxes
from cubeout.model.plan import Plan
from cubeout.model.problem import Problem
from cubeout.model.stages import first_stage
from cubeout.model.violation import Violation


def unknown_ids(plan: Plan) -> Iterator[Violation]:
    """Yield a violation for each id that the problem lacks."""
    boxes = {box.id for box in plan.problem.boxes}
    containers = {container.id for container in plan.problem.containers}
    for number, load in enumerate(plan.loads):
        if load.container not in containers:
            message = f"the problem has no container {show(load.container)}"
            yield Violation("unknown_id", message, number)
        for index, one in enumerate(load.placements):
            if one.box not in boxes:
                message = f"the problem has no box {show(one.box)}"
                yield Violation("unknown_id", message, number, (index,))
    for left in plan.unpacked:
        if left.box not in boxes:
            yield Violation("unknown_id", f"unpacked: the problem has no box {show(left.box)}")


def refuse_unknown_ids(plan: Plan) -> None:
    """Raise InputError if a plan, which need not be valid, has an id that its problem lacks."""
    unknown = []
    if plan.problem.pallets:  # The second stage is made from the first.
        unknown = list(unknown_ids(Plan(first_stage(plan.problem, plan.pallets), plan.pallets)))
    if unknown := unknown or list(unknown_ids(plan.stages[-1])):
        raise InputError(*map(str, unknown))


def stated_size(load: Load, problem: Problem) -> Iterator[Violation]:
    """Yield a violation if a load states a size, and its container is not one that is cut."""
    if load.size and not problem.container(load.container).made_to_size:
        message = f"it has a size, and {show(load.container)} is not made to size"
        yield Violation("made_to_size", message)


def box_quantities(plan: Plan) -> Iterator[Violation]:
    """Yield a violation for each type of box of which some are invented or lost."""
    packed = count_boxes(plan.pallets + plan.loads)
    unpacked: Counter[str] = Counter()
    for left in plan.unpacked:
        unpacked[left.box] += left.quantity or 0
    for box in plan.problem.boxes:
        if box.quantity is not None and packed[box.id] + unpacked[box.id] != box.quantity:
            yield Violation(
                "quantity",
                f"{show(box.id)} has {packed[box.id]} packed and {unpacked[box.id]} unpacked, "
                f"but its quantity is {box.quantity}",
            )


def container_quantities(plan: Plan) -> Iterator[Violation]:
    """Yield a violation for each type of container of which too many are used."""
    used = Counter(load.container for load in plan.loads)
    for container in plan.problem.containers:
        stock = plan.problem.stock(container)
        if stock is not None and used[container.id] > stock:
            yield Violation(
                "quantity",
                f"{show(container.id)} is used {used[container.id]} times, but its quantity is "
                f"{stock}",
            )
