"""The boxes of one load: puts any layout of them in loading order, and takes its figures."""

import math
from collections import Counter
from functools import cached_property
from typing import NamedTuple

from cubeout.arrangement.context import Context
from cubeout.arrangement.kernel import measures
from cubeout.arrangement.kernel.loading_order import hindered, sort_for_loading
from cubeout.arrangement.kernel.pieces import Pieces
from cubeout.instance.boxes import Counts
from cubeout.model import arrangement as terms
from cubeout.model.arrangement import Figures, arrangement_of
from cubeout.model.box import Box
from cubeout.model.container import Container
from cubeout.model.placement import Load, trusted_load
from cubeout.model.transport import CARTON, Transport, transport
from cubeout.reviews.cargo import Cargo as Reviewed
from cubeout.reviews.crushing import heavy_on_light
from cubeout.reviews.statics import falling
from cubeout.reviews.steadiness import towers
from cubeout.strategies.beam.instance import Bin

#: Ordering compares every two pieces of wall. Past this many, the order stays as it is.
_MOST_PIECES = 4000
#: The kernel holds a stop in 32 bits.
_LAST_STOP = 2**31 - 1
#: Doubles hold a position to far better than this share of the container.
_TOLERANCE = 1e-12
#: Small parts, which nobody stacks one by one, average under a litre and this share of the room.
_LITRE, _PART_SHARE = 1e6, 1 / 2000
#: With less support than this, the user has said that boxes need not stand.
_STANDING = 0.5


class Arranged(NamedTuple):
    """A load in loading order, and how good it is: less is better."""

    load: Load
    figures: Figures
    key: tuple[float, ...]


