"""What `cubeout batch` shows while it runs."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import TypeAlias

from cubeout.batch.journal import Tally
from cubeout.batch.lines import Line, Record
from cubeout.batch.sources import Source
from cubeout.cli.terminal import say
from cubeout.model.numbers import plural

Watch: TypeAlias = Callable[[Line, Record, Tally], None]
#: Errors past this many are only counted; the output has them all.
_MOST_ERRORS = 5


def _line_count(source: str) -> int | None:
    """Return about how many lines a file has, or None for a pipe, which is read only once."""
    if not Path(source).is_file():
        return None
    try:
        with Path(source).open("rb") as file:
            return sum(block.count(b"\n") for block in iter(partial(file.read, 2**20), b"")) or None
    except OSError:
        return None


@contextmanager
def watching(source: Source) -> Iterator[Watch]:
    """Yield a callback that prints the first errors and, at a terminal, draws a progress bar."""

    def report(line: Line, record: Record, tally: Tally) -> None:
        if record.error is not None and tally.errors <= _MOST_ERRORS:
            place = f"{source.name}, line {line.number}"
            place = place if line.order is None else f"order {line.order}"
            say(f"{place}: {record.error.splitlines()[0]}", error=True)

    if not sys.stderr.isatty():
        yield report
        return
    from rich import console, progress

    bar = progress.Progress(
        progress.BarColumn(20),
        progress.TaskProgressColumn(),
        progress.TimeRemainingColumn(),
        progress.TextColumn("{task.description}", markup=False),
        console=console.Console(stderr=True),
        transient=True,
        redirect_stdout=False,
    )
    total = source.orders or _line_count(source.name)
    task = bar.add_task("", total=total)

    def draw(line: Line, record: Record, tally: Tally) -> None:
        done = tally.records if source.orders else line.number
        if not bar.live.is_started:  # Starting here keeps a resumed run's estimate true.
            bar.reset(task, total=total, completed=done)
            bar.start()
        if record.error is not None and tally.errors <= _MOST_ERRORS:
            bar.stop()
            report(line, record, tally)
            bar.start()
        figures = f"{plural(tally.records - tally.errors, 'plan')}, {plural(tally.errors, 'error')}"
        bar.update(task, completed=done, description=figures)

    try:
        yield draw
    finally:
        if bar.live.is_started:
            bar.stop()
