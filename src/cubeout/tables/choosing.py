"""Decides which column holds what, or says why that cannot be known."""

import difflib
from collections.abc import Sequence

from cubeout.model.box import Box
from cubeout.model.errors import InputError, suggest
from cubeout.model.numbers import show
from cubeout.tables.candidates import WEIGHTS, candidates, find_column
from cubeout.tables.column_spec import SIDES, ColumnSpec, Settings
from cubeout.tables.columns import Columns
from cubeout.tables.labels import Label, keys_of, parse_label, unit_named
from cubeout.tables.meanings import NAMED
from cubeout.tables.sheet import Cell, cell_text
from cubeout.tables.words import LENGTH_UNITS

#: An unread header this like the name of an absent column is taken for a slip of the pen.
_ALIKE = 0.85


class _Chooser:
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
        return [cell_text(r[index]) for r in self.sample if index < len(r) and r[index] != ""]

    def is_whole(self, index: int) -> bool:
        cells = self.cells(index)
        return bool(cells) and 2 * sum(map(str.isdigit, cells)) > len(cells)

    def rank(self, key: str) -> int:
        return max(self.open[key].values(), default=0)

    def take(self, key: str, index: int) -> None:
        self.at[key] = index
        self.open[key].clear()
        for ranks in self.open.values():
            ranks.pop(index, None)

    def drop(self, *keys: str) -> None:
        for key in keys:
            self.open[key].clear()

    def choose(self, key: str) -> None:
        """Give `key` its best column. Equals are a fault, unless they differ only in unit."""
        best = [index for index, rank in self.open[key].items() if rank == self.rank(key)]
        filled = [index for index in best if self.cells(index)] or best
        units = {self.labels[index].unit for index in filled}
        if len(filled) > 1 and key != "id" and (None in units or len(units) < len(filled)):
            one, other = (show(self.labels[index].text) for index in filled[:2])
            flag = self.columns.flag(key, filled[0])
            self.faults.append(f"{one} and {other} could each be the {key}. Choose, as in {flag}")
        if filled:
            self.take(key, filled[0])

    def follow_user(self, settings: Settings) -> None:
        texts = [label.text for label in self.labels if label.text]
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
                self.drop(key)
                self.columns.settled.add(key)
            elif not spare:
                hint = suggest(header, texts)
                self.faults.append(f"--column: no one column is headed {show(header)}. {hint}")

    def sides(self) -> None:
        """Choose between a column for each side and one for all."""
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
        if self.open["depth"]:
            self.place_depth()

    def split_sizes(self) -> None:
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
        self.faults.append(
            f"column {show(self.labels[index].text)}: a depth could be the height or a level "
            f"side, and no column says which side is up. If it is the height, pass "
            f"{self.columns.flag(key, index)}"
        )

    def place_depth(self) -> None:
        """A depth is the missing level side, if the height is known."""
        absent = [side for side in SIDES if side in self.request.wanted and side not in self.at]
        index = max(self.open["depth"], key=self.open["depth"].__getitem__)
        if absent == ["height"]:
            self.doubt_depth("height", index)
        if len(absent) == 1 or (absent[1:] == ["height"] and "height" not in self.request.required):
            self.columns.depth = absent[0]
            self.take(absent[0], index)

    def counts(self) -> None:
        """Choose the quantity. For boxes, tell cartons from the pieces in them."""
        settled = self.columns.settled
        for index, label in enumerate(self.labels):
            # "Nombre" is a name in Spanish and a count in French; "Units" may hold "cm".
            key = (
                "pieces" if label.key == "units" and "pieces" in self.request.wanted else "quantity"
            )
            free = index not in self.at.values() and key not in settled
            if label.key in ("nombre", "units") and free and self.is_whole(index):
                self.open["id"].pop(index, None)
                self.open["unit"].pop(index, None)
                self.open[key][index] = 2
        if self.request.record is not Box:
            return
        self.choose("pieces_per_box")
        packed = "pieces_per_box" in self.at
        cartons = any(self.labels[index].has("carton") for index in self.open["quantity"])
        # Pieces and pieces a carton are surer than a plain "Qty", and any count than an "Amount".
        surer = (packed and not cartons) or self.rank("quantity") < 2
        if "pieces" in self.at or (self.open["pieces"] and surer):
            self.drop("quantity")
        self.choose("quantity")
        if "quantity" in self.at:
            self.drop("pieces")
            if packed and not cartons and "quantity" not in settled:
                self.doubt_count(self.at["quantity"])
            return
        self.choose("pieces")
        if "pieces" in self.at and not packed:
            self.at["quantity"] = index = self.at.pop("pieces")
            sizes = (self.labels[i] for key, i in self.at.items() if key in (*SIDES, "sizes"))
            if any(label.has("carton") for label in sizes):
                self.doubt_count(index)

    def doubt_count(self, index: int) -> None:
        pieces = self.columns.flag("pieces", index)
        other = f"if pieces, {pieces}" if "pieces_per_box" in self.at else "if not, add a column"
        self.faults.append(
            f"column {show(self.labels[index].text)} could count cartons or the pieces in them. "
            f"If cartons, pass {self.columns.flag('quantity', index)}; {other}"
        )

    def weights(self) -> None:
        """Keep the one column that tells best what a box weighs."""
        if self.columns.settled.intersection(WEIGHTS):
            self.drop(*WEIGHTS)
        # A pallet's weight is a box's only where pallets are what is counted.
        counted = self.labels[self.at["quantity"]] if "quantity" in self.at else Label()
        for key in WEIGHTS if self.request.record is Box else ():
            self.open[key] = {
                index: rank
                for index, rank in self.open[key].items()
                if self.cells(index)
                and not (counted.has("carton") and self.labels[index].has("pallet"))
            }
        self.choose(max(WEIGHTS, key=self.rank))
        if "piece_weight" in self.at and "pieces_per_box" not in self.at:
            self.at["weight"] = index = self.at.pop("piece_weight")
            if counted.has("carton") and "pieces" in candidates(self.labels, self.request):
                self.faults.append(
                    f"column {show(self.labels[index].text)} could weigh a carton or a piece. If a "
                    f"carton, pass {self.columns.flag('weight', index)}; if not, add a column of "
                    "pieces per carton"
                )
        for index in self.open["total_weight"] if "weight" in self.at else ():
            own, total = self.labels[self.at["weight"]], self.labels[index]
            if all(own.has(tag) == total.has(tag) for tag in ("net", "gross")):
                self.columns.row_totals = index
        self.drop(*WEIGHTS)

    def units(self) -> None:
        """Tell several columns headed "Unit" apart by what they hold."""
        if len(self.open["unit"]) < 2:
            return
        for index in self.open.pop("unit"):
            for unit in filter(None, map(unit_named, self.cells(index))):
                self.open["length_unit" if unit in LENGTH_UNITS else "weight_unit"][index] = 1

    def check_carton_numbers(self, unread: list[int]) -> None:
        for index in unread:
            if self.labels[index].tags == ("carton",) and self.is_whole(index):
                self.faults.append(
                    f"column {show(self.labels[index].text)} could number the cartons or count "
                    f"them. If it counts, pass {self.columns.flag('quantity', index)}; if not, "
                    "--column quantity="
                )

    def check(self) -> None:
        """Find the required columns that are absent, and the headers that look misspelt."""
        have = {*self.at, *(self.columns.order if "sizes" in self.at else ())}
        have |= {"weight"} if have.intersection(WEIGHTS) else set()
        have |= {"quantity"} if "pieces" in have else set()
        unread = {x.key: i for i, x in enumerate(self.labels) if i not in self.at.values()}
        known = set().union(*map(keys_of, self.request.wanted))
        unknown = [key for key, i in unread.items() if key not in known and not self.labels[i].tags]
        if self.request.record is Box and "quantity" not in have | self.columns.settled:
            self.check_carton_numbers(list(unread.values()))
        for key, wanted in self.request.wanted.items():
            if key in have or not (wanted.required or self.request.record):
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


def choose_columns(
    labels: list[Label], sample: Sequence[Sequence[Cell]], request: ColumnSpec, settings: Settings
) -> Columns:
    """Return the column of each key that has one. `sample` is the first rows of data."""
    chooser = _Chooser(list(labels), sample, request)
    chooser.follow_user(settings)
    chooser.sides()
    chooser.counts()
    chooser.weights()
    chooser.units()
    for key in request.wanted:
        if key not in SIDES:
            chooser.choose(key)
    chooser.check()
    if chooser.faults:
        raise InputError(*chooser.faults)
    return chooser.columns
