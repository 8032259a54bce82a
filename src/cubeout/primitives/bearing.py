"""How much a box bears: as weight, as pressure at each contact, or as layers."""

from collections.abc import Hashable, Iterator, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

import attrs

from cubeout.model.box import Box, vertical_sides
from cubeout.model.numbers import show, to_decimal
from cubeout.model.violation import Violation
from cubeout.primitives.base import Check, Primitive

if TYPE_CHECKING:
    from cubeout.primitives.layout import Layout

Limit: TypeAlias = Decimal | Mapping[str, Decimal]
MEASURES = ("load", "pressure", "layers")
#: Doubles settle every box whose load is further than this, relatively, from its limit.
_DOUBT = 1e-9


def _limits(value: Mapping[str, Any]) -> Mapping[str, Limit]:
    return {
        name: {side: to_decimal(each) for side, each in limit.items()}
        if isinstance(limit, Mapping)
        else to_decimal(limit)
        for name, limit in value.items()
        if limit is not None
    }


@attrs.frozen
class Bearing(Primitive):
    """Some boxes bear only so much.

    Each box passes down its own weight and all that it bears, shared by the areas of its contacts.

    Parameters
    ----------
    limits : mapping of str to number or mapping
        By box's id, its limit; or a limit for each side that may be vertical, as
        ``{"height": 40, "width": 10}``. A box or a side that is left out has none.
    measure : str
        "load": the weight on its top, where 0 means nothing at all. "pressure": the weight over the
        area at each contact on its top. "layers": the longest chain of boxes, each resting on the
        last, that starts with it.

    Examples
    --------
    >>> from cubeout import Bearing
    >>> Bearing({"eggs": 2}, "layers").limits
    {'eggs': Decimal('2')}
    """

    limits: Mapping[str, Limit] = attrs.field(converter=_limits, hash=False)
    measure: Literal["load", "pressure", "layers"] = attrs.field(
        default="load", validator=attrs.validators.in_(MEASURES)
    )


def limit_at(bearing: Bearing, box: Box, height: Decimal) -> Decimal | None:
    """Return a box's limit when it lies `height` high. Of equal sides, the strongest is up."""
    limit = bearing.limits.get(box.id)
    if limit is None or isinstance(limit, Decimal):
        return limit
    found = [limit.get(side) for side in vertical_sides(box, height)]
    return None if None in found else max(filter(None, found), default=Decimal(0))


class _SupportGraph:
    """How weight passes down: each box shares its own and its load by contact area."""

    def __init__(self, layout: "Layout") -> None:
        self.layout = layout
        self.resting = layout.resting_area.tolist()
        self.above: list[list[tuple[int, int]]] = [[] for _ in layout.boxes]
        for upper, lower, area in zip(*(part.tolist() for part in layout.contacts), strict=True):
            self.above[lower].append((upper, area))
        self.downwards = layout.ranks[0][:, 2].argsort()[::-1].tolist()

    def estimates(self) -> list[float]:
        """Return the load on every box, in doubles."""
        weights = [float(box.weight) for box in self.layout.boxes]
        borne = [0.0] * len(weights)
        for index in self.downwards:
            for upper, area in self.above[index]:
                borne[index] += (weights[upper] + borne[upper]) * (area / self.resting[upper])
        return borne

    def exact(self, wanted: list[int]) -> dict[int, Fraction]:
        """Return the exact load on some boxes, and on all that they carry."""
        needed, todo = set(wanted), list(wanted)
        while todo:
            found = {upper for upper, _ in self.above[todo.pop()]} - needed
            needed |= found
            todo += found
        borne: dict[int, Fraction] = {}
        for index in self.downwards if needed else ():
            if index in needed:
                borne[index] = sum(
                    (
                        (Fraction(self.layout.boxes[upper].weight) + borne[upper])
                        * Fraction(area, self.resting[upper])
                        for upper, area in self.above[index]
                    ),
                    Fraction(0),
                )
        return borne

    def layers(self) -> list[int]:
        """Return the length of the longest chain that starts with each box."""
        lengths = [int(index not in self.layout.decks) for index in range(len(self.above))]
        for index in self.downwards:
            lengths[index] += max((lengths[upper] for upper, _ in self.above[index]), default=0)
        return lengths


class BearingCheck(Check[Bearing], kind=Bearing):
    def binds(self) -> bool:
        weighed = any(box.weight for box in self.problem.boxes)
        return any(e.limits and (weighed or e.measure != "pressure") for e in self.primitives)

    def row(self, box: Box) -> Hashable:
        heights = dict.fromkeys(each.dz for each in box.orientations)
        return tuple(limit_at(each, box, height) for each in self.primitives for height in heights)

    def in_load(self, layout: "Layout") -> Iterator[Violation]:
        graph = _SupportGraph(layout)
        for each in self.primitives:
            limits = {
                index: limit
                for index, box in enumerate(layout.boxes)
                if graph.above[index]
                and (limit := limit_at(each, box, layout.load.placements[index].dz)) is not None
            }
            if limits:
                yield from getattr(self, f"_by_{each.measure}")(graph, limits)

    def _by_load(self, graph: _SupportGraph, limits: dict[int, Decimal]) -> Iterator[Violation]:
        borne, name, unit = graph.estimates(), graph.layout.name, self.problem.units.weight
        near = {i: limit for i, limit in limits.items() if borne[i] >= float(limit) * (1 - _DOUBT)}
        exact = graph.exact([i for i in near if borne[i] < float(near[i]) * (1 + _DOUBT)])
        for index, limit in near.items():
            if not limit:
                yield self.fault(f"{name(index)} must have nothing on top", index)
            elif index not in exact or exact[index] > Fraction(limit):
                yield self.fault(
                    f"{name(index)} bears {borne[index]:.10g} {unit}, and its {self.rule} is "
                    f"{show(limit)} {unit}",
                    index,
                )

    def _by_pressure(self, graph: _SupportGraph, limits: dict[int, Decimal]) -> Iterator[Violation]:
        """Weight is shared by area, so a box presses as hard on each of those that carry it."""
        layout, borne, units = graph.layout, graph.estimates(), self.problem.units
        scale = 100**layout.places
        near = [
            (lower, upper, pressure)
            for lower, limit in limits.items()
            for upper, _ in graph.above[lower]
            if (weight := float(layout.boxes[upper].weight) + borne[upper])
            and (pressure := weight * (scale / graph.resting[upper])) >= float(limit) * (1 - _DOUBT)
        ]
        exact = graph.exact([u for i, u, found in near if found < float(limits[i]) * (1 + _DOUBT)])
        for lower, upper, pressure in near:
            most = Fraction(limits[lower]) * Fraction(graph.resting[upper], scale)
            if upper not in exact or exact[upper] + Fraction(layout.boxes[upper].weight) > most:
                yield self.fault(
                    f"{layout.name(upper)} presses on {layout.name(lower)} with {pressure:.10g} "
                    f"{units.weight}/{units.length}², and its {self.rule} is {show(limits[lower])}",
                    lower,
                    upper,
                )

    def _by_layers(self, graph: _SupportGraph, limits: dict[int, Decimal]) -> Iterator[Violation]:
        layers = graph.layers()
        for index, limit in limits.items():
            if layers[index] > limit:
                yield self.fault(
                    f"{graph.layout.name(index)} is the lowest of {layers[index]} layers, and its "
                    f"{self.rule} is {show(limit)}",
                    index,
                )
