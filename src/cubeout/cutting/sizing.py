"""Finds the cheapest carton, and of those the smallest, that can be cut for some boxes.

For each choice of two sides, only the longest third side that would beat the best carton so far
need be tried. The choices are tried in rounds of rising effort, those that could waste least first.
If each is shown to be too small, the best carton is proven.
"""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Mapping, Sequence
from decimal import Decimal
from itertools import count, product
from typing import NamedTuple

import attrs

from cubeout.constraints.ruleset import RuleSet
from cubeout.cutting.carton import UNPRICED, Carton, Price, needs_spare_room
from cubeout.cutting.fitting import BeamFitting, ExactFitting, Fitting
from cubeout.model.container import Container
from cubeout.model.objective import price_of_loads
from cubeout.model.parcel import size_of
from cubeout.model.placement import Load, trusted_load
from cubeout.model.problem import Problem
from cubeout.model.shapes import least_volume
from cubeout.primitives.allowed import Allowed
from cubeout.primitives.resting import Support
from cubeout.primitives.unloading import UnloadOrder
from cubeout.strategies.beam.effort import Meter
from cubeout.strategies.exact.size import MAX_BOXES
from cubeout.validation.validator import check_load

#: The work of setting up for some boxes, of listing one choice of sides, and of pricing one size.
_SETUP, _LISTING, _PRICING = 600_000, 2_000, 8_000
#: Effort at this level would take years.
_LAST_LEVEL = 30


class Sized(NamedTuple):
    """The best load found, if any, and whether no carton that is made to size can be better."""

    load: Load | None
    proven: bool


class _Choice(NamedTuple):
    """Two sides of a carton, with the least third side that has the volume for the boxes."""

    volume: float
    girth: float
    carton: Carton
    sides: tuple[Decimal, ...]
    least: int


def price_of(problem: Problem, load: Load) -> Price:
    """Return a load's cost and its container's volume."""
    cost, _, volume = price_of_loads(problem, [load])
    return cost, volume


def tightened(load: Load, rules: RuleSet) -> Load:
    """Return a load in the least carton that holds it as it lies, if valid and no dearer."""
    problem = rules.problem
    size = size_of(problem.container(load.container), trusted_load(load.container, load.placements))
    if size == load.size:
        return load
    tight = trusted_load(load.container, load.placements, size)
    if price_of(problem, tight) > price_of(problem, load):
        return load
    return load if needs_spare_room(rules) and any(check_load(tight, problem, rules)) else tight


def is_settled_by_sums(carton: Carton, rules: RuleSet) -> bool:
    """Return whether no other size can beat the carton's `sizes`. Support may need a gap."""
    return carton.is_complete and (carton.axes == [2] or not rules.of(Support))


def _choices(carton: Carton, mirrored: bool) -> Iterator[_Choice]:
    third = carton.axes[-1]
    first, second = (axis for axis in range(3) if axis != third)
    ones, others, thirds = (
        [(float(size), float(size - carton.gaps[axis]), size) for size in carton.sizes[axis]]
        for axis in (first, second, third)
    )
    rooms, volume = [room for _, room, _ in thirds], float(carton.volume) * (1 - 1e-12)
    both = set(carton.sizes[0]) & set(carton.sizes[1]) if mirrored and third == 2 else set()
    for (a, room_a, one), (b, room_b, other) in product(ones, others):
        least = bisect_left(rooms, volume / room_a / room_b)
        if least < len(rooms) and not (a < b and one in both and other in both):
            c = thirds[least][0]
            yield _Choice(a * b * c, a + b + c, carton, (one, other), least)


def _sides(choice: _Choice, index: int) -> tuple[Decimal, ...]:
    third = choice.carton.axes[-1]
    return *choice.sides[:third], choice.carton.sizes[third][index], *choice.sides[third:]


