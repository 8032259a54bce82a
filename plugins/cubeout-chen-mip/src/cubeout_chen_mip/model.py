"""The model of Chen et al. (1995), of which Akman (2013, §4.1.1) states the plane case.

Each box has a container or none, an orientation and three coordinates. For each pair, six binary
variables say that one lies wholly before the other along an axis, and one of them must hold where
the two share a container.
"""

from collections.abc import Sequence
from itertools import combinations, pairwise, permutations
from typing import NamedTuple

from cubeout import Box, Hold
from cubeout_chen_mip.linear import Program, Terms, total

AXES = range(3)
#: Up to this many steps a side, HiGHS's tolerances are well below a step. Larger sides are scaled.
_FINEST = 10**5


class Item(NamedTuple):
    """The variables of one box."""

    box: Box
    #: Whether it is in each container that takes it, by the container's index.
    homes: dict[int, int]
    #: Whether it lies each way.
    ways: dict[tuple[int, int, int], int]
    corner: list[int]


def room(hold: Hold) -> tuple[int, int, int]:
    """Return the sizes of a hold along the three axes."""
    return hold.length, hold.width, hold.height


class Model:
    """Chen's variables and rows for some single boxes and containers.

    With `on_grid`, coordinates are whole steps where the scale allows it.
    """

    def __init__(self, boxes: Sequence[Box], holds: Sequence[Hold], on_grid: bool) -> None:
        self.program, self.holds = Program(), holds
        longest = [max(room(hold)[axis] for hold in holds) for axis in AXES]
        #: The steps in one unit of a coordinate.
        self.scale = max(1.0, max(longest) / _FINEST)
        #: The longest side along each axis, which is the paper's "large number".
        self.sides = [side / self.scale for side in longest]
        self.used = [self.program.variable() for _ in holds]
        self.items = [self._item(box, rank, on_grid) for rank, box in enumerate(boxes)]
        #: Whether item i lies wholly before item k along an axis, by (i, k, axis).
        self.before: dict[tuple[int, int, int], int] = {}
        for i, k in combinations(range(len(boxes)), 2):
            self._keep_apart(i, k)
        for index in range(len(holds)):
            self._limit(index)
        self._break_symmetry()

    def extent(self, item: Item, axis: int) -> Terms:
        """Return a box's size along an axis, which is 0 if it is left out."""
        return [(chosen, way[axis] / self.scale) for way, chosen in item.ways.items()]

    def end(self, item: Item, axis: int) -> Terms:
        """Return where a box ends along an axis."""
        return [(item.corner[axis], 1.0), *self.extent(item, axis)]

    def _item(self, box: Box, rank: int, on_grid: bool) -> Item:
        program, holds = self.program, self.holds
        # Equal containers can be numbered by their first boxes, so the nth box needs only n.
        homes = [j for j, h in enumerate(holds) if h.ways(box) and j - holds.index(h) <= rank]
        ways = sorted({way for j in homes for way in holds[j].ways(box)})
        item = Item(
            box,
            {j: program.variable() for j in homes},
            {way: program.variable() for way in ways},
            [program.variable(side, whole=on_grid and self.scale == 1) for side in self.sides],
        )
        packed, turned = total(item.homes.values()), total(item.ways.values())
        program.at_most(packed, [], 1)
        program.at_most(packed, turned)
        program.at_most(turned, packed)
        for axis in AXES:
            walls = [(home, room(holds[j])[axis] / self.scale) for j, home in item.homes.items()]
            program.at_most(self.end(item, axis), walls)
            if rank == 0 and axis == 1:  # A load and its mirror image are as good as each other.
                program.at_most([(item.corner[axis], 1.0), *self.end(item, axis)], walls)
        return item

    def _keep_apart(self, i: int, k: int) -> None:
        program, one, other = self.program, self.items[i], self.items[k]
        shared = [j for j in one.homes if j in other.homes]
        relations = []
        for axis in AXES if shared else ():
            least = sum(min(way[axis] for way in item.ways) for item in (one, other))
            if least > max(room(self.holds[j])[axis] for j in shared):
                continue
            for first, second in permutations((i, k)):
                if axis == 0 and one.box is other.box and first > second:
                    continue  # Copies of one box can be numbered along the length.
                relation = self.before[first, second, axis] = program.variable()
                start = total([self.items[second].corner[axis]])
                program.implies(
                    [relation], self.end(self.items[first], axis), start, self.sides[axis]
                )
                relations.append(relation)
        for item in one, other:  # One relation is enough, and a box that is left out needs none.
            program.at_most(total(relations), total(item.homes.values()))
        for j in shared:
            program.at_most(total([one.homes[j], other.homes[j]]), total(relations), 1)

    def _limit(self, j: int) -> None:
        """Keep a container's weight limit, and its volume, which tightens the bound."""
        hold, used = self.holds[j], total([self.used[j]])
        inside = [(item.box, item.homes[j]) for item in self.items if j in item.homes]
        for _, home in inside:
            self.program.at_most(total([home]), used)
        length, width, height = hold.container.room
        volume = length * width * height
        self.program.at_most([(home, float(box.volume / volume)) for box, home in inside], used)
        if limit := hold.spare_weight:
            self.program.at_most([(home, float(box.weight / limit)) for box, home in inside], used)

    def _break_symmetry(self) -> None:
        """Of containers or boxes that can take each other's places, use the earlier first."""
        for (one, first), (other, second) in pairwise(zip(self.holds, self.used, strict=True)):
            if one is other:
                self.program.at_most(total([second]), total([first]))
        for better, worse in pairwise(self.items):
            a, b = better.box, worse.box
            if (a.orientations, a.weight) == (b.orientations, b.weight):
                self.program.at_most(total(worse.homes.values()), total(better.homes.values()))

    def gain(self, gains: dict[str, int], of_boxes: bool) -> Terms:
        """Return the sum of gains by id, over the boxes packed or the containers used."""
        if of_boxes:
            return [(home, gains[i.box.id]) for i in self.items for home in i.homes.values()]
        return [
            (used, gains[h.container.id]) for h, used in zip(self.holds, self.used, strict=True)
        ]
