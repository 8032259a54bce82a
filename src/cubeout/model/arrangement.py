"""How cargo should lie, and which of two arrangements is better.

These terms follow those of `objective.py`: they part plans that pack the same at the same price.
"""

from collections.abc import Iterable
from typing import Any, NamedTuple

import attrs

from cubeout.model.container import Container
from cubeout.model.equipment import SEA_CONTAINERS
from cubeout.model.placement import Load
from cubeout.model.problem import Problem

#: The CTU Code: the centre of gravity within 5% of the middle, and at most 60% in half the length.
OFF_CENTRE, HEAVIEST_HALF = 0.05, 0.6
#: A search aims this far inside those limits.
MARGIN = 0.85
#: In millimetres: the gap that needs no filling, and how far a loader reaches over cargo.
GAP, REACH = 150, 1000
#: Cargo that fills less than this share cannot be spread from end to end, only centred.
SPREADABLE = 0.25
#: In kilograms, and millimetres. On the road, what is heavier or larger goes in by fork lift.
_HEAVIEST_BY_HAND, _LARGEST_BY_HAND = 50, 1000
#: A loader puts up with this many runs of each product.
RUNS_A_PRODUCT = 3
#: A load with more runs, or with a box out of reach, must be this much shorter to be better.
AWKWARD = 1.03
#: And one that makes its vehicle lean, this much.
LEANING = 1.05
#: One more run of every product is worth this share of a spread load's height.
_A_RUN = 0.05


def needs_fork_lift(middle_side: Any, weight: Any) -> Any:
    """Return whether a box, or each of an array, is too much for one person. Give mm and kg."""
    return (middle_side >= _LARGEST_BY_HAND) | (weight > _HEAVIEST_BY_HAND)


def arrangement_of(container: Container) -> str:
    """Return a container's `arrange`, or the default for its name and shape."""
    if container.arrange is not None:
        return container.arrange
    if container.id in SEA_CONTAINERS:
        return "spread"
    return "length" if container.length >= 2 * max(container.width, container.height) else "height"


def arranged_by(problem: Problem, arrange: str | None) -> Problem:
    """Return the problem with every container's `arrange` set, unless `arrange` is None."""
    if arrange is None:
        return problem
    containers = [attrs.evolve(each, arrange=arrange) for each in problem.containers]
    return attrs.evolve(problem, containers=containers)


def with_pallet_defaults(problem: Problem) -> Problem:
    """Return the problem with each pallet's `arrange` set, lest a long one count as a trailer."""
    pallets = [attrs.evolve(each, arrange=each.arrange or "height") for each in problem.pallets]
    return attrs.evolve(problem, pallets=pallets)


def count_lots(loads: Iterable[Load]) -> int:
    """Return how many pairs there are of a load and a product in it. Fewer are better."""
    return sum(len({one.box for one in load.placements}) for load in loads)


class Figures(NamedTuple):
    """What a loader sees in a load. Lengths are in the problem's unit."""

    #: The least and the greatest x, y and z that cargo reaches.
    low: tuple[float, float, float]
    high: tuple[float, float, float]
    centre_of_gravity: tuple[float, float, float]
    #: The mean height of the cargo's volume. It is least where the top is level.
    level: float
    #: By how much the centre of gravity and the heaviest half miss good practice, as shares.
    imbalance: float
    #: By how much the longest empty stretch between cargo exceeds the gap allowed.
    hole: float
    #: Numbers of boxes.
    walled_off: int
    out_of_reach: int
    #: How often the product changes in the loading order, plus one; and how many products.
    runs: int
    products: int
    #: Whether any box would tip as it stands.
    falls: bool = False
    #: How many boxes top a slender tower, or rest on a far lighter one.
    precarious: int = 0

    @property
    def scattered(self) -> bool:
        """Whether the product changes more often than a loader puts up with."""
        return self.runs > RUNS_A_PRODUCT * self.products

    @property
    def is_faulty(self) -> bool:
        """Whether a loader at the door would object."""
        hindered = self.walled_off or self.out_of_reach
        return bool(self.falls or self.imbalance or hindered or self.hole or self.scattered)

    def key(self, arrange: str) -> tuple[float, ...]:
        """Return a key that is less for the better arrangement of the same boxes."""
        hindrance = self.walled_off, self.out_of_reach
        if arrange == "height":
            lowness = self.high[2], self.precarious, self.centre_of_gravity[2]
            return self.falls, *lowness, *hindrance, self.runs
        if arrange == "length":
            length = self.high[0] * (AWKWARD if self.scattered or self.out_of_reach else 1)
            length *= LEANING if self.imbalance else 1
            rest = self.imbalance, self.out_of_reach, self.precarious, self.runs, self.level
            return self.falls, self.walled_off, self.hole, length, *rest
        excess_runs = self.runs if self.scattered else 0
        level = self.level * (1 + _A_RUN * self.runs / self.products)
        return self.falls, self.imbalance, *hindrance, self.hole, excess_runs, level
