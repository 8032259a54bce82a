"""Reads a table's numeric columns together, since they share a decimal mark and units."""

from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from typing import Any

from cubeout.model.errors import InputError
from cubeout.model.numbers import EXACT, show, tidy
from cubeout.model.units import Units
from cubeout.tables.column_spec import ColumnSpec, Settings
from cubeout.tables.handling import layers_in
from cubeout.tables.labels import keys_of, parse_label, unit_named
from cubeout.tables.numerals import OTHER_MARK, Numeral, read_numeral
from cubeout.tables.pressure import convert_pressure, is_pressure
from cubeout.tables.sheet import Cell, cell_text
from cubeout.tables.topics import wording
from cubeout.tables.values import ENDLESS, Column, Faults, word
from cubeout.tables.words import LENGTH_UNITS

#: The value of a quantity that is "as many as fit".
UNLIMITED = Decimal("Infinity")
_MARK_NAMES = {".": "point", ",": "comma"}
#: Units that only tables have, as multiples of the model's.
_MULTIPLES = {"t": (Decimal(1000), "kg"), "oz": (Decimal("0.0625"), "lb")}
#: Nobody gives these to three decimal places, so 1.200 of them is suspect.
_FINE_UNITS = ("mm", "g")
#: The kinds of column that have units, and the unit that a message suggests.
_EXAMPLES = {"length": "cm", "weight": "kg", "pressure": "kg/m²"}
#: A cell, or a cell and its row's unit.
_Key = Cell | tuple[Cell, str | None]


def _suits(unit: str | None, kind: str) -> bool:
    own = "length" if unit in LENGTH_UNITS else "pressure" if is_pressure(unit) else "weight"
    return unit is not None and kind == own


def convert(value: Any, unit: str, target: Units) -> Decimal:
    """Return a figure, in any unit that a table may have, in the `target` units."""
    if is_pressure(unit):
        return convert_pressure(value, unit, target)
    scale, unit = _MULTIPLES.get(unit, (1, unit))
    return target.convert(EXACT.multiply(value, scale), unit)


