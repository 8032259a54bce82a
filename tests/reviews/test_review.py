"""cubeout.review: loads built so that what is wrong with them is known beforehand."""

import itertools
from fractions import Fraction

import attrs
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from tests.reports.plans import grid, two_stage_plan

import cubeout
from cubeout import Box, Container, Load, Placement, Plan, Problem, Units, equipment

SEA = Container("20ft", 6000, 2400, 2400)
TRAILER = Container("trailer", 13600, 2400, 2700, max_weight=24000)
PALLET = Container("pallet", 1200, 800, 1800)
CARTON = Container("carton", 600, 200, 200)


def plan_of(container, *rows, units=None, **fields):
    """Return one load from rows of weight, corner and sides, each box a type of its own."""
    boxes = [Box(f"b{n}", *row[4:], row[0], **fields) for n, row in enumerate(rows)]
    load = Load(container.id, [Placement(f"b{n}", *row[1:]) for n, row in enumerate(rows)])
    return Plan(Problem([container], boxes, units or Units(), {"min_support": 0}), [load])


def found(plan, kind=None):
    """Return the boxes concerned, by the kind of warning; or those of one kind."""
    assert cubeout.validate(plan) == []
    every = {caution.kind: caution.placements for caution in cubeout.review(plan)}
    return every if kind is None else every.get(kind)


def wall(x, weight=100, dx=1000, dz=1000):
    return weight, x, 0, 0, dx, 2400, dz


def test_an_even_load_built_wall_by_wall_gets_no_warning():
    placements = grid("case", (0, 0, 0), (500, 400, 300), (12, 6, 4))
    problem = Problem([SEA], [Box("case", 500, 400, 300, 20, None)])
    assert cubeout.review(Plan(problem, [Load("20ft", placements), Load("20ft", [])])) == []


@pytest.mark.parametrize(
    ("x", "warned"), [(2200, False), (2199, True), (2800, False), (2801, True)]
)
def test_a_sea_container_may_be_a_twentieth_off_centre(x, warned):
    assert ("off_centre" in found(plan_of(SEA, wall(x)))) == warned


def test_any_container_that_is_to_be_spread_must_be_centred():
    for container in (TRAILER, PALLET):
        plan = plan_of(attrs.evolve(container, arrange="spread"), (1, 0, 0, 0, 99, 99, 99))
        assert list(found(plan)) == ["off_centre"]


def test_the_warning_has_the_figure_the_load_and_what_to_do():
    plan = plan_of(SEA, (100, 2500, 0, 0, 1000, 1200, 1000))
    (caution,) = cubeout.review(attrs.evolve(plan, loads=[Load("20ft", []), *plan.loads]))
    assert "25.0% of the width towards the left wall" in caution.message
    assert str(caution) == f"off_centre: loads[1]: {caution.message} {caution.advice}"


def test_a_centred_load_may_still_have_too_much_in_one_half():
    plan = plan_of(SEA, wall(0, 100, 1500), wall(1500, 700, 3000), wall(4500, 100, 1500))
    (caution,) = cubeout.review(plan)
    assert caution.message.startswith("Half of the length holds 77.8% of the weight")


@pytest.mark.parametrize(("weight", "kinds"), [(1000, []), (12000, ["off_centre"])])
def test_a_trailer_is_off_centre_only_if_it_would_lean(weight, kinds):
    assert list(found(plan_of(TRAILER, (weight, 0, 0, 0, 3000, 1200, 1000)))) == kinds


@pytest.mark.parametrize(
    ("starts", "after"), [((0, 1150), None), ((0, 1151), (1,)), ((151, 1151), (0,))]
)
def test_a_gap_of_over_15_cm_is_a_void(starts, after):
    assert found(plan_of(TRAILER, *map(wall, starts)), "void") == after


def test_limits_are_the_same_in_any_unit():
    trailer = equipment("53ft", Units("in", "lb"))
    for x, kinds in ((45.9, []), (46, ["void"])):  # 150 mm is 5.906 in.
        rows = (99, 0, 0, 0, 40, 100, 40), (99, x, 0, 0, 40, 100, 40)
        assert list(found(plan_of(trailer, *rows, units=Units("in", "lb")))) == kinds


@pytest.mark.parametrize(
    ("depth", "weight", "far"), [(1000, 10, None), (1001, 10, (1,)), (1001, 80, None)]
)
def test_a_loader_reaches_a_metre_and_a_fork_lift_further(depth, weight, far):
    plan = plan_of(TRAILER, wall(0, 500, 400 + depth), (weight, 0, 0, 1000, 400, 400, 400))
    assert found(plan, "out_of_reach") == far


