# cython: infer_types=True
"""The rules that depend on where boxes lie: support, heights, stops, stacking and balance.

Bearing and balance are worked out in doubles. A close call goes to exact fractions in Python.
"""

import cython
from cython.cimports.cubeout.strategies.exact.kernel.host import confirms
from cython.cimports.cubeout.strategies.exact.kernel.structs import (
    MAX_BOXES,
    UP,
    Cuboid,
    CuboidPtr,
    Mask,
    Steps,
    Strength,
    SubproblemPtr,
    bit,
    first_bits,
    in_line,
    shared,
)
from cython.cimports.libc.string import memcpy

#: Doubles settle whatever is further than this, relatively, from its limit.
_DOUBT = cython.declare(cython.double, 1e-9)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _contact(upper: CuboidPtr, lower: CuboidPtr) -> cython.double:
    """Return the area on which one box rests on another."""
    if lower.high[UP] != upper.low[UP]:
        return 0
    along: cython.double = max(shared(upper, lower, 0), 0)
    return along * max(shared(upper, lower, 1), 0)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _resting_area(subproblem: SubproblemPtr, spot: CuboidPtr, placed: Mask) -> cython.double:
    area: cython.double = 0
    for other in range(subproblem.count):
        if placed & bit(other):
            area += _contact(spot, cython.address(subproblem.at[other]))
    return area


def is_carried(subproblem: SubproblemPtr, spot: CuboidPtr, placed: Mask) -> cython.bint:
    """Return whether a box at `spot` has enough support from the floor or the `placed` pieces."""
    if spot.low[UP] == 0 or subproblem.rules.needed == 0:
        return True
    length, width = spot.high[0] - spot.low[0], spot.high[1] - spot.low[1]
    held = _resting_area(subproblem, spot, placed)
    if held * subproblem.rules.whole >= subproblem.rules.needed * length * width:
        return True
    # On a very fine grid `needed` allows for rounding, so it may exceed the whole.
    for other in range(subproblem.count if subproblem.rules.needed > subproblem.rules.whole else 0):
        lower = cython.address(subproblem.at[other])
        beneath: cython.bint = placed & bit(other) != 0 and lower.high[UP] == spot.low[UP]
        if beneath and shared(spot, lower, 0) == length and shared(spot, lower, 1) == width:
            return True
    return False


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _keeps_stops(subproblem: SubproblemPtr, piece: cython.int, placed: Mask) -> cython.bint:
    """Return whether `piece` neither blocks one for an earlier stop nor is blocked."""
    stop = subproblem.pieces[piece].stop
    for other in range(subproblem.count if stop else 0):
        theirs = subproblem.pieces[other].stop
        if placed & bit(other) and theirs != 0 and theirs != stop:
            early = cython.address(subproblem.at[piece if stop < theirs else other])
            late = cython.address(subproblem.at[other if stop < theirs else piece])
            if late.low[UP] >= early.high[UP] and in_line(early, late, UP):
                return False
            if late.low[0] >= early.high[0] and in_line(early, late, 0):
                return False
    return True


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _sort_upwards(subproblem: SubproblemPtr, placed: Mask, order: cython.p_int) -> cython.int:
    """List the placed pieces from the lowest to the highest, and return how many there are."""
    count: cython.int = 0
    for piece in range(subproblem.count):
        if placed & bit(piece):
            place = count
            while place and subproblem.at[order[place - 1]].low[UP] > subproblem.at[piece].low[UP]:
                order[place] = order[place - 1]
                place -= 1
            order[place] = piece
            count += 1
    return count


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _strength(subproblem: SubproblemPtr, piece: cython.int) -> cython.pointer[Strength]:
    """Return what a piece bears as it lies."""
    strengths = subproblem.pieces[piece].strengths
    height = subproblem.at[piece].high[UP] - subproblem.at[piece].low[UP]
    return strengths + (1 if strengths[1].height == height else 2 * (strengths[2].height == height))


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _bearing_margin(subproblem: SubproblemPtr, placed: Mask) -> cython.double:
    """Return the least share of its strength that any piece has to spare; -1 for a wrong stack."""
    order = cython.declare(cython.int[MAX_BOXES])
    layers = cython.declare(cython.int[MAX_BOXES])
    borne = cython.declare(cython.double[MAX_BOXES])
    count = _sort_upwards(subproblem, placed, order)
    subproblem.meter.work += 60 + 12 * count * count
    for piece in range(subproblem.count):
        borne[piece], layers[piece] = 0, 1
    margin: cython.double = 1
    for rank in range(count - 1, 0, -1):
        top = order[rank]
        upper = cython.address(subproblem.at[top])
        resting = _resting_area(subproblem, upper, placed)
        passed = subproblem.pieces[top].weight + borne[top]
        for below in range(rank):
            lower = order[below]
            area = _contact(upper, cython.address(subproblem.at[lower]))
            if area > 0:
                strength = _strength(subproblem, lower)
                layers[lower] = max(layers[lower], layers[top] + 1)
                carries = subproblem.pieces[lower].carries & bit(subproblem.pieces[top].shape)
                if not carries or layers[lower] > strength.layers:
                    return -1
                borne[lower] += passed * area / resting
                if passed > 0:
                    margin = min(margin, 1 - borne[lower] / strength.load)
                    margin = min(margin, 1 - passed / resting / strength.pressure)
    return margin


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _balance_margin(subproblem: SubproblemPtr, axis: cython.int) -> cython.double:
    """Return the share of the room over which the load can slide and be balanced."""
    bin = subproblem.bin
    room: cython.double = bin.room[axis]
    start, end = room, 0.0
    weight, moment = 0.0, 0.0
    for piece in range(subproblem.count):
        low: cython.double = subproblem.at[piece].low[axis]
        high: cython.double = subproblem.at[piece].high[axis]
        start, end = min(start, low), max(end, high)
        weight += subproblem.pieces[piece].weight
        moment += subproblem.pieces[piece].weight * (low + high) / 2
    if weight == 0:
        return 1
    centre = moment / weight
    least = max(centre - start, room / 2 - bin.cog_offset[axis])
    most = min(centre + room - end, room / 2 + bin.cog_offset[axis])
    span = bin.axle_at[1] - bin.axle_at[0]
    gone: cython.int = 0
    while axis == 0 and bin.has_axles and weight > 0:
        shift = centre - moment / weight
        least = max(least, shift + bin.axle_at[1] - span * bin.axle_limit[0] / weight)
        most = min(most, shift + bin.axle_at[0] + span * bin.axle_limit[1] / weight)
        gone, weight, moment = gone + 1, 0, 0
        waiting: cython.bint = False
        for piece in range(subproblem.count if bin.each_stop else 0):
            waiting |= subproblem.pieces[piece].stop >= gone
            if not 0 < subproblem.pieces[piece].stop <= gone:
                low, high = subproblem.at[piece].low[0], subproblem.at[piece].high[0]
                weight += subproblem.pieces[piece].weight
                moment += subproblem.pieces[piece].weight * (low + high) / 2
        if not waiting:
            break
    return (most - least) / room


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _may_stand(subproblem: SubproblemPtr, piece: cython.int, placed: Mask) -> cython.bint:
    """Return whether a piece is at a height that it may have, carried, and in no stop's way."""
    spot, own = cython.address(subproblem.at[piece]), subproblem.pieces + piece
    return (
        own.lowest <= spot.low[UP] <= own.highest
        and is_carried(subproblem, spot, placed)
        and (not subproblem.rules.stops or _keeps_stops(subproblem, piece, placed))
    )


