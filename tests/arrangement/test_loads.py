"""Plain `pack` gives loads that a loader can follow."""

from pathlib import Path

import attrs
import pytest
from tests.arrangement.shipments import (
    at_sea,
    fragile,
    lots,
    products,
    runs,
    weights,
    with_boxes,
    with_more,
)
from tests.constraints.mixes import mixed_rules

import cubeout
from cubeout import Box, Container, Obstacle, Pallet, Problem, equipment

EXAMPLES = Path(__file__).parents[2] / "docs" / "examples"
PALLETS = Box("pallet", 1200, 800, 1500, 500, 6, "upright", max_load=0)
DRUMS = Box("drum", 585, 585, 880, 200, 30, "upright", shape="cylinder")
TUBS = Box("tub", 600, 400, 300, 4, 300, "upright", nesting=220)
COOLER = Obstacle(0, 300, 1900, 600, 1700, 493)


def assert_loadable(plan):
    assert not plan.unpacked
    assert [each.message for each in cubeout.review(plan) if each.kind != "heavy_on_light"] == []
    assert all(runs(load) <= 3 * products(load) for load in plan.loads)


SEA = {
    "half full": lambda: at_sea(1, 0.45, 5, "20ft", (300, 550)),
    "full": lambda: at_sea(2, 0.75, 6, "20ft"),
    "three stops": lambda: with_boxes(at_sea(3, 0.55, 6, "20ft"), lambda n, _: {"stop": n % 3 + 1}),
    "heavy below": lambda: at_sea(4, 0.6, 5, "20ft", heavy_below=True, max_cog_offset=100),
    "fragile": lambda: fragile(5, "20ft"),
    "drums": lambda: with_more(at_sea(8, 0.2, 2, "20ft"), DRUMS),
    "nests": lambda: with_more(at_sea(8, 0.25, 3, "20ft"), TUBS),
    "a cooling unit": lambda: with_more(at_sea(9, 0.5, 5, "20ft"), obstacles=[COOLER]),
}


@pytest.mark.parametrize("kind", SEA)
def test_a_sea_container_is_balanced_and_covered_from_end_to_end(kind):
    plan = cubeout.pack(SEA[kind]())
    assert_loadable(plan)
    assert plan.summary.loads[0].used_length > 5500


def test_the_readme_s_spreadsheet_is_loadable_although_nine_tenths_full():
    assert_loadable(cubeout.pack(cubeout.load(EXAMPLES / "cargo.xlsx", containers=["40hc"])))


def test_several_containers_share_the_cargo_with_few_products_cut():
    plan = cubeout.pack(at_sea(6, 1.3, 6, "20ft"))
    assert_loadable(plan)
    assert len(plan.loads) == 2
    assert lots(plan.loads) <= 7
    assert min(load.utilisation for load in plan.summary.loads) > 0.55


def test_one_heavy_box_is_centred_at_sea_and_against_the_headboard_on_the_road():
    press = Box("press", 2000, 2000, 1000, 9000, rotation="fixed")
    at_sea, on_the_road = (
        cubeout.pack(Problem([equipment(name)], [press])).loads[0].placements[0]
        for name in ("20ft", "13.6m")
    )
    assert at_sea.x == (5896 - 2000) / 2
    assert on_the_road.x == 0


def test_a_gap_that_balance_needs_stays():
    problem = Problem([equipment("13.6m")], [PALLETS], constraints={"max_cog_offset": 1000})
    boxes = cubeout.pack(problem).loads[0].placements
    assert sum(one.x + one.dx / 2 for one in boxes) / 6 >= 13620 / 2 - 1000


def test_heavy_and_light_pallets_are_shared_between_the_sides():
    heavy = attrs.evolve(PALLETS, id="heavy", length=1000, width=1200, weight=2500, quantity=4)
    light = attrs.evolve(heavy, id="light", weight=100)
    plan = cubeout.pack(Problem([equipment("13.6m")], [heavy, light]))
    assert plan.summary.loads[0].used_length == 4000
    assert not cubeout.review(plan)


def test_a_full_trailer_of_cartons_does_not_lean():
    assert_loadable(cubeout.pack(at_sea(1, 0.8, 10, "13.6m")))


def test_arranging_ends_where_no_section_can_be_rebuilt():
    problem = attrs.evolve(mixed_rules(12, 24, 4, 9), units=cubeout.Units("ft"))
    assert cubeout.pack(with_more(problem, arrange="spread")).loads


def test_heavy_boxes_lie_lowest_on_a_pallet():
    boxes = [Box(f"{kg} kg", 600, 400, 200, kg, 4, "upright") for kg in (2, 30, 10)]
    (load,) = cubeout.pack(Problem([equipment("eur1")], boxes)).loads
    assert {(one.box, one.z) for one in load.placements} == {
        ("30 kg", 0),
        ("10 kg", 200),
        ("2 kg", 400),
    }


def test_both_stages_are_arranged():
    boxes = [Box(name, 400, 300, 250, 9, 48, "upright") for name in "abc"]
    boxes.append(Box("panel", 1200, 800, 50, 9, 2))
    plan = cubeout.pack(
        Problem([equipment("13.6m")], boxes, pallets=[Pallet("p", 1200, 800, 1500)])
    )
    assert (len(plan.pallets), lots(plan.pallets)) == (4, 4)
    assert sorted(one.dz for one in plan.loads[0].placements) == [100, 1500, 1500, 1500]
    assert plan.summary.loads[0].used_length == 1600


@pytest.mark.parametrize(("arrange", "low"), [(None, False), ("none", False), ("height", True)])
def test_a_named_strategy_keeps_its_layout_unless_arrange_is_given(arrange, low):
    class Tower(cubeout.Strategy):
        """Stacks two boxes."""

        name, rules = "tower", ("*",)

        def solve(self, problem, job):
            boxes = [cubeout.Placement("tin", 0, 0, z, 5, 5, 5) for z in (0, 5)]
            return cubeout.Plan(problem, [cubeout.Load("case", boxes)])

    problem = Problem([Container("case", 10, 10, 10, arrange=arrange)], [Box("tin", 5, 5, 5, 1, 2)])
    assert cubeout.pack(problem, Tower()).summary.loads[0].used_height == (5 if low else 10)


@pytest.mark.parametrize("kilograms", [(8, 7, 6, 5, 4), (9, 9, 5, 4, 3, 3, 2, 1), (20, 1, 1, 1, 1)])
def test_even_weight_makes_the_heaviest_load_as_light_as_any_split(kilograms):
    boxes = [Box(f"b{n}", 10, 10, 10, weight) for n, weight in enumerate(kilograms)]
    room = len(boxes) - 1
    problem = Problem([Container("case", 10 * room, 10, 10)], boxes, split="even_weight")
    sums = (
        sum(weight for n, weight in enumerate(kilograms) if chosen >> n & 1)
        for chosen in range(1, 2 ** len(boxes) - 1)
    )
    least = min(max(each, sum(kilograms) - each) for each in sums)
    plan = cubeout.pack(problem)
    assert (len(plan.loads), max(weights(problem, plan.loads))) == (2, least)


def test_without_a_time_limit_threads_change_nothing():
    problem = at_sea(7, 0.3, 4, "20ft")
    assert cubeout.pack(problem, threads=1).loads == cubeout.pack(problem, threads=2).loads
