"""A problem as the integers that the search works in.

Everything is sorted by its figures, not by its place in the file, so the order of boxes and of
their sides makes no difference to the search.
"""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from cubeout.constraints.apart import Apart
from cubeout.constraints.balance import MaxCogOffset
from cubeout.constraints.base import Constraint
from cubeout.model.box import Box
from cubeout.model.container import Container
from cubeout.model.grid import Grid
from cubeout.model.placement import Load, count_boxes
from cubeout.model.problem import Problem
from cubeout.strategies.exact.size import MAX_BOXES, candidates

#: Worths, prices and weights have at most this many bits, so that sums of them fit 64.
_BITS = 55
#: Doubles hold whole numbers exactly up to this.
_EXACT_DOUBLE = 2**53
#: Where areas are larger, support is asked with this margin over rounding.
_SUPPORT_MARGIN = 1 + 1e-13


class Shape(NamedTuple):
    """All that a layout depends on in a box."""

    volume: int
    orientations: tuple[tuple[int, ...], ...]
    weight: float
    max_load: float
    stop: int


class ItemClass(NamedTuple):
    """Units that can take each other's places. A unit is one box, or one group."""

    shapes: tuple[int, ...]
    units: int
    volume: int
    weight: int
    worth: tuple[int, ...]


class Bin(NamedTuple):
    """A type of container."""

    container: Container
    room: tuple[int, ...]
    volume: int
    max_weight: int
    price: tuple[int, int, int]
    stock: int
    admits: int
    cog_offset: float
    axles: tuple[tuple[float, float], tuple[float, float]] | None


class Rules(NamedTuple):
    """The rules that depend on where boxes lie. The share of support is `needed` over `whole`."""

    needed: float
    whole: float
    bearing: bool
    stops: bool
    balance: bool


