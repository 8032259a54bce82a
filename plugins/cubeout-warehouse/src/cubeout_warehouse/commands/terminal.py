"""Prints results. Characters that a terminal would act on are shown as escapes."""

from collections.abc import Iterable

import click

from cubeout import legible
from cubeout_warehouse.output.report import Report, Section, cell_text, numeric_columns

#: A longer table is cut short, unless it is a list that someone must work through.
_MOST_ROWS = 60


def tell(line: str) -> None:
    """Print a note to standard error."""
    click.echo(legible(line), err=True)


def _print_table(section: Section, most: int | None) -> None:
    from rich.cells import cell_len

    rows = [section.header, *section.rows[:most]]
    columns = []
    for right, cells in zip(numeric_columns(section), zip(*rows, strict=True), strict=True):
        texts = [legible(cell_text(cell)) for cell in cells]
        width = max(map(cell_len, texts))
        pad = str.rjust if right else str.ljust
        columns.append([pad(text, width + len(text) - cell_len(text)) for text in texts])
    click.echo("\n".join("  ".join(line).rstrip() for line in zip(*columns, strict=True)))
    if hidden := len(section.rows) + 1 - len(rows):
        click.echo(f"... and {hidden:,} more; -o saves them all")


def print_report(report: Report, titles: Iterable[str] | None) -> None:
    """Print a report's lines and the sections named; with None, all its rows of all sections."""
    for line in report.lines:
        click.echo(legible(line))
    for section in report.sections:
        if section.rows and (titles is None or section.title in titles):
            click.echo(f"\n{section.title}")
            _print_table(section, None if titles is None else _MOST_ROWS)
