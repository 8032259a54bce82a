"""Murthy's rule for buying shelving."""

import pytest

from cubeout import InputError
from cubeout_warehouse import procure

WEEKS = {"w1": {"b0": 50}, "w2": {"b1": 24}, "w3": {"b0": 10, "b1": 6}}


@pytest.fixture
def matrix(figures):
    """Box b0 is best in c0, and b1 in c1. There are 2 of c0, and 6 of c1."""
    return figures([[10, 5], [3, 6]], supply=[2, 6])


def test_murthys_rule_buys_the_peak_of_each_type_less_what_is_there(matrix):
    result = procure(matrix, WEEKS)
    assert [tuple(week.used.values()) for week in result.weeks.values()] == [(5, 0), (0, 4), (1, 1)]
    assert result.buy == {"c0": 3, "c1": 0}


def test_the_sparing_purchase_uses_what_is_there_first(matrix):
    assert procure(matrix, WEEKS).buy_sparing == {"c0": 0, "c1": 0}
    assert procure(matrix, {"w": {"b0": 70}, **WEEKS}).buy_sparing == {"c0": 2, "c1": 0}


def test_no_more_is_bought_than_the_limit(matrix):
    result = procure(matrix, {"w": {"b0": 70}}, limits={"c0": 1})
    assert result.buy == result.buy_sparing == {"c0": 1, "c1": 2}


def test_a_week_that_cannot_fit_within_the_limits_is_short(matrix):
    result = procure(matrix, {"w": {"b0": 70}}, limits={"c0": 0, "c1": 1})
    assert result.weeks["w"].short == {"b0": 15}
    assert result.buy == result.buy_sparing == {"c0": 0, "c1": 1}


def test_a_fault_names_its_week(matrix):
    with pytest.raises(InputError, match='week "w2": "b7" is not a known box'):
        procure(matrix, {"w1": {"b0": 1}, "w2": {"b7": 1}})
