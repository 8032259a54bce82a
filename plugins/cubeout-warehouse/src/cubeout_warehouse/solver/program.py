"""The integer program of Murthy (2012, §4), and what is known of its solution.

With x[i, j] compartments of type j given to box type i::

    minimise    the sum of cost[j] x[i, j]
    subject to  the sum over j of capacity[i, j] x[i, j] >= demand[i]    for each box type
                the sum over i of x[i, j] <= supply[j]                   for each compartment type
"""

import math
import time
from typing import TypeAlias

import attrs
import numpy as np
from numpy.typing import NDArray

from cubeout import Job

Integers: TypeAlias = NDArray[np.int64]
Floats: TypeAlias = NDArray[np.float64]

#: A bound comes from floating-point sums, so it is lowered by this share before it is rounded up.
_ROUNDING = 1e-9
#: HiGHS takes costs that differ by less than this for equal.
_LEAST_DIFFERENCE = 1e-6


@attrs.frozen(eq=False)
class Program:
    """The data of one program. Every demand is above zero."""

    capacity: Integers
    demand: Integers
    supply: Integers
    cost: Floats

    @property
    def usable(self) -> Integers:
        """The capacities that count: none above the demand, and none of a type that has run out."""
        return np.minimum(self.capacity, self.demand[:, None]) * (self.supply > 0)

    @property
    def alone(self) -> Integers:
        """How many compartments of each type alone hold each box type; 0 where it does not fit."""
        usable = self.usable
        return np.where(usable > 0, -(-self.demand[:, None] // np.maximum(usable, 1)), 0)

    def value(self, counts: Integers) -> float:
        """Return the cost of a solution."""
        return float(counts.sum(axis=0) @ self.cost)

    def admits(self, counts: Integers) -> bool:
        """Return whether `counts` is a solution, checked in whole numbers."""
        held = (counts * self.usable).sum(axis=1)
        fits = (counts.sum(axis=0) <= self.supply).all()
        return bool(fits and (counts >= 0).all() and (held >= self.demand).all())

    def exceeds_supply(self, bound: float) -> bool:
        """Return whether a lower bound is surely above the cost of all compartments together."""
        return bound - uncertainty(bound) > float(self.supply @ self.cost)

    def rounded(self, bound: float) -> float:
        """Return a lower bound, raised to a whole number if all costs are whole."""
        bound = max(bound, 0.0)
        if math.isinf(bound) or (self.cost % 1).any():
            return bound
        return float(math.ceil(bound - uncertainty(bound)))


def uncertainty(cost: float) -> float:
    """Return by how much a solution that is proven the cheapest may exceed the least cost."""
    return max(cost * _ROUNDING, _LEAST_DIFFERENCE)


@attrs.frozen(eq=False)
class Outcome:
    """The best solution found, if any, and a lower bound: infinite if none can exist."""

    counts: Integers | None = None
    bound: float = 0.0

    def gap(self, program: Program) -> float:
        """Return the share of its cost by which the solution may miss the best."""
        if self.counts is None:
            return 0.0 if math.isinf(self.bound) else math.inf
        value = program.value(self.counts)
        return 0.0 if value - self.bound <= value * _ROUNDING else 1 - self.bound / value

    def joined(self, other: "Outcome", program: Program) -> "Outcome":
        """Return the better solution with the better bound."""
        found = [counts for counts in (self.counts, other.counts) if counts is not None]
        return Outcome(min(found, key=program.value, default=None), max(self.bound, other.bound))


@attrs.frozen
class Effort:
    """When to stop: within `gap` of the bound, or at `deadline` on the performance counter."""

    gap: float = 0.0
    deadline: float = math.inf

    @property
    def timed(self) -> bool:
        """Whether there is a deadline. Without one, effort is counted in work."""
        return self.deadline != math.inf

    @property
    def job(self) -> Job:
        """The same deadline, as the solver takes it."""
        return Job(deadline=self.deadline)

    def time_left(self) -> float:
        """Return the seconds until the deadline."""
        return max(0.0, self.deadline - time.perf_counter())

    def portion(self, share: float) -> "Effort":
        """Return the effort of a step that may take `share` of the time left."""
        return Effort(self.gap, time.perf_counter() + self.time_left() * share)
