# cython: language_level=3
"""Counts a search's work, and asks now and then whether to stop."""

import cython

#: About a millisecond of steps.
POLL = cython.declare(cython.longlong, 300_000)


@cython.cclass
class Meter:
    """An allowance of `work` steps, which ends early once `stop`, if given, returns True."""

    def __init__(self, work: int, stop: object) -> None:
        self.left = work
        self.until_poll = POLL
        self.stop = stop

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def spend(self, steps: cython.longlong) -> cython.bint:
        """Take `steps` from the allowance, and return whether the search may go on."""
        self.left -= steps
        self.until_poll -= steps
        if self.until_poll < 0:
            self.until_poll = POLL
            if self.told_to_stop():
                self.left = 0
        return self.left > 0

    @cython.cfunc
    @cython.with_gil
    @cython.exceptval(check=False)
    def told_to_stop(self) -> cython.bint:
        try:
            return callable(self.stop) and bool(self.stop())
        except BaseException as error:  # Ctrl-C cannot cross the search, so it waits in `stop`.
            self.stop = error
            return True

    def finish(self) -> bool:
        """Return whether the allowance sufficed. Raise what `stop` raised, if it did."""
        if isinstance(self.stop, BaseException):
            raise self.stop
        return self.left > 0