class SmallInstance:
    """The boxes that could be packed, one by one, and the cartons that are in stock."""

    def __init__(self, problem: Problem, constraints: Sequence[Constraint]) -> None:
        self.problem = problem
        self.lengths = Grid.of_lengths(problem)
        #: The figures that had to be rounded to fit 64 bits. Nothing is proven that rests on them.
        self.rounded: set[str] = set()
        self._binding = {rule.name for rule in constraints}
        self._lists = [set(names) for r in constraints if isinstance(r, Apart) for names in r.lists]
        self.cog_offset = next(
            (rule.distance for rule in constraints if isinstance(rule, MaxCogOffset)), None
        )
        self._containers = [each for each in problem.containers if problem.stock(each) != 0]
        counts = {box.id: candidates(problem, box) for box in problem.boxes}
        types = [box for box in problem.boxes if counts[box.id]]
        self._weights = Grid(box.weight for box in types)
        self._weight_shift = self._shift("weight", (self._weights.steps(b.weight) for b in types))
        self._worths = self._levels(types)
        self.levels = max(map(len, self._worths.values()), default=0)
        shapes = {box.id: self._shape(box) for box in types}
        self.shapes = sorted(set(shapes.values()), reverse=True)
        numbers = {shape: number for number, shape in enumerate(self.shapes)}
        self._shape_of = {name: numbers[shape] for name, shape in shapes.items()}
        #: The boxes by number, kind by kind.
        self.boxes: list[Box] = []
        self.classes: list[ItemClass] = []
        self._sort_into_classes(types, counts)
        self.apart = [self._kept_from(box) for box in self.boxes]
        self.cheapest = [self._by_worth("volume"), self._by_worth("weight")]
        self.bins = self._bins()
        self.by_rate = sorted(
            range(len(self.bins)),
            key=lambda n: [part / self.bins[n].volume for part in self.bins[n].price],
        )
        self.rules = self._rules()

    def score(self, loads: Sequence[Load]) -> tuple[list[int], list[int]]:
        """Return the worth that some loads leave out at each level, and their price."""
        left = Counter(box.id for box in self.boxes) - count_boxes(loads)
        prices = {bin.container.id: bin.price for bin in self.bins}
        return (
            [sum(self._worths[b][n] * left[b] for b in left) for n in range(self.levels)],
            [sum(prices[load.container][part] for load in loads) for part in range(3)],
        )

    def _shift(self, what: str, numbers: Iterable[int]) -> int:
        """Return how many low bits must be dropped for the numbers to fit."""
        shift = max(0, max(numbers, default=0).bit_length() - _BITS)
        if shift:
            self.rounded.add(what)
        return shift

    def _integers(self, what: str, values: Sequence[Decimal]) -> list[int]:
        """Return whole numbers in proportion to `values`."""
        ratios = [value.as_integer_ratio() for value in values]
        scale = math.lcm(*(below for _, below in ratios))
        whole = [above * (scale // below) for above, below in ratios]
        common = math.gcd(*whole) or 1
        shift = self._shift(what, (number // common for number in whole))
        return [-(-(number // common) >> shift) for number in whole]

    def _levels(self, types: Sequence[Box]) -> dict[str, tuple[int, ...]]:
        """Return each box's worth at each priority; one that is worth nothing counts 1, last."""
        worths = self._integers("worth", [box.worth for box in types])
        ranks = [box.priority if box.worth else -math.inf for box in types]
        levels = sorted(set(ranks), reverse=True)
        return {
            box.id: tuple((worth or 1) if rank == level else 0 for level in levels)
            for box, worth, rank in zip(types, worths, ranks, strict=True)
        }

    def _in_weight_steps(self, weight: Decimal) -> float:
        return float(weight) / float(self._weights.step)

    def _shape(self, box: Box) -> Shape:
        steps, binding = self.lengths.steps, self._binding
        orientations = [
            (steps(orientation.dx), steps(orientation.dy), steps(orientation.dz))
            for orientation in box.orientations
        ]
        weighed = not binding.isdisjoint(("max_load", "max_cog_offset", "axles"))
        stops = sorted({each.stop or 0 for each in self.problem.boxes}) if "stop" in binding else []
        return Shape(
            volume=math.prod(orientations[0]),
            orientations=tuple(
                sorted(orientations, key=lambda orientation: (orientation[2], orientation[1]))
            ),  # The flattest first.
            weight=self._weights.steps(box.weight) if weighed else 0,
            max_load=math.inf if box.max_load is None else self._in_weight_steps(box.max_load),
            stop=stops.index(box.stop) + 1 if stops and box.stop else 0,
        )

    def _names(self, box: Box) -> list[list[str]]:
        """Return the names by which each list of `apart` knows a box."""
        return [sorted(names & {box.id, box.group}) for names in self._lists]

    def _kept_from(self, box: Box) -> int:
        """Return, as bits, the boxes that `box` must travel apart from."""
        ours = self._names(box)
        return sum(
            1 << number
            for number, other in enumerate(self.boxes if any(ours) else ())
            if any(len({*a, *b}) > 1 for a, b in zip(ours, self._names(other), strict=True))
        )

    def _sort_into_classes(self, types: Sequence[Box], counts: dict[str, int]) -> None:
        alike: dict[object, list[Box]] = {}
        for box in sorted(types, key=lambda box: (self._shape_of[box.id], box.id)):
            figures = (
                self._shape_of[box.id],
                box.weight,
                self._worths[box.id],
                str(self._names(box)),
            )
            alike.setdefault(box.group or figures, []).extend([box] * counts[box.id])
        classes = []
        for boxes in alike.values():
            unit = boxes if boxes[0].group else boxes[:1]
            shapes = tuple(self._shape_of[box.id] for box in unit)
            weight = sum(self._weights.steps(box.weight) for box in unit)
            item_class = ItemClass(
                shapes=shapes,
                units=len(boxes) // len(unit),
                volume=sum(self.shapes[shape].volume for shape in shapes),
                weight=-(-weight >> self._weight_shift),
                worth=tuple(map(sum, zip(*(self._worths[box.id] for box in unit), strict=True))),
            )
            classes.append((item_class, boxes))
        # What is worth most is decided first, so that the first plan is a good one.
        classes.sort(key=lambda pair: (pair[0].worth, pair[0].volume, pair[0]), reverse=True)
        for item_class, boxes in classes:
            self.classes.append(item_class)
            self.boxes += boxes

    def _by_worth(self, measure: str) -> list[int]:
        """Return the kinds' numbers by rising worth for their volume or weight."""
        amounts = [getattr(item_class, measure) or 1 for item_class in self.classes]
        common = math.prod(amounts)
        return sorted(
            range(len(amounts)),
            key=lambda n: [worth * (common // amounts[n]) for worth in self.classes[n].worth],
        )

    def _bins(self) -> list[Bin]:
        costs = self._integers("price", [each.cost for each in self._containers])
        volumes = self._integers("price", [each.volume for each in self._containers])
        bins = [
            self._bin(container, (cost, 1, volume))
            for container, cost, volume in zip(self._containers, costs, volumes, strict=True)
        ]
        return sorted(bins, key=lambda each: (each.price, each.room, each.container.id))

    def _max_weight(self, container: Container) -> int:
        limits = [] if container.max_weight is None else [container.max_weight]
        if container.axles:
            limits.append(container.axles.max_front + container.axles.max_rear)
        total = sum(item_class.weight * item_class.units for item_class in self.classes)
        return min([total, *(self._weights.steps(each) >> self._weight_shift for each in limits)])

    def _bin(self, container: Container, price: tuple[int, int, int]) -> Bin:
        room = tuple(map(self.lengths.steps, container.room))
        stock, door, step = self.problem.stock(container), container.door, self.lengths.step
        admits = (1 << len(self.boxes)) - 1
        for number, box in enumerate(self.boxes if door else ()):
            admits ^= (door is not None and not door.admits(box)) << number
        axles = None
        if (given := container.axles) and "axles" in self._binding:
            start = (container.length - container.room[0]) / 2
            axles = (
                (float((given.front - start) / step), float((given.rear - start) / step)),
                (self._in_weight_steps(given.max_front), self._in_weight_steps(given.max_rear)),
            )
        return Bin(
            container=container,
            room=room,
            volume=math.prod(room),
            max_weight=self._max_weight(container),
            price=price,
            stock=MAX_BOXES + 1 if stock is None or stock >= len(self.boxes) else stock,
            admits=admits,
            cog_offset=math.inf if self.cog_offset is None else float(self.cog_offset / step),
            axles=axles,
        )

    def _rules(self) -> Rules:
        share, binding = Fraction(self.problem.min_support), self._binding
        area = max(
            (
                orientation[0] * orientation[1]
                for shape in self.shapes
                for orientation in shape.orientations
            ),
            default=0,
        )
        margin = 1 if area * share.denominator < _EXACT_DOUBLE else _SUPPORT_MARGIN
        return Rules(
            needed=float(share.numerator * margin),
            whole=float(share.denominator),
            bearing="max_load" in binding,
            stops="stop" in binding,
            balance=not binding.isdisjoint(("max_cog_offset", "axles")),
        )
