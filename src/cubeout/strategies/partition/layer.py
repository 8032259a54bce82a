"""The best layer of identical boxes, in whole numbers of any size.

A layer is made small, by an equivalent box and by cutting strips from a very large one. Then come
two blocks, guillotine cuts, five-block patterns and L-shaped ones, until one meets the bound.
If none does, and the layer is small, every arrangement is tried to prove that none is better.
"""

import math
from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from cubeout.strategies.partition.equivalence import Sizes, enlarge, simplest
from cubeout.strategies.partition.kernel.bounds import upper_bound
from cubeout.strategies.partition.kernel.five_block import search_pinwheels
from cubeout.strategies.partition.kernel.l_shapes import Ells, within_reach
from cubeout.strategies.partition.kernel.meter import Meter
from cubeout.strategies.partition.kernel.rectangles import Rectangles
from cubeout.strategies.partition.kernel.skyline import rules_out

Stop: TypeAlias = Callable[[], bool] | None
#: The steps that a layer gets by default: a few seconds at most.
WORK = 600_000_000
#: Trying every arrangement gets this share. Where it succeeds at all, it nearly always does soon.
_PROOF = 20
#: With more long sides in a row than this, finding the simplest box is slow, and it is not small.
_LONGEST_ROW = 500
#: A layer is cut down until its table has this many steps for each rectangle,
_STEPS_A_CELL = 500
#: but to no fewer rectangles than this, and to no more normal sizes along its length than this.
_FEWEST_CELLS = _MOST_POINTS = 4096
#: The table of rectangles is kept below this many, which take 32 bytes each.
_MOST_CELLS = 2**21
#: The kernels multiply two sides, and a side by a ratio, in 64 bits.
_LONGEST_SIDE = 2**24


class Tile(NamedTuple):
    """A grid of boxes with its corner at (x, y). If `turned`, their short side lies along x."""

    x: int
    y: int
    along: int
    across: int
    turned: bool


class Pattern(NamedTuple):
    """A layer. No other holds more than `bound`; if `complete`, more work would not improve it."""

    boxes: int
    bound: int
    tiles: tuple[Tile, ...]
    complete: bool


def _boxes(tiles: Iterable[Tile]) -> int:
    return sum(tile.along * tile.across for tile in tiles)


def _mirrored(tiles: Iterable[Tile]) -> tuple[Tile, ...]:
    return tuple(Tile(y, x, across, along, not turned) for x, y, along, across, turned in tiles)


