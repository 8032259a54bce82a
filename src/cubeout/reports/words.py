"""Numbers and users' text, as reports show them."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from itertools import groupby

from cubeout.model.box import Box
from cubeout.model.numbers import size
from cubeout.model.shapes import axis_of

#: A label names this many runs of numbers; past that it would not fit a tab.
_MOST_RUNS = 3


def sizes(values: Iterable[Decimal], unit: str = "") -> str:
    """Return sides as "40 × 30 × 25 cm"."""
    return f"{' × '.join(map(size, values))} {unit}".rstrip()


def numbered(noun: str, numbers: Sequence[int], most_runs: int | None = _MOST_RUNS) -> str:
    """Return a noun with ascending numbers, as "Layer 2" or "Layers 1–3, 7"."""
    pairs = groupby(enumerate(numbers), lambda pair: pair[1] - pair[0])
    runs = [[number for _, number in run] for _, run in pairs][:most_runs]
    named = ", ".join(str(run[0]) if len(run) == 1 else f"{run[0]}–{run[-1]}" for run in runs)
    rest = len(numbers) - sum(map(len, runs))
    return f"{noun}{'s' if len(numbers) > 1 else ''} {named}{f' and {rest:,} more' if rest else ''}"


def lie(box: Box, extent: Sequence[Decimal]) -> str:
    """Return how a box lies, as "upright, lengthwise": what is up, and where the long side runs."""
    dx, dy, dz = extent
    if (axis := axis_of(box, extent)) is not None:
        return ("lying lengthwise", "lying crosswise", "upright")[axis]
    may_stand = isinstance(box.rotation, str) or "height" in box.rotation
    if may_stand and dz == box.outer[2]:
        pose = "upright"
    else:
        pose = "flat" if dz == min(extent) else "on end" if dz == max(extent) else "on its side"
    return pose if dx == dy else f"{pose}, {'lengthwise' if dx > dy else 'crosswise'}"
