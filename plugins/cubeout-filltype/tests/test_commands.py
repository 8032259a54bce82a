"""The command ``cubeout filltype``: its input, its files and its messages."""

import csv
import json
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

import cubeout

CUP = {"id": "cup", "diameter": 79, "height": 71, "nesting_step": 6.5, "quantity": 100_000}
CARTON = {"length": [450, 650], "width": [250, 450], "height": [250, 450], "wall": 5}
STUDY = {
    "container": {"id": "40ft", "length": 12024, "width": 2330, "height": 2380},
    "carton": CARTON,
    "items": [CUP],
}


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Run a subcommand in an empty folder, on STUDY with some keys changed."""
    monkeypatch.chdir(tmp_path)
    registry = cubeout.Registry()

    def invoke(line, **changes):
        Path("in.json").write_text(json.dumps(STUDY | changes))
        command, *rest = line.split()
        arguments = [command, "in.json", "--pattern", "strips", *rest]
        filltype = registry.commands["filltype"]
        return CliRunner().invoke(filltype, arguments, obj=registry, catch_exceptions=False)

    return invoke


def test_design_writes_the_best_carton_with_todays_and_the_runners_up(run):
    today = {"length": 490, "width": 410, "height": 405, "items": 1500}
    result = run("design -o out.json --runners-up 2", items=[CUP | {"current_carton": today}])
    (item,) = json.loads(Path("out.json").read_text())["items"]
    assert item["carton"] == {"length": 563, "width": 326, "height": 393}
    assert (item["items_per_carton"], item["cartons"], item["total_items"]) == (1372, 882, 1210104)
    assert (item["id"], item["current"]["total_items"], item["gain"]) == ("cup", 1012500, 0.1952)
    assert [each["total_items"] for each in item["runners_up"]] == [1193640, 1190700]
    assert "563 × 326 × 393" in result.stdout


def test_orders_writes_sections_and_a_valid_plan(run):
    run("orders -o out.json --plan plan.json")
    (section,) = json.loads(Path("out.json").read_text())["sections"]
    expected = {"id": "cup", "container": 1, "section_length": 1126, "total_items": 100352}
    assert section.items() >= expected.items()
    plan = cubeout.load("plan.json")
    assert (plan.summary.boxes, cubeout.validate(plan)) == (section["cartons"], [])


@pytest.mark.parametrize("command", ["design", "orders"])
def test_the_suffix_picks_a_table_or_a_picture(run, command):
    run(f"{command} -o out.csv -o out.xlsx -o out.svg")
    (row,) = csv.DictReader(Path("out.csv").read_text("utf-8-sig").splitlines())
    assert (row["id"], row["carton_length (mm)"], row["stacks"]) == ("cup", "563", "28")
    table = cubeout.read_table("out.xlsx", {"total_items": "count"}, sheet="1")
    assert table.rows[0]["total_items"] == int(row["total_items"])
    assert Path("out.svg").read_text("utf-8").startswith("<svg")


def test_a_container_may_be_named_in_the_file_or_by_the_option(run):
    assert run("design", container="eur1").stdout == run("design --container 1200x800x1656").stdout


def test_an_id_stays_text_in_the_terminal_and_in_a_table(run):
    result = run("orders -o out.csv", items=[CUP | {"id": "=1+1[red]\x1b[2J"}])
    assert "=1+1[red]\\x1b[2J" in result.stdout
    assert "'=1+1" in Path("out.csv").read_text("utf-8-sig")


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"items": [CUP | {"diamter": 1}]}, r'items\[0\]\.diamter is not a field.*"diameter"'),
        ({"items": [CUP | {"height": 0}]}, r"items\[0\]\.height: 0 must be above 0"),
        ({"items": [CUP | {"height": "71"}]}, r'items\[0\]\.height: "71" is not a number'),
        ({"items": [CUP | {"quantity": -1}]}, r"items\[0\]\.quantity: -1 must be from 0"),
        ({"items": [CUP | {"nesting_step": 72}]}, "72 must be at most the height, 71"),
        ({"items": [CUP | {"width": 5}]}, r"items\[0\]\.width: an item with a diameter"),
        ({"items": [CUP | {"diameter": None}]}, r"items\[0\]\.diameter is missing"),
        ({"items": [CUP | {"rotation": "any"}]}, "others stand upright"),
        ({"items": [CUP, CUP]}, r'items\[1\]\.id: "cup" is repeated'),
        ({"items": []}, "items: the list has 0"),
        ({"carton": CARTON | {"width": [450, 250]}}, r"carton\.width: the least, 450, is above"),
        ({"carton": CARTON | {"width": [450]}}, r"carton\.width: needs two numbers"),
        ({"carton": CARTON | {"width": [250, 260]}}, r'item "cup": carton\.width: no whole'),
        ({"container": "40hx"}, 'container: .* Did you mean "40hc"'),
        ({"min_split": 50}, "min_split: 50 must be from 0 to 1"),
    ],
)
def test_a_fault_is_named_and_nothing_is_written(run, changes, message):
    with pytest.raises(cubeout.InputError, match=f"^in.json: .*{message}"):
        run("design -o out.json", **changes)
    assert not Path("out.json").exists()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("-o out.doc", 'no format has the suffix ".doc"'),
        ("-o in.json", "this is the input"),
        ("--plan out.json", "both -o and --plan"),
        ("-o missing/out.csv", "there is no folder"),
    ],
)
def test_a_bad_output_stops_the_good_one_too(run, options, message):
    with pytest.raises(cubeout.InputError, match=message):
        run(f"orders -o out.json {options}")
    assert [path.name for path in Path().iterdir()] == ["in.json"]


def test_the_installed_command_exits_with_2_on_bad_input(tmp_path):
    line = [sys.executable, "-m", "cubeout", "filltype", "design", tmp_path / "absent.json"]
    result = subprocess.run(line, capture_output=True, text=True)
    assert (result.returncode, result.stdout) == (2, "")
    assert "absent.json: cannot be read" in result.stderr
