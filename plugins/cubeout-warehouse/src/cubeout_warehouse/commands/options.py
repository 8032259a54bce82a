"""The options that several commands share."""

from collections.abc import Callable
from typing import Any, TypeVar

import click

import cubeout

_F = TypeVar("_F", bound=Callable[..., Any])


def _together(*options: Callable[[Any], Any]) -> Callable[[_F], _F]:
    def decorate(command: _F) -> _F:
        for option in reversed(options):
            command = option(command)
        return command

    return decorate


def _parse_options(_: object, __: object, given: tuple[str, ...]) -> dict[str, Any]:
    """Read NAME=VALUE. A value is JSON, or else text."""
    import json

    options = {}
    for text in given:
        name, equals, value = text.partition("=")
        if not equals:
            raise click.BadParameter(f"{text!r} must be NAME=VALUE")
        try:
            options[name] = json.loads(value)
        except ValueError:
            options[name] = value
    return options


def types(*, required: bool = True) -> Callable[[_F], _F]:
    """Add the two tables of types, and the table of capacities that may come with them."""
    return _together(
        click.option(
            "--boxes",
            metavar="FILE",
            required=required,
            help="A table of box types: id, length, width, height, quantity.",
        ),
        click.option(
            "--compartments",
            metavar="FILE",
            required=required,
            help="A table of compartment types: id, inside length, width, height, quantity.",
        ),
        click.option(
            "--rotation",
            type=click.Choice(["upright", "any", "fixed"]),
            default="upright",
            show_default=True,
            help="How a box may turn, where its row does not say.",
        ),
        click.option(
            "--capacities",
            metavar="FILE",
            help="Take capacities from this table instead of working them out.",
        ),
    )


def capacity_column(command: _F) -> _F:
    """Add the choice among several columns of given capacities."""
    text = "Which column of --capacities, if it has several."
    return click.option("--capacity-column", metavar="NAME", help=text)(command)


def strategy(command: _F) -> _F:
    """Add the choice of what makes the patterns."""
    return _together(
        click.option(
            "--strategy",
            metavar="NAME",
            help="An installed strategy, or Das's vertical, horizontal or mixed. "
            "By default, the best.",
        ),
        click.option(
            "--option",
            "options",
            multiple=True,
            metavar="NAME=VALUE",
            callback=_parse_options,
            help="An option of the strategy. May be repeated.",
        ),
    )(command)


def cache(command: _F) -> _F:
    """Add the place where patterns are kept."""
    return _together(
        click.option(
            "--cache",
            metavar="FOLDER",
            envvar="CUBEOUT_WAREHOUSE_CACHE",
            show_envvar=True,
            help="Where to keep patterns. By default, in your cache folder.",
        ),
        click.option("--no-cache", is_flag=True, help="Neither use nor keep patterns."),
    )(command)


def objective(command: _F) -> _F:
    """Add what an allocation minimises."""
    return click.option(
        "--objective",
        type=click.Choice(["count", "volume", "cost"]),
        default="count",
        show_default=True,
        help="Use the fewest compartments, the least volume of them, or the least cost.",
    )(command)


def effort(command: _F) -> _F:
    """Add when an allocation stops."""
    return _together(
        click.option(
            "--gap",
            type=click.FloatRange(0, 1, max_open=True),
            default=0.0,
            metavar="F",
            help="Stop once within this share of the bound: 0.01 is 1%.",
        ),
        click.option(
            "--time-limit",
            type=click.FloatRange(0, min_open=True),
            metavar="S",
            help="Seconds to search for each allocation. Without it, effort is counted in work.",
        ),
    )(command)


def outputs(command: _F) -> _F:
    """Add where the result goes."""
    return _together(
        click.option(
            "-o",
            "--output",
            "outputs",
            multiple=True,
            metavar="FILE",
            help="Save the result as .json, .csv, .xlsx or .html. May be repeated.",
        ),
        click.option("--json", "as_json", is_flag=True, help="Print JSON instead of a summary."),
    )(command)


def planning(*, required: bool = True) -> Callable[[_F], _F]:
    """Add all that it takes to get one matrix of capacities."""
    return _together(
        types(required=required), capacity_column, strategy, cache, cubeout.table_options
    )
