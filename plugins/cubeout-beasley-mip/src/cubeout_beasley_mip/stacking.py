"""Builds a load from layers, and says what the layers prove of it."""

import math
from collections import Counter

from cubeout import Hold, Job, UnsupportedError
from cubeout_beasley_mip.layer import Layer, Spot

#: How many thicknesses are solved for a layer: enough for each side of one box to stand.
THICKNESSES = 3


def _ways(hold: Hold, thickness: int) -> list[Spot]:
    """Return each box's tallest ways within `thickness`. Its lower ones only take more floor."""
    found: list[Spot] = []
    for box in filter(hold.left, hold.boxes):
        tallest = max((dz for _, _, dz in hold.ways(box) if dz <= thickness), default=0)
        found += (Spot(box, 0, 0, *way) for way in hold.ways(box) if way[2] == tallest)
    return found


def _thicknesses(hold: Hold, room: int) -> list[int]:
    """Return the greatest height of a box within `room`, then those of the most volume."""
    volumes: Counter[int] = Counter()
    for box in filter(hold.left, hold.boxes):
        for height in {dz for _, _, dz in hold.ways(box) if dz <= room}:
            volumes[height] += hold.left(box) * math.prod(hold.ways(box)[0])
    if not volumes:
        return []
    if 2 * min(volumes) > room:
        return [max(volumes)]  # Nothing can stack, so one layer that admits all is the load.
    ranked = [max(volumes), *(height for height, _ in volumes.most_common())]
    return list(dict.fromkeys(ranked))[:THICKNESSES]


def _stack(hold: Hold, spots: list[Spot], z: int) -> int:
    """Put a layer in at `z`, and again while its boxes last. Return the height reached."""
    thickness = max(spot.dz for spot in spots)
    needed = Counter(spot.box for spot in spots)
    while z + thickness <= hold.height:
        put = [hold.put(box, x, y, z, dx, dy, dz) for box, x, y, dx, dy, dz in spots]
        z += thickness
        # With one type, part of the pattern is as good as any other layer of what is left.
        short = len(hold.boxes) > 1 and any(hold.left(box) < n for box, n in needed.items())
        if short or not all(put):
            break
    return z


def load(hold: Hold, job: Job) -> Hold:
    """Return a load of layers, each at the thickness with which its stack gains most."""
    lowest = min(dz for box in hold.boxes for _, _, dz in hold.ways(box))
    z, bound = 0, None
    while thicknesses := _thicknesses(hold, hold.height - z):
        stacks: list[tuple[int, Hold]] = []
        refusal = None
        # Where other layers may follow, a share of the time is kept for them.
        plain = len(hold.boxes) == len(thicknesses) == 1 or z + 2 * lowest > hold.height
        for index, thickness in enumerate(thicknesses):
            if job.should_stop() and (stacks or z):
                break
            share = 1 / (len(thicknesses) - index + (not plain))
            try:
                spots, ceiling = Layer(hold, _ways(hold, thickness), z).solve(job, share)
            except UnsupportedError as error:
                refusal = error
                continue
            if z == index == 0:
                # Planes at each multiple of the lowest height cut every box of any load, and the
                # boxes that one plane cuts are a pattern which this first model allows.
                bound = ceiling * (hold.height // lowest)
            if spots:
                trial = hold.copy()
                stacks.append((_stack(trial, spots, z), trial))
        if refusal is not None and not stacks and not z:
            raise refusal
        if not stacks:
            break
        z, hold = max(stacks, key=lambda stack: (stack[1].merit(), -stack[0]))
    hold.bound = bound
    return hold
