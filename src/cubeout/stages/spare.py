"""The room that a finished plan has left: what more goes into it, and what keeps the rest out."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Decimal
from functools import cached_property
from heapq import nsmallest
from itertools import islice

import attrs

from cubeout.model.box import Box
from cubeout.model.container import Container
from cubeout.model.numbers import ZERO
from cubeout.model.placement import Load, Placement, count_boxes
from cubeout.model.stages import BuiltPallet, built_name, built_pallets, in_stock, unfolded
from cubeout.primitives.sharing import Together
from cubeout.stages.loads import LoadCheck
from cubeout.stages.rooms import Rooms
from cubeout.validation.vacancies import Vacancies
from cubeout.validation.validator import check_load

#: Checking a load costs as much as this many more boxes, and setting out the rules for it as much
#: as this many for each type of box.
_A_CHECK, _A_TYPE = 150, 5
#: A pallet or a box is tried at this many places in a load.
_MOST_PLACES = 3
#: A box is tried on this many of a load's pallets.
_MOST_PALLETS = 2


def volume_of(load: Load) -> Decimal:
    """Return the room that a load's boxes take."""
    return sum((one.dx * one.dy * one.dz for one in load.placements), ZERO)


class Target:
    """A load, or a container that is still in stock."""

    def __init__(
        self, rooms: Rooms, container: Container, load: Load, built: dict[str, BuiltPallet]
    ) -> None:
        self._rooms, self.container, self.load = rooms, container, load
        self.built = {one.box: built[one.box] for one in load.placements if one.box in built}

    @cached_property
    def vacancies(self) -> Vacancies:
        """Where one more pallet could stand."""
        return Vacancies(
            self.container, self.load.placements, self._rooms.staging.problem.min_support
        )

    @cached_property
    def counts(self) -> Counter[str]:
        """How many it holds of each box and each type of deck."""
        counts = count_boxes([unfolded(self.load, self.built)]) - Counter(list(self.built))
        return counts + Counter(self._rooms.deck(b.pallet.id) for b in self.built.values())

    def barring(self, more: Counter[str]) -> set[str]:
        """Return the rules that keep more boxes and decks out, wherever they would lie."""
        together, checks = self.counts + more, self._rooms.standing.rules.checks
        return {each.rule for each in checks if not each.admits(together, self.container)}

    def with_one(self, new: Placement) -> Load:
        """Return the load with one more, which goes in before those that are nearer the door."""
        old = self.load.placements
        under = (n for n, one in enumerate(old, 1) if one.z < new.z and one.x < new.x + new.dx)
        nearer = (n for n, one in enumerate(old) if one.x >= new.x + new.dx)
        at = max(next(nearer, len(old)), len(self.container.placed), *under)
        return Load(self.load.container, [*old[:at], new, *old[at:]])


