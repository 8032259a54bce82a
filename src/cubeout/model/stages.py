"""A problem with pallets as two ordinary ones: boxes onto pallets, and pallets into containers."""

from collections import Counter
from collections.abc import Mapping, Sequence
from decimal import ROUND_CEILING, Context, Decimal, localcontext
from itertools import combinations, product
from typing import Any

import attrs

from cubeout.model import limits
from cubeout.model.box import Box
from cubeout.model.container import Container
from cubeout.model.numbers import EXACT, ZERO
from cubeout.model.pallet import as_container
from cubeout.model.placement import Load, count_boxes
from cubeout.model.problem import Problem

#: A box's sizes hold 15 digits, so a built pallet's are rounded up to that.
_UPWARDS = Context(prec=15, rounding=ROUND_CEILING)
_FINEST = Decimal(1).scaleb(-limits.MAX_DECIMALS)


def _apart(problem: Problem) -> list[list[str]]:
    setting = problem.constraints.get("apart") or []
    lists: list[list[str]] = setting["lists"] if isinstance(setting, Mapping) else setting
    return lists


def _settings(problem: Problem, apart: list[list[str]], *dropped: str) -> dict[str, Any]:
    kept = {k: v for k, v in problem.constraints.items() if k not in ("apart", *dropped)}
    return {**kept, "apart": apart} if apart else kept


def building(problem: Problem, boxes: Sequence[Box], pallets: Sequence[Container]) -> Problem:
    """Return the problem of putting some of the boxes on pallets.

    A pallet holds one stop and one group, so within it those mean nothing. Balance is for vehicles.
    """
    ids = {box.id for box in boxes}
    apart = [[name for name in names if name in ids] for names in _apart(problem)]
    return Problem(
        pallets,
        [attrs.evolve(box, stop=None, group=None) for box in boxes],
        problem.units,
        _settings(problem, [names for names in apart if len(names) > 1], "max_cog_offset"),
    )


def first_stage(problem: Problem, pallets: Sequence[Load]) -> Problem:
    """Return the problem that built pallets answer. It has just the boxes that are on them."""
    counts = count_boxes(pallets)
    boxes = [attrs.evolve(box, quantity=counts[box.id]) for box in problem.boxes]
    return building(
        problem, boxes, [as_container(pallet, problem.boxes) for pallet in problem.pallets]
    )


def loose_boxes(problem: Problem) -> list[Box]:
    """Return the boxes that travel without a pallet: those that fit none, and those in place."""
    placed = Counter(one.box for container in problem.containers for one in container.placed)
    rooms = [as_container(pallet, problem.boxes) for pallet in problem.pallets]
    loose = []
    for box in problem.boxes:
        if not any(room.orientations(box) for room in rooms):
            loose.append(box)
        elif placed[box.id]:
            loose.append(attrs.evolve(box, quantity=placed[box.id]))
    return loose


def built_name(load: Load, number: int) -> str:
    """Return the id, as a box, of the pallet that is a plan's `number`th, from 1."""
    return f"{load.container} #{number}"


def built_pallet(problem: Problem, load: Load, name: str) -> Box:
    """Return a loaded pallet as one box."""
    pallet = {each.id: each for each in problem.pallets}[load.container]
    contents = [(problem.box(box), count) for box, count in count_boxes([load]).items()]
    with localcontext(EXACT):
        height = pallet.deck + max((one.z + one.dz for one in load.placements), default=0)
        weight = pallet.tare + sum(box.weight * count for box, count in contents)
        value = sum((box.worth * count for box, count in contents), ZERO)
    room = as_container(pallet, problem.boxes)
    return Box(
        name,
        room.length,
        room.width,
        _UPWARDS.plus(height or pallet.height),
        _UPWARDS.plus(weight),
        rotation="upright",
        max_load=pallet.max_load,
        stop=contents[0][0].stop if contents else None,
        group=contents[0][0].group if contents else None,
        priority=max((box.priority for box, _ in contents), default=0),
        value=value.quantize(_FINEST, context=EXACT),
    )


def second_stage(problem: Problem, built: Sequence[tuple[Box, Load]]) -> Problem:
    """Return the problem of putting built pallets, and loose boxes, into the containers."""
    loose = loose_boxes(problem)
    carriers: dict[str | None, dict[str, None]] = {}
    for box, load in built:
        for name in (box.group, *count_boxes([load])):
            carriers.setdefault(name, {})[box.id] = None
    for box in loose:
        for name in (box.group, box.id):
            carriers.setdefault(name, {})[box.id] = None
    apart = [
        [one, other]
        for names in _apart(problem)
        for first, second in combinations(dict.fromkeys(names), 2)
        for one, other in product(carriers.get(first, ()), carriers.get(second, ()))
    ]
    boxes = [box for box, _ in built] + loose
    return Problem(
        [attrs.evolve(each, quantity=problem.stock(each)) for each in problem.containers],
        boxes or [attrs.evolve(problem.boxes[0], quantity=0)],
        problem.units,
        _settings(problem, apart),
    )
