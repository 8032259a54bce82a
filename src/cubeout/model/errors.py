"""The errors that cubeout raises."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

#: Past this many, more messages about one input tell the reader nothing new.
MAX_MESSAGES = 50


class CubeoutError(Exception):
    """The base of every error that cubeout raises on purpose."""


class InputError(CubeoutError, ValueError):
    """Bad input. Each argument is one fault, with its place, value and rule."""

    @property
    def messages(self) -> tuple[str, ...]:
        """The faults, one a message."""
        return self.args

    def __str__(self) -> str:
        lines = list(self.args[:MAX_MESSAGES])
        if len(self.args) > MAX_MESSAGES:
            lines.append(f"... and {len(self.args) - MAX_MESSAGES:,} more")
        return "\n".join(lines)

    def at(self, place: object) -> "InputError":
        """Return the same faults with `place`, such as a file's name, before each."""
        return InputError(*(f"{place}: {message}" for message in self.args))


class OrderError(InputError):
    """One order of a table is wrong. The others can still be packed."""

    #: The order's name.
    order: str = ""
    #: The number of its first row that is wrong.
    row: int = 0


class UnsupportedError(CubeoutError):
    """A sound problem that a strategy cannot take: it has a rule or a size beyond it."""


class PluginError(CubeoutError):
    """A plugin raised an error or returned an invalid plan."""


class PluginWarning(UserWarning):
    """A plugin could not be loaded, and was left out."""


@contextmanager
def blaming(who: str) -> Iterator[None]:
    """Turn an unexpected error in a plugin's code into a PluginError that names `who`."""
    try:
        yield
    except CubeoutError:
        raise
    except Exception as error:
        raise PluginError(f"{who} failed: {type(error).__name__}: {error}") from error


def suggest(word: object, known: Iterable[str]) -> str:
    """Return a sentence that names the known word nearest to `word`, or lists a few."""
    import difflib

    names = {name.casefold(): name for name in known}
    nearest = difflib.get_close_matches(str(word)[:100].strip().casefold(), names, n=1)
    if nearest:
        return f'Did you mean "{names[nearest[0]]}"?'
    listed = list(names.values())
    return f"Known: {', '.join(listed[:20]) or 'none'}{', ...' if len(listed) > 20 else ''}."
