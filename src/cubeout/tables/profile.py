"""What the cells of a column look like, for judging one that is not read."""

import re
from collections.abc import Iterable

from cubeout.model.errors import InputError
from cubeout.tables.numerals import read_numeral
from cubeout.tables.sheet import UNSAVED, Cell, cell_text

#: Rows enough to judge a column by.
SAMPLE = 1000
#: A longer number, or one that begins with 0, is a code.
_COUNT = re.compile(r"(?:0|[1-9]\d{0,5}|[1-9]\d{0,2}[., ]\d{3})(?:[.,]00?)?")


def mostly(verdicts: Iterable[object]) -> bool:
    """Return whether more than half are true."""
    found = list(map(bool, verdicts))
    return 2 * sum(found) > len(found)


def readings(cell: Cell, kind: str) -> list[float]:
    """Return the number in a cell: none if it has none, and two for one such as 1.200."""
    try:
        numeral = read_numeral(cell, kind)
    except InputError:
        return []
    return [float(numeral.value) * scale for scale in ((1, 1000) if numeral.either else (1,))]


def is_count(cell: Cell) -> bool:
    """Return whether a cell could be a count, such as 12 or "12 ctns"."""
    text = cell_text(cell)
    if _COUNT.fullmatch(text) or text == UNSAVED:
        return True
    return text[-1:].isalpha() and any(x.is_integer() for x in readings(text, "count"))


def is_serial(cells: list[str], *, gaps: bool = False) -> bool:
    """Return whether cells number their rows: 1, 2, 3 in any order, or with `gaps`, ascending."""
    numbers = [int(cell) for cell in cells if cell.isdecimal() and len(cell) < 19]
    if not numbers or len(set(numbers)) < len(numbers):
        return False
    return max(numbers) - min(numbers) < len(numbers) or (gaps and numbers == sorted(numbers))
