"""Reads a problem's constraints and a strategy's options into their classes."""

from collections.abc import Mapping
from typing import Any, cast

import attrs

from cubeout.constraints.base import Constraint, FromFields
from cubeout.model.errors import InputError, blaming, suggest
from cubeout.model.numbers import show
from cubeout.model.problem import Problem
from cubeout.plugin.registry import Registry
from cubeout.plugin.strategy import Strategy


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


def binding_constraints(problem: Problem, registry: Registry) -> tuple[Constraint, ...]:
    """Return the rules that bind in `problem`, or raise InputError for bad settings."""
    classes = registry.constraints
    named = [name for name, cls in classes.items() if not issubclass(cls, FromFields)]
    faults = [
        f"constraints.{show(name)[1:-1]} is not a constraint. {suggest(name, named)}"
        for name in problem.constraints
        if name not in named
    ]
    rules = []
    for name, cls in classes.items():
        path = f"constraints.{name}"
        setting = problem.constraints.get(name) if name in named else None
        try:
            with blaming(f"the constraint {name}"):
                rule = cls.implied(problem) if setting is None else _read(cls, setting, path)
                if rule is not None and rule.binds(problem):
                    rules.append(rule)
        except InputError as error:
            faults += (text if text.startswith(path) else f"{path}: {text}" for text in error.args)
    if faults:
        raise InputError(*faults)
    return tuple(rules)


def read_options(strategy: Strategy, given: object) -> object:
    """Return a strategy's options from a mapping, an instance of their class, or None."""
    if strategy.options is None:
        if given:
            raise InputError(f"options: {strategy.name} has none")
        return None
    from cubeout.schema.reading import structure

    return structure({} if given is None else given, strategy.options, "options")
