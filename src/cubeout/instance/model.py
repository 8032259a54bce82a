"""A whole problem in whole numbers."""

from collections import Counter
from collections.abc import Iterable, Sequence
from decimal import Decimal
from functools import cached_property, reduce

from cubeout.constraints.base import Constraint
from cubeout.constraints.ruleset import RuleSet
from cubeout.instance.boxes import Boxes, Counts
from cubeout.instance.containers import ContainerType
from cubeout.model.container import Container
from cubeout.model.grid import Grid
from cubeout.model.numbers import EXACT
from cubeout.model.problem import Problem
from cubeout.model.size import Catalogue, Size
from cubeout.model.transport import are_cartons

#: A box that is worth nothing counts for this share of the least valuable, so that it goes in.
_TOKEN = 1e-7
#: A flat box is this many times as wide as it is thick. Most of an order is this share of it.
FLAT, MOSTLY = 8, 0.75


def _sizes(container: Container) -> Sequence[Size | None]:
    made = container.made_to_size
    return made.sizes if isinstance(made, Catalogue) else [None]


class Instance(Boxes):
    """The boxes, and the types of container in stock, the cheapest first.

    Parameters
    ----------
    problem, rules
        The problem, and the rules that bind in it.
    grid
        One on which all the boxes' sizes lie; by default the coarsest for the whole problem.
    containers
        The only ones wanted, if not all of the problem's.
    """

    def __init__(
        self,
        problem: Problem,
        rules: Iterable[Constraint],
        grid: Grid | None = None,
        containers: Sequence[Container] = (),
    ) -> None:
        types = (box for box in problem.boxes if box.quantity != 0)
        super().__init__(RuleSet(problem, rules), grid or Grid.of_lengths(problem), types)
        stocked = (each for each in containers or problem.containers if each.quantity != 0)
        bins = (self._bin(each, size) for each in stocked for size in _sizes(each))
        self.bins: Sequence[ContainerType] = sorted(
            (bin for bin in bins if bin.is_shipped),
            key=lambda bin: (*bin.price, bin.size, bin.container.id),
        )

    def _bin(self, container: Container, size: Size | None) -> ContainerType:
        return ContainerType(self, container, size)

    @cached_property
    def is_parcel(self) -> bool:
        """Whether every container is a carton, so that a plan is wanted in milliseconds."""
        return are_cartons([bin.container for bin in self.bins], self.problem.units)

    @cached_property
    def is_flat_parcel(self) -> bool:
        """Whether it is a parcel order of mostly flat boxes, which quick searches pack best."""
        sides = {item: sorted(self.orientations[item][0]) for item in self.demand}
        flat = sum(n for item, n in self.demand.items() if FLAT * sides[item][0] <= sides[item][1])
        return flat >= MOSTLY * sum(self.demand.values()) and self.is_parcel

    @cached_property
    def values(self) -> list[float]:
        """Each type's gain as a double, in any unit."""
        if all(box.value is None for box in self.boxes):
            return [float(volume) for volume in self.bulks]
        values = [float(box.worth) for box in self.boxes]
        least = min((value for value in values if value), default=1.0)
        return [value or least * _TOKEN for value in values]

    @cached_property
    def demand(self) -> Counts:
        """The boxes still to place that fit somewhere."""
        placed = Counter(block[0] for bin in self.bins for block in bin.fixed)
        demand = {}
        for item, box in enumerate(self.boxes):
            if box.quantity is None:
                most = sorted((bin.most(item) * (bin.stock or 1), bin.id) for bin in self.bins)
                count = sum({name: each for each, name in most}.values())
            else:
                count = box.quantity - placed[item]
            if count and any(bin.orientations[item] for bin in self.bins):
                demand[item] = count
        return demand

    def key(self, counts: Counts, prices: Iterable[Sequence[Decimal]]) -> tuple[Decimal, ...]:
        """Return the objective's key for so many of each type of box, in loads at some prices."""
        boxes = {self.boxes[item].id: count for item, count in counts.items()}
        key = list(self.objective.key_of_counts(boxes, {}))
        for term, amounts in enumerate(zip(*prices, strict=True), self.objective.levels):
            key[term] = reduce(EXACT.subtract, amounts, key[term])
        return tuple(key)
