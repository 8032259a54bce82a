# cython: infer_types=True
"""Lays lots on a container's floor from the closed end, and judges the result.

A lot stands in stacks of its own product, and the stacks in lanes. Each lane begins where the cargo
before it ends, so one lot fills out the last wall of another. Such a load always stands, and can be
loaded lot by lot with nothing walled off or out of reach.
"""

import cython
from cython import address, cast, declare, sizeof
from cython.cimports.cubeout.arrangement.kernel.structs import (
    CENTRE,
    MOST_SEGMENTS,
    RIGHT,
    SLICES,
    FloorP,
    LotP,
    PatternP,
    Segment,
    TurnP,
)
from cython.cimports.libc.math import fabs
from cython.cimports.libc.string import memmove

#: Penalties are in shares of the ideal height or length. One more lot is worth this much.
_A_LOT = declare(cython.double, 0.025)
#: Cargo that stands on end, and lanes that touch neither wall, are a little worse.
_UPENDED = declare(cython.double, 0.06)
_OFF_THE_WALLS = declare(cython.double, 0.02)
#: The highest stack counts this much beside the mean, and so do steps between stacks.
_PEAK = declare(cython.double, 0.15)
_STEPS = declare(cython.double, 0.02)
#: A share by which good practice is missed counts this many times, and a rule, this many.
_PRACTICE = declare(cython.double, 12.0)
_RULE = declare(cython.double, 40.0)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _front(floor: FloorP, start: cython.double, end: cython.double) -> cython.double:
    """Return how far the cargo reaches between two points across the width."""
    x = 0.0
    for index in range(floor.n_segments):
        if floor.segments[index].y >= end:
            break
        if floor.segments[index + 1].y > start:
            x = max(x, floor.segments[index].x)
    floor.work += 4 + floor.n_segments
    return x


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _advance(
    floor: FloorP, start: cython.double, end: cython.double, x: cython.double
) -> cython.void:
    """Move the outline up to `x` between two points across the width."""
    segments = floor.segments
    first: cython.int = 0
    while segments[first].y < start:
        first += 1
    after: cython.int = first
    while segments[after].y < end:
        after += 1
    beyond = segments[after - 1].x
    added: cython.int = 1 + (segments[after].y > end)
    floor.used = max(floor.used, x)
    if floor.n_segments + 3 > MOST_SEGMENTS:
        floor.n_segments, segments[0].x, segments[1].y = 1, floor.used, floor.aim.width
        return
    kept = floor.n_segments + 1 - after
    memmove(address(segments[first + added]), address(segments[after]), kept * sizeof(Segment))
    floor.n_segments += first + added - after
    segments[first].y, segments[first].x = start, x
    if added == 2:
        segments[first + 1].y, segments[first + 1].x = end, beyond
    floor.work += 30


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _layers(turn: TurnP, lot: LotP) -> cython.double:
    """Return how many boxes a stack holds on average. A fraction means a part layer on top."""
    return max(1.0, min(lot.height / turn.dz, turn.layers))


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _stand(floor: FloorP, x: cython.double, y: cython.double, turn: cython.int) -> cython.void:
    stack = address(floor.stacks[floor.n_stacks])
    stack.x, stack.y, stack.turn = x, y, turn
    floor.n_stacks += 1


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _in_lanes(floor: FloorP, lot: LotP, pattern: PatternP) -> cython.void:
    """Stand each stack in the lane where it ends soonest."""
    ys = declare(cython.double[256])
    starts = declare(cython.double[256])
    ends = declare(cython.double[256])
    turns = declare(cython.int[256])
    lanes: cython.int = pattern.lanes[0] + pattern.lanes[1]
    taken = 0.0
    for part in range(2):
        taken += pattern.lanes[part] * floor.turns[pattern.turn[part]].dy
    y: cython.double = 0
    if lot.side == CENTRE:
        y = cast(cython.longlong, (floor.aim.width - taken) / 2)
    for lane in range(lanes):
        turns[lane] = pattern.turn[lane >= pattern.lanes[0]]
        turn = address(floor.turns[turns[lane]])
        ys[lane] = floor.aim.width - y - turn.dy if lot.side == RIGHT else y
        starts[lane] = ends[lane] = _front(floor, ys[lane], ys[lane] + turn.dy) + turn.dx
        y += turn.dy
    left: cython.double = lot.count
    while left > 1e-6:
        best: cython.int = 0
        for lane in range(1, lanes):
            if ends[lane] < ends[best]:
                best = lane
        turn = address(floor.turns[turns[best]])
        _stand(floor, ends[best] - turn.dx, ys[best], turns[best])
        ends[best] += turn.dx
        left -= _layers(turn, lot)
        floor.work += 2 * lanes
    for lane in range(lanes):
        turn = address(floor.turns[turns[lane]])
        if ends[lane] > starts[lane]:
            _advance(floor, ys[lane], ys[lane] + turn.dy, ends[lane] - turn.dx)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _in_corners(floor: FloorP, lot: LotP, pattern: PatternP) -> cython.void:
    """Stand each stack in the deepest corner that takes it. That suits a lot of a few stacks."""
    left: cython.double = lot.count
    while left > 1e-6:
        best_x: cython.double = 1e300
        best_y: cython.double = 0
        best: cython.int = pattern.turn[0]
        part: cython.int
        for part in range(2 if pattern.turn[0] != pattern.turn[1] else 1):
            dy: cython.double = floor.turns[pattern.turn[part]].dy
            for step in range(floor.n_segments):
                y: cython.double = min(floor.segments[step].y, floor.aim.width - dy)
                if lot.side == RIGHT:
                    y = max(floor.segments[floor.n_segments - step].y - dy, 0.0)
                x = _front(floor, y, y + dy)
                if x < best_x:
                    best_x, best_y, best = x, y, pattern.turn[part]
        turn = address(floor.turns[best])
        _stand(floor, best_x, best_y, best)
        _advance(floor, best_y, best_y + turn.dy, best_x + turn.dx)
        left -= _layers(turn, lot)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _deal(floor: FloorP, lot: LotP, first: cython.int) -> cython.void:
    """Share a lot's boxes among its stacks: whole layers, and a part layer from the closed end."""
    left: cython.int = lot.count
    for index in range(first, floor.n_stacks):
        stack = address(floor.stacks[index])
        stack.boxes = min(cast(cython.int, _layers(address(floor.turns[stack.turn]), lot)), left)
        left -= stack.boxes
    for index in range(first, floor.n_stacks):
        stack = address(floor.stacks[index])
        if left and stack.boxes < _layers(address(floor.turns[stack.turn]), lot):
            stack.boxes += 1
            left -= 1


