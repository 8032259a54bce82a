"""A container as one load uses it: cut to its size, and priced at its weight."""

from collections.abc import Iterable
from copy import copy
from decimal import Decimal

from cubeout.model.container import Clearance, Container, is_shaped_inside
from cubeout.model.numbers import EXACT, ZERO, round_up, tidy
from cubeout.model.obstacle import corners
from cubeout.model.placement import Load, trusted_load
from cubeout.model.problem import Problem
from cubeout.model.rate import surcharge
from cubeout.model.size import SIDES, Size

_NO_GAPS = Clearance()


def fixed_reach(container: Container, side: str) -> Decimal:
    """Return how far a container's obstacles and contour reach. It is cut only beyond them."""
    axis = SIDES.index(side)
    ends = [corners(each)[1][axis] for each in container.obstacles]
    ends += (point[axis - 1] for point in container.contour or () if axis)
    return max(ends, default=ZERO)


def cut_side(container: Container, side: str, needed: Decimal) -> Decimal:
    """Return the least that a side can be cut to, if it must be at least `needed`."""
    made, own = container.made_to_size, getattr(container, side)
    if made is None or side not in made.sides:
        return Decimal(own)
    if is_shaped_inside(container):
        needed = max(needed, fixed_reach(container, side))
    return tidy(min(own, round_up(needed, made.step) if made.step else needed))


def least_size(container: Container, reach: Iterable[Decimal]) -> Size:
    """Return the least inside sizes for cargo that reaches so far along x, y and z."""
    gaps, sizes = container.clearance or _NO_GAPS, []
    for side, end, gap in zip(SIDES, reach, (gaps.ends, gaps.sides, gaps.top), strict=True):
        needed = EXACT.add(end, gap) if end > 0 else getattr(container, side)
        sizes.append(cut_side(container, side, needed))
    return Size(*sizes)


def size_around(container: Container, extent: Iterable[Decimal]) -> Size:
    """Return the least inside sizes for one box that lies with such an extent."""
    gaps = container.clearance or _NO_GAPS
    return least_size(container, map(EXACT.add, (gaps.ends, gaps.sides, ZERO), extent))


def size_of(container: Container, load: Load) -> Size | None:
    """Return the inside sizes of a load's carton, if that is made to size."""
    if container.made_to_size is None:
        return None
    if load.size:
        return load.size
    ends = [
        (EXACT.add(one.x, one.dx), EXACT.add(one.y, one.dy), EXACT.add(one.z, one.dz))
        for one in load.placements
    ]
    return least_size(container, map(max, zip((ZERO,) * 3, *ends, (ZERO,) * 3, strict=True)))


def with_size(problem: Problem, load: Load) -> Load:
    """Return a load that states its size, if its carton is made to size."""
    size = size_of(problem.container(load.container), load)
    return load if size is load.size else trusted_load(load.container, load.placements, size)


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


def lighter(container: Container, max_weight: Decimal) -> Container:
    """Return a container with a lower limit on its cargo, which may have any number of digits."""
    other = copy(container)
    object.__setattr__(other, "max_weight", max_weight)
    return other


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
