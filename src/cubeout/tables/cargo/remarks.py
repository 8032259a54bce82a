"""Rules of handling that a list gives in words, in whichever column."""

import re
from collections.abc import Iterator, Sequence

from cubeout.model.errors import InputError
from cubeout.model.numbers import show
from cubeout.model.units import Units
from cubeout.tables.body import Body
from cubeout.tables.column_spec import ColumnSpec, Settings
from cubeout.tables.columns import Columns
from cubeout.tables.handling import Rule, is_about_handling, may_be_handling, rules_in
from cubeout.tables.measures import convert
from cubeout.tables.records import Row, list_rows, restrict
from cubeout.tables.sheet import Cell
from cubeout.tables.topics import wording

#: A list with one of these says itself what its boxes bear, so "fragile" adds nothing to it.
BEARING = frozenset({"stackable", "unstackable", "max_load", "max_layers", "max_pressure"})
#: The sign for "this side up" of ISO 780.
_ARROWS = re.compile("[↑⬆]\ufe0f? ?[↑⬆]|⇈")
FRAGILE_FLAGS = '--word "fragile=do not stack" or --word "fragile=this side up"'


def _rules(text: str, settings: Settings, *, remark: bool) -> Iterator[Rule]:
    meant = settings.word.get("fragile")
    said = settings.reword(text, but="fragile")
    for rule in rules_in(_ARROWS.sub(";this side up;", said), remark=remark):
        yield from [rule] if rule.key != "fragile" or meant is None else _meant(meant)


def _meant(meaning: str) -> list[Rule]:
    rules = list(rules_in(meaning, remark=True))
    if meaning and (not rules or any(rule.key in ("unclear", "fragile") for rule in rules)):
        raise InputError(f'--word: {show(meaning)} is not a rule such as "do not stack"')
    return rules


def _worded(columns: Columns, request: ColumnSpec) -> Iterator[tuple[int, bool]]:
    """Yield each column that may have rules in words, and whether it is there for remarks."""
    for index in columns.unread():
        said = wording(columns.labels[index].text)
        yield index, said.has("remark") or is_about_handling(said) or not said.topics
    for key, index in columns.at.items():
        if key in ("id", "tags") or request.wanted[key].kind == "flag":
            yield index, key not in ("id", "tags")


def _found(cells: Sequence[Cell], settings: Settings, *, remark: bool) -> dict[Cell, list[Rule]]:
    texts = [cell for cell in set(cells) if isinstance(cell, str)]
    suspects = texts if settings.word and remark else may_be_handling(texts)
    if remark and _ARROWS.search(" \n".join(texts)):
        suspects = texts
    return {x: rules for x in suspects if (rules := list(_rules(x, settings, remark=remark)))}


def read_remarks(
    rows: list[Row],
    body: Body,
    columns: Columns,
    request: ColumnSpec,
    settings: Settings,
    units: Units,
) -> Iterator[str]:
    """Give the rows the rules that their words state. Yield the doubts that remain."""
    for index, remark in list(_worded(columns, request)):
        cells = [row[index] for row in body.rows]
        found = _found(cells, settings, remark=remark)
        label = columns.labels[index]
        # An "Upright freezer" is not an instruction, nor is "Fragile" in a name.
        naming = not remark and label.has("id", "code", "name", "description", "product")
        naming &= label.key not in ("type", "cargotype")
        unclear, fragile, applied = {}, [], []
        for number, row, cell in zip(body.numbers, rows, cells, strict=True) if found else ():
            for key, value, unit in found.get(cell, ()):
                if key == "fragile" and key not in request.declared:
                    fragile += [number] * (len(found[cell]) == 1)
                elif key == "unclear" or key not in request.wanted:
                    unclear[number] = value if key == "unclear" else cell
                else:
                    restrict(row, key, convert(value, unit, units) if unit else value)
                    applied.append(number)
        if applied and index not in columns.at.values():
            columns.uses[index] = f"rules in {list_rows(list(dict.fromkeys(applied)))}"
        ignore = columns.flag("ignore", index)
        if not remark and wording(label.text).has("aside"):  # The category "Stacking chairs".
            unclear = {k: x for k, x in unclear.items() if not wording(str(x)).unknown}
        if unclear and not naming:
            number, text = next(iter(unclear.items()))
            yield (
                f"row {number}, {columns.name(index)}: {show(text)} may be a rule of handling, but "
                f"has no single meaning. Say which, as in --word {show(f'{text}=do not stack')}, "
                f"or pass {ignore}"
            )
        if fragile:
            said = (
                f'{list_rows(fragile)}, {columns.name(index)}: "fragile" has no single meaning. '
                f"To make it a rule, pass {FRAGILE_FLAGS}"
            )
            if not (naming or BEARING.intersection(columns.at)):
                yield f"{said}; if it is none, --word fragile= or {ignore}"
            elif not any(FRAGILE_FLAGS in note for note in columns.notes):
                columns.notes.append(said)


def rules_outside(lines: dict[int, str]) -> Iterator[str]:
    """Yield a note on each line above or among the rows that gives a rule."""
    for number, text in lines.items():
        if {rule.key for rule in rules_in(text, remark=False)} - {"unclear", "fragile"}:
            yield (
                f"row {number} says {show(text)}, which is applied to no box. Put it in a column "
                "of remarks, on each row that it is for"
            )
