"""A table that has been read."""

from collections.abc import Mapping, Sequence
from typing import Any

import attrs

from cubeout.model.numbers import show
from cubeout.model.units import Units


@attrs.frozen(kw_only=True)
class Table:
    """What :func:`read_table` found.

    Parameters
    ----------
    rows
        A dict for each data row. It has no key for an optional cell that is empty or absent.
    columns
        The header, as written, of each column that was read, by name and in the file's order.
    units
        The units of the lengths and weights in `rows`.
    unitless
        Whether the lengths had no unit, and were taken as they stand.
    notes
        Lines that tell the user how the file was read.
    origin, numbers
        The file, and each row's number in it, which :meth:`place` puts into words.
    """

    rows: tuple[dict[str, Any], ...] = attrs.field(repr=False)
    columns: Mapping[str, str]
    units: Units
    unitless: bool
    notes: tuple[str, ...]
    _origin: str
    _numbers: Sequence[int] = attrs.field(repr=False)

    def place(self, index: int, name: str | None = None) -> str:
        """Return the file, row and perhaps column of ``rows[index]``, to begin a message with."""
        column = f", column {show(self.columns[name])}" if name and name in self.columns else ""
        return f"{self._origin}, row {self._numbers[index]}{column}"
