import random

import pytest
from tests.benchmarks.parcels import generate, small_parts

import cubeout
from cubeout import Box, Container, Problem
from cubeout.strategies.beam.effort import Meter


@pytest.fixture
def work(monkeypatch):
    """Return a list that gains all the work which searches count."""
    charged, charge = [], Meter.charge
    monkeypatch.setattr(Meter, "charge", lambda own, n: (charged.append(n), charge(own, n))[1])
    return charged


def test_what_fits_only_the_tall_carton_goes_in_it_and_the_rest_in_the_strong_one():
    # 24 kg need both: two tall ones bear 20 kg, and the posters fit no strong one.
    cartons = Container("strong", 300, 220, 240, 15_000), Container("tall", 300, 220, 500, 10_000)
    boxes = [Box("poster", 400, 290, 5, 200, 10), Box("book", 297, 210, 8, 500, 44)]
    plan = cubeout.pack(Problem(cartons, boxes, {"weight": "g"}, {"min_support": 0}))
    assert sorted(load.container for load in plan.loads) == ["strong", "tall"]
    assert plan.status == "optimal"


@pytest.mark.parametrize("seed", range(40))
def test_no_plan_beats_one_that_is_proven_by_ruling_out_mixes(seed):
    chance = random.Random(seed)

    def sides(least, most):
        return [chance.randint(least, most) for _ in range(3)]

    cartons = [
        Container(
            f"c{n}", *sides(4, 10), chance.randint(8, 20), cost=seed % 2 * chance.randint(3, 9)
        )
        for n in range(3)
    ]
    boxes = [
        Box(f"b{n}", *sides(2, 7), chance.randint(1, 8), chance.randint(1, 2)) for n in range(4)
    ]
    problem = Problem(cartons, boxes, constraints={"min_support": 0})

    def price(plan):
        volume = sum(problem.container(load.container).volume for load in plan.loads)
        return -plan.summary.boxes, plan.summary.cost, len(plan.loads), volume

    ours, best = cubeout.pack(problem, "beam"), cubeout.pack(problem, "exact")
    assert ours.status != "optimal" or price(ours) <= price(best)


def test_screws_earn_no_more_effort_than_the_parts_beside_them(work):
    crates = [
        Container("small", 2000, 1500, 1000, cost=1),
        Container("large", 6000, 4000, 4000, cost=4),
    ]
    crates.append(Container("middling", 4000, 3000, 2000, cost=2.5))
    parts = [Box(f"part-{n}", 1900 - 110 * n, 1400 - 70 * n, 600 + 90 * n) for n in range(5)]
    plan = cubeout.pack(Problem(crates, [Box("screw", 100, 100, 50, quantity=200), *parts]), "beam")
    assert not plan.unpacked
    assert sum(work) < 1e8


@pytest.mark.parametrize("number", [1005, 1012])
def test_small_parts_in_cartons_get_a_parcels_effort(work, number):
    assert not cubeout.pack(small_parts(number)).unpacked
    assert sum(work) < 4e8


@pytest.mark.parametrize("number", [9, 112, 171, 237])
def test_flat_items_in_cartons_get_less_still(work, number):
    plan = cubeout.pack(Problem(*generate(number), {"weight": "g"}, {"min_support": 0}))
    assert not plan.unpacked
    assert sum(work) < 1.5e8


def test_books_lie_in_one_pile_with_the_widest_lowest():
    books = [Box("novel", 234, 156, 9, 300), Box("atlas", 297, 210, 12, 700, 2)]
    books.append(Box("workbook", 290, 205, 5, 200, 3))
    (load,) = cubeout.pack(Problem([Container("carton", 300, 230, 240)], books)).loads
    assert [one.box for one in load.placements] == ["atlas"] * 2 + ["workbook"] * 3 + ["novel"]
    assert [one.z for one in load.placements] == [0, 12, 24, 29, 34, 39]
