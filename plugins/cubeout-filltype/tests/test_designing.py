"""Filltype I, against the thesis, a brute-force search and constructions with known answers."""

import csv
import decimal
import math
from decimal import Decimal
from itertools import combinations, product

import attrs
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import cubeout
from cubeout import Clearance, Container, Door, InputError, Units
from cubeout_filltype import CartonLimits, CurrentCarton, Item, Study, design

FORTY = Container("40ft", 12024, 2330, 2380, 26680)
quick = settings(derandomize=True, deadline=None, database=None, max_examples=25)


def sizes(loading):
    return loading.carton.length, loading.carton.width, loading.carton.height


def best(container, item, spans, pattern="free", **limits):
    carton = CartonLimits(length=spans[0], width=spans[1], height=spans[2], **limits)
    return design(Study(container=container, carton=carton, items=[item]), pattern).items[0].best


@pytest.fixture
def cup(thesis):
    today = CurrentCarton(490, 410, 405, 1500)
    item = attrs.evolve(thesis.items[2], current_carton=today)
    return attrs.evolve(thesis, container=FORTY, items=[item])


def test_the_best_cartons_in_strips_are_those_of_table_4_8(cup):
    found = design(cup, "strips", runners_up=9).items[0]
    assert sizes(found.best) == (563, 326, 393)
    assert (found.best.carton.items, found.best.cartons) == (1372, 882)
    inside = found.best.carton.arrangement
    assert (inside.rows, inside.stacks_per_row, inside.items_per_stack) == (4, 7, 49)
    published = [1193640, 1190700, 1187760, 1185408, 1185408, 1185408, 1173060, 1169280, 1166400]
    assert [each.total_items for each in found.runners_up] == published


def test_todays_carton_carries_what_table_4_6_says(cup):
    found = design(cup, "strips").items[0]
    assert (found.current.cartons, round(found.current.utilisation, 4)) == (675, 0.8237)
    assert found.gain == pytest.approx(197_604 / 1_012_500)


def test_all_six_cups_reach_the_published_counts(cups):
    study = cubeout.read_record(cups / "design.json", Study)
    rows = csv.DictReader((cups / "published.csv").read_text().splitlines())
    both = design(study, "strips").items, design(study).items
    for row, strips, free in zip(rows, *both, strict=True):
        assert strips.current.total_items == int(row["current_carton"])
        assert strips.best.total_items == int(row["best_carton_in_strips"])
        assert free.best.total_items >= int(row["best_carton_free_pattern"])


def test_the_plan_is_valid_and_lists_every_carton(cup):
    result = design(cup)
    assert result.items[0].best.total_items >= 1_226_568
    assert result.plan.summary.boxes == result.items[0].best.cartons
    assert cubeout.validate(result.plan) == []


def test_a_free_pattern_finds_the_pinwheel_that_strips_miss():
    room, tile = Container("c", 5, 5, 1), Item("tile", length=3, width=2, height=1)
    spans = (3, 3), (2, 2), (1, 1)
    assert [best(room, tile, spans, how).cartons for how in ("strips", "free")] == [3, 4]


def test_cylinders_that_do_not_nest_stack_at_their_full_height():
    can = Item("can", diameter=10, height=15)
    found = best(Container("c", 32, 22, 50), can, [(10, 50)] * 3, wall=1)
    assert (sorted(sizes(found)), found.total_items) == ([22, 32, 47], 18)


@pytest.mark.parametrize(("length", "stacks"), [(100, 95), (105, 100)])
def test_ten_staggered_rows_fit_where_eight_straight_ones_do(length, stacks):
    # Ten rows need 10 + 9 × 8.67; a shifted row of ten needs a length of 105.
    room, spans = Container("c", length, 89, 5), [(length, length), (80, 89), (5, 5)]
    found = best(room, Item("can", diameter=10, height=5, staggered=True), spans)
    assert (found.carton.arrangement.rows, found.total_items) == (10, stacks)


@quick
@given(st.integers(5, 40), st.integers(90, 160), st.integers(90, 160))
def test_staggered_stacks_neither_overlap_nor_leave_the_carton(diameter, length, width):
    item = Item("can", diameter=diameter, height=1, staggered=True)
    carton = best(Container("c", length, width, 1), item, [(60, 160), (60, 160), (1, 1)]).carton
    inside = carton.arrangement
    along, across = map(float, (carton.length, carton.width))
    if inside.rows_along == "width":
        along, across = across, along
    pitch = (across - diameter) / (inside.rows - 1)
    centres = [
        (diameter * (stack + (inside.staggered and row % 2) / 2), row * pitch)
        for row, stack in product(range(inside.rows), range(inside.stacks_per_row))
    ]
    centres = [centre for centre in centres if centre[0] + diameter <= along]
    assert len(centres) == carton.items
    assert all(math.dist(*pair) > diameter - 1e-9 for pair in combinations(centres[:80], 2))


