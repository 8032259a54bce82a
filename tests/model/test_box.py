"""Boxes: exact numbers, and the ways they turn."""

from decimal import Decimal, localcontext
from fractions import Fraction
from itertools import permutations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cubeout import Box, InputError


def ways(box):
    return {tuple(way) for way in box.orientations}


@pytest.mark.parametrize(
    "value",
    [12.7, "12.7", "12.70", 12.700000000000001, Fraction(127, 10), np.float64(12.7), 0.5 * 25.4],
)
def test_a_size_is_the_decimal_that_was_meant(value):
    assert str(Box("a", value, 1, 1).length) == "12.7"


def test_the_noise_of_a_subtraction_is_dropped():
    assert Box("a", 5.1 - 5, 1, 1).length == Decimal("0.1")


def test_numpy_integers_are_numbers():
    box = Box("a", np.int32(3), 1, 1, quantity=np.int64(4))
    assert (box.length, box.quantity, type(box.quantity)) == (3, 4, int)


@pytest.mark.parametrize(
    ("field", "value", "message"),
    [
        ("length", 0, "0 must be above 0"),
        ("width", -1, "-1 must be above 0"),
        ("height", float("nan"), "nan is not a number"),
        ("height", float("inf"), "inf is not a number"),
        ("length", "wide", '"wide" is not a number'),
        ("length", True, "true is not a number"),
        ("length", None, "null is not a number"),
        ("length", 10**10, "10000000000 must be at most 1,000,000,000"),
        ("length", "1e-30", '"1e-30" has more than 18 decimal places'),
        ("weight", -0.5, "-0.5 must be 0 or more"),
        ("quantity", 1.5, "1.5 must be a whole number"),
        ("quantity", 10**12, "1000000000000 must be at most 10,000,000"),
        ("stop", 0, "0 must be 1 or more"),
        ("id", " ", '" " must not be empty'),
        ("id", 1.5, "1.5 must be text"),
        ("rotation", [], "a list must name at least one side that may be vertical"),
        ("rotation", ["hieght"], '"hieght" is not a side. Did you mean "height"?'),
    ],
)
def test_a_bad_field_is_named_with_its_value_and_rule(field, value, message):
    with pytest.raises(InputError) as caught:
        Box(**{"id": "a", "length": 1, "width": 1, "height": 1, field: value})
    assert str(caught.value) == f"{field}: {message}"


@pytest.mark.parametrize(
    ("rotation", "expected"),
    [
        ("any", set(permutations((3, 2, 1)))),
        ("upright", {(3, 2, 1), (2, 3, 1)}),
        ("fixed", {(3, 2, 1)}),
        (["length"], {(2, 1, 3), (1, 2, 3)}),
        (["height", "width"], {(3, 2, 1), (2, 3, 1), (3, 1, 2), (1, 3, 2)}),
    ],
)
def test_a_rotation_allows_just_these_ways(rotation, expected):
    assert ways(Box("a", 3, 2, 1, rotation=rotation)) == expected


@given(st.tuples(*[st.integers(1, 3)] * 3))
def test_a_free_box_has_each_distinct_permutation_once(sides):
    assert [tuple(way) for way in Box("a", *sides).orientations] == sorted(set(permutations(sides)))


def test_padding_is_on_both_faces():
    box = Box("a", 3, 2, 1, rotation="fixed", padding=0.5)
    assert ways(box) == {(4, 3, 2)}
    assert box.volume == box.worth == 24


def test_the_callers_decimal_context_changes_nothing():
    with localcontext(prec=2):
        assert Box("a", "123.456", 1000, 1).volume == 123456