class Measures:
    """The numeric columns of one table. `titled` is the units that its title gives."""

    def __init__(
        self,
        columns: list[Column],
        faults: Faults,
        request: ColumnSpec,
        settings: Settings,
        *,
        titled: set[str],
        separator: str,
    ) -> None:
        self.columns, self.faults = columns, faults
        self.request, self.settings = request, settings
        self.numerals = {column.key: self._numerals(column) for column in columns}
        #: The decimal marks that the cells of each kind of column prove.
        self.marks: dict[str, set[str]] = {column.kind: set() for column in columns}
        ambiguous: dict[str, list[bool]] = {column.kind: [] for column in columns}
        for column in columns:
            found = self.numerals[column.key].values()
            ambiguous[column.kind] += [bool(each.either) for each in found if each]
            self.marks[column.kind] |= {each.mark for each in found if each and each.mark}
        #: The kinds whose every number has three places, as a program writes them: 600.000.
        self.pointed = {kind for kind, each in ambiguous.items() if len(each) > 2 and all(each)}
        self.notes: dict[str, str] = {}
        self.unitless: set[str] = set()
        self.separator = separator
        self.defaults = {column.key: self._default_unit(column, titled) for column in columns}

    def _numerals(self, column: Column) -> dict[Cell, Numeral | None]:
        endless = column.key == "quantity" and self.request.record is not None
        limit = column.key.startswith("max_") and not column.required

        def read(cell: Cell) -> Numeral | None:
            if column.is_empty(cell):
                return None
            try:
                return read_numeral(cell, column.kind)
            except InputError as error:
                if column.key == "max_layers" and (layers := layers_in(cell_text(cell))):
                    return Numeral(Decimal(layers))
                if endless and word(cell) in ENDLESS:
                    return Numeral(UNLIMITED)
                if limit and word(cell) in ENDLESS:
                    return None
                raise InputError(f"{error}{'' if column.required else column.advice}") from None

        return self.faults.each(column.title, column.cells, read)

    def _decimal_mark(self, column: Column, either: str, unit: str | None) -> str | None:
        """Return the decimal mark for a cell such as 1.200, if the rest of the file tells."""
        if len(own := self.marks[column.kind]) == 1:
            return next(iter(own))
        fine = unit in _FINE_UNITS or column.kind == "count"
        proven = set().union(*self.marks.values())
        if not proven and self.separator == "," and (either == "." or fine):
            proven = {"."}
        if len(proven) != 1:
            return None
        if fine and either in proven and column.kind not in self.pointed:
            return None
        return proven.pop()

    def _value(self, column: Column, cell: Cell, numeral: Numeral, unit: str | None) -> Decimal:
        given = self.settings.decimal
        if given and numeral.mark == OTHER_MARK[given]:
            raise InputError(f"{show(cell)} is not a number with a decimal {_MARK_NAMES[given]}")
        if numeral.either is None:
            return numeral.value
        mark = given or self._decimal_mark(column, numeral.either, unit)
        if mark == numeral.either and "decimal" in self.notes:
            return numeral.value
        small, large = tidy(numeral.value), tidy(numeral.value.scaleb(3, EXACT))
        if mark is None:
            raise InputError(
                f"{show(cell)} could be {small} or {large}. For {small} pass --decimal "
                f"{_MARK_NAMES[numeral.either]}; for {large}, --decimal "
                f"{_MARK_NAMES[OTHER_MARK[numeral.either]]}"
            )
        value = small if mark == numeral.either else large
        note = f"the decimal mark is a {_MARK_NAMES[mark]}, so {show(cell)} is {value}"
        self.notes.setdefault("decimal", note)
        return value

    def _default_unit(self, column: Column, titled: set[str]) -> str | None:
        """Return the unit of a column's bare cells: its header's, or else the nearest given."""
        given = self.settings.length_unit if column.kind == "length" else self.settings.weight_unit
        beside = {each.label.unit for each in self.columns if each.kind == column.kind}
        if wording(column.label.text).unknown and column.label.key not in keys_of(column.key):
            beside, titled = set(), set()  # The unknown word may be a unit.
        for found in ({column.label.unit}, {given}, beside, titled):
            units = {unit for unit in found if _suits(unit, column.kind)}
            if len(units) == 1:
                return units.pop()
        return None

    def _keys(self, column: Column, unit_cells: Mapping[str, Sequence[Cell]]) -> Sequence[_Key]:
        """Return a column's cells, each with its row's unit if there is a column of those."""
        key = next((key for key in (f"{column.kind}_unit", "unit") if key in unit_cells), None)
        if key is None or column.kind not in ("length", "weight"):
            return column.cells
        own = column.label.unit if _suits(column.label.unit, column.kind) else None
        default = self.defaults[column.key]

        def read(cell: Cell) -> str | None:
            unit = unit_named(cell_text(cell))
            if not _suits(unit, column.kind):
                # A plain "Unit" may be the unit of sale, such as "pcs".
                if key != "unit" and cell != "":
                    raise InputError(f"{show(cell)} is not a unit of {column.kind}")
                return default
            if own not in (None, unit):
                raise InputError(
                    f"the header says {own}, and the row's unit is {show(cell)}. "
                    f"To follow the header, pass --column {key}="
                )
            return unit

        known = self.faults.each(column.title, unit_cells[key], read)
        # A row with a bad unit has its fault, and needs no second one for having none.
        units = (known.get(cell, _EXAMPLES[column.kind]) for cell in unit_cells[key])
        return list(zip(column.cells, units, strict=True))

    def _target(self) -> Units:
        """Return the units of the result: the file's own, or where it mixes them, exact ones."""
        if self.request.units is not None:
            return self.request.units
        found: dict[str, set[str]] = {"length": set(), "weight": set()}
        for column in self.columns:
            found.get(column.kind, set()).update(unit for unit in column.units if unit)
        lengths, weights = found["length"], found["weight"]
        length = lengths.pop() if len(lengths) == 1 else "in" if lengths == {"in", "ft"} else "mm"
        return Units(length, "lb" if weights and weights <= {"lb", "oz"} else "kg")

    def _is_unitless(self) -> bool:
        return not any(column.units - {None} for column in self.columns)

    def _own_pressure(self) -> str | None:
        """Return the unit of pressure that the table's sizes and weights make, if they agree."""
        weights, lengths = (
            {unit for x in self.columns if x.kind == kind for unit in x.units}
            for kind in ("weight", "length")
        )
        agree = len(weights) == len(lengths) == 1 and not {None, "oz"} & (weights | lengths)
        return f"{weights.pop()}/{lengths.pop()}²" if agree else None

    def _check_units(self, column: Column, keys: Sequence[_Key]) -> None:
        """Refuse cells with no unit, once for each kind, unless none has one and that will do."""
        kind = column.kind
        if None not in column.units or kind not in _EXAMPLES or kind in self.unitless:
            return
        self.unitless.add(kind)
        some = any(each.units - {None} for each in self.columns if each.kind == kind)
        if kind in self.request.bare and not some:
            return
        if kind == "pressure" and not some and self._is_unitless():
            return
        index = next(i for i, key in enumerate(keys) if self._units(column, [key]) == {None})
        plural = "sizes" if kind == "length" else f"{kind}s"
        flag = "" if kind == "pressure" else f", or pass --{kind}-unit"
        subject = f"{show(cell_text(column.cells[index]))} has" if some else f"the {plural} have"
        self.faults.add(
            index,
            column.title,
            f"{subject} no unit. Put it in the header, as in "
            f"{show(f'{column.title} ({_EXAMPLES[kind]})')}{flag}",
        )

    def _units(self, column: Column, keys: Iterable[_Key]) -> set[str | None]:
        """Return the units of some of a column's cells. A zero needs none."""
        numerals, default = self.numerals[column.key], self.defaults[column.key]
        pairs = (key if isinstance(key, tuple) else (key, default) for key in keys)
        return {x.unit or unit for cell, unit in pairs if (x := numerals.get(cell)) and x.value}

    def _fill(self, column: Column, keys: Sequence[_Key], target: Units) -> None:
        numerals, default = self.numerals[column.key], self.defaults[column.key]

        typed = {each.unit for each in numerals.values() if each}
        unsuited = {unit for unit in typed if not _suits(unit, column.kind)}
        kept = {None, target.length, target.weight}

        def read(key: _Key) -> Any:
            cell, unit = key if isinstance(key, tuple) else (key, default)
            if (numeral := numerals.get(cell)) is None:
                return None
            if numeral.value is UNLIMITED:
                return UNLIMITED
            unit = numeral.unit or unit
            if numeral.unit and unit in unsuited:
                raise InputError(f"{show(cell)} is not a {column.kind}")
            value = self._value(column, cell, numeral, unit)
            if unit not in kept:
                column.check(value)  # So that a message has the value as it was typed.
                value = convert(value, str(unit), target)
            return column.check(value)

        column.values = list(map(self.faults.each(column.title, keys, read).get, keys))

    def read(self, unit_cells: Mapping[str, Sequence[Cell]]) -> Units:
        """Give every column its values, and return their units."""
        keyed = [(column, self._keys(column, unit_cells)) for column in self.columns]
        for column, keys in keyed:
            distinct = self.numerals[column.key] if keys is column.cells else set(keys)
            column.units = self._units(column, distinct)
        for column, keys in keyed:
            # Under the key's own name, as in a problem file, the unit is that of the rest.
            if column.kind == "pressure" and column.label.key == parse_label(column.key).key:
                self.defaults[column.key] = self.defaults[column.key] or self._own_pressure()
                column.units = self._units(column, set(keys))
        target = self._target()
        for column, keys in keyed:
            self._check_units(column, keys)
            self._fill(column, keys, target)
        return target
