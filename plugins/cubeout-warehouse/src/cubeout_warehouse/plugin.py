"""The hook that adds `cubeout warehouse`."""

from typing import TYPE_CHECKING

import cubeout

if TYPE_CHECKING:
    import click


@cubeout.hookimpl
def cubeout_commands() -> "list[click.Command]":
    """Return the group of warehouse commands."""
    from cubeout_warehouse.commands import warehouse

    return [warehouse]
