"""best_layer and capacity."""

import csv
import random
from decimal import Decimal
from itertools import combinations, permutations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from tests.pallets.brute import most_boxes

import cubeout
from cubeout import Box, Container, InputError, UnsupportedError, best_layer, capacity


def assert_sound(layer, length, width, *sides):
    assert len(layer.rectangles) == layer.count <= layer.bound
    for x, y, dx, dy in layer.rectangles:
        assert sorted((dx, dy)) == sorted(sides)
        assert 0 <= x <= length - dx
        assert 0 <= y <= width - dy
    for (x, y, dx, dy), (u, v, du, dv) in combinations(layer.rectangles, 2):
        assert x + dx <= u or u + du <= x or y + dy <= v or v + dv <= y


@pytest.mark.parametrize(
    ("sizes", "count"),
    [
        pytest.param((5, 5, 3, 2), 4, id="pinwheel"),
        pytest.param((1540, 1240, 490, 370), 10, id="Akman's example"),
        pytest.param((43, 26, 7, 3), 53, id="L-shapes of Lins, Lins and Morabito"),
        pytest.param((860, 520, 90, 50), 99, id="L-shapes, scaled"),
        pytest.param((26, 43, 3, 7), 53, id="L-shapes, turned"),
        pytest.param((100, 100, 101, 1), 0, id="too long"),
        pytest.param((100, 30, 40, 10), 6, id="fits one way only"),
    ],
)
def test_known_layers_are_reached_and_proven(sizes, count):
    layer = best_layer(*sizes)
    assert (layer.count, layer.proven) == (count, True)
    assert_sound(layer, *sizes)


def test_a_count_below_every_bound_is_proven_by_search():
    # By area and by Barnes's colouring, 15 boxes of 4 × 3 might fit 14 × 13.
    assert best_layer(14, 13, 4, 3, effort=0).bound == 15
    assert best_layer(14, 13, 4, 3).bound == most_boxes((14, 13), {(4, 3), (3, 4)}) == 14


def test_little_effort_does_not_claim_a_proof():
    layer = best_layer(43, 26, 7, 3, effort=0.0001)
    assert layer.count < 53 <= layer.bound
    assert_sound(layer, 43, 26, 7, 3)


def test_tenths_fit_exactly():
    layer = best_layer(0.5, 0.5, 0.3, 0.2)
    assert layer.count == 4
    assert_sound(layer, *map(Decimal, ("0.5", "0.5", "0.3", "0.2")))


@given(st.integers(1, 13), st.integers(1, 11), st.integers(2, 6), st.integers(2, 5))
def test_small_layers_agree_with_brute_force(length, width, a, b):
    layer = best_layer(length, width, a, b)
    assert layer.count == layer.bound == most_boxes((length, width), {(a, b), (b, a)})


@given(
    st.tuples(*[st.decimals(500, 1300, places=1)] * 2, *[st.decimals(60, 600, places=2)] * 2),
    st.sampled_from([0, 0.001, 0.02]),
)
def test_every_pattern_is_sound(sizes, effort):
    assert_sound(best_layer(*sizes, effort=effort), *sizes)


def test_a_layer_too_large_to_search_gets_strips():
    layer = best_layer(1200, 1000, 37, 22, effort=0)
    assert layer.count > (1200 // 37) * (1000 // 22)
    assert_sound(layer, 1200, 1000, 37, 22)


def test_a_huge_layer_is_counted_but_not_listed():
    layer = best_layer(600_000_000, 500_000_000, 0.003, 0.002)
    assert (layer.count, layer.proven) == (5 * 10**22, True)
    with pytest.raises(UnsupportedError, match="at most 1,000,000"):
        _ = layer.rectangles


@pytest.mark.parametrize(
    ("name", "sample"), [("hard", 16), ("woodpulp", 15), ("cover-1", 300), ("cover-2", 60)]
)
def test_the_best_published_counts_are_reached(shared, name, sample):
    with (shared / "pallet" / f"{name}.csv").open(newline="") as file:
        rows = [list(map(int, row)) for row in list(csv.reader(file))[1:]]
    for *sizes, best, _ in random.Random(0).sample(rows, sample):
        layer = best_layer(*sizes)
        assert layer.count == best
        assert_sound(layer, *sizes)


def test_a_bad_size_is_named():
    with pytest.raises(InputError, match="box_width: 0 must be above 0"):
        best_layer(10, 10, 2, 0)


def test_cubes_in_a_sea_container_are_counted():
    found = capacity(Box("die", 20, 20, 20), cubeout.equipment("40ft"))
    assert (found.count, found.proven) == (601 * 117 * 119, True)


@pytest.mark.parametrize(
    ("box", "container", "count"),
    [
        ({}, {}, 27),
        ({"weight": 2}, {"max_weight": 15}, 7),
        ({"weight": 2, "max_load": 2}, {}, 18),
        ({"max_load": 0}, {}, 9),
        ({"padding": 1}, {}, 8),
        ({}, {"clearance": cubeout.Clearance(top=1)}, 18),
        ({}, {"door": cubeout.Door(9, 30)}, 0),
        ({"quantity": 2}, {}, 27),
    ],
)
def test_capacity_keeps_each_limit(box, container, count):
    found = capacity(Box("cube", 10, 10, 10, **box), Container("crate", 30, 30, 30, **container))
    assert (found.count, found.proven) == (count, True)


@settings(max_examples=80)
@given(
    st.tuples(st.integers(2, 7), st.integers(2, 6), st.integers(2, 5)),
    st.tuples(st.integers(2, 4), st.integers(2, 3), st.integers(2, 5)),
)
def test_brute_force_lies_between_the_count_and_the_bound(room, sides):
    found = capacity(Box("box", *sides), Container("crate", *room), min_support=0)
    assert found.count <= most_boxes(room, set(permutations(sides))) <= found.bound


def test_capacity_refuses_what_it_cannot_keep():
    lorry = Container("lorry", 30, 30, 30, axles=cubeout.Axles(0, 30, 1, 1))
    with pytest.raises(UnsupportedError, match="axles"):
        capacity(Box("cube", 10, 10, 10), lorry)
