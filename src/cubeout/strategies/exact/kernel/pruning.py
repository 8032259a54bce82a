# cython: infer_types=True
"""Whether a partial plan could still beat the best one, by volume and weight."""

import cython
from cython.cimports.cubeout.strategies.exact.kernel.state import (
    MAX_LEVELS,
    PRICES,
    ItemClassPtr,
    OpenBinPtr,
    RemainingBinsPtr,
    SearchPtr,
    boxes_of,
)
from cython.cimports.cubeout.strategies.exact.kernel.structs import (
    MAX_BOXES,
    BinPtr,
    Mask,
    Steps,
    StepsPtr,
    bit,
)
from cython.cimports.libc.math import INFINITY, ceil

#: Keeps a lower bound below the true figure, whatever the rounding.
_UNDER = cython.declare(cython.double, 1 - 1e-12)
#: Above any price, and far enough below 2**63 to be added to one.
_PRICELESS = cython.declare(cython.double, 2.0**61)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _compare(one: StepsPtr, other: StepsPtr, count: cython.int) -> cython.int:
    for index in range(count):
        if one[index] != other[index]:
            return -1 if one[index] < other[index] else 1
    return 0


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _beats(search: SearchPtr, loss: StepsPtr) -> cython.bint:
    """Return whether `loss`, at the price so far, is better than the best plan."""
    order = _compare(loss, search.best.loss, search.levels)
    return (order or _compare(search.score.price, search.best.price, PRICES)) < 0


def is_better(search: SearchPtr) -> cython.bint:
    """Return whether the score so far is better than the best plan's."""
    return _beats(search, search.score.loss)


def take_stock(search: SearchPtr, stock: RemainingBinsPtr) -> cython.void:
    """Sum up the cartons that are still to be had."""
    stock.admits = 0
    for measure in range(2):
        stock.total[measure], stock.largest[measure] = 0, 0
        for part in range(PRICES):
            stock.rate[part][measure] = INFINITY
            stock.least[part] = cython.cast(Steps, _PRICELESS)
    search.feasibility.meter.work += 20 * search.feasibility.bin_count
    for number in range(search.feasibility.bin_count):
        bin = search.feasibility.bins + number
        if bin.stock == 0:
            continue
        stock.admits |= bin.admits
        for measure in range(2):
            capacity = bin.capacity[measure]
            stock.total[measure] += bin.stock * capacity
            stock.largest[measure] = max(stock.largest[measure], capacity)
            for part in range(PRICES):
                rate = bin.price[part] / max(capacity, 1)
                if bin.tier_count and part == 0 and measure == 1:
                    rate = bin.cost_a_weight
                stock.rate[part][measure] = min(stock.rate[part][measure], rate)
                stock.least[part] = min(stock.least[part], bin.price[part])


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _affords(search: SearchPtr, price: StepsPtr) -> cython.bint:
    """Return whether a plan that costs `price` more is still cheaper than the best."""
    for part in range(PRICES):
        total = search.score.price[part] + price[part]
        if total != search.best.price[part]:
            return total < search.best.price[part]
    return False


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _might_take(bin: BinPtr, boxes: Mask, need: cython.p_double) -> cython.bint:
    if bin.stock == 0 or boxes & ~bin.admits:
        return False
    if need[0] > bin.capacity[0] or need[1] > bin.capacity[1]:
        return False
    box = 0
    while boxes >> box:
        if boxes & bit(box) and bin.clashes[box] & boxes:
            return False
        box += 1
    return True


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _affords_rest(
    search: SearchPtr, stock: RemainingBinsPtr, boxes: Mask, need: cython.p_double
) -> cython.bint:
    """Return whether more cartons, for `boxes` and `need` in all, might be cheap enough."""
    count = 2.0
    for measure in range(2):
        if need[measure] > stock.total[measure]:
            return False
        if need[measure] > 0:
            count = max(count, ceil(need[measure] / stock.largest[measure]))
    several = cython.declare(Steps[PRICES])
    for part in range(PRICES):
        price = max(need[0] * stock.rate[part][0], need[1] * stock.rate[part][1])
        price = max(price, count * stock.least[part])
        several[part] = cython.cast(Steps, min(ceil(price * _UNDER), _PRICELESS))
    if _affords(search, several):
        return True
    for number in range(search.feasibility.bin_count):
        bin = search.feasibility.bins + number
        search.feasibility.meter.work += 5
        if not _affords(search, bin.price):
            break
        if _might_take(bin, boxes, need):
            return True
    return False


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _forfeit(
    search: SearchPtr,
    units: cython.p_int,
    measure: cython.int,
    excess: cython.double,
    loss: StepsPtr,
) -> cython.void:
    """Add to `loss` the least that shedding `excess` must lose, were units divisible."""
    shed = cython.declare(cython.double[MAX_LEVELS])
    for level in range(search.levels):
        shed[level] = 0
    for rank in range(search.class_count):
        number = search.cheapest[measure][rank]
        item_class = search.classes + number
        if excess > 0 and item_class.need[measure] > 0:
            share = min(units[number], excess / item_class.need[measure])
            excess -= units[number] * item_class.need[measure]
            for level in range(search.levels):
                shed[level] += share * item_class.worth[level]
    for level in range(search.levels):
        if shed[level] > 0:  # Rounding this level up leaves nothing sure of those below.
            loss[level] += cython.cast(Steps, ceil(shed[level] * _UNDER))
            return


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _may_join(search: SearchPtr, open_bin: OpenBinPtr, item_class: ItemClassPtr) -> cython.bint:
    bin = search.feasibility.bins + open_bin.bin
    return (
        bin.admits & bit(item_class.first) != 0
        and bin.clashes[item_class.first] & open_bin.boxes == 0
        and item_class.weight <= open_bin.weight_left
        and item_class.need[0] <= open_bin.free[0]
    )


