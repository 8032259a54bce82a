"""Counts cartons by their numbers, and makes one row of those that list one carton's contents."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from cubeout.model.errors import InputError
from cubeout.model.limits import MAX_ID_LENGTH
from cubeout.model.numbers import show
from cubeout.tables.body import Body
from cubeout.tables.candidates import WEIGHTS
from cubeout.tables.cargo.ranges import has_ranges, is_date, numbers_in
from cubeout.tables.column_spec import SIDES
from cubeout.tables.columns import Columns
from cubeout.tables.profile import SAMPLE, readings
from cubeout.tables.records import list_rows
from cubeout.tables.sheet import Cell, cell_text
from cubeout.tables.topics import wording

_SIZES = (*SIDES, "sizes")


class _Numbering(NamedTuple):
    """The column of carton numbers, and each row's."""

    at: int
    cells: list[str]
    ranged: bool
    #: Whether the header says that these are the numbers of cartons, and not of types.
    sure: bool


def _find(columns: Columns, body: Body) -> _Numbering | None:
    sizes = [columns.label(key) for key in _SIZES if key in columns.at]
    owner = "pallet" if any(label.has("pallet") for label in sizes) else "carton"
    free = [*columns.unread(), *([columns.at["id"]] if "id" in columns.at else [])]
    found, counted = [], columns.label("quantity").owner is not None
    for index in sorted(free):
        label, said = columns.labels[index], wording(columns.labels[index].text)
        if label.measure not in (None, "count") or label.per or label.owner not in (owner, None):
            continue
        sample = [cell_text(row[index]) for row in body.rows[:SAMPLE]]
        after = wording(columns.labels[index + 1].text) if index + 1 in free else None
        # "From" and "To", or a header that is merged over both.
        paired = after is not None and (
            (said.has("from") and not said.has("aside") and not after.has("aside", "id"))
            or (label.has("serial") and label.has(owner) and not columns.labels[index + 1].text)
        )
        if paired and has_ranges(_joined(body.rows[:SAMPLE], index), joined=not label.has(owner)):
            columns.uses[index + 1] = "carton numbers"
            return _Numbering(index, _joined(body.rows, index), True, True)
        sure = label.has(owner) and label.has("serial")
        named = label.has("id") or set(label.tags) <= {owner, "packed"}
        named = label.has(owner) and (
            named or (label.has("code") and index != columns.at.get("id"))
        )
        coded = label.has("id", "product", "name") or said.has("aside", "order")
        ranged = (named or not coded or sure) and has_ranges(sample, joined=not sure)
        if sure and not counted and (dated := next(filter(is_date, sample), None)):
            raise InputError(
                f"{columns.name(index)} has {show(dated)}, which may be a range of cartons that a "
                f"spreadsheet made a date. Type it as text, or pass {columns.flag('ignore', index)}"
            )
        if (ranged or sure or (named and not label.vague)) and any(sample):
            found.append((ranged, sure, -index))
    if not found or any(label.has("product", "piece", "bare") for label in sizes):
        return None
    ranged, sure, index = max(found)
    cells = [cell_text(row[-index]) for row in body.rows]
    if sure and len(cells) > SAMPLE:
        ranged = has_ranges(cells, joined=False)
    return _Numbering(-index, cells, ranged, sure or ranged)


def _joined(rows: Sequence[Sequence[Cell]], index: int) -> list[str]:
    return ["-".join(filter(None, map(cell_text, row[index : index + 2]))) for row in rows]


def _groups(numbering: _Numbering, columns: Columns, body: Body) -> list[list[int]]:
    """Return the rows of each carton, or range of them. Each order numbers its own."""
    sizes = [columns.at[key] for key in _SIZES if key in columns.at]
    scopes = [
        index
        for index in columns.unread()
        if wording(columns.labels[index].text).has("order")
        or (columns.labels[index].has("pallet") and columns.labels[index].has("serial", "id"))
    ]
    scopes += [columns.at["order"]] if "order" in columns.at else []
    groups: list[list[int]] = []
    seen: dict[tuple[Cell, ...], list[int]] = {}
    for index, (cell, row) in enumerate(zip(numbering.cells, body.rows, strict=True)):
        follows = index > 0 and cell in ("", numbering.cells[groups[-1][0]])
        key = (cell, *(row[scope] for scope in scopes if scope != numbering.at))
        if follows and all(row[side] == "" for side in sizes):
            groups[-1].append(index)
        elif cell and key in seen:
            seen[key].append(index)
        else:
            seen[key] = [index]
            groups.append(seen[key])
    return groups


