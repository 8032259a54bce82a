"""Carton numbers as lists give them: 7, 1-12, "C13 to C30" or "1-3, 7"."""

import re
from collections.abc import Iterable
from itertools import pairwise

from cubeout.tables import words
from cubeout.tables.labels import fold

_THROUGH = "|".join(re.escape(fold(word)) for word in words.section("cells")["through"])
_RUN = re.compile(
    rf"(\D{{0,12}}?)(\d{{1,9}})(?: *(?:[-–—~\u301c…]+|\.\.+|{_THROUGH}) *(?:\1)?(\d{{1,9}}))?"
    r"(?: *(?:/|of) *\d{1,9})?#?"
)
_LONGEST = 200
#: What a spreadsheet makes of 1-12.
_MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)"
_DATE = re.compile(rf"\d\d?[-. ]+{_MONTH}|{_MONTH}-\d\d|20\d\d-[01]\d-[0-3]\d\b.*|\d+月\d+日")


def is_date(cell: str) -> bool:
    """Return whether a cell is a date, such as 12-Jan."""
    return _DATE.fullmatch(fold(cell)) is not None


def numbers_in(cell: str) -> list[range] | None:
    """Return the runs of numbers in a cell, or None if it is not such. One may be empty."""
    if len(cell) > _LONGEST:
        return None
    found = [_RUN.fullmatch(part.strip()) for part in re.split("[,;&+]", fold(cell))]
    if not all(found):
        return None
    return [range(int(run[2]), int(run[3] or run[2]) + 1) for run in found if run]


def has_ranges(cells: Iterable[str], *, joined: bool = True) -> bool:
    """Return whether cells number cartons, some in ranges.

    With `joined`, each must go on from the last, which few codes and estimates do.
    """
    found = [numbers_in(cell) for cell in dict.fromkeys(cells) if any(map(str.isdigit, cell))]
    runs = [run for each in found for run in each or ()]
    if None in found or not all(runs) or all(sum(map(len, each or ())) == 1 for each in found):
        return False
    steps = list(pairwise(runs))
    if joined:
        return all(b.start in (a.stop, 1) for a, b in steps) and (
            any(b.start == a.stop for a, b in steps) or (not steps and runs[0].start == 1)
        )
    # In 1-1, 1-2, 1-3 the first number is a pallet's.
    if steps and all(b.start != a.start or b.stop == a.stop + 1 for a, b in steps):
        return all(b.start != a.start for a, b in steps)
    return True
