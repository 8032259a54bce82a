"""A plugin's rule, in each of the ways to write one."""

import json
import random

import attrs
import pytest
from tests.handmade import Row, registry_with
from tests.strategies.exact.orders import CARTONS, cartons_of, parcel

import cubeout
from cubeout import Box, Constraint, Container, Field, InputError, Problem, UnsupportedError, pack

CAGE = Container("cage", 80, 40, 150, quantity=1)


@attrs.frozen
class Declared(Constraint):
    name = "low"
    box_fields = (Field("lift", "length", headers=("highest shelf",), on_pallet="min"),)

    def restrictions(self, problem):
        return [cubeout.HeightRange(box.id, highest=box.get("lift")) for box in problem.boxes]

    def reason(self, box, plan):
        return "nobody can lift it higher"


@attrs.frozen
class ByBox(Constraint):
    name, box_fields, reason = "low", Declared.box_fields, Declared.reason

    def allows(self, placement, container, problem):
        most = problem.box(placement.box).get("lift")
        return most is None or placement.z <= most


@attrs.frozen
class ByLoad(Constraint):
    name, box_fields, reason = "low", Declared.box_fields, Declared.reason

    def check(self, load, problem):
        for one in load.placements:
            if not ByBox().allows(one, None, problem):
                yield f"{one.box} is too high"


@attrs.frozen
class NeverBites(Constraint):
    name = "never"

    def check(self, load, problem):
        return ()


WAYS = pytest.mark.parametrize("rule", [Declared, ByBox, ByLoad])


def batteries(count=6):
    return Box("battery", 40, 40, 50, 30, count, "upright", attributes={"lift": 60})


@WAYS
@pytest.mark.parametrize("strategy", [None, "exact", "beam"])
def test_every_engine_steers_by_it_and_gives_its_reason(rule, strategy):
    problem = Problem([CAGE], [batteries(), Box("foam", 40, 40, 50, 1, 2)])
    plan = pack(problem, strategy, registry=registry_with(constraints=[rule]))
    assert sorted(one.box for one in plan.loads[0].placements if one.z == 100) == ["foam", "foam"]
    assert plan.summary.boxes == 6


@WAYS
def test_its_reason_is_given_for_what_it_keeps_out(rule):
    plan = pack(Problem([CAGE], [batteries()]), registry=registry_with(constraints=[rule]))
    assert [(left.quantity, left.reason) for left in plan.unpacked] == [
        (2, "nobody can lift it higher")
    ]


@WAYS
def test_a_floor_rule_leaves_nothing_over_and_wastes_no_container(rule):
    chance = random.Random(1)
    boxes = [
        Box(
            str(n),
            *(chance.randrange(200, 400, 10) for _ in range(3)),
            quantity=8,
            attributes={} if n % 6 else {"lift": 0},
        )
        for n in range(60)
    ]
    problem = Problem([cubeout.equipment("20ft")], boxes)
    summary = pack(problem, time_limit=2, registry=registry_with(constraints=[rule])).summary
    assert (summary.unpacked, summary.containers) == (0, 1)


def test_capacity_keeps_it_or_says_that_it_cannot():
    declared, in_python = (registry_with(constraints=[rule]) for rule in (Declared, ByLoad))
    assert cubeout.capacity(batteries(None), CAGE, registry=declared).count == 4
    with pytest.raises(UnsupportedError, match="breaks the rule low"):
        cubeout.capacity(batteries(None), CAGE, registry=in_python)


@WAYS
def test_a_strategy_that_does_not_know_it_is_refused(rule):
    with pytest.raises(UnsupportedError, match="low"):
        pack(Problem([CAGE], [batteries()]), Row(), registry=registry_with(constraints=[rule]))


def test_its_field_is_a_key_of_files_that_is_read_strictly(tmp_path):
    registry, path = registry_with(constraints=[Declared]), tmp_path / "order.json"
    data = cubeout.to_dict(Problem([CAGE], [attrs.evolve(batteries(), attributes={})]))
    data["boxes"][0]["lift"] = 60
    path.write_text(json.dumps(data))
    cubeout.dump(pack(cubeout.load(path, registry=registry), registry=registry), path)
    plan = cubeout.load(path, registry=registry)
    assert (plan.problem.boxes[0].get("lift"), plan.summary.boxes) == (60, 4)
    data["boxes"][0]["lift"] = "high"
    path.write_text(json.dumps(data))
    with pytest.raises(InputError, match=r"boxes\[0\].*lift.*not a number"):
        pack(cubeout.load(path, registry=registry), registry=registry)


def test_a_rule_that_never_bites_changes_no_orders_cartons():
    registry = registry_with(constraints=[NeverBites])
    for seed in range(60):
        chance = random.Random(seed)
        boxes = parcel(chance, chance.randint(1, 10))
        plain = pack(Problem(CARTONS, boxes))
        ruled = pack(Problem(CARTONS, boxes, constraints={"never": True}), registry=registry)
        assert (cartons_of(ruled), ruled.status) == (cartons_of(plain), plain.status)
