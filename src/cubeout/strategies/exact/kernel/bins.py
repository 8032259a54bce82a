# cython: infer_types=True
"""Shares the boxes among cartons, by branch and bound.

The largest box that is left goes into a new carton of some type, with some of the others, or is
left out. Whether a load fits is asked with little effort at first; only the loads of a plan that
would beat the best get more. The search is run in rounds of rising effort. If a round passes over
nothing without proof, the best plan is optimal.
"""

import cython
from cython.cimports.cubeout.strategies.exact.kernel.feasibility import (
    AnswerPtr,
    ask,
    is_ruled_out,
    may_yield,
)
from cython.cimports.cubeout.strategies.exact.kernel.host import exhausted
from cython.cimports.cubeout.strategies.exact.kernel.pruning import (
    is_better,
    is_promising,
    take_stock,
)
from cython.cimports.cubeout.strategies.exact.kernel.state import (
    PRICES,
    VISITS,
    ItemClassPtr,
    OpenBin,
    OpenBinPtr,
    SearchPtr,
    boxes_of,
)
from cython.cimports.cubeout.strategies.exact.kernel.structs import (
    FITS,
    FITS_RELAXED,
    INFEASIBLE,
    MAX_BOXES,
    UNKNOWN,
    Cuboid,
    Mask,
    Steps,
    bit,
    mix,
    tier_of,
)
from cython.cimports.libc.string import memcpy

