"""The boxes that a plan leaves out, and why."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal, localcontext

import attrs

from cubeout.model import fields
from cubeout.model.box import Box
from cubeout.model.container import Container, has_room, is_shaped_inside
from cubeout.model.numbers import EXACT, ZERO, show, size
from cubeout.model.parcel import cut, size_around
from cubeout.model.placement import Load, count_boxes
from cubeout.model.problem import Problem

NO_ROOM = "no room"
UNCLEAR = "no room that keeps the rules"
NOT_FOUND = "the search ended before it found a place that keeps the rules"


@attrs.frozen(field_transformer=fields.named)
class Unpacked:
    """Boxes of one type that are left out.

    Parameters
    ----------
    box
        The box's id.
    quantity
        How many. None (null in a file) where as many as fit were asked for, and none does.
    reason
        Why, in words.
    """

    box: str = attrs.field(converter=fields.name)
    quantity: int | None = attrs.field(converter=fields.quantity)
    reason: str = NO_ROOM


def left_out(problem: Problem, loads: Sequence[Load]) -> Iterator[Unpacked]:
    """Yield what `loads` leave of the problem's boxes. Only `pack` asks the rules for reasons."""
    packed = count_boxes(loads)
    spare = None
    used = Counter(load.container for load in loads)
    unused = [each for each in problem.containers if problem.stock(each) != used[each.id]]
    for box in problem.boxes:
        left = None if box.quantity is None else box.quantity - packed[box.id]
        if packed[box.id] if left is None else left <= 0:
            continue
        reason = why_it_fits_nowhere(box, problem)
        if reason is None and box.group is not None:
            reason = f"no room for all of the group {show(box.group)} in one container"
        if reason is None and any(_takes(container, box) for container in unused):
            reason = NOT_FOUND
        if reason is None and box.weight:
            spare = spare or _spare_weights(problem, loads)
            weights = [each for container, each in spare if _takes(container, box)]
            if weights and box.weight > max(weights):
                reason = "the weight limit is reached"
        yield Unpacked(box.id, left, reason or NO_ROOM)


def _spare_weights(problem: Problem, loads: Sequence[Load]) -> list[tuple[Container, Decimal]]:
    """Return, for each type of container in use, the most weight that a load could still take."""
    weights = {box.id: box.weight for box in problem.boxes}
    containers = {container.id: container for container in problem.containers}
    spare: dict[str, Decimal] = {}
    for load in loads:
        if load.container in containers:
            limit, left = containers[load.container].payload, Decimal("Infinity")
            if limit is not None:
                with localcontext(EXACT):
                    left = limit - sum(weights.get(one.box, ZERO) for one in load.placements)
            spare[load.container] = max(left, spare.get(load.container, left))
    return [(containers[name], left) for name, left in spare.items()]


def _takes(container: Container, box: Box) -> bool:
    """Return whether an empty container takes a box, and its rate has a price for the two."""
    if not _holds(container, box):
        return False
    return container.rate is None or _billed(container, box) <= container.rate.bands[-1].up_to


def _billed(container: Container, box: Box) -> Decimal:
    """Return the least that a box is billed as, alone in a container that holds it."""
    gross, rate = EXACT.add(container.tare, box.weight), container.rate
    if rate is None:
        return gross
    if container.made_to_size is None:
        return rate.billed_weight(container.outside, gross)
    cartons = (cut(container, size_around(container, way)) for way in container.orientations(box))
    return min(rate.billed_weight(each.outside, gross) for each in cartons)


def _holds(container: Container, box: Box) -> bool:
    """Return whether an empty container holds a box, without turning one that is plainly small."""
    limit, door = container.payload, container.door
    small = max(box.outer) <= min(container.room) and (door is None or door.admits(box))
    small = small and not is_shaped_inside(container)
    return (small and (limit is None or box.weight <= limit)) or bool(container.orientations(box))


def why_it_fits_nowhere(box: Box, problem: Problem) -> str | None:
    """Return why no empty container takes `box`, or None if one does."""
    containers = [container for container in problem.containers if container.quantity != 0]
    if any(_takes(container, box) for container in containers):
        return None
    if not containers:
        return "no container is in stock"
    unit = problem.units.length
    roomy = [container for container in containers if _has_room(container, box.orientations)]
    if not roomy:
        longest, inside = max(box.outer), max(max(container.room) for container in containers)
        if longest > inside:
            return (
                f"{show(longest)} {unit} long, and the longest inside of any container is "
                f"{show(inside)} {unit}"
            )
        sizes = f"{' × '.join(map(show, box.outer))} {unit}"
        turned = attrs.evolve(box, rotation="any").orientations
        if any(_has_room(container, turned) for container in containers):
            return f"{sizes} would fit only if turned in a way that its rotation forbids"
        return f"{sizes} fits in no container, however it is turned"
    shapes = {"the obstacles" if each.obstacles else "the contour" for each in roomy}
    shapes |= {"the contour" for each in roomy if each.contour}
    roomy = [each for each in roomy if _has_place(each, box)]
    if not roomy:
        sizes = f"{' × '.join(map(show, box.outer))} {unit}"
        return f"{sizes} fits in no container, for {' or '.join(sorted(shapes))}"
    entered = [each for each in roomy if each.door is None or each.door.admits(box)]
    if not entered:
        return f"{' × '.join(map(show, box.outer))} {unit} does not pass the door"
    unit = problem.units.weight
    bulky = [
        (_billed(c, box), c.rate.bands[-1].up_to) for c in entered if c.rate and _holds(c, box)
    ]
    if bulky:
        billed, last = min(bulky)
        return (
            f"its smallest parcel is billed as {size(billed)} {unit}, and the rate ends at "
            f"{show(last)} {unit}"
        )
    most = max(ZERO, *(container.payload or ZERO for container in entered))
    return (
        f"weighs {show(box.weight)} {unit}, and no container that it fits takes a weight above "
        f"{show(most)} {unit}"
    )


def _has_place(container: Container, box: Box) -> bool:
    ways = (way for way in box.orientations if _has_room(container, [way]))
    return any(has_room(container, box, *way) for way in ways)


def _has_room(container: Container, orientations: Iterable[Iterable[Decimal]]) -> bool:
    room = container.room
    return any(
        all(side <= most for side, most in zip(orientation, room, strict=True))
        for orientation in orientations
    )
