"""The options that say how to read a problem, shared by the commands that take one."""

from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

import attrs
import click

from cubeout.api.files import load
from cubeout.cli.terminal import say
from cubeout.model import fields
from cubeout.model.equipment import equipment
from cubeout.model.errors import InputError
from cubeout.model.plan import Plan
from cubeout.model.problem import Problem
from cubeout.plugin.registry import Registry

_F = TypeVar("_F", bound=Callable[..., Any])
_OPTIONS = (
    click.option(
        "--container",
        "named",
        multiple=True,
        metavar="40hc|LxWxH",
        help="Pack into this instead of the file's containers: a name, or inside sizes in the "
        "problem's unit. May be repeated.",
    ),
    click.option(
        "--min-support",
        metavar="F",
        help="The share of each box's base that must rest on something, from 0 to 1.",
    ),
    click.option(
        "--instance", type=int, metavar="N", help="Which instance of an OR-Library file, from 1."
    ),
    click.option("--format", metavar="NAME", help="The input's format, if its suffix misleads."),
)


def problem_options(command: _F) -> _F:
    """Add the options whose values :func:`read_problem` takes as keyword arguments."""
    for option in reversed(_OPTIONS):
        command = option(command)
    return command


def read_problem(
    path: str,
    registry: Registry,
    *,
    named: tuple[str, ...],
    min_support: str | None,
    **options: Any,
) -> Problem:
    """Return the problem in a file, or a plan's problem, as the options change it."""
    found = load(path, registry=registry, note=partial(say, error=True), **options)
    problem: Problem = found.problem if isinstance(found, Plan) else found
    if named:
        try:
            containers = [equipment(name, problem.units) for name in named]
        except InputError as error:
            raise error.at("--container") from None
        problem = attrs.evolve(problem, containers=containers)
    if min_support is not None:
        try:
            share = fields.share(min_support)
        except InputError as error:
            raise error.at("--min-support") from None
        problem = attrs.evolve(problem, constraints={**problem.constraints, "min_support": share})
    return problem


def read_plan(path: str, registry: Registry) -> Plan:
    """Return the plan in a file."""
    found = load(path, registry=registry)
    if not isinstance(found, Plan):
        raise InputError(f"{path}: this is a problem, not a plan. `cubeout pack` makes a plan.")
    return found
