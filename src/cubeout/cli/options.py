"""The --option flag, which passes a strategy its own options."""

from typing import Any

import click

from cubeout.model.errors import InputError
from cubeout.model.numbers import show
from cubeout.schema.jsontext import parse_json

strategy_options = click.option(
    "--option", "pairs", multiple=True, metavar="NAME=VALUE", help="An option of the strategy."
)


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
