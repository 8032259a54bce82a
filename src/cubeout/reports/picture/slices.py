"""Chooses the heights at which a load is cut to show its layers."""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from cubeout.model.numbers import EXACT, plural, size
from cubeout.reports.contents import Section
from cubeout.reports.steps import Block
from cubeout.reports.words import numbered

#: A load with more patterns than this is not built in layers, and is cut at even heights instead.
_MOST_PATTERNS = 8
_EVEN_CUTS = 4


class Slice(NamedTuple):
    """A cut through a load, seen from above."""

    title: str
    blocks: list[Block]
    #: Those that stand lower down, and reach up through the cut.
    passing: list[Block]


def _cut(section: Section, z: Decimal) -> list[Block]:
    return [block for block in section.blocks if block.low[2] <= z < block.high[2]]


def _even_cuts(section: Section, unit: str) -> Iterator[Slice]:
    for number in range(_EVEN_CUTS):
        rough = float(section.summary.used_height) * number / _EVEN_CUTS
        z = Decimal(f"{rough:.2g}")
        yield Slice(f"Cut at {size(z)} {unit}" if z else "Bottom layer", _cut(section, z), [])


def find_layers(section: Section) -> list[Slice]:
    """Return a layer for each pattern of boxes that start at one height."""
    unit = section.stage.problem.units.length
    levels = sorted({one.z for one in section.load.placements})
    patterns: dict[object, tuple[list[int], list[Block], list[Block]]] = {}
    for number, z in enumerate(levels, 1):
        starting: list[Block] = []
        passing: list[Block] = []
        for block in _cut(section, z):
            tier, within = EXACT.divmod(EXACT.subtract(z, block.low[2]), block.pitch(2))
            (passing if within or tier >= block.counts[2] else starting).append(block)
        pattern = frozenset((each.box, each.cell, each.low[:2], each.high[:2]) for each in starting)
        patterns.setdefault(pattern, ([], starting, passing))[0].append(number)
        if len(patterns) > _MOST_PATTERNS:
            return list(_even_cuts(section, unit))
    layers = []
    for numbers, starting, passing in patterns.values():
        count = plural(sum(each.counts[0] * each.counts[1] for each in starting), "box", "boxes")
        if len(numbers) > 1:
            title = f"{numbered('Layer', numbers)}: {count} each"
        else:
            title = f"Layer {numbers[0]}, at {size(levels[numbers[0] - 1])} {unit}: {count}"
        layers.append(Slice(title, starting, passing))
    return layers if len(levels) > 1 else []
