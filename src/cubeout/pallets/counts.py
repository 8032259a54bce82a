"""How many identical boxes fit on a layer or in a container, without listing them."""

from collections.abc import Callable, Mapping
from decimal import Decimal
from functools import cached_property
from typing import Any

import attrs

from cubeout.model import fields, limits
from cubeout.model.box import Box
from cubeout.model.container import Clearance, Container
from cubeout.model.errors import InputError, UnsupportedError
from cubeout.model.fields import Number
from cubeout.model.grid import Grid
from cubeout.model.numbers import show
from cubeout.model.placement import Load
from cubeout.model.problem import DEFAULT_SUPPORT
from cubeout.plugin.registry import Registry


@attrs.frozen
class Capacity:
    """How many boxes fit.

    Parameters
    ----------
    count
        The most that were placed.
    bound
        No arrangement has more.
    """

    count: int
    bound: int

    @property
    def proven(self) -> bool:
        """Whether no arrangement has more than `count`."""
        return self.count == self.bound


@attrs.frozen
class Layer(Capacity):
    """How many boxes fit on one layer, and where they go.

    Parameters
    ----------
    count, bound
        As in :class:`Capacity`.
    step : length
        The size that `grids` counts in.
    grids
        The pattern as grids of boxes that lie the same way, in steps.
    """

    _step: Decimal = attrs.field(repr=False)
    #: In steps: a corner, the boxes along x and along y, and their extents.
    _grids: tuple[tuple[int, int, int, int, int, int], ...] = attrs.field(repr=False)

    @cached_property
    def rectangles(self) -> tuple[tuple[Decimal, Decimal, Decimal, Decimal], ...]:
        """Each box as (x, y, dx, dy), with x along the layer's length. At most 1,000,000."""
        if self.count > limits.MAX_PLACEMENTS:
            raise UnsupportedError(
                f"the layer has {self.count:,} boxes, and at most {limits.MAX_PLACEMENTS:,} "
                "are listed"
            )
        size = Grid([self._step]).size
        return tuple(
            sorted(
                (size(x + i * dx), size(y + j * dy), size(dx), size(dy))
                for x, y, along, across, dx, dy in self._grids
                for i in range(along)
                for j in range(across)
            )
        )


def argument(name: str, read: Callable[[Number], Decimal], value: Number) -> Decimal:
    """Read a function's argument, naming it if it is wrong."""
    try:
        return read(value)
    except InputError as error:
        raise error.at(name) from None


def _work(effort: Number) -> int:
    from cubeout.strategies.partition.layer import WORK

    return int(float(argument("effort", fields.amount, effort)) * WORK)


def best_layer(
    length: Number, width: Number, box_length: Number, box_width: Number, *, effort: Number = 1
) -> Layer:
    """Return the best pattern of identical boxes, turned either way, on one layer.

    Parameters
    ----------
    length, width : length
        The layer's sizes.
    box_length, box_width : length
        The box's sizes, in the same unit.
    effort : number
        A multiple of the default limit on work, which is a few seconds. Most layers are proven
        within a millisecond. At 0 only two-block patterns are tried.

    Returns
    -------
    Layer
        The count, a bound on it, and the pattern.

    Raises
    ------
    InputError
        A size is not a number above 0, or `effort` is negative.

    Examples
    --------
    >>> from cubeout import best_layer
    >>> layer = best_layer(1200, 1000, 290, 190)
    >>> layer.count, layer.proven
    (20, True)
    """
    from cubeout.strategies.partition.layer import solve_layer

    given = {"length": length, "width": width, "box_length": box_length, "box_width": box_width}
    sizes = [argument(name, fields.size, value) for name, value in given.items()]
    grid = Grid(sizes[2:])
    along, across, *sides = map(grid.steps, sizes)
    a, b = max(sides), min(sides)
    pattern = solve_layer(along, across, a, b, _work(effort))
    grids = tuple(
        (x, y, n, m, b if turned else a, a if turned else b) for x, y, n, m, turned in pattern.tiles
    )
    return Layer(pattern.boxes, pattern.bound, grid.step, grids)


def capacity(
    box: Box,
    container: Container,
    *,
    min_support: Number = DEFAULT_SUPPORT,
    effort: Number = 1,
    constraints: Mapping[str, Any] | None = None,
    registry: Registry | None = None,
) -> Capacity:
    """Return how many of one box fit in one container. :func:`pack` places at least as many.

    It keeps the rules of the box, such as `max_load`, `max_layers` and `floor_only`, and those of
    the container, such as `max_weight` and `door`. Quantities are ignored.

    Parameters
    ----------
    box, container
        What to fill with what. The container must have no `axles`, and nothing `placed`.
    min_support : share
        The share of a box's base that must rest on the floor or on boxes.
    effort : number
        A multiple of the default limit on work, as for :func:`best_layer`.
    constraints
        Settings of further rules, as in a problem, such as ``caps``.
    registry
        Where to find the rules; the installed plugins by default.

    Returns
    -------
    Capacity
        The count, and a bound that no arrangement passes.

    Raises
    ------
    InputError
        An argument is wrong.
    UnsupportedError
        The container or a rule is beyond a count: use :func:`pack`.

    Examples
    --------
    >>> from cubeout import Box, capacity, equipment
    >>> capacity(Box("die", 20, 20, 20), equipment("40ft"))
    Capacity(count=8367723, bound=8367723)
    """
    from cubeout.pallets.filling import confirm, rules_for
    from cubeout.strategies.partition.blocks import placements
    from cubeout.strategies.partition.capacity_search import CapacitySearch
    from cubeout.strategies.partition.identical_instance import identical_instances

    for name, value, kind in (("box", box, Box), ("container", container, Container)):
        if not isinstance(value, kind):
            raise InputError(f"{name}: {show(value)} is not a {kind.__name__}")
    if container.axles or container.placed:
        raise UnsupportedError("capacity cannot keep axles or placed boxes. Use pack.")
    settings = {"min_support": argument("min_support", fields.share, min_support)}
    rules = rules_for(box, container, {**settings, **(constraints or {})}, registry)
    (instance,) = identical_instances(rules)
    search = CapacitySearch(instance, None, _work(effort))
    while search.advance():
        pass
    if rules.callbacks and 0 < search.boxes <= limits.MAX_PLACEMENTS:
        gaps = container.clearance or Clearance()
        listed = placements(
            search.blocks, search.boxes, box.id, instance.grid, (gaps.ends, gaps.sides)
        )
        confirm(rules, Load(container.id, listed))
    return Capacity(search.boxes, search.bound)
