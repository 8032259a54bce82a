"""Checks of the arguments that several functions take."""

import math
import numbers
from collections.abc import Collection, Mapping
from decimal import Decimal

from cubeout import InputError
from cubeout_warehouse.wording import quoted, unknown

#: The most boxes of one type, or in one compartment. The solver's doubles stay exact far past it.
MAX_COUNT = 10**9
#: Pairs of a box type and a compartment type. This many take minutes, and about a gigabyte.
MAX_PAIRS = 1_000_000
#: A message about an unknown id searches all known ones, so only the first few get a suggestion.
_MOST_SUGGESTIONS = 50


def count_fault(value: object) -> str | None:
    """Return why `value` is not a count, or None."""
    if isinstance(value, bool) or not isinstance(value, int | numbers.Integral):
        return f"{quoted(value)} must be a whole number"
    if not 0 <= int(value) <= MAX_COUNT:
        return f"{quoted(value)} must be from 0 to {MAX_COUNT:,}"
    return None


def id_fault(name: object, what: str, known: Collection[str], earlier: int) -> str | None:
    """Return why `name` is not a known id, or None. There were `earlier` faults before it."""
    if name in known:
        return None
    return unknown(name, what, known if earlier < _MOST_SUGGESTIONS else ())


def checked_counts(counts: Mapping[str, int], known: Collection[str], what: str) -> dict[str, int]:
    """Return counts by id as plain ints, or raise InputError with every fault."""
    if not isinstance(counts, Mapping):
        raise InputError(f"counts must map ids to numbers, not be a {type(counts).__name__}")
    faults: list[str] = []
    for name, count in counts.items():
        if fault := id_fault(name, what, known, len(faults)):
            faults.append(fault)
        elif fault := count_fault(count):
            faults.append(f"{what} {quoted(name)}: {fault}")
    if faults:
        raise InputError(*faults)
    return {name: int(count) for name, count in counts.items()}


def checked_amount(name: str, value: object, below: float = math.inf) -> float:
    """Return an argument that must be a number from 0 up to, but not including, `below`."""
    if isinstance(value, bool) or not isinstance(value, numbers.Real | Decimal):
        raise InputError(f"{name}: {quoted(value)} is not a number")
    if not 0 <= float(value) < below:
        rule = "a finite number, 0 or more" if below == math.inf else f"from 0 to below {below:g}"
        raise InputError(f"{name}: {quoted(value)} must be {rule}")
    return float(value)


def check_pairs(boxes: int, compartments: int) -> None:
    """Raise InputError if there are too many pairs of types."""
    if boxes * compartments > MAX_PAIRS:
        raise InputError(
            f"{boxes:,} box types by {compartments:,} compartment types are more than the limit "
            f"of {MAX_PAIRS:,} pairs"
        )