def _differ(group: list[int], body: Body, index: int) -> bool:
    return len({body.rows[row][index] for row in group} - {""}) > 1


def _fold(groups: list[list[int]], columns: Columns, body: Body, numbers: int) -> None:
    """Leave one row for each group, with the names and the remarks of all."""
    texts = {*columns.unread(), columns.at.get("id")} - {numbers}
    read = {index: key for key, index in columns.at.items() if key != "pieces_per_box"}
    rows = []
    for group in groups:
        row = list(body.rows[group[0]])
        for index in range(len(row)) if len(group) > 1 else ():
            cells = [x for x in dict.fromkeys(body.rows[i][index] for i in group) if x != ""]
            if len(cells) > 1 and index in texts:
                row[index] = " + ".join(map(cell_text, cells))
                row[index] = str(row[index])[: MAX_ID_LENGTH - 20 if index in read else None]
            elif len(cells) > 1 and index in read:
                raise InputError(
                    f"{list_rows([body.numbers[i] for i in group])} have one number in "
                    f"{columns.name(numbers)}, but differ in {columns.name(index)}. Give the "
                    f"carton one {read[index]}, or if each row is cargo of its own, pass "
                    f"{columns.flag('ignore', numbers)}"
                )
            elif cells:
                row[index] = cells[0]
        rows.append(row)
    if folded := sorted(body.numbers[index] for group in groups for index in group[1:]):
        columns.notes.append(f"{list_rows(folded)}: further contents of a carton, not cartons")
    body.rows[:], body.numbers[:] = rows, [body.numbers[group[0]] for group in groups]


def _doubt(columns: Columns, numbers: int, count: int | None) -> InputError:
    if count is None:
        return InputError(
            f"{columns.name(numbers)} seems to number the cartons, so a row may not be one box. "
            f"Add a column of cartons, or if each row is one, pass --column quantity="
        )
    return InputError(
        f"{columns.name(numbers)} numbers the cartons, so {show(columns.labels[count].text)} may "
        f"count their contents. If it does, pass {columns.flag('pieces_per_box', count)}; if it "
        f"counts cartons, {columns.flag('quantity', count)}"
    )


def _spans(numbering: _Numbering, groups: list[list[int]]) -> list[int | None]:
    """Return how many cartons each group's numbers stand for, or None where it has none."""
    cells = [numbering.cells[group[0]] for group in groups]
    if not numbering.ranged:
        return [1 if cell else None for cell in cells]
    return [sum(map(len, numbers_in(cell) or ())) or None for cell in cells]


def _check_counts(
    numbering: _Numbering, groups: list[list[int]], columns: Columns, body: Body
) -> None:
    """Hold a column that counts cartons against the ranges of their numbers."""
    index = columns.at["quantity"]
    for group, span in zip(groups, _spans(numbering, groups), strict=True):
        stated = readings(body.rows[group[0]][index], "count")
        if span and stated and span not in stated:
            raise InputError(
                f"row {body.numbers[group[0]]}: {show(numbering.cells[group[0]])} in "
                f"{columns.name(numbering.at)} is {span:,}, but {columns.name(index)} has "
                f"{stated[0]:.0f}. Correct one, or pass {columns.flag('quantity', index)}"
            )


