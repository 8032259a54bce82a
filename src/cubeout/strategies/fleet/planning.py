"""From a problem to a plan, by the beam engine."""

from collections.abc import Sequence

from cubeout.constraints.preference import best_twins_first
from cubeout.model import limits
from cubeout.model.errors import UnsupportedError
from cubeout.model.leftovers import count_boxes
from cubeout.model.numbers import ZERO, show
from cubeout.model.placement import Load
from cubeout.model.plan import Plan
from cubeout.model.problem import Problem
from cubeout.plugin.job import Job
from cubeout.strategies.beam.cargo import Cargo
from cubeout.strategies.beam.effort import Meter
from cubeout.strategies.beam.rounds import Filling, in_loading_order
from cubeout.strategies.fleet.search import Fleet
from cubeout.strategies.fleet.sequence import packed

#: The effort for a full container, which this many boxes count as: about five seconds.
_FULL_WORK, _FULL_BOXES = 6e9, 80
#: Fewer boxes get less, by this power of their number, but never less than a few milliseconds.
_POWER, _LEAST_WORK = 3.3, 5e6
#: Beyond a few containers, effort grows in step with the number of boxes.
_WORK_A_BOX = 1e6
#: Past this many boxes of a type, loads repeat, and more effort finds nothing new.
_BOXES_A_TYPE = 1000


def _effort(cargo: Cargo) -> float:
    """Return the work to spend where there is no time limit."""
    boxes = sum(cargo.demand.values())
    volume = cargo.volume_of(cargo.demand)
    if boxes and all(hold.stock for hold in cargo.holds):
        room = sum(hold.volume * (hold.stock or 0) for hold in cargo.holds)
        # Choosing among boxes that do not all fit takes effort too, but less.
        boxes = round(boxes * min(1.0, room / volume) ** 0.7)
        volume = min(volume, room)
    work = _FULL_WORK * min(boxes / _FULL_BOXES, 1.0) ** _POWER + _LEAST_WORK
    loads = volume / max((hold.volume for hold in cargo.holds), default=1)
    different = min(boxes, _BOXES_A_TYPE * len(cargo.demand))
    return max(work, min(_WORK_A_BOX * different, _FULL_WORK * loads / 2))


def _too_many(count: int) -> UnsupportedError:
    return UnsupportedError(
        f"{count:,} boxes fit, and a plan lists at most {limits.MAX_PLACEMENTS:,}. "
        "Split the order, or pack bundles as one box."
    )


def _loads(fillings: Sequence[Filling]) -> list[Load]:
    made: dict[int, Load] = {}
    for filling in fillings:
        if not filling.sound:
            raise UnsupportedError(
                f"no load was found for {show(filling.hold.container.id)} that keeps the rules "
                "together with the boxes already placed in it"
            )
        if id(filling) not in made:
            made[id(filling)] = filling.hold.load(in_loading_order(filling.hold, filling.stacks))
    return [made[id(filling)] for filling in fillings]


def plan(problem: Problem, job: Job) -> Plan:
    """Return the best plan that the job's effort finds."""
    cargo = Cargo(problem, job)
    endless = [hold for hold in cargo.holds if hold.stock is None]
    certain = sum(n for item, n in cargo.demand.items() if any(h.ways[item] for h in endless))
    if certain > limits.MAX_PLACEMENTS:
        raise _too_many(certain)
    fleet = Fleet(cargo, Meter(job, _effort(cargo)))
    fleet.run()
    count = sum(packed(fleet.best).values())
    if count > limits.MAX_PLACEMENTS:
        raise _too_many(count)
    loads = _loads(fleet.best)
    if not fleet.complete and cargo.rules.keys() & {"priority", "value"}:
        loads = best_twins_first(problem, loads)
    bound = fleet.needs.bound()
    value = sum((problem.box(name).worth * n for name, n in count_boxes(loads).items()), ZERO)
    only_one = len(cargo.holds) == 1 and cargo.holds[0].stock == 1
    all_count = "priority" not in cargo.rules and all(box.worth for box in cargo.boxes)
    proven = fleet.proven or (only_one and all_count and bool(loads) and value == bound.value)
    return Plan(problem, loads, status="optimal" if proven else "feasible", bound=bound)
