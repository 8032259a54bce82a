"""What a built pallet has of its boxes' fields, as each `Field.on_pallet` says."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any

import attrs

from cubeout.constraints.base import Constraint
from cubeout.model.attributes import Field
from cubeout.model.box import Box
from cubeout.model.numbers import EXACT, ZERO
from cubeout.model.placement import count_boxes
from cubeout.model.problem import Problem
from cubeout.model.stages import BuiltPallet

_OWN = attrs.fields_dict(Box)
#: Each takes the values of the boxes that have one.
_MERGES: dict[str, Callable[[list[Any]], Any]] = {
    "any": any,
    "all": all,
    "min": min,
    "max": max,
    "same": lambda values: values[0],
    "common": lambda values: [n for n in values[0] if all(n in each for each in values)] or None,
    "union": lambda values: list(dict.fromkeys(name for each in values for name in each)),
}


def box_fields(rules: Iterable[type[Constraint]]) -> list[Field]:
    """Return the fields that some rules read from boxes, each once."""
    return list({field.name: field for rule in rules for field in rule.box_fields}.values())


def shared_values(box: Box, fields: Sequence[Field]) -> tuple[Hashable, ...]:
    """Return a box's values of the fields in which all on one pallet are the same."""
    return tuple(box.get(field.name) for field in fields if field.on_pallet == "same")


def with_values(box: Box, values: dict[str, Any]) -> Box:
    """Return a box with other values of some fields. None is the field's default."""
    own: dict[str, Any] = {
        n: _OWN[n].default if v is None else v for n, v in values.items() if n in _OWN
    }
    added = {**box.attributes, **{n: v for n, v in values.items() if n not in _OWN}}
    return attrs.evolve(box, **own, attributes={n: v for n, v in added.items() if v is not None})


def is_set(box: Box, name: str) -> bool:
    """Return whether a box has a field at another value than its default."""
    return getattr(box, name) != _OWN[name].default if name in _OWN else name in box.attributes


def _merged(field: Field, contents: list[tuple[Box, int]]) -> Any:
    given = [(box.get(field.name), n) for box, n in contents if box.get(field.name) is not None]
    if not given or field.on_pallet is None:
        return None
    if field.on_pallet == "all" and len(given) < len(contents):
        return None
    if field.on_pallet != "sum":
        return _MERGES[field.on_pallet]([value for value, _ in given])
    total = ZERO
    for value, count in given:
        total = EXACT.fma(value, count, total)
    return int(total) if field.kind == "count" else total


def with_fields(built: BuiltPallet, problem: Problem, fields: Sequence[Field]) -> BuiltPallet:
    """Return a built pallet whose box also has the fields that its boxes pass on."""
    contents = [(problem.box(name), count) for name, count in count_boxes([built.cargo]).items()]
    values = {
        field.name: value
        for field in fields
        if not is_set(built.box, field.name) and (value := _merged(field, contents)) is not None
    }
    return built._replace(box=with_values(built.box, values)) if values else built
