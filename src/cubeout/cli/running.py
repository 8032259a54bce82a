"""A long run at a terminal: a progress bar, and Ctrl-C for the best result so far."""

from __future__ import annotations

import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING, Any

from cubeout.model.numbers import plural

if TYPE_CHECKING:
    from cubeout.plugin.job import Progress


#: A run shorter than this shows no bar, and does not pay for importing rich.
_QUIET_SECONDS = 0.4


@contextmanager
def interruptible() -> Iterator[threading.Event]:
    """Yield an event that the first Ctrl-C sets. A second one aborts."""
    cancel = threading.Event()
    if threading.current_thread() is not threading.main_thread():
        yield cancel
        return

    def interrupt(*_: object) -> None:
        if cancel.is_set():
            raise KeyboardInterrupt
        cancel.set()

    previous = signal.signal(signal.SIGINT, interrupt)
    try:
        yield cancel
    finally:
        signal.signal(signal.SIGINT, previous)


def _figures(progress: Progress) -> str:
    parts = []
    if progress.boxes is not None:
        parts.append(plural(progress.boxes, "box", "boxes"))
    if progress.containers is not None:
        parts.append(plural(progress.containers, "container"))
    if progress.utilisation is not None:
        parts.append(f"{progress.utilisation:.2%} full")
    return ", ".join(parts)


@contextmanager
def progress_bar() -> Iterator[Callable[[Progress], None] | None]:
    """Yield a callback that draws progress on standard error, or None if that is no terminal."""
    if not sys.stderr.isatty():
        yield None
        return
    started = time.perf_counter()
    shown: list[Any] = []

    def draw(progress: Progress) -> None:
        if not shown:
            if time.perf_counter() - started < _QUIET_SECONDS:
                return
            from rich import console
            from rich import progress as bars

            bar = bars.Progress(
                bars.BarColumn(20),
                bars.TimeElapsedColumn(),
                bars.TextColumn("{task.description}  (Ctrl-C keeps this)", markup=False),
                console=console.Console(stderr=True),
                transient=True,
            )
            shown.extend((stack.enter_context(bar), bar.add_task("", total=None)))
        total = None if progress.done is None else 1
        shown[0].update(
            shown[1], total=total, completed=progress.done, description=_figures(progress)
        )

    with ExitStack() as stack:
        yield draw
