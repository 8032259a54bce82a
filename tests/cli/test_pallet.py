"""cubeout pallet"""

import pytest

import cubeout

HEADER = "product,pallet,per_layer,layers,boxes,waste_per_box,proven"


@pytest.fixture
def pallet(cli, tmp_path):
    """Run the command on a product list given as text, and two of Akman's pallets."""

    def run(products, *options, pallets="id,length_mm,width_mm,height_mm"):
        (tmp_path / "products.csv").write_text(products)
        (tmp_path / "pallets.csv").write_text(
            f"{pallets}\nsquare,1240,1240,2000\nlong,1540,1240,2000\n"
        )
        return cli(
            "pallet", tmp_path / "products.csv", "--pallets", tmp_path / "pallets.csv", *options
        )

    return run


def lines(path):
    return path.read_text(encoding="utf-8-sig").splitlines()


def test_without_heights_layers_and_boxes_are_empty(pallet, tmp_path):
    result = pallet("id,length_mm,width_mm\ntissue,490,370\n", "-o", tmp_path / "out.csv")
    assert result.exit_code == 0
    assert lines(tmp_path / "out.csv") == [HEADER, "tissue,long,10,,,9660,yes"]


def test_all_gives_every_pair_in_the_products_unit(pallet, tmp_path):
    pallet("id,length_cm,width_cm,height_cm\ntissue,49,37,52\n", "--all", "-o", tmp_path / "o.csv")
    assert lines(tmp_path / "o.csv")[1:] == [
        "tissue,square,8,3,24,109,yes",
        "tissue,long,10,3,30,96.6,yes",
    ]


def test_the_saving_is_shown(pallet):
    result = pallet("id,length_mm,width_mm,current_pallet\ntissue,490,370,square\n")
    assert result.stdout.splitlines()[1].split()[-2:] == ["square", "1,240"]
    assert "1 of 1 would change, for a saving of 11.4%" in result.stdout


def test_a_workbook_has_a_sheet_of_savings(pallet, tmp_path):
    products = "id,length_mm,width_mm,current_pallet\ntissue,490,370,square\n"
    pallet(products, "-o", tmp_path / "out.xlsx")
    table = cubeout.read_table(tmp_path / "out.xlsx", {"saving": "number"}, sheet="Savings")
    assert table.rows == ({"saving": 1240},)


def test_a_product_that_fits_nowhere_is_named(pallet, tmp_path):
    result = pallet("id,length_mm,width_mm\nsofa,2400,900\n", "-o", tmp_path / "out.csv")
    assert result.exit_code == 0
    assert 'every pallet: "sofa"' in result.stdout
    assert lines(tmp_path / "out.csv")[1] == "sofa,,0,,,,yes"


def test_the_chosen_pallets_are_saved_as_a_valid_plan_and_drawn(pallet, cli, tmp_path):
    products = "id,length_mm,width_mm,height_mm\ntissue,490,370,520\ntowel,310,310,1000\n"
    plan, picture = tmp_path / "plan.json", tmp_path / "plan.svg"
    result = pallet(products, "--interlock", "--overhang", "2.5", "-o", plan, "-o", picture)
    assert 'In columns or in one layer: "towel"' in result.stdout
    assert cli("check", plan).exit_code == 0
    assert [len(load.placements) for load in cubeout.load(plan).loads] == [30, 32]
    assert "tissue on long" in picture.read_text(encoding="utf-8")


def test_units_may_be_left_out_of_both_files_but_not_of_one(pallet):
    products = "id,length,width\ntissue,490,370\n"
    assert pallet(products, pallets="id,length,width,height").exit_code == 0
    refused = pallet(products)
    assert refused.exit_code == 2
    assert "--length-unit" in refused.stderr


@pytest.mark.parametrize(
    ("row", "options", "message"),
    [
        ("tissue,490,wide", (), 'row 2, column "width_mm"'),
        ("tissue,490,370", ("--overhang", "much"), '--overhang: "much" is not a number'),
        ("tissue,490,370", ("-o", "out.doc"), 'suffix ".doc"'),
        ("sofa,2400,900", ("-o", "out.svg"), "nothing to draw"),
    ],
)
def test_bad_input_writes_nothing(pallet, tmp_path, monkeypatch, row, options, message):
    monkeypatch.chdir(tmp_path)
    result = pallet(f"id,length_mm,width_mm\n{row}\n", "-o", "out.csv", *options)
    assert result.exit_code == 2
    assert message in result.stderr
    assert not list(tmp_path.glob("out.*"))


def test_an_input_is_never_overwritten(pallet, tmp_path):
    result = pallet("id,length_mm,width_mm\ntissue,490,370\n", "-o", tmp_path / "pallets.csv")
    assert result.exit_code == 2
    assert lines(tmp_path / "pallets.csv")[1] == "square,1240,1240,2000"


@pytest.mark.parametrize(
    ("unit", "names", "row"),
    [
        ("_cm", ["eur1"], "tin,eur1,8,8,64"),
        ("_cm", ["gma", "EUR2,height=1m"], "tin,eur2,10,5,50"),
        ("_cm", ["119x79x20,overhang=5mm,id=own"], "tin,own,8,1,8"),
        ("", ["120x80x40"], "tin,120x80x40,8,2,16"),
    ],
)
def test_pallets_go_by_the_names_that_pack_takes(cli, tmp_path, unit, names, row):
    products, out = tmp_path / "products.csv", tmp_path / "out.csv"
    products.write_text(f"id,length{unit},width{unit},height{unit}\ntin,40,30,20\n")
    result = cli("pallet", products, *(f"--pallets={name}" for name in names), "-o", out)
    assert result.exit_code == 0, result.output
    assert lines(out)[1].startswith(row)


@pytest.mark.parametrize(
    ("unit", "name", "words"),
    [("_cm", "eur11", 'Did you mean "eur1"'), ("", "eur1", "unit"), ("_cm", "x.csv", "no such")],
)
def test_a_pallet_that_cannot_be_told_is_refused(cli, tmp_path, unit, name, words):
    (tmp_path / "products.csv").write_text(f"id,length{unit},width{unit}\ntin,40,30\n")
    result = cli("pallet", tmp_path / "products.csv", "--pallets", name)
    assert result.exit_code == 2
    assert words in result.stderr


def test_named_equipment_is_put_into_the_products_units():
    tin, centimetres = cubeout.Box("tin", 40, 30, 20), cubeout.Units("cm")
    (row,) = cubeout.choose_pallets([tin], [cubeout.equipment("eur1")], units=centimetres)
    assert row.per_layer == 8
