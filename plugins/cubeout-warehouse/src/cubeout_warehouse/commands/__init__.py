"""`cubeout warehouse`: parsing and printing only."""

import click


def _commands() -> dict[str, click.Command]:
    from cubeout_warehouse.commands import live, planning

    return {command.name or "": command for command in (*planning.COMMANDS, *live.COMMANDS)}


class _Commands(click.Group):
    """Imports its commands when one is wanted, so that `cubeout --help` need not."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_commands())

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return _commands().get(cmd_name)


@click.group(cls=_Commands)
def warehouse() -> None:
    """Allocate stock to compartments, and run a warehouse."""
