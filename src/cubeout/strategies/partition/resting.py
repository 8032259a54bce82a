"""Layers of different patterns on one another, less the boxes that would lack support."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import groupby, product
from typing import TypeVar

from cubeout.instance.boxes import Triple
from cubeout.strategies.partition.blocks import Block, boxes_in
from cubeout.strategies.partition.identical_instance import IdenticalInstance
from cubeout.strategies.partition.knapsack import fill
from cubeout.strategies.partition.layer import Stop
from cubeout.strategies.partition.slabs import (
    Slab,
    best_slab,
    orientations_by_thickness,
    side_by_side,
)

#: Support is worked out box by box, which is too slow for layers of more than this.
MOST_IN_LAYER = 2000
_T = TypeVar("_T")


def extent(layer: Sequence[Block], axis: int) -> int:
    """Return where a layer ends along an axis."""
    return max((block.end(axis) for block in layer), default=0)


def moved(layer: Sequence[Block], axis: int, by: int) -> list[Block]:
    """Return a layer shifted along an axis."""
    return [block.repeated(axis, block.corner[axis] + by, block.counts[axis]) for block in layer]


def mirrored(layer: Sequence[Block], axis: int) -> list[Block]:
    """Return a layer reflected within its own extent."""
    end = extent(layer, axis)
    return [block.repeated(axis, end - block.end(axis), block.counts[axis]) for block in layer]


def centred(layer: Sequence[Block], room: Triple) -> list[Block]:
    """Return a layer that starts at the origin, moved to the middle of the floor."""
    shifted = moved(layer, 0, (room[0] - extent(layer, 0)) // 2)
    return moved(shifted, 1, (room[1] - extent(layer, 1)) // 2)


def reflections(layer: Sequence[Block]) -> list[list[Block]]:
    """Return a layer as it is, turned half a turn, and mirrored in each direction."""
    flipped = mirrored(layer, 0)
    return [list(layer), mirrored(flipped, 1), flipped, mirrored(layer, 1)]


def _overlaps(block: Block, axis: int, under: Sequence[Block]) -> list[list[int]]:
    """Return, for each row of a block along an axis, the length it shares with each of `under`."""
    spans = [(other.corner[axis], other.end(axis)) for other in under]
    side = block.orientation[axis]
    return [
        [max(0, min(start + side, high) - max(start, low)) for low, high in spans]
        for start in block.starts(axis)
    ]


def resting(layer: Sequence[Block], under: Sequence[Block], share: Fraction) -> list[Block]:
    """Return the boxes of `layer` that have `share` of their base on the layer `under`."""
    kept = []
    for block in layer:
        needed = -(
            -block.orientation[0] * block.orientation[1] * share.numerator // share.denominator
        )
        across = _overlaps(block, 1, under)
        held = [
            [sum(map(int.__mul__, along, row)) >= needed for row in across]
            for along in _overlaps(block, 0, under)
        ]
        for flags, x, along in _runs(held, block.starts(0)):
            for flag, y, count in _runs(flags, block.starts(1)):
                if flag:
                    kept.append(block.repeated(0, x, along).repeated(1, y, count))
    return kept


def _runs(values: Sequence[_T], starts: range) -> Iterator[tuple[_T, int, int]]:
    """Yield each run of equal values, with where it starts and how long it is."""
    first = 0
    for value, run in groupby(values):
        length = len(list(run))
        yield value, starts[first], length
        first += length


class Terraces:
    """Finds the best stack in which the layers of each height lie together, in any order."""

    def __init__(
        self, instance: IdenticalInstance, layers: Sequence[Slab], work: int, stop: Stop
    ) -> None:
        self.instance, self.layers, self.work, self.stop = instance, layers, work, stop
        self.orientations = {
            orientations[0][2]: orientations
            for orientations in orientations_by_thickness(instance, 2)
        }
        self.best: list[Block] = []
        self.boxes = 0

    def search(self, boxes: int) -> list[Block]:
        """Return the best stack of more than `boxes`, or an empty one."""
        self.boxes = boxes
        if max(layer.bound for layer in self.layers) <= MOST_IN_LAYER:
            for centre, layer in product((False, True), self.layers):
                blocks = centred(layer.blocks, self.instance.room) if centre else layer.blocks
                self._build_on([layer._replace(blocks=blocks)], centre)
        return self.best

    def _counts(self, stack: Sequence[Slab]) -> tuple[list[int], int]:
        """Return the best number of each layer, at least one of each, and the boxes in all."""
        sizes, values = [s.thickness for s in stack], [boxes_in(s.blocks) for s in stack]
        if sum(sizes) > self.instance.room[2]:
            return [], 0
        extra = fill(self.instance.room[2] - sum(sizes), sizes, values)
        return [count + 1 for count in extra.counts], extra.value + sum(values)

    def _build_on(self, stack: list[Slab], centre: bool) -> None:
        counts, boxes = self._counts(stack)
        if boxes > self.boxes:
            self.best, self.boxes = side_by_side(stack, counts, 2), boxes
        unused = [s for s in self.layers if all(s.thickness != t.thickness for t in stack)]
        hope = max(self._counts([*stack, *rest])[1] for rest in (unused, unused[:1], unused[1:]))
        for layer in unused if hope > self.boxes else ():
            blocks = max(self._options(layer, stack[-1].blocks, centre), key=boxes_in)
            if blocks:
                self._build_on([*stack, layer._replace(blocks=blocks)], centre)

    def _options(self, layer: Slab, under: list[Block], centre: bool) -> Iterator[list[Block]]:
        """Yield what rests of a layer's own pattern, and of the best within the layer under it."""
        room = self.instance.room
        length, width = (
            extent(under, axis) - min(block.corner[axis] for block in under) for axis in (0, 1)
        )
        orientations = self.orientations[layer.thickness]
        within = best_slab(orientations, (length, width, room[2]), 2, self.work, self.stop)
        for pattern in (layer, within):
            for blocks in reflections(pattern.blocks):
                placed = centred(blocks, room) if centre else blocks
                yield resting(placed, under, self.instance.support)
