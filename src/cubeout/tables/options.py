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
_PAIRS = (
    (
        "--column",
        "NAME=HEADER",
        "Which column of a table holds what, by header or letter, as in height=Depth. With no "
        "header, NAME is not read; ignore=HEADER leaves a column out. May be repeated.",
    ),
    (
        "--word",
        "WORD=MEANING",
        'What a cargo list means by a word about handling, as in "fragile=do not stack". '
        "May be repeated.",
    ),
)
#: The keyword arguments that the flags become.
SETTINGS = tuple(flag[2:].replace("-", "_") for flag, _, _ in (*_FLAGS, *_PAIRS))


def table_options(command: _F) -> _F:
    """Give a click command the flags that settle an ambiguous table.

    The command takes them as ``**settings``, and passes those to :func:`read_table`.

    Parameters
    ----------
    command
        The command's function.

    Returns
    -------
    callable
        The same, with the flags.
    """
    import click

    for flag, metavar, text in reversed(_PAIRS):
        command = click.option(
            flag, multiple=True, metavar=metavar, callback=lambda _, __, x: x or None, help=text
        )(command)
    for flag, metavar, text in reversed(_FLAGS):
        command = click.option(flag, metavar=metavar, help=text)(command)
    return command
