"""The files that a command writes for a plan."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from cubeout.fileio import check_writable, write_files
from cubeout.model.errors import InputError
from cubeout.plugin.registry import Registry

if TYPE_CHECKING:
    from cubeout.model.plan import Plan


def check_not_input(output: str, *inputs: str) -> None:
    """Raise InputError if `output` cannot be written, or would replace one of the inputs."""
    check_writable(output)
    for source in inputs:
        if Path(output).exists() and Path(source).exists() and Path(output).samefile(source):
            raise InputError(f"{output}: this is the input; choose another name for the output")


def check_outputs(outputs: Sequence[str], source: str, registry: Registry) -> None:
    """Raise InputError before any work is done if a plan cannot be saved to every output."""
    from cubeout.api.files import formats_for

    for output in outputs:
        formats_for(output, "write", None, registry)
        check_not_input(output, source)


def write_outputs(plan: Plan, outputs: Sequence[str], registry: Registry) -> None:
    """Save a plan to all the outputs, or to none."""
    from cubeout.api.files import render

    write_files({output: render(plan, output, None, registry) for output in outputs})
