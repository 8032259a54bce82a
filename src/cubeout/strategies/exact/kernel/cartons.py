# cython: infer_types=True
"""Shares the boxes among cartons, by branch and bound.

The largest box that is left goes into a new carton of some type, with some of the others, or is
left out. Whether a load fits is asked with little effort at first; only the loads of a plan that
would beat the best get more. The search is run in rounds of rising effort. If a round passes over
nothing without proof, the best plan is optimal.
"""

import cython
from cython.cimports.cubeout.strategies.exact.kernel.host import exhausted
from cython.cimports.cubeout.strategies.exact.kernel.oracle import (
    AnswerPtr,
    ask,
    is_ruled_out,
    may_yield,
)
from cython.cimports.cubeout.strategies.exact.kernel.outlook import (
    is_better,
    is_promising,
    take_stock,
)
from cython.cimports.cubeout.strategies.exact.kernel.state import (
    PRICES,
    VISITS,
    Filling,
    FillingPtr,
    KindPtr,
    SearchPtr,
    boxes_of,
)
from cython.cimports.cubeout.strategies.exact.kernel.structs import (
    FITS,
    LOOSE,
    MAX_BOXES,
    NEVER,
    UNKNOWN,
    Cuboid,
    Mask,
    bit,
    mix,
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
    search.oracle.meter.limit = max(search.round_limit, 0 if search.has_plan else _GRACE)
    search.cut |= exhausted(cython.address(search.oracle.meter))
    return search.cut or search.failed_depth < MAX_BOXES


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _pass_over(search: SearchPtr, answer: AnswerPtr) -> cython.void:
    """Note that plans are dropped on the strength of this answer."""
    search.failures += 1
    search.doubted |= answer.verdict == UNKNOWN or answer.verdict == LOOSE
    search.hopeful |= may_yield(answer)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _conclude(search: SearchPtr) -> cython.void:
    """Keep the plan in hand, which beats the best, if its loads fit."""
    oracle, spots = cython.address(search.oracle), cython.declare(Cuboid[MAX_BOXES])
    count = 0
    for depth in range(search.depth):
        filling = search.fillings + depth
        answer = ask(oracle, filling.boxes, filling.carton, search.level)
        if answer.verdict != FITS:
            _pass_over(search, answer)
            search.failed_depth = depth
            return
        layout = oracle.spots + answer.layout
        for box in range(oracle.box_count):
            if filling.boxes & bit(box):
                spots[count] = layout[0]
                count, layout = count + 1, layout + 1
    if not search.has_plan:
        search.has_plan, oracle.meter.next_poll = True, 0
    search.best, search.load_count = search.score, search.depth
    memcpy(search.loads, search.fillings, search.depth * cython.sizeof(Filling))
    memcpy(search.spots, spots, count * cython.sizeof(Cuboid))


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _close(search: SearchPtr, filling: FillingPtr) -> cython.void:
    """Go on to the other boxes, unless the load does not fit at the present level of effort."""
    answer = ask(cython.address(search.oracle), filling.boxes, filling.carton, 0)
    if answer.verdict != FITS and (answer.efforts > search.level or not may_yield(answer)):
        _pass_over(search, answer)
        return
    search.depth += 1
    _extend(search, filling)
    search.depth -= 1
    if search.failed_depth == search.depth:
        search.failed_depth = MAX_BOXES


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _is_hopeless(search: SearchPtr, filling: FillingPtr) -> cython.bint:
    """Return whether to give up a part-filled carton, since what it holds does not seem to fit."""
    answer = ask(cython.address(search.oracle), filling.boxes, filling.carton, search.level)
    if answer.verdict == UNKNOWN or answer.verdict == NEVER:
        _pass_over(search, answer)
        return True
    return False


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _most_units(search: SearchPtr, filling: FillingPtr, kind: KindPtr) -> cython.int:
    """Return how many units of a kind may join a load, for all that is known without search."""
    oracle = cython.address(search.oracle)
    carton, weight_left = oracle.cartons + filling.carton, filling.weight_left
    for units in range(1, kind.left + 1):
        ours = boxes_of(kind, units)
        boxes = filling.boxes | ours
        weight_left -= kind.weight
        oracle.meter.work += 50
        if ours & ~carton.admits or weight_left < 0 or units * kind.need[0] > filling.free[0]:
            return units - 1
        for box in range(kind.first + (units - 1) * kind.size, kind.first + units * kind.size):
            if carton.clashes[box] & boxes:
                return units - 1
        if is_ruled_out(oracle, boxes, filling.carton):
            return units - 1
    return kind.left


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _choose(
    search: SearchPtr, filling: FillingPtr, number: cython.int, fewest: cython.int
) -> cython.void:
    """Try each count of this kind in the carton, from the most down to `fewest`, and go on.

    If `fewest` is negative, every unit of every kind must go in.
    """
    if number == search.kind_count:
        _close(search, filling)
        return
    kind = search.kinds + number
    left, boxes, weight_left = kind.left, filling.boxes, filling.weight_left
    volume, weight, failures = filling.free[0], filling.free[1], search.failures
    last = left if fewest < 0 else fewest
    for units in range(_most_units(search, filling, kind), last - 1, -1):
        kind.left, filling.boxes = left - units, boxes | boxes_of(kind, units)
        filling.weight_left = weight_left - units * kind.weight
        filling.free[0] = volume - units * kind.need[0]
        filling.free[1] = weight - units * kind.need[1]
        if left and not is_promising(search, filling, number + 1):
            continue
        if search.failures == failures or not _is_hopeless(search, filling):
            _choose(search, filling, number + 1, min(fewest, 0))
        if _must_return(search):
            break
    kind.left, filling.boxes, filling.weight_left = left, boxes, weight_left
    filling.free[0], filling.free[1] = volume, weight


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _use(search: SearchPtr, number: cython.int, count: cython.int) -> cython.void:
    """Take a carton from the stock, or with a `count` of -1 put it back."""
    carton = search.oracle.cartons + number
    for part in range(PRICES):
        search.score.price[part] += count * carton.price[part]
    if carton.stock <= MAX_BOXES:  # More than that never runs out.
        carton.stock -= count
        search.stock_key += count * mix(mix(0, number), 0)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _open(
    search: SearchPtr, number: cython.int, first: cython.int, fewest: cython.int
) -> cython.void:
    """Try the loads of one more carton of a type."""
    carton, filling = search.oracle.cartons + number, search.fillings + search.depth
    search.oracle.meter.work += 10
    if carton.stock == 0 or not carton.admits & bit(search.kinds[first].first):
        return
    _use(search, number, 1)
    if is_better(search):
        filling.carton, filling.boxes, filling.weight_left = number, 0, carton.max_weight
        filling.free[0], filling.free[1] = carton.capacity[0], carton.capacity[1]
        take_stock(search, cython.address(filling.rest))
        _choose(search, filling, first, fewest)
    _use(search, number, -1)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _use_one_carton(search: SearchPtr, first: cython.int) -> cython.void:
    """Try all that is left in a single carton, the cheapest first."""
    volume = 0.0
    for number in range(first, search.kind_count):
        volume += search.kinds[number].left * search.kinds[number].need[0]
    for number in range(search.oracle.carton_count):
        if volume <= search.oracle.cartons[number].capacity[0] and not _must_return(search):
            _open(search, number, first, -1)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _leave_out(search: SearchPtr, kind: KindPtr, last: FillingPtr) -> cython.void:
    left, kind.left = kind.left, 0
    for level in range(search.levels):
        search.score.loss[level] += left * kind.worth[level]
    if is_promising(search, last, search.kind_count):
        _extend(search, last)
    for level in range(search.levels):
        search.score.loss[level] -= left * kind.worth[level]
    kind.left = left


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _state_key(search: SearchPtr) -> Mask:
    """Return a hash of all that the rest of a plan depends on, but for the price so far."""
    left: Mask = 0
    for number in range(search.kind_count):
        left |= boxes_of(search.kinds + number, search.kinds[number].left)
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
def _extend(search: SearchPtr, last: FillingPtr) -> cython.void:
    """Try every way to deal with the boxes that are left after the load `last`."""
    first = 0
    while first < search.kind_count and search.kinds[first].left == 0:
        first += 1
    if first == search.kind_count:
        if is_better(search):
            _conclude(search)
        return
    key = _state_key(search)
    if _was_reached(search, key):
        return
    _use_one_carton(search, first)
    for rank in range(search.oracle.carton_count):
        if not _must_return(search):
            _open(search, search.by_rate[rank], first, 1)
    if not _must_return(search):
        _leave_out(search, search.kinds + first, last)
    if not _must_return(search):
        visit = search.visits + key % VISITS
        visit.key = key
        for part in range(PRICES):
            visit.price[part] = search.score.price[part]


def share_out(search: SearchPtr) -> cython.bint:
    """Find the best plan that the budget allows, and return whether it is proven optimal."""
    meter, start = cython.address(search.oracle.meter), cython.declare(Filling)
    take_stock(search, cython.address(start.rest))
    meter.next_poll, search.failed_depth = 0 if search.has_plan else _GRACE, MAX_BOXES
    quota, sharing_level = _FIRST_ROUND, 0
    while sharing_level < _LAST_LEVEL:
        # The whole order in one carton gets more effort each round, however long the rest takes.
        search.cut, search.round_limit = False, search.oracle.budget
        search.level = min(search.round, _LAST_LEVEL)
        _use_one_carton(search, 0)
        left: cython.double = search.oracle.budget - meter.work
        search.round_limit = meter.work + cython.cast(cython.longlong, min(quota, left))
        search.level, search.doubted, search.hopeful = sharing_level, False, False
        _extend(search, cython.address(start))
        if not search.cut and not search.hopeful:
            return not search.doubted
        if meter.stopped or meter.work >= search.oracle.budget:
            break
        search.round, quota = search.round + 1, quota * 2
        sharing_level += not search.cut
    return False
