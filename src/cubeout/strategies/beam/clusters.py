"""Upright cylinders that stand closer than their squares would, as blocks for the kernel.

A cluster stands on the floor and fills its bounding cuboid, as far as the kernel knows.
Types of one diameter share a pattern, and slim ones may stand in the gaps of square rows.
"""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from cubeout.instance.boxes import Triple
from cubeout.instance.containers import SimpleBlock
from cubeout.strategies.beam.discs import Rows, fewest_rows, staggered
from cubeout.strategies.beam.instance import Bin
from cubeout.strategies.beam.kernel_input import KernelInput

#: A pattern is offered if the cylinders fill this share of its places.
_FILLED = 0.8
#: Clusters are made for so many diameters, and so many types of each also alone.
_MOST_FAMILIES, _MOST_ALONE = 8, 4
#: A pattern of more discs than this is not listed.
_MOST_DISCS = 1_000_000
#: A cluster of more boxes than this carries nothing, since each disc would be looked at.
_MOST_CARRYING = 1000
#: The work of making a cluster.
WORK = 25_000


class _Member(NamedTuple):
    """A type of cylinder, upright."""

    row: int
    box: Triple
    rise: int
    #: The most in one column, by the rules.
    tiers: int

    def height(self, count: int) -> int:
        return self.box[2] + (count - 1) * self.rise


class _Run(NamedTuple):
    """So many like columns. Each has some of each member, from the floor up."""

    columns: int
    parts: tuple[tuple[_Member, int], ...]


class _Layer(NamedTuple):
    """Runs, and the pattern whose places they take in turn."""

    places: "Rows | _Squares"
    runs: list[_Run]


class _Squares(NamedTuple):
    """A grid of places."""

    start: int
    pitch: int
    along: int
    across: int

    def corners(self) -> list[tuple[int, int]]:
        at = [self.start + n * self.pitch for n in range(max(self.along, self.across))]
        return [(x, y) for x in at[: self.along] for y in at[: self.across]]


class Cluster(NamedTuple):
    """What the kernel's `add_clusters` reads, and then where each column stands."""

    size: Triple
    #: By row, how many it takes.
    needs: list[tuple[int, int]]
    moment: tuple[float, float]
    layers: tuple[_Layer, ...]
    #: The x, y and diameter of each disc that may carry other boxes.
    top: Sequence[Triple] = ()

    def stacks(self, corner: Triple, mirrored: Sequence[int]) -> Iterator[SimpleBlock]:
        """Yield its columns, with rows for types, when it lies at a corner."""
        for places, runs in self.layers:
            free = iter(places.corners())
            for parts in (parts for columns, parts in runs for _ in range(columns)):
                (x, y), z, diameter = next(free), corner[2], parts[0][0].box[0]
                x = corner[0] + (self.size[0] - x - diameter if mirrored[0] else x)
                y = corner[1] + (self.size[1] - y - diameter if mirrored[1] else y)
                for member, count in parts:
                    yield member.row, (x, y, z), member.box, (1, 1, count)
                    z += member.height(count)


