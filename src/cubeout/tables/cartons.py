"""The columns of a table of containers that a carrier's price depends on."""

import re
from pathlib import Path
from typing import Any

from cubeout.fileio import decode, read_file
from cubeout.model.errors import InputError
from cubeout.model.numbers import show
from cubeout.model.rate import Rate
from cubeout.model.size import MadeToSize
from cubeout.model.units import Units
from cubeout.schema.jsontext import parse_json
from cubeout.tables.chooser import Chooser
from cubeout.tables.column_spec import SIDES
from cubeout.tables.labels import keys_of
from cubeout.tables.result import Table
from cubeout.tables.values import ANY, NO, YES, word

#: "Rate" over figures is a cost. A rate is a file's name, or is written out in JSON.
_NO_FIGURE = re.compile(r"^\s*\{|\.(json|ya?ml|toml|csv|xlsx)\s*$", re.IGNORECASE)
_WEIGHED = ("max_weight", "max_gross_weight", "tare", "axles_max_front")


def choose_carton_columns(chooser: Chooser) -> None:
    """Take the rate, and the outside sizes where the inside ones have columns of their own."""
    free = [index for index in chooser.columns.unread() if chooser.cells(index)]
    for index in free if "rate" not in chooser.columns.settled else ():
        named = chooser.labels[index].key in keys_of("rate")
        if named and any(map(_NO_FIGURE.search, chooser.cells(index))):
            chooser.open["rate"][index] = 1
            chooser.open["cost"].pop(index, None)
    labels = {index: chooser.labels[index] for index in free}
    outer = {i: x for i, x in labels.items() if x.has("outer") and x.measure == "length"}
    single = {index: x.sides[0] for index, x in outer.items() if len(x.sides) == 1}
    settled = {side for side in SIDES if f"outer_{side}" in chooser.at}
    if settled.union(single.values()) == set(SIDES):
        for index, side in single.items():
            if side not in settled:
                chooser.open[f"outer_{side}"][index] = 1
    elif outer and (chooser.open["rate"] or "rate" in chooser.at):
        header = next(iter(outer.values())).text
        chooser.faults.append(
            f"column {show(header)}: a rate needs the outside sizes in three columns, "
            f"outer_length, outer_width and outer_height. To leave it out, pass "
            f"--column {show(f'ignore={header}')}"
        )


def read_made_to_size(text: str, step: Any = None) -> MadeToSize | None:
    """Return what a cell says is cut: "yes", "no", or some sides."""
    if word(text) in NO:
        return None
    if word(text) in YES | ANY:
        return MadeToSize(step=step)
    sides = [side for side in re.findall(r"\w+", text.lower()) if side != "and"]
    if not sides or not set(sides) <= set(SIDES):
        raise InputError(f"made_to_size: {show(text)} must be yes, no, or sides such as height")
    return MadeToSize(tuple(sides), step)


def has_weights(table: Table) -> bool:
    """Return whether a table of containers says what its unit of weight is."""
    return any(key in table.columns for key in _WEIGHED)


def read_rate_file(path: Path, assumed: Units, target: Units) -> Rate:
    """Return the rate in a JSON file. Unless the file states its units, they are `assumed`."""
    from cubeout.schema.rates import structure_rate

    if path.suffix.lower() != ".json":
        raise InputError(f"{path}: a rate is read from a JSON file")
    data = read_file(path)
    try:
        return structure_rate(parse_json(decode(data)), assumed, target)
    except InputError as error:
        raise error.at(path) from None


def rates_of(table: Table, target: Units) -> list[Rate | None]:
    """Return each row's rate, from a file beside the table and by default in its units."""
    from cubeout.schema.rates import rate_in, structure_rate

    own = Units(
        target.length if table.unitless else table.units.length,
        table.units.weight if has_weights(table) else target.weight,
    )
    rates: dict[Rate | str | None, Rate | None] = {None: None}
    for index, row in enumerate(table.rows):
        if (text := row.get("rate")) not in rates:
            try:
                if isinstance(text, Rate):
                    rates[text] = rate_in(text, table.units, target)
                elif str(text).startswith("{"):
                    rates[text] = structure_rate(parse_json(str(text)), own, target)
                else:
                    rates[text] = read_rate_file(
                        Path(table._origin).parent / str(text), own, target
                    )
            except InputError as error:
                raise error.at(table.place(index, "rate")) from None
    return [rates[row.get("rate")] for row in table.rows]
