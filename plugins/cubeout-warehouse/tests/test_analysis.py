"""Das's analysis, against the figures in his paper."""

import pytest

from cubeout import InputError
from cubeout_warehouse import analyse, read_capacities


@pytest.fixture(scope="module")
def das(examples, footwear):
    names = "vertical", "horizontal", "mixed"
    layouts = {n: read_capacities(examples / "das-capacities.csv", footwear, n) for n in names}
    return analyse(layouts, box_value=200, shelf_cost=50.38)


@pytest.mark.parametrize(
    ("compartment", "table_2"),
    [("CS-1", [55.30, 20.62, 17.22, 2.87]), ("CS-5", [52.04, 21.70, 26.87, 5.37])],
)
def test_the_gains_of_a_pair_are_those_of_table_2(das, compartment, table_2):
    _, turned, mixed = (p for p in das.pairs if (p.box, p.compartment) == ("B01", compartment))
    found = [turned.empty_reduction, mixed.empty_reduction]
    found += [turned.utilisation_gain, mixed.utilisation_gain]
    assert [100 * share for share in found] == pytest.approx(table_2, abs=0.006)


def test_the_empty_volume_is_what_the_boxes_leave(das):
    assert das.pairs[0].empty_volume == pytest.approx(33177.6 - 384 * 59.5)


def test_the_ranking_is_table_3(das):
    table_3 = {
        "vertical": [78.15, 75.87, 71.20, 71.88, 63.12, 60.94, 72.20],
        "horizontal": [80.63, 76.14, 73.48, 72.44, 68.67, 66.49, 74.59],
        "selective": [82.43, 77.93, 75.19, 75.10, 67.70, 65.54, 75.90],
        "mixed": [85.69, 87.01, 78.14, 79.37, 75.62, 73.13, 81.38],
    }
    assert [ranking.layout for ranking in das.rankings] == list(table_3)
    for ranking in das.rankings:
        shares = [share for _, share in sorted(ranking.utilisation.items())] + [ranking.overall]
        assert [100 * share for share in shares] == pytest.approx(table_3[ranking.layout], abs=0.01)
    assert list(das.rankings[-1].utilisation)[:4] == ["CS-2", "CS-1", "CS-4", "CS-3"]


def test_the_savings_are_those_of_his_three_situations(das):
    assert [one.compartments_saved for one in das.benefits] == [0, 45, 65, 87]


def test_the_benefit_of_turning_some_types_is_that_of_section_8(das):
    selective = das.benefits[2]
    found = [das.utilisation, selective.utilisation, selective.boxes_possible]
    found += [selective.boxes_gained, selective.stock_value, selective.shelving_saved]
    # He rounds at each step, and counts six boxes fewer.
    assert found == pytest.approx([0.5042, 0.7206, 108088, 5259, 1051800, 47417.66], rel=3e-4)


def test_an_allocation_shows_that_horizontal_is_worse_as_murthy_found(das):
    needed = {one.layout: one.compartments_allocated for one in das.benefits}
    assert (needed["vertical"], needed["horizontal"], needed["mixed"]) == (698, 719, 661)


def test_pairs_that_do_not_fit_are_left_out_of_the_averages(figures):
    old, new = (figures(rows, [12, 1], [9, 9]) for rows in ([[2, 0], [0, 0]], [[4, 0], [0, 0]]))
    benefit = analyse({"old": old, "new": new}).benefits[1]
    assert (benefit.compartments_saved, benefit.boxes_short, benefit.stock_value) == (3, 1, None)


def test_layouts_of_different_problems_are_refused(figures, shop):
    with pytest.raises(InputError, match="of one problem"):
        analyse({"a": shop, "b": figures([[1]], [1], [1])})
