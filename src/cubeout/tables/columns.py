"""Where a table's columns are."""

import attrs

from cubeout.model.numbers import show
from cubeout.tables.column_spec import SIDES
from cubeout.tables.labels import Label
from cubeout.tables.sheet import Cell, column_letters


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
    #: The columns that the user said to ignore.
    ignored: set[int] = attrs.field(factory=set)
    #: What each column that has no key of its own was used for, such as "carton numbers".
    uses: dict[int, str] = attrs.field(factory=dict)
    #: Cells that were worked out for a key, in place of its column's.
    derived: dict[str, list[Cell]] = attrs.field(factory=dict)
    #: Why the count is in doubt, unless the numbers of the cartons settle it.
    count_doubt: str | None = None
    notes: list[str] = attrs.field(factory=list)

    def label(self, key: str) -> Label:
        """Return the header of a key's column, which is empty if it has none."""
        return self.labels[self.at[key]] if key in self.at else Label()

    def unread(self) -> list[int]:
        """Return the columns that nothing has been made of."""
        done = {*self.at.values(), *self.ignored, *self.uses}
        return [index for index in range(len(self.labels)) if index not in done]

    def name(self, index: int) -> str:
        """Return a column as a message names it."""
        text = self.labels[index].text
        return f"column {show(text) if text else column_letters(index)}"

    def title(self, key: str) -> str:
        """Return the header of a column, or its letter if it has none."""
        index = self.at[key]
        return self.labels[index].text or column_letters(index)

    def flag(self, key: str, index: int) -> str:
        """Return the flag that makes a column `key`."""
        texts = [label.text for label in self.labels]
        unique = texts[index] and texts.count(texts[index]) == 1
        header = texts[index] if unique and len(texts[index]) < 40 else column_letters(index)
        return f"--column {show(f'{key}={header}')}"
