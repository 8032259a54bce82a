"""Compares the pallets for one product."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction

import attrs

from cubeout.model.container import Container
from cubeout.model.errors import InputError
from cubeout.model.numbers import EXACT, show, tidy
from cubeout.pallets.inputs import Product
from cubeout.pallets.row import PalletChoice
from cubeout.pallets.unit_load import PalletLimits, UnitLoad

#: Enough to tell pallets apart whether areas are in mm² or in m².
_DIGITS = 5


def rounded(area: Fraction) -> Decimal:
    """Return an area with five digits, and at least one decimal place."""
    exact = EXACT.divide(area.numerator, area.denominator)
    place = min(-1, exact.adjusted() + 1 - _DIGITS)
    return tidy(exact.quantize(Decimal((0, (1,), place)), context=EXACT))


def check_limits(products: Sequence[Product], terms: PalletLimits) -> None:
    """Raise InputError if a setting could have no effect, since the products lack its figure."""
    flat = not any(product.has_height for product in products)
    if terms.max_height is not None and flat:
        raise InputError(f"the height limit {show(terms.max_height)} needs the products' heights")
    if terms.max_weight is not None and not any(product.box.weight for product in products):
        raise InputError(f"the weight limit {show(terms.max_weight)} needs the products' weights")


def _best(stacks: Sequence[UnitLoad], current: UnitLoad | None) -> UnitLoad | None:
    return min(
        (stack for stack in stacks if stack.per_layer),
        key=lambda stack: (stack.waste(stack.per_layer), stack is not current),
        default=None,
    )


def _row(stack: UnitLoad, best: UnitLoad | None, current: UnitLoad | None) -> PalletChoice:
    waste = stack.waste(stack.per_layer) if stack.per_layer else None
    saving = None
    if waste is not None and current is not None and current.per_layer:
        saving = rounded(current.waste(current.per_layer) - waste)
    return PalletChoice(
        product=stack.product.box.id,
        pallet=stack.pallet.id,
        per_layer=stack.per_layer,
        layers=stack.layers if stack.is_measured else None,
        boxes=stack.boxes if stack.is_measured else None,
        waste_per_box=None if waste is None else rounded(waste),
        proven=stack.per_layer == stack.bound,
        best=stack is best,
        current_pallet=stack.product.current,
        saving=saving,
        units=stack.terms.units,
        stack=stack,
    )


def rank(
    product: Product, pallets: Sequence[Container], terms: PalletLimits, every: bool
) -> list[PalletChoice]:
    """Return the row of the best pallet, or of `every` one."""
    stacks = [UnitLoad(product, pallet, terms) for pallet in pallets]
    current = next((stack for stack in stacks if stack.pallet.id == product.current), None)
    leader = _best(stacks, current)
    if leader is not None:
        least = leader.waste(leader.per_layer)
        for stack in stacks:
            if every or stack is current or (stack.bound and stack.waste(stack.bound) <= least):
                stack.refine()
    best = _best(stacks, current)
    if every:
        return [_row(stack, best, current) for stack in stacks]
    row = _row(best or stacks[0], best, current)
    return [row if best else attrs.evolve(row, pallet=None)]
