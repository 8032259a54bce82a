"""The first stage: builds pallets that can then be loaded."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import cache, partial
from typing import Any, NamedTuple

import attrs

from cubeout.constraints.base import Constraint
from cubeout.constraints.ruleset import RuleSet
from cubeout.model.box import Box
from cubeout.model.container import Container
from cubeout.model.numbers import ZERO
from cubeout.model.placement import Load
from cubeout.model.problem import Problem
from cubeout.model.stages import rooms_on_pallets
from cubeout.model.violation import Violation
from cubeout.primitives.allowed import Allowed
from cubeout.primitives.base import Primitive, by_box
from cubeout.primitives.bearing import Bearing
from cubeout.primitives.height import HeightRange
from cubeout.primitives.resource import Resource, limit_of
from cubeout.primitives.resting import RestsOn, Support
from cubeout.primitives.sharing import Conflict, Together
from cubeout.stages.moving import centre_of_weight, moved
from cubeout.stages.reasons import RUN_OUT
from cubeout.stages.rooms import Rooms, Route
from cubeout.stages.rules import Relayed, Solver, Stage, additions, is_of_the_container
from cubeout.validation.validator import check_load

#: Building the pallets is the harder stage, and gets this share of the time.
_SHARE = 0.7


class Lot(NamedTuple):
    """Boxes that may share pallets, and the route by which each type of pallet takes them."""

    boxes: list[Box]
    routes: list[Route]


@attrs.frozen
class _Smaller(Constraint):
    """A pallet holds no more than so many boxes."""

    name = "pallets"
    most: int

    def restrictions(self, problem: Problem) -> list[Resource]:
        return [Resource({box.id: 1 for box in problem.boxes}, self.most)]


def sort_into_lots(
    rooms: Rooms, boxes: Sequence[Box], containers: Sequence[Container]
) -> tuple[list[Lot], list[Box]]:
    """Return the lots, the highest priority first, and the boxes that no pallet takes."""
    staging, options = rooms.staging, rooms.routes(containers)
    groups = by_box(staging.final.of(Together))
    confined = by_box(each for each in staging.final.of(Allowed) if each.containers is not None)
    scarce = all(each.quantity is not None for each in containers)
    lots: dict[object, Lot] = {}
    loose = []
    for box in sorted(boxes, key=lambda box: -box.priority):
        best = [next((r for r in routes if rooms.takes(box, r)), None) for routes in options]
        if not any(best):
            loose.append(box)
            continue
        # A pallet that is too small for a box need not part it from those that it does take.
        routes = [
            route or every[0]
            for route, every in zip(best, options, strict=True)
            if route or not every[0].room.orientations(box)
        ]
        key = (
            staging.shared(box),
            tuple((route.pallet.id, route.container.id) for route in routes),
            tuple(map(id, groups.get(box.id, ()))),
            frozenset(frozenset(each.containers) for each in confined.get(box.id, ())),
            # Where pallets may be left behind, none mixes priorities.
            scarce and box.id not in groups and box.priority,
        )
        lots.setdefault(key, Lot([], routes)).boxes.append(box)
    return list(lots.values()), loose


def _lowered(routes: Sequence[Route], rule: Constraint, each: Any) -> Iterator[Primitive]:
    """Yield what a primitive that holds in containers asks of a pallet on their floor."""
    if isinstance(each, Support | Bearing | RestsOn | Conflict):
        yield each
    elif isinstance(each, Resource) and not is_of_the_container(rule):
        limits = {route.room.id: limit_of(each, route.container) for route in routes}
        yield attrs.evolve(each, limit=limits)
    elif isinstance(each, Allowed) and each.orientations is not None:
        yield attrs.evolve(each, containers=None)
    elif isinstance(each, HeightRange):
        decks = [route.pallet.deck for route in routes]
        highest = each.highest and max(each.highest - max(decks), ZERO)
        yield HeightRange(each.boxes, max(each.lowest - min(decks), ZERO), highest)


def _stage(rooms: Rooms, lot: Lot, used: Mapping[str, int], most: int | None) -> Stage:
    staging, routes = rooms.staging, {route.room.id: route for route in lot.routes}
    left = [
        attrs.evolve(r.room, quantity=r.room.quantity and r.room.quantity - used.get(name, 0))
        for name, r in routes.items()
    ]
    problem = staging.building(lot.boxes, left)
    added = additions(staging.final, partial(_lowered, lot.routes), staging.on_pallets(problem))

    def judge(rules: RuleSet, cargo: Load) -> Iterator[Violation]:
        return rooms.objections(cargo, routes[cargo.container], rules)

    stepwise = (rule for rule in staging.final.callbacks if rule.incremental)
    added += (Relayed(rule, partial(judge, rooms.standing.alone(rule))) for rule in stepwise)
    if most is not None:
        added.append(_Smaller(most))
    return Stage(problem, staging.on_pallets, added)


def _centred(rooms: Rooms, whole: Mapping[str, Container], cargo: Load) -> Load:
    """Return cargo in the middle of its pallet, if it may overhang or balance matters."""
    problem, room, boxes = rooms.staging.problem, whole[cargo.container], cargo.placements
    overhangs = any(each.overhang for each in problem.pallets if each.id == room.id)
    weighed = not all(check.incremental for check in rooms.staging.final.checks)
    centre = centre_of_weight(cargo, problem) if weighed and not overhangs else None
    if not boxes or not (overhangs or centre):
        return cargo
    centre = centre or (
        (min(b.x for b in boxes) + max(b.x + b.dx for b in boxes)) / 2,
        (min(b.y for b in boxes) + max(b.y + b.dy for b in boxes)) / 2,
    )
    shifted = moved(cargo, room, room.length / 2 - centre[0], room.width / 2 - centre[1])
    return cargo if any(check_load(shifted, rooms.rules.problem, rooms.rules)) else shifted


def build(
    rooms: Rooms, lots: Sequence[Lot], used: Counter[str], most: int | None, solve: Solver
) -> tuple[list[Load], dict[str, str]]:
    """Return the cargo of each new pallet, and why some boxes are on none.

    `used` counts the pallets of each type that are gone. One holds `most` boxes at most.
    """
    staging = rooms.staging
    centred = cache(partial(_centred, rooms, {r.id: r for r in rooms_on_pallets(staging.problem)}))
    grouped = by_box(staging.final.of(Together))
    built: list[Load] = []
    reasons: dict[str, str] = {}
    # The lots of a group are built one after the other, and all or none of them take pallets.
    sets: dict[object, list[Lot]] = {}
    for lot in lots:
        sets.setdefault(id(grouped.get(lot.boxes[0].id, [lot])[0]), []).append(lot)
    ahead = len(lots)
    for together in sets.values():
        new: list[Load] = []
        whole, after = True, used.copy()
        for lot in together:
            plan = solve(
                _stage(rooms, lot, after, most), 1 / (ahead + len(lots) * (1 / _SHARE - 1))
            )
            ahead -= 1
            new += plan.loads
            after.update(load.container for load in plan.loads)
            spare = [route for route in lot.routes if route.room.quantity != after[route.room.id]]
            for left in plan.unpacked:
                in_stock = any(rooms.takes(staging.problem.box(left.box), route) for route in spare)
                reasons[left.box] = f"on pallets, {left.reason}" if in_stock else RUN_OUT
                whole = whole and left.box not in grouped
        if whole:
            built += map(centred, new)
            used = after
    return built, reasons
