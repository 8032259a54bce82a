"""Built pallets: each as one box, and where its own boxes finally stand."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from decimal import ROUND_CEILING, Context, Decimal, localcontext
from typing import Any, NamedTuple

import attrs

from cubeout.model import limits
from cubeout.model.box import Box
from cubeout.model.container import Container
from cubeout.model.numbers import EXACT, ZERO, tidy
from cubeout.model.pallet import Pallet, as_container
from cubeout.model.placement import Load, Placement, count_boxes, trusted_load, trusted_placement
from cubeout.model.problem import Problem

#: A box's sizes hold 15 digits, so a built pallet's are rounded up to that.
_UPWARDS = Context(prec=15, rounding=ROUND_CEILING)
_FINEST = Decimal(1).scaleb(-limits.MAX_DECIMALS)


class BuiltPallet(NamedTuple):
    """A pallet with its cargo, and the one box that they are in a container."""

    pallet: Pallet
    cargo: Load
    box: Box

    def named(self, name: str) -> "BuiltPallet":
        """Return it under another id."""
        return self._replace(box=attrs.evolve(self.box, id=name))

    def deck(self, quantity: int = 1) -> Box:
        """Return the empty pallet as a box. A deck of no height gets the least that a box has."""
        box, pallet = self.box, self.pallet
        sizes = box.length, box.width, pallet.deck or _FINEST
        return Box(box.id, *sizes, pallet.tare, quantity, "upright", stop=box.stop)

    def unfold(self, at: Placement) -> list[Placement]:
        """Return the deck and then the boxes, as they stand when the pallet is `at` a place.

        One that lies across has made a quarter turn anticlockwise, as seen from above.
        """
        found = [trusted_placement(at.box, at.x, at.y, at.z, at.dx, at.dy, self.pallet.deck)]
        turned = at.dx != self.box.length
        with localcontext(EXACT):
            floor = at.z + self.pallet.deck
            for one in self.cargo.placements:
                x, y, dx, dy = one.x, one.y, one.dx, one.dy
                if turned:
                    x, y, dx, dy = at.dx - y - dy, x, dy, dx
                corner = tidy(at.x + x), tidy(at.y + y), tidy(floor + one.z)
                found.append(trusted_placement(one.box, *corner, dx, dy, one.dz))
        return found


def built_name(load: Load, number: int) -> str:
    """Return the id, as a box, of the pallet that is a plan's `number`th, from 1."""
    return f"{load.container} #{number}"


def rooms_on_pallets(problem: Problem) -> list[Container]:
    """Return the room on each type of pallet."""
    return [as_container(pallet, problem.boxes) for pallet in problem.pallets]


def _as_box(problem: Problem, pallet: Pallet, room: Container, cargo: Load) -> Box:
    contents = [(problem.box(box), count) for box, count in count_boxes([cargo]).items()]
    with localcontext(EXACT):
        height = pallet.deck + max((one.z + one.dz for one in cargo.placements), default=0)
        weight = pallet.tare + sum(box.weight * count for box, count in contents)
        value = sum((box.worth * count for box, count in contents), ZERO)
    return Box(
        pallet.id,
        room.length,
        room.width,
        _UPWARDS.plus(height if height > 0 else pallet.height),
        _UPWARDS.plus(weight),
        rotation="upright",
        max_load=pallet.max_load,
        stop=contents[0][0].stop if contents else None,
        group=contents[0][0].group if contents else None,
        priority=max((box.priority for box, _ in contents), default=0),
        value=value.quantize(_FINEST, context=EXACT),
    )


def built_pallets(problem: Problem, cargoes: Sequence[Load]) -> dict[str, BuiltPallet]:
    """Return a plan's pallets by their ids as boxes."""
    pallets = {each.id: each for each in problem.pallets}
    rooms = {each.id: each for each in rooms_on_pallets(problem)}
    boxes = {
        cargo: _as_box(problem, pallets[cargo.container], rooms[cargo.container], cargo)
        for cargo in dict.fromkeys(cargoes)
    }
    named = {built_name(cargo, number): cargo for number, cargo in enumerate(cargoes, 1)}
    return {
        name: BuiltPallet(pallets[cargo.container], cargo, boxes[cargo]).named(name)
        for name, cargo in named.items()
    }


def unfolded(load: Load, built: Mapping[str, BuiltPallet]) -> Load:
    """Return a container's load with each built pallet as its deck and its boxes."""
    parts = (built[one.box].unfold(one) if one.box in built else [one] for one in load.placements)
    return trusted_load(load.container, (one for part in parts for one in part), load.size)


def with_decks(problem: Problem, built: Iterable[BuiltPallet], copies: int) -> Problem:
    """Return the problem that unfolded loads belong to: `copies` of each deck are boxes too."""
    decks = (each.deck(copies) for each in built)
    return attrs.evolve(problem, boxes=[*problem.boxes, *decks], pallets=())


def in_stock(problem: Problem, used: Mapping[str, int]) -> list[Container]:
    """Return the containers, each with the number that is left when some are used."""
    left = []
    for each in problem.containers:
        stock, count = problem.stock(each), used.get(each.id, 0)
        if stock is not None:
            placed = () if count else each.placed
            each = attrs.evolve(each, quantity=max(stock - count, 0), placed=placed)
        left.append(each)
    return left


def in_place(containers: Iterable[Container]) -> Counter[str]:
    """Return how many of each box are already in the containers."""
    return Counter(one.box for container in containers for one in container.placed)


def first_stage(problem: Problem, pallets: Sequence[Load]) -> Problem:
    """Return built pallets' own problem, to show them. It has just the boxes that are on them.

    A pallet holds one stop and one group, so within it those mean nothing.
    """
    counts = count_boxes(pallets)
    boxes = [
        attrs.evolve(box, quantity=counts[box.id], stop=None, group=None) for box in problem.boxes
    ]
    settings = {key: value for key, value in problem.constraints.items() if key == "min_support"}
    return Problem(rooms_on_pallets(problem), boxes, problem.units, settings, meta=problem.meta)


def _names_boxes(setting: Any) -> bool:
    parts = list(setting.values()) if isinstance(setting, Mapping) else setting
    return any(map(_names_boxes, parts)) if isinstance(parts, list) else isinstance(parts, str)


def second_stage(problem: Problem, built: Iterable[Box], loads: Sequence[Load]) -> Problem:
    """Return the loads' own problem, to show them. Its boxes are built pallets and loose boxes."""
    loose, rooms = count_boxes(loads) | in_place(problem.containers), rooms_on_pallets(problem)
    boxes = list(built)
    for box in problem.boxes:
        if not any(room.orientations(box) for room in rooms):
            boxes.append(box)
        elif loose[box.id]:
            boxes.append(attrs.evolve(box, quantity=loose[box.id]))
    return attrs.evolve(
        problem,
        containers=in_stock(problem, {}),
        boxes=boxes or [attrs.evolve(problem.boxes[0], quantity=0)],
        constraints={k: v for k, v in problem.constraints.items() if not _names_boxes(v)},
        pallets=(),
    )
