"""Every check of one container's load of built pallets and loose boxes."""

from collections.abc import Iterator, Mapping

from cubeout.constraints.ruleset import RuleSet, violations_in
from cubeout.model.box import Orientation
from cubeout.model.numbers import show
from cubeout.model.placement import Load, count_boxes, describe
from cubeout.model.stages import BuiltPallet, in_place, in_stock
from cubeout.model.violation import Violation
from cubeout.stages.merging import with_fields
from cubeout.stages.rooms import Rooms
from cubeout.stages.standing import Standing
from cubeout.validation.validator import check_load


class LoadCheck:
    """Checks loads twice: with each pallet as one box, and with its boxes where they stand."""

    def __init__(self, rooms: Rooms, built: Mapping[str, BuiltPallet]) -> None:
        staging = rooms.staging
        self._rooms, problem = rooms, staging.problem
        self.built = {n: with_fields(each, problem, staging.fields) for n, each in built.items()}
        boxes = [*(each.box for each in self.built.values()), *problem.boxes]
        #: The problem in which pallets are boxes.
        self.problem = staging.loading(boxes, in_stock(problem, {}))
        rules = staging.of_pallets(self.problem)
        # A pallet's weight is not at its middle, so where it lies is judged by its boxes alone.
        self._rules = RuleSet.with_checks(
            self.problem,
            [(r, [c for c in rules.checks if c.rule == r.name and c.incremental]) for r in rules],
        )
        self.standing = Standing(staging, self.built.values())

    def _loose(self, load: Load) -> Iterator[Violation]:
        container = self.problem.container(load.container)
        for name in count_boxes([load]) - in_place([container]):
            if name not in self.built:
                box = self.problem.box(name)
                if not self._rooms.may_go_loose(box, container):
                    yield Violation("pallets", f"{show(name)} fits a pallet, and must be on one")

    def _turned(self, load: Load) -> Iterator[Violation]:
        for index, one in enumerate(load.placements):
            built = self.built.get(one.box)
            if built and one.dx != built.box.length:
                lying = dict.fromkeys((b.box, b.dy, b.dx, b.dz) for b in built.cargo.placements)
                for name, *sides in lying:
                    if Orientation(*sides) not in self.problem.box(name).orientations:
                        yield Violation(
                            "orientation",
                            f"{describe(one)} is turned, and {show(name)} on it then lies "
                            f"{' × '.join(map(show, sides))}, which its rotation (fixed) forbids",
                            placements=(index,),
                        )

    def violations(self, load: Load) -> list[Violation]:
        """Return the violations within a load whose ids are known."""
        found = list(check_load(load, self.problem, self._rules))
        broken = {violation.rule for violation in found}
        if broken.isdisjoint(("overlap", "orientation")):  # Otherwise boxes stand nowhere.
            found += violations_in(self._turned(load))
            final = self.standing.violations(load, self.built)
            found += (violation for violation in final if violation.rule not in broken)
        return found + violations_in(self._loose(load))
