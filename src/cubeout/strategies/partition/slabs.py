"""Loads made of slabs: best layers, side by side along one axis, chosen by a knapsack."""

import math
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from cubeout.instance.boxes import Triple
from cubeout.strategies.partition.blocks import Block, boxes_in, put
from cubeout.strategies.partition.identical_instance import IdenticalInstance
from cubeout.strategies.partition.knapsack import fill
from cubeout.strategies.partition.layer import Stop, solve_layer

#: The two axes that a slab spans, for each axis that it is stacked along.
_PLANES = ((1, 2), (0, 2), (0, 1))


class Slab(NamedTuple):
    """Boxes of one thickness. No such slab has more than `bound`; see `Pattern` for `complete`."""

    thickness: int
    blocks: list[Block]
    bound: int
    complete: bool


def grid_of(orientation: Triple, room: Triple) -> Block:
    """Return the largest grid of boxes lying one way."""
    return Block(
        (0, 0, 0),
        (room[0] // orientation[0], room[1] // orientation[1], room[2] // orientation[2]),
        orientation,
    )


def best_slab(
    orientations: Sequence[Triple], room: Triple, axis: int, work: int, stop: Stop
) -> Slab:
    """Return the best slab of boxes that lie in one or two `orientations` of one thickness."""
    thickness = orientations[0][axis]
    if len(orientations) == 1:
        block = grid_of(orientations[0], put(room, axis, thickness))
        return Slab(thickness, [block] if block.boxes else [], block.boxes, True)
    u, v = _PLANES[axis]
    turned, straight = sorted(orientations, key=lambda orientation: orientation[u])
    pattern = solve_layer(room[u], room[v], straight[u], straight[v], work, stop)
    blocks = [
        Block(
            put(put((0, 0, 0), u, tile.x), v, tile.y),
            put(put((1, 1, 1), u, tile.along), v, tile.across),
            turned if tile.turned else straight,
        )
        for tile in pattern.tiles
    ]
    return Slab(thickness, blocks, pattern.bound, pattern.complete)


def orientations_by_thickness(instance: IdenticalInstance, axis: int) -> list[list[Triple]]:
    """Return the ways in sets that are equally thick along an axis."""
    sets: dict[int, list[Triple]] = {}
    for orientation in instance.orientations:
        sets.setdefault(orientation[axis], []).append(orientation)
    return list(sets.values())


def best_slabs(instance: IdenticalInstance, axis: int, work: int, stop: Stop) -> list[Slab]:
    """Return the best slab of each thickness along an axis."""
    return [
        best_slab(orientations, instance.room, axis, work, stop)
        for orientations in orientations_by_thickness(instance, axis)
    ]


def side_by_side(slabs: Sequence[Slab], counts: Sequence[int], axis: int) -> list[Block]:
    """Return `counts` copies of each slab in turn along an axis."""
    depths = (slab.thickness * count for slab, count in zip(slabs, counts, strict=True))
    return [
        block.repeated(axis, start, count)
        for slab, count, start in zip(slabs, counts, accumulate(depths, initial=0), strict=False)
        for block in (slab.blocks if count else ())
    ]


def mixed(instance: IdenticalInstance, slabs: Sequence[Slab], axis: int) -> list[Block]:
    """Return the best mix of slabs, with no thought for what rests on what."""
    sizes, values = [slab.thickness for slab in slabs], [boxes_in(slab.blocks) for slab in slabs]
    return side_by_side(slabs, fill(instance.room[axis], sizes, values).counts, axis)


def columns(instance: IdenticalInstance, layer: Slab) -> list[Block]:
    """Return copies of one layer, each box squarely on the one below."""
    return side_by_side([layer], [instance.tiers(layer.thickness)], 2)


def slab_bound(instance: IdenticalInstance, slabs: Sequence[Slab], axis: int) -> int:
    """Return a bound from the best slabs along an axis.

    Every box of thickness t crosses one of the planes just short of t, 2t, 3t ... And where boxes
    must rest on others, all the weight comes down on those on the floor.
    """
    bound = sum(instance.room[axis] // slab.thickness * slab.bound for slab in slabs)
    if axis == 2 and instance.support and instance.bearing is not None:
        return min(bound, math.floor(instance.bearing * sum(slab.bound for slab in slabs)))
    return bound
