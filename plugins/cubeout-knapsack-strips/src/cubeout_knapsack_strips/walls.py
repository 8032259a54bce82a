"""Mixed boxes in walls of strips: Pisinger's (2002) method, as Medinoğlu (2009, §2.1) gives it.

A tree search chooses the depths of the walls, and within each wall another chooses the widths of
the strips. Both branch on a few ranked box sizes only.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from typing import NamedTuple

from cubeout import Hold, Job
from cubeout_knapsack_strips.pieces import Piece, Spot, pieces, ranked
from cubeout_knapsack_strips.strips import Strip, row, tower

#: With no time limit, the search widens until its knapsacks have had this many pieces in all.
EFFORT = 100_000
#: The most states kept at a step. Wider searches gain little, as the ranking limits them.
MAX_BREADTH = 64


class _State(NamedTuple):
    """A part of a container, or of a wall, that is filled."""

    volume: int
    #: The room that it has used up, and the extent of what is still open.
    used: int
    open: tuple[int, int]
    #: How many are left of each type of box, or of each piece.
    left: tuple[int, ...]
    spots: tuple[Spot, ...]


def _search(root: _State, children: Callable[[_State], Iterator[_State]], breadth: int) -> _State:
    """Return the fullest state of a tree, of which the densest few are kept at each step."""
    best, states = root, [root]
    while states:
        following = {(one.open, one.left): one for state in states for one in children(state)}
        states = sorted(following.values(), key=lambda one: -one.volume / one.used)[:breadth]
        best = max([best, *following.values()], key=lambda one: one.volume)
    return best


class _Builder:
    """One search of a container, at one breadth."""

    def __init__(self, hold: Hold, support: tuple[int, int], breadth: int, job: Job) -> None:
        """A breadth of 0 is a single descent, which takes the best ranked size at each step."""
        self.branches = job.options.branches if breadth else 1
        self.hold, self.support, self.breadth, self.job = hold, support, breadth or 1, job
        self.ways = [hold.ways(box) for box in hold.boxes]
        self.work = 0

    def build(self) -> _State:
        left = tuple(map(self.hold.left, self.hold.boxes))
        root = _State(0, 0, (self.hold.length, 0), left, ())
        return _search(root, self._walls, self.breadth)

    def _walls(self, state: _State) -> Iterator[_State]:
        """Yield `state` with one more wall, for each of the best ranked depths."""
        hold, length = self.hold, state.open[0]
        stock = {kind: count for kind, count in enumerate(state.left) if count}
        sizes = (
            (dx, count)
            for kind, count in stock.items()
            for dx in {way[0] for way in self.ways[kind] if way[0] <= length}
        )
        for depth in ranked(sizes, self.branches):
            if self.job.should_stop():
                return
            offered = pieces(self.ways, stock, depth, hold.width * hold.height, self.support[0] > 0)
            wall = self._wall([piece for piece, _ in offered], [n for _, n in offered], depth)
            if wall.spots:
                start = hold.length - length
                spent = Counter(spot[0] for spot in wall.spots)
                lowest_first = sorted(wall.spots, key=lambda spot: spot[3])
                spots = ((spot[0], start + spot[1], *spot[2:]) for spot in lowest_first)
                yield _State(
                    state.volume + wall.volume,
                    start + depth,
                    (length - depth, 0),
                    tuple(count - spent[kind] for kind, count in enumerate(state.left)),
                    (*state.spots, *spots),
                )

    def _wall(self, offered: list[Piece], left: list[int], depth: int) -> _State:
        root = _State(0, 0, (self.hold.width, self.hold.height), tuple(left), ())
        return _search(root, lambda state: self._strips(state, offered, depth), self.breadth)

    def _strips(self, state: _State, offered: list[Piece], depth: int) -> Iterator[_State]:
        """Yield `state` with one more strip, upright or lying, for each of the best widths."""
        width, height = state.open
        fitting = [
            (shape, count)
            for piece, count in zip(offered, state.left, strict=True)
            for shape in piece.shapes
            if count and shape.dy <= width and shape.dz <= height
        ]
        # A lying strip has an uneven top, which cannot be relied on to carry the next.
        for upright in (True,) if self.support[0] else (True, False):
            sizes = ((shape.dy if upright else shape.dz, count) for shape, count in fitting)
            for size in ranked(sizes, self.branches):
                if self.job.should_stop():
                    return
                self.work += len(offered)
                if upright:
                    strip = tower(offered, state.left, (depth, size, height), self.support)
                else:
                    strip = row(offered, state.left, depth, width, size)
                yield self._with(state, offered, strip, upright)

    def _with(self, state: _State, offered: list[Piece], strip: Strip, upright: bool) -> _State:
        width, height = state.open
        y, z = self.hold.width - width, self.hold.height - height
        left, spots = list(state.left), list(state.spots)
        for index, shape in strip:
            left[index] -= 1
            spots += ((kind, x, y, z, dx, dy, dz) for kind, x, _, _, dx, dy, dz in shape.spots)
            y, z = (y, z + shape.dz) if upright else (y + shape.dy, z)
        if upright:
            width -= max(shape.dy for _, shape in strip)
        else:
            height -= max(shape.dz for _, shape in strip)
        volume = state.volume + sum(offered[index].volume for index, _ in strip)
        used = self.hold.width * self.hold.height - width * height
        return _State(volume, used, (width, height), tuple(left), tuple(spots))


def load(empty: Hold, support: tuple[int, int], job: Job, share: Job) -> Hold:
    """Return the best load of searches that widen in turn.

    The first may take all of `job`'s time. The others keep to `share`, this container's part of it.
    """
    best, breadth, work = empty, 0, 0
    most = sum(map(empty.left, empty.boxes))
    while True:
        builder = _Builder(empty, support, breadth, share if best.placed else job)
        hold = empty.copy()
        for kind, *where in builder.build().spots:
            hold.put(empty.boxes[kind], *where)  # Past the weight limit, it leaves boxes out.
        best = max(best, hold, key=Hold.merit)
        work += builder.work
        breadth = 2 * breadth or 1
        spent = job.time_left() is None and work > EFFORT
        if len(best.placed) == most or breadth > MAX_BREADTH or spent or share.should_stop():
            return best
