"""chen-mip against Akman's case, and a search of every position of every box."""

from functools import cache
from itertools import product

import attrs
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cubeout import Box, Container, Problem, UnsupportedError, pack
from cubeout.testing import check_strategy

quick = settings(derandomize=True, deadline=None, database=None, max_examples=40)
FREE = {"min_support": 0}
sides = st.integers(1, 4)
orders = st.lists(
    st.tuples(sides, sides, st.integers(2, 3), sides, st.sampled_from(["any", "upright", "fixed"])),
    min_size=2,
    max_size=4,
).map(lambda rows: [Box(str(n), *row[:4], rotation=row[4]) for n, row in enumerate(rows)])


@cache
def fits(container, boxes):
    """Try every box at every whole position, with its unit cubes as the bits of a number."""
    room = [int(side) for side in container.room]

    def places(box):
        for way in box.orientations:
            for corner in product(*(range(r - int(d) + 1) for r, d in zip(room, way, strict=True))):
                cubes = product(*(range(c, c + int(d)) for c, d in zip(corner, way, strict=True)))
                yield sum(1 << (x * 8 + y) * 8 + z for x, y, z in cubes)

    def fill(taken, rest):
        return not rest or any(fill(taken | one, rest[1:]) for one in rest[0] if not one & taken)

    light = sum(box.weight for box in boxes) <= container.max_weight
    return light and fill(0, sorted((list(places(box)) for box in boxes), key=len))


def brute_force(problem):
    """Return the best (volume packed, -cost, -containers, -their volume) of all assignments."""
    each = [c for c in problem.containers for _ in range(c.quantity)]
    results = []
    for homes in product(range(-1, len(each)), repeat=len(problem.boxes)):
        pairs = list(zip(problem.boxes, homes, strict=True))
        loads = [(each[j], tuple(b for b, home in pairs if home == j)) for j in set(homes) - {-1}]
        if all(fits(*load) for load in loads):
            packed = sum(box.volume for box, home in pairs if home >= 0)
            cost, room = sum(c.cost for c, _ in loads), sum(c.volume for c, _ in loads)
            results.append((packed, -cost, -len(loads), -room))
    return max(results)


def merit(plan):
    figures = plan.summary
    return figures.volume, -figures.cost, -figures.containers, -figures.container_volume


def test_it_conforms():
    check_strategy("chen-mip")


def test_akmans_pallet_holds_eight_and_nothing_is_printed(capfd):
    box = Box("batch", 540, 330, 300, quantity=None, rotation="upright")
    plan = pack(Problem([Container("pallet", 1240, 1240, 300)], [box]), "chen-mip")
    assert (plan.summary.boxes, plan.status) == (8, "optimal")
    assert capfd.readouterr() == ("", "")


@quick
@given(orders)
def test_one_container_agrees_with_brute_force(boxes):
    problem = Problem([Container("bin", 5, 4, 3, 10, 1)], boxes, constraints=FREE)
    plan = pack(problem, "chen-mip")
    assert (merit(plan), plan.status) == (brute_force(problem), "optimal")


@quick
@given(orders, st.integers(0, 3), st.integers(0, 5))
def test_several_containers_agree_with_brute_force(boxes, small, large):
    kinds = [Container("small", 4, 3, 3, 6, 2, small), Container("large", 5, 4, 3, 10, 1, large)]
    problem = Problem(kinds, boxes, constraints=FREE)
    plan = pack(problem, "chen-mip")
    assert (merit(plan), plan.status) == (brute_force(problem), "optimal")


@quick
@given(orders)
def test_a_proof_under_support_is_no_less_than_the_best_without(boxes):
    problem = Problem([Container("bin", 4, 3, 6, 20, 1)], boxes)
    plan = pack(problem, "chen-mip")
    assert plan.summary.volume <= plan.bound.value
    assert (merit(plan) == brute_force(problem)) == (plan.status == "optimal")


def test_a_pinwheel_on_a_plinth_is_found_with_its_support():
    boxes = [Box("plinth", 5, 5, 1, rotation="upright"), Box("brick", 3, 2, 1, 0, 4, "upright")]
    problem = Problem(
        [Container("bin", 5, 5, 2, quantity=1)], boxes, constraints={"min_support": 1}
    )
    plan = pack(problem, "chen-mip")
    assert (plan.summary.boxes, plan.status) == (5, "optimal")


