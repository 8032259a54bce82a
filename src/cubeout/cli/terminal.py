"""Printing. Users' text is shown, never obeyed: control characters are escaped."""

import unicodedata
from collections.abc import Sequence

import click

from cubeout.model.text import legible

#: Where the context notes that --traceback was given.
TRACEBACK = "cubeout.traceback"


def say(line: str = "", *, error: bool = False) -> None:
    """Print one line, to standard error if `error`."""
    click.echo(legible(line), err=error)


def say_cause(fault: object) -> None:
    """Under --traceback, print where the error behind an error or a warning was raised."""
    ctx, cause = click.get_current_context(silent=True), getattr(fault, "__cause__", None)
    if cause is not None and ctx is not None and ctx.meta.get(TRACEBACK):
        import traceback

        for line in "".join(traceback.format_exception(cause)).splitlines():
            say(line, error=True)


def _width(text: str) -> int:
    return sum(2 if unicodedata.east_asian_width(letter) in "WF" else 1 for letter in text)


def say_table(rows: Sequence[Sequence[str]], align: str) -> None:
    """Print rows in columns, each aligned as its character in `align`, "<" or ">", says."""
    cells = [[legible(cell) for cell in row] for row in rows]
    widths = [max(map(_width, column)) for column in zip(*cells, strict=True)]
    for row in cells:
        padded = []
        for cell, width, side in zip(row, widths, align, strict=True):
            gap = " " * (width - _width(cell))
            padded.append(cell + gap if side == "<" else gap + cell)
        click.echo("  ".join(padded).rstrip())
