"""From a problem to a plan, by the beam engine."""

from collections.abc import Sequence

from cubeout.model import limits
from cubeout.model.errors import UnsupportedError
from cubeout.model.numbers import ZERO, show
from cubeout.model.placement import Load, count_boxes
from cubeout.model.plan import Plan
from cubeout.model.problem import Problem
from cubeout.plugin.job import Job
from cubeout.primitives.preference import Preference, best_twins_first
from cubeout.strategies.beam.effort import Meter
from cubeout.strategies.beam.instance import BeamInstance
from cubeout.strategies.beam.multi.patience import filler
from cubeout.strategies.beam.multi.search import MultiContainerSearch
from cubeout.strategies.beam.multi.tiers import split_by_tier
from cubeout.strategies.beam.multi.value_correction import packed
from cubeout.strategies.beam.rounds import Pattern, in_loading_order

#: The effort for a full container, which this many boxes count as: about five seconds.
_FULL_WORK, _FULL_BOXES = 6e9, 80
#: Fewer boxes get less, by this power of their number, but never less than a few milliseconds.
_POWER, _LEAST_WORK = 3.3, 5e6
#: Beyond a few containers, effort grows in step with the number of boxes.
_WORK_A_BOX = 1e6
#: Past this many boxes of a type, loads repeat, and more effort finds nothing new.
_BOXES_A_TYPE = 1000


def _effort(instance: BeamInstance) -> float:
    """Return the work to spend where there is no time limit."""
    boxes = sum(instance.demand.values()) - filler(instance)
    volume = instance.volume_of(instance.demand)
    if boxes and all(bin.stock for bin in instance.bins):
        room = sum(bin.volume * (bin.stock or 0) for bin in instance.bins)
        # Choosing among boxes that do not all fit takes effort too, but less.
        boxes = round(boxes * min(1.0, room / volume) ** 0.7)
        volume = min(volume, room)
    work = _FULL_WORK * min(boxes / _FULL_BOXES, 1.0) ** _POWER + _LEAST_WORK
    loads = volume / max((bin.volume for bin in instance.bins), default=1)
    different = min(boxes, _BOXES_A_TYPE * len(instance.demand))
    return max(work, min(_WORK_A_BOX * different, _FULL_WORK * loads / 2))


def _too_many(count: int) -> UnsupportedError:
    return UnsupportedError(
        f"{count:,} boxes fit, and a plan lists at most {limits.MAX_PLACEMENTS:,}. "
        "Split the order, or pack bundles as one box."
    )


def _loads(patterns: Sequence[Pattern]) -> list[Load]:
    made: dict[int, Load] = {}
    for pattern in patterns:
        if not pattern.sound:
            raise UnsupportedError(
                f"no load was found for {show(pattern.bin.container.id)} that keeps the rules "
                "together with the boxes already placed in it"
            )
        if id(pattern) not in made:
            made[id(pattern)] = pattern.bin.load(in_loading_order(pattern.bin, pattern.stacks))
    return [made[id(pattern)] for pattern in patterns]


def plan(problem: Problem, job: Job) -> Plan:
    """Return the best plan that the job's effort finds."""
    instance = BeamInstance(problem, job.constraints)
    only_one = len(instance.bins) == 1 and instance.bins[0].stock == 1
    if not only_one:
        split_by_tier(instance)
    endless = [bin for bin in instance.bins if bin.stock is None]
    certain = sum(
        n for item, n in instance.demand.items() if any(h.orientations[item] for h in endless)
    )
    if certain > limits.MAX_PLACEMENTS:
        raise _too_many(certain)
    search = MultiContainerSearch(instance, Meter(job, _effort(instance)))
    search.run()
    count = sum(packed(search.best).values())
    if count > limits.MAX_PLACEMENTS:
        raise _too_many(count)
    loads = _loads(search.best)
    if not search.complete and instance.rules.of(Preference):
        loads = best_twins_first(problem, instance.rules, loads)
    bound = search.bounds.bound()
    value = sum((problem.box(name).worth * n for name, n in count_boxes(loads).items()), ZERO)
    all_count = instance.objective.levels == 1 and all(box.worth for box in instance.boxes)
    one_price = only_one and len(instance.bins[0].tiers) < 2
    proven = search.proven or (one_price and all_count and bool(loads) and value == bound.value)
    return Plan(problem, loads, status="optimal" if proven else "feasible", bound=bound)
