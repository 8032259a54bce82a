"""A quick load, which the model must beat, and which is the plan if time runs out."""

import random
from itertools import product

from cubeout import Box, Hold, Job

#: How many orders of the boxes are tried. Together they take less time than HiGHS's first node.
TRIES = 40

_Point = tuple[int, int, int]


def _put_lowest(hold: Hold, box: Box, ways: list[_Point], corners: set[_Point]) -> bool:
    """Put a box at the lowest corner that takes it, turned the first way that fits."""
    for (z, x, y), (dx, dy, dz) in product(sorted(corners), ways):
        inside = x + dx <= hold.length and y + dy <= hold.width and z + dz <= hold.height
        # The room above it must be clear too, or it could end up carrying an earlier box.
        clear = all(
            x + dx <= ox or ox + odx <= x or y + dy <= oy or oy + ody <= y or oz + odz <= z
            for _, ox, oy, oz, odx, ody, odz in hold.placed
        )
        if inside and clear and hold.put(box, x, y, z, dx, dy, dz):
            corners.remove((z, x, y))
            corners |= {(z, x + dx, y), (z, x, y + dy), (z + dz, x, y)}
            return True
    return False


def first_fit(empty: Hold, job: Job) -> Hold:
    """Return the best of some loads in order of priority and value, shaken more and more."""
    chance, best = random.Random(job.seed), empty
    for attempt in range(TRIES):
        shake = attempt / TRIES
        worth = {box.id: float(box.worth) * chance.uniform(1 - shake, 1) for box in empty.boxes}
        hold, corners = empty.copy(), {(0, 0, 0)}
        for box in sorted(hold.boxes, key=lambda box: (-box.priority, -worth[box.id])):
            ways = sorted(hold.ways(box), key=lambda way: way[2] * chance.uniform(1 - shake, 1))
            while hold.left(box) and _put_lowest(hold, box, ways, corners):
                pass
        best = max(best, hold, key=Hold.merit)
        if len(best.placed) == sum(map(empty.left, empty.boxes)) or job.should_stop():
            break
    return best
