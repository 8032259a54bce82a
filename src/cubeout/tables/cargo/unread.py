"""Judges each column that was not read, by its header and its cells.

One that could be the missing quantity or weight, or could hold a rule of handling, is a doubt.
"""

from collections.abc import Iterator
from itertools import islice

from cubeout.model.numbers import show
from cubeout.tables import words
from cubeout.tables.body import Body
from cubeout.tables.candidates import WEIGHTS
from cubeout.tables.cargo.remarks import BEARING
from cubeout.tables.column_spec import ColumnSpec, Settings
from cubeout.tables.columns import Columns
from cubeout.tables.handling import is_about_handling, is_instruction
from cubeout.tables.labels import Label, split_camel, tokens
from cubeout.tables.profile import SAMPLE, is_count, is_serial, mostly, readings
from cubeout.tables.sheet import UNSAVED, cell_text
from cubeout.tables.topics import Wording, wording
from cubeout.tables.values import ANY, BLANKS, NO, NONE, TICKS, URGENT, YES, is_answer, word
from cubeout.tables.words import LENGTH_UNITS

#: A header with one of these says what its column is, and that is no count, weight or rule.
_ELSE = ("aside", "volume", "tare", "other", "id", "code", "name", "description", "container")
_NOT_ORDERS = ("aside", "count", "many", "weight", "total", "load", "stack", "name")
#: 1, 2, 3 may be quantities. This many in a row are the numbers of the rows.
_SERIAL_ROWS = 5
#: A column of service levels has this many different words at most.
_CLASSES = 6
_HINTS = words.section("cells")["hints"]


def _is_else(said: Wording) -> bool:
    return said.has(*_ELSE, "length", "width", "height", "depth", "size") or (
        said.has("remark") and not said.has("serial")
    )


def _is_demand(label: Label, said: Wording) -> bool:
    """Return whether a header such as "Customer demand" ends in the word that counts."""
    return said.topics[-1:] == ("due",) and not (label.unit or label.measure or label.per)


def could_count(label: Label, cells: list[str], *, first: bool) -> bool:
    """Return whether a column could be a count. The `first` often numbers the rows."""
    said = wording(label.text)
    if not mostly(map(is_count, cells)) or set(cells) <= {"0", "1"}:
        return False
    if all(len(cell) == 6 and cell.isdecimal() for cell in cells) and not said.has("count"):
        return False
    if said.topics == ("aside", "tally") or (label.has("due") and _is_demand(label, said)):
        return True
    if said.has("count", "many", "due") and not said.has("aside", "volume", "weight"):
        return not label.per and not label.has("limit") and not is_about_handling(said)
    if _is_else(said) or said.has("weight", "layers", "floor", "per", "from") or label.unit:
        return False
    if label.has("carton", "pallet"):
        return not label.has("serial")
    if said.has("order"):
        numbered = cells == sorted(cells) and is_serial(list(set(cells)))
        return said.topics == ("order",) and max(map(len, cells)) < 4 and not numbered
    if label.has("serial", "product") or label.key in ("line", "row"):
        numbers = label.has("product") or label.vague or min(map(len, cells)) > 3
        return not (numbers or is_serial(cells, gaps=True))
    return not (is_serial(cells) and (first or len(cells) >= _SERIAL_ROWS))


def _could_weigh(label: Label, cells: list[str], *, first: bool) -> bool:
    said = wording(label.text)
    if not mostly(x == UNSAVED or any(readings(x, "weight")) for x in cells):
        return False
    if said.has("aside", "volume", "other", "tare", "limit") or is_about_handling(said):
        return False
    if label.measure == "pressure":
        return False
    if label.measure == "weight" or said.has("weight", "gross", "net"):
        return True
    known = said.has("count", "many", "due", "serial", "order", "stock", "layers", "floor", "no")
    if known or _is_else(said) or label.unit or label.owner or label.has("product", "total"):
        return False
    codes = all(x.isdecimal() and (len(x) > 5 or x[0] == "0") for x in cells)
    serial = is_serial(cells) and (first or len(cells) >= _SERIAL_ROWS)
    return not (codes or serial or set(cells) <= {"0", "1"})


