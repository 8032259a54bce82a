"""The problems that a strategy is tried on.

They are tiny, so that an exact method ends in milliseconds. Most have one upright box type and one
container, which even a specialised strategy takes. Each rule's problem tempts a breach of it.
"""

from collections.abc import Iterator
from typing import Any, ClassVar

import attrs

from cubeout.constraints.base import Constraint
from cubeout.model.box import Box
from cubeout.model.container import Axles, Clearance, Container, Door
from cubeout.model.placement import Load, Placement
from cubeout.model.problem import Problem
from cubeout.plugin.hooks import hookimpl


@attrs.frozen
class Trial:
    """A problem, and what a plan that is known for it achieves.

    Parameters
    ----------
    name
        What the problem tries, as a fault names it.
    problem
        The problem.
    boxes
        Where given, the best plan packs this many boxes, and no plan packs more.
    containers
        Where given, every box goes into this many containers, and into no fewer.
    """

    name: str
    problem: Problem
    boxes: int | None = None
    containers: int | None = None


@attrs.frozen
class OneBoxEach(Constraint):
    """A third party's rule, for a strategy that says it keeps all: one box a container."""

    name: ClassVar[str] = "one_box_each"

    def check(self, load: Load, problem: Problem) -> Iterator[str]:
        if len(load.placements) > 1:
            yield f"it holds {len(load.placements)} boxes, and may hold one"


@hookimpl
def cubeout_constraints() -> list[type[Constraint]]:
    """Return the rule that only these problems use."""
    return [OneBoxEach]


def _box(name: str, length: Any, width: Any, height: Any, count: int | None, **more: Any) -> Box:
    return Box(name, length, width, height, quantity=count, **{"rotation": "upright", **more})


def _bin(length: Any, width: Any, height: Any, **more: Any) -> Container:
    return Container("bin", length, width, height, **{"quantity": 1, **more})


def _problem(container: Container, *boxes: Box, **rules: Any) -> Problem:
    return Problem([container], boxes, constraints={"min_support": 0, **rules})


def plain_trials() -> Iterator[Trial]:
    """Yield problems in which no rule binds: those that every strategy must get right."""
    cube = _box("cube", 2, 2, 2, 3)
    yield Trial("one box", _problem(_bin(5, 4, 3), _box("a", 4, 3, 2, 1)), 1, 1)
    yield Trial("fewer boxes than fit", _problem(_bin(4, 4, 4), cube), 3, 1)
    yield Trial("more boxes than fit", _problem(_bin(5, 3, 3), cube), 2)
    yield Trial("as many as fit", _problem(_bin(4, 2, 4), _box("a", 2, 2, 2, None)), 4)
    yield Trial("a pinwheel", _problem(_bin(5, 5, 1), _box("a", 3, 2, 1, 5)), 4)
    tenth = _box("a", "0.1", "0.25", "0.7", 4)
    yield Trial("decimal sizes", _problem(_bin("0.3", "0.25", "0.7"), tenth), 3)
    yield Trial("padding", _problem(_bin(7, 3, 3), _box("a", 2, 2, 2, 3, padding="0.5")), 2)
    yield Trial("a box that fits nowhere", _problem(_bin(3, 3, 3), _box("a", 4, 2, 2, 1)), 0)
    yield Trial("a quantity of 0", _problem(_bin(4, 4, 4), _box("a", 2, 2, 2, 0)), 0)
    yield Trial("no container in stock", _problem(_bin(4, 4, 4, quantity=0), cube), 0)
    for rotation, count in (("any", 2), ("upright", 0), ("fixed", 0), (["length"], 2)):
        long = _box("a", 5, 2, 3, 3, rotation=rotation)
        yield Trial(f"the rotation {rotation}", _problem(_bin(4, 3, 5), long), count)
    fixed = _box("a", 3, 2, 1, 4, rotation="fixed")
    yield Trial("boxes that may not turn", _problem(_bin(5, 3, 1), fixed), 1)
    yield Trial("two containers in stock", _problem(_bin(2, 2, 3, quantity=2), cube), 2)
    yield Trial("containers without end", _problem(_bin(4, 2, 2, quantity=None), cube), 3, 2)
    for rotation in "upright", "any":
        mixed = [
            _box("slab", 4, 3, 1, 1, rotation=rotation),
            _box("brick", 3, 2, 2, 2, rotation=rotation),
            _box("pole", 9, 1, 1, 1, rotation=rotation),
        ]
        yield Trial(f"mixed boxes, {rotation}", _problem(_bin(4, 3, 3), *mixed), 3)
    kinds = [Container("small", 2, 2, 2, quantity=1, cost=1), Container("large", 4, 2, 2, cost=3)]
    yield Trial("two container types", Problem(kinds, [cube], constraints={"min_support": 0}), 3, 2)