def lay_out(floor: FloorP, lots: LotP, count: cython.int) -> cython.void:
    """Work out the stacks of some lots. They may run past the door."""
    floor.n_stacks, floor.n_segments, floor.used = 0, 1, 0
    floor.segments[0].x = floor.segments[0].y = 0
    floor.segments[1].y = floor.aim.width
    for number in range(count):
        lot, first = address(lots[number]), floor.n_stacks
        pattern = address(floor.patterns[lot.pattern])
        if pattern.lanes[0]:
            _in_lanes(floor, lot, pattern)
        else:
            _in_corners(floor, lot, pattern)
        _deal(floor, lot, first)
        for index in range(first, floor.n_stacks):
            floor.stacks[index].lot = number
    floor.work += 300 + 35 * floor.n_stacks


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _heaviest_half(floor: FloorP, lots: LotP) -> cython.double:
    """Return the most weight in any half of the length."""
    # How the weight a slice changes from each slice to the next.
    changes = declare(cython.double[82])
    weights = declare(cython.double[80])
    for index in range(SLICES + 2):
        changes[index] = 0
    scale = SLICES / max(floor.aim.length, floor.used)
    for index in range(floor.n_stacks):
        stack = address(floor.stacks[index])
        start, depth = stack.x * scale, floor.turns[stack.turn].dx * scale
        density = floor.products[lots[stack.lot].product].weight * stack.boxes / depth
        for _ in range(2):
            cell = cast(cython.int, start)
            changes[cell] += density * (cell + 1 - start)
            changes[cell + 1] += density * (start - cell)
            start, density = start + depth, -density
    weight: cython.double = 0
    within: cython.double = 0
    most: cython.double = 0
    for index in range(SLICES):
        weight += changes[index]
        weights[index] = weight
        within += weight - (weights[index - SLICES // 2] if index >= SLICES // 2 else 0)
        most = max(most, within)
    return most


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _outside(value: cython.double, lo: cython.double, hi: cython.double) -> cython.double:
    return max(lo - value, value - hi, 0.0)


def penalty(floor: FloorP, lots: LotP, count: cython.int) -> cython.double:
    """Return how far the stacks last laid out are from what a loader wants."""
    aim = address(floor.aim)
    x: cython.double = 0
    y: cython.double = 0
    z: cython.double = 0
    area: cython.double = 0
    untidy: cython.double = 0
    peak: cython.double = 0
    steps: cython.double = 0
    before: cython.double = 0
    for index in range(floor.n_stacks):
        stack = address(floor.stacks[index])
        turn, lot = address(floor.turns[stack.turn]), address(lots[stack.lot])
        weight = floor.products[lot.product].weight * stack.boxes / aim.weight
        height, base = stack.boxes * turn.dz, turn.dx * turn.dy
        x += weight * (stack.x + turn.dx / 2)
        y += weight * (stack.y + turn.dy / 2)
        z += base * height * height
        area += base
        steps += min(fabs(height - before), turn.dz) * turn.dy if index else 0.0
        peak, before = max(peak, height), height
        untidy += base * height * (_UPENDED * turn.upended + _OFF_THE_WALLS * (lot.side == CENTRE))
    spare, middle = max(aim.length - floor.used, 0.0), aim.length / 2
    untidy = untidy / aim.volume + _A_LOT * (count - floor.n_products)
    broken = _outside(x, aim.lo[0] - spare, aim.hi[0]) / aim.length
    broken += _outside(y, aim.lo[1], aim.hi[1]) / aim.width
    broken += max(floor.used / aim.length - 1, 0.0)
    total = _RULE * broken + (0.3 if broken else 0.0)
    across = fabs(y / aim.width - 0.5)
    if not aim.spread:
        needed = min(max(aim.lo[0] - x, 0.0), spare)
        least = aim.volume / (aim.width * aim.height)
        return total + (floor.used + needed) / least + 0.1 * untidy + 0.02 * across
    # The mean height of the cargo's top, against its height if it were poured in.
    total += untidy + (z / aim.volume + _PEAK * peak + _STEPS * steps / aim.width) / aim.level
    total += 0.5 * (1 - area / (floor.used * aim.width))
    along = _outside(x, middle - spare, middle) / aim.length
    total += _PRACTICE * (max(along - aim.off_centre, 0.0) + max(across - aim.off_centre, 0.0))
    total += 0.3 * (along + across)
    if aim.bulky:
        total += _PRACTICE * max(_heaviest_half(floor, lots) / aim.weight - aim.half, 0.0)
        total += 2 * max(spare - aim.gap, 0.0) / aim.length
        total += 2 * max(fabs(x - middle) / aim.length - aim.off_centre, 0.0)
    return total
