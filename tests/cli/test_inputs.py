"""The flags that give containers, and those that settle a table."""

import json

import pytest

import cubeout
from cubeout import Container, Door, format_table

CARGO = "id,length_cm,width_cm,height_cm,weight_kg,quantity\nA,60,40,30,5,2\n"
ORDER = {
    "units": {"length": "cm"},
    "containers": [{"id": "old", "length": 99, "width": 99, "height": 99}],
    "boxes": [{"id": "A", "length": 60, "width": 40, "height": 30}],
}
VAN = Container("van", 320, 170, 180, 1200, 2, 90, door=Door(150, 160))
FLEETS = {
    "fleet.csv": "Name,L (m),W (m),H (m),Payload (t),Available,Cost (EUR),Door width,Door height\n"
    "van,3.2,1.7,1.8,1.2,2,90,1.5,1.6",
    "fleet.yaml": "- {id: van, length: 3200, width: 1700, height: 1800, max_weight: 1200,\n"
    "   quantity: 2, cost: 90, door: {width: 1500, height: 1600}}",
    "fleet.json": json.dumps(
        cubeout.to_dict(cubeout.Problem([VAN], [cubeout.Box("B", 1, 1, 1)], cubeout.Units("cm")))
    ),
}


@pytest.fixture(autouse=True)
def _files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    files = {"cargo.csv": CARGO, "order.json": json.dumps(ORDER), **FLEETS}
    for name, text in files.items():
        (tmp_path / name).write_text(text)


@pytest.fixture
def packed(cli):
    def packed(*args):
        result = cli("pack", *args, "-o", "plan.json")
        assert result.exit_code == 0, result.stderr
        return cubeout.load("plan.json").problem

    return packed


def test_how_a_list_was_read_goes_to_standard_error(cli):
    result = cli("pack", "cargo.csv", "--container", "40hc")
    assert result.stderr.startswith("cargo.csv: 1 row read")
    assert "columns" not in result.stdout


@pytest.mark.parametrize("source", ["cargo.csv", "order.json"])
@pytest.mark.parametrize("fleet", FLEETS)
def test_a_file_of_containers_is_converted_to_the_units_of_the_boxes(packed, source, fleet):
    assert packed(source, "--containers", fleet).containers == (VAN,)


def test_figures_after_a_name_change_the_container(packed):
    flag = "40hc,payload=22t,quantity=2,cost=3100,height=2690mm"
    (found,) = packed("cargo.csv", "--container", flag).containers
    assert (found.max_weight, found.quantity, found.cost, found.height) == (22000, 2, 3100, 269)


@pytest.mark.parametrize("source", ["cargo.csv --container 40hc", "order.json"])
def test_boxes_go_onto_a_named_pallet_first(packed, source):
    problem = packed(*source.split(), "--pallet", "eur1,length=900mm,height=0.8m,tare=25")
    assert problem.pallets == (cubeout.Pallet("eur1", 90, 80, 80, 1500, deck=14.4, tare=25),)
    assert len(problem.containers) == len(cubeout.load("plan.json").pallets) == 1


def test_a_named_pallet_needs_a_list_with_a_unit(cli, tmp_path):
    (tmp_path / "bare.csv").write_text("id,length,width,height\nA,6,4,3")
    flags = ["pack", "bare.csv", "--container", "99x99x99", "--pallet"]
    assert "--length-unit" in cli(*flags, "eur1").stderr
    assert cli(*flags, "12x8x10,deck=1").exit_code == 0


def test_containers_of_one_name_get_ids_of_their_own(packed):
    problem = packed("order.json", "--container", "40hc,quantity=1", "--container", "40HQ,cost=9")
    assert [container.id for container in problem.containers] == ["40hc", "40hc (2)"]


def test_one_workbook_may_hold_the_boxes_and_the_containers(packed, tmp_path):
    header = ["id", "size (cm)"]
    sheets = {"Containers": [header, ["van", "320x170x180"]], "Cargo": [header, ["A", "6x4x3"]]}
    (tmp_path / "both.xlsx").write_bytes(format_table(".xlsx", sheets))
    problem = packed("both.xlsx", "--containers", "both.xlsx")
    assert (problem.containers[0].id, problem.boxes[0].id) == ("van", "A")


def test_the_flags_settle_a_table(packed, tmp_path):
    (tmp_path / "open.txt").write_text("id;Length;Width;Depth;Weight\nA;1.200;40;30;500")
    flags = "--length-unit mm --weight-unit g --decimal comma --column height=Depth"
    problem = packed("open.txt", "--container", "20ft", *flags.split())
    assert problem.boxes == (cubeout.Box("A", 1200, 40, 30, 0.5),)


def test_an_or_library_file_takes_a_container_too(packed, tmp_path):
    (tmp_path / "one.txt").write_text("1\n1\n9 9 9\n1\n1 2 1 2 1 2 1 1\n")
    assert packed("one.txt", "--container", "4x4x4").containers[0].length == 4


def test_containers_with_no_unit_need_one_if_the_boxes_have_one(cli, packed, tmp_path):
    (tmp_path / "bare.csv").write_text("id,length,width,height\nvan,3.2,1.7,1.8")
    for source in "cargo.csv", "order.json":
        assert "--length-unit" in cli("pack", source, "--containers", "bare.csv").stderr
        problem = packed(source, "--containers", "bare.csv", "--length-unit", "m")
        assert problem.containers[0].length == 320


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        ("--container 40hx", '--container: "40hx" is neither sizes'),
        ("--container 40hc,paylod=1", 'Did you mean "payload"?'),
        ("--container 40hc,quantity=1.5", 'quantity: "1.5" must be a whole number'),
        ("--container 40hc,payload=22,000", '"22,000" is not a number'),
        ("--container 40hc,payload=3cm", '"cm" is not a unit of weight'),
        ("--container 40hc --pallet eur9", '--pallet: "eur9" is neither sizes'),
        ("--container 40hc --pallet eur1,tara=2", '--pallet: "tara" is not a field to change'),
        ("--containers gone.csv", "gone.csv: cannot be read"),
        ("--container 40hc --length-unit yd", '--length-unit: "yd" is not a unit of length'),
        ("--container 40hc --encoding hex", '--encoding: "hex" is not a known encoding'),
    ],
)
def test_a_bad_flag_is_named(cli, flags, expected):
    result = cli("pack", "cargo.csv", *flags.split())
    assert result.exit_code == 2
    assert expected in result.stderr


def test_a_json_problem_needs_no_containers_of_its_own(cli, tmp_path):
    order = tmp_path / "order.json"
    order.write_text('{"boxes": [{"id": "a", "length": 500, "width": 400, "height": 300}]}')
    result = cli("pack", order, "--container", "20ft")
    assert (result.exit_code, "20ft" in result.stdout) == (0, True)
