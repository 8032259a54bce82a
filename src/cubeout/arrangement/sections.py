"""Builds a load in short sections, each packed by beam from the next few products.

No box reaches from one section into another. So each can be checked for reach by itself, and they
can be turned about and put in another order to balance the load. That holds mixed cargo that lanes
cannot, since one product may stand on another.
"""

import random
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from cubeout.arrangement.cargo import Cargo
from cubeout.arrangement.ordering import balanced_order, interleaved
from cubeout.instance.boxes import Counts, Triple
from cubeout.instance.containers import SimpleBlock
from cubeout.model.arrangement import REACH
from cubeout.model.placement import Load
from cubeout.strategies.beam import tuning
from cubeout.strategies.beam.effort import Meter
from cubeout.strategies.beam.kernel_input import Candidates, KernelInput, kernel_input
from cubeout.strategies.beam.rounds import in_loading_order
from cubeout.strategies.beam.steering import search

#: A section is about this many times a loader's reach deep, at least and at most.
_SHALLOWEST, _DEEPEST = 0.7, 2.2
#: So many depths are tried for each section, and up to so many more if none will do.
_DEPTHS, _MORE_DEPTHS = 4, 6
#: The products on offer have this many times a section's room, and are at least so many.
_ON_OFFER, _FEWEST_ON_OFFER = 1.8, 3
#: The first product on offer counts this much more than the last, so that it gets finished.
_URGENCY = 0.25
#: A product that a section leaves unfinished costs up to this share of its fill.
_UNFINISHED = 0.04
#: The work of a try beside beam's own, and of checking a box for reach.
_A_TRY, _A_BOX = 250_000, 8_000
#: Sections are reordered until the weight is within each of these shares of even.
_SLACKS = (0.06, 0.03, 0.0)


class _Section(NamedTuple):
    blocks: list[SimpleBlock]
    counts: Counts
    depth: int


