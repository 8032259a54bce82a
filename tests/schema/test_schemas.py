"""The JSON Schemas follow the classes, and agree with the reader."""

import json
from importlib.resources import files
from pathlib import Path

import pytest
from jsonschema import Draft202012Validator
from tests import snapshots
from tests.handmade import order

import cubeout

FIXTURES = Path(__file__).parent / "fixtures"
SIDES = {"length": 1, "width": 1, "height": 1}
TAKEN = {
    "placed": [
        {"box": order()["boxes"][0]["id"], **dict.fromkeys(["x", "y", "z", "dx", "dy", "dz"], 1)}
    ]
}


def validator(kind):
    shipped = files("cubeout") / "schema" / f"{kind}.schema.json"
    return Draft202012Validator(json.loads(shipped.read_text()))


def test_the_schemas_have_not_drifted_from_the_classes():
    for path, text in snapshots.schemas().items():
        assert path.read_text() == text, "run: python -m tests.snapshots schemas"


@pytest.mark.parametrize("kind", ["problem", "plan"])
def test_a_file_as_typed_and_as_saved_meets_its_schema(kind, tmp_path):
    Draft202012Validator.check_schema(validator(kind).schema)
    typed, saved = FIXTURES / f"{kind}-1.json", tmp_path / "saved.json"
    cubeout.dump(cubeout.load(typed), saved)
    for path in typed, saved:
        validator(kind).validate(json.loads(path.read_text()))


@pytest.mark.parametrize("pallets", [[], [{"id": "tray", "length": 4, "width": 4, "height": 2}]])
def test_a_plan_that_was_just_made_meets_its_schema(pallets):
    plan = cubeout.pack(cubeout.from_dict({**order(weight=0.5, quantity=40), "pallets": pallets}))
    assert plan.loads
    assert plan.unpacked
    validator("plan").validate(cubeout.to_dict(plan))


def test_every_field_of_a_problem_has_a_description():
    schema = validator("problem").schema
    classes = [schema, *(schema["$defs"][name] for name in ("Box", "Container", "Units", "Door"))]
    assert all(field["description"] for cls in classes for field in cls["properties"].values())


def test_the_users_problems_meet_the_schema(shared):
    paths = [path for path in (shared / "user-cases").glob("*.json") if path.stem != "expected"]
    assert paths
    for path in paths:
        validator("problem").validate(json.loads(path.read_text()))


@pytest.mark.parametrize(
    ("data", "sound"),
    [
        (order(), True),
        (order(id=7, quantity=None, max_load=0, rotation=["width"]), True),
        ({**order(), "$schema": "problem.schema.json"}, True),
        ({**order(), "constraints": {"min_support": {"share": 1}}}, True),
        (order(id=1.0, rotation=" UPRIGHT"), True),
        ({**order(), "units": {"length": "MM"}}, True),
        (order(id=" "), False),
        (order(group=" "), False),
        (order(group="set", quantity=None), False),
        ({**order(), "containers": [{**order()["containers"][0], **TAKEN, "quantity": 2}]}, False),
        ({**order(), "pallets": [{"id": n, **SIDES} for n in range(10_001)]}, False),
        (order(length=0), False),
        (order(length="3"), False),
        (order(length=10**10), False),
        (order(quantity=1.5), False),
        (order(weight=-1), False),
        (order(rotation="sideways"), False),
        (order(rotation=[]), False),
        (order(colour="red"), False),
        (order(id=""), False),
        ({**order(), "boxes": []}, False),
        ({"boxes": order()["boxes"]}, False),
        ({**order(), "format": "cubeout.problem/2"}, False),
        ({**order(), "units": {"length": "yd"}}, False),
        ({**order(), "constraints": {"min_support": 1.5}}, False),
    ],
)
def test_the_schema_and_the_reader_agree(data, sound):
    assert validator("problem").is_valid(data) == sound
    if sound:
        assert isinstance(cubeout.from_dict(data), cubeout.Problem)
    else:
        with pytest.raises(cubeout.InputError):
            cubeout.from_dict(data)
