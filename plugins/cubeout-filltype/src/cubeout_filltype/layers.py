"""Layers of cartons: in straight strips, as the thesis has them, or in the core's best pattern."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Literal, NamedTuple, TypeAlias

from cubeout import Grid, InputError, best_layer
from cubeout_filltype.values import quoted

Pattern: TypeAlias = Literal["free", "strips"]
Base: TypeAlias = tuple[int, int]
Rectangle: TypeAlias = tuple[int, int, int, int]
#: The share of the core's default effort for one layer. A search looks at hundreds of layers.
_EFFORT = 0.01


class Layer(NamedTuple):
    """How many cartons a layer has, and a way to list them: x along the room's length, y across."""

    cartons: int
    rectangles: Callable[[], Iterable[Rectangle]]


def is_free(pattern: str) -> bool:
    """Return whether `pattern` is "free" rather than "strips"."""
    if pattern not in ("free", "strips"):
        raise InputError(f'pattern: {quoted(pattern)} must be "free" or "strips"')
    return pattern == "free"


def _strips(base: Base, length: int, narrow: int, wide: int) -> Iterator[Rectangle]:
    """Yield strips that run along `length`: first those as wide as the carton's short side."""
    long, short = base
    y = 0
    for count, dx, dy in (narrow, long, short), (wide, short, long):
        for _ in range(count):
            yield from ((x, y, dx, dy) for x in range(0, length - dx + 1, dx))
            y += dy


def _rows(base: Base, width: int, narrow: int, wide: int) -> Iterator[Rectangle]:
    """Yield strips that run across `width`."""
    return ((y, x, dy, dx) for x, y, dx, dy in _strips(base, width, narrow, wide))


def fullest_strips(base: Base, length: int, width: int) -> Layer:
    """Return the best mix of strips that run along the room: the thesis's model 3.2.8."""
    long, short = base
    mixes = (((width - wide * long) // short, wide) for wide in range(width // long + 1))
    cartons, narrow, wide = max(
        (narrow * (length // long) + wide * (length // short), narrow, wide)
        for narrow, wide in mixes
    )
    return Layer(cartons, partial(_strips, base, length, narrow, wide))


def shortest_rows(
    base: Base, width: int, needed: int, *, exactly: bool
) -> tuple[int, Layer] | None:
    """Return the length and the layer of the shortest rows across `width` with `needed` cartons.

    With `exactly`, every row is full: the thesis's model 3.3.7. There may then be no answer.
    """
    long, short = base
    in_narrow, in_wide = width // long, width // short
    if not in_wide:
        return None
    mixes = []
    for narrow in range(-(-needed // in_narrow) + 1 if in_narrow else 1):
        wide = max(0, -((narrow * in_narrow - needed) // in_wide))
        cartons = narrow * in_narrow + wide * in_wide
        if cartons == needed or not exactly:
            mixes.append((narrow * short + wide * long, -cartons, narrow, wide))
    if not mixes:
        return None
    length, fewer, narrow, wide = min(mixes)
    return length, Layer(-fewer, partial(_rows, base, width, narrow, wide))


def bound(base: Base, length: int, width: int, grid: Grid) -> int:
    """Return a number of cartons that no layer exceeds, quickly."""
    if min(length, width) < base[1]:
        return 0
    return best_layer(*map(grid.size, (length, width, *base)), effort=0).bound


def fullest_free(base: Base, length: int, width: int, grid: Grid) -> Layer:
    """Return the best layer that the core finds; or strips, which load easily, if as good."""
    strips = fullest_strips(base, length, width)
    if strips.cartons == bound(base, length, width, grid):
        return strips
    found = best_layer(*map(grid.size, (length, width, *base)), effort=_EFFORT)
    if found.count <= strips.cartons:
        return strips
    steps = grid.steps
    return Layer(
        found.count,
        lambda: [(steps(x), steps(y), steps(dx), steps(dy)) for x, y, dx, dy in found.rectangles],
    )


def shortest_free(
    base: Base, most: int, width: int, needed: int, grid: Grid
) -> tuple[int, Layer] | None:
    """Return the least length up to `most` whose layer has `needed` cartons, and that layer."""

    def fitted(length: int) -> tuple[int, Layer] | None:
        rows = shortest_rows(base, width, needed, exactly=False)
        if rows and rows[0] <= length:
            return rows
        if bound(base, length, width, grid) < needed:
            return None
        layer = fullest_free(base, length, width, grid)
        if layer.cartons < needed:
            return None
        return max(x + dx for x, _, dx, _ in layer.rectangles()), layer

    too_short = (needed * base[0] * base[1] - 1) // width
    best = fitted(most) if too_short < most else None
    while best and best[0] - too_short > 1:
        middle = (best[0] + too_short) // 2
        shorter = fitted(middle)
        if shorter:
            best = shorter
        else:
            too_short = middle
    return best