class Cargo:
    """The boxes of one load and their container, however they lie."""

    def __init__(self, context: Context, container: Container, counts: Counter[str]) -> None:
        self.context, self.container, self.counts = context, container, counts
        self.arrange = arrangement_of(container)
        self.boxes = boxes = [context.problem.box(name) for name in sorted(counts)]
        self.size = float(container.length), float(container.width), float(container.height)
        self.weight = sum(float(box.weight) * counts[box.id] for box in boxes)
        self.volume = sum(float(box.volume) * counts[box.id] for box in boxes)
        #: What each product counts for in the balance: with no weights at all, its volume.
        self.masses = {box.id: float(box.weight if self.weight else box.volume) for box in boxes}
        self.millimetre = context.millimetre
        self._travels = transport(container, context.problem.units)
        walk_in = self._travels is not Transport.UNIT
        self.has_door = (
            walk_in or bool(container.door) or context.unloading or self.arrange != "height"
        )
        self.is_parcel = (
            not container.arrange and math.prod(self.size) < CARTON * self.millimetre**3
        )
        part = min(_LITRE * self.millimetre**3, _PART_SHARE * math.prod(self.size))
        self.is_small_parts = self.volume < part * counts.total()
        self.bulky = self.volume > terms.SPREADABLE * float(container.volume) or (
            container.payload is not None
            and self.weight > terms.SPREADABLE * float(container.payload)
        )

    def _by_hand(self, box: Box) -> bool:
        """Return whether a box can be out of a loader's reach."""
        if self._travels in (Transport.SEA, Transport.UNIT):
            return self._travels is Transport.SEA
        middle = sorted(map(float, box.outer))[1] / self.millimetre
        return not terms.needs_fork_lift(middle, float(box.weight) / self.context.kilogram)

    @cached_property
    def _products(self) -> dict[str, tuple[int, float, int, bool]]:
        return {
            box.id: (n, self.masses[box.id], min(self.stop(box), _LAST_STOP), self._by_hand(box))
            for n, box in enumerate(self.boxes)
        }

    def stop(self, box: Box) -> int:
        """Return the stop by which a box must be loaded, the highest first; or 0."""
        return (box.stop or 0) if self.context.unloading else 0

    @cached_property
    def bin(self) -> Bin:
        """The container in whole numbers."""
        return self.context.bin(self.container)

    @cached_property
    def to_place(self) -> Counts:
        """The boxes that are not already in place, by their types in the integer model."""
        index = self.context.instance.index
        counts = self.counts - Counter(one.box for one in self.container.placed)
        return dict(sorted((index[name], count) for name, count in counts.items()))

    @cached_property
    def poured(self) -> float:
        """In steps, how high the boxes to place would lie if they could be poured in."""
        return self.context.instance.volume_of(self.to_place) / self.bin.size[0] / self.bin.size[1]

    @cached_property
    def lowest_roof(self) -> int:
        """In steps, the least height under which each box to place fits."""
        return max(min(dz for _, _, dz in self.bin.orientations[item]) for item in self.to_place)

    @cached_property
    def window(self) -> tuple[list[float], list[float]]:
        """The least and the greatest x and y of the centre of gravity, in the room's steps."""
        bin, instance = self.bin, self.context.instance
        weight = sum(instance.weights[instance.index[name]] * n for name, n in self.counts.items())
        if bin.balance is None or not weight:
            return [0.0, 0.0], [float(side) for side in bin.size[:2]]
        window = bin.balance.window(weight)
        lo, hi = list(window.lo), list(window.hi)
        if window.axles:
            front, rear, on_front, on_rear = window.axles
            lo[0], hi[0] = (
                max(lo[0], rear - on_front / weight),
                min(hi[0], front + on_rear / weight),
            )
        return lo, hi

    def leans(self, figures: Figures) -> bool:
        """Return whether a load is off centre across the width by enough to be worth mending."""
        off = abs(figures.centre_of_gravity[1] / self.size[1] - 0.5)
        if self.arrange == "height" or self.is_parcel:
            return False
        return off > terms.OFF_CENTRE / 2 or self.context.balanced

    def _imbalance(self, pieces: Pieces, centre: tuple[float, ...]) -> float:
        offsets = [abs(centre[axis] / self.size[axis] - 0.5) for axis in (0, 1)]
        if self.arrange != "spread":
            # A vehicle leans, by as much as its cargo is heavy. Its axles see to the length.
            payload = self.arrange == "length" and self.container.payload
            offsets = [offsets[1] * self.weight / float(payload)] if payload else []
        excess = sum(max(offset - terms.OFF_CENTRE, 0.0) for offset in offsets)
        if self.bulky and self.arrange == "spread":
            excess += max(measures.heaviest_half(pieces, self.size[0]) - terms.HEAVIEST_HALF, 0.0)
        return round(excess, 9)

    def survey(self, load: Load) -> Arranged:
        """Return a load of this cargo in loading order. Boxes already in place must come first."""
        placements, fixed = load.placements, len(self.container.placed)
        pieces = Pieces(placements, self._products, fixed, _TOLERANCE * max(self.size))
        reach = terms.REACH * self.millimetre if self.has_door else 0.0
        few = pieces.count <= _MOST_PIECES
        if few:
            sort_for_loading(pieces, fixed, reach)
            ordered = [one for start, end in pieces.spans() for one in placements[start:end]]
            load = trusted_load(load.container, ordered)
        low, high, centre, level = measures.outline(pieces)
        walled_off, out_of_reach = hindered(pieces, reach) if few and reach else (0, 0)
        hole = measures.widest_hole(pieces) - terms.GAP * self.millimetre if reach else 0.0
        figures = Figures(
            low=low,
            high=(_rounded(high[0]), _rounded(high[1]), _rounded(high[2])),
            centre_of_gravity=(centre[0], centre[1], _rounded(centre[2])),
            level=_rounded(level),
            imbalance=self._imbalance(pieces, centre),
            hole=max(hole, 0.0),
            walled_off=walled_off,
            out_of_reach=out_of_reach,
            runs=measures.runs(pieces),
            products=len(self.boxes),
        )
        return Arranged(load, figures, figures.key(self.arrange))

    def reviewed(self, found: Arranged) -> Arranged:
        """Return a load with the figures that take longer to find: how steady it is."""
        if self.is_parcel or self.is_small_parts:
            return found
        problem = self.context.problem
        cargo = Reviewed(found.load, problem, on_pallet=not self.has_door)
        crushing = heavy_on_light(cargo)
        figures = found.figures._replace(
            falls=problem.min_support >= _STANDING and len(falling(cargo)) > 0,
            precarious=len(towers(cargo)) + len(crushing.placements if crushing else ()),
        )
        return Arranged(found.load, figures, figures.key(self.arrange))


def _rounded(value: float) -> float:
    """Return a sum of doubles without its last digits, so that equal figures compare equal."""
    return float(f"{value:.12g}")
