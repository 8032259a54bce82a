"""One row of the comparison of pallets."""

from decimal import Decimal
from typing import TYPE_CHECKING

import attrs

from cubeout.model.plan import Plan
from cubeout.model.units import Units

if TYPE_CHECKING:
    from cubeout.pallets.unit_load import UnitLoad


@attrs.frozen(kw_only=True)
class PalletChoice:
    """One product on one pallet. Areas have five digits, and at least one decimal place.

    Parameters
    ----------
    product, pallet
        Their ids. Where a product fits on no pallet, its one row has None for the pallet.
    per_layer
        The boxes on a layer.
    layers, boxes
        The layers and the boxes on the pallet, or None without heights.
    waste_per_box : area or None
        The area of a layer that is left empty, divided by `per_layer`; None if no box fits.
    proven
        Whether no layer can have more boxes.
    best
        Whether this is the pallet to choose.
    current_pallet
        The pallet that the product is on today, if given.
    saving : area or None
        By how much `waste_per_box` is less than on that pallet, if it is listed and takes the box.
    units
        The units of the figures, or None if the files name none.
    stack
        Private. :meth:`plan` gives the boxes' places.
    """

    product: str
    pallet: str | None
    per_layer: int
    layers: int | None
    boxes: int | None
    waste_per_box: Decimal | None
    proven: bool
    best: bool
    current_pallet: str | None
    saving: Decimal | None
    units: Units | None
    _stack: "UnitLoad" = attrs.field(repr=False, eq=False)

    @property
    def interlocked(self) -> bool:
        """Whether the layers alternate. If not, each box stands squarely on the one below."""
        return self._stack.alternating is not None

    def plan(self) -> Plan:
        """Return the loaded pallet, layer by layer. Without heights, it is one layer."""
        return self._stack.plan()
