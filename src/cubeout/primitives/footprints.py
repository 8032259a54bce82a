"""Footprints that are discs or rectangles: whether two meet, exactly, and over what area.

An area with π in it is a fraction that is right to about 15 digits.
"""

import math
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from cubeout.model.shapes import DISC
from cubeout.primitives.rectangles import Array

#: Two such areas count as equal within this share.
ROUNDING = Fraction(1, 10**12)
#: Footprints that meet share at least this much of a disc, whatever doubles say.
_SLIVER = 1e-18


class Footprints(NamedTuple):
    """The corners (x, y) of some bounding rectangles, and which of them stand for discs."""

    low: Array
    high: Array
    round: Array

    def take(self, rows: Array) -> "Footprints":
        """Return some of them."""
        return Footprints(self.low[rows], self.high[rows], self.round[rows])


def meet(a: Footprints, b: Footprints) -> Array:
    """Return which pairs share some area, of those whose bounding rectangles do.

    A footprint is all within a radius of a core: a point for a disc, and else itself. Coordinates
    are doubled, so that centres are whole.
    """
    ours, theirs = (((each.high - each.low)[:, :1] * each.round[:, None]) for each in (a, b))
    apart = np.maximum(2 * (a.low - b.high), 2 * (b.low - a.high)) + ours + theirs
    apart, reach = np.maximum(apart, 0), (ours + theirs)[:, 0]
    return np.asarray((reach == 0) | ((apart * apart).sum(axis=1) < reach * reach), bool)


def _quadrant(x: float, y: float) -> float:
    """Return the signed area of the unit disc between the axes and a point."""
    along, across = min(abs(x), 1.0), min(abs(y), 1.0)
    area = along * across
    if along * along + across * across > 1:
        rims = along * math.sqrt(1 - along * along) + across * math.sqrt(1 - across * across)
        area = (rims + math.asin(along) - math.acos(across)) / 2
    return area if (x < 0) == (y < 0) else -area


def _lens(radius: float, distance: float) -> float:
    """Return the area that the unit disc shares with another, whose rim crosses its own."""
    ours = (distance * distance + 1 - radius * radius) / (2 * distance)
    angles = (math.acos(max(-1.0, min(c, 1.0))) for c in (ours, (distance - ours) / radius))
    first, second = (angle - math.sin(2 * angle) / 2 for angle in angles)
    return first + radius * radius * second


def disc_area(diameter: int) -> Fraction:
    """Return the area of a disc."""
    return Fraction(DISC) * diameter * diameter


@lru_cache(maxsize=4096)
def _shared(diameter: int, x: int, y: int, dx: int, dy: int, is_round: bool) -> Fraction:
    """Return the area of a footprint at (x, y) within a disc whose square is at the origin."""
    xs, ys = ([2 * at - diameter, 2 * (at + side) - diameter] for at, side in ((x, dx), (y, dy)))
    if is_round:
        squared = (sum(xs) // 2) ** 2 + (sum(ys) // 2) ** 2
        if squared <= (diameter - dx) ** 2:
            return disc_area(min(diameter, dx))
        area = _lens(dx / diameter, math.sqrt(squared / diameter**2))
    elif max(map(abs, xs)) ** 2 + max(map(abs, ys)) ** 2 <= diameter**2:
        return Fraction(dx * dy)
    elif max(xs[0], ys[0]) <= -diameter and min(xs[1], ys[1]) >= diameter:
        return disc_area(diameter)
    else:
        area = sum(
            (-1) ** (i + j) * _quadrant(xs[i] / diameter, ys[j] / diameter)
            for i in (0, 1)
            for j in (0, 1)
        )
    return Fraction(max(area / math.pi, _SLIVER)) * disc_area(diameter)


def shared_areas(a: Footprints, b: Footprints) -> Array:
    """Return the area that each pair shares, of pairs that meet."""
    sides = np.minimum(a.high, b.high) - np.maximum(a.low, b.low)
    areas = sides[:, 0] * sides[:, 1]
    if not (a.round.any() or b.round.any()):
        return np.asarray(areas)
    areas = areas.astype(object)
    for disc, other, rows in ((a, b, a.round), (b, a, b.round & ~a.round)):
        table = [(disc.high - disc.low)[:, :1], other.low - disc.low, other.high - other.low]
        pairs = zip(np.hstack(table)[rows].tolist(), other.round[rows].tolist(), strict=True)
        areas[rows] = [_shared(*numbers, is_round) for numbers, is_round in pairs]
    return np.asarray(areas)
