"""The unbounded knapsack with at most three kinds of item: the three sides of a box."""

import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import product
from operator import mul
from typing import NamedTuple

#: The combinations that are tried. Beyond, the densest kind fills nearly all anyway.
_MOST_TRIES = 2500


class Selection(NamedTuple):
    """How many of each kind to take, their value, and a value that no choice exceeds."""

    counts: tuple[int, ...]
    value: int
    bound: int


def fill(room: int, sizes: Sequence[int], values: Sequence[int]) -> Selection:
    """Return the most valuable choice of items whose sizes sum to at most `room`."""
    best = max(range(len(sizes)), key=lambda kind: Fraction(values[kind], sizes[kind]))
    size, value = sizes[best], values[best]
    # Enough of another kind to make a multiple of the densest can be swapped for that.
    useful = [
        min(room // other, size // math.gcd(size, other) - 1) if worth else 0
        for other, worth in zip(sizes, values, strict=True)
    ]
    exact = math.prod(most + 1 for most in useful) <= _MOST_TRIES
    tried = [range(1 + (most if exact else min(most, math.isqrt(_MOST_TRIES)))) for most in useful]
    top, chosen = -1, (0,) * len(sizes)
    for counts in product(*tried):
        rest = room - sum(map(mul, counts, sizes))
        if rest >= 0 and (total := sum(map(mul, counts, values)) + rest // size * value) > top:
            top, chosen = total, (*counts[:best], rest // size, *counts[best + 1 :])
    return Selection(chosen, top, top if exact else room * value // size)
