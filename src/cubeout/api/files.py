"""Loads and saves problems and plans, in the format that a file's suffix names."""

import logging
from collections.abc import Callable, Mapping
from contextlib import suppress
from decimal import Decimal
from pathlib import Path
from typing import Any

from cubeout.fileio import PathLike, check_name, read_file, write_files
from cubeout.model.errors import InputError, blaming, suggest
from cubeout.model.numbers import show
from cubeout.model.plan import Plan
from cubeout.model.problem import Problem
from cubeout.plugin.format import Format, Source, offers
from cubeout.plugin.registry import Registry, registry_or_default
from cubeout.plugin.settings import binding_constraints, declared_fields
from cubeout.schema.documents import structure_document, unstructure

logger = logging.getLogger("cubeout")
_JOBS = {"read": "read", "write": "write a plan", "write_problem": "write a problem"}


def formats_for(path: PathLike, method: str, name: str | None, registry: Registry) -> list[Format]:
    """Return the formats that have `method` and go by `name`, or else by the file's suffix."""
    check_name(path)
    able = {key: each for key, each in registry.formats.items() if offers(each, method)}
    if name is not None:
        if name not in able:
            hint = suggest(name, able)
            raise InputError(f"{path}: no format {show(name)} can {_JOBS[method]}. {hint}")
        return [able[name]]
    ending = Path(path).name.lower()
    found = [each for each in able.values() if ending.endswith(tuple(each.suffixes))]
    if not found:
        known = sorted({suffix for each in able.values() for suffix in each.suffixes})
        raise InputError(
            f"{path}: no format can {_JOBS[method]} with the suffix {show(Path(path).suffix)}. "
            f"Known: {', '.join(known)}."
        )
    return found


def pick_reader(candidates: list[Format], source: Source) -> Format:
    """Return the format that a file is in, of those that share its suffix."""
    if len(candidates) == 1:
        return candidates[0]
    for each in candidates:
        with suppress(InputError), blaming(f"the format {each.name}"):
            if each.recognises(source):
                return each
    return next((each for each in candidates if not offers(each, "recognises")), candidates[0])


def _with_sound_constraints(document: Problem | Plan, registry: Registry) -> Problem | Plan:
    try:
        binding_constraints(document.problem if isinstance(document, Plan) else document, registry)
    except InputError as error:
        path = "problem." if isinstance(document, Plan) else ""
        raise InputError(*(path + message for message in error.messages)) from None
    return document


def load(
    path: PathLike,
    *,
    format: str | None = None,
    registry: Registry | None = None,
    note: Callable[[str], object] | None = None,
    **options: Any,
) -> Any:
    """Return the :class:`Problem` or the :class:`Plan` in a file.

    Parameters
    ----------
    path
        The file. Its suffix picks the format.
    format
        A format's name, where the suffix does not tell.
    registry
        The plugins to use; the installed ones by default.
    note
        Called with each line that says how the file was read. By default they are logged.
    **options
        What the format needs to know, such as ``instance`` for an OR-Library file.
        One that is None counts as not given.

    Returns
    -------
    Problem or Plan
        Whichever the file holds. :func:`load_problem` and :func:`load_plan` give one type.

    Raises
    ------
    InputError
        With every fault in the file, each with its place.

    Examples
    --------
    >>> import cubeout
    >>> problem = cubeout.load("docs/examples/cargo.csv", containers=["40hc"])
    >>> len(problem.boxes), problem.units.length
    (9, 'cm')
    """
    registry = registry_or_default(registry)
    given = {key: value for key, value in options.items() if value is not None}
    data = read_file(path)
    of_boxes, of_containers = declared_fields(registry)
    source = Source(
        path=Path(path),
        data=data,
        options=given,
        note=note or logger.info,
        box_fields=of_boxes,
        container_fields=of_containers,
    )
    reader = pick_reader(formats_for(path, "read", format, registry), source)
    try:
        for key in given:
            if key not in reader.options:
                raise InputError(f"the option {key} does not apply to the format {reader.name}")
        with blaming(f"the format {reader.name}"):
            document = reader.read(source)
            if not isinstance(document, Problem | Plan):
                raise TypeError(f"it returned a {type(document).__name__}")
        return _with_sound_constraints(document, registry)
    except InputError as error:
        named = (str(path), str(source.path))
        raise InputError(
            *(text if text.startswith(named) else f"{path}: {text}" for text in error.messages)
        ) from None


def load_problem(
    path: PathLike,
    *,
    format: str | None = None,
    registry: Registry | None = None,
    note: Callable[[str], object] | None = None,
    **options: Any,
) -> Problem:
    """Return the problem in a file.

    Parameters
    ----------
    path, format, registry, note, **options
        As for :func:`load`.

    Returns
    -------
    Problem
        For a plan's file, the problem that the plan answers.

    Raises
    ------
    InputError
        With every fault in the file, each with its place.

    Examples
    --------
    >>> import cubeout
    >>> problem = cubeout.load_problem("docs/examples/van.json")
    >>> problem.containers[0].id
    'van'
    """
    found: Problem | Plan = load(path, format=format, registry=registry, note=note, **options)
    return found.problem if isinstance(found, Plan) else found


