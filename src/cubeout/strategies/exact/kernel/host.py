# cython: infer_types=True
"""The two questions that the search puts to Python. Each takes the GIL for a moment.

An exception, such as KeyboardInterrupt, stops the search and is kept for its caller to raise.
"""

import cython
from cython.cimports.cubeout.strategies.exact.kernel.structs import MeterPtr, SubproblemPtr

#: Often enough to keep a time limit, seldom enough that busy threads cost little.
_POLL_WORK = cython.declare(cython.longlong, 1_000_000)
#: What checking one box in exact fractions costs.
_CONFIRM_WORK = cython.declare(cython.longlong, 60_000)


@cython.cfunc
@cython.exceptval(check=False)
def _poll(meter: MeterPtr) -> cython.void:
    host = cython.cast(object, meter.host)
    try:
        meter.stopped = host.should_stop()
    except BaseException as error:
        host.error, meter.stopped = error, True


@cython.cfunc
@cython.exceptval(check=False)
def _ask(subproblem: SubproblemPtr) -> cython.bint:
    host = cython.cast(object, subproblem.meter.host)
    try:
        spots = [
            (subproblem.boxes[i], subproblem.at[i].low, subproblem.at[i].high)
            for i in range(subproblem.count)
        ]
        return host.keeps_rules(subproblem.bin_number, spots)
    except BaseException as error:
        host.error, subproblem.meter.stopped = error, True
        return False


def exhausted(meter: MeterPtr) -> cython.bint:
    """Return whether the step in hand must end."""
    if meter.work >= meter.next_poll and not meter.stopped:
        meter.next_poll = meter.work + _POLL_WORK
        with cython.gil:
            _poll(meter)
    return meter.stopped or meter.work >= meter.limit


def confirms(subproblem: SubproblemPtr) -> cython.bint:
    """Return whether the layout keeps the rules, where doubles or the kernel cannot tell."""
    subproblem.meter.work += _CONFIRM_WORK * subproblem.count
    with cython.gil:
        return _ask(subproblem)