def is_promising(search: SearchPtr, open_bin: OpenBinPtr, undecided: cython.int) -> cython.bint:
    """Return whether the best plan might be beaten, if kinds from `undecided` on may yet go in."""
    stock = cython.address(open_bin.rest)
    loss, more = cython.declare(Steps[MAX_LEVELS]), cython.declare(Steps[MAX_LEVELS])
    units = cython.declare(cython.int[MAX_BOXES])
    outside = cython.declare(cython.double[2], [0, 0])
    waiting = cython.declare(cython.double[2], [0, 0])
    passed: Mask = 0
    search.feasibility.meter.work += 30 + search.class_count * (6 + search.levels)
    for level in range(search.levels):
        loss[level] = search.score.loss[level]
    for number in range(search.class_count):
        item_class = search.classes + number
        units[number] = item_class.left
        if item_class.left == 0:
            continue
        if number >= undecided and _may_join(search, open_bin, item_class):
            for measure in range(2):
                waiting[measure] += item_class.left * item_class.need[measure]
        elif stock.admits & bit(item_class.first):
            passed |= boxes_of(item_class, item_class.left)
            for measure in range(2):
                outside[measure] += item_class.left * item_class.need[measure]
        else:
            units[number] = 0
            for level in range(search.levels):
                loss[level] += item_class.left * item_class.worth[level]
    if not _beats(search, loss):
        return False
    for measure in range(2):  # Capacities are a little generous, which covers any rounding here.
        outside[measure] += max(0, waiting[measure] - open_bin.free[measure])
    if _compare(loss, search.best.loss, search.levels) == 0:  # Nothing more may be left out.
        fits: cython.bint = passed == 0 and outside[0] == 0 and outside[1] == 0
        return fits or _affords_rest(search, stock, passed, outside)
    for measure in range(2):
        if outside[measure] > stock.total[measure]:
            for level in range(search.levels):
                more[level] = loss[level]
            _forfeit(search, units, measure, outside[measure] - stock.total[measure], more)
            if not _beats(search, more):
                return False
    return True
