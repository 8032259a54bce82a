"""A table of many orders, as a problem for each."""

import copy
import logging
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Self, overload

import attrs

from cubeout.fileio import PathLike, read_file
from cubeout.formats.cargo.containers import ContainerList
from cubeout.formats.cargo.lists import cargo_request, checked_boxes
from cubeout.model.box import Box
from cubeout.model.container import Container
from cubeout.model.errors import InputError, OrderError
from cubeout.model.problem import Problem
from cubeout.model.units import Units
from cubeout.tables.order_book import OrderBook
from cubeout.tables.values import RowFaults

logger = logging.getLogger("cubeout")


class Orders(Sequence[Problem | OrderError]):
    """The orders of a table, as :func:`load_orders` gives them. Each is made when it is asked for.

    A problem's `meta` is ``{"order": name}``.
    """

    def __init__(self, book: OrderBook, blank: Problem, fleet: Callable[[Any], ContainerList]):
        self._book, self._blank, self._fleet = book, blank, fleet

    @property
    def units(self) -> Units:
        """The units of every problem."""
        return self._blank.units

    @property
    def containers(self) -> tuple[Container, ...]:
        """The containers of every problem."""
        return self._blank.containers

    def with_containers(self, containers: Any) -> Self:
        """Return the same orders with other containers, given as to :func:`load_orders`."""
        found = self._fleet(containers).containers(self.units, unitless=self._book.unitless)
        other = copy.copy(self)
        other._blank = attrs.evolve(self._blank, containers=found)
        return other

    def __len__(self) -> int:
        return len(self._book.names)

    @overload
    def __getitem__(self, index: int) -> Problem | OrderError: ...
    @overload
    def __getitem__(self, index: slice) -> list[Problem | OrderError]: ...
    def __getitem__(self, index: int | slice) -> Problem | OrderError | list[Problem | OrderError]:
        if isinstance(index, slice):
            return [self[each] for each in range(len(self))[index]]
        name = self._book.names[index]
        try:
            boxes = checked_boxes(self._book.boxes(name))
            return attrs.evolve(self._blank, boxes=boxes, meta={"order": name})
        except RowFaults as faults:
            error, row = OrderError(*faults.messages), faults.rows[0]
        except InputError as faults:
            row = first_row(self, index)
            error = OrderError(*faults.at(f"{self._book.origin}, row {row}").messages)
        error.order, error.row = name, row
        return error


def first_row(orders: Orders, index: int) -> int:
    """Return the number of the row on which an order first appears."""
    return orders._book.first_row(orders._book.names[index])


def load_orders(
    path: PathLike,
    containers: Any,
    *,
    items: PathLike | None = None,
    constraints: Mapping[str, Any] | None = None,
    note: Callable[[str], object] | None = None,
    **options: Any,
) -> Orders:
    r"""Return a problem for each order in a table, in the order of their first rows.

    Parameters
    ----------
    path
        A table with a column that names each row's order. An order's rows need not be adjacent.
    containers
        The containers to choose from: a name, sizes, a file or a :class:`Container`, or a list.
    items
        A table of each product's sizes, weight and rules. The orders then need only ids and
        quantities.
    constraints
        The settings of rules in every problem, such as ``{"min_support": 0}``.
    note, **options
        As :func:`load` takes them for a cargo list.

    Returns
    -------
    Orders
        An order with a wrong row or an unknown product is an :class:`OrderError` there.
        :func:`pack_many` passes those on.

    Raises
    ------
    InputError
        A fault is the whole table's, such as a missing column, or a row names no order.

    Examples
    --------
    >>> import cubeout
    >>> rows = "Order,SKU,Size (cm),Qty\nA1,mug,10x10x10,2\nA2,book,24x17x3,6\n"
    >>> cubeout.write_files({"orders.csv": rows})
    >>> orders = cubeout.load_orders("orders.csv", "40x30x20cm")
    >>> cubeout.dump_summary(cubeout.pack_many(orders), "parcels.xlsx")
    >>> len(orders)
    2
    """
    say = note or logger.info
    given = {**options, "containers": containers, "items": items}
    request, settings, fleet, master = cargo_request(given, say)
    book = OrderBook(str(path), read_file(path), master, request, settings)
    for line in book.notes:
        say(line)
    found = fleet.containers(book.units, unitless=book.unitless)
    blank = Problem(found, [Box("blank", 1, 1, 1)], book.units, constraints or {})
    return Orders(book, blank, fleet.replaced)
