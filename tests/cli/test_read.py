"""cubeout read, and what the page says of a cargo list."""

from pathlib import Path

import pytest

import cubeout

EXAMPLES = Path(__file__).parents[2] / "docs" / "examples"


@pytest.fixture
def cargo(tmp_path):
    path = tmp_path / "cargo.csv"
    path.write_text(
        "SKU,Size (cm),Weight (kg),Cartons,Stackable,<b>Price</b>\n"
        "A,100x50x40,12.5,10,yes,3\nB,50x50x40,4,5,no,4\n"
    )
    return path


def test_it_shows_the_totals_the_rules_and_what_is_left_out(cli, cargo):
    result = cli("read", cargo)
    assert (result.exit_code, result.stderr) == (0, "")
    assert result.stdout.splitlines()[2:] == [
        '  ignored: "<b>Price</b>"',
        "  cargo: 15 boxes of 2 types, 145 kg, 2.5 m³",
        "  rules: 1 type with nothing on top",
    ]


def test_the_saved_problem_is_the_one_that_would_be_packed(cli, cargo, tmp_path):
    cli("read", cargo, "--container", "20ft", "-o", tmp_path / "a.json")
    assert cubeout.load(tmp_path / "a.json") == cubeout.load(cargo, containers=["20ft"])


def test_a_problem_saved_without_containers_is_given_them_later(cli, cargo, tmp_path):
    assert "with no containers" in cli("read", cargo, "-o", tmp_path / "a.json").stdout
    assert cli("pack", tmp_path / "a.json").exit_code == 2
    assert "Packed 15 boxes" in cli("pack", tmp_path / "a.json", "--container", "20ft").stdout


def test_a_problem_file_has_its_totals_too(cli):
    count = sum(box.quantity for box in cubeout.load(EXAMPLES / "van.json").boxes)
    assert f"cargo: {count} boxes" in cli("read", EXAMPLES / "van.json").stdout


def test_the_page_says_what_was_understood_as_text(cli, cargo, tmp_path):
    page = tmp_path / "plan.html"
    cli("pack", cargo, "--container", "20ft", "--min-support", "1", "-o", page)
    text = page.read_text(encoding="utf-8")
    assert "<li>cargo: 15 boxes of 2 types, 145 kg, 2.5 m³</li>" in text
    assert "<li>ignored: &quot;&lt;b&gt;Price&lt;/b&gt;&quot;</li>" in text
    cli("pack", EXAMPLES / "van.json", "-o", page)
    assert "What was understood" not in page.read_text(encoding="utf-8")