def may_add(subproblem: SubproblemPtr, piece: cython.int, placed: Mask) -> cython.bint:
    """Return whether `piece`, where it now lies, keeps the rules among the `placed` ones."""
    return _may_stand(subproblem, piece, placed) and (
        not subproblem.rules.bearing or _bearing_margin(subproblem, placed | bit(piece)) > -_DOUBT
    )


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _keeps_rules(subproblem: SubproblemPtr) -> cython.bint:
    everyone = first_bits(subproblem.count)
    for piece in range(subproblem.count):
        if not _may_stand(subproblem, piece, everyone):
            return False
    margin = _bearing_margin(subproblem, everyone) if subproblem.rules.bearing else 1.0
    if subproblem.rules.balance:
        margin = min(margin, _balance_margin(subproblem, 0), _balance_margin(subproblem, 1))
    certain: cython.bint = margin > _DOUBT and not subproblem.rules.asks
    return certain or (margin > -_DOUBT and confirms(subproblem))


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _settle(subproblem: SubproblemPtr) -> cython.bint:
    """Let every piece fall until it lands, and return whether any fell."""
    order = cython.declare(cython.int[MAX_BOXES])
    fell: cython.bint = False
    for rank in range(_sort_upwards(subproblem, first_bits(subproblem.count), order)):
        spot = cython.address(subproblem.at[order[rank]])
        ground: Steps = 0
        for below in range(rank):
            lower = cython.address(subproblem.at[order[below]])
            if in_line(spot, lower, UP):
                ground = max(ground, lower.high[UP])
        fell |= ground < spot.low[UP]
        spot.high[UP] -= spot.low[UP] - ground
        spot.low[UP] = ground
    return fell


def accept(subproblem: SubproblemPtr) -> cython.bint:
    """Return whether a finished layout keeps every rule. It is settled, unless that breaks one."""
    before = cython.declare(Cuboid[MAX_BOXES])
    size = subproblem.count * cython.sizeof(Cuboid)
    subproblem.meter.work += 5 * subproblem.count * subproblem.count
    memcpy(before, subproblem.at, size)
    if _settle(subproblem):
        if _keeps_rules(subproblem):
            return True
        memcpy(subproblem.at, before, size)
    return _keeps_rules(subproblem)
