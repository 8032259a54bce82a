"""Packs a problem with pallets in two stages, each by an ordinary strategy."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from decimal import localcontext

import attrs

from cubeout.model import limits, stages
from cubeout.model.box import Box
from cubeout.model.container import Container
from cubeout.model.numbers import EXACT
from cubeout.model.pallet import Pallet, as_container
from cubeout.model.placement import Load, count_boxes
from cubeout.model.plan import Plan
from cubeout.model.problem import Problem

#: Packs an ordinary problem in a share of the time left.
Solver = Callable[[Problem, float], Plan]
#: Building the pallets is the harder stage, and gets this share of the time.
_BUILDING = 0.7


def _room_on(pallet: Pallet, problem: Problem) -> Container | None:
    """Return the room on a pallet, no higher or heavier than the best container takes it."""
    room = as_container(pallet, problem.boxes)
    flat = Box(pallet.id, room.length, room.width, pallet.deck or 1e-9, pallet.tare, 1, "upright")
    options = []
    for container in problem.containers:
        inside = min(
            container.room[2],
            container.door.height if container.door else room.height + pallet.deck,
        )
        if container.quantity != 0 and container.orientations(flat) and inside > pallet.deck:
            weights = [] if container.max_weight is None else [container.max_weight - pallet.tare]
            weights += [] if room.max_weight is None else [room.max_weight]
            height = min(room.height, inside - pallet.deck)
            options.append(attrs.evolve(room, height=height, max_weight=min(weights, default=None)))
    return max(
        options,
        key=lambda each: (each.height, each.max_weight is None, each.max_weight or 0),
        default=None,
    )


def _lots(problem: Problem) -> list[list[Box]]:
    """Return the sets of boxes that may share a pallet, the highest priority first."""
    loose = {box.id: box.quantity for box in stages.loose_boxes(problem)}
    stocks = [problem.stock(container) for container in problem.containers]
    room = sum(each.volume * (n or 0) for each, n in zip(problem.containers, stocks, strict=True))
    lots: dict[object, list[Box]] = {}
    for box in sorted(problem.boxes, key=lambda box: -box.priority):
        quantity = box.quantity
        if quantity is None:
            quantity = min(int(room / box.volume), limits.MAX_QUANTITY)
        taken = loose.get(box.id, 0)
        if taken is not None and quantity > taken:
            # Where pallets may be left behind, none mixes priorities.
            key = box.stop, box.group, None not in stocks and box.priority
            lots.setdefault(key, []).append(attrs.evolve(box, quantity=quantity - taken))
    return list(lots.values())


def _on_the_deck(load: Load, problem: Problem) -> Load:
    """Return a pallet's load, moved to the middle if it may overhang: it then does so least."""
    pallet = next(each for each in problem.pallets if each.id == load.container)
    if not pallet.overhang:
        return load
    room, boxes = as_container(pallet, problem.boxes), load.placements
    with localcontext(EXACT):
        x = (room.length - min(b.x for b in boxes) - max(b.x + b.dx for b in boxes)) / 2
        y = (room.width - min(b.y for b in boxes) - max(b.y + b.dy for b in boxes)) / 2
        moved = [attrs.evolve(one, x=one.x + x, y=one.y + y) for one in boxes]
    return attrs.evolve(load, placements=moved)


def _build(problem: Problem, solve: Solver) -> tuple[list[Load], set[str | None]]:
    """Return built pallets, and the groups that could not all be put on pallets."""
    rooms = [room for pallet in problem.pallets if (room := _room_on(pallet, problem))]
    lots = _lots(problem)
    built: list[Load] = []
    broken: set[str | None] = set()
    for number, boxes in enumerate(lots):
        used = Counter(load.container for load in built)
        left = [attrs.evolve(r, quantity=r.quantity and r.quantity - used[r.id]) for r in rooms]
        ahead = len(lots) - number
        share = 1 / (ahead + len(lots) * (1 / _BUILDING - 1))
        plan = solve(stages.building(problem, boxes, left), share) if left else None
        built += (_on_the_deck(load, problem) for load in (plan.loads if plan else ()))
        if plan is None or plan.unpacked:
            broken.add(boxes[0].group)
    return built, broken - {None}


def _kinds(problem: Problem, pallets: Sequence[Load]) -> list[tuple[Box, list[Load]]]:
    """Return built pallets with those alike together, as one type of box."""
    alike: dict[object, tuple[Box, list[Load]]] = {}
    for number, load in enumerate(pallets, 1):
        box = stages.built_pallet(problem, load, stages.built_name(load, number))
        key = attrs.evolve(box, id=load.container), frozenset(count_boxes([load]))
        alike.setdefault(key, (box, []))[1].append(load)
    return [(attrs.evolve(box, quantity=len(loads)), loads) for box, loads in alike.values()]


def pack_in_stages(problem: Problem, solve: Solver) -> Plan:
    """Return a plan that puts boxes on pallets and the pallets in containers."""
    built, broken = _build(problem, solve)
    kinds = [kind for kind in _kinds(problem, built) if kind[0].group not in broken]
    without = [attrs.evolve(b, quantity=0) if b.group in broken else b for b in problem.boxes]
    loading = stages.second_stage(
        attrs.evolve(problem, boxes=without), [(box, loads[0]) for box, loads in kinds]
    )
    loaded = solve(loading, 1.0)
    waiting: dict[str, Iterator[Load]] = {box.id: iter(loads) for box, loads in kinds}
    pallets: list[Load] = []

    def name(box: str) -> str:
        """Return the id of a loose box, or number the next pallet of a kind."""
        if box not in waiting:
            return box
        pallets.append(next(waiting[box]))
        return stages.built_name(pallets[-1], len(pallets))

    loads = [
        Load(load.container, [attrs.evolve(one, box=name(one.box)) for one in load.placements])
        for load in loaded.loads
    ]
    return Plan(problem, loads, pallets=pallets, strategy=loaded.strategy)
