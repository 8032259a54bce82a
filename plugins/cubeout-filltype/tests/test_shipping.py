"""Filltype II, against the thesis's worked example and its rules."""

from collections import Counter

import attrs
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import cubeout
from cubeout import Container, InputError
from cubeout_filltype import CartonLimits, Item, Study, orders


def dice(*quantities, priorities=(0, 0, 0), room=None, **policy):
    """Orders a, b, c of cartons that hold one die each, for a container that takes 100."""
    items = [
        Item(name, length=1, width=1, height=1, weight=1, quantity=quantity, priority=priority)
        for name, quantity, priority in zip("abc", quantities, priorities, strict=False)
    ]
    carton = CartonLimits(length=(1, 1), width=(1, 1), height=(1, 1))
    return Study(container=room or Container("c", 50, 1, 2), carton=carton, items=items, **policy)


def parts(study, pattern="strips"):
    return [(s.container, s.id, s.loading.total_items) for s in orders(study, pattern).sections]


def test_the_worked_example_gives_table_4_19(thesis):
    shipment = orders(thesis, "strips")
    assert [
        (s.container, s.id, s.direction, s.section_length, s.loading.total_items)
        for s in shipment.sections
    ] == [
        (1, "straight", "along", 1398, 150_696),
        (1, "star", "along", 1782, 180_000),
        (1, "200cc-1", "along", 1560, 150_000),
        (1, "180cc-2", "across", 2112, 120_540),
        (2, "180cc-1", "along", 1126, 100_352),
        (2, "200cc-2", "along", 918, 100_800),
    ]
    assert [round(load.utilisation, 3) for load in shipment.plan.summary.loads] == [0.893, 0.32]


def test_no_section_of_the_worked_example_is_longer_in_free_patterns(thesis):
    strips, free = (orders(thesis, how).sections for how in ("strips", "free"))
    assert [(s.container, s.id) for s in free] == [(s.container, s.id) for s in strips]
    assert all(a.section_length <= b.section_length for a, b in zip(free, strips, strict=True))
    assert free[0].section_length < strips[0].section_length


def test_priority_comes_first_and_then_volume():
    assert [name for _, name, _ in parts(dice(10, 30, 4, priorities=(0, 0, 1)))] == ["c", "b", "a"]


def test_an_order_is_cut_if_more_than_min_split_of_it_goes_in():
    assert parts(dice(60, 58)) == [(1, "a", 60), (1, "b", 40), (2, "b", 18)]
    assert [section.cut for section in orders(dice(60, 58)).sections] == [False, True, False]
    assert parts(dice(60, 58, min_split=0.7)) == [(1, "a", 60), (2, "b", 58)]


def test_nothing_is_cut_once_the_target_is_reached():
    assert parts(dice(60, 58, target_utilization=0.6)) == [(1, "a", 60), (2, "b", 58)]


def test_a_whole_order_goes_in_before_one_of_the_same_priority_is_cut():
    assert parts(dice(60, 58, 30)) == [(1, "a", 60), (1, "c", 30), (2, "b", 58)]


def test_an_urgent_order_is_cut_rather_than_passed_by_a_less_urgent_one():
    found = parts(dice(60, 58, 30, priorities=(1, 1, 0)))
    assert found == [(1, "a", 60), (1, "b", 40), (2, "b", 18), (2, "c", 30)]


def test_an_order_of_several_containers_keeps_one_carton(thesis):
    item = attrs.evolve(thesis.items[0], quantity=2_000_000)
    sections = orders(attrs.evolve(thesis, items=[item]), "strips").sections
    assert [section.container for section in sections] == [1, 2, 3, 4]
    assert len({section.loading.carton for section in sections}) == 1


@pytest.mark.parametrize("pattern", ["strips", "free"])
def test_an_order_too_small_for_a_full_row_still_ships(thesis, pattern):
    study = attrs.evolve(thesis, items=[attrs.evolve(thesis.items[0], quantity=1)])
    assert orders(study, pattern).plan.summary.boxes == 1


def test_sections_share_the_containers_weight_limit():
    study = dice(30, 28, room=Container("c", 50, 1, 2, max_weight=50))
    assert parts(study) == [(1, "a", 30), (1, "b", 20), (2, "b", 8)]


@pytest.mark.parametrize(
    ("study", "message"),
    [
        (dice(5, None), r"items\[1\]\.quantity is missing"),
        (dice(0, 0), "nothing to load"),
        (dice(10**9), "the limit of a plan is 1,000,000"),
        (
            dice(150, room=Container("c", 50, 1, 2, quantity=1)),
            r"container\.quantity: 1 is too few",
        ),
    ],
)
def test_orders_that_cannot_be_loaded_are_refused(study, message):
    with pytest.raises(InputError, match=message):
        orders(study)


rows = st.tuples(st.integers(3, 7), st.integers(1, 2500), st.integers(0, 1))


@settings(derandomize=True, deadline=None, database=None, max_examples=25)
@given(st.lists(rows, min_size=1, max_size=5), st.integers(800, 4000))
def test_every_order_is_met_within_a_carton_in_a_section_of_its_own(rows, payload):
    items = [
        Item(n, diameter=size, height=5, nesting_step=2, weight=1, quantity=count, priority=rank)
        for n, (size, count, rank) in enumerate(rows)
    ]
    carton = CartonLimits(length=(14, 24), width=(9, 16), height=(8, 14), wall=1, tare=2)
    study = Study(container=Container("c", 130, 53, 37, payload), carton=carton, items=items)
    strips, free = orders(study, "strips"), orders(study)
    assert len(free.plan.loads) <= len(strips.plan.loads)
    for shipment in strips, free:
        assert cubeout.validate(shipment.plan) == []
        shipped, spare = Counter(), {}
        for section in shipment.sections:
            shipped[section.id] += section.loading.total_items
            spare[section.id] = section.loading.carton.items
            for one in shipment.plan.loads[section.container - 1].placements:
                reach = one.x + one.dx - section.x, one.y + one.dy - section.y
                inside = reach[section.direction == "across"] <= section.section_length
                assert one.box != section.id or (
                    inside and one.x >= section.x and one.y >= section.y
                )
        assert all(0 <= shipped[item.id] - item.quantity <= spare[item.id] for item in items)