class _Search:
    def __init__(self, rules: RuleSet, fitting: Fitting, meter: Meter, best: Load | None) -> None:
        self.rules, self.fitting, self.meter, self.best = rules, fitting, meter, best
        self.price = price_of(rules.problem, best) if best else UNPRICED
        self.proven = True

    def _longest(self, choice: _Choice, least: int) -> int:
        """Return the longest third side that beats the best, or one below `least`."""
        carton = choice.carton

        def is_dear(index: int) -> bool:
            self.meter.charge(_PRICING if carton.container.rate else _LISTING)
            return carton.price(_sides(choice, index)) >= self.price

        end, stride = len(carton.sizes[carton.axes[-1]]), 1
        while least + stride <= end and not is_dear(least + stride - 1):
            least, stride = least + stride, stride * 2
        return bisect_left(range(end), True, least, min(least + stride - 1, end), key=is_dear) - 1

    def _try(self, choice: _Choice, level: int) -> bool:
        """Lower the third side for as long as the boxes fit. Return whether to try again."""
        least, bold = choice.least, False
        while (longest := self._longest(choice, least)) >= least:
            if self.best and not self.meter.left:
                return True
            index = (least + longest) // 2 if bold else longest
            sides = _sides(choice, index)
            verdict, load = self.fitting.fit(choice.carton.container, sides, level)
            bold = load is not None
            if load is not None and (price := choice.carton.price(sides)) < self.price:
                self.best = tightened(load, self.rules)
                self.price = min(price, price_of(self.rules.problem, self.best))
            elif index == longest:
                only_height = verdict == "unsupported" and choice.carton.axes == [2]
                self.proven &= verdict in ("too small", "open") or only_height
                return verdict == "open"
            elif load is not None or verdict == "too small":
                least = index + 1
        return False

    def run(self, choices: list[_Choice]) -> None:
        for level in count():
            again = []
            for choice in choices:
                if not self.meter.left or level == _LAST_LEVEL:
                    self.proven = False
                    return
                if self._try(choice, level):
                    again.append(choice)
            if not (choices := again):
                return


class Sizer:
    """Sizes cartons for parts of one problem. `rules_of` gives the rules of a part."""

    def __init__(self, rules: RuleSet, rules_of: Callable[[Problem], RuleSet]) -> None:
        self._rules, self._rules_of = rules, rules_of

    def _takes(self, container: Container, counts: Mapping[str, int]) -> bool:
        boxes = [(self._rules.problem.box(name), count) for name, count in counts.items()]
        payload = container.payload
        return (
            sum(least_volume(box) * count for box, count in boxes) <= container.volume
            and (payload is None or sum(box.weight * count for box, count in boxes) <= payload)
            and all(container.orientations(box) for box, _ in boxes)
            and all(check.admits(counts, container) for check in self._rules.checks)
        )

    def _fitting(
        self, counts: Mapping[str, int], cartons: Sequence[Carton], meter: Meter
    ) -> Fitting:
        problem = self._rules.problem
        part = attrs.evolve(
            problem,
            containers=[attrs.evolve(c.container, rate=None, quantity=None) for c in cartons],
            boxes=[attrs.evolve(problem.box(name), quantity=n) for name, n in counts.items()],
        )
        small = sum(counts.values()) <= MAX_BOXES and all(each.is_plain for each in cartons)
        return (ExactFitting if small else BeamFitting)(self._rules_of(part), meter)

    def size(
        self,
        counts: Mapping[str, int],
        containers: Sequence[Container],
        meter: Meter,
        best: Load | None = None,
    ) -> Sized:
        """Return the best load of some boxes: `best`, or one in a carton cut from `containers`."""
        rules = self._rules
        cartons = [Carton(each, counts, rules) for each in containers if self._takes(each, counts)]
        if not cartons:
            return Sized(best, True)
        search = _Search(rules, self._fitting(counts, cartons, meter), meter, best)
        turnable = not rules.of(UnloadOrder) and not any(
            each.orientations for each in rules.of(Allowed)
        )
        choices = [c for each in cartons for c in _choices(each, turnable and each.may_swap_ends)]
        choices.sort(key=lambda choice: choice[:2])
        meter.charge(_SETUP + _LISTING * len(choices))
        search.run(choices)
        return Sized(search.best, search.proven and all(each.is_complete for each in cartons))
