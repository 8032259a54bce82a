# cython: language_level=3
"""Barnes's bound, carried over to L-shapes.

Colour the unit squares by diagonals, with n colours in turn. A box with a side of n covers each
colour equally, so whatever one colour has over the rarest is waste. This holds for either side of
the box and for either direction of the diagonals.
"""

import cython
from cython.cimports.libc.stdlib import calloc, free

#: The tallies for a side of n take 2n³ entries. Longer sides than this are not coloured.
LONGEST = cython.declare(cython.int, 64)


@cython.cfunc
def tallies_for(n: cython.int) -> cython.p_short:
    """Return the squares of each colour in each r × s corner, for r and s below n.

    An entry has the n colours of one direction, and then the n of the other.
    """
    if n > LONGEST:
        return cython.NULL
    size: cython.int = 2 * n
    tallies = cython.cast(cython.p_short, calloc(n * n * size, cython.sizeof(cython.short)))
    if not tallies:
        raise MemoryError
    r: cython.int
    s: cython.int
    colour: cython.int
    for r in range(1, n):
        for s in range(1, n):
            here: cython.p_short = tallies + (r * n + s) * size
            shorter: cython.p_short = here - n * size
            for colour in range(size):
                here[colour] = shorter[colour] + here[colour - size] - shorter[colour - size]
            here[(r + s) % n] += 1
            here[n + (n + r - s) % n] += 1
    return tallies


@cython.final
@cython.cclass
class Colours:
    """The bound for a × b boxes."""

    def __init__(self, a: int, b: int) -> None:
        self.a, self.b = a, b
        self.long_tallies, self.short_tallies = tallies_for(a), tallies_for(b)

    def __dealloc__(self) -> None:
        free(self.long_tallies)
        free(self.short_tallies)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def waste(
        self, n: cython.int, length: cython.int, width: cython.int, x: cython.int, y: cython.int
    ) -> cython.int:
        """Return the waste that the box's side of n forces. Whole periods favour no colour."""
        tallies: cython.p_short = self.long_tallies if n == self.a else self.short_tallies
        if not tallies:
            return 0
        flat: cython.p_short = tallies + (length % n * n + y % n) * 2 * n
        upright: cython.p_short = tallies + (x % n * n + width % n) * 2 * n
        shared: cython.p_short = tallies + (x % n * n + y % n) * 2 * n
        rising: cython.int = 2 * n * n
        falling: cython.int = rising
        k: cython.int
        for k in range(n):
            rising = min(rising, flat[k] + upright[k] - shared[k])
            falling = min(falling, flat[n + k] + upright[n + k] - shared[n + k])
        squares: cython.int = (length % n - x % n) * (y % n) + (x % n) * (width % n)
        return squares - n * min(rising, falling)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def bound(
        self, length: cython.int, width: cython.int, x: cython.int, y: cython.int
    ) -> cython.int:
        """Return the most boxes in the union of `length` × y and x × `width`."""
        waste: cython.int = max(
            self.waste(self.a, length, width, x, y), self.waste(self.b, length, width, x, y)
        )
        return ((length - x) * y + x * width - waste) // (self.a * self.b)