def _likely_rules(label: Label, said: Wording, *, answers: bool, numbers: bool) -> list[str]:
    """Return the keys to suggest for a column of handling that was not understood."""
    turning = said.has("tilt", "rotate", "upright")
    if label.measure == "pressure" or said.has("pressure"):
        return ["max_pressure"]
    if said.has("container") and not answers:
        return ["containers"]
    if answers and turning:
        return ["tiltable", "rotatable", "upright"]
    if answers:
        return ["floor_only", "stackable"] if said.has("floor") else ["stackable", "upright"]
    if numbers:
        ranked = not URGENT.isdisjoint(tokens(label.text)) or said.has("order", "aside")
        return [] if label.unit in LENGTH_UNITS or turning or ranked else ["max_layers", "max_load"]
    return ["rotation"] if turning else ["stack_class"] * said.has("stack")


def _is_hint(text: str) -> bool:
    found = tokens(split_camel(text))
    return any(x == hint or (len(hint) > 3 and hint in x) for x in found for hint in _HINTS)


def _hints_at_handling(columns: Columns, index: int) -> bool:
    """Return whether an unknown header has a part of a word of handling, or could have.

    A language has few such words, and no end of others. So where it is known, they suffice.
    """
    text = columns.labels[index].text
    known = any(
        len(label.key) > 2 and not label.vague and (label.measure or label.has("many"))
        for label in columns.labels
    )
    return not (known and text and text.isascii()) or _is_hint(text)


def _note_unknown(columns: Columns, index: int, keys: list[str]) -> None:
    flags = " or ".join(columns.flag(key, index) for key in keys)
    columns.notes.append(
        f"{columns.name(index)} is not understood. If it is a rule of handling, pass {flags}"
    )


def _half_filled(columns: Columns, body: Body) -> None:
    """Note a column of what is allowed that never says no, and is empty in some rows."""
    for key in sorted(columns.at.keys() & {"stackable", "tiltable", "rotatable"}):
        cells = {word(x) for x in {row[columns.at[key]] for row in body.rows}}
        filled = cells - BLANKS - {""}
        if filled and filled != cells and filled <= YES - TICKS:
            columns.notes.append(
                f"{columns.name(columns.at[key])} says only yes. An empty cell or a dash sets no "
                'limit, so type "no" where you mean it'
            )


def _rule_doubt(columns: Columns, index: int, said: Wording, cells: set[str]) -> str | None:
    """Return why a column may hold a rule of handling, if it may."""
    name, ignore = columns.name(index), columns.flag("ignore", index)
    answers = all(map(is_answer, cells))
    if said.has("fragile"):
        if all(word(cell) in NO | NONE for cell in cells):
            return None
        flags = (
            f'{name}: "fragile" has no single meaning. If nothing may go on top, pass '
            f"{columns.flag('unstackable', index)}; if it must stay upright, "
            f"{columns.flag('upright', index)}"
        )
        if BEARING.intersection(columns.at):
            columns.notes.append(flags)
            return None
        return f"{flags}; if neither, {ignore}"
    if said.has("nest") and not is_about_handling(said):
        if "nesting" not in columns.at and not all(word(cell) in NO | NONE for cell in cells):
            columns.notes.append(
                f'{name}: no box is nested. For that, add a column "Nesting height": how far one '
                "sinks into the next"
            )
        return None
    numbers = not answers and mostly(readings(cell, "weight") for cell in cells)
    pressed = columns.labels[index].measure == "pressure" and said.has("load", "top", "limit")
    restricts = said.has("container") and said.has("only", "may") and not said.has("count", "aside")
    if not (is_about_handling(said) or pressed or restricts):
        lone = said.has("layers") and not said.has("pallet", "per", "carton", "many", "aside")
        per_layer = any(x.per and x.has("other") for x in columns.labels)
        placed = said.has("floor", "top") or (said.has("load") and not said.has("aside", "due"))
        placed &= not (said.topics == ("load",) and cells == {"1"})  # The number of a load.
        strange = said.unknown or not said.topics or _is_hint(columns.labels[index].text)
        strange &= not _is_else(said) and not said.has("stock")
        strange &= len(cells) > 1 or not cells <= {"0", "1"}
        borne = said.has("limit") and not said.has("pallet", "container", "aside")
        if answers and strange and not placed and not _hints_at_handling(columns, index):
            _note_unknown(columns, index, ["stackable", "upright"])
            return None
        if borne and not said.has("weight"):
            if numbers and columns.labels[index].measure == "weight":
                _note_unknown(columns, index, ["max_load"])
            borne = False
        if not (
            (placed or strange) if answers else numbers and (borne or (lone and not per_layer))
        ):
            return None
    elif all(is_instruction(cell) or word(cell) in NONE | ANY for cell in cells):
        return None
    doubt = f"{name} may hold a rule of handling, such as {show(min(cells))}, but"
    if not (keys := _likely_rules(columns.labels[index], said, answers=answers, numbers=numbers)):
        other = "in a problem file" if said.has("unclear") else "another way"
        return f"{doubt} not one that a column can give. State it {other}, and pass {ignore}"
    examples = " or ".join(columns.flag(key, index) for key in keys)
    return f"{doubt} its header does not say which. Pass {examples}; if it is none, {ignore}"


