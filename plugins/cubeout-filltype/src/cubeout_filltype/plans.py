"""From blocks of cartons to a validated plan of the core."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice, product
from typing import NamedTuple

import attrs

from cubeout import Box, InputError, Load, Placement, Plan, PluginError, Problem, Registry, validate
from cubeout_filltype.blocks import Block
from cubeout_filltype.scale import Scale

#: The most boxes that cubeout lists in one plan.
MAX_PLACEMENTS = 1_000_000


class Stowed(NamedTuple):
    """An item's block at a corner of the floor. If `across`, its length runs along y."""

    id: str
    block: Block
    x: int
    y: int
    across: bool = False


def check_size(cartons: int) -> None:
    """Raise InputError if a plan cannot list so many cartons."""
    if cartons > MAX_PLACEMENTS:
        raise InputError(
            f"the loads come to {cartons:,} cartons or more, and the limit of a plan is "
            f"{MAX_PLACEMENTS:,}; take fewer items at a time"
        )


def _placements(stowed: Stowed, scale: Scale) -> Iterator[Placement]:
    """Yield a block's cartons from the closed end, each after the one that it stands on."""
    block, dz = stowed.block, stowed.block.carton.height
    floor = sorted(block.layer.rectangles())
    if stowed.across:
        floor = [(y, x, dy, dx) for x, y, dx, dy in floor]
    places = islice(product(range(-(-block.cartons // len(floor))), floor), block.cartons)
    for x, level, y, dx, dy in sorted((x, level, y, dx, dy) for level, (x, y, dx, dy) in places):
        yield scale.lengths.placement(stowed.id, stowed.x + x, stowed.y + y, level * dz, dx, dy, dz)


def plan_of(loads: Sequence[Sequence[Stowed]], scale: Scale) -> Plan:
    """Return the plan in which each item's carton is a type of box, with all its base carried."""
    counts: Counter[str] = Counter()
    cartons = {}
    for stowed in (each for load in loads for each in load):
        counts[stowed.id] += stowed.block.cartons
        cartons[stowed.id] = stowed.block.carton.carton(scale)
    check_size(counts.total())
    boxes = [
        Box(name, each.length, each.width, each.height, each.weight, counts[name], "upright")
        for name, each in cartons.items()
    ]
    container = attrs.evolve(scale.container, quantity=len(loads))
    plan = Plan(
        Problem([container], boxes, scale.study.units, {"min_support": 1}),
        [
            Load(container.id, [one for stowed in load for one in _placements(stowed, scale)])
            for load in loads
        ],
        strategy="filltype",
    )
    if violations := validate(plan, registry=Registry(installed=False)):
        raise PluginError(f"filltype made an invalid plan: {violations[0]}")
    return plan
