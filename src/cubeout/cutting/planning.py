"""Packs a problem in which some cartons are made to size.

The engines choose among fixed sizes, so they are given a catalogue, and each load that they make is
then sized on its own. Their proof stands only if the catalogue has the best size for every load.
"""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from itertools import product

import attrs

from cubeout.constraints.base import Constraint
from cubeout.constraints.ruleset import RuleSet
from cubeout.cutting.carton import Carton
from cubeout.cutting.catalogue import ladder
from cubeout.cutting.sizing import Sized, Sizer, is_settled_by_sums, tightened
from cubeout.model import limits
from cubeout.model.container import Container
from cubeout.model.leftovers import why_it_fits_nowhere
from cubeout.model.numbers import ZERO, tidy
from cubeout.model.objective import Objective, price_of_loads
from cubeout.model.placement import Load, count_boxes
from cubeout.model.plan import Bound, Plan
from cubeout.model.problem import Problem
from cubeout.model.shapes import least_volume
from cubeout.model.size import Catalogue, Size
from cubeout.plugin.job import Job, allowed_work, portion, shortened
from cubeout.primitives.sharing import Together
from cubeout.strategies.beam.effort import Meter
from cubeout.strategies.exact.size import MAX_BOXES

#: The work of sizing a load, for each box in it; the most for one load, and for all of a plan's.
_WORK_A_BOX, _MOST_FOR_A_LOAD, _MOST_WORK = 2e7, 1e9, 3e9
#: An order has a carton sized for each set of its boxes if it has at most so many boxes and sets.
_FEW_BOXES, _FEW_SETS = 16, 64
#: Each of those sets gets this share of the usual work.
_FOR_A_SET = 0.1
#: The most sizes that are all offered at once, and the most that are added from a plan's loads.
_MOST_SIZES, _MOST_ADDED = 120, 20

Counts = Mapping[str, int]
#: By container's id.
Sizes = dict[str, list[Size]]


def _least_cost(container: Container) -> Decimal:
    rate = container.rate
    return container.cost + (min(band.price for band in rate.bands) if rate else ZERO)


def _sets(counts: Counts) -> Iterator[Counts]:
    for numbers in product(*(range(count + 1) for count in counts.values())):
        if any(numbers):
            yield {name: n for name, n in zip(counts, numbers, strict=True) if n}


def _with(sizes: Sizes, loads: Iterable[Load | None]) -> Sizes:
    more = {name: list(own) for name, own in sizes.items()}
    for load in loads:
        if load and load.size and load.size not in more.setdefault(load.container, []):
            more[load.container].append(load.size)
    return more


