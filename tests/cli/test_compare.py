"""cubeout compare"""

import json
import sys

import pytest
from tests.handmade import install, order

PLUGIN = """
import attrs, cubeout
from tests.handmade import Row

def row(name, **changes):
    return type(name, (Row,), {"name": name, **changes})

@cubeout.hookimpl
def cubeout_strategies():
    return [
        row("lazy", count=lambda *_: 1),
        row("greedy", count=lambda *_: 3),
        row("crashing", count=lambda *_: 1 / 0),
        row("floating", rules=()),
        row("needy", options=attrs.make_class("Options", ["depth"])),
        row("thorough"),
    ]
"""


@pytest.fixture
def compare(cli, tmp_path, monkeypatch):
    module = install(tmp_path, "rivals", PLUGIN)
    monkeypatch.syspath_prepend(tmp_path)
    (tmp_path / "order.json").write_text(json.dumps(order()))
    yield lambda *names: cli(
        "compare", tmp_path / "order.json", *(f"--strategy={n}" for n in names)
    )
    sys.modules.pop(module, None)


def test_strategies_are_listed_best_first_with_fill_and_validity(compare):
    result = compare("greedy", "lazy", "thorough")
    head, *rows = (line.split() for line in result.stdout.splitlines()[:4])
    assert result.exit_code == 0
    assert head == ["strategy", "boxes", "left", "containers", "fill", "cost", "seconds", "plan"]
    assert [(row[0], row[1], row[4], row[7]) for row in rows] == [
        ("thorough", "2", "7.50%", "valid"),
        ("lazy", "1", "3.75%", "valid"),
        ("greedy", "-", "-", "invalid"),
    ]


def test_every_installed_strategy_is_tried_and_each_absence_has_its_reason(compare):
    table, failed, not_run = compare().stdout.split("\n\n")
    assert "thorough" in table
    assert "the strategy crashing failed: ZeroDivisionError" in failed
    assert "the strategy greedy returned an invalid plan: quantity" in failed
    assert "floating cannot keep min_support 0.75" in not_run
    assert "needy: options.depth is missing" in not_run


@pytest.mark.parametrize(
    ("name", "words"), [("floating", "no strategy takes this"), ("lazzy", 'Did you mean "lazy"')]
)
def test_nothing_to_compare_is_bad_input(compare, name, words):
    result = compare(name)
    assert (result.exit_code, result.stdout) == (2, "")
    assert words in result.stderr


def test_an_option_goes_to_the_strategies_that_have_it(compare, cli, tmp_path):
    both = "compare", tmp_path / "order.json", "--strategy=needy", "--strategy=thorough"
    result = cli(*both, "--option", "depth=3")
    assert result.exit_code == 0
    assert {line.split()[0] for line in result.stdout.splitlines()[1:]} == {"needy", "thorough"}
    result = cli(*both, "--option", "dept=3")
    assert result.exit_code == 2
    assert result.stderr == '--option: no strategy here has "dept". Did you mean "depth"?\n'
