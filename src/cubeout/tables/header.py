"""Finds a sheet's header, which may lie under a title and take several rows."""

from collections.abc import Callable, Sequence
from itertools import islice

import attrs

from cubeout.tables.labels import Label, parse_label
from cubeout.tables.sheet import Cell, Sheet, cell_text

#: The header is among this many filled rows; a letterhead takes about twenty.
SEARCHED_ROWS = 60
#: A group row, names in two languages and a row of units lie this near the main row.
_REACH = 2
_OWNERS = ("carton", "product", "inner", "outer", "pallet")
_NAMING = ("id", "code", "name", "description", "serial")


@attrs.frozen
class Header:
    """The label of each column, and the rows (from 0) that they came from."""

    labels: list[Label]
    rows: range


def _labels(row: Sequence[Cell]) -> list[Label]:
    labels = [parse_label(cell_text(cell)) for cell in row]
    # In French, "L" is the length and "l" the width.
    initials = {label.text[0] for label in labels if label.key == "l"}
    return [
        attrs.evolve(label, tags=("width",))
        if initials == {"L", "l"} and label.key == "l" and label.text[0] == "l"
        else label
        for label in labels
    ]


def _is_heading(row: Sequence[Cell], *, share: float) -> bool:
    """Return whether a row has no figures, and more than `share` of its cells are known words."""
    texts = [text for cell in row if (text := cell_text(cell).strip("-–—/ "))]
    if any(text[0].isdigit() or text.endswith(":") for text in texts):
        return False
    labels = [parse_label(text) for text in texts]
    return sum(bool(x.tags or x.unit) and not x.vague for x in labels) > share * len(labels)


def _join(upper: Label, lower: Label) -> Label:
    """Return the label of a column that has `upper` over `lower`."""
    if not lower.key and not lower.unit:
        return upper
    text = f"{upper.text} {lower.text}".strip()
    if not lower.key and not lower.tags:
        clash = upper.unit not in (None, lower.unit)
        unit = None if clash else lower.unit
        return attrs.evolve(upper, text=text, unit=unit, vague=upper.vague or clash)
    if upper.measure is None:
        fits = not upper.vague and lower.measure in ("length", "weight") and not upper.has(*_NAMING)
    else:
        fits = lower.measure in (None, upper.measure) and not lower.has(*_NAMING)
    if not fits or not (upper.tags or upper.unit):
        return lower
    tags = tuple(tag for tag in upper.tags if not (lower.sides and tag in upper.sides))
    return Label(text, lower.key, tags + lower.tags, lower.unit or upper.unit, lower.vague)


def _spans(group: Label, first: Label, lower: Label) -> bool:
    """Return whether `group`, which stands over `first`, goes on over `lower` to its right."""
    if group.measure is None:
        owner = group.has(*_OWNERS) and not group.has("total", "many")
        return lower.measure is not None and (owner or lower.measure == first.measure)
    if lower.measure is None and not lower.vague:
        return lower.has("gross", "net", "total", "per") or group.measure == "count"
    return lower.measure == group.measure


def _stack(rows: Sequence[Sequence[Cell]]) -> list[Label]:
    """Return one label a column. A merged cell has its text in its first column only."""
    width = max(map(len, rows))
    *above, labels = ([*_labels(row), *[Label()] * (width - len(row))] for row in rows)
    for uppers in reversed(above):
        group = first = Label()
        for index, (upper, lower) in enumerate(zip(uppers, labels, strict=True)):
            if upper.text:
                group, first = upper, lower
            elif not (first.key and lower.key and _spans(group, first, lower)):
                group = first = Label()
            labels[index] = _join(group, lower) if group.text else lower
    return labels


def find_header(sheet: Sheet, score: Callable[[list[Label]], tuple[int, int]]) -> Header | None:
    """Return the header round the row that has the best `score`, unless no row scores."""
    rows = sheet.rows
    filled = islice((i for i, row in enumerate(rows) if row.count("") < len(row)), SEARCHED_ROWS)
    ranks = {}
    for index in filled:
        labels = _labels(rows[index])
        ranks[index] = score(labels), sum(label.text[:1].isalpha() for label in labels)
    first = last = main = max(ranks, key=ranks.__getitem__, default=0)
    if not ranks or not any(ranks[main][0]):
        return None
    while first > max(main - _REACH, 0) and _is_heading(rows[first - 1], share=0):
        first -= 1
    while last < min(main + _REACH, len(rows) - 1) and _is_heading(rows[last + 1], share=0.5):
        last += 1
    labels = _stack(rows[first : last + 1])
    if score(labels)[0] < ranks[main][0][0]:  # It lost a required column, so those were data.
        first, last, labels = main, main, _labels(rows[main])
    return Header(labels, range(first, last + 1))


def units_in_title(sheet: Sheet, header: Header) -> set[str]:
    """Return the units that lines above the header give, as "All sizes in cm" does."""
    units = set()
    for row in sheet.rows[max(0, header.rows.start - SEARCHED_ROWS) : header.rows.start]:
        line = " ".join(map(cell_text, row)).replace(";", ",")
        for part in line.split(","):
            label = parse_label(part)
            about = label.has("size", "weight") or label.key in ("unit", "units", "单位")
            # Alone, "in" may be the preposition.
            sure = label.unit != "in" or "inch" in part.lower()
            if label.unit and about and sure and not any(map(str.isdigit, part)):
                units.add(label.unit)
    return units