def test_a_plan_that_only_support_limits_is_not_called_optimal():
    # Either bar could lie across the other, with a third of its base carried.
    boxes = [Box("along", 3, 1, 1, rotation="fixed"), Box("across", 1, 3, 1, rotation="fixed")]
    problem = Problem([Container("bin", 3, 3, 2, quantity=1)], boxes)
    plan = pack(problem, "chen-mip")
    assert (plan.summary.boxes, plan.status, plan.bound.value) == (1, "feasible", 6)
    assert not pack(attrs.evolve(problem, constraints={"min_support": 0.3}), "chen-mip").unpacked


@pytest.mark.parametrize(("one", "two", "three"), [(0.1, 0.2, 0.3), (1000, 2000, 3000.000001)])
def test_six_slabs_fill_a_cube_at_any_scale(one, two, three):
    # Slothouber and Graatsma's puzzle has one solution.
    slab = Box("slab", two, two, one, quantity=6)
    cube = Container("cube", three, three, three, quantity=1)
    plan = pack(Problem([cube], [slab], constraints=FREE), "chen-mip")
    assert (plan.summary.boxes, plan.status) == (6, "optimal")


def test_priority_comes_before_value():
    boxes = [Box("large", 3, 3, 3), Box("urgent", 2, 2, 2, priority=1)]
    plan = pack(Problem([Container("bin", 4, 4, 4, quantity=1)], boxes), "chen-mip")
    assert ([one.box for one in plan.unpacked], plan.status) == (["large"], "optimal")


def test_a_search_that_is_cut_short_reports_a_bound():
    boxes = [Box(str(n), 23 + n * 7 % 31, 17 + n * 11 % 23, 13 + n * 5 % 19) for n in range(14)]
    problem = Problem([Container("bin", 75, 60, 55, quantity=1)], boxes)
    plan = pack(problem, "chen-mip", time_limit=0.2)
    assert plan.status == "feasible"
    assert 0 < plan.summary.value < plan.bound.value <= 75 * 60 * 55


def test_the_limit_counts_only_boxes_that_could_go_in():
    problem = Problem([Container("bin", 4, 4, 4)], [Box("cube", 2, 2, 2, quantity=21)])
    with pytest.raises(UnsupportedError, match="limit of 20 boxes, and this problem needs 21"):
        pack(problem, "chen-mip")
    one_bin = attrs.evolve(problem, containers=[Container("bin", 4, 4, 4, quantity=1)])
    assert pack(one_bin, "chen-mip").summary.boxes == 8


@pytest.mark.parametrize("base", [10**2, 10**7, 10**10, 10**13, 10**20])
def test_costs_too_close_for_the_solver_give_no_false_proof(base):
    sizes = (20, 16, 6), (11, 11, 5), (17, 15, 0)
    cartons = [Container(f"c{n}", x, y, 10, cost=base + c) for n, (x, y, c) in enumerate(sizes)]
    boxes = [Box("a", 7, 10, 10, rotation="fixed"), Box("b", 10, 9, 10, 0, 2, "fixed")]
    problem = Problem(cartons, boxes, constraints=FREE)
    plan, least = pack(problem, "chen-mip"), 2 * base
    assert plan.bound.cost <= least <= plan.summary.cost
    assert plan.status == "feasible" or plan.summary.cost == least
    assert plan.status == "optimal" or base > 100


def test_large_values_that_differ_widely_are_still_proven():
    values = 10**13 + 1, 17 * 10**12, 19 * 10**12
    boxes = [Box(f"b{n}", 2 + n, 3, 3, value=value) for n, value in enumerate(values)]
    problem = Problem([Container("c", 7, 3, 3, quantity=1)], boxes, constraints=FREE)
    plan = pack(problem, "chen-mip")
    assert (plan.status, plan.summary.value) == ("optimal", 36 * 10**12)


def test_containers_of_one_type_are_as_few_as_can_be():
    slabs = Box("slab", 2, 2, 1, quantity=6)  # They fit in one only as a pinwheel.
    plan = pack(Problem([Container("cube", 3, 3, 3)], [slabs], constraints=FREE), "chen-mip")
    assert (plan.summary.containers, plan.status) == (1, "optimal")
