"""Every rule holds for the boxes of a plan with pallets where they finally stand."""

import types
from pathlib import Path

import attrs
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from tests.stages.brute import broken
from tests.stages.problems import plain, with_rules

import cubeout
from cubeout import Axles, Box, Constraint, Container, Load, Pallet, Placement, Plan, Problem

CASES = Path(__file__).parent / "cases"
SEEDS = st.integers(0, 10**6)
#: One layer of cartons fills it, and two of it stack in the van.
EUR = Pallet("eur", 120, 80, 40, deck=10, tare=20, max_load=1000)
VAN = Container("van", 120, 80, 100, quantity=1)


def carton(name="a", quantity=8, weight=10, **fields):
    return Box(name, 60, 40, 40, weight, quantity, "upright", **fields)


def pack(*boxes, container=VAN, pallet=EUR, registry=None, **constraints):
    problem = Problem([container], boxes, constraints=constraints, pallets=[pallet])
    return cubeout.pack(problem, registry=registry, threads=1)


def quickly(problem):
    return cubeout.pack(problem, time_limit=0.1, threads=1)


@pytest.mark.parametrize(
    ("name", "rule"),
    [
        ("on-fragile", "max_load"),
        ("support", "min_support"),
        ("balance", "max_cog_offset"),
        ("turns-fixed", "orientation"),
        ("priority", "priority"),
    ],
)
def test_a_rule_does_not_lapse_between_the_stages(name, rule):
    plan = cubeout.load(CASES / f"pallet-{name}.plan.json")
    assert {each.rule for each in cubeout.validate(plan)} == {rule}


def test_no_pallet_is_put_on_boxes_that_bear_nothing():
    plan = cubeout.pack(cubeout.load(CASES / "pallet-on-fragile.json"))
    assert plan.summary.boxes == 1
    assert "max_load" in plan.unpacked[0].reason


def test_a_box_that_is_too_high_on_a_pallet_travels_loose():
    plan = cubeout.pack(cubeout.load(CASES / "fridge.json"))
    assert (plan.summary.boxes, len(plan.loads), plan.pallets) == (1, 1, ())


def test_a_lack_of_pallets_is_named():
    plan = cubeout.pack(cubeout.load(CASES / "reason-pallets-run-out.json"))
    assert (plan.summary.boxes, plan.unpacked[0].reason) == (1, "the pallets run out")


def test_a_lack_of_pallets_is_not_blamed_for_a_full_van():
    plan = pack(carton(quantity=12), pallet=attrs.evolve(EUR, quantity=2))
    assert (plan.summary.boxes, plan.unpacked[0].reason) == (8, "no room")


@pytest.mark.parametrize(
    ("fields", "packed", "rule"),
    [
        ({"max_load": 15}, 8, None),  # A carton, and a quarter of the deck.
        ({"max_load": 4}, 4, "max_load"),
        ({"max_pressure": 0.00625}, 8, None),  # 60 kg on 120 × 80.
        ({"max_pressure": 0.002}, 4, "max_pressure"),
        ({"max_layers": 2}, 8, None),  # A deck is no layer.
        ({"max_layers": 1}, 4, "max_layers"),
        ({"floor_only": True}, 4, "floor_only"),
    ],
)
def test_what_a_box_bears_counts_the_pallet_on_top(fields, packed, rule):
    plan = pack(carton(**fields))
    assert plan.summary.boxes == packed
    assert [rule in left.reason for left in plan.unpacked] == [True] * bool(rule)


def test_a_class_of_boxes_carries_no_pallet_of_another():
    plan = pack(carton("a", 4, stack_class="crate"), carton("b", 4))
    assert plan.summary.boxes == 4
    assert "stack_class" in plan.unpacked[0].reason


def test_the_heavier_pallet_goes_below():
    plan = pack(carton("light", 4, 1, stop=1), carton("heavy", 4, 30), heavy_below=True)
    assert [cargo.placements[0].box for cargo in plan.pallets] == ["heavy", "light"]


def test_a_cap_counts_boxes_and_not_pallets():
    vans = attrs.evolve(VAN, quantity=None)
    plan = pack(carton(tags=["battery"]), container=vans, caps=[{"of": "battery", "max": 4}])
    assert (plan.summary.boxes, len(plan.loads)) == (8, 2)


@pytest.mark.parametrize("limit", [{"max_weight": 100}, {"max_gross_weight": 600, "tare": 500}])
def test_the_last_pallet_is_built_to_the_payload_that_is_left(limit):
    plan = pack(carton(), container=attrs.evolve(VAN, **limit))
    assert [len(cargo.placements) for cargo in plan.pallets] == [4, 2]
    assert "weight limit" in plan.unpacked[0].reason


def test_payload_too_small_for_another_deck_goes_to_boxes_on_a_loaded_pallet():
    boxes = carton("heavy", 2, 30, priority=1), carton("light", 4, 5)
    plan = pack(*boxes, container=attrs.evolve(VAN, max_weight=90))
    assert (len(plan.pallets), plan.summary.boxes, plan.summary.weight) == (1, 4, 90)