class SpareRoom:
    """A plan's pallets and loads, in which more is tried within some `work`: boxes looked at."""

    def __init__(
        self, rooms: Rooms, pallets: Sequence[Load], loads: Sequence[Load], work: int
    ) -> None:
        self.rooms, self.problem = rooms, rooms.staging.problem
        self.loads, self.work = list(loads), work
        self._used = Counter(cargo.container for cargo in pallets)
        built, container = built_pallets(self.problem, pallets), self.problem.container
        self.targets = [Target(rooms, container(each.container), each, built) for each in loads]

    def unused(self) -> list[Target]:
        """Return a target for each type of container that is still in stock."""
        left = in_stock(self.problem, Counter(load.container for load in self.loads))
        return [Target(self.rooms, c, Load(c.id, ()), {}) for c in left if c.quantity != 0]

    def has_pallet(self, name: str) -> bool:
        """Return whether a type of pallet is still in stock."""
        stock = next(each.quantity for each in self.problem.pallets if each.id == name)
        return stock is None or stock > self._used[name]

    def _built(self, cargo: Load) -> BuiltPallet:
        (built,) = built_pallets(self.problem, [cargo]).values()
        return built.named(built_name(cargo, self._used.total() + 1))

    def _checker(self, target: Target, built: dict[str, BuiltPallet]) -> Callable[[Load], set[str]]:
        """Return a function that gives the rules which a load like the target's breaks."""
        self.work -= _A_TYPE * len(self.problem.boxes)
        check = LoadCheck(self.rooms, built)

        def broken(load: Load) -> set[str]:
            self.work -= _A_CHECK + target.counts.total()
            return {each.rule for each in check.violations(load)}

        return broken

    def tries(self, target: Target, extra: Load | Box) -> Iterator[tuple[Load, set[str]]]:
        """Yield loads with one more pallet's cargo or loose box, and the rules that each breaks."""
        built, check = dict(target.built), None
        if isinstance(extra, Load):
            counts = count_boxes([extra]) + Counter([self.rooms.deck(extra.container)])
            new = self._built(extra)
            box = attrs.evolve(
                new.box, rotation="upright" if self.rooms.may_turn(extra) else "fixed"
            )
            built[box.id] = new
        else:
            box, counts = extra, Counter([extra.id])
        self.work -= _A_CHECK // 5 + len(target.load.placements) + counts.total() // 10
        for place in islice(target.vacancies.places(box), _MOST_PLACES):
            if self.work <= 0:
                return
            load, check = target.with_one(place), check or self._checker(target, built)
            yield load, check(load)
            if target.barring(counts):
                return

    def tries_on_pallets(self, target: Target, box: Box) -> Iterator[tuple[Target, set[str]]]:
        """Yield a load with a box on one of its emptiest pallets, and the rules that it breaks."""
        rooms, shared = self.rooms, self.rooms.staging.shared
        routes = {route.pallet.id: route for route in rooms.into(target.container)}
        alike = (
            built
            for built in target.built.values()
            if shared(self.problem.box(built.cargo.placements[0].box)) == shared(box)
        )
        for pallet, cargo, old in nsmallest(_MOST_PALLETS, alike, lambda b: volume_of(b.cargo)):
            self.work -= _A_CHECK // 5 + len(cargo.placements)
            free = Vacancies(routes[pallet.id].room, cargo.placements, self.problem.min_support)
            if self.work <= 0 or not (place := next(free.places(box), None)):
                continue
            new = self._built(Load(pallet.id, [*cargo.placements, place])).named(old.id)
            raised = [
                attrs.evolve(one, dz=new.box.height) if one.box == old.id else one
                for one in target.load.placements
            ]
            load, built = Load(target.load.container, raised), target.built | {old.id: new}
            found = self._checker(target, built)(load) | self._on_pallet(new.cargo)
            if found.isdisjoint(("overlap", "bounds")):
                yield Target(rooms, target.container, load, built), found

    def _on_pallet(self, cargo: Load) -> set[str]:
        rules = self.rooms.rules
        return {each.rule for each in check_load(cargo, rules.problem, rules)}

    def _place(self, target: Target, cargo: Load) -> Load | None:
        valid = next((load for load, broken in self.tries(target, cargo) if not broken), None)
        return None if valid is None or self._on_pallet(cargo) else valid

    def _add_part(self, index: int, cargo: Load, left: Counter[str]) -> bool:
        """Put the most that goes of a pallet's first boxes into a load. Return whether any does."""
        target, deck = self.targets[index], Counter([self.rooms.deck(cargo.container)])

        def part(size: int) -> Load:
            return Load(cargo.container, cargo.placements[:size])

        def is_barred(size: int) -> bool:
            counts = count_boxes([part(size)])
            return not counts <= left or bool(target.barring(counts + deck))

        self.work -= _A_CHECK + len(target.counts)
        low, high = 0, bisect_left(range(1, len(cargo.placements) + 1), True, key=is_barred)
        best, size = None, 1
        while low < high:
            if found := self._place(target, part(size)):
                low, best = size, found
            else:
                high = size - 1
            size = high if size == 1 else (low + high + 1) // 2
        if best is None:
            return False
        new = self._built(part(low))
        self.targets[index] = Target(
            self.rooms, target.container, best, target.built | {new.box.id: new}
        )
        self._used[cargo.container] += 1
        self.loads[index] = best
        left -= count_boxes([new.cargo])
        return True

    def _add_box(self, index: int, box: Box) -> bool:
        """Put a box on a pallet of a load. Return whether it goes."""
        target = self.targets[index]
        self.work -= _A_CHECK // 5 + len(target.counts)
        if target.barring(Counter([box.id])):
            return False
        for fuller, broken in self.tries_on_pallets(target, box):
            if not broken:
                self.targets[index], self.loads[index] = fuller, fuller.load
                return True
        return False

    def top_up(self, cargoes: Iterable[Load], left: Counter[str]) -> None:
        """Load some of the boxes `left`: as parts of pallets that found no place, then singly."""
        grouped = {name for each in self.rooms.staging.final.of(Together) for name in each.boxes}
        for cargo in (each for each in cargoes if grouped.isdisjoint(count_boxes([each]))):
            index = 0
            while index < len(self.loads) and self.work > 0 and self.has_pallet(cargo.container):
                index += not self._add_part(index, cargo, left)
        boxes = (box for box in self.problem.boxes if left[box.id] and box.id not in grouped)
        for box in sorted(boxes, key=lambda box: (-box.priority, -box.worth)):
            index = len(self.loads) - 1
            while index >= 0 and self.work > 0 and left[box.id]:
                added = self._add_box(index, box)
                left[box.id] -= added
                index -= not added

    def cargoes(self) -> dict[str, Load]:
        """Return what is on each pallet of the loads, by its id as a box."""
        return {name: b.cargo for target in self.targets for name, b in target.built.items()}
