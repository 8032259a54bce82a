"""The command ``cubeout filltype``. Its work is imported only when it runs."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

import attrs
import click

import cubeout

if TYPE_CHECKING:
    from cubeout_filltype.layers import Pattern
    from cubeout_filltype.study import Study

_SHARED = (
    click.argument("file"),
    click.option(
        "-o",
        "--output",
        "results",
        multiple=True,
        metavar="OUT",
        help="Save the result (.json, .csv, .xlsx) or a picture of the loads (.html, .svg, .png, "
        ".gltf). May be repeated.",
    ),
    click.option(
        "--plan",
        "plans",
        multiple=True,
        metavar="OUT",
        help="Save where each carton goes, as a cubeout plan (.json) or a load list (.csv, .xlsx).",
    ),
    click.option(
        "--pattern",
        type=click.Choice(["free", "strips"]),
        default="free",
        show_default=True,
        help="Lay cartons in the best pattern found, or in straight strips as Medinoğlu does.",
    ),
    click.option(
        "--container", metavar="40hc|LxWxH", help="Load this instead of the file's container."
    ),
    click.pass_obj,
)


def _shared(command: Callable[..., Any]) -> Callable[..., Any]:
    for decorator in reversed(_SHARED):
        command = decorator(command)
    return command


@contextmanager
def _study(file: str, container: str | None) -> "Iterator[Study]":
    """Read a study, and put the file's name before any fault that is later found in it."""
    from cubeout_filltype.study import Study

    study = cubeout.read_record(file, Study)
    if container is not None:
        try:
            study = attrs.evolve(study, container=cubeout.equipment(container, study.units))
        except cubeout.InputError as error:
            raise error.at("--container") from None
    try:
        yield study
    except cubeout.InputError as error:
        raise error.at(file) from None


@click.group()
def filltype() -> None:
    """Size cartons so that a container carries the most."""


@filltype.command()
@_shared
@click.option(
    "--runners-up",
    type=click.IntRange(0, 1000),
    default=5,
    show_default=True,
    metavar="N",
    help="How many of the next best cartons to save for each item.",
)
def design(
    registry: cubeout.Registry,
    file: str,
    results: tuple[str, ...],
    plans: tuple[str, ...],
    pattern: "Pattern",
    container: str | None,
    runners_up: int,
) -> None:
    """Find the carton that puts the most of each item in a container.

    FILE is JSON with the container, the limits of a carton and the items.
    """
    from cubeout_filltype import designing, outputs, summary

    files = outputs.Outputs(file, results, plans, registry)
    with _study(file, container) as study:
        result = designing.design(study, pattern, runners_up=runners_up)
    files.write(result, pattern)
    summary.say_designs(result)


@filltype.command()
@_shared
def orders(
    registry: cubeout.Registry,
    file: str,
    results: tuple[str, ...],
    plans: tuple[str, ...],
    pattern: "Pattern",
    container: str | None,
) -> None:
    """Load several orders, each in a section with a carton sized for it.

    FILE is JSON with the container, the limits of a carton and the items, each with a quantity.
    """
    from cubeout_filltype import outputs, shipping, summary

    files = outputs.Outputs(file, results, plans, registry)
    with _study(file, container) as study:
        result = shipping.orders(study, pattern)
    files.write(result, pattern)
    summary.say_shipment(result)


@cubeout.hookimpl
def cubeout_commands() -> list[click.Command]:
    """Add ``cubeout filltype``."""
    return [filltype]
