"""A problem as the integers that the search works in.

Everything is sorted by its figures, not by its place in the file, so the order of boxes and of
their sides makes no difference to the search.
"""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from cubeout.constraints.base import Constraint
from cubeout.instance.boxes import UNBOUNDED
from cubeout.instance.containers import ContainerType
from cubeout.instance.model import Instance
from cubeout.model.box import Box
from cubeout.model.container import Container
from cubeout.model.placement import Load, count_boxes
from cubeout.model.problem import Problem
from cubeout.model.size import Size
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
    #: For each height at which it lies: that, and the load, pressure and layers that it bears.
    strengths: tuple[tuple[int, float, float, float], ...]
    stop: int
    heights: tuple[int, int]
    #: Its class, and its keys and limits; or its own number, where rules in Python may read more.
    resting: tuple[int, ...]


class ItemClass(NamedTuple):
    """Units that can take each other's places. A unit is one box, or one group."""

    shapes: tuple[int, ...]
    units: int
    volume: int
    weight: int
    worth: tuple[int, ...]
    is_group: bool


class Bin(NamedTuple):
    """A type of container."""

    container: Container
    room: tuple[int, ...]
    volume: int
    max_weight: int
    #: The least cost, 1 and its volume.
    price: tuple[int, ...]
    #: Under a rate: each weight up to which a load has one cost, and what that adds to the least.
    tiers: list[tuple[int, int]]
    cut_to: Size | None
    stock: int
    admits: int
    limits: list[int]
    cog_offset: tuple[float, ...]
    axles: tuple[tuple[float, float], tuple[float, float]] | None
    each_stop: bool


class Rules(NamedTuple):
    """The rules that depend on where boxes lie. The share of support is `needed` over `whole`."""

    needed: float
    whole: float
    bearing: bool
    heights: bool
    stops: bool
    balance: bool
    #: Whether the host is asked about every finished layout.
    asks: bool


def _double(limit: Fraction | int | None) -> float:
    return math.inf if limit is None else float(limit)