def test_a_parcel_has_no_door_and_no_balance():
    rows = (1, 500, 0, 0, 100, 100, 100), (5, 0, 0, 0, 100, 100, 100)
    assert found(plan_of(CARTON, *rows)) == {}
    locker = attrs.evolve(CARTON, door=cubeout.Door(200, 200))
    assert found(plan_of(locker, *rows)) == {"walled_off": (1,)}


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.lists(st.tuples(*[st.integers(0, 4)] * 3, *[st.integers(1, 2)] * 3), min_size=1))
def test_walled_off_and_out_of_reach_agree_with_a_look_at_every_pair(cells):
    rows = [(1, *(400 * n for n in cell)) for cell in cells]
    plan = plan_of(SEA, *rows)
    stuck, far = set(), set()
    for (_, a), (index, b) in itertools.combinations(enumerate(plan.loads[0].placements), 2):
        if a.y < b.y + b.dy and b.y < a.y + a.dy:
            if a.x + a.dx - b.x - b.dx > 1000:
                far.add(index)
            if a.z < b.z + b.dz and b.z < a.z + a.dz and a.x >= b.x + b.dx:
                stuck.add(index)
    every = {caution.kind: set(caution.placements) for caution in cubeout.review(plan)}
    assert (every.get("walled_off", set()), every.get("out_of_reach", set())) == (stuck, far)


def test_a_load_with_too_many_edges_for_an_exact_map_is_judged_alike():
    slats = [(1, 1000, y, 0, 1000, 1, 100) for y in range(2400)]
    behind = [(1, 0, 0, 100, 1000, 1200, 100), (1, 0, 1200, 0, 1000, 1200, 100)]
    assert found(plan_of(TRAILER, *slats, *behind), "walled_off") == (2401,)


@pytest.mark.parametrize(
    ("below", "above", "fields", "heavy"),
    [
        (2, 30, {}, (1,)),
        (30, 2, {}, None),
        (20, 30, {}, None),
        (0.1, 1, {}, None),
        (0, 30, {}, None),
        (2, 30, {"max_load": 30}, None),
    ],
)
def test_heavy_on_light_needs_a_real_weight_on_a_box_of_unknown_strength(
    below, above, fields, heavy
):
    rows = (below, 0, 0, 0, 400, 400, 200), (above, 0, 0, 200, 400, 400, 200)
    assert found(plan_of(PALLET, *rows, **fields), "heavy_on_light") == heavy


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.lists(st.tuples(st.integers(1, 9), st.integers(0, 7)), min_size=2, max_size=4))
def test_a_leaning_pile_falls_just_when_the_law_of_the_lever_says(pile):
    rows = [(weight, 10 * x, 0, 10 * n, 80, 50, 10) for n, (weight, x) in enumerate(pile)]
    falls = False
    for n in range(1, len(pile)):
        moment = sum(weight * (x + 4) for weight, x in pile[n:])
        centre = Fraction(moment, sum(weight for weight, _ in pile[n:]))
        xs = pile[n - 1][1], pile[n][1]
        falls |= not max(xs) <= centre <= min(xs) + 8
    assert ("unsteady" in found(plan_of(CARTON, *rows))) == falls


def test_an_overhang_that_another_box_holds_down_is_steady():
    base, plank = (5, 0, 0, 0, 200, 100, 50), (2, 100, 0, 50, 300, 100, 10)
    post, bridge = (1, 0, 0, 50, 100, 100, 10), (4, 0, 0, 60, 200, 100, 50)
    assert found(plan_of(CARTON, base, plank, post)) == {"unsteady": (1,)}
    assert found(plan_of(CARTON, base, plank, post, bridge)) == {}


def test_a_box_in_the_air_is_unsteady():
    assert found(plan_of(CARTON, (1, 0, 0, 50, 100, 100, 100))) == {"unsteady": (0,)}


def test_a_slender_tower_is_unsteady_until_it_has_neighbours():
    def columns(*corners):
        rows = [(5, x, y, z, 300, 300, 400) for x, y in corners for z in (0, 400, 800)]
        return found(plan_of(PALLET, *rows))

    assert columns((0, 0)) == {"unsteady": (2,)}
    assert columns((0, 0), (300, 0), (0, 300), (300, 300)) == {}


def test_a_warning_about_a_built_pallet_says_so():
    plan = two_stage_plan()
    adrift = Load("EUR", [Placement("case", 0, 0, 60, 60, 40, 30)])
    (caution,) = cubeout.review(Plan(plan.problem, plan.loads, pallets=[plan.pallets[0], adrift]))
    assert (caution.kind, caution.load, caution.on_pallet) == ("unsteady", 1, True)


def test_what_is_no_plan_or_has_an_unknown_id_is_refused():
    plan = plan_of(SEA, wall(0))
    with pytest.raises(cubeout.InputError, match="needs a Plan, not a Problem"):
        cubeout.review(plan.problem)
    with pytest.raises(cubeout.InputError, match='no container "45hc"'):
        cubeout.review(Plan(plan.problem, [Load("45hc", [])]))


def test_check_prints_a_warning_and_still_passes(cli, tmp_path):
    cubeout.dump(plan_of(TRAILER, wall(0), wall(3000)), tmp_path / "plan.json")
    result = cli("check", tmp_path / "plan.json")
    assert result.exit_code == 0
    assert "Container 1, void: There is a gap of 2000 mm" in result.stdout
    assert "Fill or block" in result.stdout
