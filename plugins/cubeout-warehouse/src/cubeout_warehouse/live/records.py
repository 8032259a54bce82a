"""What a live warehouse reports: its compartments, and its bookings."""

import datetime
from collections import Counter
from collections.abc import Mapping

import attrs

from cubeout import Problem


@attrs.frozen
class Compartment:
    """One numbered compartment.

    Parameters
    ----------
    number
        Counted from 1, in the order in which compartments were added.
    type
        The id of its type.
    box, boxes, capacity
        The box type in it, how many are there, and how many fit: None, 0 and 0 if it is empty.
    """

    number: int
    type: str
    box: str | None
    boxes: int
    capacity: int


@attrs.frozen
class Move:
    """A line of a put-away or pick list.

    Parameters
    ----------
    compartment, type
        The compartment's number, and the id of its type.
    box, boxes
        What to put in or take out, and how many.
    holds
        How many are there afterwards.
    """

    compartment: int
    type: str
    box: str
    boxes: int
    holds: int


@attrs.frozen(kw_only=True)
class Booking:
    """A receipt or an issue.

    Parameters
    ----------
    kind
        "receipt" or "issue".
    entry
        Its number in the ledger, or None for a preview.
    reference, date
        Its delivery or order reference, if it has one, and its day.
    moves
        The put-away or pick list, by compartment number.
    repeated
        Whether the reference was booked before. This is then that booking, and nothing changed.
    """

    kind: str
    entry: int | None
    reference: str | None
    date: datetime.date
    moves: tuple[Move, ...]
    repeated: bool = False

    @property
    def quantities(self) -> dict[str, int]:
        """The boxes moved, by id."""
        totals: Counter[str] = Counter()
        for move in self.moves:
            totals[move.box] += move.boxes
        return dict(totals)


@attrs.frozen(kw_only=True)
class Status:
    """What a warehouse holds.

    Parameters
    ----------
    problem
        Its box and compartment types.
    stock
        The boxes in stock, by id. Every type is there, with 0 if there are none.
    compartments
        Every compartment, by number.
    """

    problem: Problem = attrs.field(repr=False)
    stock: Mapping[str, int] = attrs.field(hash=False)
    compartments: tuple[Compartment, ...] = attrs.field(repr=False)
