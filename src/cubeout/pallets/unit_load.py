"""One product on one pallet."""

from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Any

import attrs

from cubeout.api.checking import validate
from cubeout.model import limits
from cubeout.model.container import Container
from cubeout.model.errors import PluginError, UnsupportedError
from cubeout.model.numbers import EXACT, tidy
from cubeout.model.pallet import margin
from cubeout.model.placement import Load
from cubeout.model.plan import Plan
from cubeout.model.problem import Problem
from cubeout.model.units import Units
from cubeout.pallets.filling import rules_for
from cubeout.pallets.inputs import NO_CEILING, Product
from cubeout.pallets.interlock import interlocking
from cubeout.strategies.partition.blocks import Block, boxes_in, placements
from cubeout.strategies.partition.identical_instance import identical_instances
from cubeout.strategies.partition.layer import WORK
from cubeout.strategies.partition.resting import extent
from cubeout.strategies.partition.slabs import Slab, best_slab

#: A first look at a layer takes a few milliseconds at most, and proves nearly all.
_GLANCE = WORK // 500


@attrs.frozen(kw_only=True)
class PalletLimits:
    """The settings of a choice of pallets; see :func:`choose_pallets`."""

    overhang: Decimal
    max_height: Decimal | None
    max_weight: Decimal | None
    interlock: bool
    constraints: Mapping[str, Any]
    units: Units | None
    overhangs: Mapping[str, Decimal] = attrs.field(factory=dict)


def _space(product: Product, pallet: Container, terms: PalletLimits) -> Container:
    """Return the room that a product has on a pallet."""
    height = product.box.outer[2]
    both_sides = margin(terms.overhangs.get(pallet.id) or terms.overhang, [product.box])
    weights = [limit for limit in (pallet.max_weight, terms.max_weight) if limit is not None]
    ceiling = min(pallet.height, terms.max_height or NO_CEILING)
    if ceiling == NO_CEILING or not product.has_height:
        ceiling = EXACT.add(height, pallet.clearance.top if pallet.clearance else 0)
    elif not (both_sides or terms.max_height or weights):
        return pallet
    return attrs.evolve(
        pallet,
        length=EXACT.add(pallet.length, both_sides),
        width=EXACT.add(pallet.width, both_sides),
        height=ceiling,
        max_weight=min(weights, default=None),
    )


class UnitLoad:
    """The best layer of a product on a pallet, and as many of it as the limits allow."""

    def __init__(self, product: Product, pallet: Container, terms: PalletLimits) -> None:
        self.product, self.pallet, self.terms = product, pallet, terms
        self.space = _space(product, pallet, terms)
        # The containers that a product may go in are not its pallets.
        self.box = product.box
        if self.box.containers is not None:
            self.box = attrs.evolve(self.box, containers=None)
        bare = attrs.evolve(self.space, axles=None, placed=())
        (self.instance,) = identical_instances(
            rules_for(self.box, bare, terms.constraints, None, terms.units)
        )
        #: Whether the heights are known. If not, the stack is one layer.
        self.is_measured = product.has_height and bool(
            terms.max_height or pallet.height != NO_CEILING
        )
        self.layer = self._search(_GLANCE) if self.instance.orientations else Slab(1, [], 0, True)

    def _search(self, work: int) -> Slab:
        return best_slab(self.instance.orientations, self.instance.room, 2, work, None)

    def refine(self) -> None:
        """Give the layer the full search, if it needs one."""
        if self.per_layer < self.bound and not self.layer.complete:
            self.layer = max(self._search(WORK), self.layer, key=lambda each: boxes_in(each.blocks))

    def _carried(self, boxes: int) -> int:
        return boxes if self.instance.payload is None else min(boxes, self.instance.payload)

    @property
    def per_layer(self) -> int:
        """The boxes on a layer."""
        return self._carried(boxes_in(self.layer.blocks))

    @property
    def bound(self) -> int:
        """The most that any layer could have."""
        return self._carried(self.layer.bound)

    @property
    def boxes(self) -> int:
        """The boxes on the pallet. Under a weight limit the top layer may not be full."""
        return self._carried(self.per_layer * self.instance.tiers(self.layer.thickness))

    @property
    def layers(self) -> int:
        """The layers on the pallet."""
        return -(-self.boxes // (self.per_layer or 1))

    def waste(self, per_layer: int) -> Fraction:
        """Return the area that is left empty, for each of so many boxes on a layer."""
        length, width, _ = self.product.box.outer
        floor = EXACT.multiply(*self.space.room[:2])
        return Fraction(floor) / per_layer - Fraction(EXACT.multiply(length, width))

    @cached_property
    def alternating(self) -> list[Block] | None:
        """The stack with interlocked layers, if that was asked for and keeps the rules."""
        if not self.terms.interlock or self.layers < 2 or self.boxes > limits.MAX_PLACEMENTS:
            return None
        pair = interlocking(self.layer.blocks, self.instance)
        if pair is None:
            return None
        height = self.layer.thickness
        blocks = [
            block.repeated(2, level * height, 1)
            for level in range(self.layers)
            for block in pair[level % 2]
        ]
        # Boxes that bridge others spread their weight unevenly.
        crushes = self.instance.in_columns and validate(self._plan(blocks))
        return None if crushes else blocks

    def _plan(self, blocks: list[Block]) -> Plan:
        """Return the plan of some blocks, in the middle of the pallet."""
        box, grid = attrs.evolve(self.box, quantity=self.boxes), self.instance.grid
        name = f"{box.id} on {self.pallet.id}"
        name = name if len(name) <= limits.MAX_ID_LENGTH else box.id
        space = attrs.evolve(self.space, id=name, quantity=1)
        x, y = (
            tidy(EXACT.divide(EXACT.subtract(side, grid.size(extent(blocks, axis))), 2))
            for axis, side in enumerate((space.length, space.width))
        )
        listed = placements(blocks, self.boxes, box.id, grid, (x, y), by_layers=True)
        rules = {"min_support": self.terms.constraints["min_support"]}
        problem = Problem([space], [box], self.terms.units or Units(), rules)
        return Plan(problem, [Load(name, listed)] if listed else [], strategy="partition")

    def plan(self) -> Plan:
        """Return the loaded pallet, checked."""
        if self.boxes > limits.MAX_PLACEMENTS:
            raise UnsupportedError(
                f"{self.product.box.id}: {self.boxes:,} fit, and a plan lists at most "
                f"{limits.MAX_PLACEMENTS:,} placements"
            )
        columns = [block.repeated(2, 0, self.layers) for block in self.layer.blocks]
        plan = self._plan(self.alternating or columns)
        for violation in validate(plan):
            raise PluginError(f"the strategy partition returned an invalid plan: {violation}")
        return plan