def test_a_pallet_that_cannot_be_loaded_goes_to_other_boxes():
    boxes = carton("kit", 4, group="kit", priority=1), carton("b", 2)
    vans, one = attrs.evolve(VAN, quantity=None), attrs.evolve(EUR, quantity=1)
    plan = pack(*boxes, container=vans, pallet=one, caps=[{"of": "kit", "max": 3}])
    assert [left.box for left in plan.unpacked] == ["kit"]


def test_axles_hold_after_each_stop():
    """The first stop's pallet, behind the rear axle, lightens the front one until it is gone."""
    boxes = [carton("late", 1, 80, stop=2), carton("early", 1, 80, stop=1)]
    pallets = [Load("eur", [Placement(box.id, 30, 20, 0, 60, 40, 40)]) for box in boxes]
    load = Load("van", [Placement(f"eur #{n + 1}", 120 * n, 0, 0, 120, 80, 50) for n in (0, 1)])
    for each_stop in False, True:
        van = Container("van", 240, 80, 100, axles=Axles(0, 120, 40, 200, each_stop=each_stop))
        plan = Plan(Problem([van], boxes, pallets=[EUR]), [load], pallets=pallets)
        assert [each.rule for each in cubeout.validate(plan)] == ["axles"] * each_stop


def test_boxes_with_other_lists_of_containers_may_share_a_pallet():
    plan = pack(carton("a", 2), carton("b", 2))
    boxes = [carton("a", 2, containers=["van"]), carton("b", 2)]
    cool = attrs.evolve(VAN, id="cool")
    problem = attrs.evolve(plan.problem, boxes=boxes, containers=[VAN, cool])
    assert len(plan.pallets) == 1
    assert not cubeout.validate(attrs.evolve(plan, problem=problem))


def test_a_stated_size_is_the_one_that_the_boxes_are_judged_in():
    crate = Container("crate", 300, 80, 100, made_to_size=cubeout.MadeToSize(["length"]))
    plan = pack(carton(quantity=4), container=crate)
    plan = attrs.evolve(plan, problem=attrs.evolve(plan.problem, constraints={"max_cog_offset": 0}))
    assert not cubeout.validate(plan)
    assert plan.summary.loads[0].size.length == 120
    longer = attrs.evolve(plan.loads[0], size=cubeout.Size(200, 80, 100))
    assert [v.rule for v in cubeout.validate(attrs.evolve(plan, loads=[longer]))] == [
        "max_cog_offset"
    ]


@attrs.frozen
class ByPlace(Constraint):
    name = "low"

    def allows(self, placement, container, problem):
        return placement.box != "a" or placement.z <= 30


@attrs.frozen
class ByLoad(Constraint):
    name = "low"

    def check(self, load, problem):
        return ["too high" for one in load.placements if one.box == "a" and one.z > 30]


@attrs.frozen
class ByPrimitive(Constraint):
    name = "low"

    def restrictions(self, problem):
        return [cubeout.HeightRange("a", highest=30)]


@pytest.mark.parametrize("rule", [ByPlace, ByLoad, ByPrimitive])
def test_a_rule_of_a_plugin_sees_the_boxes_where_they_stand(rule):
    plugin = types.ModuleType("plugin")
    plugin.cubeout_constraints = cubeout.hookimpl(lambda: [rule])
    registry = cubeout.Registry([plugin])
    plan = pack(carton(), registry=registry, low=True)
    assert (plan.summary.boxes, plan.unpacked[0].reason) == (4, "the rule low keeps it out")
    stacked = attrs.evolve(pack(carton()), problem=plan.problem)
    assert {each.rule for each in cubeout.validate(stacked, registry=registry)} == {"low"}


@settings(max_examples=25)
@given(SEEDS)
def test_plans_pass_a_brute_force_check_and_leave_out_no_box_that_goes_alone(seed):
    problem = with_rules(plain(seed), seed)
    plan = quickly(problem)
    assert not broken(plan)
    if all(each.quantity is None for each in (*problem.containers, *problem.pallets)):
        for left in (left for left in plan.unpacked if not problem.box(left.box).group):
            boxes = [attrs.evolve(b, quantity=int(b.id == left.box)) for b in problem.boxes]
            assert quickly(attrs.evolve(problem, boxes=boxes)).unpacked


@settings(max_examples=10)
@given(SEEDS)
def test_the_validator_agrees_with_brute_force(seed):
    free = quickly(plain(seed))
    for number in range(8):
        plan = attrs.evolve(free, problem=with_rules(free.problem, seed + number, chance=0.06))
        # A fixed box is also held to its rotation on the pallet, however that is turned.
        if not any(box.rotation == "fixed" for box in plan.problem.boxes):
            found, expected = {each.rule for each in cubeout.validate(plan)}, broken(plan)
            assert found <= expected
            assert bool(found) == bool(expected)
