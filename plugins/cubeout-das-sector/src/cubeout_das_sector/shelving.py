"""Fills a container with equal layers."""

from collections.abc import Iterator

from cubeout import Box, Hold, Job
from cubeout_das_sector.sectors import Pattern, Sectors, count, grid


def _footprints(hold: Hold, box: Box, height: int, mode: str) -> list[tuple[int, int]]:
    """Return the footprints that `mode` allows the box when it stands `height` tall."""
    sides = [hold.grid.steps(side) for side in box.outer]
    # What remains is the box's length and width, or for one that is tipped over, two sides in
    # the order of length, width and height.
    del sides[2 - sides[::-1].index(height)]
    along, across = sides
    allowed = {"horizontal": [(along, across)], "vertical": [(across, along)]}
    wanted = allowed.get(mode, [(along, across), (across, along)])
    return [each for each in dict.fromkeys(wanted) if (*each, height) in hold.ways(box)]


def _layer(hold: Hold, footprints: list[tuple[int, int]], enough: int, job: Job) -> Pattern:
    grids = [(grid(0, 0, hold.length, hold.width, *each),) for each in footprints]
    plain = max(grids, key=count, default=())
    if len(footprints) < 2 or count(plain) >= enough:
        return plain
    short, long = sorted(footprints[0])
    return Sectors(long, short, job.should_stop).pattern(hold.length, hold.width)


def _spots(pattern: Pattern) -> Iterator[tuple[int, int, int, int]]:
    for x, y, columns, rows, dx, dy in pattern:
        for column in range(columns if rows else 0):
            for row in range(rows):
                yield x + column * dx, y + row * dy, dx, dy


def shelve(hold: Hold, job: Job) -> Hold:
    """Fill `hold` with its one type of box, standing on the side that lets most in.

    Every layer has the same pattern, so each box rests fully on the one below.
    """
    (box,) = hold.boxes
    left = hold.left(box)
    patterns = {
        height: _layer(hold, _footprints(hold, box, height, job.options.mode), left, job)
        for height in sorted({dz for _, _, dz in hold.ways(box)})
    }
    given = hold.grid.steps(box.outer[2])
    dz = max(
        patterns, key=lambda h: (min(left, count(patterns[h]) * (hold.height // h)), h == given)
    )
    for z in range(0, hold.height - dz + 1, dz) if count(patterns[dz]) else ():
        for x, y, dx, dy in _spots(patterns[dz]):
            if not hold.put(box, x, y, z, dx, dy, dz):
                return hold
    return hold
