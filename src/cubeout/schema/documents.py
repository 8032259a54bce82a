"""Problems and plans as the plain data that their files hold."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any

import attrs

from cubeout.model import limits
from cubeout.model.attributes import Field
from cubeout.model.box import Box
from cubeout.model.container import Container
from cubeout.model.errors import InputError
from cubeout.model.numbers import show
from cubeout.model.placement import Placement
from cubeout.model.plan import Plan
from cubeout.model.problem import Problem
from cubeout.model.summary import LoadSummary
from cubeout.model.units import Units

PROBLEM_FORMAT = "cubeout.problem/1"
PLAN_FORMAT = "cubeout.plan/1"
#: Written even at their defaults, so that a reader need not know those.
_ALWAYS = {
    Box: ("quantity", "rotation"),
    Units: ("length", "weight"),
    Plan: ("strategy", "status"),
    LoadSummary: ("used_length", "used_height", "gross_weight"),
}
_PLAIN = frozenset({str, int, float, Decimal})


def unstructure(value: Any) -> Any:
    """Return attrs objects as dicts and lists, without the fields that are at their defaults."""
    cls = type(value)
    if cls is Placement:
        return {
            "box": value.box,
            **{"x": value.x, "y": value.y, "z": value.z},
            **{"dx": value.dx, "dy": value.dy, "dz": value.dz},
        }
    if cls in _PLAIN:
        return value
    if isinstance(value, tuple | list):
        return [unstructure(item) for item in value]
    if isinstance(value, Mapping):
        return {key: unstructure(item) for key, item in value.items()}
    if not attrs.has(cls):
        return value
    always = _ALWAYS.get(cls, ())
    data = {
        field.name: unstructure(item)
        for field in attrs.fields(cls)
        if (item := getattr(value, field.name)) != field.default
        or field.name in always
        or field.name == "reason"
    }
    if cls is Problem:
        return {"format": PROBLEM_FORMAT, "units": data.pop("units"), **data}
    if cls is Plan:
        head = {name: data.pop(name) for name in ("strategy", "status", "bound") if name in data}
        return {"format": PLAN_FORMAT, **head, **_summary(value), **data}
    return data


def _summary(plan: Plan) -> dict[str, Any]:
    try:
        return {"summary": unstructure(plan.summary)}
    except KeyError:  # A plan with an unknown id has no figures, but may still be saved.
        return {}


def _without_marks(data: object, expected: str, path: str) -> object:
    """Return `data` without its format's name, which must be the one expected."""
    if not isinstance(data, Mapping):
        return data
    found = data.get("format", expected)
    if found != expected:
        newer = isinstance(found, str) and found.startswith(expected.rstrip("0123456789"))
        advice = " A newer cubeout may read it." if newer else ""
        raise InputError(f'{path}format: {show(found)} must be "{expected}".{advice}')
    return {key: value for key, value in data.items() if key not in ("format", "$schema")}


def _is_plan(data: object) -> bool:
    if not isinstance(data, Mapping):
        return False
    return str(data.get("format")).startswith("cubeout.plan/") or "loads" in data


def _with_attributes(problem: Any, key: str, cls: Any, declared: Sequence[Field]) -> Any:
    """Return a problem's data with plugins' fields moved into its items' `attributes`."""
    names = {field.name for field in declared} - attrs.fields_dict(cls).keys()
    if not (names and isinstance(problem, Mapping) and isinstance(problem.get(key), list)):
        return problem

    def moved(item: Any) -> Any:
        if not isinstance(item, Mapping) or not isinstance(item.get("attributes", {}), Mapping):
            return item
        own = {name: item[name] for name in item if name in names}
        rest = {name: item[name] for name in item if name not in names}
        return {**rest, "attributes": {**item.get("attributes", {}), **own}} if own else item

    return {**problem, key: list(map(moved, problem[key]))}


def structure_document(
    data: Any, box_fields: Sequence[Field] = (), container_fields: Sequence[Field] = ()
) -> Problem | Plan:
    """Return the problem or the plan that `data` holds, given the fields that rules declare."""
    from cubeout.schema.reading import structure

    def plain(problem: object, path: str) -> object:
        problem = _with_attributes(
            _without_marks(problem, PROBLEM_FORMAT, path), "boxes", Box, box_fields
        )
        return _with_attributes(problem, "containers", Container, container_fields)

    if not _is_plan(data):
        return structure(plain(data, ""), Problem)
    plan: Any = _without_marks(data, PLAN_FORMAT, "")
    plan.pop("summary", None)  # The figures follow from the loads.
    if "problem" in plan:
        plan["problem"] = plain(plan["problem"], "problem.")
    loads = plan.get("loads")
    listed = sum(
        len(load["placements"])
        for load in (loads if isinstance(loads, list) else ())
        if isinstance(load, Mapping) and isinstance(load.get("placements"), list)
    )
    if listed > limits.MAX_PLACEMENTS:
        raise InputError(
            f"loads: {listed:,} placements are more than the limit of {limits.MAX_PLACEMENTS:,}"
        )
    return structure(plan, Plan)
