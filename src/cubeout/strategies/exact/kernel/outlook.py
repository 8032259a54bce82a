# cython: infer_types=True
"""Whether a partial plan could still beat the best one, by volume and weight."""

import cython
from cython.cimports.cubeout.strategies.exact.kernel.state import (
    MAX_LEVELS,
    PRICES,
    FillingPtr,
    KindPtr,
    SearchPtr,
    StockPtr,
    boxes_of,
)
from cython.cimports.cubeout.strategies.exact.kernel.structs import (
    MAX_BOXES,
    CartonPtr,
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


def take_stock(search: SearchPtr, stock: StockPtr) -> cython.void:
    """Sum up the cartons that are still to be had."""
    stock.admits = 0
    for measure in range(2):
        stock.total[measure], stock.largest[measure] = 0, 0
        for part in range(PRICES):
            stock.rate[part][measure] = INFINITY
            stock.least[part] = cython.cast(Steps, _PRICELESS)
    search.oracle.meter.work += 20 * search.oracle.carton_count
    for number in range(search.oracle.carton_count):
        carton = search.oracle.cartons + number
        if carton.stock == 0:
            continue
        stock.admits |= carton.admits
        for measure in range(2):
            capacity = carton.capacity[measure]
            stock.total[measure] += carton.stock * capacity
            stock.largest[measure] = max(stock.largest[measure], capacity)
            for part in range(PRICES):
                rate = carton.price[part] / max(capacity, 1)
                stock.rate[part][measure] = min(stock.rate[part][measure], rate)
                stock.least[part] = min(stock.least[part], carton.price[part])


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
def _might_take(carton: CartonPtr, boxes: Mask, need: cython.p_double) -> cython.bint:
    if carton.stock == 0 or boxes & ~carton.admits:
        return False
    if need[0] > carton.capacity[0] or need[1] > carton.capacity[1]:
        return False
    box = 0
    while boxes >> box:
        if boxes & bit(box) and carton.clashes[box] & boxes:
            return False
        box += 1
    return True


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _affords_rest(
    search: SearchPtr, stock: StockPtr, boxes: Mask, need: cython.p_double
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
    for number in range(search.oracle.carton_count):
        carton = search.oracle.cartons + number
        search.oracle.meter.work += 5
        if not _affords(search, carton.price):
            break
        if _might_take(carton, boxes, need):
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
    for rank in range(search.kind_count):
        number = search.cheapest[measure][rank]
        kind = search.kinds + number
        if excess > 0 and kind.need[measure] > 0:
            share = min(units[number], excess / kind.need[measure])
            excess -= units[number] * kind.need[measure]
            for level in range(search.levels):
                shed[level] += share * kind.worth[level]
    for level in range(search.levels):
        if shed[level] > 0:  # Rounding this level up leaves nothing sure of those below.
            loss[level] += cython.cast(Steps, ceil(shed[level] * _UNDER))
            return


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _may_join(search: SearchPtr, filling: FillingPtr, kind: KindPtr) -> cython.bint:
    carton = search.oracle.cartons + filling.carton
    return (
        carton.admits & bit(kind.first) != 0
        and carton.clashes[kind.first] & filling.boxes == 0
        and kind.weight <= filling.weight_left
        and kind.need[0] <= filling.free[0]
    )


def is_promising(search: SearchPtr, filling: FillingPtr, undecided: cython.int) -> cython.bint:
    """Return whether the best plan might be beaten, if kinds from `undecided` on may yet go in."""
    stock = cython.address(filling.rest)
    loss, more = cython.declare(Steps[MAX_LEVELS]), cython.declare(Steps[MAX_LEVELS])
    units = cython.declare(cython.int[MAX_BOXES])
    outside = cython.declare(cython.double[2], [0, 0])
    waiting = cython.declare(cython.double[2], [0, 0])
    passed: Mask = 0
    search.oracle.meter.work += 30 + search.kind_count * (6 + search.levels)
    for level in range(search.levels):
        loss[level] = search.score.loss[level]
    for number in range(search.kind_count):
        kind = search.kinds + number
        units[number] = kind.left
        if kind.left == 0:
            continue
        if number >= undecided and _may_join(search, filling, kind):
            for measure in range(2):
                waiting[measure] += kind.left * kind.need[measure]
        elif stock.admits & bit(kind.first):
            passed |= boxes_of(kind, kind.left)
            for measure in range(2):
                outside[measure] += kind.left * kind.need[measure]
        else:
            units[number] = 0
            for level in range(search.levels):
                loss[level] += kind.left * kind.worth[level]
    if not _beats(search, loss):
        return False
    for measure in range(2):  # Capacities are a little generous, which covers any rounding here.
        outside[measure] += max(0, waiting[measure] - filling.free[measure])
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
