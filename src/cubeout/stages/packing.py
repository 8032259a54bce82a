"""Packs a problem with pallets in two stages, each by an ordinary strategy."""

from collections import Counter
from collections.abc import Mapping, Sequence

import attrs

from cubeout.model import limits
from cubeout.model.box import Box
from cubeout.model.container import Container
from cubeout.model.errors import UnsupportedError
from cubeout.model.placement import Load, count_boxes
from cubeout.model.plan import Plan
from cubeout.model.problem import Problem
from cubeout.model.shapes import least_volume
from cubeout.model.stages import built_name, in_place, in_stock
from cubeout.plugin.registry import Registry
from cubeout.primitives.preference import Preference, best_twins_first
from cubeout.primitives.sharing import Together
from cubeout.stages.building import build, sort_into_lots
from cubeout.stages.loading import Loading
from cubeout.stages.reasons import RUN_OUT, with_reasons
from cubeout.stages.rooms import Rooms
from cubeout.stages.rules import Solver, Staging
from cubeout.stages.spare import SpareRoom
from cubeout.stages.twins import Bundles

#: The work for part pallets: enough to find the size of one or two in a full lorry.
_TOPPING_UP = 25_000


class _Shipment:
    """The pallets and the loads so far."""

    def __init__(self, problem: Problem, registry: Registry) -> None:
        self.problem, self.rooms = problem, Rooms(Staging(problem, registry))
        self.pallets: list[Load] = []
        self.loads: list[Load] = []
        #: Why a box was first left out, when every container was still there to try.
        self.reasons: dict[str, str] = {}
        #: The cargo of each pallet that was built and found no place.
        self.unloaded: dict[Load, None] = {}
        #: The ids of the boxes that are still to be tried.
        self.wanted = {box.id for box in problem.boxes}
        self.strategy = ""

    def containers(self) -> list[Container]:
        return in_stock(self.problem, Counter(load.container for load in self.loads))

    def stocked(self) -> set[str]:
        """Return the ids of the containers that have not run out."""
        return {each.id for each in self.containers() if each.quantity != 0}

    def _waiting(self, containers: Sequence[Container]) -> list[Box]:
        """Return the boxes that are neither loaded nor in place, each with a quantity."""
        gone = count_boxes([*self.pallets, *self.loads]) + in_place(containers)
        room = sum(each.volume * (each.quantity or 0) for each in containers)
        boxes = []
        for box in (box for box in self.problem.boxes if box.id in self.wanted):
            endless = box.quantity is None and min(
                int(room / least_volume(box)), limits.MAX_QUANTITY
            )
            if count := endless if box.quantity is None else box.quantity - gone[box.id]:
                boxes.append(attrs.evolve(box, quantity=count))
        return boxes

    def _whole_groups(self, cargoes: list[Load], loose: list[Box]) -> tuple[list[Load], list[Box]]:
        """Return the pallets and the loose boxes, less those of groups that are not all there."""
        ready = count_boxes(cargoes) + Counter({box.id: box.quantity or 0 for box in loose})
        broken: set[str] = set()
        for group in self.rooms.staging.final.of(Together):
            if short := [n for n in group.boxes if ready[n] != self.problem.box(n).quantity]:
                broken.update(group.boxes)
                if reason := next(filter(None, map(self.reasons.get, short)), None):
                    self.reasons = dict.fromkeys(group.boxes, reason) | self.reasons
        return (
            [cargo for cargo in cargoes if broken.isdisjoint(count_boxes([cargo]))],
            [box for box in loose if box.id not in broken],
        )

    def _append(self, loads: Sequence[Load], cargoes: Mapping[str, Load]) -> None:
        """Take some loads, and number their pallets in the order of loading."""
        for load in loads:
            placements = []
            for one in load.placements:
                if cargo := cargoes.get(one.box):
                    self.pallets.append(cargo)
                    one = attrs.evolve(one, box=built_name(cargo, len(self.pallets)))
                placements.append(one)
            self.loads.append(Load(load.container, placements, size=load.size))

    def _add(self, solve: Solver, most: int | None) -> list[Load]:
        """Build pallets of `most` boxes at most, load them, and return those left over."""
        containers = self.containers()
        # With no container left, pallets are built to top up those that are loaded.
        aims = containers if self.stocked() else in_stock(self.problem, {})
        lots, loose = sort_into_lots(self.rooms, self._waiting(containers), aims)
        used = Counter(cargo.container for cargo in self.pallets)
        cargoes, reasons = build(self.rooms, lots, used, most, solve)
        self.reasons = reasons | self.reasons
        counts = Counter({box.id: box.quantity or 0 for box in loose}) + in_place(containers)
        loose = [attrs.evolve(self.problem.box(name), quantity=n) for name, n in counts.items()]
        gone = Counter(load.container for load in self.loads)
        loading = Loading(self.rooms, *self._whole_groups(cargoes, loose), gone)
        loading.run(solve)
        self.strategy = self.strategy or loading.strategy
        self._append(loading.loads, {name: each.cargo for name, each in loading.built.items()})
        waiting = loading.waiting()
        for name, reason in loading.reasons.items():
            if name not in loading.built:
                self.reasons.setdefault(name, reason)
            elif name in waiting:
                for box in count_boxes([loading.built[name].cargo]):
                    self.reasons.setdefault(box, reason)
        unloaded = [loading.built[name].cargo for name in waiting]
        self.unloaded |= dict.fromkeys(unloaded)
        return unloaded

    def ship(self, solve: Solver) -> None:
        """Load the boxes that are wanted.

        While pallets find no place and containers are left, their boxes are built up again: for
        the containers that are left if some have run out, and otherwise on smaller pallets.
        """
        before, most = self.stocked(), None
        waiting = self._add(solve, most)
        while waiting and (after := self.stocked()):
            if after == before:
                largest = max(len(cargo.placements) for cargo in waiting)
                most = min(largest, most or largest) // 2
            try:
                before, waiting = after, [] if most == 0 else self._add(solve, most)
            except UnsupportedError:  # The strategy that was named cannot build smaller pallets.
                break
        self._top_up()

    def turn_to_the_rest(self) -> bool:
        """Want the boxes that lacked pallets, if others' were not loaded. Return whether so."""
        failed, used = count_boxes(self.unloaded), Counter(c.container for c in self.pallets)
        short = {n for n in self.wanted if self.reasons.get(n) == RUN_OUT and n not in failed}
        freed = any(each.quantity != used[each.id] for each in self.problem.pallets)
        if not (short and failed and freed):
            return False
        self.wanted, self.unloaded = short, {}
        self.reasons = {name: why for name, why in self.reasons.items() if name not in short}
        return True

    def _top_up(self) -> None:
        """Fill what room and payload the loads have left with boxes of the pallets left over."""
        if not self.unloaded:
            return
        spare, gone = (
            SpareRoom(self.rooms, self.pallets, self.loads, _TOPPING_UP),
            count_boxes([*self.pallets, *self.loads]),
        )
        left = Counter(
            {
                box.id: limits.MAX_QUANTITY if box.quantity is None else box.quantity - gone[box.id]
                for box in self.problem.boxes
            }
        )
        spare.top_up(self.unloaded, left)
        self.pallets, self.loads = [], []
        self._append(spare.loads, spare.cargoes())

    def plan(self) -> Plan:
        """Return the plan, with the places of twins given to the best of them."""
        pallets, loads = self.pallets, self.loads
        if self.rooms.staging.final.of(Preference):
            bundles = Bundles(self.rooms, pallets, loads)
            parts = [
                bundles.split(b) for b in best_twins_first(self.problem, bundles, bundles.lists)
            ]
            loads = [load for load, _ in parts]
            pallets = [cargo for _, cargoes in parts for cargo in cargoes.values()]
        plan = Plan(self.problem, loads, pallets=pallets, strategy=self.strategy)
        return with_reasons(plan, self.rooms, self.reasons)


def pack_in_stages(problem: Problem, registry: Registry, solve: Solver) -> Plan:
    """Return a plan that puts boxes on pallets and the pallets in containers."""
    shipment = _Shipment(problem, registry)
    shipment.ship(solve)
    while shipment.turn_to_the_rest():
        shipment.ship(solve)
    return shipment.plan()
