"""What a file format is."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar

import attrs

from cubeout.fileio import decode

if TYPE_CHECKING:
    from cubeout.model.attributes import Field
    from cubeout.model.plan import Plan
    from cubeout.model.problem import Problem


@attrs.frozen(kw_only=True)
class Source:
    """A file that is being read.

    Parameters
    ----------
    path
        Where it is.
    data
        Its bytes.
    options
        The keyword arguments given to :func:`load`, such as ``instance``.
    note
        Call it with a line that tells the user how the file was read.
    box_fields, container_fields
        What the installed rules declare, each a :class:`Field`.
    """

    path: Path
    data: bytes = attrs.field(repr=False)
    options: Mapping[str, Any] = attrs.field(factory=dict)
    note: Callable[[str], object] = attrs.field(default=lambda _: None, repr=False)
    box_fields: tuple[Field, ...] = attrs.field(default=(), repr=False)
    container_fields: tuple[Field, ...] = attrs.field(default=(), repr=False)

    @cached_property
    def text(self) -> str:
        """Its text: UTF-8, UTF-16 or UTF-32, with or without a byte-order mark."""
        return decode(self.data)


class Format:
    """A kind of file. Override `read`, `write` or both."""

    #: What users pass as ``format``.
    name: ClassVar[str]
    #: The endings of its files, in lower case, such as ".json".
    suffixes: ClassVar[Collection[str]] = ()
    #: The names of the keyword arguments of :func:`load` that `read` takes.
    options: ClassVar[Collection[str]] = ()

    def recognises(self, source: Source) -> bool:
        """Return whether a file looks like this format, where formats share a suffix.

        If none says so, the file goes to the first with that suffix that does not override this.
        """
        return False

    def read(self, source: Source) -> Problem | Plan:
        """Return what the file holds. :func:`load` puts the file's name before an InputError."""
        raise NotImplementedError

    def write(self, plan: Plan) -> bytes | str:
        """Return the whole content of a file for `plan`. Text is saved as UTF-8."""
        raise NotImplementedError

    def write_problem(self, problem: Problem) -> bytes | str:
        """Return the whole content of a file for `problem`."""
        raise NotImplementedError


def offers(format: Format, method: str) -> bool:
    """Return whether a format overrides one of the methods."""
    return getattr(type(format), method) is not getattr(Format, method)
