# cython: language_level=3
"""Upper bounds on the a × b boxes in a rectangle, for a >= b.

A packing of boxes is also one of a × 1 bars and of b × 1 bars, whose least waste Barnes (1979)
gives. And it stays a packing when the box is given other sides, if the rectangle is stretched to
hold every row of boxes that it held before (Dowsland 1984). So each ratio of sides gives a bound.
"""

import cython

#: Finer ratios than this prove hardly any more of the cover sets.
FINEST = cython.declare(cython.longlong, 40)
#: Ratios further than this many units from the box's own stretch the rectangle too much.
NEAR = cython.declare(cython.longlong, 2)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def bar_waste(
    length: cython.longlong, width: cython.longlong, bar: cython.longlong
) -> cython.longlong:
    """Return the least area that bars of `bar` × 1 leave empty."""
    r: cython.longlong = length % bar
    s: cython.longlong = width % bar
    return min(r * s, (bar - r) * (bar - s))


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def barnes(
    length: cython.longlong, width: cython.longlong, a: cython.longlong, b: cython.longlong
) -> cython.longlong:
    """Return Barnes's bound."""
    waste: cython.longlong = max(bar_waste(length, width, a), bar_waste(length, width, b))
    return (length * width - waste) // (a * b)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def stretched(
    side: cython.longlong,
    a: cython.longlong,
    b: cython.longlong,
    p: cython.longlong,
    q: cython.longlong,
) -> cython.longlong:
    """Return the longest that a row within `side` becomes when a turns into p and b into q."""
    longest: cython.longlong = 0
    longs: cython.longlong
    for longs in range(side // a + 1):
        longest = max(longest, longs * p + (side - longs * a) // b * q)
    return longest


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def tightest(
    length: cython.longlong,
    width: cython.longlong,
    a: cython.longlong,
    b: cython.longlong,
    found: cython.longlong,
) -> cython.longlong:
    """Return the least Barnes bound over nearby ratios, stopping if it is down to `found`."""
    best: cython.longlong = barnes(
        stretched(length, a, b, a, b), stretched(width, a, b, a, b), a, b
    )
    p: cython.longlong
    q: cython.longlong
    for q in range(1, FINEST + 1):
        for p in range(max(q, q * a // b - NEAR + 1), q * a // b + NEAR + 1):
            if best <= found:
                return best
            best = min(
                best, barnes(stretched(length, a, b, p, q), stretched(width, a, b, p, q), p, q)
            )
    return best


def upper_bound(length: int, width: int, a: int, b: int, found: int) -> int:
    """Return a count that no packing exceeds. The sides must be below 2**24."""
    return tightest(length, width, a, b, found)
