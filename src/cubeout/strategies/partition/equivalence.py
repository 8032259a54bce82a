"""Layers that are the same problem in smaller numbers (Dowsland 1984).

A layer's patterns depend only on which rows of long and short box sides fit along each of its own
sides. So 1200 × 1000 with 290 × 190 boxes is solved as a layer with one-digit boxes.
"""

from typing import NamedTuple


class Sizes(NamedTuple):
    """A layer of `length` × `width`, for boxes of a × b with a >= b."""

    length: int
    width: int
    a: int
    b: int


def _rows(side: int, a: int, b: int) -> list[int]:
    """Return how many short sides fit beside 0, 1, 2 ... long ones."""
    return [rest // b for rest in range(side, -1, -a)]


def _side_for(rows: list[int], a: int, b: int) -> int | None:
    """Return the least side that holds just these rows of a and b, or None if there is none."""
    lengths = [longs * a + shorts * b for longs, shorts in enumerate(rows)]
    side = max(lengths)
    return side if side < min(lengths) + b and side < len(rows) * a else None


def simplest(sizes: Sizes) -> Sizes:
    """Return the equivalent layer with the smallest box.

    The equivalent ratios of sides form an interval, whose simplest fraction is on the way to the
    box's own ratio in the Stern-Brocot tree.
    """
    length, width, a, b = sizes
    along, across = _rows(length, a, b), _rows(width, a, b)
    low, high = (a // b, 1), (a // b + 1, 1)
    p, q = low if _side_for(along, *low) and _side_for(across, *low) else high
    while True:
        small_length = _side_for(along, p, q)
        small_width = small_length and _side_for(across, p, q)
        if small_length and small_width:
            return Sizes(small_length, small_width, p, q)
        if p * b < q * a:
            low = p, q
        else:
            high = p, q
        p, q = low[0] + high[0], low[1] + high[1]


def enlarge(position: int, small: Sizes, real: Sizes) -> int:
    """Return where a box goes in the real layer: after the longest row that could precede it."""
    rows = _rows(position, small.a, small.b)
    return max(longs * real.a + shorts * real.b for longs, shorts in enumerate(rows))
