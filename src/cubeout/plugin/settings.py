"""Reads a problem's constraints and a strategy's options into their classes."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from typing import Any, cast

import attrs

from cubeout.constraints.base import Constraint, has_setting, is_declared, overrides
from cubeout.constraints.ruleset import RuleSet, binding_checks
from cubeout.model.attributes import Field, fault_in
from cubeout.model.errors import MAX_MESSAGES, InputError, blaming, suggest
from cubeout.model.numbers import show
from cubeout.model.problem import Problem
from cubeout.plugin.registry import Registry
from cubeout.plugin.strategy import Strategy
from cubeout.primitives.base import Check


def _read(cls: type[Constraint], setting: object, path: str) -> Constraint | None:
    from cubeout.schema.reading import structure

    names = [field.name for field in attrs.fields(cast("Any", cls)) if field.init]
    if isinstance(setting, bool) and not names:
        return cls() if setting else None
    if len(names) != 1 or (isinstance(setting, Mapping) and set(setting) <= set(names)):
        return structure(setting, cls, path)
    try:
        return structure({names[0]: setting}, cls, path)
    except InputError as error:
        short = (text.replace(f"{path}.{names[0]}", path, 1) for text in error.messages)
        raise InputError(*short) from None


def stated(cls: type[Constraint], problem: Problem) -> Constraint | None:
    """Return a rule as a problem names or implies it, whether or not it binds."""
    setting = problem.constraints.get(cls.name)
    if setting is not None and has_setting(cls):
        return _read(cls, setting, f"constraints.{cls.name}")
    return cls.implied(problem)


def declared_fields(registry: Registry) -> tuple[tuple[Field, ...], tuple[Field, ...]]:
    """Return the fields that the rules declare for boxes, and those for containers."""
    classes = registry.constraints.values()
    return (
        tuple({field.name: field for cls in classes for field in cls.box_fields}.values()),
        tuple({field.name: field for cls in classes for field in cls.container_fields}.values()),
    )


def _attribute_faults(problem: Problem, registry: Registry) -> Iterator[str]:
    """Yield a message for each attribute that no rule declares, or that is of the wrong kind."""
    lists: dict[str, Sequence[Any]] = {"boxes": problem.boxes, "containers": problem.containers}
    for kind, (where, items) in enumerate(lists.items()):
        given = [(index, item.attributes) for index, item in enumerate(items) if item.attributes]
        declared = declared_fields(registry)[kind] if given else ()
        known = {f.name: f for f in declared if f.name not in attrs.fields_dict(type(items[0]))}
        for index, attributes in given:
            for name, value in attributes.items():
                path = f"{where}[{index}].attributes.{show(name)[1:-1]}"
                if name not in known:
                    yield f"{path} is not a field of any installed rule. {suggest(name, known)}"
                elif value is not None and (fault := fault_in(known[name], value)):
                    yield f"{path}: {fault}"


def binding_constraints(
    problem: Problem, registry: Registry, *, part: bool = False, packing: bool = False
) -> RuleSet:
    """Return the rules that bind in `problem`, or raise InputError for bad settings.

    A `part` of the user's problem may lack boxes and containers that its rules name. One that is
    only read or checked is refused less than one for `packing`.
    """
    classes = registry.constraints
    faults = [
        f"constraints.{show(name)[1:-1]} is not a constraint. "
        + suggest(name, (known for known, cls in classes.items() if has_setting(cls)))
        for name in problem.constraints
        if name not in classes or not has_setting(classes[name])
    ]
    if not part and (wrong := list(islice(_attribute_faults(problem, registry), MAX_MESSAGES))):
        raise InputError(*faults, *wrong)
    rules = []
    for name, cls in classes.items():
        try:
            rule = stated(cls, problem)
            if rule is not None and (found := _binding(rule, problem, part)):
                rules.append(found)
            if rule is not None and packing:
                rule._verify_for_packing(problem)
        except InputError as error:
            places = f"constraints.{name}", "boxes[", "containers["
            faults += (t if t.startswith(places) else f"{places[0]}: {t}" for t in error.args)
        except Exception:
            with blaming(f"the constraint {name}"):
                raise
    if faults:
        raise InputError(*faults)
    return RuleSet.with_checks(problem, rules)


def _binding(
    rule: Constraint, problem: Problem, part: bool
) -> tuple[Constraint, list[Check[Any]]] | None:
    """Return a rule with its checks, unless no plan can break it."""
    if not part:
        rule.verify(problem)
    if overrides(rule, "binds") and not rule.binds(problem):
        return None
    checks = binding_checks(rule, problem)
    return (rule, checks) if checks or not is_declared(rule) else None


def read_options(strategy: Strategy, given: object) -> object:
    """Return a strategy's options from a mapping, an instance of their class, or None."""
    if strategy.options is None:
        if given:
            raise InputError(f"options: {strategy.name} has none")
        return None
    from cubeout.schema.reading import structure

    return structure({} if given is None else given, strategy.options, "options")