def _longest_row(side: int, a: int, b: int) -> tuple[int, int]:
    """Return the long and the short sides in a row that fills `side` best, or nearly."""
    longs = min(range(min(side // a + 1, b, _LONGEST_ROW)), key=lambda n: (side - n * a) % b)
    return longs, (side - longs * a) // b


def _bound(sizes: Sizes, found: int) -> int:
    length, width, a, b = sizes
    if length < _LONGEST_SIDE and length // a <= 100 * _LONGEST_ROW:
        return upper_bound(length, width, a, b, found)
    return length * width // (a * b)


def _columns(length: int, width: int, a: int, b: int) -> tuple[Tile, ...]:
    """Return the best two grids side by side along the length."""
    lying, standing = width // b, width // a
    longs = max(
        range(length // a, -1, -1), key=lambda n: n * lying + (length - n * a) // b * standing
    )
    shorts = (length - longs * a) // b
    return Tile(0, 0, longs, lying, False), Tile(longs * a, 0, shorts, standing, True)


def _points(side: int, a: int, b: int) -> int:
    """Return how many normal sizes there are within `side`."""
    return sum((side - longs * a) // b + 1 for longs in range(min(side // a + 1, b)))


def _search(sizes: Sizes, work: int, stop: Stop) -> Pattern:
    """Run the searches in turn on a layer in its simplest numbers."""
    length, width, a, b = sizes
    tiles = max(_columns(*sizes), _mirrored(_columns(width, length, a, b)), key=_boxes)
    count = _boxes(tiles)
    bound = _bound(sizes, count)
    cells = _points(length, a, b) * _points(width, a, b)
    if count == bound or cells > min(work, _MOST_CELLS) or length >= _LONGEST_SIDE:
        return Pattern(count, bound, tiles, count == bound)
    meter = Meter(work, stop)
    table = Rectangles(length, width, a, b, meter)
    table.fill()
    search_pinwheels(table)
    grids, complete = table.grids(length, width), False
    if table.figures()[0] < bound and meter.finish() and within_reach(table):
        ells = Ells(table)
        ells.improve()
        complete = meter.finish()
        grids = ells.grids((length, width, length, width))
    meter.finish()
    tiles = max(tiles, tuple(map(Tile._make, grids)), key=_boxes)
    count = _boxes(tiles)
    if count < bound and complete and rules_out(table, count + 1, Meter(work // _PROOF, stop)):
        bound = count
    return Pattern(count, bound, tiles, complete or count == bound)


def _core_side(points: int, a: int, b: int) -> int:
    """Return a side within which there are about `points` normal sizes."""
    side = math.isqrt(2 * points * a * b) if a * b > 2 * points else points + a * b // 2
    return max(side, 3 * a)


def _strips(length: int, width: int, a: int, b: int, core: int) -> tuple[int, list[Tile]]:
    """Fill the far end of a layer, leaving at most `core`; return the length left, and the tiles.

    A strip of a × b takes rows of either kind without waste. What is left gets the better columns.
    """
    longs, shorts = _longest_row(width, a, b)
    periods = max(0, (length - core // 2) // (a * b))
    length -= periods * a * b
    tiles = [
        Tile(length, 0, periods * a, longs, True),
        Tile(length, longs * a, periods * b, shorts, False),
    ]
    turned = width % a < width % b
    thick, other = (b, a) if turned else (a, b)
    columns = max(0, -((core - length) // thick))
    length -= columns * thick
    return length, [*tiles, Tile(length, 0, columns, width // other, turned)]


def _shrink(sizes: Sizes, work: int, stop: Stop) -> Pattern:
    """Solve a layer, first cutting strips from it if it is too large to search."""
    length, width, a, b = sizes
    cells = min(max(work // _STEPS_A_CELL, _FEWEST_CELLS), _MOST_CELLS // 2)
    narrow = _core_side(math.isqrt(cells), a, b)
    if width > narrow:
        width, strips = _strips(width, length, a, b, narrow)
        strips = list(_mirrored(strips))
    elif length > (long := _core_side(min(cells // _points(width, a, b), _MOST_POINTS), a, b)):
        length, strips = _strips(length, width, a, b, long)
    else:
        return _search(sizes, work, stop)
    tiles = (*solve_layer(length, width, a, b, work, stop).tiles, *strips)
    count = _boxes(tiles)
    bound = _bound(sizes, count)
    return Pattern(count, bound, tiles, count == bound)


_remembered = lru_cache(maxsize=16_384)(_shrink)


def solve_layer(length: int, width: int, a: int, b: int, work: int, stop: Stop = None) -> Pattern:
    """Return the best pattern of a × b boxes, a >= b, that `work` steps find."""
    if length < width:
        pattern = solve_layer(width, length, a, b, work, stop)
        return pattern._replace(tiles=_mirrored(pattern.tiles))
    if a == b or width < a:
        tile = Tile(0, 0, length // a, width // b, False)
        count = _boxes([tile])
        return Pattern(count, count, (tile,) if count else (), True)
    unit = math.gcd(a, b)
    real = Sizes(length // unit, width // unit, a // unit, b // unit)
    small = simplest(real) if length // a <= _LONGEST_ROW else real
    pattern = (_shrink if stop else _remembered)(small, work, stop)

    def place(position: int) -> int:
        return unit * (position if small.a == real.a else enlarge(position, small, real))

    tiles = tuple(
        Tile(place(x), place(y), along, across, turned)
        for x, y, along, across, turned in pattern.tiles
        if along and across
    )
    return pattern._replace(tiles=tiles)