#: The work that the first round may spend on sharing out; each round has twice the last's.
_FIRST_ROUND = cython.declare(cython.double, 4e6)
#: The work that may go to a first plan, even when time is up.
_GRACE = cython.declare(cython.longlong, 20_000_000)
#: By this level one question takes years.
_LAST_LEVEL = cython.declare(cython.int, 32)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _must_return(search: SearchPtr) -> cython.bint:
    """Return whether the round's work is spent, or an earlier load has turned out not to fit."""
    search.feasibility.meter.limit = max(search.round_limit, 0 if search.has_plan else _GRACE)
    search.cut |= exhausted(cython.address(search.feasibility.meter))
    return search.cut or search.failed_depth < MAX_BOXES


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _pass_over(search: SearchPtr, answer: AnswerPtr) -> cython.void:
    """Note that plans are dropped on the strength of this answer."""
    search.failures += 1
    search.doubted |= answer.verdict == UNKNOWN or answer.verdict == FITS_RELAXED
    search.hopeful |= may_yield(answer)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _conclude(search: SearchPtr) -> cython.void:
    """Keep the plan in hand, which beats the best, if its loads fit."""
    feasibility, spots = cython.address(search.feasibility), cython.declare(Cuboid[MAX_BOXES])
    count = 0
    for depth in range(search.depth):
        open_bin = search.open_bins + depth
        answer = ask(feasibility, open_bin.boxes, open_bin.bin, search.level)
        if answer.verdict != FITS:
            _pass_over(search, answer)
            search.failed_depth = depth
            return
        layout = feasibility.spots + answer.layout
        for box in range(feasibility.box_count):
            if open_bin.boxes & bit(box):
                spots[count] = layout[0]
                count, layout = count + 1, layout + 1
    if not search.has_plan:
        search.has_plan, feasibility.meter.next_poll = True, 0
    search.best, search.load_count = search.score, search.depth
    memcpy(search.loads, search.open_bins, search.depth * cython.sizeof(OpenBin))
    memcpy(search.spots, spots, count * cython.sizeof(Cuboid))


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _set_extra(search: SearchPtr, open_bin: OpenBinPtr, extra: Steps) -> cython.void:
    search.score.price[0] += extra - open_bin.extra
    open_bin.extra = extra


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _weigh(search: SearchPtr, open_bin: OpenBinPtr, closed: cython.bint) -> cython.void:
    """Charge a load its rate: once it is closed its own tier, and until then the least to come."""
    bin = search.feasibility.bins + open_bin.bin
    if bin.tier_count:
        tier = tier_of(bin, bin.max_weight - open_bin.weight_left)
        _set_extra(search, open_bin, tier.extra if closed else tier.least_extra)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _close(search: SearchPtr, open_bin: OpenBinPtr) -> cython.void:
    """Go on to the other boxes, unless the load does not fit at the present level of effort."""
    answer = ask(cython.address(search.feasibility), open_bin.boxes, open_bin.bin, 0)
    if answer.verdict != FITS and (answer.efforts > search.level or not may_yield(answer)):
        _pass_over(search, answer)
        return
    search.depth += 1
    _extend(search, open_bin)
    search.depth -= 1
    if search.failed_depth == search.depth:
        search.failed_depth = MAX_BOXES


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _is_hopeless(search: SearchPtr, open_bin: OpenBinPtr) -> cython.bint:
    """Return whether to give up a part-filled carton, since what it holds does not seem to fit."""
    answer = ask(cython.address(search.feasibility), open_bin.boxes, open_bin.bin, search.level)
    if answer.verdict == UNKNOWN or answer.verdict == INFEASIBLE:
        _pass_over(search, answer)
        return True
    return False


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _has_resources(search: SearchPtr, boxes: Mask, bin: cython.int) -> cython.bint:
    """Return whether a carton has enough of each resource for some boxes."""
    count = search.feasibility.box_count
    for resource in range(search.resource_count):
        left = search.limits[bin * search.resource_count + resource]
        search.feasibility.meter.work += count
        for box in range(count):
            left -= search.uses[resource * count + box] if boxes & bit(box) else 0
        if left < 0:
            return False
    return True


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _most_units(search: SearchPtr, open_bin: OpenBinPtr, item_class: ItemClassPtr) -> cython.int:
    """Return how many units of a kind may join a load, for all that is known without search."""
    feasibility = cython.address(search.feasibility)
    bin, weight_left = feasibility.bins + open_bin.bin, open_bin.weight_left
    for units in range(1, item_class.left + 1):
        ours = boxes_of(item_class, units)
        boxes = open_bin.boxes | ours
        weight_left -= item_class.weight
        feasibility.meter.work += 50
        if ours & ~bin.admits or weight_left < 0 or units * item_class.need[0] > open_bin.free[0]:
            return units - 1
        for box in range(
            item_class.first + (units - 1) * item_class.size,
            item_class.first + units * item_class.size,
        ):
            if bin.clashes[box] & boxes:
                return units - 1
        if not _has_resources(search, boxes, open_bin.bin):
            return units - 1
        if is_ruled_out(feasibility, boxes, open_bin.bin):
            return units - 1
    return item_class.left


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _choose(
    search: SearchPtr, open_bin: OpenBinPtr, number: cython.int, fewest: cython.int
) -> cython.void:
    """Try each count of this kind in the carton, from the most down to `fewest`, and go on.

    If `fewest` is negative, every unit of every kind must go in.
    """
    extra = open_bin.extra
    if number == search.class_count:
        _weigh(search, open_bin, True)
        if open_bin.extra == extra or is_promising(search, open_bin, number):
            _close(search, open_bin)
        _set_extra(search, open_bin, extra)
        return
    item_class = search.classes + number
    left, boxes, weight_left = item_class.left, open_bin.boxes, open_bin.weight_left
    volume, weight, failures = open_bin.free[0], open_bin.free[1], search.failures
    last = left if fewest < 0 else fewest
    for units in range(_most_units(search, open_bin, item_class), last - 1, -1):
        item_class.left, open_bin.boxes = left - units, boxes | boxes_of(item_class, units)
        open_bin.weight_left = weight_left - units * item_class.weight
        open_bin.free[0] = volume - units * item_class.need[0]
        open_bin.free[1] = weight - units * item_class.need[1]
        _weigh(search, open_bin, False)
        if left and not is_promising(search, open_bin, number + 1):
            continue
        if search.failures == failures or not _is_hopeless(search, open_bin):
            _choose(search, open_bin, number + 1, min(fewest, 0))
        if _must_return(search):
            break
    item_class.left, open_bin.boxes, open_bin.weight_left = left, boxes, weight_left
    open_bin.free[0], open_bin.free[1] = volume, weight
    _set_extra(search, open_bin, extra)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _use(search: SearchPtr, number: cython.int, count: cython.int) -> cython.void:
    """Take a carton from the stock, or with a `count` of -1 put it back."""
    bin = search.feasibility.bins + number
    for part in range(PRICES):
        search.score.price[part] += count * bin.price[part]
    if bin.stock <= MAX_BOXES:  # More than that never runs out.
        for other in range(bin.kind, search.feasibility.bin_count):
            if search.feasibility.bins[other].kind == bin.kind:
                search.feasibility.bins[other].stock -= count
        search.stock_key += count * mix(mix(0, bin.kind), 0)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _open(
    search: SearchPtr, number: cython.int, first: cython.int, fewest: cython.int
) -> cython.void:
    """Try the loads of one more carton of a type."""
    bin, open_bin = search.feasibility.bins + number, search.open_bins + search.depth
    search.feasibility.meter.work += 10
    if bin.stock == 0 or not bin.admits & bit(search.classes[first].first):
        return
    _use(search, number, 1)
    if is_better(search):
        open_bin.bin, open_bin.boxes, open_bin.weight_left = number, 0, bin.max_weight
        open_bin.free[0], open_bin.free[1] = bin.capacity[0], bin.capacity[1]
        open_bin.extra = 0
        take_stock(search, cython.address(open_bin.rest))
        _choose(search, open_bin, first, fewest)
    _use(search, number, -1)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _use_one_bin(search: SearchPtr, first: cython.int) -> cython.void:
    """Try all that is left in a single carton, the cheapest first."""
    volume = 0.0
    for number in range(first, search.class_count):
        volume += search.classes[number].left * search.classes[number].need[0]
    for number in range(search.feasibility.bin_count):
        if volume <= search.feasibility.bins[number].capacity[0] and not _must_return(search):
            _open(search, number, first, -1)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _leave_out(search: SearchPtr, item_class: ItemClassPtr, last: OpenBinPtr) -> cython.void:
    left, item_class.left = item_class.left, 0
    for level in range(search.levels):
        search.score.loss[level] += left * item_class.worth[level]
    if is_promising(search, last, search.class_count):
        _extend(search, last)
    for level in range(search.levels):
        search.score.loss[level] -= left * item_class.worth[level]
    item_class.left = left


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _state_key(search: SearchPtr) -> Mask:
    """Return a hash of all that the rest of a plan depends on, but for the price so far."""
    left: Mask = 0
    for number in range(search.class_count):
        left |= boxes_of(search.classes + number, search.classes[number].left)
    key = mix(mix(mix(0, search.round), search.stock_key), left)
    for level in range(search.levels):
        key = mix(key, search.score.loss[level])
    return key


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _was_reached(search: SearchPtr, key: Mask) -> cython.bint:
    """Return whether this round has been through the same state at no higher price."""
    visit = search.visits + key % VISITS
    for part in range(PRICES if visit.key == key else 0):
        if visit.price[part] != search.score.price[part]:
            return visit.price[part] < search.score.price[part]
    return visit.key == key


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _extend(search: SearchPtr, last: OpenBinPtr) -> cython.void:
    """Try every way to deal with the boxes that are left after the load `last`."""
    first = 0
    while first < search.class_count and search.classes[first].left == 0:
        first += 1
    if first == search.class_count:
        if is_better(search):
            _conclude(search)
        return
    key = _state_key(search)
    if _was_reached(search, key):
        return
    _use_one_bin(search, first)
    for rank in range(search.feasibility.bin_count):
        if not _must_return(search):
            _open(search, search.by_rate[rank], first, 1)
    if not _must_return(search):
        _leave_out(search, search.classes + first, last)
    if not _must_return(search):
        visit = search.visits + key % VISITS
        visit.key = key
        for part in range(PRICES):
            visit.price[part] = search.score.price[part]


def share_out(search: SearchPtr) -> cython.bint:
    """Find the best plan that the budget allows, and return whether it is proven optimal."""
    meter, start = cython.address(search.feasibility.meter), cython.declare(OpenBin)
    take_stock(search, cython.address(start.rest))
    meter.next_poll, search.failed_depth = 0 if search.has_plan else _GRACE, MAX_BOXES
    quota, sharing_level = _FIRST_ROUND, 0
    while sharing_level < _LAST_LEVEL:
        # The whole order in one carton gets more effort each round, however long the rest takes.
        search.cut, search.round_limit = False, search.feasibility.budget
        search.level = min(search.round, _LAST_LEVEL)
        _use_one_bin(search, 0)
        left: cython.double = search.feasibility.budget - meter.work
        search.round_limit = meter.work + cython.cast(cython.longlong, min(quota, left))
        search.level, search.doubted, search.hopeful = sharing_level, False, False
        _extend(search, cython.address(start))
        if not search.cut and not search.hopeful:
            return not search.doubted
        if meter.stopped or meter.work >= search.feasibility.budget:
            break
        search.round, quota = search.round + 1, quota * 2
        sharing_level += not search.cut
    return False
