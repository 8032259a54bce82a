# cython: infer_types=True
"""Measures a load's pieces."""

from typing import Any

import cython
from cython import address, declare
from cython.cimports.cubeout.arrangement.kernel.pieces import Pieces
from cython.cimports.cubeout.arrangement.kernel.structs import SLICES


def outline(pieces: Pieces) -> tuple[Any, Any, Any, float]:
    """Return the low and high corners, the centre of gravity, and the mean height."""
    low = declare(cython.double[3], [1e300, 1e300, 1e300])
    high = declare(cython.double[3], [0, 0, 0])
    moment = declare(cython.double[3], [0, 0, 0])
    weight: cython.double = 0
    volume: cython.double = 0
    raised: cython.double = 0
    for index in range(pieces.count):
        piece = address(pieces.items[index])
        own: cython.double = 1
        for axis in range(3):
            low[axis], high[axis] = min(low[axis], piece.lo[axis]), max(high[axis], piece.hi[axis])
            moment[axis] += piece.weight * (piece.lo[axis] + piece.hi[axis]) / 2
            own *= piece.hi[axis] - piece.lo[axis]
        weight += piece.weight
        volume += own
        raised += own * (piece.lo[2] + piece.hi[2]) / 2
    centre = moment[0] / weight, moment[1] / weight, moment[2] / weight
    return (low[0], low[1], low[2]), (high[0], high[1], high[2]), centre, raised / volume


def heaviest_half(pieces: Pieces, length: cython.double) -> float:
    """Return the greatest share of the weight that lies within half of the length."""
    most: cython.double = 0
    total: cython.double = 0
    for index in range(pieces.count):
        total += pieces.items[index].weight
    for step in range(SLICES // 2 + 1):
        start: cython.double = length * step / SLICES
        within: cython.double = 0
        for index in range(pieces.count):
            piece = address(pieces.items[index])
            shared = min(piece.hi[0], start + length / 2) - max(piece.lo[0], start)
            within += piece.weight * max(shared, 0.0) / (piece.hi[0] - piece.lo[0])
        most = max(most, within)
    return most / total


def widest_hole(pieces: Pieces) -> float:
    """Return the longest stretch of the length that is empty and has cargo on both sides."""
    spans = sorted([(pieces.items[n].lo[0], pieces.items[n].hi[0]) for n in range(pieces.count)])
    hole, reached = 0.0, spans[0][1]
    for start, end in spans:
        hole, reached = max(hole, start - reached), max(reached, end)
    return hole


def runs(pieces: Pieces) -> int:
    """Return how often the product changes, plus one."""
    count: cython.int = 1
    for index in range(1, pieces.count):
        count += pieces.items[index].product != pieces.items[index - 1].product
    return count
