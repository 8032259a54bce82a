"""A few sizes of a carton that is made to size, for an engine to share an order among."""

from collections.abc import Iterator, Mapping

from cubeout.constraints.ruleset import RuleSet
from cubeout.cutting.carton import UNPRICED, Carton, Sides
from cubeout.model.box import Box
from cubeout.model.container import Container
from cubeout.model.numbers import ZERO
from cubeout.model.parcel import size_around
from cubeout.model.size import Size

#: Of the sizes that are grown from one box, this many are kept.
_KEPT = 6


def _around(carton: Carton, box: Box) -> Sides:
    """Return the cheapest size for one box, and of those the flattest and least wide."""
    container = carton.container
    sizes = (tuple(size_around(container, way)) for way in container.orientations(box))
    return min(sizes, key=lambda sides: (carton.price(sides, box.weight), sides[2], sides[1]))


def _grown(carton: Carton, start: Sides) -> Iterator[Sides]:
    """Yield each size past which an empty carton costs more, growing the shortest side first."""
    sides, cost = list(start), carton.price(start, ZERO)[0]
    ahead = [[s for s in reversed(carton.sizes[axis]) if s > sides[axis]] for axis in range(3)]
    while cost < UNPRICED[0]:
        steps = [
            (carton.price([*sides[:n], own[-1], *sides[n + 1 :]], ZERO)[0], own[-1], n)
            for n, own in enumerate(ahead)
            if own
        ]
        dearer, _, axis = min(steps, default=(UNPRICED[0], ZERO, 0))
        if dearer != cost:
            yield tuple(sides)
        if steps:
            sides[axis] = ahead[axis].pop()
        cost = dearer


def _holds(carton: Carton, sides: Sides, box: Box) -> bool:
    return any(
        all(extent + gap <= side for extent, gap, side in zip(way, carton.gaps, sides, strict=True))
        for way in box.orientations
    )


def ladder(container: Container, counts: Mapping[str, int], rules: RuleSet) -> list[Size]:
    """Return the largest sizes at each price, and one for each box that fits none of those."""
    boxes = [box for box in map(rules.problem.box, counts) if container.orientations(box)]
    if not boxes or container.rate is None:
        return [Size(container.length, container.width, container.height)] if boxes else []
    starts = [
        max(boxes, key=lambda box: box.volume * counts[box.id]),
        max(boxes, key=lambda box: max(box.outer)),
        min(boxes, key=lambda box: max(box.outer)),
    ]
    found: dict[Sides, None] = {}
    for start in {box.id: box for box in starts}.values():
        shorter = {box.id: counts[box.id] for box in boxes if max(box.outer) <= max(start.outer)}
        carton = Carton(container, shorter, rules, every=False)
        sizes = list(_grown(carton, _around(carton, start)))
        last = len(sizes) - 1
        found |= {sizes[last - last * n // (_KEPT - 1)]: None for n in range(_KEPT) if sizes}
    if carton.price(carton.largest, ZERO) < UNPRICED:
        found[carton.largest] = None
    for box in sorted(boxes, key=lambda box: -box.volume):
        if not any(_holds(carton, sides, box) for sides in found):
            found[tuple(_around(carton, box))] = None
    return [Size(*sides) for sides in found]
