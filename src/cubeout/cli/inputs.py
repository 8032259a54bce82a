"""Reads a problem or a plan, as the flags say."""

from collections.abc import Callable, Collection
from functools import partial
from pathlib import Path
from typing import Any

import attrs

from cubeout.api.files import formats_for, load_problem, pick_reader
from cubeout.cli.terminal import say
from cubeout.fileio import read_file
from cubeout.model import fields
from cubeout.model.arrangement import arranged_by
from cubeout.model.errors import InputError
from cubeout.model.problem import Problem, with_notes
from cubeout.plugin.format import Source
from cubeout.plugin.registry import Registry
from cubeout.tables.options import SETTINGS

_to_stderr = partial(say, error=True)


def options_taken(path: str, format: str | None, registry: Registry) -> Collection[str]:
    """Return the names of the options that a file's format takes."""
    source = Source(path=Path(path), data=read_file(path))
    return pick_reader(formats_for(path, "read", format, registry), source).options


def _load(path: str, registry: Registry, **options: Any) -> Problem:
    return load_problem(path, registry=registry, **options)


def _with_containers(
    path: str, registry: Registry, containers: list[str | Path], options: dict[str, Any]
) -> Problem:
    given = {name for name in SETTINGS if options.get(name) is not None}
    if {"containers", *given} <= set(options_taken(path, options.get("format"), registry)):
        return _load(path, registry, containers=containers, **options)

    from cubeout.formats.cargo.containers import ContainerList
    from cubeout.plugin.settings import declared_fields
    from cubeout.tables.column_spec import Settings

    # The input is not a table, so the flags of tables are for the file of containers.
    settings = Settings.of({name: options.pop(name, None) for name in SETTINGS})
    problem = _load(path, registry, **options)
    fleet = ContainerList(containers, settings, options["note"], declared_fields(registry)[1])
    return attrs.evolve(problem, containers=fleet.containers(problem.units))


def _with_pallets(
    path: str,
    registry: Registry,
    containers: list[str | Path],
    pallets: tuple[str, ...],
    options: dict[str, Any],
) -> Problem:
    from cubeout.formats.cargo.named import named_pallet, pallet_room

    # A pallet with a unit needs one in a cargo list, as a container does: so it is read as one.
    rooms = [pallet_room(text) for text in pallets]
    if containers:
        problem = _with_containers(path, registry, [*containers, *rooms], options)
        problem = attrs.evolve(problem, containers=problem.containers[: -len(rooms)])
    else:
        problem = _load(path, registry, **options)
    return attrs.evolve(problem, pallets=[named_pallet(text, problem.units) for text in pallets])


def read_problem(
    path: str,
    registry: Registry,
    *,
    named: tuple[str, ...],
    min_support: str | None,
    listed: str | None = None,
    pallets: tuple[str, ...] = (),
    arrange: str | None = None,
    note: Callable[[str], object] = _to_stderr,
    **options: Any,
) -> Problem:
    """Return the problem in a file, or a plan's problem, as the options change it."""
    containers: list[str | Path] = [*named, *([Path(listed)] if listed else [])]
    notes: list[str] = []

    def keep(line: str) -> None:
        notes.append(line)
        note(line)

    options["note"] = keep
    if pallets:
        problem = _with_pallets(path, registry, containers, pallets, options)
    elif containers:
        problem = _with_containers(path, registry, containers, options)
    else:
        problem = _load(path, registry, **options)
    if min_support is not None:
        try:
            share = fields.share(min_support)
        except InputError as error:
            raise error.at("--min-support") from None
        problem = attrs.evolve(problem, constraints={**problem.constraints, "min_support": share})
    return with_notes(arranged_by(problem, arrange), notes)
