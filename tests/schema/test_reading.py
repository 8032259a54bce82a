"""Plain data is read strictly, and every fault has its path."""

import copy
import json
from contextlib import suppress
from decimal import Decimal
from pathlib import Path
from typing import Literal

import attrs
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from tests.handmade import order

import cubeout
from cubeout import InputError

FIXTURES = Path(__file__).parent / "fixtures"
DOCUMENTS = [json.loads(path.read_text()) for path in sorted(FIXTURES.glob("*.json"))]


def faults(data):
    with pytest.raises(InputError) as caught:
        cubeout.from_dict(data)
    return caught.value.messages


def test_all_faults_are_collected_with_their_paths():
    data = order(rotaton="any", width=-2, quantity=12.9)
    del data["containers"][0]["height"]
    assert faults(data) == (
        "containers[0].height is missing",
        'boxes[0].rotaton is not a field. Did you mean "rotation"?',
        "boxes[0].width: -2 must be above 0",
        "boxes[0].quantity: 12.9 must be a whole number",
    )


def test_a_misspelt_key_is_not_also_reported_missing():
    data = order(lenght=3)
    del data["boxes"][0]["length"]
    assert faults(data) == ('boxes[0].lenght is not a field. Did you mean "length"?',)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"boxes": {"id": "a"}}, "boxes: an object must be a list"),
        ({"boxes": [3]}, "boxes[0]: 3 must be an object"),
        ({"constraints": {"min_support": 75}}, "constraints.min_support: 75 must be from 0 to 1"),
        (
            {"constraints": {"min_suport": 1}},
            'constraints.min_suport is not a constraint. Did you mean "min_support"?',
        ),
        (
            {"format": "cubeout.problem/2"},
            'format: "cubeout.problem/2" must be "cubeout.problem/1". A newer cubeout may read it.',
        ),
    ],
)
def test_a_fault_outside_the_boxes_has_one_message(changes, message):
    assert faults({**order(), **changes}) == (message,)


def test_a_fault_in_a_plans_problem_has_the_whole_path():
    assert faults({"problem": order(height=0), "loads": []}) == (
        "problem.boxes[0].height: 0 must be above 0",
    )


def test_a_flood_of_faults_is_cut_short():
    with pytest.raises(InputError) as caught:
        cubeout.from_dict({**order(), "boxes": order(length=0)["boxes"] * 5000})
    lines = str(caught.value).splitlines()
    assert len(lines) == 51
    assert lines[-1].endswith("more")


@pytest.mark.parametrize("data", DOCUMENTS)
@pytest.mark.parametrize("exact", [False, True])
def test_a_document_survives_being_plain_data(data, exact):
    before = copy.deepcopy(data)
    document = cubeout.from_dict(data)
    plain = cubeout.to_dict(document, exact=exact)
    assert data == before
    assert cubeout.from_dict(plain if exact else json.loads(json.dumps(plain))) == document


def slots(value):
    """Yield each (container, key) in nested data."""
    for key in range(len(value)) if isinstance(value, list) else value:
        yield value, key
        if isinstance(value[key], list | dict):
            yield from slots(value[key])


@settings(max_examples=300)
@given(
    st.sampled_from(DOCUMENTS),
    st.integers(0, 999),
    st.sampled_from([None, True, -1, 0, 0.5, 1e300, 10**400, "", "x", [], [[]], {}, {"a": 1}]),
)
def test_any_value_in_any_place_is_read_or_refused_but_never_a_crash(document, place, value):
    data = copy.deepcopy(document)
    places = list(slots(data))
    holder, key = places[place % len(places)]
    holder[key] = value
    with suppress(InputError):
        read = cubeout.from_dict(data)
        assert cubeout.from_dict(cubeout.to_dict(read, exact=True)) == read


@attrs.frozen
class Settings:
    count: int = 1
    strict: bool = False
    size: Decimal = Decimal(1)
    kind: Literal["cup", "lid"] = "cup"
    names: tuple[str, ...] = ()


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('{"count": 12.9}', "count: 12.9 must be a whole number"),
        ('{"count": "12"}', 'count: "12" is not a number'),
        ('{"count": true}', "count: true is not a number"),
        ('{"strict": "false"}', 'strict: "false" must be true or false'),
        ('{"kind": "cups"}', 'Did you mean "cup"?'),
        ('{"names": "abc"}', 'names: "abc" must be a list'),
        ('{"names": ["a", 2]}', "names[1]: 2 must be text"),
    ],
)
def test_a_plugins_record_is_never_coerced(text, words, tmp_path):
    (tmp_path / "own.json").write_text(text)
    with pytest.raises(InputError, match=r"own\.json: ") as caught:
        cubeout.read_record(tmp_path / "own.json", Settings)
    assert words in str(caught.value)


def test_a_plugins_record_keeps_every_digit(tmp_path):
    size = Decimal("0.12345678901234567890123")
    (tmp_path / "own.json").write_text(cubeout.format_record({"size": size, "names": ["é"]}))
    assert cubeout.read_record(tmp_path / "own.json", Settings) == Settings(size=size, names=("é",))
