"""The files of a range."""

import os
from collections.abc import Callable
from pathlib import Path

import cubeout
from cubeout import Box, InputError, Problem
from cubeout_carton_range.page import page_html
from cubeout_carton_range.results import CartonRange


def _containers(found: CartonRange) -> str:
    problem = Problem(found.chosen.cartons, [Box("any", 1, 1, 1)], found.units)
    data = cubeout.to_dict(problem, exact=True)
    return cubeout.format_record({key: data[key] for key in ("units", "containers")})


def writer_for(path: str | os.PathLike[str]) -> Callable[[CartonRange], str]:
    """Return what makes a file's text, or raise InputError if it cannot be written."""
    writers = {".json": _containers, ".html": page_html}
    if Path(path).suffix.lower() not in writers:
        raise InputError(f"{path}: a range is written as .json, and its page as .html")
    if not Path(path).absolute().parent.is_dir():
        raise InputError(f"{path}: cannot be written: there is no folder {Path(path).parent}")
    return writers[Path(path).suffix.lower()]


def dump_range(found: CartonRange, *paths: str | os.PathLike[str]) -> None:
    """Save a range, to all the files or to none.

    Parameters
    ----------
    found
        What :func:`choose_range` returned.
    *paths
        A name in .json gets the cartons, as ``--containers`` reads them; one in .html, the page.
    """
    cubeout.write_files({path: writer_for(path)(found) for path in paths})
