"""The second stage: loads built pallets and loose boxes, and keeps only loads that are valid."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache, partial

import attrs

from cubeout.constraints.ruleset import RuleSet
from cubeout.model.box import Box
from cubeout.model.placement import Load, count_boxes
from cubeout.model.plan import Plan
from cubeout.model.stages import built_pallets, in_stock, unfolded
from cubeout.model.violation import Violation
from cubeout.primitives.sharing import Together
from cubeout.stages.lifting import Care, Lifting
from cubeout.stages.loads import LoadCheck
from cubeout.stages.moving import centre_of_weight, moved
from cubeout.stages.rooms import Rooms
from cubeout.stages.rules import Relayed, Solver, Stage, additions

#: Where loads may have to be made again, a search takes this share of the time left.
_SHARE = 0.6


class Loading:
    """The pallets and loose boxes that wait, and the loads that are made of them.

    Pallets with the same cargo are one type of box. `used` counts the containers that are gone.
    """

    def __init__(
        self, rooms: Rooms, cargoes: Sequence[Load], loose: Sequence[Box], used: Counter[str]
    ) -> None:
        self._rooms, self._staging, self._loose, self._used = rooms, rooms.staging, loose, used
        alike = Counter(cargoes)
        self._check = LoadCheck(rooms, built_pallets(self._staging.problem, list(alike)))
        self._violations = cache(self._check.violations)
        self.built = self._check.built
        self._counts = {name: alike[each.cargo] for name, each in self.built.items()}
        self.loads: list[Load] = []
        #: Why a pallet or a loose box waits, by its id.
        self.reasons: dict[str, str] = {}
        self.strategy = ""

    def waiting(self) -> Counter[str]:
        """Return how many of each kind of built pallet are in no load."""
        return Counter(self._counts) - count_boxes(self.loads)

    def _stage(self, care: Care) -> tuple[Stage, bool]:
        """Return the problem of what waits, and whether its plan is sure to be valid."""
        staging, loaded, waiting = self._staging, count_boxes(self.loads), self.waiting()
        loose = [
            attrs.evolve(box, quantity=box.quantity and box.quantity - loaded[box.id])
            for box in self._loose
        ]
        lifting = Lifting(self._rooms, {name: self.built[name] for name in waiting}, loose, care)
        boxes = [attrs.evolve(lifting.box(name), quantity=n) for name, n in waiting.items()]
        used = self._used + Counter(load.container for load in self.loads)
        containers = [lifting.container(each) for each in in_stock(staging.problem, used)]
        problem = staging.loading(boxes + loose, containers)
        added = additions(staging.final, lifting.restate, staging.of_pallets(problem))
        standing = self._check.standing

        def judge(rules: RuleSet, load: Load) -> Iterator[Violation]:
            return rules.objections(standing.as_boxes(load, self.built))

        added += (Relayed(r, partial(judge, standing.alone(r))) for r in standing.rules.callbacks)
        sure = not lifting.stacks and all(check.incremental for check in standing.rules.checks)
        return Stage(problem, staging.of_pallets, added), sure

    def _settled(self, load: Load) -> Load | None:
        """Return a load if it is valid, or is once its weight is where the search took it to be."""
        if not self._violations(load):
            return load
        check = self._check
        container = check.problem.container(load.container)
        meant = centre_of_weight(load, check.problem)
        true = centre_of_weight(unfolded(load, self.built), check.standing.problem)
        if container.placed or meant is None or true is None:
            return None
        middle = container.length / 2, container.width / 2
        for x, y in meant, middle:
            if not self._violations(other := moved(load, container, x - true[0], y - true[1])):
                return other
        return None

    def _shortened(self, load: Load) -> Load | None:
        """Return a valid load of what went in first, in which no group is cut."""
        placed = set(self._check.problem.container(load.container).placed)
        boxes = sorted(load.placements, key=lambda one: one not in placed)
        groups = [set(each.boxes) for each in self._staging.final.of(Together)]
        cuts = (len(boxes) - 2**power for power in range(len(boxes).bit_length()))
        for cut in (*cuts, len(placed) or 1):
            kept, rest = (Load(load.container, part) for part in (boxes[:cut], boxes[cut:]))
            ours, theirs = (count_boxes([unfolded(part, self.built)]) for part in (kept, rest))
            whole = all(each.isdisjoint(ours) or each.isdisjoint(theirs) for each in groups)
            if cut >= max(len(placed), 1) and whole and (found := self._settled(kept)):
                return found
        return None

    def _blame(self, load: Load, plan: Plan) -> None:
        rules = {rule.name: rule for rule in self._check.standing.rules}
        if rule := rules.get(self._violations(load)[0].rule):
            for name in count_boxes([load]):
                self.reasons.setdefault(name, rule.reason(plan.problem.box(name), plan))

    def run(self, solve: Solver) -> None:
        """Make loads. What was in one that is not valid is loaded again, with more care."""
        care = Care.NONE
        while True:
            stage, sure = self._stage(care)
            plan = solve(stage, 1.0 if sure else _SHARE)
            self.strategy = self.strategy or plan.strategy
            self.reasons = {left.box: left.reason for left in plan.unpacked} | self.reasons
            settled = list(map(self._settled, plan.loads))
            failed = [load for load, good in zip(plan.loads, settled, strict=True) if not good]
            kept = list(filter(None, settled))
            for load in failed:
                self._blame(load, plan)
                kept += filter(None, [self._shortened(load)] if care is Care.MOST else [])
            self.loads += kept
            if not failed or (care is Care.MOST and not kept):
                return
            care = Care(min(care + 1, Care.MOST))
