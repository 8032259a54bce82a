"""The flags that settle an ambiguous table."""

from collections.abc import Callable
from typing import Any, TypeVar

_F = TypeVar("_F", bound=Callable[..., Any])
#: The endings of the files that hold tables.
SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")
_FLAGS = (
    ("--length-unit", "mm|cm|m|in|ft", "The unit of sizes that a table gives without one."),
    ("--weight-unit", "g|kg|lb", "The unit of weights that a table gives without one."),
    ("--decimal", "point|comma", "A table's decimal mark, where 1.200 could be 1.2 or 1200."),
    ("--encoding", "NAME", "A text table's encoding, such as cp1251, if it is not Unicode."),
    ("--sheet", "NAME", "Which sheet of a workbook, by its name or its number from 1."),
)
#: The keyword arguments that the flags become.
SETTINGS = (*(flag[2:].replace("-", "_") for flag, _, _ in _FLAGS), "column")


def table_options(command: _F) -> _F:
    """Give a click command the flags that settle an ambiguous table.

    The command takes them as ``**settings``, and passes those to :func:`read_table`.
    """
    import click

    command = click.option(
        "--column",
        multiple=True,
        metavar="NAME=HEADER",
        callback=lambda _, __, pairs: pairs or None,
        help="Which column of a table holds what, as in height=Depth. With no header, NAME is "
        "not read. May be repeated.",
    )(command)
    for flag, metavar, text in reversed(_FLAGS):
        command = click.option(flag, metavar=metavar, help=text)(command)
    return command
