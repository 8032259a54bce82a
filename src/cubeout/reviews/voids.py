"""Whether cargo has room to slide along the length."""

import numpy as np

from cubeout.model.arrangement import GAP
from cubeout.model.caution import Caution
from cubeout.model.transport import Transport
from cubeout.reviews.cargo import Cargo, exceeds


def void(cargo: Cargo) -> Caution | None:
    """Warn of an empty stretch between boxes, or between a vehicle's closed end and its cargo.

    The room behind the last box is not one: every part load has it.
    """
    if cargo.transport is Transport.UNIT:
        return None
    order = np.argsort(cargo.low[:, 0], kind="stable")
    starts = cargo.low[order, 0]
    front = starts[0]  # A sea container's cargo is centred, with room at both ends.
    if cargo.transport is Transport.ROAD:
        front = cargo.millimetres(float(cargo.container.length - cargo.container.room[0])) / 2
    reached = np.concatenate([[front], np.maximum.accumulate(cargo.high[order, 0])[:-1]])
    gaps = starts - reached
    wide = np.flatnonzero(exceeds(gaps, GAP))
    if not len(wide):
        return None
    widest = int(gaps.argmax())
    gap = cargo.length(gaps[widest])
    where = f"{cargo.length(reached[widest])} from" if widest else "at"
    what = f"is a gap of {gap}" if len(wide) == 1 else f"are {len(wide):,} gaps, the widest {gap}"
    return Caution(
        "void",
        f"There {what} across the whole width, {where} the closed end: cargo can slide into it.",
        f"Fill or block any gap over {cargo.length(GAP)}, or lash the cargo beside it.",
        placements=tuple(sorted(order[wide].tolist())),
    )
