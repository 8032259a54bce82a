"""Finds a sheet's header, which may lie under a title and take several rows."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice, pairwise

import attrs

from cubeout.tables import words
from cubeout.tables.labels import (
    INITIALS,
    Label,
    Phrase,
    keys_of,
    own_words,
    parse_label,
    phrase_table,
    tokens,
    unit_named,
)
from cubeout.tables.sheet import Cell, Sheet, cell_text

#: The header is among this many filled rows; a letterhead takes about twenty.
SEARCHED_ROWS = 60
#: With the empty rows, it is among this many.
_SEARCHED_LINES = 200
#: A group row, names in two languages and a row of units lie this near the main row.
_REACH = 2
_OWNERS = ("carton", "product", "inner", "outer", "pallet")
_NAMING = ("id", "code", "name", "description", "serial")


@attrs.frozen
class Header:
    """The label of each column, and the rows (from 0) that they came from."""

    labels: list[Label]
    rows: range


def _languages(labels: list[Label]) -> Iterator[str]:
    """Yield the languages that have a word of their own in a row."""
    used = {(token,) for label in labels if label.tags for token in tokens(label.text)}
    return (code for code, own in own_words().items() if not used.isdisjoint(own))


def _labels(row: Sequence[Cell]) -> list[Label]:
    """Return the labels of a row. Some words and initials depend on those beside them."""
    labels = [parse_label(cell_text(cell)) for cell in row]
    keys = {label.key for label in labels}
    meant: dict[str, Phrase] = {}
    for code in _languages(labels):
        for phrase, tags in phrase_table(words.languages()[code].get("own", {})).items():
            meant["".join(phrase)] = tags
    for initials in (*INITIALS, {"l": "length", "p": "depth", "h": "height"}):
        if keys >= initials.keys() and not keys & {"w", "b"}:
            meant |= {letter: (side,) for letter, side in initials.items()}
            break
    # In French, "L" is the length and "l" the width.
    french = {label.text[0] for label in labels if label.key == "l"} == {"L", "l"}
    for index, label in enumerate(labels):
        if french and label.key == "l" and label.text[0] == "l":
            labels[index] = attrs.evolve(label, tags=("width",))
        elif label.key in meant:
            labels[index] = attrs.evolve(label, tags=meant[label.key], vague=False)
    return labels


def _names_unit(label: Label) -> bool:
    """Return whether a text is such as "Weight unit"."""
    return any(label.key in keys_of(name) for name in ("length_unit", "weight_unit"))


def _is_heading(row: Sequence[Cell], *, share: float) -> bool:
    """Return whether a row has no figures, and more than `share` of its cells are known words."""
    texts = [text for cell in row if (text := cell_text(cell).strip("-–—/ "))]
    if any(text[0].isdigit() or text.endswith(":") for text in texts):
        return False
    labels = [parse_label(text) for text in texts]
    # "Units, in, lb" is a statement, and "Unit, cm, cm, cm, kg" has one for each column.
    stated = len(labels) in (2, 3) and labels[0].key in keys_of("unit")
    if len(labels) > 1 and (stated or _names_unit(labels[0])) and unit_named(texts[1]):
        return False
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
    figures = [label.text[0].isdigit() for label in _labels(rows[main]) if label.text]
    if ranks[main][0][1] == 1 and 2 * sum(figures) > len(figures) > 2:
        return None  # A row of data, whose id is such as "H-40".
    while first > max(main - _REACH, 0) and _is_heading(rows[first - 1], share=0):
        if first > 1 and any(map(_names_unit, _labels(rows[first - 2]))):
            break  # Units under labels of their own.
        first -= 1
    while last < min(main + _REACH, len(rows) - 1) and _is_heading(rows[last + 1], share=0.5):
        last += 1
    labels = _stack(rows[first : last + 1])
    if score(labels)[0] < ranks[main][0][0]:  # It lost a required column, so those were data.
        first, last, labels = main, main, _labels(rows[main])
    return Header(labels, range(first, last + 1))


def header_over(sheet: Sheet, figures: list[int], found: Header | None) -> Header | None:
    """Return the header of a sheet that has numbers in the columns `figures`. It may have none."""

    def kinds(row: Sequence[Cell]) -> set[bool | None]:
        texts = [cell_text(row[index]) if index < len(row) else "" for index in figures]
        return {text[0].isdigit() if text else None for text in texts}

    opening = [kinds(row) for row in sheet.rows[:_SEARCHED_LINES]]
    data = next((index for index, each in enumerate(opening) if each == {True}), None)
    if data is None:
        return found
    worded = [index for index in range(data) if opening[index] == {False}]
    if worded and found and worded[-1] in found.rows:
        return found
    if worded:
        return Header(_labels(sheet.rows[worded[-1]]), range(worded[-1], worded[-1] + 1))
    if found and found.rows.stop <= data and any(x.sides or x.has("size") for x in found.labels):
        return found
    return Header([Label()] * max(map(len, sheet.rows)), range(0))


def _units_stated(text: str) -> set[str]:
    """Return the units in a text such as "Sizes in cm" or "Units: in / lb"."""
    label, found = parse_label(text), tokens(text)
    about = label.has("size", "weight") or label.sides or _names_unit(label)
    about = about or any(token in keys_of("unit") for token in (*found, label.key))
    if not about or label.has("limit", "container") or any(map(str.isdigit, text)):
        return set()
    # Unless it ends the text or a slash follows, "in" is the preposition.
    sure = [x for x, after in pairwise((*found, "/")) if x != "in" or after == "/"]
    units = {unit for token in sure if (unit := unit_named(token))}
    return units or ({label.unit} if label.unit not in (None, "in") else set())


def units_stated(rows: Iterable[Sequence[Cell]]) -> set[str]:
    """Return the units that lines round a table give, in one cell or after a label."""
    units: set[str] = set()
    above = [""]
    for row in rows:
        texts = [text for cell in row if (text := cell_text(cell))]
        if len(texts) == len(above) and all(map(unit_named, texts)):  # Each under its label.
            units.update(*(_units_stated(f"{x} {y}") for x, y in zip(above, texts, strict=True)))
        above = texts
        if len(texts) > 2 and all(map(unit_named, texts[1:])):
            texts = [texts[0], " / ".join(texts[1:])]
        for text, after in pairwise([*texts, ""]):
            if after[:1].isdigit():
                continue  # The label of a figure, such as "Total weight (kg)".
            bare = after and all(map(unit_named, re.split(r"\s*[/,&]\s*", after)))
            lead = text.partition(":")[0] + " " if ":" in text else ""
            for part in re.split("[,;]", f"{text} {after}" if bare else text):
                units |= _units_stated(part) or _units_stated(lead + part)
    return units
