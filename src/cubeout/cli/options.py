"""The flags that several commands share."""

from collections.abc import Callable
from typing import Any, TypeVar

import click

from cubeout.model.errors import InputError
from cubeout.model.numbers import show
from cubeout.schema.jsontext import parse_json
from cubeout.tables.options import table_options

_F = TypeVar("_F", bound=Callable[..., Any])
arrange_option = click.option(
    "--arrange",
    type=click.Choice(["length", "height", "spread", "none"], case_sensitive=False),
    help="How the cargo lies in every container: in the least length, at the least height, "
    "spread and balanced, or as the search found it. Default: what suits each container.",
)
_ORDER_OPTIONS = (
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
        "--items",
        metavar="FILE",
        help="A table of each product's sizes, weight and rules. INPUT then needs only ids and "
        "quantities.",
    ),
    click.option(
        "--min-support",
        metavar="F",
        help="The share of each box's base that must rest on something, from 0 to 1.",
    ),
)
_PROBLEM_OPTIONS = (
    *_ORDER_OPTIONS,
    click.option(
        "--pallet",
        "pallets",
        multiple=True,
        metavar="eur1|LxWxH",
        help="Build the boxes on these pallets first, and load those. H is the cargo's height. "
        "Figures may follow, as in eur1,height=1400,tare=25,overhang=20. May be repeated.",
    ),
    arrange_option,
    click.option(
        "--instance", type=int, metavar="N", help="Which instance of an OR-Library file, from 1."
    ),
    click.option("--format", metavar="NAME", help="The input's format, if its suffix misleads."),
    table_options,
)
threads_option = click.option("--threads", type=int, metavar="N", help="Default: all cores.")
seed_option = click.option(
    "--seed", type=int, default=0, metavar="N", help="The seed of random choices."
)
strategy_options = click.option(
    "--option", "pairs", multiple=True, metavar="NAME=VALUE", help="An option of the strategy."
)


def problem_options(command: _F) -> _F:
    """Add the options whose values `inputs.read_problem` takes as keyword arguments."""
    for option in reversed(_PROBLEM_OPTIONS):
        command = option(command)
    return command


def order_options(command: _F) -> _F:
    """Add those of `problem_options` that suit many orders at once."""
    for option in reversed((*_ORDER_OPTIONS, table_options)):
        command = option(command)
    return command


def parse_options(pairs: tuple[str, ...]) -> dict[str, Any]:
    """Return options by name. A value is JSON if it can be, and else text."""
    options = {}
    for pair in pairs:
        name, equals, text = pair.partition("=")
        if not equals:
            raise InputError(f"--option: {show(pair)} must be NAME=VALUE")
        try:
            value = parse_json(text)
        except InputError:
            value = text
        options[name.replace("-", "_")] = value
    return options
