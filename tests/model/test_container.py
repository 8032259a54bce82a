"""Containers, named equipment and units."""

import pickle
from decimal import Decimal

import attrs
import pytest

from cubeout import (
    Axles,
    Box,
    Clearance,
    Container,
    Door,
    InputError,
    Placement,
    Problem,
    Units,
    equipment,
    pack,
)


def test_clearance_is_taken_from_both_ends_both_sides_and_the_roof():
    assert Container("c", 10, 8, 6, clearance=Clearance(1, 2, 3)).room == (8, 4, 3)


def test_a_box_fits_only_the_ways_that_the_inside_allows():
    ways = Container("c", 3, 2, 2).orientations(Box("a", 1, 2, 3))
    assert [tuple(way) for way in ways] == [(3, 1, 2), (3, 2, 1)]


def test_a_box_that_is_too_heavy_or_too_large_for_the_door_fits_no_way():
    box = Box("a", 2, 2, 2, weight=5)
    assert not Container("c", 3, 3, 3, max_weight=4).orientations(box)
    assert not Container("c", 3, 3, 3, door=Door(3, 1)).orientations(box)
    assert Container("c", 3, 3, 3, max_weight=5, door=Door(2, 2)).orientations(box)


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: Container("c", 2, 2, 2, clearance=Clearance(ends=1)), "leaves no room"),
        (lambda: Container("c", 2, 2, 2, door=(1, 1)), "door: a list is not a Door"),
        (lambda: Axles(5, 5, 1, 1), "rear: 5 must be above front"),
        (
            lambda: Container("c", 2, 2, 2, quantity=2, placed=[Placement("a", 0, 0, 0, 1, 1, 1)]),
            "quantity: 2 must be 1",
        ),
        (lambda: Units("yd"), '"yd" is not a unit of length'),
        (lambda: equipment("40hx"), "Did you mean"),
        (lambda: equipment("10x0x10"), "width: 0 must be above 0"),
    ],
)
def test_an_impossible_container_is_refused(make, words):
    with pytest.raises(InputError, match=words):
        make()


@pytest.mark.parametrize("name", ["40hc", "40HC", "40' HQ", "40-hc"])
def test_a_high_cube_goes_by_its_usual_names(name):
    box = equipment(name)
    assert (box.length, box.width, box.height, box.max_weight) == (12032, 2350, 2697, 26540)


def test_sizes_may_carry_their_own_unit():
    assert equipment("3.2x1.7×1.8m", Units("cm")).room == (320, 170, 180)


def test_a_converted_container_is_never_larger_than_the_real_one():
    inches = equipment("20ft", Units("in")).length
    assert 5896 - Decimal("0.001") < inches * Decimal("25.4") <= 5896


@pytest.mark.parametrize(
    ("value", "unit", "expected"),
    [(1, "in", "25.4"), (1, "ft", "304.8"), ("0.1", "m", "100"), (1, "lb", "0.45359237")],
)
def test_conversions_follow_the_legal_definitions(value, unit, expected):
    assert Units().convert(value, unit) == Decimal(expected)


@pytest.mark.parametrize("name", ["20ft", "53ft", "eur1", "3.2x1.7x1.8m"])
@pytest.mark.parametrize("units", [Units("cm"), Units("in", "lb"), Units("mm", "g"), Units()])
def test_a_problem_puts_named_equipment_into_its_units(name, units):
    priced = pickle.loads(pickle.dumps(attrs.evolve(equipment(name), cost=9, quantity=2)))
    (found,) = Problem([priced], [Box("a", 1, 1, 1)], units).containers
    expected = attrs.evolve(equipment(name, units), cost=9, quantity=2)
    assert (found, hash(found), repr(found)) == (expected, hash(expected), repr(expected))


def test_meta_does_not_put_the_units_of_equipment_in_doubt():
    own = attrs.evolve(equipment("20ft"), meta={"seal": "77"})
    (found,) = Problem([own], [Box("a", 1, 1, 1)], Units("cm")).containers
    assert (found.length, found.meta) == (Decimal("589.6"), {"seal": "77"})


def test_a_mast_of_ten_metres_is_too_long_for_twenty_feet():
    problem = Problem([equipment("20ft")], [Box("mast", 1000, 200, 200)], Units("cm"))
    assert problem.containers[0].length == Decimal("589.6")
    assert not pack(problem).loads


@pytest.mark.parametrize(
    "container", [attrs.evolve(equipment("20ft"), height=230), equipment("20ft", Units("in"))]
)
def test_equipment_whose_units_are_in_doubt_is_refused(container):
    with pytest.raises(InputError, match="and the boxes are in cm and kg"):
        Problem([container], [Box("a", 1, 1, 1)], Units("cm"))


def test_bare_sizes_are_in_the_problems_unit():
    problem = Problem([equipment("320x170x180")], [Box("a", 1, 1, 1)], Units("cm"))
    assert problem.containers[0].length == 320


def test_a_catalogue_of_several_thousand_cartons_is_taken():
    cartons = [Container(n, 9 + n % 70, 9 + n // 70, 9) for n in range(3000)]
    plan = pack(Problem(cartons[::-1], [Box("a", 20, 10, 9)]))
    assert plan.summary.container_volume == 20 * 10 * 9