class SmallInstance:
    """The boxes that could be packed, one by one, and the cartons that are in stock.

    With `asks`, the rules in Python count, so no two types of box are taken to be alike.
    """

    def __init__(self, problem: Problem, rules: Sequence[Constraint], asks: bool = False) -> None:
        self.problem, self.asks = problem, asks
        self.instance = instance = Instance(problem, rules)
        self.lengths = instance.grid
        #: The figures that had to be rounded to fit 64 bits. Nothing is proven that rests on them.
        self.rounded: set[str] = set()
        counts = self._counts()
        types = [item for item, count in enumerate(counts) if count]
        self._weight_shift = self._shift("weight", (instance.weights[item] for item in types))
        self._worths = self._levels(types)
        self.levels = max(map(len, self._worths.values()), default=0)
        shapes = {item: self._shape(item) for item in types}
        self.shapes = sorted(set(shapes.values()), reverse=True)
        numbers = {shape: number for number, shape in enumerate(self.shapes)}
        self._shape_of = {item: numbers[shape] for item, shape in shapes.items()}
        self.carries = self._carries()
        #: The boxes' types by number, kind by kind.
        self.items: list[int] = []
        self.classes: list[ItemClass] = []
        self._sort_into_classes(types, counts)
        self.boxes: list[Box] = [instance.boxes[item] for item in self.items]
        self.apart = [self._kept_from(item) for item in self.items]
        uses = [[own[item] for item in self.items] for _, _, own in instance.resources]
        self._shifts = [self._shift("resource", own) for own in uses]
        self.uses = [
            [-(-use >> shift) for use in own] for own, shift in zip(uses, self._shifts, strict=True)
        ]
        self.cheapest = [self._by_worth("volume"), self._by_worth("weight")]
        self.bins = self._bins()
        self.by_rate = sorted(
            range(len(self.bins)),
            key=lambda n: [part / self.bins[n].volume for part in self.bins[n].price],
        )
        self.rules = self._rules()

    def score(self, loads: Sequence[Load]) -> tuple[list[int], list[int]]:
        """Return the worth that some loads leave out at each level, and their price."""
        packed = {self.instance.index[name]: n for name, n in count_boxes(loads).items()}
        left = Counter(self.items) - Counter(packed)
        prices = list(map(self._price, loads))
        return (
            [sum(self._worths[b][n] * left[b] for b in left) for n in range(self.levels)],
            [sum(price[part] for price in prices) for part in range(3)],
        )

    def _price(self, load: Load) -> tuple[int, ...]:
        bin = next(
            b for b in self.bins if (b.container.id, b.cut_to) == (load.container, load.size)
        )
        if not bin.tiers:
            return bin.price
        instance = self.instance
        weight = sum(instance.weights[instance.index[one.box]] for one in load.placements)
        extra = next(e for most, e in bin.tiers if weight >> self._weight_shift <= most)
        return bin.price[0] + extra, *bin.price[1:]

    def _counts(self) -> list[int]:
        """Return how many of each type to search for: none of a group that cannot go in whole."""
        instance = self.instance
        counts = [
            candidates(self.problem, box) if orientations else 0
            for box, orientations in zip(instance.boxes, instance.orientations, strict=True)
        ]
        for group in instance.groups:
            if any(counts[item] != instance.boxes[item].quantity for item in group):
                for item in group:
                    counts[item] = 0
        return counts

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

    def _levels(self, types: Sequence[int]) -> dict[int, tuple[int, ...]]:
        """Return each type's gain at each of the objective's levels."""
        ranks, gains = self.instance.ranks, self.instance.gains
        worths = self._integers("worth", [gains[item] for item in types])
        levels = sorted({ranks[item] for item in types})
        return {
            item: tuple(worth if ranks[item] == level else 0 for level in levels)
            for item, worth in zip(types, worths, strict=True)
        }

    def _shape(self, item: int) -> Shape:
        instance = self.instance
        # The flattest first.
        orientations = sorted(instance.orientations[item], key=lambda each: (each[2], each[1]))
        strengths = []
        for height in sorted(instance.strengths.get(item, [0])):
            load, pressure, layers = map(_double, instance.strength(item, height))
            strengths.append((height, load, pressure, layers))
        resting = [instance.classes[item]] if instance.classes else []
        resting += (part[item] for each in instance.orderings for part in each)
        return Shape(
            volume=instance.volumes[item],
            orientations=tuple(orientations),
            weight=instance.weights[item] if instance.strengths or instance.is_balanced else 0,
            strengths=tuple(strengths) or ((0, math.inf, math.inf, math.inf),),
            stop=instance.stops[item],
            heights=instance.heights.get(item, (0, UNBOUNDED)),
            resting=(item,) if self.asks else tuple(resting),
        )

    def _carries(self) -> list[int]:
        """Return, for each shape and as bits, the shapes that may rest on it."""
        instance, count = self.instance, len(self.shapes)
        if not (instance.classes or instance.orderings):
            return [(1 << count) - 1] * count
        items = {shape: item for item, shape in self._shape_of.items()}
        return [
            sum(instance.may_rest(items[upper], items[lower]) << upper for upper in range(count))
            for lower in range(count)
        ]

    def _kept_from(self, item: int) -> int:
        """Return, as bits, the boxes that one of a type must travel apart from."""
        sets, rivals = self.instance.sets, self.instance.rivals.get(item, 0)
        others = enumerate(self.items if rivals else ())
        return sum(1 << number for number, other in others if sets.get(other, 0) & rivals)

    def _figures(self, item: int) -> object:
        """Return a key that is equal within a group, and for loose types that are alike."""
        instance = self.instance
        if item in instance.group_of:
            return instance.group_of[item]
        return (
            self._shape_of[item],
            instance.weights[item],
            self._worths[item],
            instance.sets.get(item),
            item in instance.confined and frozenset(instance.confined[item]),
            *(uses[item] for _, _, uses in instance.resources),
        )

    def _sort_into_classes(self, types: Sequence[int], counts: Sequence[int]) -> None:
        instance = self.instance
        alike: dict[object, list[int]] = {}
        for item in sorted(types, key=lambda i: (self._shape_of[i], instance.boxes[i].id)):
            alike.setdefault(self._figures(item), []).extend([item] * counts[item])
        classes = []
        for boxes in alike.values():
            is_group = boxes[0] in instance.group_of
            unit = boxes if is_group else boxes[:1]
            shapes = tuple(self._shape_of[item] for item in unit)
            weight = sum(instance.weights[item] for item in unit)
            item_class = ItemClass(
                shapes=shapes,
                units=len(boxes) // len(unit),
                volume=sum(self.shapes[shape].volume for shape in shapes),
                weight=-(-weight >> self._weight_shift),
                worth=tuple(map(sum, zip(*(self._worths[item] for item in unit), strict=True))),
                is_group=is_group,
            )
            classes.append((item_class, boxes))
        # What is worth most is decided first, so that the first plan is a good one.
        classes.sort(key=lambda pair: (pair[0].worth, pair[0].volume, pair[0]), reverse=True)
        for item_class, boxes in classes:
            self.classes.append(item_class)
            self.items += boxes

    def _by_worth(self, measure: str) -> list[int]:
        """Return the kinds' numbers by rising worth for their volume or weight."""
        amounts = [getattr(item_class, measure) or 1 for item_class in self.classes]
        common = math.prod(amounts)
        return sorted(
            range(len(amounts)),
            key=lambda n: [worth * (common // amounts[n]) for worth in self.classes[n].worth],
        )

    def _bins(self) -> list[Bin]:
        types = self.instance.bins
        costs = list({cost for t in types for cost in (t.price[0], *(e.cost for e in t.tiers))})
        whole = dict(zip(costs, self._integers("price", costs), strict=True))
        volumes = self._integers("price", [each.price[2] for each in types])
        bins = [self._bin(each, whole, volume) for each, volume in zip(types, volumes, strict=True)]
        return sorted(bins, key=lambda each: (each.price, each.room, each.container.id))

    def _bin(self, source: ContainerType, costs: Mapping[Decimal, int], volume: int) -> Bin:
        def held(limit: float, total: int, shift: int) -> int:
            return total if limit == math.inf else min(total, int(limit) >> shift)

        stock, axles, step = source.stock, source.axles, self.lengths.step
        weight = sum(item_class.weight * item_class.units for item_class in self.classes)
        tiers: dict[int, int] = {}  # Those that the whole order does not reach are left out.
        for tier in source.tiers:
            tiers.setdefault(held(tier.max_weight, weight, self._weight_shift), costs[tier.cost])
        least = min(tiers.values(), default=costs[source.price[0]])
        return Bin(
            container=source.container,
            room=source.size,
            volume=source.volume,
            max_weight=held(source.max_weight, weight, self._weight_shift),
            price=(least, 1, volume),
            tiers=[(most, cost - least) for most, cost in tiers.items()],
            cut_to=source.cut_to,
            stock=MAX_BOXES + 1 if stock is None or stock >= len(self.boxes) else stock,
            admits=sum(1 << n for n, item in enumerate(self.items) if source.orientations[item]),
            limits=list(map(held, source.limits, map(sum, self.uses), self._shifts)),
            cog_offset=tuple(
                math.inf if each is None else float(each / step) for each in self.instance.offsets
            ),
            axles=axles
            and (
                (float(axles.front), float(axles.rear)),
                (float(axles.max_front), float(axles.max_rear)),
            ),
            each_stop=axles is not None and axles.each_stop,
        )

    def _rules(self) -> Rules:
        instance = self.instance
        needed, whole = instance.support.as_integer_ratio()
        margin = 1 if instance.largest_base * whole < _EXACT_DOUBLE else _SUPPORT_MARGIN
        return Rules(
            needed=float(needed * margin),
            whole=float(whole),
            bearing=instance.is_stacked_with_care,
            heights=bool(instance.heights),
            stops=instance.unloading,
            balance=instance.is_balanced,
            asks=self.asks,
        )
