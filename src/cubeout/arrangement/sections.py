"""Builds a load in short sections, each packed by beam from the next few products.

No box reaches from one section into another. So each can be checked for reach by itself, and they
can be turned about and put in another order to balance the load. That holds mixed cargo that lanes
cannot, since one product may stand on another.
"""

import math
import random
from collections.abc import Sequence
from typing import NamedTuple

from cubeout.arrangement.cargo import Cargo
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
_SHALLOWEST, _DEEPEST = 0.7, 1.8
#: If no depth tried will do for a section, up to so many more are.
_MORE_DEPTHS = 6
#: The products on offer have this many times a section's room, and are at least so many.
_ON_OFFER, _FEWEST_ON_OFFER = 1.8, 3
#: The first product on offer counts this much more than the last, so that it gets finished.
_URGENCY = 0.25
#: A product that a section leaves unfinished costs up to this share of its fill.
_UNFINISHED = 0.04
#: The work of a try beside beam's own, and of checking a box for reach.
_A_TRY, _A_BOX = 250_000, 8_000
#: A product in a section costs up to this share of a loader's reach in depth.
_A_PRODUCT = 0.08
#: Fragile products that cover over this share of the floor are on offer to every section.
_TOP_SHARE = 0.5


class Section(NamedTuple):
    """Boxes between two cuts across the container, loaded from x = 0."""

    blocks: list[SimpleBlock]
    counts: Counts
    depth: int
    #: Its share of the whole cargo's weight, and the mean height of its volume.
    weight: float = 0.0
    level: float = 0.0
    #: Its runs in loading order, and the products that it begins and ends with.
    runs: int = 0
    first: str = ""
    last: str = ""


class Sections:
    """Packs one cargo in sections, differently each time. Sizes are in steps."""

    def __init__(self, cargo: Cargo, meter: Meter) -> None:
        self._cargo, self._meter, self._bin = cargo, meter, cargo.bin
        self._instance = instance = cargo.context.instance
        self._reach = REACH * cargo.millimetre / float(instance.grid.step)
        self._draw = random.Random(meter.job.seed)
        self._mass = sum(cargo.masses[name] * count for name, count in cargo.counts.items())
        self._toppers = self._find_toppers()

    def _find_toppers(self) -> list[int]:
        """Return the products that bear too little to fill a wall, if they need most of the top."""
        cargo, (length, width, _), tops = self._cargo, self._bin.size, {}
        for item, count in cargo.to_place.items():
            ways = self._bin.orientations[item]
            tallest = max(way[2] * self._instance.tiers(item, way) for way in ways)
            if 0 < tallest < cargo.poured:
                tops[item] = self._instance.volumes[item] * count / tallest
        return list(tops) if sum(tops.values()) > _TOP_SHARE * length * width else []

    def _offer(self, left: Counts, room: int) -> Counts:
        offer: Counts = {}
        for item, count in left.items():
            if len(offer) >= _FEWEST_ON_OFFER and room <= 0:
                break
            offer[item] = count
            room -= int(self._instance.volumes[item] * count / _ON_OFFER)
        return offer | {item: left[item] for item in self._toppers if item in left}

    def _pack(self, offer: Counts, size: Triple, work: float) -> Section | None:
        """Return the fullest section found, with no box of one stop while a later has some left."""
        instance, bin = self._instance, self._bin
        values = [float(volume) for volume in instance.volumes]
        for place, item in enumerate(offer):
            values[item] *= 1 + _URGENCY * (1 if item in self._toppers else 1 - place / len(offer))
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
        return Section(in_loading_order(bin, found.stacks), found.counts, depth)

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

    def _surveyed(self, section: Section) -> Section | None:
        """Return a section with its figures; or None, if it cannot be loaded from the door."""
        self._meter.charge(_A_TRY + _A_BOX * sum(section.counts.values()))
        load, figures, _ = self._cargo.survey(self._bin.load(section.blocks))
        if figures.walled_off or figures.out_of_reach or figures.hole:
            return None
        boxes, masses = self._instance.boxes, self._cargo.masses
        return section._replace(
            weight=sum(masses[boxes[i].id] * n for i, n in section.counts.items()) / self._mass,
            level=figures.level,
            runs=figures.runs,
            first=load.placements[0].box,
            last=load.placements[-1].box,
        )

    def _offers(self, left: Counts, room: int) -> list[Counts]:
        """Return the next few products, and the fewest of them that could fill the room."""
        offer, fewest = self._offer(left, room), {}
        for item, count in offer.items():
            fewest[item] = count
            if self._instance.volume_of(fewest) > room:
                break
        fewest |= {item: offer[item] for item in self._toppers if item in offer}
        return [offer, fewest] if len(fewest) < len(offer) else [offer]

    def _next(self, left: Counts, roof: int, work: float, tries: int) -> Section | None:
        width, volume_of = self._bin.size[1], self._instance.volume_of
        tidiness, price = _UNFINISHED * self._draw.random(), _A_PRODUCT * self._draw.random()

        def merit(section: Section) -> float:
            unfinished = sum(count < left[item] for item, count in section.counts.items())
            depth = section.depth + price * self._reach * len(section.counts)
            fill = volume_of(section.counts) / (depth * width * roof)
            # The last boxes fill no section well, so one that takes them all is worth much.
            return fill - tidiness * unfinished + 0.2 * (section.counts == left)

        for count in (tries, *[1] * _MORE_DEPTHS):
            found = [
                section
                for depth in sorted({self._depth(left, roof) for _ in range(count)})
                for offer in self._offers(left, depth * width * roof)
                if (section := self._pack(offer, (depth, width, roof), work))
            ]
            found.sort(key=merit, reverse=True)
            best = next(filter(None, map(self._surveyed, found)), None)
            if best or not self._meter.left:
                return best
        return None

    def build(
        self, boxes: Counts, roof: int, work: float, tries: int, longest: float = math.inf
    ) -> list[Section] | None:
        """Return sections that hold some boxes, taken in their order, under a roof.

        Each is the best of so many `tries` at a depth, with so much `work` a try. It gives up once
        they are bound to be longer than `longest`.
        """
        built, face = [], self._bin.size[1] * roof
        while boxes:
            if not self._meter.left or self._instance.volume_of(boxes) > longest * face:
                return None
            if (section := self._next(boxes, roof, work, tries)) is None:
                return None
            built.append(section)
            longest -= section.depth
            boxes = {i: n for i, count in boxes.items() if (n := count - section.counts.get(i, 0))}
        return built

    def joined(self, sections: Sequence[Section]) -> Load:
        """Return sections end to end."""
        start, blocks = 0, []
        for section in sections:
            for item, (x, y, z), box, repeat in section.blocks:
                blocks.append((item, (start + x, y, z), box, repeat))
            start += section.depth
        return self._bin.load(blocks)
