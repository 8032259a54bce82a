"""The lines that tell a user how a table was read."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby
from operator import attrgetter

from cubeout.model.box import Box
from cubeout.model.numbers import show
from cubeout.tables.body import Body
from cubeout.tables.column_spec import ColumnSpec
from cubeout.tables.columns import Columns
from cubeout.tables.delimited import SEPARATORS
from cubeout.tables.header import Header
from cubeout.tables.records import list_rows
from cubeout.tables.sheet import Sheet, column_letters
from cubeout.tables.values import Column

#: A note lists this many columns or reasons, and counts the rest.
_LISTED = 20
#: What a box's column does, where a planner might expect otherwise.
_EFFECTS = {
    "weight": "of one box",
    "total_weight": "shared among the row's boxes",
    "piece_weight": "times the pieces in a box",
    "priority": "higher goes in first",
    "group": "each stays in one container",
    "value": "of one box; the most value is packed",
    "rotatable": "no means fixed",
    "diameter": "makes a cylinder, unless the three sides say otherwise",
    "nesting": "how far one sinks into the next",
    "max_layers": "counting the box itself",
    "stack_class": "only the same class is stacked together",
}


def _some(parts: list[str], joint: str = ", ") -> str:
    more = f" and {len(parts) - _LISTED:,} more" if len(parts) > _LISTED else ""
    return joint.join(parts[:_LISTED]) + more


def _column(sharing: list[Column], request: ColumnSpec) -> str:
    """Describe one column of the file, which may hold several sides."""
    column = sharing[0]
    units = {unit for each in sharing for unit in each.units if unit}
    details = [] if units == {column.label.unit} else sorted(units)
    if column.kind in ("length", "weight", "pressure") and column.units == {None}:
        details = ["no unit"]
    if request.record is Box:
        details.append(_EFFECTS.get(column.key, ""))
    if column.kind == "weight" and column.label.has("net"):
        details.append("net, so without the packaging")
    said = ", ".join(filter(None, details))
    keys = " x ".join(each.key for each in sharing)
    return f"{keys} = {show(column.title)}" + (f" ({said})" if said else "")


def describe(
    sheet: Sheet,
    header: Header,
    columns: Columns,
    read: list[Column],
    body: Body,
    request: ColumnSpec,
) -> Iterator[str]:
    """Yield what was read and from where, and what was left out."""
    how = [f"{len(body.rows):,} row{'s' * (len(body.rows) > 1)} read"]
    if body.spare:
        how.append(f"{len(body.spare):,} more not ordered")
    if not header.rows:
        how.append("no header")
    elif header.rows.start + sheet.first >= 0:
        how.append(f"header in {list_rows([index + sheet.first for index in header.rows])}")
    if sheet.separator and sheet.separator != ",":
        how.append(f"separated by {SEPARATORS[sheet.separator]}")
    if sheet.encoding:
        how.append(f"encoding {sheet.encoding}" + " (assumed; see --encoding)" * sheet.doubtful)
    yield "; ".join(how)
    found = [_column(list(same), request) for _, same in groupby(read, attrgetter("title"))]
    units = [f"{key} = {show(columns.title(key))}" for key in columns.at if key.endswith("unit")]
    uses = [
        f"{columns.name(index).removeprefix('column ')} ({use})"
        for index, use in sorted(columns.uses.items())
    ]
    yield "columns: " + _some([*found, *units, *uses])
    used = {*columns.at.values(), *columns.uses}
    ignored = [
        show(label.text) if label.text else f"column {column_letters(index)}"
        for index, label in enumerate(columns.labels)
        if index not in used and (label.text or any(row[index] != "" for row in body.rows))
    ]
    if ignored:
        yield f"ignored: {_some(ignored)}"
    reasons = defaultdict(list)
    for number, row in enumerate(sheet.rows[: header.rows.start], sheet.first):
        if number >= 0 and row.count("") < len(row):
            reasons["above the header"].append(number)
    for number, reason in sorted(body.skipped.items()):
        reasons[reason].append(number)
    if reasons:
        parts = [f"{list_rows(numbers)} ({reason})" for reason, numbers in reasons.items()]
        yield f"skipped: {_some(parts, '; ')}"
    if hidden := sorted(sheet.hidden_rows.intersection(body.numbers)):
        yield f"{list_rows(hidden)}: hidden in the workbook, and read all the same"
    counted = columns.at.keys() & {"quantity", "pieces"}
    if request.record is Box and "quantity" in request.wanted and not counted:
        yield "there is no column of quantities, so each row is one box"
