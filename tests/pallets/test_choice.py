"""choose_pallets."""

import csv
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

import cubeout
from cubeout import Box, Container, InputError, choose_pallets

EURO = Container("euro", 1200, 800, 1000)
#: Akman (2013), table 5.3: a box of 490 × 370, and the boxes and the waste on each pallet.
AKMAN = {
    (1240, 1240): (8, 10_900),
    (1440, 1440): (9, 49_100),
    (1540, 1540): (12, 16_333),
    (1340, 1240): (8, 26_400),
    (1440, 1240): (9, 17_100),
    (1540, 1240): (10, 9_660),
}
MILL = [{"id": f"{x}x{y}", "length": x, "width": y} for x, y in AKMAN]
TISSUE = {"id": "tissue", "length": 490, "width": 370}


def only(box, pallet=EURO, **options):
    (row,) = choose_pallets([box], [pallet], **options)
    return row


def test_akmans_example_is_reproduced():
    rows = choose_pallets([TISSUE], MILL, all=True)
    assert [(row.per_layer, round(row.waste_per_box)) for row in rows] == list(AKMAN.values())
    assert [row.pallet for row in rows if row.best] == ["1540x1240"]
    assert {(row.layers, row.boxes, row.proven) for row in rows} == {(None, None, True)}


def test_the_saving_is_against_the_current_pallet():
    (row,) = choose_pallets([{**TISSUE, "current_pallet": "1240x1240"}], MILL)
    assert (row.pallet, row.saving) == ("1540x1240", 10_900 - 9_660)


def test_a_current_pallet_is_matched_whatever_its_case_and_spaces():
    (row,) = choose_pallets([{**TISSUE, "current_pallet": "1240\N{NBSP}X 1240"}], MILL)
    assert (row.current_pallet, row.saving) == ("1240x1240", 10_900 - 9_660)


def test_a_current_pallet_that_is_not_listed_is_noted():
    notes = []
    (row,) = choose_pallets([{**TISSUE, "current_pallet": "retired"}], MILL, note=notes.append)
    assert row.saving is None
    assert '"retired" is not among the pallets' in notes[0]


def test_a_tie_keeps_the_current_pallet():
    box = {"id": "crate", "length": 400, "width": 200}
    pallets = [EURO, Container("half", 800, 600, 1000)]
    assert choose_pallets([box], pallets)[0].pallet == "euro"
    assert choose_pallets([{**box, "current_pallet": "half"}], pallets)[0].pallet == "half"


@pytest.mark.parametrize(
    ("box", "options", "figures"),
    [
        ({}, {}, (8, 4, 32)),
        ({}, {"max_height": 749}, (8, 2, 16)),
        ({}, {"max_height": 5000}, (8, 4, 32)),
        ({}, {"max_weight": 200}, (8, 3, 20)),
        ({}, {"max_weight": 50}, (5, 1, 5)),
        ({"max_load": 20}, {}, (8, 3, 24)),
        ({"rotation": "fixed"}, {}, (6, 4, 24)),
    ],
)
def test_limits_cut_the_stack(box, options, figures):
    row = only(Box("crate", 400, 300, 250, weight=10, **box), **options)
    assert (row.per_layer, row.layers, row.boxes) == figures
    assert row.plan().summary.boxes == row.boxes


def test_overhang_is_allowed_on_every_side():
    box = Box("crate", 410, 410, 500)
    assert [only(box, overhang=each).per_layer for each in (0, 10, 15)] == [2, 4, 6]


def test_no_box_has_its_centre_off_the_deck():
    assert only(Box("tin", 100, 100, 100), overhang=500).per_layer == 13 * 9


def test_a_product_that_fits_nowhere_keeps_its_row():
    row = only(Box("wardrobe", 600, 600, 2000))
    assert (row.pallet, row.per_layer, row.boxes, row.waste_per_box) == (None, 0, 0, None)


def test_a_pallet_that_is_too_low_is_passed_over():
    tall = Container("tall", 1300, 900, 1500)
    assert choose_pallets([Box("lamp", 400, 400, 1200)], [EURO, tall])[0].pallet == "tall"


def test_areas_in_square_metres_keep_their_digits():
    row = only(Box("tissue", 0.49, 0.37, 0.3), Container("pallet", 1.54, 1.24, 2))
    assert row.waste_per_box == Decimal("0.00966")


def layers_of(plan):
    layers = {}
    for one in plan.loads[0].placements:
        layers.setdefault(one.z, set()).add((one.x, one.y, one.dx, one.dy))
    return list(layers.values())


def test_interlocked_layers_alternate():
    box, pallet = Box("crate", 400, 300, 250), Container("block", 1200, 1000, 1000)
    row = only(box, pallet, interlock=True)
    first, second, third, fourth = layers_of(row.plan())
    assert (row.interlocked, row.boxes) == (True, 40)
    assert first == third != second == fourth
    assert not only(box, pallet).interlocked


def test_a_grid_on_a_square_pallet_is_turned():
    row = only(Box("crate", 300, 200, 100), Container("square", 600, 600, 200), interlock=True)
    lower, upper = ({one[2:] for one in layer} for layer in layers_of(row.plan()))
    assert lower != upper


def test_square_boxes_stay_in_columns():
    assert not only(Box("cube", 400, 400, 400), interlock=True).interlocked


@given(
    st.tuples(*[st.integers(110, 700)] * 3),
    st.sampled_from([0, 12.5]),
    st.sampled_from([0.5, 0.75, 1]),
    st.sampled_from([None, 3]),
)
def test_interlocking_keeps_the_count_and_the_rules(sides, overhang, support, max_load):
    box = Box("crate", *sides, weight=1, max_load=max_load)
    plan = only(box, overhang=overhang, min_support=support, interlock=True).plan()
    assert cubeout.validate(plan) == []
    assert plan.summary.boxes == only(box, overhang=overhang).boxes


@pytest.mark.parametrize(
    ("products", "options", "message"),
    [
        ([{"id": "a", "length": 1}], {}, r"products\[0\]: width is missing"),
        ([{**TISSUE, "hieght": 3}], {}, 'Did you mean "height"'),
        ([{**TISSUE, "rotation": ["length"]}], {}, "stand upright"),
        ([TISSUE, TISSUE], {}, '"tissue" is repeated'),
        ([], {}, "the list is empty"),
        (TISSUE, {}, "neither a file nor a list"),
        ([TISSUE], {"overhang": -1}, "overhang: -1 must be 0 or more"),
        ([TISSUE], {"max_weight": 500}, "needs the products' weights"),
        ([TISSUE], {"max_height": 500}, "needs the products' heights"),
    ],
)
def test_bad_input_is_explained(products, options, message):
    with pytest.raises(InputError, match=message):
        choose_pallets(products, MILL, **options)


def test_the_mills_570_counts_and_its_choices_are_reached(shared):
    def read(name):
        with (shared / "paper-mill" / name).open(newline="") as file:
            return list(csv.reader(file))[1:]

    files = shared / "paper-mill" / "products.csv", shared / "paper-mill" / "pallets.csv"
    assert {
        (row.product, row.pallet): (row.per_layer, row.proven)
        for row in choose_pallets(*files, all=True)
    } == {(name, pallet): (int(n), True) for name, pallet, _, n in read("published-counts.csv")}
    assert [
        (row.product, row.pallet, row.per_layer, row.waste_per_box)
        for row in choose_pallets(*files)
    ] == [(a, b, int(n), Decimal(waste)) for a, b, n, waste in read("best-pallets.csv")]
