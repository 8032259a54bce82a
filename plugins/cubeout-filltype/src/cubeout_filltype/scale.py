"""A study in whole steps, so that the search is exact and quick."""

import math
from collections.abc import Iterator
from decimal import ROUND_CEILING, Context, Decimal
from fractions import Fraction
from typing import NamedTuple

from cubeout import Clearance, Grid
from cubeout_filltype.study import Study, container_of

#: Holds any sum or product of a study's numbers, whatever the caller's own context is.
EXACT = Context(prec=100)
#: Staggered rows are this many diameters apart.
_HEXAGONAL = EXACT.divide(EXACT.sqrt(3), 2)
#: That distance is irrational. Three digits, rounded up, are as fine as a carton is cut.
_PITCH = Context(prec=3, rounding=ROUND_CEILING)


class Room(NamedTuple):
    """An empty box-shaped space that stands on the floor, and the weight that it can take."""

    length: int
    width: int
    height: int
    payload: float  # A whole number, or infinity.


def stagger(diameter: Decimal) -> tuple[Decimal, Decimal]:
    """Return how far a staggered row is shifted along itself, and how far from the last it is."""
    return EXACT.divide(diameter, 2), _PITCH.multiply(diameter, _HEXAGONAL)


def _lengths(study: Study) -> Iterator[Decimal]:
    yield study.carton.wall
    for item in study.items:
        yield from (*item.base, item.height, item.nesting_step or item.height)
        if item.staggered:
            yield from stagger(item.base[0])
        if today := item.current_carton:
            yield from (today.length, today.width, today.height)


class Scale:
    """The grids on which all of a study's cartons lie, and its container on them."""

    def __init__(self, study: Study) -> None:
        self.study = study
        self.container = container_of(study)
        gaps = self.container.clearance or Clearance()
        self.lengths = Grid([*_lengths(study), gaps.ends, gaps.sides])
        self.weights = Grid([study.carton.tare, *(item.weight for item in study.items)])
        #: The corner of the room that cargo may use.
        self.origin = self.lengths.steps(gaps.ends), self.lengths.steps(gaps.sides)
        length, width, height = map(self.lengths.steps, self.container.room)
        self.room = Room(length, width, height, self.weight_limit(self.container.max_weight))

    def weight_limit(self, limit: Decimal | None) -> float:
        """Return a limit in steps, or infinity if there is none."""
        return math.inf if limit is None else self.weights.steps(limit)

    def share(self, volume: int) -> Fraction:
        """Return the share of the container that a volume in steps is."""
        return volume * Fraction(self.lengths.step) ** 3 / Fraction(self.container.volume)

    def length_text(self, *steps: int) -> str:
        """Return sizes with their unit, for a message."""
        sizes = (f"{self.lengths.size(each):f}" for each in steps)
        return f"{' × '.join(sizes)} {self.study.units.length}"

    def weight_text(self, steps: int) -> str:
        """Return a weight with its unit, for a message."""
        return f"{self.weights.size(steps):f} {self.study.units.weight}"
