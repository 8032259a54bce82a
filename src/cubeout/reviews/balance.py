"""Whether a load is balanced. The limits are those of the CTU Code, annex 7."""

from collections.abc import Iterator

import numpy as np

from cubeout.model.arrangement import HEAVIEST_HALF, OFF_CENTRE, SPREADABLE
from cubeout.model.caution import Caution
from cubeout.model.transport import Transport
from cubeout.reviews.cargo import Cargo, exceeds

#: The half is tried at this many places, from one end to the other.
_HALVES = 41


def _offset(cargo: Cargo, axis: int) -> float:
    """Return how far the centre of gravity is past the middle, as a share of the side."""
    middles = (cargo.low[:, axis] + cargo.high[:, axis]) / 2
    return float(np.average(middles, weights=cargo.masses) / cargo.inside[axis] - 0.5)


def _heaviest_half(cargo: Cargo) -> float:
    """Return the largest share of the weight that is within half of the length."""
    ends = np.concatenate([cargo.low[:, 0], cargo.high[:, 0]])
    order = np.argsort(ends)
    density = cargo.masses / cargo.sides[:, 0]
    slopes = np.cumsum(np.concatenate([density, -density])[order])[:-1]
    before = np.concatenate([[0], np.cumsum(slopes * np.diff(ends[order]))])
    half = cargo.inside[0] / 2
    starts = np.linspace(0, half, _HALVES)
    within = np.interp(starts + half, ends[order], before) - np.interp(starts, ends[order], before)
    return float(within.max() / cargo.masses.sum())


def _at_sea(cargo: Cargo) -> Iterator[str]:
    what = "gravity" if cargo.weights.any() else "the cargo's volume"
    found = []
    for axis, ends in enumerate([("closed end", "door"), ("left wall", "right wall")]):
        if exceeds(abs(offset := _offset(cargo, axis)), OFF_CENTRE):
            side = ("length", "width")[axis]
            found.append(f"{abs(offset):.1%} of the {side} towards the {ends[offset > 0]}")
    if found:
        yield f"The centre of {what} is {' and '.join(found)}; {OFF_CENTRE:.0%} is the limit."
    if cargo.volumes.sum() > SPREADABLE * np.prod(cargo.inside):
        half = _heaviest_half(cargo)
        if exceeds(half, HEAVIEST_HALF):
            of = "weight" if cargo.weights.any() else "cargo"
            yield f"Half of the length holds {half:.1%} of the {of}; 60% is the limit."


def _on_the_road(cargo: Cargo) -> Iterator[str]:
    """Yield a list to one side, if it is worse than that of a full payload at the limit."""
    payload = cargo.container.payload
    if payload and cargo.weights.any():
        offset = _offset(cargo, 1)
        if exceeds(abs(offset) * float(cargo.layout.weight / payload), OFF_CENTRE):
            yield (
                f"The centre of gravity is {abs(offset):.1%} of the width towards the "
                f"{'right' if offset > 0 else 'left'} wall, and the load is heavy."
            )


def off_centre(cargo: Cargo) -> Caution | None:
    """Warn of a sea container that would hang askew, or a vehicle that would lean."""
    if cargo.transport is Transport.SEA or cargo.container.arrange == "spread":
        found = _at_sea(cargo)
        advice = "Spread the heavy boxes along the floor, or set max_cog_offset."
    elif cargo.transport is Transport.ROAD:
        found = _on_the_road(cargo)
        advice = "Share the heavy boxes between the two sides, or set max_cog_offset."
    else:
        return None
    message = " ".join(found)
    return Caution("off_centre", message, advice) if message else None
