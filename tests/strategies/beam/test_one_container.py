import threading
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal, localcontext

import attrs
import pytest
from hypothesis import given
from hypothesis import strategies as st
from tests.benchmarks.br import instance
from tests.strategies.problems import plain_problems, quickly

import cubeout
from cubeout import Box, Container, Problem
from cubeout.testing import check_strategy


def one(container, *boxes, **constraints):
    return Problem([Container("c", *container, quantity=1)], boxes, constraints=constraints)


def van_load():
    """Return 24 boxes of which not all fit: a search of some 50 ms."""
    boxes = [Box(f"b{n}", 23 + 5 * n, 47 - 3 * n, 19 + 4 * n, quantity=4) for n in range(6)]
    return one((120, 90, 80), *boxes)


def test_beam_conforms():
    check_strategy("beam")


def test_the_generator_makes_the_published_instances(shared):
    for br_class, p in (0, 2), (1, 1), (7, 50), (15, 100):
        published = cubeout.load(shared / "orlib" / f"BR{br_class}.txt", instance=p)
        assert instance(br_class, p) == published


def test_three_tenths_fit_exactly():
    plan = cubeout.pack(one((0.3, 0.1, 0.1), Box("a", 0.1, 0.1, 0.1, quantity=4)), "beam")
    assert [each.x for each in plan.loads[0].placements] == [0, Decimal("0.1"), Decimal("0.2")]
    assert plan.status == "optimal"


@pytest.mark.parametrize("support", [0, 0.75, 1])
def test_a_mixed_load_beats_the_best_method_of_the_papers(support):
    # Baltacıoğlu's mean on BR7, with no support rule, is 87.1%. The first report comes early.
    cancel = threading.Event()

    def watch(progress):
        if progress.done > 0.01:
            cancel.set()

    plan = cubeout.pack(instance(7, 1, support), progress=watch, cancel=cancel)
    assert plan.strategy == "beam"
    assert plan.summary.utilisation > 0.9


def test_without_a_time_limit_threads_do_not_change_the_plan():
    plans = [cubeout.pack(van_load(), "beam", threads=threads, seed=3) for threads in (1, 2, 5)]
    assert plans[0].unpacked
    assert plans[0] == plans[1] == plans[2]


def test_calls_from_several_threads_do_not_disturb_each_other():
    with ThreadPoolExecutor(3) as pool:
        plans = list(pool.map(lambda _: cubeout.pack(van_load(), "beam"), range(3)))
    assert plans[0] == plans[1] == plans[2]


def test_inches_and_millimetres_give_the_same_layout():
    inches, inch = van_load(), Decimal("25.4")

    def scaled(each):
        sides = {name: getattr(each, name) * inch for name in ("length", "width", "height")}
        return attrs.evolve(each, **sides)

    metric = Problem(map(scaled, inches.containers), map(scaled, inches.boxes))
    small, large = (cubeout.pack(each, "beam").loads[0].placements for each in (inches, metric))
    assert [(p.box, p.x * inch, p.y * inch, p.z * inch) for p in small] == [
        (p.box, p.x, p.y, p.z) for p in large
    ]


def test_the_callers_decimal_precision_does_not_matter():
    problem = one((1000.003, 1, 1), Box("a", 500.001, 1, 1), Box("b", 500.002, 1, 1, quantity=2))
    with localcontext(prec=3):
        plan = cubeout.pack(problem, "beam")
        assert not cubeout.validate(plan)
    assert plan.summary.volume == Decimal("1000.003")


@given(plain_problems(), st.randoms(use_true_random=False))
def test_the_order_of_boxes_and_of_their_sides_does_not_matter(problem, chance):
    boxes = []
    for box in chance.sample(problem.boxes, len(problem.boxes)):
        sides = [box.length, box.width, box.height]
        if box.rotation == "any":
            chance.shuffle(sides)
        boxes.append(Box(box.id, *sides, box.weight, box.quantity, box.rotation))
    plan = cubeout.pack(attrs.evolve(problem, boxes=boxes), "beam")
    assert not cubeout.validate(plan)
    assert plan.loads == cubeout.pack(problem, "beam").loads


def test_a_box_that_fits_nowhere_is_listed_and_the_rest_are_packed():
    plan = cubeout.pack(one((2350, 900, 900), Box("sofa", 2400, 800, 800, 0, 2), Box("a", 9, 9, 9)))
    assert plan.summary.boxes == 1
    assert plan.unpacked == (
        cubeout.Unpacked(
            "sofa", 2, "2400 mm long, and the longest inside of any container is 2350 mm"
        ),
    )


def test_under_a_weight_limit_the_light_boxes_go():
    boxes = Box("lead", 5, 5, 5, 50, 8), Box("foam", 5, 5, 4, 10, 10)
    plan = quickly(Problem([Container("c", 10, 10, 20, 100, 1)], boxes))
    assert [(left.box, left.quantity, left.reason) for left in plan.unpacked] == [
        ("lead", 8, "the weight limit is reached")
    ]


def test_a_floor_spans_tops_of_one_height():
    boxes = [Box(name, *sides, rotation="fixed") for name, sides in
             {"a": (4, 6, 5), "b": (6, 6, 5), "lid": (10, 6, 1)}.items()]  # fmt: skip
    fragile = [*boxes[:2], attrs.evolve(boxes[2], max_load=0)]
    assert not quickly(one((10, 6, 6), *fragile, min_support=1)).unpacked


def test_a_light_load_stays_together_at_the_closed_end():
    boxes = Box("a", 40, 40, 40, quantity=9), Box("b", 40, 30, 20, quantity=7)
    placements = quickly(one((1200, 235, 239), *boxes)).loads[0].placements
    assert max(each.x + each.dx for each in placements) <= 120


def test_a_light_load_spans_the_width_and_goes_in_wall_by_wall():
    boxes = Box("a", 60, 40, 30, 9, 200), Box("b", 45, 35, 35, 7, 90)
    plan = quickly(one((1200, 235, 239), *boxes))
    assert abs(plan.summary.loads[0].centre_of_gravity[1] - 117.5) < 23.5
    reached = 0
    for each in plan.loads[0].placements:
        reached = max(reached, each.x)
        assert reached - each.x < 120


def test_tiny_boxes_as_many_as_fit_are_refused_with_the_count():
    boxes = Box("a", 1, 1, 1, quantity=None), Box("b", 2, 1, 1, quantity=1)
    with pytest.raises(cubeout.UnsupportedError, match=r"7,99\d,\d{3}|8,000,000 boxes fit"):
        quickly(one((200, 200, 200), *boxes), time_limit=5)


def test_an_interrupt_in_the_search_reaches_the_caller():
    def interrupt(_):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        cubeout.pack(instance(7, 1), progress=interrupt)
