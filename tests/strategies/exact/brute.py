"""A brute force on small whole-number grids. It shares nothing with the search."""

from fractions import Fraction
from functools import cache
from itertools import product


def _cells(corner, size):
    return frozenset(
        product(*(range(at, at + side) for at, side in zip(corner, size, strict=True)))
    )


@cache
def _spots(room, ways):
    """Every place for a box: its level, its cells, and the cells under its base."""
    return [
        (z, _cells((x, y, z), way), _cells((x, y, z - 1), (*way[:2], 1)))
        for way in ways
        for x, y, z in product(*(range(r - s + 1) for r, s in zip(room, way, strict=True)))
    ]


@cache
def fits(room, boxes, support=0):
    """Return whether boxes, each a tuple of its ways, can be placed on the grid of `room`."""
    spots = [_spots(room, ways) for ways in boxes]

    @cache
    def place(left, taken):
        if not left:
            return True
        # With support, any box may be the next from the floor up.
        for box in left if support else left[:1]:
            rest = tuple(other for other in left if other != box)
            for level, cells, under in spots[box]:
                carried = level == 0 or len(under & taken) >= support * len(under)
                if carried and taken.isdisjoint(cells) and place(rest, taken | cells):
                    return True
        return False

    return all(spots) and place(tuple(range(len(boxes))), frozenset())


def ways_of(box):
    return tuple(tuple(map(int, way)) for way in box.orientations)


def _holds(problem, container, boxes):
    names = {name for box in boxes for name in (box.id, box.group)}
    if any(len(names & set(listed)) > 1 for listed in problem.constraints.get("apart", ())):
        return False
    if container.max_weight is not None and sum(b.weight for b in boxes) > container.max_weight:
        return False
    if sum(box.volume for box in boxes) > container.volume:
        return False
    room = tuple(map(int, container.room))
    by_size = sorted(boxes, key=lambda box: (-box.volume, box.orientations))
    return fits(room, tuple(map(ways_of, by_size)), Fraction(problem.min_support))


def _partitions(units):
    """Yield every list of loads, from the units or some of them."""
    if not units:
        yield []
        return
    for loads in _partitions(units[1:]):
        yield loads
        yield [units[0], *loads]
        for index, load in enumerate(loads):
            yield [*loads[:index], units[0] + load, *loads[index + 1 :]]


def rank(problem, boxes, containers):
    """Return the objective, greater for the better plan."""
    levels = sorted({box.priority for box in problem.boxes}, reverse=True)
    return (
        [sum(box.worth for box in boxes if box.priority == level) for level in levels],
        sum(not box.worth for box in boxes),
        -sum(each.cost for each in containers),
        -len(containers),
        -sum(each.volume for each in containers),
    )


def rank_of(plan):
    problem = plan.problem
    boxes = [problem.box(one.box) for load in plan.loads for one in load.placements]
    return rank(problem, boxes, [problem.container(load.container) for load in plan.loads])


def valid_plans(problem, holds=_holds):
    """Yield the boxes and the containers of every valid plan."""
    units = {}
    for box in problem.boxes:
        for copy in range(box.quantity):
            units.setdefault(box.group or (box.id, copy), []).append(box)
    for loads in _partitions(list(units.values())):
        options = [[c for c in problem.containers if holds(problem, c, load)] for load in loads]
        for chosen in product(*options):
            if all(c.quantity is None or chosen.count(c) <= c.quantity for c in chosen):
                yield [box for load in loads for box in load], chosen
