"""Loads as a few solid blocks of boxes, and their listing box by box."""

import heapq
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from functools import cache
from itertools import islice, product
from typing import NamedTuple

from cubeout.instance.boxes import Triple
from cubeout.model.grid import Grid
from cubeout.model.numbers import EXACT, ZERO, tidy
from cubeout.model.placement import Placement, trusted_placement


class Block(NamedTuple):
    """A grid of boxes that all lie one `orientation`, with `counts` of them along each axis."""

    corner: Triple
    counts: Triple
    orientation: Triple

    @property
    def boxes(self) -> int:
        """How many boxes it has."""
        return self.counts[0] * self.counts[1] * self.counts[2]

    def end(self, axis: int) -> int:
        """Return where it ends along an axis."""
        return self.corner[axis] + self.counts[axis] * self.orientation[axis]

    def starts(self, axis: int) -> range:
        """Return where its boxes start along an axis."""
        return range(self.corner[axis], self.end(axis), self.orientation[axis])

    def repeated(self, axis: int, start: int, count: int) -> "Block":
        """Return the block with `count` boxes from `start` along an axis."""
        return Block(put(self.corner, axis, start), put(self.counts, axis, count), self.orientation)


def put(triple: Triple, axis: int, value: int) -> Triple:
    """Return `triple` with `value` in the place of one axis."""
    x, y, z = triple
    return value if axis == 0 else x, value if axis == 1 else y, value if axis == 2 else z


def boxes_in(blocks: Iterable[Block]) -> int:
    """Return how many boxes the blocks have."""
    return sum(block.boxes for block in blocks)


def _turns(blocks: Sequence[Block], count: int) -> list[list[int]]:
    """Return when each slice of each block is loaded: the furthest x that it or its carriers have.

    The blocks come lowest first. Only the first `count` slices of each can be needed.
    """
    turns: list[list[int]] = []
    tops: dict[int, list[int]] = {}
    for number, block in enumerate(blocks):
        starts = block.starts(0)[:count]
        own = list(starts)
        for index in tops.get(block.corner[2], ()):
            under = blocks[index]
            if under.corner[1] >= block.end(1) or block.corner[1] >= under.end(1):
                continue
            for column, x in enumerate(starts):
                last = (x + block.orientation[0] - 1 - under.corner[0]) // under.orientation[0]
                if last >= 0 and x < under.end(0):
                    own[column] = max(own[column], turns[index][min(last, len(turns[index]) - 1)])
        turns.append(own)
        tops.setdefault(block.end(2), []).append(number)
    return turns


def _upwards(block: Block, number: int, count: int) -> Iterator[tuple[int, int, int, int]]:
    """Yield z, x, y and `number` for at least the `count` lowest boxes of a block."""
    xs, ys, zs = (block.starts(axis)[:count] for axis in range(3))
    return product(zs, xs, ys, (number,))


def placements(
    blocks: Sequence[Block],
    count: int,
    box: str,
    grid: Grid,
    offset: tuple[Decimal, Decimal],
    *,
    by_layers: bool = False,
) -> list[Placement]:
    """Return the `count` lowest boxes, moved by `offset` along x and y, in loading order.

    That is from the closed end to the door, each box after its carriers; or else `by_layers`.
    """
    blocks = sorted(blocks, key=lambda block: block.corner[2])
    streams = [_upwards(block, number, count) for number, block in enumerate(blocks)]
    chosen = list(islice(heapq.merge(*streams), count))
    if not by_layers:
        turns = _turns(blocks, count)
        turn_at = [
            dict(zip(block.starts(0), own, strict=False))
            for block, own in zip(blocks, turns, strict=True)
        ]
        chosen.sort(key=lambda one: (turn_at[one[3]][one[1]], one[3]))
    size = cache(lambda steps, gap=ZERO: tidy(EXACT.fma(grid.step, steps, gap)))
    extents = [tuple(map(size, block.orientation)) for block in blocks]
    return [
        trusted_placement(box, size(x, offset[0]), size(y, offset[1]), size(z), *extents[number])
        for z, x, y, number in chosen
    ]