def _check_not_numbers(columns: Columns, body: Body) -> None:
    """Refuse a "count" of cartons that runs 1, 1, 2, 3, 3, where equal ones have equal sizes."""
    if not columns.label("quantity").has("carton") or columns.label("quantity").has("count"):
        return
    index, sizes = columns.at["quantity"], [columns.at[x] for x in _SIZES if x in columns.at]
    counts = [i for i in columns.unread() if columns.labels[i].has("count", "many")]
    cells = [cell_text(row[index]) for row in body.rows]
    if not (sizes and counts and all(x.isdecimal() and len(x) < 10 for x in cells)):
        return
    steps = [int(after) - int(cell) for cell, after in pairwise(cells)]
    alike = (all(a[i] == b[i] for i in sizes) for a, b in pairwise(body.rows))
    runs = cells[0] == "1" and set(steps) == {0, 1} and sum(steps) > 1
    if runs and all(step or same for step, same in zip(steps, alike, strict=True)):
        raise InputError(
            f"{columns.name(index)} could number the cartons or count them. If it counts, pass "
            f'{columns.flag("quantity", index)}; if not, head it "Carton No."'
        )


def count_cartons(columns: Columns, body: Body) -> None:
    """Let carton numbers count the boxes, where a list has them, or raise InputError."""
    if "quantity" in columns.settled:
        return
    if (numbering := _find(columns, body)) is None:
        _check_not_numbers(columns, body)
        return
    at = columns.at
    groups = _groups(numbering, columns, body)
    sizes = [at[key] for key in _SIZES if key in at]
    shared = [group for group in groups if len(group) > 1]
    count = at.get("quantity", at.get("pieces"))
    cartons = "quantity" in at and columns.label("quantity").owner is not None
    if any(_differ(group, body, side) for group in shared for side in sizes):
        # The sizes are those of the things in a carton, or the numbers start again.
        if not numbering.ranged and not any(columns.labels[i].has("carton") for i in sizes):
            return
        if count is None or not cartons:
            raise _doubt(columns, numbering.at, count)
        groups, shared = [[index] for index in range(len(body.rows))], []
    spans = _spans(numbering, groups)
    stated = [readings(body.rows[x[0]][count], "count") for x in groups if count is not None]
    agree = count is not None and all(x in y for x, y in zip(spans, stated, strict=True) if x)
    if cartons:
        if numbering.ranged:
            _check_counts(numbering, groups, columns, body)
        # A count that is given again beside the same numbers is of the same cartons.
        blank = all(body.rows[i][sizes[0]] == "" for x in shared for i in x[1:]) if sizes else 0
        if shared and (blank or (agree and numbering.sure)):
            _fold(groups, columns, body, numbering.at)
    elif agree and not shared:
        columns.count_doubt = None
        if "pieces" in at:
            at["quantity"] = at.pop("pieces")
    elif not _by_numbers(numbering, groups, spans, columns, body):
        return
    if numbering.at not in at.values():
        columns.uses[numbering.at] = "carton numbers"


def _by_numbers(
    numbering: _Numbering,
    groups: list[list[int]],
    spans: list[int | None],
    columns: Columns,
    body: Body,
) -> bool:
    """Count the boxes by their numbers alone. Return whether the list is of that kind."""
    at = columns.at
    count = at.get("quantity", at.get("pieces"))
    shared = len(groups) < len(body.rows)
    contents = at.get("id", numbering.at) != numbering.at or any(
        columns.labels[index].has("product", "description") or columns.labels[index].key == "sku"
        for index in columns.unread()
    )
    if not numbering.ranged:
        if not shared and (count is None or not numbering.sure or not contents):
            return False  # Each row is one box, or the numbers name types of box.
        if not numbering.sure and not contents:
            return False
        pieces = count is not None and columns.labels[count].has("piece")
        if not (numbering.sure and contents and (shared or pieces)):
            raise _doubt(columns, numbering.at, count)
    weights = [columns.label(key) for key in WEIGHTS if key not in columns.settled]
    if None in spans or (count is not None and any(x.has("piece", "product") for x in weights)):
        raise _doubt(columns, numbering.at, count)
    at.pop("pieces", None)
    at.pop("quantity", None)
    _fold(groups, columns, body, numbering.at)
    at["quantity"], columns.count_doubt = numbering.at, None
    columns.derived["quantity"] = [span or "" for span in spans]
    if count is not None:
        columns.uses[count] = "contents"
    return True
