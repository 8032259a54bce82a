"""The room that a container lacks, as cuboids: its obstacles, and its contour in steps."""

import math
from bisect import bisect_left
from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import groupby, pairwise
from typing import NamedTuple

from cubeout.instance.boxes import Triple
from cubeout.model.container import Container
from cubeout.model.contour import Contour, span_at
from cubeout.model.grid import Grid
from cubeout.model.obstacle import corners

#: A slope as high as the container has at most this many steps, and any slope at least so many.
_STEPS, _FEWEST_STEPS = 32, 4
#: Sums of heights are listed up to this many times their common divisor.
_MOST_SUMS = 2**16


class Solid(NamedTuple):
    """A cuboid from the corner of the usable room. It may reach outside."""

    low: Triple
    high: Triple
    bears: bool = False


def _stacked_heights(heights: set[int], roof: int) -> list[int]:
    """Return the levels that boxes can reach; none if those are too many to list."""
    unit = math.gcd(*heights) or 1
    if roof // unit > _MOST_SUMS:
        return []
    sums, mask = 1, (2 << roof // unit) - 1
    for height in sorted(heights):
        step = height // unit
        while step <= roof // unit and (step > height // unit or not sums >> step & 1):
            sums, step = (sums | sums << step) & mask, 2 * step
    return [level * unit for level, bit in enumerate(reversed(f"{sums:b}")) if bit == "1"]


def _levels(contour: Contour, step: Fraction, roof: int, heights: set[int]) -> list[int]:
    """Return the levels at which the steps touch the contour: where they can, those of boxes."""
    reached, levels = _stacked_heights(heights, roof), {0, roof}
    for (y0, z0), (y1, z1) in pairwise([*contour, contour[0]]):
        low, high = sorted((Fraction(z0) / step, Fraction(z1) / step))
        levels |= {math.floor(low), math.ceil(low), math.floor(high), math.ceil(high)}
        if y0 == y1 or low == high:
            continue
        most = min(max(math.ceil(_STEPS * (high - low) / roof), _FEWEST_STEPS), _STEPS)
        within = reached[bisect_left(reached, low) : bisect_left(reached, high)]
        if not reached or len(within) > most:
            even = [math.ceil(low + (high - low) * n / most) for n in range(most)]
            near = (within[min(bisect_left(within, z), len(within) - 1)] for z in even)
            within = list(near) if within else even
        levels.update(within)
    return sorted(level for level in levels if level <= roof)


def _steps(
    contour: Contour, step: Fraction, start: int, size: Triple, heights: set[int]
) -> Iterator[Solid]:
    length, width, roof = size
    slabs = []
    for low, high in pairwise(_levels(contour, step, roof, heights)):
        under, over = span_at(contour, low * step), span_at(contour, high * step)
        left = math.ceil(max(under[0], over[0]) / step) - start if under and over else width
        right = math.floor(min(under[1], over[1]) / step) - start if under and over else width
        slabs.append((low, high, (0, left), (right, width)))
    for side in ([(z0, z1, a) for z0, z1, a, _ in slabs], [(z0, z1, b) for z0, z1, _, b in slabs]):
        for (y0, y1), alike in groupby(side, lambda slab: slab[2]):
            run = list(alike)
            if y0 < y1:
                yield Solid((0, y0, run[0][0]), (length, y1, run[-1][1]))


def solids_of(
    container: Container, grid: Grid, origin: tuple[int, int], size: Triple, heights: Iterable[int]
) -> list[Solid]:
    """Return what cargo must keep out of, those that bear last. Boxes have some `heights`."""
    found, tops = [], set(heights)
    for obstacle in container.obstacles:
        (x0, y0, z0), (x1, y1, z1) = (map(grid.steps, corner) for corner in corners(obstacle))
        tops.update([z1] if obstacle.bears else [])
        # One step higher, it is never touched.
        top = z1 if obstacle.bears else z1 + 1
        low, high = (x0 - origin[0], y0 - origin[1], z0), (x1 - origin[0], y1 - origin[1], top)
        found.append(Solid(low, high, obstacle.bears))
    if container.contour:
        found += _steps(container.contour, Fraction(grid.step), origin[1], size, tops)
    return sorted(found, key=lambda solid: solid.bears)


def level_floor(container: Container, grid: Grid, start: int, width: int) -> tuple[int, int]:
    """Return where the level floor begins and ends across the usable room."""
    span = container.contour and span_at(container.contour, Fraction(0))
    if not span:
        return 0, width
    left, right = (each / Fraction(grid.step) - start for each in span)
    return max(math.ceil(left), 0), min(math.floor(right), width)
