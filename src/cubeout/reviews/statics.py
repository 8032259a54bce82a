"""Which boxes would fall: those that no upward forces at their contacts can hold still.

One pass down the load finds such forces for nearly every box. A linear program decides the rest.
Walls and friction hold nothing.
"""

from collections.abc import Iterable

import numpy as np

from cubeout.plugin.job import Job
from cubeout.primitives.rectangles import Array
from cubeout.reviews.cargo import Cargo
from cubeout.toolkit.highs import run_highs

#: The program takes at most this many boxes, which HiGHS solves in about a second.
_MOST_BOXES = 2000
#: A moment of less than this share of an average box's weight times a box's side is noise.
_NOISE = 1e-6


class _Contacts:
    """Each contact's boxes, and the middle and half-sides of its rectangle.

    A box on an obstacle has the ground below it, whose index is one past the last box's.
    """

    def __init__(self, cargo: Cargo) -> None:
        upper, lower, _ = cargo.layout.contacts
        parts = [(upper, lower, cargo.low[lower], cargo.high[lower])]
        for low, high, on in cargo.bearing_obstacles():
            starts, ends = (np.tile(corner, (len(on), 1)) for corner in (low, high))
            parts.append((on, np.full(len(on), len(cargo)), starts, ends))
        self.upper, self.lower, starts, ends = map(np.concatenate, zip(*parts, strict=True))
        low = np.maximum(cargo.low[self.upper, :2], starts[:, :2])
        high = np.minimum(cargo.high[self.upper, :2], ends[:, :2])
        self.middle, self.half = (low + high) / 2, (high - low) / 2
        areas = self.half.prod(axis=1)
        #: Its share of the area on which the upper box rests.
        self.share = areas / np.bincount(self.upper, areas)[self.upper]


def _in_doubt(cargo: Cargo, contacts: _Contacts) -> Array:
    """Return the boxes that are not held by sharing their load among their contacts by area.

    The forces all move from the middles of their contacts by one share of the half-sides, until
    they balance the box. It is in doubt if that takes them over the edges.
    """
    upper, lower, share = contacts.upper, contacts.lower, contacts.share[:, None]
    centre, play = np.zeros((2, len(cargo), 2))
    np.add.at(centre, upper, share * contacts.middle)
    np.add.at(play, upper, share * contacts.half)
    force, moment = np.zeros((len(cargo) + 1, 1)), np.zeros((len(cargo) + 1, 2))
    force[:-1, 0] = cargo.masses
    moment[:-1] = force[:-1] * (cargo.low[:, :2] + cargo.high[:, :2]) / 2
    shift = np.zeros((len(cargo), 2))
    order = np.argsort(-cargo.low[upper, 2], kind="stable")
    for all_at in np.split(order, np.flatnonzero(np.diff(cargo.low[upper[order], 2])) + 1):
        level = all_at[force[upper[all_at], 0] > 0]
        boxes = upper[level]
        shift[boxes] = (moment[boxes] / force[boxes] - centre[boxes]) / play[boxes]
        passed = force[boxes] * share[level]
        np.add.at(force, lower[level], passed)
        points = contacts.middle[level] + shift[boxes] * contacts.half[level]
        np.add.at(moment, lower[level], passed * points)
    return np.flatnonzero(np.abs(shift).max(axis=1) > 1 + 1e-9)


def _with_all_above(contacts: _Contacts, starts: Iterable[int]) -> Array:
    """Return boxes with all that they carry, for as many of `starts` as the program can take."""
    order = np.argsort(contacts.lower)
    lower, upper = contacts.lower[order], contacts.upper[order]
    taken: set[int] = set()
    for start in starts:
        new, waiting = set(), [start]
        while waiting:
            box = waiting.pop()
            if box not in taken and box not in new:
                new.add(box)
                waiting += upper[slice(*np.searchsorted(lower, [box, box + 1]))].tolist()
            if len(taken) + len(new) > _MOST_BOXES:
                return np.array(sorted(taken), int)
        taken |= new
    return np.array(sorted(taken), int)


def _toppling(cargo: Cargo, contacts: _Contacts, boxes: Array) -> Array:
    """Return those of `boxes` that need a helping moment, when all under them is firm ground."""
    import highspy

    rows = np.full(len(cargo) + 1, -1)
    rows[boxes] = 3 * np.arange(len(boxes))  # A box has a row for its force, and two for moments.
    own = np.flatnonzero(rows[contacts.upper] >= 0)
    corners = np.array([[-1, -1], [-1, 1], [1, -1], [1, 1]])
    points = (contacts.middle[own, None] + corners * contacts.half[own, None]).reshape(-1, 2)
    pairs = np.repeat(np.stack([contacts.upper[own], contacts.lower[own]], 1), 4, axis=0)
    known = pairs % len(cargo)  # The ground has no rows, so its arms are not used.
    arms = (points[:, None] - cargo.low[known, :2]) / cargo.sides[known, :2] - 0.5
    values = np.concatenate([np.ones((*pairs.shape, 1)), arms], 2) * [[1], [-1]]
    kept = rows[pairs] >= 0
    helped = np.repeat(rows[boxes, None] + [1, 2], 2)
    lengths = np.concatenate([[0], 3 * kept.sum(axis=1), np.ones(len(helped), int)])

    model = highspy.HighsLp()
    model.num_row_, model.num_col_ = 3 * len(boxes), len(points) + len(helped)
    model.sense_ = highspy.ObjSense.kMaximize
    model.col_cost_ = np.concatenate([np.zeros(len(points)), -np.ones(len(helped))])
    model.col_lower_ = np.zeros(model.num_col_)
    model.col_upper_ = np.full(model.num_col_, highspy.kHighsInf)
    totals = np.outer(cargo.masses[boxes] / cargo.masses.mean(), [1, 0, 0]).ravel()
    model.row_lower_ = model.row_upper_ = totals
    matrix = model.a_matrix_
    matrix.start_ = np.cumsum(lengths).tolist()
    matrix.index_ = np.concatenate([(rows[pairs][kept, None] + range(3)).ravel(), helped]).tolist()
    matrix.value_ = np.concatenate([values[kept].ravel(), np.tile([1, -1], 2 * len(boxes))])
    solution, _, _ = run_highs(model, Job(), nodes=1)
    if solution is None:
        return boxes[:0]
    return np.asarray(boxes[np.reshape(solution[len(points) :], (-1, 4)).max(axis=1) > _NOISE])


def falling(cargo: Cargo) -> Array:
    """Return boxes that are certain to fall or tip. Where there are very many, only some."""
    layout = cargo.layout
    raised = cargo.low[:, 2] > 0
    if not raised.any():
        return np.flatnonzero(raised)
    resting = layout.resting_area > 0
    floating = np.flatnonzero(raised & ~resting)
    if len(floating) or (layout.resting_area >= layout.base_area)[raised].all():
        return floating
    contacts = _Contacts(cargo)
    doubtful = _in_doubt(cargo, contacts)
    if not len(doubtful):
        return doubtful
    # The highest first, since they carry least. Then all the rest, which may be what gives way.
    by_height = np.argsort(-cargo.low[:, 2], kind="stable")
    first = np.isin(by_height, doubtful)
    starts = np.concatenate([by_height[first], by_height[~first]])
    boxes = _with_all_above(contacts, starts[resting[starts]].tolist())
    return _toppling(cargo, contacts, boxes) if len(boxes) else boxes