class Sections:
    """Packs one cargo in sections, differently each time. Sizes are in steps."""

    def __init__(self, cargo: Cargo, meter: Meter) -> None:
        self._cargo, self._meter, self._bin = cargo, meter, cargo.bin
        self._instance = instance = cargo.context.instance
        self._reach = REACH * cargo.millimetre / float(instance.grid.step)
        self._draw = random.Random(meter.job.seed)
        self._built: list[_Section] = []

    def _offer(self, left: Counts, room: int) -> Counts:
        offer: Counts = {}
        for item, count in left.items():
            if len(offer) >= _FEWEST_ON_OFFER and room <= 0:
                break
            offer[item] = count
            room -= int(self._instance.volumes[item] * count / _ON_OFFER)
        return offer

    def _pack(self, offer: Counts, size: Triple, work: float) -> _Section | None:
        """Return the fullest section found, with no box of one stop while a later has some left."""
        instance, bin = self._instance, self._bin
        values = [float(volume) for volume in instance.volumes]
        for place, item in enumerate(offer):
            values[item] *= 1 + _URGENCY * (1 - place / len(offer))
        stops = {item: self._cargo.stop(instance.boxes[item]) for item in offer}
        phases = {item: (-stop,) for item, stop in stops.items()}

        def given() -> KernelInput:
            whole = kernel_input(bin, Candidates(offer, values, phases, phases))
            return whole._replace(size=size, window=None)

        support, seed = instance.share[0] / instance.share[1], self._draw.randrange(1, 2**30)
        tuned = tuning.dense(len(offer), support, work, stops=True, seed=seed)
        self._meter.charge(_A_TRY)
        found = search(bin, given, tuned, self._meter, work)
        if not found.counts:
            return None
        waiting = max((stops[i] for i in offer if found.counts.get(i, 0) < offer[i]), default=0)
        if any(stops[item] < waiting for item in found.counts):
            return self._pack({i: n for i, n in offer.items() if stops[i] >= waiting}, size, work)
        depth = max(x + dx * nx for _, (x, _, _), (dx, _, _), (nx, _, _) in found.stacks)
        return _Section(in_loading_order(bin, found.stacks), found.counts, depth)

    def _depth(self, left: Counts, roof: int) -> int:
        """Return a depth that whole boxes of the first product fill, or that suits all the rest."""
        draw, (length, width, _) = self._draw, self._bin.size
        wanted = self._reach * draw.uniform(_SHALLOWEST, _DEEPEST)
        rest = self._instance.volume_of(left) / width / roof * draw.uniform(1.05, 1.5)
        ways = [way for way in self._bin.orientations[next(iter(left))] if way[2] <= roof]
        side = draw.choice(ways)[0]
        if rest <= _DEEPEST * self._reach and draw.random() < 0.5:
            return min(max(int(rest), side), length)
        return min(side * max(round(min(wanted, rest) / side), 1), length)

    def _is_loadable(self, section: _Section) -> bool:
        self._meter.charge(_A_TRY + _A_BOX * sum(section.counts.values()))
        figures = self._cargo.survey(self._bin.load(section.blocks)).figures
        return not (figures.walled_off or figures.out_of_reach or figures.hole)

    def _next(self, left: Counts, roof: int, work: float, tidiness: float) -> _Section | None:
        width, volume_of = self._bin.size[1], self._instance.volume_of

        def merit(section: _Section) -> float:
            unfinished = sum(count < left[item] for item, count in section.counts.items())
            fill = volume_of(section.counts) / (section.depth * width * roof)
            # The last boxes fill no section well, so one that takes them all is worth much.
            return fill - tidiness * unfinished + 0.2 * (section.counts == left)

        for tries in (_DEPTHS, *[1] * _MORE_DEPTHS):
            found = []
            for depth in sorted({self._depth(left, roof) for _ in range(tries)}):
                offer, size = self._offer(left, depth * width * roof), (depth, width, roof)
                first = next(iter(offer))
                offers = [offer]
                if len(offer) > 1 and volume_of({first: offer[first]}) > depth * width * roof:
                    offers.append({first: offer[first]})
                found += [each for one in offers if (each := self._pack(one, size, work))]
            best = next(filter(self._is_loadable, sorted(found, key=merit, reverse=True)), None)
            if best or not self._meter.left:
                return best
        return None

    def build(self, roof: int, work: float) -> int | None:
        """Pack all the boxes under a roof, with so much work a try. Return the length, if any."""
        index, counts = self._instance.index, self._cargo.to_place
        order = balanced_order(self._cargo, self._draw)
        left = {index[name]: counts[index[name]] for name in order}
        self._built, tidiness = [], _UNFINISHED * self._draw.random()
        while left:
            section = self._next(left, roof, work, tidiness) if self._meter.left else None
            if section is None:
                return None
            self._built.append(section)
            left = {i: n for i, count in left.items() if (n := count - section.counts.get(i, 0))}
        return sum(section.depth for section in self._built)

    def _masses(self, section: _Section) -> list[float]:
        boxes, masses = self._instance.boxes, self._cargo.masses
        return [masses[boxes[item].id] * nx * ny * nz for item, *_, (nx, ny, nz) in section.blocks]

    def _joined(self, sections: Sequence[_Section]) -> Load:
        """Return sections end to end, each turned so that it offsets the others across."""
        width = self._bin.size[1]
        moments = [
            sum(
                mass * (y + dy * ny / 2 - width / 2)
                for mass, (_, (_, y, _), (_, dy, _), (_, ny, _)) in zip(
                    self._masses(section), section.blocks, strict=True
                )
            )
            for section in sections
        ]
        total, turned = 0.0, set()
        for number in sorted(range(len(sections)), key=lambda n: -abs(moments[n])):
            if total * moments[number] > 0:
                turned.add(number)
            total += -moments[number] if number in turned else moments[number]
        start, blocks = 0, []
        for number, section in enumerate(sections):
            for item, (x, y, z), box, repeat in section.blocks:
                across = width - y - box[1] * repeat[1] if number in turned else y
                blocks.append((item, (start + x, across, z), box, repeat))
            start += section.depth
        return self._bin.load(blocks)

    def loads(self) -> Iterator[Load]:
        """Yield the sections last built as a load: as they came, then ever more evenly weighted."""
        built = self._built
        weights = [sum(self._masses(section)) for section in built]
        orders = [list(range(len(built)))]
        for slack in () if self._cargo.context.unloading else _SLACKS:
            orders.append(interleaved(weights, [section.depth for section in built], slack))
        for order in dict.fromkeys(map(tuple, orders)):
            yield self._joined([built[number] for number in order])
