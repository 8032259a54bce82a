"""Two layers that bind each other, like courses of bricks."""

from collections.abc import Iterator, Sequence
from itertools import product

from cubeout.strategies.partition.blocks import Block, boxes_in
from cubeout.strategies.partition.identical_instance import IdenticalInstance
from cubeout.strategies.partition.resting import (
    MOST_IN_LAYER,
    centred,
    extent,
    reflections,
    resting,
)
from cubeout.strategies.partition.slabs import grid_of

Pair = tuple[list[Block], list[Block]]


def _two_blocks(instance: IdenticalInstance) -> Iterator[list[Block]]:
    """Yield each layer of two grids that lie in different ways."""
    floor = instance.room[0], instance.room[1], instance.orientations[0][2]
    first, second = (
        grid_of(instance.orientations[0], floor),
        grid_of(instance.orientations[-1], floor),
    )
    for axis in (0, 1):
        for rows in range(first.counts[axis] + 1):
            start = rows * first.orientation[axis]
            rest = (floor[axis] - start) // second.orientation[axis]
            blocks = first.repeated(axis, 0, rows), second.repeated(axis, start, rest)
            yield [block for block in blocks if block.boxes]


def _quarter_turned(layer: Sequence[Block]) -> list[Block]:
    return [Block(*((y, x, z) for x, y, z in block)) for block in layer]


def _spread(layer: Sequence[Block]) -> list[Block]:
    """Return a layer with each block that lies beyond the middle pushed out as far as it goes.

    Gaps then lie within the layer, where the next can bridge them, and not at its corners.
    """
    blocks = list(layer)
    for axis, other in ((0, 1), (1, 0)):
        end = extent(blocks, axis)
        blocks.sort(key=lambda block: -block.corner[axis])
        for index, block in enumerate(blocks):
            stops = [
                ahead.corner[axis]
                for ahead in blocks[:index]
                if ahead.corner[other] < block.end(other) and block.corner[other] < ahead.end(other)
            ]
            if block.corner[axis] > end - block.end(axis):
                start = block.corner[axis] + min(stops, default=end) - block.end(axis)
                blocks[index] = block.repeated(axis, start, block.counts[axis])
    return blocks


def _pairs(layer: list[Block], instance: IdenticalInstance) -> Iterator[Pair]:
    """Yield a layer with each of its mirror images and turns."""
    for upper in reflections(layer)[1:]:
        yield layer, upper
    side = max(extent(layer, 0), extent(layer, 1))
    if len(instance.orientations) > 1 and side <= min(instance.room[:2]):
        square = side, side, 0
        for upper in reflections(_quarter_turned(layer)):
            yield centred(layer, square), centred(upper, square)


def _lines_crossed(upper: Block, under: Block, axis: int) -> list[int]:
    """Return, for each row of `upper` along an axis, how many rows of `under` it lies on."""
    first, side, rows = under.corner[axis], under.orientation[axis], under.counts[axis]
    return [
        max(
            0,
            min(rows, -((first - start - upper.orientation[axis]) // side))
            - max(0, (start - first) // side),
        )
        for start in upper.starts(axis)
    ]


def _ties(lower: Sequence[Block], upper: Sequence[Block]) -> int:
    """Return how many boxes of `upper` lie across more than one of `lower`."""
    ties = 0
    for block in upper:
        along = zip(*(_lines_crossed(block, under, 0) for under in lower), strict=True)
        across = zip(*(_lines_crossed(block, under, 1) for under in lower), strict=True)
        ties += sum(sum(map(int.__mul__, x, y)) > 1 for x, y in product(along, across))
    return ties


def interlocking(layer: list[Block], instance: IdenticalInstance) -> Pair | None:
    """Return two layers as full as `layer` that support each other and bind the most boxes."""
    boxes = boxes_in(layer)
    if boxes > MOST_IN_LAYER:
        return None
    patterns = [layer, *(each for each in _two_blocks(instance) if boxes_in(each) == boxes)]
    best, most = None, 0
    for pattern in [*patterns, *map(_spread, patterns)]:
        for lower, upper in _pairs(pattern, instance):
            ties = _ties(lower, upper)
            if ties > most and all(
                boxes_in(resting(one, other, instance.support)) == boxes
                for one, other in ((upper, lower), (lower, upper))
            ):
                best, most = (lower, upper), ties
    return best
