"""Where a table's columns are."""

import attrs

from cubeout.model.numbers import show
from cubeout.tables.column_spec import SIDES
from cubeout.tables.labels import Label
from cubeout.tables.sheet import column_letters


@attrs.define
class Columns:
    """The column (from 0) of each key."""

    labels: list[Label]
    at: dict[str, int] = attrs.field(factory=dict)
    #: The sides in each cell of the column "sizes", in order.
    order: tuple[str, ...] = SIDES
    #: The keys that the user chose or turned off.
    settled: set[str] = attrs.field(factory=set)
    #: The side that a column headed "depth" was taken for.
    depth: str | None = None
    #: An unread column of each row's total weight, against which a box's can be checked.
    row_totals: int | None = None

    def title(self, key: str) -> str:
        """Return the header of a column, or its letter if it has none."""
        index = self.at[key]
        return self.labels[index].text or column_letters(index)

    def flag(self, key: str, index: int) -> str:
        """Return the flag that makes a column `key`."""
        texts = [label.text for label in self.labels]
        unique = texts[index] and texts.count(texts[index]) == 1
        return f"--column {show(f'{key}={texts[index] if unique else column_letters(index)}')}"
