"""Finds columns of handling rules by what their headers say and their cells hold."""

from cubeout.tables.chooser import Chooser
from cubeout.tables.column_spec import Settings
from cubeout.tables.handling import (
    MOST_LAYERS,
    flags_named,
    is_about_handling,
    is_bearing,
    is_instruction,
    limit_named,
)
from cubeout.tables.meanings import NAMED
from cubeout.tables.pressure import split_pressure
from cubeout.tables.profile import mostly, readings
from cubeout.tables.topics import Wording, wording
from cubeout.tables.values import BLANKS, is_answer, word

#: Programs write these for "no limit".
_NO_LIMIT = (99, 100, 999, 1000, 9999)
#: The key that a header names, and another that its cells may show it to be.
_READ_AS = {("rotatable", "rotation"), ("max_load", "stackable")}


def _key(said: Wording, cells: list[str]) -> str | None:
    """Return the key of the rule that a header names, if the cells bear that out."""
    numbers = [found[0] for cell in cells if (found := readings(cell, "weight"))]
    answers = mostly(is_answer(cell) or is_instruction(cell) for cell in cells)
    answers &= all(number in (0, 1) for number in numbers)
    flags, limit = flags_named(said) or [], limit_named(said)
    if limit == "max_layers" and not said.has("layers"):
        # "Max stack" could as well be a weight or a height.
        few = all(x.is_integer() and (x <= MOST_LAYERS or x in _NO_LIMIT) for x in numbers)
        limit = limit if few and not all(x in _NO_LIMIT[1:] for x in numbers) else None
    if limit == "max_load" and not numbers and answers and not said.has("limit", "no", "weight"):
        return "stackable" if said.has("bear", "may") else None  # "Load bearing: yes".
    if limit and (numbers or not answers) and not (flags and answers):
        return limit
    if flags == ["rotatable"] and not all(map(is_answer, cells)):
        return "rotation"
    return flags[0] if len(flags) == 1 and answers else None


def _is_pressure(chooser: Chooser, index: int) -> bool:
    """Return whether a column gives what a top bears in a unit of pressure."""
    rest, unit = split_pressure(chooser.labels[index].text)
    return is_bearing(wording(rest)) and (
        unit is not None or any(split_pressure(cell)[1] for cell in chooser.cells(index))
    )


def offer_rule_columns(chooser: Chooser, settings: Settings) -> None:
    """Open each column of handling to its rule, and to nothing else."""
    # "Containers" may count the tubs or drums of a row.
    for index in list(chooser.open["containers"]):
        if chooser.labels[index].key == "containers" and chooser.is_whole(index):
            del chooser.open["containers"][index]
    named = {i: key for key, ranks in chooser.open.items() for i in ranks if ranks[i] >= NAMED}
    for index in chooser.columns.unread():
        said = wording(settings.reword(chooser.labels[index].text))
        if _is_pressure(chooser, index):
            if named.get(index) in (None, "max_load"):
                chooser.close(index)
                if "max_pressure" not in chooser.columns.settled:
                    chooser.open["max_pressure"][index] = NAMED
            continue
        if not (is_about_handling(said) or said.has("floor", "top")):
            continue
        cells = [settings.reword(x) for x in chooser.cells(index) if word(x) not in BLANKS]
        key = _key(said, list(dict.fromkeys(cells))) if cells else None
        if index in named:
            # Unless "Stackable" holds numbers of layers, or "Rotation allowed" ways to turn.
            counts = named[index] == "stackable" and not key and chooser.is_whole(index)
            if not counts and (named[index], key) not in _READ_AS:
                continue
        if key or is_about_handling(said):
            chooser.close(index)
        if key and key in chooser.request.wanted and key not in chooser.columns.settled:
            chooser.open[key][index] = NAMED
