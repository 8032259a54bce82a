"""Deals the cargo afresh among the containers chosen, so that each product is in few of them."""

import math
import random
from collections import Counter
from collections.abc import Iterator
from decimal import Decimal
from functools import reduce
from operator import or_

from cubeout.arrangement.cargo import Cargo
from cubeout.arrangement.context import Context
from cubeout.arrangement.evening import heaviest
from cubeout.arrangement.repacking import fill, repack
from cubeout.arrangement.shares import Amounts, Good, share_out
from cubeout.arrangement.single import layout_in_lanes
from cubeout.model.arrangement import arrangement_of, count_lots
from cubeout.model.container import Container
from cubeout.model.objective import Objective
from cubeout.model.placement import Load, count_boxes
from cubeout.plugin.job import capped
from cubeout.strategies.beam.effort import Meter
from cubeout.strategies.beam.instance import Bin

#: Sea containers are filled to within these shares of their mean: the first that works.
_SLACKS = (0.05, 0.015)
#: Any container is taken to hold this share of its room, and a sea container's payload may
#: exceed the mean by this much: a heavy load is no harder to balance.
_SURE_FILL, _WEIGHT_SLACK = 0.75, 0.25
#: The most tries at sharing out, and the work of one for each product and container.
_TRIES, _WORK_A_PAIR = 300, 6_000
#: A product that has this share of a container's room or payload may fill some alone.
_ALONE = 0.5


