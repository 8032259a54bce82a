"""Says what keeps each box out of a plan with pallets, by trying it in the finished loads."""

from collections import Counter
from collections.abc import Iterator, Mapping

import attrs

from cubeout.model.box import Box
from cubeout.model.errors import blaming
from cubeout.model.leftovers import NO_ROOM, NOT_FOUND, UNCLEAR, why_it_fits_nowhere
from cubeout.model.numbers import show
from cubeout.model.plan import Plan
from cubeout.model.shapes import least_volume
from cubeout.primitives.sharing import Together
from cubeout.stages.rooms import Rooms
from cubeout.stages.spare import SpareRoom, Target, volume_of

RUN_OUT = "the pallets run out"
#: The work for all the reasons of a plan: enough to try a few boxes in a full lorry.
_WORK = 12_000


class _Inquiry:
    def __init__(self, plan: Plan, rooms: Rooms) -> None:
        self._plan, self._rooms = plan, rooms
        self._spare = SpareRoom(rooms, plan.pallets, plan.loads, _WORK)
        self._targets = [*self._spare.unused(), *reversed(self._spare.targets)]
        self._groups = {name: g for g in rooms.staging.final.of(Together) for name in g.boxes}

    def _says(self, name: str, box: Box) -> str:
        if name == RUN_OUT:
            return name
        for rule in (*self._rooms.standing.rules, *self._rooms.rules):
            if rule.name == name:
                with blaming(f"the constraint {name}"):
                    return str(rule.reason(box, self._plan))
        # A built pallet has a max_load, though none of the problem's boxes may have.
        stacked = "there is room only on top of pallets that cannot bear it (max_load)"
        return stacked if name == "max_load" else UNCLEAR

    def _obstacles(self, box: Box, target: Target) -> Iterator[set[str]]:
        """Yield what is in the way of a box at each place: on a new pallet, an old one or none."""
        rooms, spare = self._rooms, self._spare
        alone = [c for route in rooms.into(target.container) if (c := rooms.alone(box, route))]
        for cargo in alone:
            gone = set() if spare.has_pallet(cargo.container) else {RUN_OUT}
            yield from (broken | gone for _, broken in spare.tries(target, cargo))
        if not alone:
            # If a rule is all that keeps it off a pallet, it needs one once that rule is lifted.
            fitting = [r for r in rooms.into(target.container) if r.room.orientations(box)]
            lacking = fitting and not any(spare.has_pallet(r.pallet.id) for r in fitting)
            gone = {RUN_OUT} if lacking else set()
            yield from (broken and broken | gone for _, broken in spare.tries(target, box))
        else:
            yield from (broken for _, broken in spare.tries_on_pallets(target, box) if broken)

    def _of_group(self, box: Box, group: Together) -> str:
        """Return the reason for a group that lacked pallets, and may lack more."""
        boxes = list(map(self._plan.problem.box, group.boxes))
        counts = Counter({each.id: each.quantity or 0 for each in boxes})
        volume = sum(least_volume(each) * counts[each.id] for each in boxes)
        found = [
            target.barring(+counts)
            for target in self._targets
            if volume + volume_of(target.load) <= target.container.volume
        ]
        whole = f"for all of the group {show(group.name)}"
        if not found:
            return f"{NO_ROOM} {whole} in one container"
        return f"{self._worded(min(found, key=len) | {RUN_OUT}, box)}, {whole}"

    def _worded(self, obstacles: set[str], box: Box) -> str:
        rules = obstacles - {RUN_OUT}
        if len(rules) > 1:
            return UNCLEAR
        names = [*(obstacles - rules), *rules]
        return ", and ".join(self._says(name, box) for name in names) or NOT_FOUND

    def reason(self, box: Box, first: str) -> str:
        """Return why a box is left out. `first` is what a stage said, before the plan was whole."""
        if nowhere := why_it_fits_nowhere(box, self._plan.problem):
            return nowhere
        if group := self._groups.get(box.id):
            return self._of_group(box, group) if first == RUN_OUT else first
        fewest: set[str] | None = None
        for target in self._targets:
            if self._spare.work <= 0:
                return first
            for found in self._obstacles(box, target):
                fewest = found if fewest is None or len(found) < len(fewest) else fewest
                if len(found) <= 1:
                    return self._worded(found, box)
        if fewest is None:
            return NO_ROOM if self._spare.work > 0 else first
        return self._worded(fewest, box)


def with_reasons(plan: Plan, rooms: Rooms, first: Mapping[str, str]) -> Plan:
    """Return a plan whose `unpacked` says why, given what the stages said of each box."""
    if not plan.unpacked:
        return plan
    inquiry, box = _Inquiry(plan, rooms), plan.problem.box
    unpacked = [
        attrs.evolve(left, reason=inquiry.reason(box(left.box), first.get(left.box, left.reason)))
        for left in plan.unpacked
    ]
    return attrs.evolve(plan, unpacked=unpacked)