def test_a_box_lies_down_only_if_it_may():
    room, spans = Container("c", 12, 12, 10), [(1, 12)] * 3
    box = Item("box", length=5, width=4, height=6)
    assert best(room, box, spans).total_items == 6
    assert best(room, attrs.evolve(box, rotation="any"), spans).total_items == 12


def test_the_containers_weight_limit_leaves_the_top_layer_short():
    brick = Item("brick", length=1, width=1, height=1, weight=1)
    found = best(Container("c", 4, 4, 4, max_weight=50), brick, [(2, 2)] * 3, tare=1)
    assert (found.cartons, found.layers, found.total_items) == (5, 2, 40)


def test_the_door_and_the_clearance_are_kept():
    room = Container("c", 14, 12, 11, door=Door(9, 4), clearance=Clearance(2, 1, 1))
    found = best(room, Item("die", length=1, width=1, height=1), [(5, 10), (5, 10), (3, 10)])
    assert (found.carton.height, found.total_items) == (3, 900)


def test_metres_give_the_same_carton_as_millimetres_in_any_decimal_context():
    study = Study(
        container=Container("40ft", 12.024, 2.33, 2.38),
        carton=CartonLimits(
            length=(0.45, 0.65), width=(0.25, 0.45), height=(0.25, 0.45), wall=5e-3
        ),
        items=[Item("cup", diameter=0.079, height=0.071, nesting_step=0.0065)],
        units=Units("m"),
    )
    with decimal.localcontext(prec=2):
        found = design(study, "strips").items[0].best
    assert sizes(found) == (Decimal("0.563"), Decimal("0.326"), Decimal("0.393"))


def test_a_current_carton_that_does_not_fit_has_no_gain(cup):
    item = attrs.evolve(cup.items[0], current_carton=CurrentCarton(490, 410, 3000, 9))
    found = design(attrs.evolve(cup, items=[item]), "strips").items[0]
    assert (found.current.total_items, found.gain) == (0, None)


@pytest.mark.parametrize(
    ("carton", "container", "message"),
    [
        ({"width": (250, 320)}, {}, r"carton\.width: .* the nearest are 247 mm and 326 mm"),
        ({"length": (20, 60)}, {}, r"carton\.length: .* the nearest is 89 mm"),
        ({"height": (251, 255)}, {}, r"carton\.height: .* 250 mm and 256.5 mm"),
        ({"max_weight": 5}, {}, r"carton\.max_weight: .* weighs 6.92168 kg"),
        ({}, {"max_weight": 5}, r"container\.max_weight"),
        ({}, {"height": 249}, r"container\.height: .* 484 × 326 × 250 mm"),
        ({}, {"width": 300}, r"container\.width"),
        ({}, {"door": Door(300, 2000)}, r"container\.door"),
        ({}, {"length": 10**8}, "check the units"),
        (
            dict.fromkeys(("length", "width", "height"), (0, 10**6)),
            {},
            "at most 250,000 are searched",
        ),
    ],
)
def test_a_limit_that_no_carton_meets_is_named(cup, carton, container, message):
    study = attrs.evolve(
        cup, carton=attrs.evolve(cup.carton, **carton), container=attrs.evolve(FORTY, **container)
    )
    with pytest.raises(InputError, match=f'item "180cc-1": .*{message}'):
        design(study)


@quick
@given(st.integers(3, 6), st.integers(1, 4), st.integers(30, 70), st.integers(100, 3000))
def test_strips_equal_a_brute_force_of_the_thesiss_model(diameter, step, width, payload):
    most = 0
    for m, n, k in product(range(1, 8), range(1, 8), range(1, 20)):
        x, y, z, cups = diameter * m + 2, diameter * n + 2, 4 + step * (k - 1) + 2, m * n * k
        if 8 <= x <= 14 and 12 <= y <= 22 and 6 <= z <= 15 and cups + 3 <= 90:
            for a, b in product(range(9), range(6)):
                if a * x + b * y <= width:
                    cartons = (a * (97 // y) + b * (97 // x)) * (41 // z)
                    most = max(most, min(cartons, payload // (cups + 3)) * cups)
    room = Container("c", 97, width, 41, payload)
    item = Item("cup", diameter=diameter, height=4, nesting_step=step, weight=1)
    strips, free = (
        best(room, item, [(12, 22), (8, 14), (6, 15)], how, wall=1, tare=3, max_weight=90)
        for how in ("strips", "free")
    )
    assert strips.total_items == most <= free.total_items