class Dealer:
    """Holds some loads, and replaces them by others of the same boxes."""

    def __init__(self, context: Context, meter: Meter, most: Decimal | None) -> None:
        """No load is made to weigh more than `most`."""
        self._context, self._meter = context, meter
        self._heaviest = math.inf if most is None else context.instance.weight_grid.steps(most)
        self._problem, self._instance = context.problem, context.instance
        self._draw = random.Random(meter.job.seed)
        self._layouts: dict[object, Load] = {}

    def _layout(self, container: Container, counts: Counter[str], work: float) -> Load:
        """Return as many of some boxes as will go into a container."""
        key = container.id, frozenset(counts.items())
        if key not in self._layouts:
            meter = Meter(capped(self._meter.job, work), work)
            cargo = Cargo(self._context, container, counts)
            self._layouts[key] = layout_in_lanes(cargo, meter) or fill(cargo, meter)
            self._meter.charge(meter.spent)
        return self._layouts[key]

    def _payload(self, container: Container) -> float:
        """Return the most that a container's cargo may weigh, in steps."""
        return min(self._context.bin(container).max_weight, self._heaviest)

    def _room(self, item: int, count: int, bin: Bin) -> float:
        """Return the room that a box takes, with its part of that above a stack of its like."""
        height, rooms = bin.size[2], []
        for dx, dy, dz in bin.orientations[item]:
            if 0 < (tiers := min(self._instance.tiers(item, (dx, dy, dz)), height // dz)) <= count:
                rooms.append(dx * dy * height / tiers)
        return min(rooms, default=self._instance.volumes[item])

    def _goods(self, boxes: Counter[str], containers: set[Container]) -> Iterator[Good]:
        instance, bins = self._instance, [self._context.bin(each) for each in containers]
        largest = max(bins, key=lambda bin: (bin.volume, bin.container.id))
        counts = dict(sorted((instance.index[name], count) for name, count in boxes.items()))
        resources = [uses for uses, _ in largest.capacities()]
        for item, count in counts.items():
            unit = [each for each in instance.unit(item) if each in counts]
            if item != unit[0]:
                continue
            whole = item in instance.group_of
            members = {each: counts[each] if whole else 1 for each in unit}
            yield Good(
                boxes={instance.boxes[each].id: n for each, n in members.items()},
                quantity=1 if whole else count,
                use=[
                    sum(self._room(each, counts[each], largest) * n for each, n in members.items()),
                    *(sum(uses[each] * n for each, n in members.items()) for uses in resources),
                ],
                containers=frozenset(bin.container.id for bin in bins if bin.may_take(members)),
                sets=reduce(or_, (instance.sets.get(each, 0) for each in unit)),
                rivals=reduce(or_, (instance.rivals.get(each, 0) for each in unit)),
            )

    def _limits(self, loads: list[Load], goods: list[Good]) -> Iterator[list[tuple[str, Amounts]]]:
        """Yield limits for the containers of some loads, the likeliest to give few lots first."""
        containers = [self._problem.container(load.container) for load in loads]
        room = {name: g.use[0] / sum(g.boxes.values()) for g in goods for name in g.boxes}
        volumes = [float(self._context.bin(each).volume) for each in containers]
        fullest: dict[str, float] = {}
        for load, volume in zip(loads, volumes, strict=True):
            share = sum(room[one.box] for one in load.placements) / volume
            fullest[load.container] = max(fullest.get(load.container, _SURE_FILL), share)
        mean = sum(good.use[0] * good.quantity for good in goods) / sum(volumes)
        weight = sum(good.use[1] * good.quantity for good in goods) / sum(volumes)
        at_sea = all(arrangement_of(each) == "spread" for each in containers)
        top = max(fullest.values())
        fills = (
            [mean + slack for slack in _SLACKS]
            if at_sea
            else [top, (top + mean) / 2, mean + _SLACKS[0] / 2]
        )
        for share in fills:
            limits: list[tuple[str, Amounts]] = []
            for container, volume in zip(containers, volumes, strict=True):
                payload, others = self._payload(container), self._context.bin(container).limits
                if at_sea and weight:
                    payload = min(payload, weight * volume * (1 + _WEIGHT_SLACK))
                limits.append((container.id, (share * volume, payload, *others)))
            yield limits

    def _shares(self, goods: list[Good], limits: list[tuple[str, Amounts]]) -> list[Counter[str]]:
        """Return the boxes for each container in the best of many tries; none if all fail."""
        best: list[Counter[int]] = []
        end = self._meter.spent + self._meter.left / 5
        for _ in range(_TRIES):
            self._meter.charge(_WORK_A_PAIR * (len(goods) + len(limits) / 20) * len(limits))
            shares = share_out(goods, limits, self._draw)
            if shares and (not best or sum(map(len, shares)) < sum(map(len, best))):
                best = shares
            if self._meter.spent >= end or 0 < sum(map(len, best)) <= max(len(goods), len(limits)):
                break
        return [
            Counter({name: n * k for i, k in share.items() for name, n in goods[i].boxes.items()})
            for share in best
        ]

    def _by_shares(self, loads: list[Load]) -> list[Load] | None:
        """Return loads whose boxes are chosen by their totals, if those can all be packed."""
        containers = [self._problem.container(load.container) for load in loads]
        goods = list(self._goods(count_boxes(loads), set(containers)))
        at_sea = all(arrangement_of(each) == "spread" for each in containers)
        # Level sea containers are worth a cut in a product for each.
        allowed = count_lots(loads) - 1
        if at_sea:
            allowed = max(allowed, sum(len(good.boxes) for good in goods) + len(loads) - 1)
        for limits in self._limits(loads, goods):
            shares = self._shares(goods, limits) if self._meter.left else []
            if not shares or sum(map(len, shares)) > allowed:
                continue
            dealt = self._packed(containers, shares)
            if dealt and count_lots(dealt) <= allowed:
                return dealt
        return None

    def _packed(self, containers: list[Container], shares: list[Counter[str]]) -> list[Load] | None:
        """Return the shares as loads. What one cannot take goes with the last, the emptiest."""
        dealt, over, work = [], Counter[str](), self._meter.left / (2 + len(shares) / 2)
        filled = [pair for pair in zip(containers, shares, strict=True) if pair[1]]
        for container, counts in filled[:-1]:
            dealt.append(self._layout(container, counts, min(work, self._meter.left)))
            over += counts - count_boxes(dealt[-1:])
        container, counts = filled[-1][0], filled[-1][1] + over
        dealt.append(self._layout(container, counts, min(work, self._meter.left)))
        if len(dealt[-1].placements) < counts.total():
            return None
        return [load for load in dealt if load.placements]

    def _full_loads(self, loads: list[Load]) -> list[Load]:
        """Return as many loads of one product as each can fill, the fullest first."""
        container = self._problem.container(
            Counter(x.container for x in loads).most_common(1)[0][0]
        )
        instance, bin, payload = (
            self._instance,
            self._context.bin(container),
            self._payload(container),
        )
        counts, full = count_boxes(loads), []
        for name in sorted(counts):
            item = instance.index[name]
            if item in instance.group_of or not bin.orientations[item]:
                continue
            share = max(
                instance.volumes[item] / bin.volume, instance.weights[item] / max(payload, 1)
            )
            if share * counts[name] >= _ALONE and self._meter.left:
                most = Counter({name: min(counts[name], int((1 + 1e-9) / share))})
                load = (
                    self._layout(container, +most, self._meter.left / 4 / len(counts))
                    if +most
                    else None
                )
                if load and share * (count := len(load.placements)) >= _ALONE:
                    full += [(share * count, load)] * (counts[name] // count)
        return [load for _, load in sorted(full, key=lambda each: -each[0])]

    def _peeled(self, loads: list[Load]) -> list[Load] | None:
        """Return full loads of single products and the rest packed anew, if that is fewer lots."""
        full = self._full_loads(loads)[: len(loads)]
        for count in dict.fromkeys((len(full), len(full) * 3 // 4, len(full) // 2)):
            spare = Counter(load.container for load in loads)
            spare.subtract(load.container for load in full[:count])
            if count and self._meter.left and min(spare.values()) >= 0:
                containers = [self._problem.container(name) for name in spare.elements()]
                left = count_boxes(loads) - count_boxes(full[:count])
                rest = repack(self._context, containers, left, self._meter, self._meter.left / 4)
                if rest is not None and count + count_lots(rest) < count_lots(loads):
                    return full[:count] + rest
        return None

    def _holds(self, dealt: list[Load], loads: list[Load]) -> bool:
        """Return whether new loads cost no more than the old, and are not too heavy."""
        key, problem = Objective(self._problem).key, self._problem
        weight = self._instance.weight_grid.steps(heaviest(problem, dealt))
        return key(dealt) >= key(loads) and weight <= self._heaviest

    def deal(self, loads: list[Load]) -> list[Load]:
        """Return the same boxes in the same containers. Failing all, the emptiest are dealt."""
        problem, kept = self._problem, []
        at_sea = all(arrangement_of(problem.container(x.container)) == "spread" for x in loads)
        if not at_sea:
            if count_lots(loads) <= max(len(loads), len(count_boxes(loads))):
                return loads
            if (peeled := self._peeled(loads)) and self._holds(peeled, loads):
                kept = [load for load in peeled if count_lots([load]) == 1]
                loads = [load for load in peeled if count_lots([load]) > 1]
        loads = sorted(loads, key=lambda x: -sum(problem.box(p.box).volume for p in x.placements))
        while len(loads) > 1 and self._meter.left:
            if (dealt := self._by_shares(loads)) and self._holds(dealt, loads):
                return kept + dealt
            half = len(loads) // 2
            kept, loads = kept + loads[:half], loads[half:]
        return kept + loads
