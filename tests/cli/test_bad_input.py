"""Bad input gets one message and exit 2, and nothing is written."""

import json
from pathlib import Path

import pytest
from tests.handmade import order


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def refused(result):
    assert (result.exit_code, result.stdout) == (2, "")
    assert not Path("plan.json").exists()
    (line,) = result.stderr.splitlines()
    return line


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (order(length=0), "boxes[0].length: 0 must be above 0"),
        (order(width=-2), "boxes[0].width: -2 must be above 0"),
        (order(height=float("nan")), "boxes[0].height: NaN is not a number"),
        (order(height=float("inf")), "boxes[0].height: Infinity is not a number"),
        (order(length="ten"), 'boxes[0].length: "ten" is not a number'),
        (order(rotaton="any"), 'boxes[0].rotaton is not a field. Did you mean "rotation"?'),
        (order(quantity=10**12), "boxes[0].quantity: 1000000000000 must be at most 10,000,000"),
        (
            {**order(), "boxes": order()["boxes"] * 2},
            'boxes[1].id: "kettle" is repeated from boxes[0]; each id must be unique',
        ),
        pytest.param("[" * 100_000, "the nesting is deeper than the limit of 32 levels", id="deep"),
        ("", "the file is empty"),
        (" \n", "the file is empty"),
        ('{"boxes": [', "line 1, column 12: not valid JSON: it ends too early, as if cut off"),
        (None, "cannot be read: no such file or directory"),
    ],
)
@pytest.mark.parametrize("command", [("pack", "-o", "plan.json"), ("check",)], ids=" ".join)
def test_a_bad_file_gets_one_message(cli, command, content, message):
    if content is not None:
        Path("order.json").write_text(content if isinstance(content, str) else json.dumps(content))
    assert refused(cli(*command, "order.json")) == f"order.json: {message}"


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--min-support", "75"], '--min-support: "75" must be from 0 to 1'),
        (["--container", "40hx"], '--container: "40hx" is neither'),
        (["--strategy", "magic"], '"magic" is not installed'),
        (["--time-limit", "-1"], "must be above 0"),
        (["--time-limit", "nan"], "is not a number"),
        (["--threads", "0"], "0 must be 1 or more"),
        (["--option", "depth"], "must be NAME=VALUE"),
        (["--instance", "1"], "does not apply"),
        (["-o", "plan.doc"], 'with the suffix ".doc"'),
        (["-o", "missing/plan.json"], "there is no folder missing"),
        (["-o", "order.json"], "this is the input"),
    ],
)
def test_a_bad_option_gets_one_message(cli, options, words):
    Path("order.json").write_text(json.dumps(order()))
    assert words in refused(cli("pack", "order.json", "-o", "plan.json", *options))
    assert json.loads(Path("order.json").read_text()) == order()


def test_a_users_text_cannot_drive_the_terminal(cli):
    Path("order.json").write_text(json.dumps(order(**{"\x9b2J\u202e": 1})))
    line = refused(cli("pack", "order.json"))
    assert line.isascii()
    assert line.isprintable()
