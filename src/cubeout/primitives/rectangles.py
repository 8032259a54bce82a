"""Which rectangles overlap, found with shapely's R-tree."""

import math
from collections.abc import Iterator
from typing import Any, TypeAlias

import numpy as np
import shapely
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
#: Pairs that one query may return at worst, which bounds the memory that a bad plan takes.
_PAIRS_A_QUERY = 4_000_000
#: Up to this many pairs, comparing them all is quicker than building a tree.
_FEW_PAIRS = 2500
#: Corners are whole numbers. Drawn this much smaller, rectangles that only touch do not meet.
_INSET = 0.25


def _shapes(corners: Array, sheets: Array, pitch: float, columns: int) -> Array:
    x, y = sheets % columns * pitch, sheets // columns * pitch
    x0, y0, x1, y1 = corners.T
    return np.asarray(shapely.box(x + x0 + _INSET, y + y0 + _INSET, x + x1, y + y1))


def overlapping(
    corners: Array, first: Array, first_sheets: Array, second: Array, second_sheets: Array
) -> Iterator[tuple[Array, Array]]:
    """Yield, in batches, the pairs from two sets that share some area on the same sheet.

    `corners` has a row (x0, y0, x1, y1) of small whole numbers for each rectangle, so doubles hold
    them exactly. `first` and `second` are rows of it, and each lies on a numbered sheet, such as
    its level. The sheets are laid out in a square, and one tree serves them all.
    """
    if not len(first) or not len(second):
        return
    if len(first) * len(second) <= _FEW_PAIRS:
        one, other = corners[first][:, None], corners[second]
        meet = (one[..., :2] < other[:, 2:]) & (other[:, :2] < one[..., 2:])
        ours, theirs = (meet.all(2) & (first_sheets[:, None] == second_sheets)).nonzero()
        if len(ours):
            yield first[ours], second[theirs]
        return
    pitch, columns = float(corners.max() + 1), math.isqrt(int(second_sheets.max())) + 1
    tree = shapely.STRtree(_shapes(corners[second], second_sheets, pitch, columns))
    shapes = _shapes(corners[first], first_sheets, pitch, columns)
    batch = max(1, _PAIRS_A_QUERY // int(np.bincount(second_sheets).max()))
    for start in range(0, len(shapes), batch):
        ours, theirs = tree.query(shapes[start : start + batch])
        if len(ours):
            yield first[ours + start], second[theirs]
