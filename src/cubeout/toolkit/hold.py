"""One container as a strategy fills it, in whole steps, with the accounts kept."""

import copy
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from decimal import Decimal

from cubeout.model.box import Box
from cubeout.model.container import Container
from cubeout.model.grid import Grid
from cubeout.model.numbers import EXACT
from cubeout.model.objective import Objective
from cubeout.model.placement import Load
from cubeout.model.problem import Problem

_Way = tuple[int, int, int]
_Rectangle = tuple[int, int, int, int]


class _Surface:
    """The tops of the boxes that end at one height."""

    def __init__(self) -> None:
        self.tops: set[_Rectangle] = set()
        self._near: dict[tuple[int, int], list[_Rectangle]] | None = None
        self._cell = 1

    def add(self, top: _Rectangle) -> None:
        self.tops.add(top)
        self._near = None

    def _cells(self, x: int, y: int, dx: int, dy: int) -> Iterator[tuple[int, int]]:
        for column in range(x // self._cell, (x + dx - 1) // self._cell + 1):
            for row in range(y // self._cell, (y + dy - 1) // self._cell + 1):
                yield column, row

    def area_under(self, x: int, y: int, dx: int, dy: int) -> int:
        if self._near is None or max(dx, dy) > self._cell:
            # With cells as large as any rectangle, each lies in four at most.
            self._cell = max(dx, dy, *(max(top[2:]) for top in self.tops))
            self._near = defaultdict(list)
            for top in self.tops:
                for cell in self._cells(*top):
                    self._near[cell].append(top)
        near = {top for cell in self._cells(x, y, dx, dy) for top in self._near.get(cell, ())}
        return sum(
            (min(x + dx, left + length) - max(x, left)) * (min(y + dy, back + width) - max(y, back))
            for left, back, length, width in near
            if left < x + dx and x < left + length and back < y + dy and y < back + width
        )


class Hold:
    """The room in one container, in whole steps of the problem's grid, and what is put in it.

    It keeps quantities and the rules `min_support`, `max_weight`, `door` and `clearance`. The
    strategy keeps boxes inside `length`, `width` and `height`, and clear of each other.

    Parameters
    ----------
    problem, container
        The problem, and one of its containers.

    Attributes
    ----------
    length, width, height : int
        The sizes that cargo may use.
    grid : Grid
        Turns the problem's sizes into steps.
    boxes : tuple of Box
        Those that were left to pack when it was empty, and fit in; highest priority first.
    placed : list of tuple
        ``(box, x, y, z, dx, dy, dz)`` of each box in it, in loading order.
    spare_weight : Decimal or None
        The weight that it can still take.
    bound : Decimal or None
        A strategy may set it to a value that it has proven no load of these boxes to exceed.
    """

    def __init__(self, problem: Problem, container: Container) -> None:
        self.container = container
        self._objective = Objective(problem)
        self.grid = Grid.of_lengths(problem)
        steps = self.grid.steps
        self.length, self.width, self.height = map(steps, container.room)
        self._ways = {
            box.id: tuple((steps(way.dx), steps(way.dy), steps(way.dz)) for way in ways)
            for box in problem.boxes
            if box.quantity != 0 and (ways := container.orientations(box))
        }
        fitting = (box for box in problem.boxes if box.id in self._ways)
        self.boxes = tuple(sorted(fitting, key=lambda box: -box.priority))
        self.placed: list[tuple[Box, int, int, int, int, int, int]] = []
        self.spare_weight = container.payload
        self.bound: Decimal | None = None
        self._left = {box.id: box.quantity for box in self.boxes}
        self._free = self.length * self.width * self.height
        self._support = problem.min_support.as_integer_ratio()
        self._surfaces: dict[int, _Surface] = defaultdict(_Surface)

    def ways(self, box: Box) -> tuple[_Way, ...]:
        """Return each ``(dx, dy, dz)`` in which `box` may lie and fits the empty container."""
        return self._ways.get(box.id, ())

    def left(self, box: Box) -> int:
        """Return how many more of `box` its quantity, the weight limit and the volume allow."""
        if box.id not in self._left:
            return 0
        dx, dy, dz = self._ways[box.id][0]
        most = self._free // (dx * dy * dz)
        if self.spare_weight is not None and box.weight:
            most = min(most, int(EXACT.divide_int(self.spare_weight, box.weight)))
        quantity = self._left[box.id]
        return most if quantity is None else min(most, quantity)

    def carries(self, x: int, y: int, z: int, dx: int, dy: int) -> bool:
        """Return whether a base of `dx` by `dy` at this corner would have `min_support`."""
        needed, whole = self._support
        if not z or not needed:
            return True
        surface = self._surfaces.get(z)
        if surface is None:
            return False
        if (x, y, dx, dy) in surface.tops:
            return True
        return surface.area_under(x, y, dx, dy) * whole >= needed * dx * dy

    def put(self, box: Box, x: int, y: int, z: int, dx: int, dy: int, dz: int) -> bool:
        """Add a box, unless none is left, it is too heavy or too little carries it. Say which."""
        quantity, spare = self._left.get(box.id, 0), self.spare_weight
        if quantity == 0 or (spare is not None and box.weight > spare):
            return False
        if not self.carries(x, y, z, dx, dy):
            return False
        if quantity is not None:
            self._left[box.id] = quantity - 1
        if spare is not None:
            self.spare_weight = EXACT.subtract(spare, box.weight)
        if self._support[0]:
            self._surfaces[z + dz].add((x, y, dx, dy))
        self._free -= dx * dy * dz
        self.placed.append((box, x, y, z, dx, dy, dz))
        return True

    def copy(self) -> "Hold":
        """Return a hold with the same load, to try something in."""
        other = copy.copy(self)
        other.placed, other._left = self.placed.copy(), self._left.copy()
        other._surfaces = defaultdict(_Surface)
        for height, surface in self._surfaces.items():
            other._surfaces[height].tops = surface.tops.copy()
        return other

    def merit(self) -> tuple[Decimal, ...]:
        """Return a key that is greater for the better of two loads of the same boxes.

        It is the :class:`Objective`'s gains, and then the number of boxes.
        """
        key = self._objective.key_of_counts(Counter(one[0].id for one in self.placed), {})
        levels = sorted({self._objective.gain(box)[0] for box in self.boxes})
        return *(key[level] for level in levels), Decimal(len(self.placed))

    def load(self) -> Load:
        """Return what it holds, in the problem's units."""
        gaps, grid = self.container.clearance, self.grid
        ends, sides = (grid.steps(gaps.ends), grid.steps(gaps.sides)) if gaps else (0, 0)
        placements = tuple(
            grid.placement(box.id, x + ends, y + sides, z, dx, dy, dz)
            for box, x, y, z, dx, dy, dz in self.placed
        )
        return Load(self.container.id, placements)


def restocked(empty: Hold, left: Mapping[str, int | None]) -> Hold:
    """Return a copy of an empty hold for the quantities that earlier containers have left."""
    hold = empty.copy()
    hold.boxes = tuple(box for box in empty.boxes if left[box.id] != 0)
    hold._left = {box.id: left[box.id] for box in hold.boxes}
    return hold
