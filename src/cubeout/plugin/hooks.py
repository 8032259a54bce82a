"""The four hooks. A plugin is a module that implements any of them, marked with `hookimpl`."""

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING

import pluggy

if TYPE_CHECKING:
    import click

    from cubeout.constraints.base import Constraint
    from cubeout.plugin.format import Format
    from cubeout.plugin.strategy import Strategy

#: The name of the pluggy project and of the entry-point group.
GROUP = "cubeout"
hookspec = pluggy.HookspecMarker(GROUP)
#: Marks a function as the implementation of a hook.
hookimpl = pluggy.HookimplMarker(GROUP)


@hookspec
def cubeout_strategies() -> "Iterable[Strategy]":
    """Return the strategies that the plugin adds."""
    return ()


@hookspec
def cubeout_constraints() -> "Iterable[type[Constraint]]":
    """Return the constraint classes that the plugin adds."""
    return ()


@hookspec
def cubeout_formats(rules: "Callable[[], Iterable[type[Constraint]]]") -> "Iterable[Format]":
    """Return the file formats that the plugin adds.

    It may take `rules`, which returns the registry's rules, to show their labels.
    """
    return ()


@hookspec
def cubeout_commands() -> "Iterable[click.Command]":
    """Return the click commands that the plugin adds to ``cubeout``."""
    return ()
