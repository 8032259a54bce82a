"""The entry point: finds the commands, and turns errors into messages."""

import io
import sys
import warnings
from typing import Any

import click

from cubeout import __version__
from cubeout.cli import commands
from cubeout.cli.terminal import TRACEBACK, say, say_cause
from cubeout.model.errors import CubeoutError, blaming
from cubeout.plugin.registry import Registry, blocked_by_environment

BAD_INPUT = 2
#: Where the context keeps the names given to --block.
_BLOCKED = "cubeout.blocked"


def _show_warning(message: Warning | str, *_: object, **__: object) -> None:
    say_cause(message)
    say(f"warning: {message}", error=True)


def _trace(ctx: click.Context, _: object, wanted: bool) -> None:
    ctx.meta[TRACEBACK] = wanted


def _block(ctx: click.Context, _: object, names: tuple[str, ...]) -> None:
    ctx.meta[_BLOCKED] = [name for text in names for name in text.split(",")]


def _registry(ctx: click.Context) -> Registry:
    if ctx.obj is None:
        blocked = [*blocked_by_environment(), *ctx.meta.get(_BLOCKED, ())]
        ctx.obj = Registry([commands], blocked=blocked)
    registry: Registry = ctx.obj
    return registry


class _Commands(click.Group):
    """The commands of all plugins. Each finds the registry as its context's object."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted(_registry(ctx).commands)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return _registry(ctx).commands.get(cmd_name)

    def main(self, *args: Any, **kwargs: Any) -> Any:
        for stream in sys.stdout, sys.stderr:
            if isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(errors="backslashreplace")
        with warnings.catch_warnings():
            warnings.showwarning = _show_warning
            return super().main(*args, **kwargs)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except (click.ClickException, click.exceptions.Exit, click.Abort, BrokenPipeError):
            raise
        except Exception as error:
            try:
                with blaming(f"the command {ctx.invoked_subcommand}"):
                    raise error
            except CubeoutError as known:
                say_cause(known)
                for line in str(known).split("\n"):
                    say(line, error=True)
            ctx.exit(BAD_INPUT)


@click.group("cubeout", cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="cubeout")
@click.option(
    "--block",
    multiple=True,
    metavar="NAME",
    is_eager=True,
    expose_value=False,
    callback=_block,
    help="Leave out a plugin, or one strategy, format or command. May be repeated. "
    "The variable CUBEOUT_BLOCK holds more names, with commas between.",
)
@click.option(
    "--traceback",
    is_flag=True,
    envvar="CUBEOUT_TRACEBACK",
    is_eager=True,
    expose_value=False,
    callback=_trace,
    help="Show where a plugin failed. CUBEOUT_TRACEBACK=1 does the same.",
)
def main() -> None:
    """Pack boxes into cartons, pallets, containers and shelves."""
