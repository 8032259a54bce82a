"""The options that say how to read a problem, shared by the commands that take one."""

from collections.abc import Callable, Collection
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

import attrs
import click

from cubeout.api.files import formats_for, load, pick_reader
from cubeout.cli.terminal import say
from cubeout.model import fields
from cubeout.model.errors import InputError
from cubeout.model.plan import Plan
from cubeout.model.problem import Problem
from cubeout.plugin.files import read_file
from cubeout.plugin.format import Source
from cubeout.plugin.registry import Registry
from cubeout.tables.options import SETTINGS, table_options

_F = TypeVar("_F", bound=Callable[..., Any])
_OPTIONS = (
    click.option(
        "--container",
        "named",
        multiple=True,
        metavar="40hc|LxWxH",
        help="Pack into this instead of the file's containers: a name, or inside sizes. Figures "
        "may follow, as in 40hc,quantity=2,payload=22t,cost=3100. May be repeated.",
    ),
    click.option(
        "--containers",
        "listed",
        metavar="FILE",
        help="Pack into the containers in this table, JSON, YAML or TOML file.",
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
    table_options,
)
_note = partial(say, error=True)


def problem_options(command: _F) -> _F:
    """Add the options whose values :func:`read_problem` takes as keyword arguments."""
    for option in reversed(_OPTIONS):
        command = option(command)
    return command


def _options_taken(path: str, format: str | None, registry: Registry) -> Collection[str]:
    source = Source(path=Path(path), data=read_file(path))
    return pick_reader(formats_for(path, "read", format, registry), source).options


def _load(path: str, registry: Registry, **options: Any) -> Problem:
    found = load(path, registry=registry, note=_note, **options)
    problem: Problem = found.problem if isinstance(found, Plan) else found
    return problem


def _with_containers(
    path: str, registry: Registry, containers: list[str | Path], options: dict[str, Any]
) -> Problem:
    given = {name for name in SETTINGS if options.get(name) is not None}
    if {"containers", *given} <= set(_options_taken(path, options.get("format"), registry)):
        return _load(path, registry, containers=containers, **options)

    from cubeout.formats.cargo.fleet import Fleet
    from cubeout.tables.request import Settings

    # The input is not a table, so the flags of tables are for the file of containers.
    settings = Settings.of({name: options.pop(name, None) for name in SETTINGS})
    problem = _load(path, registry, **options)
    fleet = Fleet(containers, settings, _note)
    return attrs.evolve(problem, containers=fleet.containers(problem.units))


def read_problem(
    path: str,
    registry: Registry,
    *,
    named: tuple[str, ...],
    min_support: str | None,
    listed: str | None = None,
    **options: Any,
) -> Problem:
    """Return the problem in a file, or a plan's problem, as the options change it."""
    containers: list[str | Path] = [*named, *([Path(listed)] if listed else [])]
    if containers:
        problem = _with_containers(path, registry, containers, options)
    else:
        problem = _load(path, registry, **options)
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