def load_plan(
    path: PathLike,
    *,
    format: str | None = None,
    registry: Registry | None = None,
    note: Callable[[str], object] | None = None,
    **options: Any,
) -> Plan:
    """Return the plan in a file.

    Parameters
    ----------
    path, format, registry, note, **options
        As for :func:`load`.

    Returns
    -------
    Plan
        It is read, not checked: :func:`validate` does that.

    Raises
    ------
    InputError
        If the file has faults, or holds a problem.

    Examples
    --------
    >>> import cubeout
    >>> plan = cubeout.pack(cubeout.load_problem("docs/examples/parcel.json"))
    >>> cubeout.dump(plan, "plan.json")
    >>> cubeout.validate(cubeout.load_plan("plan.json"))
    []
    """
    found: Problem | Plan = load(path, format=format, registry=registry, note=note, **options)
    if not isinstance(found, Plan):
        raise InputError(f"{path}: this is a problem, not a plan. `cubeout pack` makes a plan.")
    return found


def render(
    document: Plan | Problem, path: PathLike, format: str | None, registry: Registry
) -> bytes | str:
    """Return what :func:`dump` would write."""
    if not isinstance(document, Plan | Problem):
        raise InputError(f"dump needs a Plan or a Problem, not a {type(document).__name__}")
    method = "write" if isinstance(document, Plan) else "write_problem"
    writer = formats_for(path, method, format, registry)[0]
    with blaming(f"the format {writer.name}"):
        content = getattr(writer, method)(document)
        if not isinstance(content, bytes | str):
            raise TypeError(f"it returned a {type(content).__name__}")
    return content


def dump(
    plan: Plan | Problem,
    path: PathLike,
    *,
    format: str | None = None,
    registry: Registry | None = None,
) -> None:
    """Save a plan, or a problem. The file is written whole or not at all.

    Parameters
    ----------
    plan
        What to save.
    path
        The file. Its suffix picks the format.
    format
        A format's name, where the suffix does not tell.
    registry
        The plugins to use; the installed ones by default.

    Raises
    ------
    InputError
        No format writes such a file, or it cannot be written.
    PluginError
        The format failed.

    Examples
    --------
    >>> import cubeout
    >>> plan = cubeout.pack(cubeout.load_problem("docs/examples/parcel.json"))
    >>> cubeout.dump(plan, "plan.json")
    >>> cubeout.dump(plan, "load.html")
    """
    write_files({path: render(plan, path, format, registry_or_default(registry))})


def _native(value: Any) -> Any:
    if isinstance(value, Decimal):
        return int(value) if value == int(value) else float(value)
    if isinstance(value, dict):
        return {key: _native(item) for key, item in value.items()}
    return [_native(item) for item in value] if isinstance(value, list) else value


def to_dict(document: Plan | Problem, *, exact: bool = False) -> dict[str, Any]:
    """Return a plan or a problem as the dicts and lists that its JSON file holds.

    Parameters
    ----------
    document
        The plan or the problem.
    exact
        Whether numbers stay decimals. By default they are ints and floats, which keep 15 digits.

    Returns
    -------
    dict
        What :func:`from_dict` reads back.

    Examples
    --------
    >>> import cubeout
    >>> problem = cubeout.load_problem("docs/examples/van.json")
    >>> cubeout.to_dict(problem)["format"]
    'cubeout.problem/1'
    """
    if not isinstance(document, Plan | Problem):
        raise InputError(f"to_dict needs a Plan or a Problem, not a {type(document).__name__}")
    data: dict[str, Any] = unstructure(document)
    return data if exact else _native(data)


def from_dict(data: Mapping[str, Any], *, registry: Registry | None = None) -> Any:
    """Return the :class:`Problem` or the :class:`Plan` in data shaped like its JSON file.

    It is checked as strictly as a file is.

    Parameters
    ----------
    data
        Dicts, lists, text and numbers, as :func:`json.load` gives them.
    registry
        Where to find the problem's rules; the installed plugins by default.

    Returns
    -------
    Problem or Plan
        Whichever the data holds.

    Raises
    ------
    InputError
        With every fault, each with its path.

    Examples
    --------
    >>> from cubeout import from_dict
    >>> tin = {"id": "tin", "length": 10, "width": 10, "height": 0}
    >>> from_dict({"containers": [{**tin, "height": 50}], "boxes": [tin]})
    Traceback (most recent call last):
    cubeout.model.errors.InputError: boxes[0].height: 0 must be above 0
    """
    registry = registry_or_default(registry)
    return _with_sound_constraints(structure_document(data, *declared_fields(registry)), registry)
