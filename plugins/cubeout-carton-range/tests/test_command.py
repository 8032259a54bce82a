"""The command ``cubeout cartons``: its input, its files and its messages."""

import json
import shlex
from pathlib import Path

import pytest
from click.testing import CliRunner

import cubeout
from cubeout.cli.main import main

FILES = {
    "orders.csv": "Order,SKU,Qty\n" + "".join(f"{n},{'AB'[n % 2]},1\n" for n in range(20)),
    "items.csv": "SKU,Size (cm),Weight (kg)\nA,24x17x3,0.5\nB,30x20x20,2\n",
    "today.csv": "id,length (mm),width (mm),height (mm)\n<b>old,600,400,400\n",
    "supplier.csv": "id,length (in),width (in),height (in)\nS,10,7,2\nM,12,8,8\nL,20,20,20\n",
    "rate.json": '{"units": {"length": "cm"}, "divisor": 5000,'
    '"bands": [{"up_to": 3, "price": 5}, {"up_to": 30, "price": 15}]}',
}
CHOOSE = "cartons orders.csv --items items.csv --count 2"


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    cubeout.write_files(FILES)
    return lambda line: CliRunner().invoke(main, shlex.split(line), catch_exceptions=False)


def saved():
    return json.loads(Path("range.json").read_text())["containers"]


def test_batch_reads_the_range_that_is_saved(run):
    done = run(f"{CHOOSE} --step 10mm --max-weight 2500g -o range.json")
    assert done.exit_code == 0
    assert "chosen from 16 orders. All figures come from packing 4 others" in done.stdout
    assert "Choosing and judging a range of 2" in done.stderr
    assert [each["max_weight"] for each in saved()] == [2.5, 2.5]
    run("batch orders.csv --items items.csv --containers range.json -o plans.jsonl --workers 1")
    plans = map(json.loads, Path("plans.jsonl").read_text().splitlines())
    assert [plan["summary"]["utilisation"] for plan in plans] == [1] * 20


def test_a_catalogue_may_be_in_other_units_than_today_s_cartons(run):
    run(f"{CHOOSE} --containers today.csv --catalogue supplier.csv -o range.json")
    assert [each["id"] for each in saved()] == ["S", "M"]


def test_a_rate_in_its_own_units_gives_the_price(run):
    done = run(f"{CHOOSE} --containers today.csv --rate rate.json")
    assert "the price is 66.7% less than with today's 1 carton" in done.stdout


def test_the_page_has_a_bar_for_each_count_and_keeps_names_as_text(run):
    run(f"{CHOOSE} --containers today.csv -o range.html")
    page = Path("range.html").read_text("utf-8")
    assert page.count("<rect") == 2
    assert "&lt;b&gt;old" in page
    assert "<b>" not in page


def test_an_order_with_an_unknown_product_is_passed_over(run):
    Path("orders.csv").write_text(FILES["orders.csv"] + "x,C,1\n")
    done = run(CHOOSE)
    assert done.exit_code == 0
    assert "order x: orders.csv, row 22" in done.stderr
    assert "1 of 21 orders" in done.stderr


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("-o range.xlsx", "a range is written as .json"),
        ("--rate rate.json -o rate.json", "this is an input"),
        ("--step 5kg", '--step: "5kg" must be a number above 0'),
        ("--min-support 2", "must be a number from 0 to 1"),
        ("--keep old", "not one of today's cartons"),
    ],
)
def test_bad_input_is_refused_and_nothing_is_written(run, flags, message):
    done = run(f"{CHOOSE} -o range.json {flags}")
    assert done.exit_code == 2
    assert message in done.stderr
    assert {path.name: path.read_text() for path in Path().iterdir()} == FILES
