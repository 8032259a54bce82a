"""Columns that make cylinders and nests."""

import pytest

DRUM = 585, 585, 880, "cylinder"


def shapes(boxes):
    return [(box.length, box.width, box.height, box.shape) for box in boxes]


@pytest.mark.parametrize(
    "text",
    [
        "SKU,Diameter (cm),Height (cm),Qty\nD,58.5,88,80",
        "Artikel;Ø (mm);Breite (mm);Anzahl\nD;585;880;80",
        "Référence;Diamètre (mm);Longueur (cm);Quantité\nD;585;88;80",
        "货号,直径(cm),高(cm),数量\nD,58.5,88,80",
        "SKU,Outer dia. (mm),Inner dia. (mm),Height (mm),Qty,CBM\nD,585,76,880,80,18.9",
        "SKU,L (mm),W (mm),H (mm),Diameter (mm),Qty\nD,585,585,880,585,80",
        "SKU,L (mm),W (mm),H (mm),Diameter (mm),Qty\nD,0,-,880,585,80",
        "SKU,L (mm),W (mm),H (mm),Shape,Qty\nD,585,585,880,Drum,80",
        "SKU,Size (mm),Qty\nD,Ø585 x 880,80",
        "SKU,Size,Qty\nD,H88 x dia. 58.5 cm,80",
    ],
)
def test_a_drum_is_read_however_it_is_listed(read, text):
    assert shapes(read(text)) == [DRUM]


def test_cartons_and_drums_share_a_list(read, notes):
    rows = "D,,,880,585,,2", "tub,600,400,300,,220,9", "plates,300,310,200,280,,1"
    boxes = read("\n".join(["SKU,L,W,H,Diameter,Nesting,Qty", *rows]), length_unit="mm")
    assert shapes(boxes) == [DRUM, (600, 400, 300, "cuboid"), (300, 310, 200, "cuboid")]
    assert [box.nesting for box in boxes] == [0, 220, 0]
    assert "  rules: 1 type of cylinder; 1 type with nesting" in notes


def test_a_pipe_that_is_listed_lying_and_may_not_be_tilted_stays_lying(read):
    (pipe,) = read("SKU,L,W,H,Diameter,This side up\nP,3000,200,200,200,yes", length_unit="mm")
    assert {way.dz for way in pipe.orientations} == {200}


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("L,W,H,Shape\n58,50,88,cylinder", "row 2: the length, 58, and the width, 50, are both"),
        ("L,W,H,Diameter\n58,,88,\n,,88,58", "row 2: the row has no width"),
        ("L,W,H,Diameter\n,,,58", "row 2: the row has no height"),
        ("L,W,H,Diameter\n60,,88,58", "a length of 60 and a height of 88"),
        ("L,W,H,Nesting\n60,40,30,30", "row 2: the nesting, 30, must be less than the height, 30"),
    ],
)
def test_figures_that_make_no_shape_are_refused(refusal, text, said):
    assert said in refusal(text, length_unit="mm")
