"""Checks the boxes of a container where they finally stand, on their pallets' decks."""

import copy
from collections.abc import Collection, Iterator, Mapping
from functools import cached_property
from typing import Any

import attrs
import numpy as np

from cubeout.constraints.base import Constraint, checks_of
from cubeout.constraints.ruleset import RuleSet, violations_in
from cubeout.model.numbers import ZERO
from cubeout.model.placement import Load, trusted_load
from cubeout.model.problem import Problem
from cubeout.model.stages import BuiltPallet, unfolded, with_decks
from cubeout.model.violation import Violation
from cubeout.primitives.base import Check
from cubeout.primitives.height import HeightRange
from cubeout.primitives.layout import Contacts, Layout
from cubeout.primitives.rectangles import Array
from cubeout.primitives.resting import RestsOn
from cubeout.primitives.room import Gaps
from cubeout.primitives.unloading import UnloadOrder
from cubeout.stages.rules import Staging, is_of_the_container


class _Unfolded(Layout):
    """A load whose pallets are decks with boxes on them. A deck of no height is still rigid."""

    def __init__(self, load: Load, built: Mapping[str, BuiltPallet], problem: Problem) -> None:
        super().__init__(unfolded(load, built), problem)
        #: For each box or deck, the index in `load` of what it belongs to.
        self.owners: list[int] = []
        #: The boxes that stand directly on a deck, and those of them whose deck is on the floor.
        self.on_decks: list[int] = []
        self.grounded: set[int] = set()
        decks = []
        for index, one in enumerate(load.placements):
            cargo = built[one.box].cargo.placements if one.box in built else ()
            decks += [len(self.owners)] if one.box in built else []
            lowest = [n for n, box in enumerate(cargo, len(self.owners) + 1) if not box.z]
            self.on_decks += lowest
            self.grounded.update(() if one.z else lowest)
            self.owners += [index] * (len(cargo) + 1)
        self.decks = frozenset(decks)

    @cached_property
    def ranks(self) -> tuple[Array, Array]:
        """As for any layout, with a rank between those of two levels for a deck of no height."""
        low, high = (corner * [1, 1, 2] for corner in super().ranks)
        thin = low[:, 2] == high[:, 2]
        high[thin, 2] += 1
        owners = np.array(self.owners, int)
        lifted = np.array(self.on_decks, int)
        low[lifted[np.isin(owners[lifted], owners[thin])], 2] += 1
        return low, high

    @property
    def levels(self) -> tuple[Array, Array]:
        """The ranks of the bottoms and tops, in which every deck has some height."""
        low, high = self.ranks
        return low[:, 2], high[:, 2]

    def through_decks(self) -> Layout:
        """Return the layout in which each kind of box on a deck rests on each kind under it."""
        pairs = []
        above: dict[int, dict[str, int]] = {deck: {} for deck in self.decks}
        below: dict[int, dict[str, int]] = {deck: {} for deck in self.decks}
        for upper, lower in zip(*(part.tolist() for part in self.contacts[:2]), strict=True):
            if upper in self.decks and lower not in self.decks:
                below[upper].setdefault(self.boxes[lower].id, lower)
            elif lower in self.decks and upper not in self.decks:
                above[lower].setdefault(self.boxes[upper].id, upper)
            elif upper not in self.decks:
                pairs.append((upper, lower))
        for deck in sorted(self.decks):
            pairs += ((u, v) for u in above[deck].values() for v in below[deck].values())
        uppers, lowers = np.array(pairs, int).reshape(-1, 2).T
        view = copy.copy(self)
        view.contacts = Contacts(uppers, lowers, np.ones_like(uppers))
        return view


def _found(check: Check[Any], layout: _Unfolded) -> Iterator[Violation]:
    first = check.primitives[0]
    if isinstance(first, RestsOn):
        yield from check.in_load(layout.through_decks())
    elif isinstance(first, HeightRange):
        # No box can stand lower than on a deck that is on the floor.
        for ends, exempt in ({"highest": None}, set()), ({"lowest": ZERO}, layout.grounded):
            half = [attrs.evolve(each, **ends) for each in check.primitives]
            found = type(check)(check.rule, half, check.problem).in_load(layout)
            yield from (each for each in found if exempt.isdisjoint(each.placements))
    elif not isinstance(first, Gaps | UnloadOrder):  # What a pallet keeps, its boxes do.
        yield from check.in_load(layout)


class Standing:
    """The rules that hold in containers, applied to unfolded loads.

    Primitives name the problem's own boxes. A deck weighs, carries and needs support; it is no
    layer, and no class. A rule in Python sees it as a box, unless it has no height.
    """

    def __init__(self, staging: Staging, built: Collection[BuiltPallet], copies: int = 1) -> None:
        self.problem = problem = with_decks(staging.problem, built, copies)
        rules = []
        for rule in staging.holding(problem, "containers"):
            source = problem if is_of_the_container(rule) else staging.problem
            checks = (type(c)(c.rule, c.primitives, problem) for c in checks_of(rule, source))
            rules.append((rule, [check for check in checks if check.binds()]))
        self.rules = RuleSet.with_checks(problem, rules)

    @staticmethod
    def as_boxes(load: Load, built: Mapping[str, BuiltPallet]) -> Load:
        """Return a load as rules in Python see it."""
        return trusted_load(load.container, (o for o in unfolded(load, built).placements if o.dz))

    def alone(self, rule: Constraint) -> RuleSet:
        """Return the set of just one of the rules."""
        return self.rules.without([each for each in self.rules if each.name != rule.name])

    def violations(self, load: Load, built: Mapping[str, BuiltPallet]) -> list[Violation]:
        """Return what the boxes of a load break. `placements` are indexes in `load`."""
        layout = _Unfolded(load, built, self.problem)
        found = [
            _owned(each, layout.owners)
            for check in (self.rules.checks if load.placements else ())
            for each in violations_in(_found(check, layout))
        ]
        if self.rules.callbacks:
            solid = [n for n, one in enumerate(layout.load.placements) if one.dz]
            boxes = trusted_load(load.container, (layout.load.placements[n] for n in solid))
            owners = [layout.owners[n] for n in solid]
            found += (_owned(each, owners) for each in self.rules.objections(boxes))
        return list(dict.fromkeys(found))


def _owned(violation: Violation, owners: list[int]) -> Violation:
    known = (owners[n] for n in violation.placements if 0 <= n < len(owners))
    return attrs.evolve(violation, placements=tuple(dict.fromkeys(known)))
