"""Restates what the rules ask of boxes as what they ask of the pallets that carry them."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from enum import IntEnum
from functools import cached_property
from typing import Any

import attrs

from cubeout.constraints.base import Constraint
from cubeout.model.box import Box
from cubeout.model.container import Container
from cubeout.model.numbers import ZERO
from cubeout.model.placement import count_boxes
from cubeout.model.stages import BuiltPallet
from cubeout.primitives.allowed import Allowed
from cubeout.primitives.balance import Balance
from cubeout.primitives.base import Primitive
from cubeout.primitives.bearing import Bearing
from cubeout.primitives.height import HeightRange
from cubeout.primitives.resource import Resource
from cubeout.primitives.resting import RestsOn, Support
from cubeout.primitives.sharing import Conflict, Together
from cubeout.stages.moving import centre_of_weight
from cubeout.stages.rooms import Rooms
from cubeout.stages.rules import is_of_the_container
from cubeout.stages.tops import Top


class Care(IntEnum):
    """How much to allow for a pallet not being a solid box of even weight."""

    #: Its top bears evenly, and its weight is at its middle.
    NONE = 0
    #: What is on pallets rests on them fully, and their weight is as far off as any one's is.
    SOME = 1
    #: Nor is anything on or under them.
    MOST = 2


class Lifting:
    """Built pallets and loose boxes, and what the rules ask of each."""

    def __init__(
        self, rooms: Rooms, built: Mapping[str, BuiltPallet], loose: Sequence[Box], care: Care
    ) -> None:
        self._rooms, self._built, self._care = rooms, built, care
        self._loose = [box.id for box in loose]
        self._counts = {name: count_boxes([each.cargo]) for name, each in built.items()}
        self._counts |= {name: Counter([name]) for name in self._loose}
        self._carriers: dict[str, list[str]] = {}
        for name, counts in self._counts.items():
            for box in counts:
                self._carriers.setdefault(box, []).append(name)
        #: Whether anything may be on or under a pallet.
        self.stacks = bool(built) and (bool(loose) or any(b.box.max_load for b in built.values()))

    @cached_property
    def _tops(self) -> dict[str, Top]:
        problem = self._rooms.rules.problem
        return {name: Top(each.cargo, problem) for name, each in self._built.items()}

    @cached_property
    def _offset(self) -> Decimal:
        """How far from its middle any pallet's weight lies at most, along or across."""
        found = [ZERO]
        for _, cargo, box in self._built.values():
            if centre := centre_of_weight(cargo, self._rooms.staging.problem):
                found += abs(centre[0] - box.length / 2), abs(centre[1] - box.width / 2)
        return round(max(found), 9)

    def _carrying(self, boxes: Iterable[str]) -> list[str]:
        return list(dict.fromkeys(name for box in boxes for name in self._carriers.get(box, ())))

    def box(self, name: str) -> Box:
        """Return a built pallet as a box that turns and bears only as its cargo does."""
        built, rules = self._built[name], self._rooms.staging.final
        most = ZERO if self._care is Care.MOST else built.pallet.max_load
        for each in rules.of(Bearing) if most else ():
            if each.measure != "layers":
                spare = self._tops[name].spare_weight(each)
                most = most if spare is None else min(most, spare)
        rotation = "upright" if self._rooms.may_turn(built.cargo) else "fixed"
        return attrs.evolve(built.box, max_load=most, rotation=rotation)

    def container(self, container: Container) -> Container:
        """Return a container whose axles bear the pallets wherever their weight is."""
        axles = container.axles
        if axles is None or self._care is Care.NONE:
            return container
        spare = (axles.max_front + axles.max_rear) * self._offset / (axles.rear - axles.front)
        front, rear = (
            max(most - round(spare, 3), ZERO) for most in (axles.max_front, axles.max_rear)
        )
        return attrs.evolve(container, axles=attrs.evolve(axles, max_front=front, max_rear=rear))

    def restate(self, rule: Constraint, each: Any) -> Iterator[Primitive]:
        """Yield what one of a rule's primitives asks of the pallets and the loose boxes."""
        if is_of_the_container(rule):
            return
        if isinstance(each, Allowed):
            if each.containers is not None:
                yield attrs.evolve(each, boxes=self._carrying(each.boxes), orientations=None)
            if each.orientations is not None:
                yield attrs.evolve(each, boxes=[n for n in self._loose if n in each.boxes])
        elif isinstance(each, Resource):
            use = {
                name: sum((each.use.get(box, ZERO) * n for box, n in counts.items()), ZERO)
                for name, counts in self._counts.items()
            }
            yield attrs.evolve(each, use=use)
        elif isinstance(each, Conflict):
            yield Conflict({name: self._carrying(boxes) for name, boxes in each.sets.items()})
        elif isinstance(each, Together):
            if boxes := self._carrying(each.boxes):
                yield attrs.evolve(each, boxes=boxes)
        elif isinstance(each, HeightRange):
            yield from self._heights(each)
        elif isinstance(each, Balance) and self._care:
            limits = each.length, each.width
            yield Balance(*(n and max(n - self._offset, ZERO) for n in limits))
        elif isinstance(each, Support | Bearing | RestsOn) and (self.stacks or self._loose):
            yield from self._contacts(each)
            if self._care is Care.MOST:
                yield HeightRange(list(self._built), highest=0)

    def _heights(self, each: HeightRange) -> Iterator[HeightRange]:
        named = set(each.boxes)
        for name in self._carrying(each.boxes):
            if name not in self._built:
                yield attrs.evolve(each, boxes=name)
                continue
            pallet, cargo, _ = self._built[name]
            heights = [pallet.deck + one.z for one in cargo.placements if one.box in named]
            highest = each.highest and max(each.highest - max(heights), ZERO)
            yield HeightRange(name, max(each.lowest - min(heights), ZERO), highest)

    def _contacts(self, each: Support | Bearing | RestsOn) -> Iterator[Primitive]:
        tops, loose = self._tops, self._loose
        if isinstance(each, Support):
            # A top with too many gaps carries nothing; with care, one with any no loose box.
            least = {name: 0 for name, top in tops.items() if top.cover < each.share}
            gappy = {name: 1 for name, top in tops.items() if self._care and top.cover < 1}
            keys = dict.fromkeys(tops, 1) | dict.fromkeys(loose, 2)
            if any(self._built[name].pallet.max_load for name in least | gappy):
                yield RestsOn(keys=keys, limits=gappy | least)
            if self._care:
                yield Support(1)
        elif isinstance(each, Bearing):
            own = {name: each.limits[name] for name in loose if name in each.limits}
            yield attrs.evolve(each, limits=own)
            if each.measure == "layers":
                keys = {name: top.layers for name, top in tops.items()} | dict.fromkeys(loose, 1)
                spare = {name: top.spare_layers(each) for name, top in tops.items()}
                spare |= {n: most - 1 for n, most in own.items() if isinstance(most, Decimal)}
                yield RestsOn(keys=keys, limits=spare)
            elif self._care:
                yield Support(1)
        else:
            ends = {name: (top.lowest, top.highest) for name, top in tops.items()}
            ends |= {name: ({name}, {name}) for name in loose}
            yield RestsOn(
                classes={
                    name: frozenset(map(each.classes.get, low | high))
                    for name, (low, high) in ends.items()
                    if each.classes
                },
                keys={n: max(each.keys.get(b, ZERO) for b in low) for n, (low, _) in ends.items()},
                limits={
                    name: min((each.limits[b] for b in high if b in each.limits), default=None)
                    for name, (_, high) in ends.items()
                },
            )
