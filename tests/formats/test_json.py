"""Problem and plan files in JSON."""

import json
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st
from tests.handmade import BIN, CUBE, at, broken, order, plan_of

import cubeout
from cubeout import Box, InputError, Problem

SIZES = st.decimals("0.000001", 10**6, places=6)
BOXES = st.builds(
    Box,
    st.text(min_size=1, max_size=8).filter(str.strip),
    SIZES,
    SIZES,
    SIZES,
    weight=SIZES,
    quantity=st.none() | st.integers(0, 99),
    rotation=st.sampled_from(["any", "upright", "fixed", ["width", "length"]]),
    max_load=st.none() | SIZES,
)


@given(st.lists(BOXES, min_size=1, max_size=3, unique_by=lambda box: box.id))
def test_any_problem_comes_back_from_its_file(tmp_path_factory, boxes):
    path, problem = tmp_path_factory.getbasetemp() / "any.json", Problem([BIN], boxes)
    cubeout.dump(problem, path)
    assert cubeout.load(path) == problem


def test_a_plan_file_has_the_promised_keys_with_plain_numbers(tmp_path):
    cubeout.dump(plan_of([at(CUBE, 0.1, 0, 0)]), tmp_path / "plan.json")
    data = json.loads((tmp_path / "plan.json").read_text())
    assert (data["format"], data["status"], data["unpacked"]) == ("cubeout.plan/1", "feasible", [])
    placement = {"box": "cube", "x": 0.1, "y": 0, "z": 0, "dx": 2, "dy": 2, "dz": 2}
    assert data["loads"] == [{"container": "bin", "placements": [placement]}]


def test_a_sliver_of_overlap_survives_the_file(tmp_path):
    plan = plan_of([at(CUBE, 0, 0, 0), at(CUBE, 2 - Decimal("1e-25"), 0, 0)])
    cubeout.dump(plan, tmp_path / "plan.json")
    assert broken(cubeout.load(tmp_path / "plan.json")) == ["overlap"]


def test_a_float_that_a_spreadsheet_wrote_is_the_decimal_it_meant(tmp_path):
    (tmp_path / "a.json").write_text(json.dumps(order(length=12.700000000000001)))
    assert cubeout.load(tmp_path / "a.json").boxes[0].length == Decimal("12.7")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_a_file_saved_on_windows_reads_the_same(encoding, tmp_path):
    data = order(id="Kühler 箱")
    text = json.dumps(data, indent=1, ensure_ascii=False).replace("\n", "\r\n")
    (tmp_path / "ORDER.JSON").write_bytes(text.encode(encoding))
    assert cubeout.load(tmp_path / "ORDER.JSON") == cubeout.from_dict(data)


def test_brackets_in_an_id_are_not_nesting(tmp_path):
    name = '\\"' + "[{" * 50
    (tmp_path / "a.json").write_text(json.dumps(order(id=name)))
    assert cubeout.load(tmp_path / "a.json").boxes[0].id == name


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b'{"boxes": [], "boxes": []}', 'the key "boxes" is repeated'),
        (b'{\n"boxes": [1 2]}', "line 2, column 13: not valid JSON"),
        (b'{\n"id": "K\xfchler"}', "line 2: the byte 0xfc is not UTF-8"),
        (b"[1]", "a list must be an object"),
        (b'{"a": 1e99999999999999999999}', "out of range"),
        (b"\xff\xfe", "the file is empty"),
    ],
)
def test_bad_json_is_refused_with_its_place(content, words, tmp_path):
    (tmp_path / "a.json").write_bytes(content)
    with pytest.raises(InputError, match=r"a\.json: ") as caught:
        cubeout.load(tmp_path / "a.json")
    assert words in str(caught.value)


def test_a_file_cut_at_any_point_is_refused(tmp_path):
    text = json.dumps(order(weight=1.5, max_load=None))
    for end in range(len(text)):
        (tmp_path / "cut.json").write_text(text[:end])
        with pytest.raises(InputError, match=r"cut off|empty"):
            cubeout.load(tmp_path / "cut.json")


def test_a_format_may_be_named_where_the_suffix_does_not_tell(tmp_path):
    problem, path = cubeout.from_dict(order()), tmp_path / "order.dat"
    with pytest.raises(InputError, match=r'with the suffix "\.dat"'):
        cubeout.dump(problem, path)
    cubeout.dump(problem, path, format="json")
    assert cubeout.load(path, format="json") == problem
    with pytest.raises(InputError, match="instance does not apply to the format json"):
        cubeout.load(path, format="json", instance=1)


def test_the_typed_loaders_return_only_their_own_kind(tmp_path):
    plan = cubeout.pack(Problem([BIN], [CUBE]))
    cubeout.dump(plan, tmp_path / "plan.json")
    cubeout.dump(plan.problem, tmp_path / "order.json")
    assert cubeout.load_plan(tmp_path / "plan.json").loads == plan.loads
    for name in "plan.json", "order.json":
        assert cubeout.load_problem(tmp_path / name) == plan.problem
    with pytest.raises(InputError, match=r"order\.json: this is a problem, not a plan"):
        cubeout.load_plan(tmp_path / "order.json")
