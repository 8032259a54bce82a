"""What `cubeout pack` prints of a plan."""

import pytest

import cubeout
from cubeout import Box, Container, Problem, Units, equipment


@pytest.fixture
def printed(cli, tmp_path):
    def pack(container, box, units=None):
        cubeout.dump(Problem([container], [box], units or Units()), tmp_path / "order.json")
        return cli("pack", tmp_path / "order.json").stdout

    return pack


def test_a_trailer_s_part_load_is_in_loading_metres(printed):
    text = printed(equipment("13.6m"), Box("skid", 4001, 2400, 900, 800, rotation="fixed"))
    assert "4001 mm (4.01 loading metres)       900 mm  85% 15% 0% 0%" in text
    assert "Warnings" not in text


def test_in_inches_it_is_in_linear_feet(printed):
    units = Units("in", "lb")
    text = printed(equipment("53ft", units), Box("skid", 150, 96, 40, rotation="fixed"), units)
    assert "150 in (12.5 linear feet)" in text


def test_a_warning_is_printed_with_what_to_do(printed):
    pallet = Container("pallet", 300, 300, 1800)
    text = printed(pallet, Box("case", 300, 300, 400, quantity=4, rotation="upright"))
    assert "Container 1, unsteady: 1 slender column stands free" in text
    assert "Wrap or strap" in text
    assert "quarter" not in text


@pytest.mark.parametrize(
    ("cost", "count", "claim"),
    [
        (3, 1, "every box at a lower cost"),
        (0, 1, "every box in a smaller container"),
        (3, 2, "more volume, or as much at a lower cost"),
    ],
)
def test_optimal_says_what_was_proven(printed, cost, count, claim):
    text = printed(Container("carton", 9, 9, 9, None, 1, cost), Box("tin", 8, 8, 8, 1, count))
    assert f"optimal, checked.\nProven: no plan packs {claim}." in text
