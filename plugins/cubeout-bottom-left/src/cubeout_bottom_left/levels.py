"""Carries the rules into three dimensions: on the floor, then at each height where a box ends."""

import heapq
import math
from collections.abc import Iterator
from itertools import groupby, product

from cubeout import Box, Hold, Job
from cubeout_bottom_left.floor import Floor

#: Other ways of turning the boxes are tried until so many places have been looked for.
MAX_LOOKS = 50_000

_Way = tuple[int, int, int]
#: The boxes in their order, each with its ways in the order in which they are tried.
_Sequence = tuple[tuple[Box, tuple[_Way, ...]], ...]


class _Level:
    """The plane at one height: the boxes that rise above it are in the way."""

    def __init__(self, hold: Hold, z: int, sliding: bool, support: float) -> None:
        self.hold, self.z, self.sliding = hold, z, sliding
        ending = [(x, y, x + dx, y + dy) for _, x, y, at, dx, dy, dz in hold.placed if at + dz == z]
        #: (y, x) of the corners of the boxes that end here, where the next are likeliest to rest.
        self.tops = sorted(((y, x) for x, y, _, _ in ending), reverse=True)
        #: No larger base has its support here. A hundredth is added for rounding.
        self.largest_base, focus = math.inf, None
        if z and support:
            area = sum((right - x) * (top - y) for x, y, right, top in ending)
            self.largest_base = 1.01 * area / support
            lefts, bottoms, rights, tops = zip(*ending, strict=True)
            focus = None if sliding else (min(lefts), min(bottoms), max(rights), max(tops))
        self.floor = Floor(hold.length, hold.width, focus)
        for _, x, y, at, dx, dy, dz in hold.placed:
            if at + dz > z:
                self.floor.cover(x, y, dx, dy)

    def places(self, box: Box, dx: int, dy: int) -> Iterator[tuple[int, int]]:
        """Yield (x, y) for one `box` after another while they last, and take each place."""
        floor, carries, z = self.floor, self.hold.carries, self.z
        tops = [] if self.sliding else self.tops.copy()
        while corners := floor.slide(dx, dy) if self.sliding else floor.corners(dx, dy):
            while tops:  # A corner that fails once fails for good, as room only shrinks.
                y, x = tops[-1]
                if floor.is_free(x, y, dx, dy) and carries(x, y, z, dx, dy):
                    corners.append((y, x))
                    break
                tops.pop()
            for y, x in sorted(corners):
                if carries(x, y, z, dx, dy):
                    if not self.hold.left(box):
                        return
                    floor.cover(x, y, dx, dy)
                    yield x, y
                    break
            else:
                return


def _fill(hold: Hold, sequence: _Sequence, support: float, job: Job) -> int:
    """Put in what fits of boxes of one priority, from the floor up. Return the looks it took."""
    heights = sorted({0, *(z + dz for _, _, _, z, _, _, dz in hold.placed)})
    seen, looks = set(heights), 0
    waiting = [(box, way) for box, ways in sequence for way in ways]
    while heights and waiting and not (hold.placed and job.should_stop()):
        z = heapq.heappop(heights)
        level = _Level(hold, z, job.options.rule == "slide", support)
        spent = set()
        for box, (dx, dy, dz) in waiting:
            looks += 1
            if z + dz > hold.height or dx * dy > level.largest_base or box.id in spent:
                continue
            for x, y in level.places(box, dx, dy):
                hold.put(box, x, y, z, dx, dy, dz)
                looks += 1
                if z + dz not in seen:
                    seen.add(z + dz)
                    heapq.heappush(heights, z + dz)
                if job.should_stop():
                    return looks
                if not hold.left(box):
                    spent.add(box.id)
        waiting = [(b, way) for b, way in waiting if z + way[2] < hold.height and b.id not in spent]
    return looks


def _sequences(hold: Hold, order: str) -> list[_Sequence]:
    """Return a sequence for each preference: which side stands, and which runs along."""
    boxes = sorted(hold.boxes, key=lambda box: (-box.priority, -box.volume * (order == "largest")))

    def ways(box: Box, standing: int, sign: int) -> tuple[_Way, ...]:
        side = sorted(hold.ways(box)[0])[standing]
        return tuple(sorted(hold.ways(box), key=lambda w: (w[2] != side, w[2], sign * w[0])))

    preferences = product(range(3), (-1, 1))
    return list(dict.fromkeys(tuple((b, ways(b, *each)) for b in boxes) for each in preferences))


def load(empty: Hold, support: float, job: Job, share: Job) -> Hold:
    """Return the best load over the ways of turning the boxes.

    The first pass may take all of `job`'s time, as half a pass is of little use. Others start only
    within `share`, this container's part of it.
    """
    best, looks = empty, 0
    most = sum(map(empty.left, empty.boxes))
    for sequence in _sequences(empty, job.options.order):
        hold = empty.copy()
        for _, tier in groupby(sequence, key=lambda pair: pair[0].priority):
            looks += _fill(hold, tuple(tier), support, share if best.placed else job)
        best = max(best, hold, key=Hold.merit)
        if len(best.placed) == most or looks > MAX_LOOKS or share.should_stop():
            break
    return best
