"""Which of two plans is better. Every engine takes its gains and prices from here."""

from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal, localcontext

from cubeout.model.box import Box
from cubeout.model.container import Container
from cubeout.model.numbers import EXACT, ZERO
from cubeout.model.parcel import as_used, cargo_weight, charge
from cubeout.model.placement import Load, count_boxes
from cubeout.model.problem import Problem

_ONE = Decimal(1)


class Objective:
    """The terms by which a problem's plans are compared, in order.

    First come the gains: the value packed at each priority, the highest first, and then the number
    of boxes that are worth nothing. Then come the prices: cost, containers and container volume.
    A plan is "optimal" only if all of these are proven.

    Parameters
    ----------
    problem : Problem
        The problem whose plans are compared.

    Attributes
    ----------
    levels : int
        How many terms of gain there are.

    Examples
    --------
    >>> from cubeout import Box, Container, Objective, Problem
    >>> van, tin = Container("van", 9, 9, 9, cost=70), Box("tin", 1, 2, 3)
    >>> objective = Objective(Problem([van], [tin]))
    >>> objective.gain(tin), objective.price(van)
    ((0, Decimal('6')), (Decimal('70'), Decimal('1'), Decimal('729')))
    """

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        valued = [box.priority for box in problem.boxes if box.value != 0]
        order = sorted(set(valued), reverse=True)
        self._levels = {priority: level for level, priority in enumerate(order)}
        self.levels = len(order) + (len(valued) < len(problem.boxes))

    def gain(self, box: Box) -> tuple[int, Decimal]:
        """Return the term to which packing one `box` adds, counting from 0, and how much."""
        if box.value == 0:
            return self.levels - 1, _ONE
        return self._levels[box.priority], box.worth

    @staticmethod
    def price(container: Container, weight: Decimal = ZERO) -> tuple[Decimal, ...]:
        """Return what one `container`, uncut, with cargo of `weight` adds to each price."""
        return price_terms(charge(container, weight), container)

    def key(self, loads: Sequence[Load]) -> tuple[Decimal, ...]:
        """Return a key that is greater for the better plan: its gains, then its prices negated."""
        gains = self.key_of_counts(count_boxes(loads), {})[: self.levels]
        return *gains, *(term.copy_negate() for term in price_of_loads(self._problem, loads))

    def key_of_counts(
        self, boxes: Mapping[str, int], containers: Mapping[str, int]
    ) -> tuple[Decimal, ...]:
        """Return the key of a plan that has so many of each box and each container, by id.

        The containers are priced empty and uncut; :meth:`key` gives the price of real loads.
        """
        gains = [ZERO] * self.levels
        with localcontext(EXACT):
            for name, count in boxes.items():
                level, amount = self.gain(self._problem.box(name))
                gains[level] += amount * count
            used = ((self._problem.container(name), count) for name, count in containers.items())
            return *gains, *(-term for term in total_price(used))


def price_terms(cost: Decimal, container: Container) -> tuple[Decimal, ...]:
    """Return the terms of price for one container that costs so much."""
    return cost, _ONE, container.volume


def total_price(used: Iterable[tuple[Container, int]]) -> tuple[Decimal, ...]:
    """Return the terms of price for so many of each container. Less is better."""
    totals = [ZERO, ZERO, ZERO]
    for container, count in used:
        for term, amount in enumerate(Objective.price(container)):
            totals[term] = EXACT.fma(amount, count, totals[term])
    return tuple(totals)


def price_of_loads(problem: Problem, loads: Iterable[Load]) -> tuple[Decimal, ...]:
    """Return the terms of price for some loads, each at its own weight and size."""
    totals = [ZERO, ZERO, ZERO]
    for load in loads:
        container = as_used(problem, load)
        weight = cargo_weight(problem, load) if container.rate else ZERO
        totals = list(map(EXACT.add, totals, Objective.price(container, weight)))
    return tuple(totals)


def plan_key(
    problem: Problem, pallets: Sequence[Load], loads: Sequence[Load]
) -> tuple[Decimal, ...]:
    """Return the key of a plan that may have pallets, which add only their cost."""
    ids = {box.id for box in problem.boxes}
    boxes = {name: n for name, n in count_boxes([*pallets, *loads]).items() if name in ids}
    objective = Objective(problem)
    key = list(objective.key_of_counts(boxes, {})[: objective.levels])
    key += (term.copy_negate() for term in price_of_loads(problem, loads))
    costs = {pallet.id: pallet.cost for pallet in problem.pallets}
    for load in pallets:
        key[objective.levels] = EXACT.subtract(key[objective.levels], costs[load.container])
    return tuple(key)
