"""A plan with every rule that has a label, and with awkward tags and meta."""

import types

import attrs

import cubeout
from cubeout import Box, Container, Load, Pallet, Placement, Plan, Problem, Units


@attrs.frozen
class TwoPeople(cubeout.Constraint):
    name = "two_people"
    over: int

    def label(self, box, units):
        return (
            f"two people <b>over</b> {self.over} {units.weight}" if box.weight > self.over else None
        )


_PLUGIN = types.ModuleType("plugin")
_PLUGIN.cubeout_constraints = cubeout.hookimpl(lambda: [TwoPeople])
REGISTRY = cubeout.Registry([_PLUGIN], installed=False)
LABELS = {
    "pump": {
        "this side up",
        "bears 90 kg",
        "stop 2",
        "floor only",
        "only in van",
        "two people <b>over</b> 25 kg",
    },
    "eggs": {"at most 3 high", "stacks only with crate", "bears 0.05 kg/cm²"},
}


def plan(on_pallets=False):
    pump = Box(
        "pump",
        60,
        40,
        50,
        40,
        2,
        "upright",
        max_load=90,
        stop=2,
        floor_only=True,
        containers=["van"],
        tags=["metal", "a,b"],
        meta={"po": "004471", "note": "=1+1 <b>x</b>", "serial": 12345678901234567890},
    )
    eggs = Box(
        "eggs",
        60,
        40,
        30,
        8,
        max_layers=3,
        stack_class="crate",
        max_pressure=0.05,
        meta={"lots": [1, {"é": True}], "offset": -5},
    )
    problem = Problem(
        [Container("van", 320, 170, 180, meta={"plate": "AB-12 <i>"})],
        [pump, eggs],
        Units("cm"),
        {"two_people": 25},
        pallets=[Pallet("eur", 120, 80, 100, deck=15, max_load=500)] * on_pallets,
        meta={"order": "</small><script>alert(1)</script>"},
    )
    if not on_pallets:
        boxes = [Placement(b.id, 0, 40 * n, 0, *b.outer) for n, b in enumerate(problem.boxes)]
        return Plan(problem, [Load("van", boxes)])
    built = [
        Placement(f"eur #{n + 1}", 0, 80 * n, 0, 120, 80, 15 + b.height)
        for n, b in enumerate(problem.boxes)
    ]
    pallets = [Load("eur", [Placement(box.id, 0, 0, 0, *box.outer)]) for box in problem.boxes]
    return Plan(problem, [Load("van", built)], pallets=pallets)
