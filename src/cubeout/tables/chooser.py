"""The steps that give columns their meanings, in any kind of table."""

import difflib
from collections.abc import Sequence

from cubeout.model.errors import suggest
from cubeout.model.numbers import show
from cubeout.tables.candidates import WEIGHTS, candidates, find_column
from cubeout.tables.column_spec import SIDES, ColumnSpec, Settings
from cubeout.tables.columns import Columns
from cubeout.tables.labels import Label, keys_of, parse_label, unit_named
from cubeout.tables.meanings import NAMED
from cubeout.tables.profile import is_count, mostly
from cubeout.tables.sheet import Cell, cell_text
from cubeout.tables.words import LENGTH_UNITS

#: An unread header this like the name of an absent column is taken for a slip of the pen.
_ALIKE = 0.85


class Chooser:
    """Makes the choices one after another, and gathers the faults."""

    def __init__(
        self, labels: list[Label], sample: Sequence[Sequence[Cell]], request: ColumnSpec
    ) -> None:
        self.columns = Columns(labels)
        self.at = self.columns.at
        self.labels, self.sample, self.request = labels, sample, request
        self.open = candidates(labels, request)
        self.faults: list[str] = []

    def cells(self, index: int) -> list[str]:
        """Return the filled cells of a column's first rows."""
        return [cell_text(r[index]) for r in self.sample if index < len(r) and r[index] != ""]

    def is_whole(self, index: int) -> bool:
        """Return whether a column mostly holds whole numbers."""
        return mostly(map(is_count, self.cells(index)))

    def rank(self, key: str) -> int:
        """Return the rank of the best column that is still open to a key."""
        return max(self.open[key].values(), default=0)

    def take(self, key: str, index: int) -> None:
        """Give a key a column."""
        self.at[key] = index
        self.open[key].clear()
        self.close(index)

    def close(self, index: int) -> None:
        """Keep a column from being chosen."""
        for ranks in self.open.values():
            ranks.pop(index, None)

    def drop(self, *keys: str) -> None:
        """Keep keys from getting a column."""
        for key in keys:
            self.open[key].clear()

    def choose(self, key: str) -> None:
        """Give `key` its best column. Equals are a fault, unless they differ only in unit."""
        best = [index for index, rank in self.open[key].items() if rank == self.rank(key)]
        filled = [index for index in best if self.cells(index)] or best
        units = {self.labels[index].unit for index in filled}
        alike = len({tuple(self.cells(index)) for index in filled}) == 1 and len(units) == 1
        rivals = len(filled) > 1 and key not in ("id", "tags")
        if rivals and not alike and len(units - {None}) < len(filled):
            one, other = (show(self.labels[index].text) for index in filled[:2])
            flag = self.columns.flag(key, filled[0])
            self.faults.append(f"{one} and {other} could each be the {key}. Choose, as in {flag}")
        if filled:
            self.take(key, filled[0])

    def follow_user(self, settings: Settings) -> None:
        """Take, and leave out, the columns that the user named."""
        texts = [label.text for label in self.labels if label.text]
        for header in settings.ignore:
            if (index := find_column(header, self.labels)) is not None:
                self.close(index)
                self.columns.ignored.add(index)
            elif not self.request.shared and self.request.only is None:
                hint = suggest(header, texts)
                self.faults.append(f"--column: no one column is headed {show(header)}. {hint}")
        for key, header in settings.column.items():
            index = find_column(header, self.labels) if header else None
            # A command with two tables gives both the same flags, so one may be for the other.
            spare = self.request.shared and (key not in self.request.wanted or self.open[key])
            if key not in self.request.wanted:
                if not spare:
                    hint = suggest(key, self.request.wanted)
                    self.faults.append(f"--column: {show(key)} is not a column's name. {hint}")
            elif index is not None:
                self.take(key, index)
                self.columns.settled.add(key)
            elif not header:
                self.columns.ignored.update(self.open[key])
                self.drop(key)
                self.columns.settled.add(key)
            elif not spare:
                hint = suggest(header, texts)
                self.faults.append(f"--column: no one column is headed {show(header)}. {hint}")

    def sides(self) -> None:
        """Choose between a column for each side and one for all."""
        for key in (*SIDES, "depth", "sizes"):
            filled = {index: rank for index, rank in self.open[key].items() if self.cells(index)}
            if max(filled.values(), default=0) > 1:
                self.open[key] = filled
        apart = [self.rank(side) for side in (*SIDES, "depth") if self.open[side]]
        chosen = self.columns.settled.intersection(SIDES)
        enough = len(apart) + len(chosen) >= len(set(SIDES).intersection(self.request.required))
        if self.open["sizes"] and not (enough and self.rank("sizes") <= max(apart, default=NAMED)):
            self.choose("sizes")
        self.drop("sizes")
        if "sizes" in self.at:
            self.split_sizes()
            if "sizes" in self.at:
                self.drop("depth", *self.columns.order)
        for side in SIDES:
            wanted = self.request.wanted.get(side)
            if wanted and (wanted.required or self.rank(side) > 1):
                self.choose(side)
        self.diameter()
        if self.open["depth"]:
            self.place_depth()

    def diameter(self) -> None:
        """Choose the diameter, unless it is that of a hole or of a thing inside the box."""
        sized = [self.columns.label(key) for key in (*SIDES, "sizes") if key in self.at]
        whole = "sizes" in self.at or len(sized) == len(SIDES)
        for index in list(self.open["diameter"]):
            label = self.labels[index]
            inside = label.owner is None and any(each.owner for each in sized)
            if label.has("inner") or not self.cells(index) or (whole and inside and label.vague):
                del self.open["diameter"][index]
        self.choose("diameter")

    def split_sizes(self) -> None:
        """Find the order of the sides in the column of sizes."""
        index = self.at["sizes"]
        named = self.labels[index].sides
        order = named if len(named) > 1 else list(SIDES)
        if len(named) < 2 and self.open["height"] and not self.open["length"]:
            order.remove("height")
        if "depth" in order:
            side = next(side for side in SIDES if side not in order)
            if side == "height" and "sizes" not in self.columns.settled:
                self.doubt_depth("sizes", index)
            order[order.index("depth")] = self.columns.depth = side
        self.columns.order = tuple(order)
        # A merged header may stand over a column for each side.
        beside = range(index + 1, index + len(order))
        if all(i < len(self.labels) and not self.labels[i].key and self.cells(i) for i in beside):
            del self.at["sizes"]
            for side, each in zip(order, [index, *beside], strict=True):
                self.labels[each] = self.labels[index]
                self.take(side, each)

    def doubt_depth(self, key: str, index: int) -> None:
        """Refuse a depth that may be the height."""
        self.faults.append(
            f"column {show(self.labels[index].text)}: a depth could be the height or a level "
            f"side, and no column says which side is up. If it is the height, pass "
            f"{self.columns.flag(key, index)}"
        )

    def place_depth(self) -> None:
        """A depth is the missing level side, if the height is known."""
        absent = [side for side in SIDES if side in self.request.wanted and side not in self.at]
        index = max(self.open["depth"], key=self.open["depth"].__getitem__)
        if "diameter" in self.at and absent == list(SIDES):
            self.take("height", index)
        elif absent == ["height"]:
            self.doubt_depth("height", index)
        if len(absent) == 1 or (absent[1:] == ["height"] and "height" not in self.request.required):
            self.columns.depth = absent[0]
            self.take(absent[0], index)

    def bare_counts(self) -> None:
        """Take for counts the headers that are such only over whole numbers."""
        for index, label in enumerate(self.labels):
            # "Nombre" is a name in Spanish and a count in French; "Units" may hold "cm".
            key = (
                "pieces" if label.key == "units" and "pieces" in self.request.wanted else "quantity"
            )
            free = index in self.columns.unread() and key not in self.columns.settled
            if label.key in ("nombre", "units") and free and self.is_whole(index):
                self.open["id"].pop(index, None)
                self.open["unit"].pop(index, None)
                self.open[key][index] = 2
            elif label.has("due") and not label.has("count", "many") and not self.is_whole(index):
                self.open["quantity"].pop(index, None)  # "Shipped" may hold dates.

    def units(self) -> None:
        """Tell several columns headed "Unit" apart by what they hold."""
        if len(self.open["unit"]) < 2:
            return
        for index in self.open.pop("unit"):
            for unit in filter(None, map(unit_named, self.cells(index))):
                self.open["length_unit" if unit in LENGTH_UNITS else "weight_unit"][index] = 1

    def check(self) -> None:
        """Find the required columns that are absent, and the headers that look misspelt."""
        have = {*self.at, *(self.columns.order if "sizes" in self.at else ())}
        have |= set(SIDES) if "diameter" in have and have.intersection(SIDES) else set()
        have |= {"weight"} if have.intersection(WEIGHTS) else set()
        have |= {"quantity"} if "pieces" in have else set()
        unread = {self.labels[index].key: index for index in self.columns.unread()}
        known = set().union(*map(keys_of, self.request.wanted))
        unknown = [key for key, i in unread.items() if key not in known and not self.labels[i].tags]
        for key, wanted in self.request.wanted.items():
            spelt = wanted.names and wanted.kind != "names"  # "Contains" is no slip.
            if key in have or not spelt or not (wanted.required or self.request.record):
                continue
            alike = difflib.get_close_matches(parse_label(key).key, unknown, 1, _ALIKE)
            if alike and key not in self.columns.settled:
                index = unread[alike[0]]
                self.faults.append(
                    f"column {show(self.labels[index].text)} looks like a misspelt {key}. Pass "
                    f"{self.columns.flag(key, index)}, or to leave it out, --column {key}="
                )
            elif wanted.required:
                listed = ", ".join(show(self.labels[i].text) for i in list(unread.values())[:12])
                rest = f" (not recognised: {listed})" if any(unread) else ""
                self.faults.append(
                    f"no column holds the {key}{rest}. Add one, or pass --column {key}=HEADER"
                )
