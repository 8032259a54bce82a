"""Arranges a plan: deals its cargo among the containers, and lays out each load."""

import math
from collections.abc import Sequence

import attrs

from cubeout.arrangement.cargo import Cargo
from cubeout.arrangement.context import Context
from cubeout.arrangement.single import arrange_load, work_for
from cubeout.model.arrangement import arrangement_of
from cubeout.model.objective import Objective
from cubeout.model.placement import Load, count_boxes
from cubeout.model.plan import Plan
from cubeout.model.problem import Problem
from cubeout.plugin.job import Job, capped, portion
from cubeout.strategies.beam.effort import Meter
from cubeout.validation.validator import check_plan

#: The share of a time limit that the search may take where there is likely room to arrange in.
_SEARCH_SHARE = 0.85
#: Above this share of the room, fill comes first, and there is little to arrange.
_FULL = 0.88
#: A load that full, in a plan that leaves boxes out, gets this share of the usual work.
_WHEN_FULL = 0.05
#: The most work for all the loads of a plan together, and for dealing; the least for dealing.
_MOST_WORK, _MOST_DEALING, _LEAST_DEALING = 8e9, 3e9, 1e7
#: Since most loads need less, one may take so many times its share of that.
_AHEAD = 1.3
#: Dealing's share of the time left.
_DEALING_SHARE = 0.4
#: Under a time limit, arranging may take this many times its usual work.
_WITH_TIME = 2


def _is_overfull(problem: Problem) -> bool:
    """Return whether the cargo, as far as payloads allow, would about fill all the containers."""
    room = payload = 0.0
    for container in problem.containers:
        if (stock := problem.stock(container)) is None:
            return False
        room += stock * float(container.volume)
        payload += stock * float(container.payload or math.inf) if stock else 0.0
    volume = weight = 0.0
    for box in problem.boxes:
        count = room / float(box.volume) if box.quantity is None else box.quantity
        volume, weight = volume + count * float(box.volume), weight + count * float(box.weight)
    return volume * min(1.0, payload / weight if weight else 1.0) > _FULL * room


class Arranger:
    """Arranges the plan of one stage. Without `defaults`, only as far as the problem says."""

    def __init__(self, problem: Problem, job: Job, *, defaults: bool) -> None:
        self._problem, self._job = problem, job
        self._arranged = {
            container.id
            for container in problem.containers
            if (defaults or container.arrange)
            and container.arrange != "none"
            and not container.made_to_size  # It is cut to its cargo, which leaves no room to move.
        }

    @property
    def search_share(self) -> float:
        """The share of the time left that the search may take."""
        wanted = self._job.time_left() is not None and (self._arranged or self._problem.split)
        return _SEARCH_SHARE if wanted and not _is_overfull(self._problem) else 1.0

    def _meter(self, work: float, share: float) -> Meter:
        """Return so much effort, or a share of the time left if that is less."""
        if self._job.time_left() is None:
            return Meter(self._job, work)
        return Meter(capped(portion(self._job, share), _WITH_TIME * work), work)

    def _cargo(self, context: Context, load: Load) -> Cargo:
        return Cargo(context, self._problem.container(load.container), count_boxes([load]))

    def _deal(self, context: Context, loads: list[Load]) -> list[Load]:
        from cubeout.arrangement.dealing import Dealer
        from cubeout.arrangement.evening import even_out, heaviest

        problem, limit = self._problem, None
        wanted = sum(
            work_for(self._cargo(context, load)) for load in loads[:100] if load.placements
        )
        if problem.split:
            loads = even_out(context, loads, self._meter(_MOST_DEALING, _DEALING_SHARE))
            limit = heaviest(problem, loads)
        alike: dict[str | None, list[Load]] = {}
        for load in loads:
            container = problem.container(load.container)
            free = container.id in self._arranged and not container.placed
            alike.setdefault(arrangement_of(container) if free else None, []).append(load)
        work = min(
            wanted if context.instance.is_parcel else max(wanted, _LEAST_DEALING), _MOST_DEALING
        )
        dealer = Dealer(context, self._meter(work, _DEALING_SHARE), limit)
        dealt = []
        for arrange, some in alike.items():
            other = dealer.deal(some) if arrange and len(some) > 1 else some
            # Loads that the search did not make must stand on their own, should no better be found.
            dealt += other if all(map(context.passes, set(other) - set(some))) else some
        return dealt

    def _lay_out(self, context: Context, loads: Sequence[Load], *, complete: bool) -> list[Load]:
        """Return the loads arranged. Those with the same boxes are arranged once."""
        keys: dict[int, object] = {}
        distinct: dict[object, tuple[Load, Cargo, float]] = {}
        for load in loads:
            if id(load) not in keys and load.container in self._arranged and load.placements:
                cargo = self._cargo(context, load)
                keys[id(load)] = key = load.container, frozenset(cargo.counts.items())
                full = not complete and cargo.volume > _FULL * math.prod(cargo.size)
                distinct.setdefault(
                    key, (load, cargo, work_for(cargo) * (_WHEN_FULL if full else 1))
                )
        ahead = sum(work for _, _, work in distinct.values())
        left, done = _MOST_WORK, {}
        for same, (load, cargo, work) in distinct.items():
            # What one load does not need is left for the others.
            share = work / max(ahead, work)
            meter = self._meter(min(work, left * min(_AHEAD * share, 1.0)), share)
            done[same] = arrange_load(cargo, load, meter)
            ahead, left = ahead - work, max(left - meter.spent, 0.0)
        return [done[keys[id(load)]] if id(load) in keys else load for load in loads]

    def arrange(self, plan: Plan) -> Plan | None:
        """Return a valid plan of the same boxes, at no higher price; None if there is no other."""
        problem = self._problem
        if not plan.loads or not (self._arranged or problem.split):
            return None
        context, loads = Context(problem, self._job, plan.loads), list(plan.loads)
        several = len(loads) > 1 and not self._job.should_stop()
        for dealt in [self._deal(context, loads), loads] if several else [loads]:
            laid_out = self._lay_out(context, dealt, complete=not plan.unpacked)
            # Only dealing changes which boxes travel in what.
            if dealt is not loads and (key := Objective(problem).key)(laid_out) < key(loads):
                continue
            arranged = attrs.evolve(plan, loads=laid_out)
            if not check_plan(arranged, context.rules, context.passed):
                return arranged
        return None
