"""A container as one load uses it: cut to its size, and priced at its weight."""

from collections.abc import Iterable
from copy import copy
from decimal import Decimal

from cubeout.model.container import Clearance, Container
from cubeout.model.numbers import EXACT, ZERO, round_up, tidy
from cubeout.model.placement import Load
from cubeout.model.problem import Problem
from cubeout.model.rate import surcharge
from cubeout.model.size import SIDES, Size

_NO_GAPS = Clearance()


def least_size(container: Container, reach: Iterable[Decimal]) -> Size:
    """Return the least inside sizes for cargo that reaches so far along x, y and z."""
    made, gaps, sizes = container.made_to_size, container.clearance or _NO_GAPS, []
    for side, end, gap in zip(SIDES, reach, (gaps.ends, gaps.sides, gaps.top), strict=True):
        size = getattr(container, side)
        if made and side in made.sides and end > 0:
            needed = EXACT.add(end, gap)
            size = min(size, round_up(needed, made.step) if made.step else needed)
        sizes.append(size)
    return Size(*sizes)


def size_of(container: Container, load: Load) -> Size | None:
    """Return the inside sizes of a load's carton, if that is made to size."""
    if container.made_to_size is None:
        return None
    ends = [
        (EXACT.add(one.x, one.dx), EXACT.add(one.y, one.dy), EXACT.add(one.z, one.dz))
        for one in load.placements
    ]
    return load.size or least_size(
        container, map(max, zip((ZERO,) * 3, *ends, (ZERO,) * 3, strict=True))
    )


def cut(container: Container, size: Size) -> Container:
    """Return a carton at other inside sizes, with walls as thick as before, to be cut no more."""
    # Copied without the checks, since the validator must be able to judge any size in a plan.
    smaller, put = copy(container), object.__setattr__
    put(smaller, "made_to_size", None)
    for side, inside in zip(SIDES, size, strict=True):
        put(smaller, side, inside)
    if container.outer:
        walls = map(EXACT.subtract, container.outer, (getattr(container, side) for side in SIDES))
        put(smaller, "outer", Size(*map(EXACT.add, walls, size)))
    return smaller


def as_used(problem: Problem, load: Load) -> Container:
    """Return a load's container, cut down if it is made to size."""
    container = problem.container(load.container)
    size = size_of(container, load)
    return container if size is None else cut(container, size)


def cargo_weight(problem: Problem, load: Load) -> Decimal:
    """Return what a load's boxes weigh."""
    weight = ZERO
    for one in load.placements:
        weight = EXACT.add(weight, problem.box(one.box).weight)
    return weight


def charge(container: Container, weight: Decimal) -> Decimal:
    """Return a container's price. Past its rate's last band, which is invalid, that band counts."""
    price, rate = container.price(weight), container.rate
    if price is not None or rate is None:
        return price or ZERO
    extra = surcharge(rate, container.outside, EXACT.add(container.tare, weight))
    return tidy(EXACT.add(EXACT.add(container.cost, rate.bands[-1].price), extra))
