"""Builds a load product by product, in lanes of stacks. `kernel/lanes.py` gives the idea."""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby, permutations
from typing import NamedTuple

from cubeout.arrangement.cargo import Cargo
from cubeout.arrangement.kernel.annealing import Annealer
from cubeout.model import arrangement as terms
from cubeout.model.placement import Load, trusted_load
from cubeout.strategies.beam.effort import Meter

#: As in the kernel.
_MOST_LANES = 256
#: The fullest patterns of a product that are kept.
_PATTERNS = 24
#: Doubles hold whole numbers of steps, and sums of them, exactly up to here.
_MOST_STEPS = 2**40
#: The threshold of acceptance falls from the first to the last, in this many stages.
_FIRST_THRESHOLD, _LAST_THRESHOLD, _STAGES = 0.12, 0.002, 24
#: Listing one orientation's patterns takes about this much work.
_WORK_A_TURN = 40_000


class _Turn(NamedTuple):
    dx: int
    dy: int
    dz: int
    layers: int
    upended: float


def _patterns(turns: dict[int, _Turn], width: int, height: int) -> list[dict[str, object]]:
    """Return ways to share the width among lanes, the fullest first."""
    mixes = {((a, a), (min(width // turn.dy, _MOST_LANES), 0)) for a, turn in turns.items()}
    for a, b in permutations(turns, 2):
        most = min(width // turns[a].dy, _MOST_LANES - 1)
        for first in range(max(most // 2, most - 8, 1), most + 1):
            if second := min((width - first * turns[a].dy) // turns[b].dy, _MOST_LANES - first):
                mixes.add(((a, b), (first, second)))

    def fill(mix: tuple[tuple[int, int], tuple[int, int]]) -> float:
        """Return the share of the width that is covered, and of the height that can be."""
        lanes = [(turns[turn], count) for turn, count in zip(*mix, strict=True)]
        return sum(
            count * turn.dy * (1 + turn.layers * turn.dz / height - 0.1 * turn.upended)
            for turn, count in lanes
        ) * (0.99 if mix[1][1] else 1)

    kept = sorted(sorted(mixes), key=fill, reverse=True)[:_PATTERNS]
    for a, turn in turns.items():
        # Fewer lanes take heavy goods the length of the floor, and none suit a small lot.
        most = min(width // turn.dy, _MOST_LANES)
        counts = {most, most - 1, most // 2, most // 3} - {0}
        kept += [mix for n in sorted(counts) if (mix := ((a, a), (n, 0))) not in kept]
        kept += [((a, b), (0, 0)) for b, other in turns.items() if other.dz == turn.dz]
    return [{"turn": list(turn), "lanes": list(lanes)} for turn, lanes in kept]


class Lanes:
    """The search for one cargo. It is false if stacks of single products cannot hold it."""

    def __init__(self, cargo: Cargo, meter: Meter) -> None:
        self._cargo, self._meter, self._bin = cargo, meter, cargo.bin
        self._instance, counts = cargo.context.instance, cargo.to_place
        self._size = length, width, height = cargo.bin.size
        boxes = self._instance.boxes
        self._items = sorted(counts, key=lambda item: -cargo.stop(boxes[item]))
        self._turns: list[_Turn] = []
        self._annealer = None
        #: How many times the container's length the best load so far takes.
        self.overrun = math.inf
        if cargo.bin.fixed or max(self._size) > _MOST_STEPS:
            return
        spare, numbered = float(length * width), []
        for item in self._items:
            turns, count = dict(enumerate(self._turns_of(item), len(self._turns))), counts[item]
            floors = (t.dx * t.dy * math.ceil(count / t.layers) for t in turns.values())
            spare -= min(floors, default=math.inf)
            if spare < 0:
                return
            self._turns += turns.values()
            numbered.append(turns)
        patterns: list[dict[str, object]] = []
        products = []
        for item, turns in zip(self._items, numbered, strict=True):
            box, own = boxes[item], _patterns(turns, width, height)
            product = {
                "weight": cargo.masses[box.id],
                "count": counts[item],
                "stop": cargo.stop(box),
            }
            products.append({**product, "first_pattern": len(patterns), "patterns": len(own)})
            patterns += own
        meter.charge(_WORK_A_TURN * len(self._turns))
        fields = [turn._asdict() for turn in self._turns]
        self._annealer = Annealer(self._aim(), fields, patterns, products, meter.job.seed)

    def __bool__(self) -> bool:
        return self._annealer is not None

    def _turns_of(self, item: int) -> Iterator[_Turn]:
        ways, count = self._bin.orientations[item], self._cargo.to_place[item]
        flat = min((dz for _, _, dz in ways), default=0)
        for dx, dy, dz in ways:
            if layers := min(self._instance.tiers(item, (dx, dy, dz)), self._size[2] // dz, count):
                yield _Turn(dx, dy, dz, layers, 1 - flat / dz)

    def _aim(self) -> dict[str, object]:
        cargo, step = self._cargo, float(self._instance.grid.step)
        length, width, height = self._size
        volume = float(self._instance.volume_of(cargo.to_place))
        lo, hi = cargo.window
        lowest = min(turn.dz for turn in self._turns)
        return {
            **{"length": length, "width": width, "height": height, "lo": lo, "hi": hi},
            "weight": sum(cargo.masses[name] * count for name, count in cargo.counts.items()),
            "volume": volume,
            "level": max(volume / length / width, lowest),
            "off_centre": terms.MARGIN * terms.OFF_CENTRE,
            "half": 0.5 + terms.MARGIN * (terms.HEAVIEST_HALF - 0.5),
            "gap": terms.MARGIN * terms.GAP * cargo.millimetre / step,
            "spread": cargo.arrange == "spread",
            "bulky": cargo.bulky,
        }

    def search(self, work: float) -> Load | None:
        """Search afresh with so much work. Return the best load yet, or None if none fits."""
        annealer, meter = self._annealer, self._meter
        assert annealer is not None
        annealer.restart()
        end = meter.spent + work
        for stage in range(_STAGES):
            if not meter.left:
                break
            cooled = (1 - stage / (_STAGES - 1)) * (1 - stage / _STAGES)
            threshold = _LAST_THRESHOLD + _FIRST_THRESHOLD * cooled
            meter.charge(annealer.run(int((end - meter.spent) / (_STAGES - stage)), threshold))
        stacks = annealer.stacks()
        self.overrun = max(x + self._turns[turn].dx for _, x, turn, *_ in stacks) / self._size[0]
        return self._load(stacks) if self.overrun <= 1 else None

    def _load(self, stacks: Sequence[tuple[int, ...]]) -> Load:
        """Return stacks as placements: lot by lot, wall by wall, and each wall row by row."""
        placement, (x0, y0), placements = self._instance.grid.placement, self._bin.origin, []
        names = [self._instance.boxes[item].id for item in self._items]
        for (_, x, turn), alike in groupby(sorted(stacks), key=lambda stack: stack[:3]):
            wall, (dx, dy, dz, _, _) = list(alike), self._turns[turn]
            placements += [
                placement(names[product], x0 + x, y0 + y, layer * dz, dx, dy, dz)
                for layer in range(max(stack[-1] for stack in wall))
                for *_, y, product, boxes in wall
                if layer < boxes
            ]
        return trusted_load(self._cargo.container.id, placements)
