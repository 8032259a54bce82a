"""The choice of a pallet for each product, by least wasted area a box (Akman 2013, §5)."""

import logging
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from typing import Any

import attrs

from cubeout.fileio import PathLike
from cubeout.model import fields
from cubeout.model.box import Box
from cubeout.model.container import Container
from cubeout.model.errors import InputError
from cubeout.model.fields import Number
from cubeout.model.pallet import Pallet
from cubeout.model.problem import DEFAULT_SUPPORT
from cubeout.model.units import Units
from cubeout.pallets.counts import argument
from cubeout.pallets.row import PalletChoice

logger = logging.getLogger("cubeout")


def choose_pallets(
    products: PathLike | Iterable[Box | Mapping[str, Any]],
    pallets: PathLike | Iterable[Container | Pallet | Mapping[str, Any] | str],
    *,
    all: bool = False,
    overhang: Number = 0,
    max_height: Number | None = None,
    max_weight: Number | None = None,
    interlock: bool = False,
    min_support: Number = DEFAULT_SUPPORT,
    constraints: Mapping[str, Any] | None = None,
    units: Units | None = None,
    note: Callable[[str], object] | None = None,
    **settings: Any,
) -> list[PalletChoice]:
    """Return, for each product, the pallet that wastes the least area a box.

    Products stand upright. A tie goes to the current pallet, and then to the first listed.

    Parameters
    ----------
    products
        A table's file, or boxes, or mappings of their fields. In a table or a mapping the height
        may be left out, and ``current_pallet`` may be added.
    pallets
        The same for containers. The height is that of the cargo, and may be left out. Or names
        and sizes as ``--pallet`` takes them, such as "eur1" or "1200x1000x1400mm,overhang=20mm".
    all
        Whether to return every pair of product and pallet.
    overhang : length
        How far boxes may reach past each edge, but never by more than half their shorter side.
        A pallet that has an overhang of its own keeps it.
    max_height : length or None
        A limit on the cargo of every pallet, beside the pallet's own.
    max_weight : weight or None
        Likewise.
    interlock
        Whether to mirror or turn every other layer, where that keeps the count and the rules.
    min_support : share
        The share of a box's base that must rest on the layer below.
    constraints
        Settings of further rules for each pallet, as in a problem, such as ``caps``.
    units
        The units of objects, of the limits and of the results. By default those of the products'
        file, or else mm and kg.
    note
        Called with each line that says how a file was read. By default they are logged.
    **settings
        What settles an ambiguous file, as for :func:`read_table`.

    Returns
    -------
    list of PalletChoice
        In the order of the products.

    Raises
    ------
    InputError
        With every fault in the tables or the arguments.

    Examples
    --------
    >>> from cubeout import choose_pallets
    >>> tissue = {"id": "tissue", "length": 490, "width": 370}
    >>> square = {"id": "square", "length": 1240, "width": 1240}
    >>> long = {"id": "long", "length": 1540, "width": 1240}
    >>> [(row.pallet, row.per_layer) for row in choose_pallets([tissue], [square, long])]
    [('long', 10)]
    """
    from cubeout.pallets.filling import verify
    from cubeout.pallets.inputs import read_lists
    from cubeout.pallets.ranking import check_limits, rank
    from cubeout.pallets.unit_load import PalletLimits

    def limit(name: str, read: Callable[[Number], Decimal], value: Number | None) -> Decimal | None:
        return None if value is None else argument(name, read, value)

    if units is not None and not isinstance(units, Units):
        raise InputError("units: it must be a Units")
    terms = PalletLimits(
        overhang=argument("overhang", fields.amount, overhang),
        max_height=limit("max_height", fields.size, max_height),
        max_weight=limit("max_weight", fields.amount, max_weight),
        interlock=interlock,
        constraints={
            "min_support": argument("min_support", fields.share, min_support),
            **(constraints or {}),
        },
        units=units,
    )
    lists = read_lists(products, pallets, units, note or logger.info, settings)
    terms = attrs.evolve(terms, units=lists.units, overhangs=lists.overhangs)
    check_limits(lists.products, terms)
    if constraints:
        verify([each.box for each in lists.products], lists.pallets, constraints)
    return [row for each in lists.products for row in rank(each, lists.pallets, terms, all)]
