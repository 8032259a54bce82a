"""The built-in commands. Each module here holds one, named `command`."""

import pkgutil
from importlib import import_module

import click

from cubeout.plugin.hooks import hookimpl


@hookimpl
def cubeout_commands() -> list[click.Command]:
    """Return the built-in commands."""
    names = [module.name for module in pkgutil.iter_modules(__path__)]
    return [import_module(f"{__name__}.{name}").command for name in names]
