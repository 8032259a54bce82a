"""Writes the JSON Schemas of the problem and the plan from their attrs classes.

A field's rules come from its converter, or else its type; its description from the docstring.
"""

import inspect
import re
import types
import typing
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

import attrs

from cubeout.model import limits
from cubeout.model.box import Box
from cubeout.model.container import Container
from cubeout.model.fields import BLANKS
from cubeout.model.plan import Plan
from cubeout.model.problem import DEFAULT_SUPPORT, Problem
from cubeout.model.summary import Summary
from cubeout.schema.documents import PLAN_FORMAT, PROBLEM_FORMAT

Schema = dict[str, Any]
_DIALECT = "https://json-schema.org/draft/2020-12/schema"
_TYPES = {
    str: "string",
    int: "integer",
    float: "number",
    Decimal: "number",
    bool: "boolean",
    type(None): "null",
}
#: The rules that tie one field to another, where a schema can state them.
_BETWEEN_FIELDS: dict[type, Schema] = {
    Box: {
        "if": {"required": ["group"], "properties": {"group": {"not": {"type": "null"}}}},
        "then": {"properties": {"quantity": {"type": "integer"}}},
    },
    Container: {
        "if": {"required": ["placed"], "properties": {"placed": {"minItems": 1}}},
        "then": {"properties": {"quantity": {"enum": [1, None]}}},
    },
}
#: An entry of a NumPy-style Parameters section: its names, then its indented lines.
_PARAMETER = re.compile(r"^(\w+(?:, \w+)*)(?: : .*)?\n((?: +.*\n?)+)", re.MULTILINE)


def _descriptions(cls: type) -> tuple[str, dict[str, str]]:
    """Return what a class's docstring says of it, and of each field."""
    head, _, rest = inspect.cleandoc(cls.__doc__ or "").partition("Parameters\n----------\n")
    fields = {
        name: " ".join(text.split())
        for names, text in _PARAMETER.findall(rest)
        for name in names.split(", ")
    }
    return " ".join(head.split()), fields


def _in_any_case(schema: Any) -> Any:
    """Return a converter's schema with its words as `one_of` reads them. Editors offer the enum."""
    if isinstance(schema, list):
        return [_in_any_case(item) for item in schema]
    if not isinstance(schema, dict):
        return schema
    rest = {key: _in_any_case(item) for key, item in schema.items() if key != "enum"}
    if "enum" not in schema:
        return rest
    words = (
        "".join(f"[{c}{c.upper()}]" if c.isalpha() else re.escape(c) for c in word)
        for word in schema["enum"]
        if isinstance(word, str)
    )
    spelt = {"type": "string", "pattern": f"^[{BLANKS}]*({'|'.join(words)})[{BLANKS}]*$"}
    return {**rest, "anyOf": [{"enum": schema["enum"]}, spelt]}


class _Generator:
    """Describes types, and gathers the definitions of the classes that they use."""

    def __init__(self, constraints: Mapping[str, type]) -> None:
        self.constraints = constraints
        self.definitions: dict[str, Schema] = {}

    def of_type(self, kind: Any) -> Schema:
        origin, members = typing.get_origin(kind), typing.get_args(kind)
        if origin in (typing.Union, types.UnionType):
            return {"anyOf": [self.of_type(member) for member in members]}
        if origin is tuple:
            count = (
                {} if members[-1] is ... else {"minItems": len(members), "maxItems": len(members)}
            )
            return {"type": "array", "items": self.of_type(members[0]), **count}
        if attrs.has(kind):
            if kind.__name__ not in self.definitions:
                self.definitions[kind.__name__] = {}  # Marks it as begun, should it hold itself.
                self.definitions[kind.__name__] = self.of_class(kind)
            return {"$ref": f"#/$defs/{kind.__name__}"}
        return {"type": _TYPES[kind]}

    def of_field(self, field: "attrs.Attribute[Any]") -> Schema:
        schema = dict(
            _in_any_case(getattr(field.converter, "schema", None)) or self.of_type(field.type)
        )
        if isinstance(field.default, str | int | Decimal) or field.default is None:
            schema["default"] = field.default
        return schema

    def of_class(self, cls: Any) -> Schema:
        description, described = _descriptions(cls)
        fields = [field for field in attrs.fields(attrs.resolve_types(cls)) if field.init]
        properties = {field.name: self.of_field(field) for field in fields}
        for name in properties.keys() & described.keys():
            properties[name] = {"description": described[name], **properties[name]}
        if cls is Problem:
            properties = {**_marks(PROBLEM_FORMAT), **properties}
            properties["containers"].update(minItems=1, maxItems=limits.MAX_CONTAINER_TYPES)
            properties["boxes"].update(minItems=1, maxItems=limits.MAX_BOX_TYPES)
            properties["pallets"].update(maxItems=limits.MAX_CONTAINER_TYPES)
            properties["constraints"].update(self.of_constraints())
        if cls is Plan:
            note = "Its figures. They follow from the loads, so a reader ignores them."
            summary = {"description": note, **self.of_type(Summary)}
            properties = {**_marks(PLAN_FORMAT), **properties, "summary": summary}
        return {
            "description": description,
            "type": "object",
            "properties": properties,
            "required": [field.name for field in fields if field.default is attrs.NOTHING],
            "additionalProperties": False,
            **_BETWEEN_FIELDS.get(cls, {}),
        }

    def of_constraints(self) -> Schema:
        settings: dict[str, Schema] = {}
        for name, cls in self.constraints.items():
            fields = attrs.fields(attrs.resolve_types(cls))
            short = [self.of_field(fields[0])] if len(fields) == 1 else []
            settings[name] = {
                "description": _descriptions(cls)[0],
                "anyOf": [*short, self.of_type(cls), {"type": "null"}],
            }
        settings["min_support"]["default"] = DEFAULT_SUPPORT
        others = {"description": "The setting of a plugin's constraint."}
        return {"properties": settings, "additionalProperties": others}


def _marks(format: str) -> dict[str, Schema]:
    return {
        "$schema": {"description": "Where an editor finds this schema.", "type": "string"},
        "format": {"description": "The kind of file, and its version.", "const": format},
    }


def json_schema(cls: type[Problem] | type[Plan], constraints: Mapping[str, type]) -> Schema:
    """Return the schema of a kind of file, given the classes of the rules that have settings."""
    generator = _Generator(constraints)
    body = generator.of_class(cls)
    title = f"cubeout {cls.__name__.lower()}"
    definitions = dict(sorted(generator.definitions.items()))
    return {"$schema": _DIALECT, "title": title, **body, "$defs": definitions}
