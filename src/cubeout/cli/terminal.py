"""Printing. Users' text is shown, never obeyed: control characters are escaped."""

import re
import unicodedata
from collections.abc import Sequence

import click

_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")


def inert(text: str) -> str:
    """Return `text` with the characters that a terminal would act on written as escapes."""
    return _CONTROLS.sub(lambda found: found[0].encode("unicode_escape").decode(), text)


def say(line: str = "", *, error: bool = False) -> None:
    """Print one line, to standard error if `error`."""
    click.echo(inert(line), err=error)


def _width(text: str) -> int:
    return sum(2 if unicodedata.east_asian_width(letter) in "WF" else 1 for letter in text)


def say_table(rows: Sequence[Sequence[str]], align: str) -> None:
    """Print rows in columns, each aligned as its character in `align`, "<" or ">", says."""
    cells = [[inert(cell) for cell in row] for row in rows]
    widths = [max(map(_width, column)) for column in zip(*cells, strict=True)]
    for row in cells:
        padded = []
        for cell, width, side in zip(row, widths, align, strict=True):
            gap = " " * (width - _width(cell))
            padded.append(cell + gap if side == "<" else gap + cell)
        click.echo("  ".join(padded).rstrip())
