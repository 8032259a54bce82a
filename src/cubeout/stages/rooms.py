"""The room on a pallet that is to go into a container, and the boxes that no pallet takes there."""

from collections import Counter
from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

import attrs

from cubeout.constraints.ruleset import RuleSet
from cubeout.model import limits
from cubeout.model.box import Box, Orientation
from cubeout.model.container import Container
from cubeout.model.numbers import EXACT, ZERO
from cubeout.model.pallet import Pallet
from cubeout.model.placement import Load, Placement
from cubeout.model.stages import built_pallets, rooms_on_pallets
from cubeout.model.violation import Violation
from cubeout.primitives.allowed import Allowed
from cubeout.primitives.base import by_box
from cubeout.stages.rules import Staging
from cubeout.stages.standing import Standing


class Route(NamedTuple):
    """A type of pallet, the container that it is built for, and the room that is then on it."""

    pallet: Pallet
    container: Container
    room: Container
    #: Whether it fits the container with its length along the container's.
    lengthwise: bool


def _route(pallet: Pallet, room: Container, deck: Box, container: Container) -> Route | None:
    ways, axles = container.orientations(deck), container.axles
    inside = min(container.room[2], container.door.height if container.door else container.height)
    payloads = container.payload, EXACT.add(axles.max_front, axles.max_rear) if axles else None
    weights = [EXACT.subtract(most, pallet.tare) for most in payloads if most is not None]
    weights += [] if room.max_weight is None else [room.max_weight]
    if not ways or inside <= pallet.deck or min(weights, default=0) < 0:
        return None
    height = min(room.height, EXACT.subtract(inside, pallet.deck))
    cut = attrs.evolve(room, height=height, max_weight=min(weights, default=None))
    return Route(pallet, container, cut, any(way.dx == room.length for way in ways))


def _size(route: Route) -> tuple[Decimal, bool, Decimal]:
    room = route.room
    return room.height, room.max_weight is None, room.max_weight or ZERO


class Rooms:
    """Which pallet takes which box into which container."""

    def __init__(self, staging: Staging) -> None:
        self.staging = staging
        problem = staging.problem
        self._rooms = rooms_on_pallets(problem)
        bare = built_pallets(problem, [Load(pallet.id, ()) for pallet in problem.pallets])
        self._bare = {built.pallet.id: built for built in bare.values()}
        self._allowed = by_box(staging.final.of(Allowed))
        self._routes: dict[str, list[Route]] = {}
        #: The rules on pallets, for all the boxes.
        self.rules = staging.on_pallets(staging.building(problem.boxes, self._rooms))

    @cached_property
    def standing(self) -> Standing:
        """The rules in containers, for any number of decks of each type of pallet."""
        return Standing(self.staging, self._bare.values(), limits.MAX_QUANTITY)

    def into(self, container: Container) -> list[Route]:
        """Return the route of each pallet that fits a container."""
        if container.id not in self._routes:
            pairs = zip(self._bare.values(), self._rooms, strict=True)
            found = (_route(bare.pallet, room, bare.deck(), container) for bare, room in pairs)
            self._routes[container.id] = list(filter(None, found))
        return self._routes[container.id]

    def routes(self, containers: Sequence[Container]) -> list[list[Route]]:
        """Return each pallet's routes into the containers in stock, the roomiest first."""
        found: dict[str, list[Route]] = {name: [] for name in self._bare}
        for container in containers:
            for route in self.into(container) if container.quantity != 0 else ():
                found[route.pallet.id].append(route)
        return [sorted(each, key=_size, reverse=True) for each in found.values() if each]

    def ways(self, box: Box) -> list[Orientation]:
        """Return the orientations that a box may finally have."""
        lists = [each.orientations for each in self._allowed.get(box.id, ())]
        return [o for o in box.orientations if all(own is None or o in own for own in lists)]

    def may_turn(self, cargo: Load) -> bool:
        """Return whether the boxes on a pallet allow it a quarter turn."""
        lying = {(one.box, Orientation(one.dy, one.dx, one.dz)) for one in cargo.placements}
        return all(way in self.ways(self.staging.problem.box(name)) for name, way in lying)

    def objections(self, cargo: Load, route: Route, rules: RuleSet) -> Iterator[Violation]:
        """Yield what rules in Python find in a pallet, alone in a corner of its container."""
        built, gaps = self._bare[route.pallet.id]._replace(cargo=cargo), route.container.clearance
        sides = built.box.length, built.box.width
        x, y = (gaps.ends, gaps.sides) if gaps else (ZERO, ZERO)
        dx, dy = sides if route.lengthwise else sides[::-1]
        load = Load(route.container.id, [Placement(built.box.id, x, y, 0, dx, dy, 1)])
        return rules.objections(Standing.as_boxes(load, {built.box.id: built}), finished=False)

    def deck(self, pallet: str) -> str:
        """Return the id that the deck of a type of pallet has in `standing`."""
        return self._bare[pallet].box.id

    def _ways_on(self, box: Box, route: Route) -> list[Orientation]:
        """Return the ways in which a box may lie on a pallet, as far as primitives tell."""
        final, room, allowed = self.staging.final, route.room, self.ways(box)
        ways = [
            way
            for way in room.orientations(box)
            if way in allowed
            and (route.lengthwise or Orientation(way.dy, way.dx, way.dz) in allowed)
        ]
        alone = Counter([box.id])
        admitted = (
            ways
            and all(check.admits(alone, route.container) for check in final.checks)
            and all(check.admits(alone, room) for check in self.rules.checks)
        )
        return ways if admitted else []

    def alone(self, box: Box, route: Route) -> Load | None:
        """Return the cargo of a pallet with just one box, as low as may be, if it can have it."""
        room = route.room
        for way in sorted(self._ways_on(box, route), key=lambda way: way.dz):
            x, y = (
                EXACT.divide(EXACT.subtract(*pair), 2)
                for pair in ((room.length, way.dx), (room.width, way.dy))
            )
            for corner in (x, y), (ZERO, ZERO):
                cargo = Load(room.id, [Placement(box.id, *corner, 0, *way)])
                if self.rules.accepts(cargo, finished=False) and not (
                    self.staging.final.callbacks
                    and any(self.objections(cargo, route, self.standing.rules))
                ):
                    return cargo
        return None

    def takes(self, box: Box, route: Route) -> bool:
        """Return whether a box can go alone on a pallet, by a route."""
        judged = self.staging.final.callbacks or self.rules.callbacks
        return bool(self.alone(box, route) if judged else self._ways_on(box, route))

    def may_go_loose(self, box: Box, container: Container) -> bool:
        """Return whether no pallet takes a box into a container."""
        return not any(self.takes(box, route) for route in self.into(container))