class _Stock:
    """The boxes on offer, as far as one load's weight and other resources go."""

    def __init__(self, given: KernelInput) -> None:
        self._given, self.taken = given, Counter[int]()
        self._spare = [given.max_weight, *given.limits]

    def _uses(self, row: int) -> list[int]:
        given, count = self._given, len(self._given.limits)
        return [given.items[row].weight, *given.uses[row * count : (row + 1) * count]]

    def left(self, row: int) -> int:
        pairs = zip(self._spare, self._uses(row), strict=True)
        limits = (int(spare // use) for spare, use in pairs if use and spare < math.inf)
        return min([self._given.items[row].boxes - self.taken[row], *limits])

    def take(self, row: int, count: int) -> None:
        self.taken[row] += count
        self._spare = [a - count * b for a, b in zip(self._spare, self._uses(row), strict=True)]


class _Maker:
    def __init__(self, bin: Bin, given: KernelInput) -> None:
        self._instance, self._given = bin.instance, given

    def _members(self) -> Iterator[_Member]:
        for row, (item, each) in enumerate(zip(self._given.types, self._given.items, strict=True)):
            for box, limits in zip(each.orientations, each.limits, strict=True):
                if limits.round and each.boxes and all(map(int.__le__, box, self._given.size)):
                    rise = box[2] - limits.sink
                    tiers = min(self._instance.tiers(item, box), limits.highest // rise + 1)
                    if tiers > 0:
                        yield _Member(row, box, rise, tiers)

    def families(self) -> dict[tuple[int, int, int], list[_Member]]:
        """Return the types by diameter, stop and phase; in each, the densest value first."""
        rows, found = self._given.items, dict[tuple[int, int, int], list[_Member]]()
        for each in sorted(self._members(), key=lambda m: -rows[m.row].value / m.rise):
            key = each.box[0], rows[each.row].stop, rows[each.row].phase
            found.setdefault(key, []).append(each)
        largest = sorted(
            found, key=lambda k: -(k[0] ** 2) * sum(rows[m.row].boxes for m in found[k])
        )
        return {key: found[key] for key in largest[:_MOST_FAMILIES]}

    def _may_top(self, parts: Sequence[tuple[_Member, int]], upper: _Member) -> int:
        """Return how many of a type may go on a column of others."""
        instance, types = self._instance, self._given.types
        item, rows = types[upper.row], self._given.items
        if not instance.may_rest(item, types[parts[-1][0].row]):
            return 0
        z = sum(member.height(count) for member, count in parts)
        highest = next(each.highest for each in rows[upper.row].limits if each.round)
        most, layers_above, weight_above = min(upper.tiers, (highest - z) // upper.rise + 1), 0, 0
        for member, count in reversed(parts):
            load, layers = instance.column_limits(types[member.row], member.box)
            layers_above += count
            weight_above += count * rows[member.row].weight
            most = min(most, layers - layers_above)
            if load is not None and rows[upper.row].weight:
                spare = load - weight_above + rows[member.row].weight
                most = min(most, spare // rows[upper.row].weight)
        return most

    def _runs(
        self, stock: _Stock, members: Sequence[_Member], places: int, roof: int
    ) -> list[_Run]:
        """Fill columns with one type after another. The next may top up the last one's column."""
        runs: list[_Run] = []
        for member in members:
            if runs and runs[-1].columns == 1:
                parts = runs[-1].parts
                free = roof - sum(each.height(count) for each, count in parts) - member.box[2]
                most = min(free // member.rise + 1, stock.left(member.row))
                if most > 0 and (count := min(most, self._may_top(parts, member))) > 0:
                    runs[-1] = _Run(1, (*parts, (member, count)))
                    stock.take(member.row, count)
            tiers = min(member.tiers, (roof - member.box[2]) // member.rise + 1)
            for whole in (True, False) if tiers > 0 else ():
                left = stock.left(member.row)
                count = tiers if whole else left
                if left and (columns := min(left // count, places)):
                    runs.append(_Run(columns, ((member, count),)))
                    stock.take(member.row, columns * count)
                    places -= columns
        return runs

    def _cluster(self, floor: tuple[int, int], stock: _Stock, *layers: _Layer) -> Cluster:
        columns = [parts for layer in layers for _, parts in layer.runs]
        height = max(sum(member.height(count) for member, count in parts) for parts in columns)
        made = Cluster((*floor, height), sorted(stock.taken.items()), (0.0, 0.0), layers)
        lowest = min(dz for row in self._given.items for _, _, dz in row.orientations)
        roomy = self._given.discs_carry and height + lowest <= self._given.size[2]
        if roomy and stock.taken.total() <= _MOST_CARRYING:
            rises = {member.row: member.rise for parts in columns for member, _ in parts}
            top = [
                (x, y, dx)
                for row, (x, y, z), (dx, _, dz), (_, _, count) in made.stacks((0, 0, 0), (0, 0))
                if z + dz + (count - 1) * rises[row] == height
            ]
            made = made._replace(top=top)
        if self._given.window is None:
            return made
        x = y = 0.0
        for row, corner, box, (_, _, count) in made.stacks((0, 0, 0), (0, 0)):
            weight = self._given.items[row].weight * count
            x, y = x + weight * (corner[0] + box[0] / 2), y + weight * (corner[1] + box[1] / 2)
        return made._replace(moment=(x, y))

    def staggered(self, members: Sequence[_Member]) -> Iterator[Cluster]:
        """Yield clusters of some types of one diameter: as high as may be, and one tier high."""
        (length, width, height), diameter = self._given.size, members[0].box[0]
        roofs = {height, max(member.box[2] for member in members)}
        for roof in sorted(roofs, reverse=True):
            everything = self._runs(_Stock(self._given), members, _MOST_DISCS, roof)
            wanted = sum(run.columns for run in everything)
            if wanted < 2:
                continue
            patterns = [
                p for p in staggered(length, width, diameter) if _FILLED * p.discs <= wanted
            ]
            patterns += filter(None, [fewest_rows(length, width, diameter, wanted)])
            for rows in dict.fromkeys(patterns):
                stock = _Stock(self._given)
                if rows.discs <= _MOST_DISCS and (
                    runs := self._runs(stock, members, rows.discs, roof)
                ):
                    yield self._cluster(rows.size, stock, _Layer(rows, runs))

    def interlaced(self, wide: Sequence[_Member], slim: Sequence[_Member]) -> Iterator[Cluster]:
        """Yield square rows of wide cylinders with slim ones in their gaps."""
        (length, width, roof), outer, inner = self._given.size, wide[0].box[0], slim[0].box[0]
        if inner >= outer or (outer + inner + inner % 2) ** 2 > 2 * outer * outer:
            return
        columns = sum(r.columns for r in self._runs(_Stock(self._given), wide, _MOST_DISCS, roof))
        for across in sorted({2, width // outer}):
            most = min(length // outer, -(-columns // max(across, 1)))
            for along in sorted({2, most // 2, most - 1, most}):
                if 2 <= along <= most and 2 <= across <= width // outer:
                    stock, gaps = _Stock(self._given), (along - 1) * (across - 1)
                    around = self._runs(stock, wide, along * across, roof)
                    if around and (between := self._runs(stock, slim, gaps, roof)):
                        start = outer - (inner + 1) // 2
                        yield self._cluster(
                            (along * outer, across * outer),
                            stock,
                            _Layer(_Squares(0, outer, along, across), around),
                            _Layer(_Squares(start, outer, along - 1, across - 1), between),
                        )


def clusters(bin: Bin, given: KernelInput) -> list[Cluster]:
    """Return the clusters that the cylinders on offer can make."""
    if not bin.instance.cylinders:
        return []
    maker, found = _Maker(bin, given), list[Cluster]()
    families = maker.families()
    for key, members in families.items():
        found += maker.staggered(members)
        for member in members[:_MOST_ALONE] if len(members) > 1 else ():
            found += maker.staggered([member])
        for other, slim in families.items():
            found += maker.interlaced(members, slim) if other[1:] == key[1:] else ()
    return list({(each.size, *each.needs): each for each in found}.values())
