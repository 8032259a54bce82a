"""Keeps a command's exit code true: 0 if and only if its change is saved.

Whoever sees a failure tries again, and would book a delivery twice.
"""

import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, TypeVar

from cubeout_warehouse.commands.terminal import tell
from cubeout_warehouse.live import database

_T = TypeVar("_T")


class _Interrupts:
    """Holds Ctrl-C back while a change is being saved, and drops it if the change was saved."""

    def __init__(self) -> None:
        self.held = self.pressed = False

    def hear(self, *_: Any) -> None:
        if not self.held:
            raise KeyboardInterrupt
        self.pressed = True

    @contextmanager
    def saving(self) -> Iterator[None]:
        self.held = True
        try:
            yield
        except Exception:
            self.held = False
            if self.pressed:
                raise KeyboardInterrupt from None
            raise


@contextmanager
def _interrupts() -> Iterator[_Interrupts]:
    interrupts = _Interrupts()
    ours = (
        threading.current_thread() is threading.main_thread()
        and signal.getsignal(signal.SIGINT) is signal.default_int_handler
    )
    token = database.saving.set(interrupts.saving)
    if ours:
        signal.signal(signal.SIGINT, interrupts.hear)
    try:
        yield interrupts
    finally:
        database.saving.reset(token)
        if ours:
            signal.signal(signal.SIGINT, signal.default_int_handler)


def _drop_unprinted() -> None:
    """Send what is still buffered nowhere: Python exits with 120 if its last flush fails."""
    for stream in sys.stdout, sys.stderr:
        try:
            stream.flush()
        except OSError:
            with suppress(OSError), Path(os.devnull).open("w") as nowhere:
                os.dup2(nowhere.fileno(), stream.fileno())


def change_and_show(
    change: Callable[[], _T], show: Callable[[_T], object], saved: Callable[[_T], str | None]
) -> None:
    """Make a change, and show its result. Once it is saved, a failure is only a warning.

    `saved` returns what to tell the user then, or None if nothing was to be saved.
    """
    with _interrupts() as interrupts:
        result = change()
        try:
            interrupts.held = False
            show(result)
            interrupts.held = True
        except (Exception, KeyboardInterrupt) as error:
            interrupts.held = True
            if (advice := saved(result)) is None:
                raise
            with suppress(OSError, ValueError):
                tell(f"warning: the result could not be shown: {str(error) or 'interrupted'}")
                tell(f"warning: {advice}")
            _drop_unprinted()