class Cutter:
    """Plans one problem. `engine` packs a problem with catalogues; `rules_of` gives its rules."""

    def __init__(
        self,
        problem: Problem,
        job: Job,
        engine: Callable[[Problem, Job], Plan],
        rules_of: Callable[[Problem], Sequence[Constraint]],
    ) -> None:
        self._problem, self._job, self._engine = problem, job, engine
        self._rules = RuleSet(problem, job.constraints)
        self._rules_of: Callable[[Problem], RuleSet] = lambda part: RuleSet(part, rules_of(part))
        self._sizer, self._key = Sizer(self._rules, self._rules_of), Objective(problem).key
        self._stocked = [each for each in problem.containers if each.quantity != 0]
        self._cut = [each for each in self._stocked if each.made_to_size]
        self._counts = {
            box.id: limits.MAX_QUANTITY if box.quantity is None else box.quantity
            for box in problem.boxes
            if box.quantity != 0 and why_it_fits_nowhere(box, problem) is None
        }
        self._total = sum(self._counts.values())
        self._ample = [e for e in self._cut if (problem.stock(e) or math.inf) >= self._total]
        self._sized: dict[frozenset[tuple[str, int]], Sized] = {}
        self._best: Sequence[Load] = ()
        self._spare_work = allowed_work(job, _MOST_WORK)

    def _meter(self, counts: Counts, share: float, effort: float = 1) -> Meter:
        """Return the effort for one load: a share of the time or of the work that is left."""
        work = min(effort * _WORK_A_BOX * sum(counts.values()), _MOST_FOR_A_LOAD)
        return Meter(portion(self._job, share), min(work, self._spare_work * share))

    def _size(self, counts: Counts, share: float, effort: float = 1) -> Sized:
        meter = self._meter(counts, share, effort)
        sized = self._sizer.size(counts, self._cut, meter)
        self._sized[frozenset(counts.items())] = sized
        self._spare_work -= 0 if meter.timed else meter.spent
        return sized

    def _offer(self, loads: Sequence[Load]) -> None:
        if not self._best or self._key(loads) > self._key(self._best):
            self._best = loads

    def _pack(self, sizes: Sizes, share: float) -> Plan:
        """Return an engine's plan where each carton comes in some sizes only."""
        containers = []
        for each in self._problem.containers:
            made, own = each.made_to_size, tuple(sizes.get(each.id, ()))
            offered = made and Catalogue(made.sides, made.step, sizes=own)
            containers.append(attrs.evolve(each, made_to_size=offered) if made else each)
        part = attrs.evolve(self._problem, containers=containers)
        job = attrs.evolve(shortened(self._job, share), constraints=self._rules_of(part))
        return self._engine(part, job)

    def _resized(self, loads: Sequence[Load], share: float) -> list[Load]:
        """Return each load in the best carton that a share of the effort left can find."""
        distinct = {id(load): load for load in loads}
        done: dict[object, Load] = {}
        best: dict[int, Load] = {}
        for number, (identity, load) in enumerate(distinct.items()):
            counts, own = count_boxes([load]), self._problem.container(load.container)
            same = own.id, frozenset(counts.items())
            if same not in done:
                done[same] = tightened(load, self._rules)
                free = [each for each in self._cut if each is own or each in self._ample]
                known = self._sized.get(same[1], Sized(None, False))
                if known.load and any(known.load.container == each.id for each in free):
                    done[same] = max(done[same], known.load, key=lambda each: self._key([each]))
                meter = self._meter(counts, share / (len(distinct) - number))
                if meter.left > 0 and not own.placed and not (known.proven and free == self._cut):
                    sized = self._sizer.size(counts, free, meter, done[same])
                    self._spare_work -= 0 if meter.timed else meter.spent
                    done[same] = sized.load or load
            best[identity] = done[same]
        return [best[id(load)] for load in loads]

    def _every_size(self) -> tuple[Sizes, bool] | None:
        """Return all the sizes that any load may need, if few, and whether that is sure."""
        sizes: Sizes = {}
        sure = True
        for container in self._cut:
            fitting = {
                name: count
                for name, count in self._counts.items()
                if container.orientations(self._problem.box(name))
            }
            if fitting:
                carton = Carton(container, fitting, self._rules, every=False)
                if sum(map(len, sizes.values())) + math.prod(map(len, carton.sizes)) > _MOST_SIZES:
                    return None
                sizes[container.id] = [Size(*sides) for sides in product(*carton.sizes)]
                sure &= is_settled_by_sums(carton, self._rules)
        return sizes, sure

    def _catalogue(self) -> tuple[Sizes, bool]:
        """Return sizes for an order that may be split, and whether they hold the best plan's."""
        if self._total <= MAX_BOXES and (every := self._every_size()):
            return every
        counts = self._counts
        if self._total <= _FEW_BOXES and math.prod(n + 1 for n in counts.values()) <= _FEW_SETS:
            sets = [each for each in _sets(counts) if each != counts]
            for number, each in enumerate(sets):
                self._size(each, 0.5 / (len(sets) - number), _FOR_A_SET)
            sizes = _with({}, (each.load for each in self._sized.values()))
            sure = all(each.proven for each in self._sized.values())
            if sure and (len(self._cut) == 1 or self._ample == self._cut):
                return sizes, True
        else:
            sizes = {}
            groups = self._rules.of(Together) if any(each.rate for each in self._cut) else []
            for group in groups:
                together = Counter({name: counts.get(name, 0) for name in group.boxes})
                if all(together.values()):
                    self._size(together, 0.3 / len(groups), _FOR_A_SET)
        for container in self._cut:
            more = ladder(container, counts, self._rules)
            sizes[container.id] = list(dict.fromkeys([*sizes.get(container.id, ()), *more]))
        return _with(sizes, (each.load for each in self._sized.values())), False

    def _search(self) -> bool:
        """Find the best loads, and return whether they are proven."""
        least = min(map(_least_cost, self._stocked), default=ZERO)
        whole = Sized(None, True)
        if self._counts and self._total <= limits.MAX_PLACEMENTS:
            whole = self._size(self._counts, 0.5)
        if whole.load and not any(each.placed for each in self._stocked):
            self._offer([whole.load])
            if price_of_loads(self._problem, self._best)[0] <= 2 * least:  # No split costs less.
                if self._cut == self._stocked:
                    return whole.proven
                plan = self._pack(_with({}, [whole.load]), 1)
                self._offer([tightened(load, self._rules) for load in plan.loads])
                return whole.proven and plan.status == "optimal"
        sizes, complete = self._catalogue()
        plan = self._pack(sizes, 0.5)
        if complete and plan.status == "optimal":
            self._offer(plan.loads)
            return True
        self._offer(self._resized(plan.loads, 0.5))
        # With the sizes that those loads need, the engine may find a better way to share the boxes.
        more = _with(sizes, list({id(load): load for load in self._best}.values())[:_MOST_ADDED])
        if more != sizes and self._total <= MAX_BOXES and not self._job.should_stop():
            self._offer(self._resized(self._pack(more, 0.5).loads, 1))
        return False

    def _bound(self, proven: bool) -> Bound | None:
        problem, counts = self._problem, self._counts
        if not counts or count_boxes(self._best) != Counter(counts):
            return None
        volume = sum(least_volume(problem.box(name)) * count for name, count in counts.items())
        fewest = math.ceil(volume / max(each.volume for each in self._stocked))
        cost = fewest * min(map(_least_cost, self._stocked))
        if proven:
            cost = price_of_loads(problem, self._best)[0]
        return Bound(containers=fewest, cost=tidy(cost))

    def plan(self) -> Plan:
        """Return the best plan found."""
        proven = self._search()
        status = "optimal" if proven else "feasible"
        return Plan(self._problem, self._best, status=status, bound=self._bound(proven))
