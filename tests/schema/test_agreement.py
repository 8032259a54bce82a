"""Field by field, the schema takes just what the reader takes. A new field is tried by itself."""

import json
import typing
from importlib.resources import files

import attrs
import pytest
from jsonschema import Draft202012Validator

import cubeout
from cubeout.schema.reading import structure

SCHEMA = json.loads((files("cubeout") / "schema" / "plan.schema.json").read_text("utf-8"))
TEXTS = ["", " ", "\t\n", "\x1f", "\u3000", "\ufeff", "a", " a ", "1", "true", "é" * 200, "a" * 201]
NUMBERS = [-1, 0, 1, 1.0, 0.5, 1.5, 2, 10**7 + 1, 10**9 + 1, -(10**9) - 1, 10**28]
VALUES = [None, True, False, *TEXTS, *NUMBERS, {}, {"no such key": 1}]
LIMITS = "minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum"


def gather(kind, found):
    """Add every class of the model that a type holds, at any depth."""
    if attrs.has(kind) and typing.get_origin(kind) is None and kind not in found:
        found.append(kind)
        for field in attrs.fields(attrs.resolve_types(kind)):
            gather(field.type, found)
    for member in typing.get_args(kind):
        gather(member, found)
    return found


def all_fields():
    classes = gather(cubeout.Plan, [])
    for rule in cubeout.Registry(installed=False).constraints.values():
        if rule.__name__ in SCHEMA["$defs"]:
            gather(rule, classes)
    for cls in classes:
        described = SCHEMA if cls is cubeout.Plan else SCHEMA["$defs"][cls.__name__]
        for field in filter(lambda field: field.init, attrs.fields(cls)):
            schema = described["properties"][field.name]
            yield pytest.param(field, schema, id=f"{cls.__name__}.{field.name}")


def edges(schema):
    """Yield values at and beside the limits that a schema states, and its words as people type."""
    for key, item in schema.items() if isinstance(schema, dict) else enumerate(schema):
        if key in LIMITS:
            yield from (item - 1, item, item + 1)
        elif key == "enum":
            for word in filter(None, item):
                yield from (word, word.upper(), f" {word.title()}\n", f"{word}s", f"a {word}")
        elif isinstance(item, dict | list):
            yield from edges(item)


def is_read(cls, value):
    try:
        structure({"value": value}, cls)
    except cubeout.InputError:
        return False
    return True


@pytest.mark.parametrize(("field", "schema"), list(all_fields()))
def test_the_schema_of_a_field_takes_what_the_reader_does(field, schema):
    alone = attrs.field(type=field.type, converter=field.converter)
    cls = attrs.make_class("Alone", {"value": alone})
    validator = Draft202012Validator({**schema, "$defs": SCHEMA["$defs"]})
    values = [*VALUES, *edges(schema)]
    values += [[value] for value in values] + [[["a", "b"]], [[0, 0], [1, 0], [0, 1]]]
    if "$ref" not in schema.get("items", ()):  # The problem itself refuses an empty list of types.
        values.append([])
    assert [value for value in values if validator.is_valid(value) != is_read(cls, value)] == []
