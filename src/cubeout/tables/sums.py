"""Finds the rows that add up those above them."""

import re
from bisect import bisect
from collections.abc import Sequence

from cubeout.tables import words
from cubeout.tables.column_spec import SIDES
from cubeout.tables.columns import Columns
from cubeout.tables.labels import fold
from cubeout.tables.profile import readings
from cubeout.tables.sheet import Cell, cell_text

_Rows = Sequence[Sequence[Cell]]


def _either(*names: str) -> str:
    listed = (word for name in names for word in words.section("cells")[name])
    return "|".join(fold(word).replace(" ", r"[\s-]*") for word in listed)


IS_TOTAL = re.compile(rf"\W*(?:(?:{_either('totals')})\W*)+")
MENTIONS_TOTAL = re.compile(rf"(?<![a-z])(?:{_either('totals')})(?![a-z])")
_MAY_BE_TOTAL = re.compile(rf"(?<![a-z])(?:{_either('totals', 'sums')})(?![a-z])")
#: This many columns that differ do not all add up by chance.
_NO_CHANCE = 3
#: Goods whose names only sound like totals are tested against this many rows in all.
_MOST_TESTED = 300_000


def _adds_up(row: Sequence[Cell], above: _Rows, index: int) -> bool:
    stated = readings(row[index], "count") or readings(row[index], "weight")
    sums = [0.0, 0.0]
    for each in above if stated else ():
        if found := readings(each[index], "count") or readings(each[index], "weight"):
            sums = [sums[0] + found[0], sums[1] + found[-1]]
        if sums[0] > 1.01 * stated[-1]:
            return False
    return any(x > 0 and abs(x - y) <= 1e-3 * x for x in stated for y in sums)


def _is_sum(row: Sequence[Cell], above: _Rows, columns: Columns, figures: list[int]) -> bool:
    sizes = [columns.at[key] for key in (*SIDES, "sizes") if key in columns.at]
    name = cell_text(row[columns.at["id"]]) if "id" in columns.at else ""
    called = any(_MAY_BE_TOTAL.search(fold(x)) for x in row if isinstance(x, str))
    if len(above) < 2 - called:
        return False
    summed = [index for index in figures if _adds_up(row, above, index)]
    coded = any(map(str.isdigit, name)) and not called
    if all(row[index] == "" for index in sizes):
        counts = columns.at.get("quantity") in summed
        return (counts and not name) or (
            bool(sizes and summed) and (counts or called) and not coded
        )
    if not set(sizes) <= set(summed):
        return called and len(above) > 1 and len(summed) > 1
    if called or (not name and "id" in columns.at and above[-1][columns.at["id"]] != ""):
        return len(above) > 1 or all(row[index] == "" or index in summed for index in figures)
    distinct = {tuple(each[index] for each in above) for index in summed}
    return len(distinct) >= _NO_CHANCE + coded


def find_sums(
    rows: _Rows, numbers: list[int], totals: list[int], columns: Columns, figures: list[int]
) -> list[int]:
    """Return the indexes of the rows that add up all those above, or those since the last total.

    `numbers` are those of the rows in the file, and `totals` those of the totals already known.
    """
    if not rows:
        return []
    named = {0, columns.at.get("id", 0)}
    suspects = {
        index
        for at in named
        for index, row in enumerate(rows)
        if (cell := row[at]) == "" or (" " in str(cell) and _MAY_BE_TOTAL.search(fold(str(cell))))
    }
    starts = sorted({0, *(bisect(numbers, number) for number in totals)})
    found: list[int] = []
    tested = 0
    for index in sorted({*suspects, len(rows) - 1}):
        start = max(starts[bisect(starts, index) - 1], found[-1] + 1 if found else 0)
        blocks = [rows[start:index]] if tested < _MOST_TESTED else []
        if index == len(rows) - 1:
            dropped = set(found)
            blocks = [rows[start:index], [x for i, x in enumerate(rows[:-1]) if i not in dropped]]
        tested += index - start + 100
        if any(_is_sum(rows[index], above, columns, figures) for above in blocks):
            found.append(index)
    return found
