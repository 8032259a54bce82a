"""Rows of equal discs on a rectangular floor, in whole steps: zigzag, spread and mixed.

In a zigzag every row is full, and every other one is shifted. Spread rows reach from wall to wall,
with one disc fewer in the hollows of the last. Mixed rows take some such steps and some square.
"""

import functools
import math
from collections.abc import Iterator
from typing import NamedTuple

#: Floors of at most so many lengths, and so many widths, are tried.
_MOST_LENGTHS, _MOST_WIDTHS = 40, 8


class Rows(NamedTuple):
    """A pattern, whose rows follow each other along one axis."""

    discs: int
    #: The floor that it takes, along x and y.
    size: tuple[int, int]
    diameter: int
    axis: int
    #: The discs in a full row, how far apart they are, and how far a shifted row is shifted.
    full: int
    spacing: int
    shift: int
    #: The discs in a shifted row.
    shifted: int
    #: First come so many square steps, and then so many steps of `pitch`.
    square_steps: int
    steps: int
    pitch: int

    def corners(self) -> list[tuple[int, int]]:
        """Return the lowest corner of each disc's square, from the closed end on."""
        square = self.square_steps * self.diameter
        rows = [(at, 0) for at in range(0, square, self.diameter)]
        rows += [(square + step * self.pitch, step % 2) for step in range(self.steps + 1)]
        points = [
            (at, odd * self.shift + place * self.spacing)
            for at, odd in rows
            for place in range(self.shifted if odd else self.full)
        ]
        return sorted((v, u) for u, v in points) if self.axis else points


def _pitch(diameter: int, shift: int) -> int:
    """Return how far apart rows must be that are shifted by so much, and every other one too."""
    squared = diameter * diameter - min(shift, diameter) ** 2
    return max(math.isqrt(squared - 1) + 1 if squared else 0, -(-diameter // 2))


def _along(depth: int, breadth: int, diameter: int, axis: int) -> Iterator[Rows]:
    most, spare = divmod(breadth, diameter)
    free = depth - diameter

    def rows(full: int, spacing: int, shift: int, shifted: int, square: int, steps: int) -> Rows:
        pitch = _pitch(diameter, shift)
        discs = full * (square + 1 + steps // 2) + shifted * ((steps + 1) // 2)
        deep = diameter * (square + 1) + steps * pitch
        wide = diameter + max((full - 1) * spacing, shift + (shifted - 1) * spacing)
        size = (wide, deep) if axis else (deep, wide)
        return Rows(
            discs, size, diameter, axis, full, spacing, shift, shifted, square, steps, pitch
        )

    shift = spare if most == 1 else min(spare, diameter // 2)
    yield rows(most, diameter, shift, most, 0, free // _pitch(diameter, shift))
    for full in range(max(most - 1, 2), most + 1):
        half = (breadth - diameter) // (2 * full - 2)
        if 2 * half < diameter:
            continue
        pitch = _pitch(diameter, half)
        # The count is nearly linear in the number of square steps, so the best is near an end.
        every = range(free // diameter + 1)
        for square in {*every[:16], *every[-16:]}:
            yield rows(full, 2 * half, half, full - 1, square, (free - square * diameter) // pitch)


def best_rows(length: int, width: int, diameter: int) -> Rows:
    """Return the pattern with the most discs on a floor that holds one, and then the least room."""
    found = (*_along(length, width, diameter, 0), *_along(width, length, diameter, 1))
    return max(found, key=lambda each: (each.discs, -each.size[0] * each.size[1]))


def _sides(room: int, diameter: int, most: int) -> list[int]:
    """Return sides up to `room` that patterns fill: all the short ones, and ever fewer long."""
    sides = {room}
    for step in (-(-diameter // 2), _pitch(diameter, diameter // 2)):
        last = (room - diameter) // step
        counts = {round(last ** (n / most)) for n in range(most + 1)} if last > most else None
        sides.update(diameter + count * step for count in counts or range(1, last + 1))
    return sorted(sides)


@functools.lru_cache(maxsize=256)
def staggered(length: int, width: int, diameter: int) -> list[Rows]:
    """Return patterns for parts of a floor, each with more discs than square rows in its room."""
    found: dict[tuple[int, int], Rows] = {}
    for across in _sides(width, diameter, _MOST_WIDTHS):
        for along in _sides(length, diameter, _MOST_LENGTHS if across == width else _MOST_WIDTHS):
            rows = best_rows(along, across, diameter)
            if rows.discs > (rows.size[0] // diameter) * (rows.size[1] // diameter):
                found[rows.size] = max(rows, found.get(rows.size, rows))
    return sorted(found.values())


def fewest_rows(length: int, width: int, diameter: int, discs: int) -> Rows | None:
    """Return a short pattern across a whole floor that holds so many discs, if one does."""
    if best_rows(length, width, diameter).discs < discs:
        return None
    short, enough = diameter - 1, length
    while enough - short > 1:
        middle = (short + enough) // 2
        holds = best_rows(middle, width, diameter).discs >= discs
        short, enough = (short, middle) if holds else (middle, enough)
    return best_rows(enough, width, diameter)