def _orders(columns: Columns, where: str, names: set[str]) -> None:
    if len(names) > 1 and not any("orders" in note for note in columns.notes):
        listed = ", ".join(map(show, sorted(names)[:3])) + ", ..." * (len(names) > 3)
        columns.notes.append(
            f"{where} has {len(names):,} orders ({listed}), which are packed together"
        )


def _urgent(columns: Columns, index: int, cells: set[str]) -> None:
    if 1 < len(cells) <= _CLASSES and (found := sorted(x for x in cells if word(x) in URGENT)):
        columns.notes.append(
            f"{columns.name(index)} says {show(found[0])} of some boxes, but they do not go in "
            "first. For that, add a column Priority, with a higher number for them"
        )


def judge_unread(
    columns: Columns, body: Body, request: ColumnSpec, settings: Settings
) -> Iterator[str]:
    """Yield a doubt about each column that may matter, with the flags that settle it."""
    known = {*columns.at, *columns.settled}
    counted = wording(columns.label("quantity").text or columns.label("pieces").text)
    # A count of stock, or of something unknown, may stand beside the count that is shipped.
    unsure = counted.has("stock") or (counted.unknown and not counted.has("due", "carton"))
    no_count = "quantity" in request.wanted and not {"quantity", "pieces"} & columns.settled
    no_count &= unsure or not {"quantity", "pieces"} & known
    no_weight = "weight" in request.wanted and not known.intersection(WEIGHTS)
    named = [columns.at["id"]] if columns.label("id").vague else []
    for index in [*columns.unread(), *named]:
        label = columns.labels[index]
        said = wording(settings.reword(label.text))
        distinct = {cell_text(x) for x in {row[index] for row in body.rows}} - BLANKS - {""}
        if not distinct or (label.text and not settings.reword(label.text)):
            continue
        cells = [cell_text(x) for row in body.rows[:SAMPLE] if (x := row[index]) != ""]
        keys = []
        if no_count and could_count(label, cells, first=index == 0):
            keys += ["quantity"] * (not (unsure and said.has("stock")))
        if no_weight and _could_weigh(label, cells, first=index == 0):
            keys.append("weight")
        if index not in named and (doubt := _rule_doubt(columns, index, said, distinct)):
            yield doubt
        elif keys and index not in named:
            yield _figure_doubt(columns, index, keys)
        elif said.has("order") and not said.has(*_NOT_ORDERS) and label.measure is None:
            _orders(columns, columns.name(index), distinct)
        elif "priority" not in known:
            _urgent(columns, index, distinct)
    _half_filled(columns, body)
    headings = islice(body.remarks.values(), SAMPLE)
    _orders(columns, "the list", {x for x in headings if wording(x).topics[:1] == ("order",)})
    if counted.has("stock") and "quantity" not in columns.settled:
        title = show(columns.label("quantity").text or columns.label("pieces").text)
        columns.notes.append(f"{title} seems to count stock, and all of it is packed")


def _figure_doubt(columns: Columns, index: int, keys: list[str]) -> str:
    name = columns.name(index)
    if keys == ["quantity"] and columns.labels[index].tags in (("carton",), ("carton", "packed")):
        return (
            f"{name} could number the cartons or count them. If it counts, pass "
            f"{columns.flag('quantity', index)}; if not, --column quantity="
        )
    flags = " or ".join(columns.flag(key, index) for key in keys)
    rival = columns.label("quantity").text if "quantity" in keys else ""
    why = "counts stock, but" if wording(columns.labels[index].text).has("stock") else None
    return (
        f"{name} {why or 'is not understood, and'} could be the {' or the '.join(keys)}"
        f"{f' in place of {show(rival)}' * bool(rival)}. If it is, pass {flags}; if not, "
        f"{columns.flag('ignore', index)}"
    )
