"""Whether every box stands, and whether a pallet has towers that a jolt would topple."""

import numpy as np

from cubeout.model.caution import Caution
from cubeout.model.numbers import plural
from cubeout.model.transport import Transport
from cubeout.reviews.cargo import Cargo, exceeds
from cubeout.reviews.statics import falling

#: A column this many times as high as it is wide tips at a third of g, which any bend gives.
_SLENDER = 3
#: In millimetres. A lower column is no tower, and a neighbour this near steadies one.
_LEAST_TOWER, _NEAR = 600, 50
#: Towers are looked for under this many of the highest boxes.
_MOST_TOPS = 100


def _tower(cargo: Cargo, column: list[int]) -> tuple[float, float] | None:
    """Return the height and width of the part of a column that stands free, if it is slender."""
    low, high = cargo.low[column].min(axis=0), cargo.high[column].max(axis=0)
    gaps = np.maximum(cargo.low[:, :2] - high[:2], low[:2] - cargo.high[:, :2])
    gaps[column] = np.inf
    for axis in range(2):
        beside = (gaps[:, axis] <= _NEAR) & (gaps[:, 1 - axis] < 0)
        foot = cargo.high[beside, 2].max(initial=low[2])
        free = [box for box in column if cargo.high[box, 2] > foot]
        if len(free) > 1:
            height, width = high[2] - foot, cargo.sides[free[-1], axis]
            if exceeds(height, max(_LEAST_TOWER, _SLENDER * width)):
                return height, width
    return None


def towers(cargo: Cargo) -> dict[int, tuple[float, float]]:
    """Return each slender tower's height and width, by the box on top of it."""
    if cargo.transport is not Transport.UNIT or cargo.high[:, 2].max() <= _LEAST_TOWER:
        return {}
    upper, lower, _ = cargo.layout.contacts
    carries = np.bincount(lower, minlength=len(cargo))
    # In a column, a box rests on one other, which carries nothing else.
    single = (np.bincount(upper, minlength=len(cargo))[upper] == 1) & (carries[lower] == 1)
    under = dict(zip(upper[single].tolist(), lower[single].tolist(), strict=True))
    tops = upper[single & (carries[upper] == 0)]
    slender = {}
    for top in tops[np.argsort(-cargo.high[tops, 2], kind="stable")][:_MOST_TOPS].tolist():
        column = [top]
        while column[-1] in under:
            column.append(under[column[-1]])
        if found := _tower(cargo, column):
            slender[top] = found
    return slender


def unsteady(cargo: Cargo) -> Caution | None:
    """Warn of boxes that would fall as they stand or, failing those, of slender towers."""
    if len(boxes := falling(cargo)):
        return Caution(
            "unsteady",
            f"{plural(len(boxes), 'box', 'boxes')} would tip or fall for want of support"
            f"{', the first' if len(boxes) > 1 else ':'} {cargo.name(boxes[0])}.",
            "Pack under the overhang, or raise min_support.",
            placements=tuple(boxes.tolist()),
        )
    if slender := towers(cargo):
        top, (height, width) = next(iter(slender.items()))
        return Caution(
            "unsteady",
            f"{plural(len(slender), 'slender column stands', 'slender columns stand')} free: that "
            f"under {cargo.name(top)} rises {cargo.length(height)} on {cargo.length(width)}.",
            "Wrap or strap it to the rest, or lay its boxes lower.",
            placements=tuple(sorted(slender)),
        )
    return None