def rule_trials() -> Iterator[Trial]:
    """Yield problems in each of which one rule binds."""
    cubes = _box("a", 2, 2, 2, 4, weight=10)
    for share in 0.75, 1:
        rule = {"min_support": share}
        yield Trial(f"min_support {share}", _problem(_bin(5, 2, 4), cubes, **rule), 4, 1)
        steps = _box("post", 2, 2, 3, 1), _box("stub", 2, 2, 1, 1), _box("plank", 4, 2, 1, 1)
        yield Trial(f"min_support {share}, mixed", _problem(_bin(4, 2, 5), *steps, **rule), 3, 1)
    yield Trial("max_weight", _problem(_bin(4, 2, 4, max_weight=25), cubes), 2)
    heavy = _box("b", 1, 2, 2, 2, weight="7.5")
    yield Trial("max_weight, mixed", _problem(_bin(6, 2, 4, max_weight=27), cubes, heavy))
    yield Trial("max_load", _problem(_bin(2, 2, 8), attrs.evolve(cubes, max_load=15)))
    yield Trial("max_load 0", _problem(_bin(4, 2, 4), attrs.evolve(cubes, max_load=0)))
    one = attrs.evolve(cubes, quantity=1)
    yield Trial("max_cog_offset", _problem(_bin(6, 6, 2), one, max_cog_offset=1))
    yield Trial("axles", _problem(_bin(8, 2, 2, axles=Axles(0, 8, 7, 7)), one))
    yield Trial("door", _problem(_bin(4, 4, 4, door=Door(3, 1)), cubes), 0)
    yield Trial("clearance", _problem(_bin(6, 4, 4, clearance=Clearance(1, 1, 1)), cubes), 2)
    there = [Placement("a", 1, 0, 0, 2, 2, 2)]
    yield Trial("placed", _problem(_bin(6, 2, 2, placed=there), cubes), 2)
    yield Trial("group", _problem(_bin(6, 2, 2), attrs.evolve(cubes, group="order")), 0)
    row, single = _bin(4, 2, 2), _bin(3, 2, 2)
    a, b = _box("a", 2, 2, 2, 1), _box("b", 2, 2, 2, 1)
    yield Trial("apart", _problem(row, a, b, apart=[["a", "b"]]), 1)
    for first, second in (1, 2), (2, 1):
        for field, container in ("stop", row), ("priority", single), ("value", single):
            pair = _box("a", 2, 2, 2, 1, **{field: first}), _box("b", 2, 2, 2, 1, **{field: second})
            yield Trial(f"{field} {first} then {second}", _problem(container, *pair))
    yield from _stacking_trials()
    yield from _company_trials()
    yield Trial("a plugin's constraint", _problem(row, cubes, one_box_each=True), 1)


def _stacking_trials() -> Iterator[Trial]:
    tower, cubes = _bin(2, 2, 8), _box("a", 2, 2, 2, 4, weight=10)
    yield Trial("floor_only", _problem(tower, attrs.evolve(cubes, floor_only=True)), 1)
    yield Trial("max_layers", _problem(tower, attrs.evolve(cubes, max_layers=2)))
    yield Trial("max_pressure", _problem(tower, attrs.evolve(cubes, max_pressure=3)))
    crates, tubs = _box("a", 2, 2, 2, 2, stack_class="crate"), _box("b", 2, 2, 2, 2)
    yield Trial("stack_class", _problem(tower, crates, tubs))
    for first, second in (1, 9), (9, 1):
        pair = _box("a", 2, 2, 3, 1, weight=first), _box("b", 2, 2, 2, 1, weight=second)
        yield Trial(f"heavy_below, {first} and {second}", _problem(tower, *pair, heavy_below=True))


def _company_trials() -> Iterator[Trial]:
    row, cubes = _bin(8, 2, 2), _box("a", 2, 2, 2, 4, weight=10)
    yield Trial("caps", _problem(row, cubes, caps=[{"of": "a", "sum": "count", "max": 3}]), 3)
    tagged = _box("a", 2, 2, 2, 1, tags=["food"]), _box("b", 2, 2, 2, 1, tags=["bleach"])
    yield Trial("apart by tag", _problem(row, *tagged, apart=[["food", "bleach"]]), 1)
    kinds = [_bin(8, 2, 2), Container("cool", 4, 2, 2, quantity=1, cost=5)]
    chilled = attrs.evolve(cubes, containers=["cool"])
    yield Trial("containers", Problem(kinds, [chilled], constraints={"min_support": 0}), 2)
    one = attrs.evolve(cubes, quantity=1)
    yield Trial("max_cog_offset across", _problem(_bin(6, 6, 2), one, max_cog_offset={"width": 1}))
    # The last stop's box overloads the front axle once the first's no longer lifts it.
    lorry = _bin(4, 2, 2, axles=Axles(0, 2, 4, 40, each_stop=True))
    drops = (attrs.evolve(one, id=name, stop=stop) for name, stop in (("a", 2), ("b", 1)))
    yield Trial("axles at each stop", _problem(lorry, *drops))


def long_trials() -> Iterator[Trial]:
    """Yield problems on which a search could run for long, the largest first."""
    for types, count in (20, 8), (4, 3):
        boxes = [
            _box(str(n), 23 + n * 7 % 31, 17 + n * 11 % 23, 13 + n * 5 % 19, count)
            for n in range(types)
        ]
        side = 30 + 5 * types
        yield Trial(f"{types * count} mixed boxes", _problem(_bin(side + 11, side, side), *boxes))
    yield Trial("one layer of many", _problem(_bin(74, 46, 3), _box("a", 7, 5, 3, None)))
