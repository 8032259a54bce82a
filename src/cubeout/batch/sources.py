"""What a batch reads: JSON Lines, or a table of orders, as the command's flags change them."""

import io
import re
import sys
from collections.abc import Callable, Generator, Mapping
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple, cast

from cubeout.batch.lines import Line, parse_line, read_lines
from cubeout.batch.orders import Orders, first_row, load_orders
from cubeout.fileio import encoding_of, why
from cubeout.formats.cargo.containers import ContainerList
from cubeout.model import fields
from cubeout.model.errors import InputError, OrderError
from cubeout.model.units import Units
from cubeout.schema.documents import unstructure
from cubeout.schema.jsontext import format_json
from cubeout.schema.reading import structure
from cubeout.tables.column_spec import Settings
from cubeout.tables.options import SUFFIXES
from cubeout.tables.workbook import is_workbook

#: The name of standard input and of standard output.
STANDARD = "-"
_Lines = Generator[Line, None, None]


class Source(NamedTuple):
    """The input of a batch."""

    name: str
    lines: _Lines
    #: What shapes every problem, besides its line. A run resumes only if this is unchanged.
    options: list[object]
    #: How many orders it has, if it is a table.
    orders: int | None = None


def _is_table(name: str) -> bool:
    """Return whether a file is a table. JSON Lines may have a name such as orders.txt."""
    if not name.lower().endswith(SUFFIXES):
        return False
    start = b""
    with suppress(OSError), Path(name).open("rb") as file:
        start = file.read(io.DEFAULT_BUFFER_SIZE) if Path(name).is_file() else b""
    text = start.decode(encoding_of(start), "replace")
    return is_workbook(start) or not re.search(r'(?m)^\ufeff?\s*\{\s*"', text)


def _json_lines(name: str) -> _Lines:
    try:
        raw = sys.stdin.buffer if name == STANDARD else io.FileIO(name)
        with io.BufferedReader(cast("Any", raw)) as file:
            yield from read_lines(file)
    except OSError as error:
        raise InputError(f"{name}: cannot be read: {why(error)}") from None
    except InputError as error:
        raise error.at(name) from None


def _changed(lines: _Lines, fleet: Callable[[Units], Any], rules: Mapping[str, Any]) -> _Lines:
    """Yield lines with the `fleet`, if it is not empty, and the `rules` in place of their own."""
    for line in lines:
        try:
            data = parse_line(line.text)
            data = data.get("problem", data) if isinstance(data, dict) else data
            if isinstance(data, dict):
                if containers := fleet(structure(data.get("units", {}), Units, "units")):
                    data["containers"] = containers
                if rules and isinstance(own := data.get("constraints", {}), dict):
                    data["constraints"] = {**own, **rules}
        except InputError as error:
            data = error
        yield line._replace(given=data)


def _order_lines(orders: Orders) -> _Lines:
    for index, order in enumerate(orders):
        if isinstance(order, OrderError):
            yield Line(order.row, f"{order.order} {order}", order, order.order)
        else:
            name = order.meta["order"]
            text = format_json([name, unstructure(order.boxes)], one_line=True)
            yield Line(first_row(orders, index), text, order, name)


def open_source(
    name: str,
    *,
    named: tuple[str, ...],
    listed: str | None,
    items: str | None,
    min_support: str | None,
    note: Callable[[str], object],
    **settings: Any,
) -> Source:
    """Return the problems in a file. The other arguments are the flags of `cubeout pack`."""
    containers: list[str | Path] = [*named, *([Path(listed)] if listed else [])]
    try:
        rules = {} if min_support is None else {"min_support": fields.share(min_support)}
    except InputError as error:
        raise error.at("--min-support") from None
    if _is_table(name):
        orders = load_orders(
            name, containers, items=items, constraints=rules, note=note, **settings
        )
        options = unstructure([orders.containers, orders.units, rules])
        return Source(name, _order_lines(orders), options, len(orders))
    if items is not None:
        raise InputError(f"{name}: --items is for a table of orders, and this is JSON Lines")
    if not containers and not rules:
        return Source(name, _json_lines(name), [])
    given = ContainerList(containers, Settings.of(settings), note)
    fleet = cache(lambda units: unstructure(given.containers(units)))
    return Source(name, _changed(_json_lines(name), fleet, rules), [fleet(Units()), rules])
