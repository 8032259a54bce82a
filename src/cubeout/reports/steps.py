"""Groups a load's boxes into blocks, and the blocks into steps that keep the loading order.

Each box joins any block with which it makes a larger grid. Where a plan builds one block after
another, each is a step. Where it builds several side by side, they share one.
"""

from collections.abc import Iterator, Sequence
from decimal import Decimal, localcontext
from typing import NamedTuple, TypeAlias

from cubeout.model.box import Box
from cubeout.model.numbers import EXACT, ZERO
from cubeout.model.placement import Placement
from cubeout.model.problem import Problem
from cubeout.model.shapes import axis_of, is_shaped, rise

Corner: TypeAlias = tuple[Decimal, ...]
#: The most that a loader is shown at once; a pallet's pinwheel layer has five.
MOST_BLOCKS = 6
#: A block under way is up to three pieces: whole walls, whole rows and part of a row.
_MOST_PIECES = 3 * MOST_BLOCKS
_NO_GAPS = ZERO, ZERO, ZERO


class Block(NamedTuple):
    """Boxes of one type that lie the same way, in a grid."""

    box: str
    #: The extent of one box.
    cell: Corner
    low: Corner
    high: Corner
    #: How many boxes there are along x, y and z.
    counts: tuple[int, ...]
    #: The indexes, in the load, of its first and last box.
    first: int
    last: int
    #: The room between neighbours along each axis: in staggered rows above 0, and in a nest below.
    gaps: Corner = _NO_GAPS
    #: For cylinders, the axis that they lie along.
    axis: int | None = None

    @property
    def boxes(self) -> int:
        """How many boxes it has."""
        return self.counts[0] * self.counts[1] * self.counts[2]

    def pitch(self, axis: int) -> Decimal:
        """Return how far each box is from the last, along an axis."""
        return EXACT.add(self.cell[axis], self.gaps[axis])


class Step(NamedTuple):
    """The blocks that the placements from `start` up to `end` make, in an order to load them."""

    start: int
    end: int
    blocks: tuple[Block, ...]


def _joined(a: Block, b: Block) -> Block | None:
    """Return the block that two of one kind make, if one goes on where the other ends."""
    differ = [n for n in range(3) if a.low[n] != b.low[n] or a.high[n] != b.high[n]]
    if len(differ) != 1:
        return None
    axis = differ[0]
    if b.low[axis] < a.low[axis]:
        a, b = b, a
    gap, gaps = b.low[axis] - a.high[axis], a.gaps
    if a.axis == 2 != axis and 0 <= gap < a.cell[axis]:  # Upright cylinders may stand apart.
        rest = 1 - axis
        uneven = any(each.counts[axis] > 1 and each.gaps[axis] != gap for each in (a, b))
        if uneven or a.gaps[rest] != b.gaps[rest]:
            return None
        gaps = (*gaps[:axis], gap, *gaps[axis + 1 :])
    elif gap != gaps[axis] or gaps != b.gaps:
        return None
    counts = list(a.counts)
    counts[axis] += b.counts[axis]
    first, last = min(a.first, b.first), max(a.last, b.last)
    return Block(a.box, a.cell, a.low, b.high, tuple(counts), first, last, gaps, a.axis)


def _add(pieces: list[Block], new: Block) -> None:
    for old in reversed(pieces):
        if old.box == new.box and old.cell == new.cell and (both := _joined(old, new)):
            pieces.remove(old)
            return _add(pieces, both)
    return pieces.append(new)


def _alone(one: Placement, index: int, box: Box) -> Block:
    low, cell = (one.x, one.y, one.z), (one.dx, one.dy, one.dz)
    high = one.x + one.dx, one.y + one.dy, one.z + one.dz
    block = Block(one.box, cell, low, high, (1, 1, 1), index, index)
    if not is_shaped(box):
        return block
    return block._replace(gaps=(ZERO, ZERO, rise(box, one.dz) - one.dz), axis=axis_of(box, cell))


def _longest_run(placements: Sequence[Placement], problem: Problem, start: int) -> list[Block]:
    """Return the blocks of the longest run of boxes from `start` that makes few enough."""
    pieces: list[Block] = []
    best: list[Block] = []
    for index in range(start, len(placements)):
        one = placements[index]
        _add(pieces, _alone(one, index, problem.box(one.box)))
        if len(pieces) <= MOST_BLOCKS:
            best = pieces.copy()
        elif len(pieces) > _MOST_PIECES:
            break
    return best


def _is_over(upper: Block, lower: Block) -> bool:
    return upper.low[2] > lower.low[2] and all(
        upper.low[axis] < lower.high[axis] and lower.low[axis] < upper.high[axis] for axis in (0, 1)
    )


def _carriers_first(waiting: list[Block]) -> Iterator[Block]:
    while waiting:
        free = next(a for a in waiting if not any(_is_over(a, b) for b in waiting))
        waiting.remove(free)
        yield free


def _cut(run: list[Block]) -> Iterator[Step]:
    """Yield a step for each set of blocks whose boxes are loaded in among each other."""
    run = sorted(run, key=lambda block: block.first)
    while run:
        count, last = 1, run[0].last
        while count < len(run) and run[count].first < last:
            count, last = count + 1, max(last, run[count].last)
        yield Step(run[0].first, last + 1, tuple(_carriers_first(run[:count])))
        run = run[count:]


def find_steps(placements: Sequence[Placement], problem: Problem) -> list[Step]:
    """Return steps that hold every box once, in the order of `placements`."""
    steps: list[Step] = []
    with localcontext(EXACT):
        while (done := steps[-1].end if steps else 0) < len(placements):
            steps += _cut(_longest_run(placements, problem, done))
    return steps
