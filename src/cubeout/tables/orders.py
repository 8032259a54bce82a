"""An order of ids and quantities, joined to the item master that has each product's figures."""

from collections.abc import Callable, Sequence
from itertools import islice

import attrs

from cubeout.model.errors import InputError, suggest
from cubeout.model.numbers import show
from cubeout.tables.candidates import WEIGHTS
from cubeout.tables.column_spec import PRESSURES, SIDES, ColumnSpec, Settings
from cubeout.tables.header import SEARCHED_ROWS
from cubeout.tables.labels import parse_label, tokens
from cubeout.tables.measures import convert
from cubeout.tables.pressure import pressure_unit
from cubeout.tables.reader import read_rows
from cubeout.tables.reading import Reading, placing
from cubeout.tables.records import Row, cartons_for, restrict
from cubeout.tables.result import Table
from cubeout.tables.sheet import Sheet, cell_text
from cubeout.tables.values import FORBIDDING, Faults

#: Gives the name and the cells of the sheet that suits a request.
Opener = Callable[[ColumnSpec, Settings], tuple[str, Sheet]]
#: The keys that only an order has, and those that only an item master has.
_OF_ORDER = ("quantity", "pieces", "stop", "group", "order")
_OF_MASTER = (*SIDES, "sizes", *WEIGHTS)
#: Looking for the nearest name in a large master is slow, so only the first faults get one.
_SUGGESTED = 3


def split_request(request: ColumnSpec) -> tuple[ColumnSpec, ColumnSpec]:
    """Return the columns to find in the order, and those to find in the master."""
    wanted = {**request.wanted, "id": request.wanted["id"]._replace(required=True)}
    order = {key: each for key, each in wanted.items() if key not in _OF_MASTER}
    master = {key: each for key, each in wanted.items() if key not in (*_OF_ORDER, "total_weight")}
    return attrs.evolve(request, wanted=order), attrs.evolve(request, wanted=master)


def split_settings(settings: Settings, order: Sheet) -> tuple[Settings, Settings]:
    """Return the order's settings and the master's. A column goes to the table that has it."""
    texts = {tokens(cell_text(x)) for row in islice(order.rows, SEARCHED_ROWS) for x in row} - {()}
    ordered = {
        key: header
        for key, header in settings.column.items()
        if key in ("id", *_OF_ORDER) or (key not in _OF_MASTER and tokens(header) in texts)
    }
    rest = {key: header for key, header in settings.column.items() if key not in ordered}
    off = {key: "" for key, header in rest.items() if not header and key not in _OF_MASTER}
    ignored = tuple(header for header in settings.ignore if tokens(header) in texts)
    return (
        attrs.evolve(settings, column={**ordered, **off}, ignore=ignored),
        attrs.evolve(settings, column=rest, sheet=None),
    )


def _counts_pieces(order: Reading, master: Reading) -> bool:
    """Return whether the order's quantities are pieces, of which a box holds several."""
    columns = order.columns
    label = columns.label("quantity")
    if "quantity" not in columns.at or "pieces_per_box" in columns.at or label.owner:
        return False
    if "quantity" in columns.settled or "quantity" in columns.derived:
        return False
    pieces = label.has("piece") or "pieces" in columns.settled
    name, index = columns.name(columns.at["quantity"]), columns.at["quantity"]
    doubt = f"{name} could count cartons or the pieces in them. If cartons, pass "
    doubt += columns.flag("quantity", index)
    if "pieces_per_box" not in master.titles:
        sizes = parse_label(master.titles["length"])
        if pieces and sizes.has("carton"):
            raise InputError(f"{doubt}; if not, add a column of pieces per carton to the items")
        return False
    if not pieces and any(row.get("pieces_per_box", 1) != 1 for row in master.rows):
        raise InputError(f"{doubt}; if pieces, {columns.flag('pieces', index)}")
    return pieces


def check_products(master: Reading) -> None:
    """Raise InputError if a product is listed twice with other figures."""
    first: dict[str, int] = {}
    faults = Faults(master.body.numbers)
    for index, row in enumerate(master.rows):
        if master.rows[earlier := first.setdefault(row["id"], index)] != row:
            where = f"row {faults.numbers[earlier]}"
            faults.add(index, None, f"{show(row['id'])} has other figures in {where}")
    with placing(master.origin):
        faults.check()


class Join:
    """Gives an order's lines their products' figures. Where both give a rule, the stricter holds.

    `reading` is the order's own, with the columns, units and notes of both tables.
    """

    def __init__(self, order: Reading, master: Reading, request: ColumnSpec) -> None:
        self._master, self._products = master, {row["id"]: row for row in master.rows}
        self._hints: dict[str, str] = {}
        with placing(order.origin):
            self._pieces = _counts_pieces(order, master)
        if self._pieces:
            counted, packed = show(order.titles["quantity"]), show(master.titles["pieces_per_box"])
            order.remarks.append(f"{counted} counts pieces, and is divided by {packed}")
        own = order.units
        kinds = {"length": own.length, "weight": own.weight, "pressure": pressure_unit(own)}
        self._units = {key: kinds.get(each.kind) for key, each in request.wanted.items()}
        self.reading = attrs.evolve(
            order,
            titles={**master.titles, **order.titles},
            units=master.units,
            unitless=master.unitless,
            account=[*master.account, *(f"  {note}" for note in master.remarks), *order.account],
        )

    def _unknown(self, name: str) -> str:
        if name not in self._hints and len(self._hints) < _SUGGESTED:
            self._hints[name] = f". {suggest(name, [*self._products, *self._master.body.spare])}"
        return f"{show(name)} is not in {self._master.origin}{self._hints.get(name, '')}"

    def _row(self, line: Row) -> Row:
        row = dict(self._products[line["id"]])
        each = row.pop("pieces_per_box", None)
        for key, value in line.items():
            unit = self._units.get(key)
            given = convert(value, unit, self._master.units) if unit else value
            if key in FORBIDDING or key in PRESSURES or isinstance(given, bool):
                restrict(row, key, given)
            else:
                row[key] = given
        if self._pieces and row["quantity"] is not None:
            row["quantity"] = cartons_for(row["quantity"], each)
        return row

    def rows(self, lines: Sequence[Row], numbers: Sequence[int]) -> list[Row]:
        """Return the boxes of some lines, or raise InputError with the `numbers` of their rows."""
        faults, rows = Faults(numbers), []
        for index, line in enumerate(lines):
            if line["id"] not in self._products:
                faults.add(index, self.reading.titles["id"], self._unknown(line["id"]))
                continue
            try:
                rows.append(self._row(line))
            except InputError as error:
                faults.add(index, None, error)
        with placing(self.reading.origin):
            faults.check()
        return rows


def read_order(order: Opener, items: Opener, request: ColumnSpec, settings: Settings) -> Table:
    """Return an order's boxes."""
    of_order, of_master = split_request(request)
    origin, sheet = order(of_order, settings)
    own, rest = split_settings(settings, sheet)
    lines = read_rows(origin, sheet, of_order, own)
    of_master = attrs.evolve(of_master, only=frozenset(row["id"] for row in lines.rows))
    master = read_rows(*items(of_master, rest), of_master, rest)
    check_products(master)
    join = Join(lines, master, request)
    return attrs.evolve(join.reading, rows=join.rows(lines.rows, lines.body.numbers)).table(request)
