"""Loads by recursive cuts in three dimensions: chooses the sizes to try, and reads the table."""

import math
from bisect import bisect_right
from collections.abc import Iterator, Sequence

from cubeout.instance.boxes import Triple
from cubeout.model import limits
from cubeout.strategies.partition.blocks import Block, put
from cubeout.strategies.partition.identical_instance import IdenticalInstance
from cubeout.strategies.partition.kernel.cuboids import Cuboids
from cubeout.strategies.partition.kernel.meter import Meter
from cubeout.strategies.partition.layer import Stop
from cubeout.strategies.partition.slabs import grid_of

#: An axis has a table of this number squared.
_MOST_SIZES = 2000
#: These take 16 bytes each.
_MOST_CELLS = 2**22
#: The kernel adds counts in 32 bits.
_MOST_BOXES = 2**30
#: What a cuboid's grids and terraces cost, in cuts.
_CELL_STEPS = 100


def _sums(sides: set[int], room: int) -> list[int] | None:
    """Return the sums of sides within `room`, unless they are too many."""
    sums = {0}
    for side in sides:
        for start in sorted(sums):
            while (start := start + side) <= room and start not in sums:
                sums.add(start)
                if len(sums) > 4 * _MOST_SIZES:
                    return None
    return sorted(sums)


def _size_lists(sides: set[int], room: int) -> list[list[int]]:
    """Return lists of sizes to try along an axis: all normal sizes, and then ever fewer."""
    multiples = {size for side in sides for size in range(0, room + 1, side)}
    sums = _sums(sides, room)
    if sums is None:
        return [sorted(multiples | {room - size for size in multiples})] * 2 + [
            sorted({*multiples, room})
        ]

    def rests(sizes: Sequence[int] | set[int]) -> list[int]:
        return sorted(multiples | {sums[bisect_right(sums, room - size) - 1] for size in sizes})

    return [sums, rests(sums), rests(multiples)]


def _cut_steps(sizes: Sequence[Sequence[int]]) -> float:
    lengths = list(map(len, sizes))
    cells = math.prod(lengths)
    if cells > _MOST_CELLS or max(lengths) > _MOST_SIZES:
        return math.inf
    return cells * (_CELL_STEPS + sum(lengths) / 5)


def _first_with_pinwheels(sizes: Sequence[Sequence[int]], planes: int, work: int) -> int:
    """Return the first of the last cells, for which `work` steps cover every pinwheel."""
    x, y, z = map(len, sizes)
    steps = ((x * y) ** 2 + (planes == 3) * ((x * z) ** 2 + (y * z) ** 2)) // 8 + 1
    # An average cuboid has a ninth of the pinwheels of the largest.
    return 0 if steps * x * y * z <= 9 * work else x * y * z - min(work // steps, z)


def _trace(
    table: Cuboids, sizes: Sequence[Sequence[int]], instance: IdenticalInstance
) -> Iterator[Block]:
    """Yield the blocks that fill the whole container."""
    todo: list[tuple[Triple, Triple]] = [((0, 0, 0), instance.room)]

    def add(corner: Triple, room: Triple, *spans: tuple[int, int, int]) -> None:
        for axis, low, high in spans:
            corner, room = put(corner, axis, corner[axis] + low), put(room, axis, high - low)
        todo.append((corner, room))

    while todo:
        corner, room = todo.pop()
        i, j, k = (bisect_right(sizes[axis], room[axis]) - 1 for axis in range(3))
        room = sizes[0][i], sizes[1][j], sizes[2][k]
        kind, which, at = table.choice(i, j, k)
        if kind == "cut":
            cut = sizes[which][at[0]]
            add(corner, room, (which, 0, cut))
            add(corner, room, (which, cut, room[which]))
        elif kind == "pinwheel":
            u, v = (which + 1) % 3, (which + 2) % 3
            u1, u2, v1, v2 = sizes[u][at[0]], sizes[u][at[1]], sizes[v][at[2]], sizes[v][at[3]]
            add(corner, room, (u, 0, u2), (v, 0, v1))
            add(corner, room, (u, 0, u1), (v, v1, room[v]))
            add(corner, room, (u, u1, u2), (v, v1, v2))
            add(corner, room, (u, u1, room[u]), (v, v2, room[v]))
            add(corner, room, (u, u2, room[u]), (v, 0, v2))
        else:
            block = grid_of(instance.orientations[which], room)._replace(corner=corner)
            tiers = (
                1
                if kind == "terrace"
                else min(block.counts[2], instance.tiers(block.orientation[2]))
            )
            block = block.repeated(2, corner[2], tiers)
            if block.boxes:
                yield block
            if kind == "terrace":
                top = sizes[0][at[0]], sizes[1][at[1]], sizes[2][at[2]]
                todo.append((put(corner, 2, block.end(2)), top))


def best_cuts(instance: IdenticalInstance, boxes: int, work: int, stop: Stop) -> list[Block]:
    """Return a load of more than `boxes` that about `work` steps find, or an empty one."""
    shortest = min(instance.orientations[0])
    rows = [
        side // min(orientation[axis] for orientation in instance.orientations)
        for axis, side in enumerate(instance.room)
    ]
    if max(rows) > _MOST_SIZES or max(instance.room) > limits.MAX_STEPS or boxes > _MOST_BOXES // 8:
        return []
    lists = [
        _size_lists(
            {orientation[axis] for orientation in instance.orientations}, instance.room[axis]
        )
        for axis in range(3)
    ]
    sizes = next(
        (list(each) for each in zip(*lists, strict=True) if _cut_steps(each) <= work), None
    )
    if sizes is None:
        return []
    planes = 3 if instance.is_free else 2
    terraces = instance.support and not instance.in_columns
    overhang = math.floor((1 - instance.support) * shortest) if terraces else -1
    tiers = max(instance.tiers(orientation[2]) for orientation in instance.orientations)
    table = Cuboids(sizes, list(instance.orientations), tiers, planes, overhang)
    meter = Meter(2**62, stop)
    count = table.fill(_first_with_pinwheels(sizes, planes, work), meter)
    meter.finish()
    return list(_trace(table, sizes, instance)) if count > boxes else []
