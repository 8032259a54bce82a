"""The table that sums up a batch: a row for each parcel, the totals, and what was not packed."""

import json
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from pathlib import Path
from typing import Any

from cubeout.batch.lines import error_data
from cubeout.fileio import PathLike, check_writable, write_files
from cubeout.model.errors import CubeoutError, InputError
from cubeout.model.numbers import ZERO, tidy
from cubeout.model.plan import Plan
from cubeout.model.units import Units
from cubeout.schema.documents import unstructure
from cubeout.tables.writer import format_sheets

#: The endings of the files that a summary can be.
SUFFIXES = (".xlsx", ".csv", ".tsv")
#: A cell of Excel holds 32,767 letters; a reader takes in far fewer.
_LONGEST_CONTENTS = 2_000
#: A weight in another unit than the first plan's is given to this place.
_PLACE = Decimal("0.000001")
_Row = Sequence[object]


def _contents(load: Mapping[str, Any]) -> str:
    counts = Counter(one["box"] for one in load["placements"])
    text = "; ".join(f"{count} × {name}" for name, count in sorted(counts.items()))
    return text if len(text) <= _LONGEST_CONTENTS else text[:_LONGEST_CONTENTS] + "…"


class _Sheets:
    """Takes each record once. The totals and the rest are known when `parcels` has ended."""

    def __init__(self, records: Iterable[Mapping[str, Any]], *, alone: bool) -> None:
        self._records, self._alone = enumerate(records, 1), alone
        self._units: Units | None = None
        self._totals: dict[str, list[Decimal]] = {}
        self._missing: list[_Row] = []
        self._orders: Counter[str] = Counter()

    def _figures(self) -> list[str]:
        unit = (self._units or Units()).weight
        return ["items", f"gross weight ({unit})", f"billed weight ({unit})", "price"]

    def _weight(self, value: Any, unit: str) -> Any:
        if value is None or self._units is None or unit == self._units.weight:
            return value
        return tidy(self._units.convert(value, unit).quantize(_PLACE))

    def _rows(self, number: int, record: Mapping[str, Any]) -> Iterator[_Row]:
        if "error" in record:
            name = record.get("order", number)
            missing = [(name, "the whole order", None, record["error"])]
            self._orders["with an error"] += 1
        else:
            name = record["problem"].get("meta", {}).get("order", number)
            unit = record["problem"]["units"]["weight"]
            self._units = self._units or Units(weight=unit)
            loads = zip(record.get("loads", ()), record["summary"]["loads"], strict=True)
            for parcel, (load, said) in enumerate(loads, 1):
                weights = (self._weight(said.get(f"{x}_weight"), unit) for x in ("gross", "billed"))
                figures = [said["boxes"], *weights, said["cost"]]
                totals = self._totals.setdefault(load["container"], [ZERO] * 5)
                totals[:] = (x + (y or 0) for x, y in zip(totals, [1, *figures], strict=True))
                fill = round(100 * Decimal(said["utilisation"]))
                yield name, parcel, load["container"], _contents(load), *figures, fill
            missing = [
                (name, left["box"], left.get("quantity"), left["reason"])
                for left in record.get("unpacked", ())
            ]
            self._orders["with items left out" if missing else "packed whole"] += 1
        if not self._alone:
            self._missing += missing
            return
        for _, what, count, why in missing:
            yield name, None, "not packed", f"{what}: {why}", count

    def parcels(self) -> Iterator[_Row]:
        held: list[_Row] = []
        for number, record in self._records:
            held += self._rows(number, record)
            if self._units:
                break
        yield "order", "parcel", "carton", "contents", *self._figures(), "fill (%)"
        yield from held
        for number, record in self._records:
            yield from self._rows(number, record)

    def totals(self) -> Iterator[_Row]:
        yield "carton", "parcels", *self._figures()
        total = [sum(each, ZERO) for each in zip([ZERO] * 5, *self._totals.values(), strict=True)]
        for name, (*first, billed, price) in [*sorted(self._totals.items()), ("Total", total)]:
            yield name, *first, billed or None, price
        yield ()
        for state in "packed whole", "with items left out", "with an error":
            yield f"Orders {state}", self._orders[state]

    def missing(self) -> Iterator[_Row]:
        yield "order", "item", "quantity", "reason"
        yield from self._missing


def _write(records: Iterable[Mapping[str, Any]], path: PathLike) -> None:
    sheets = _Sheets(records, alone=Path(path).suffix.lower() != ".xlsx")
    named = {"Parcels": sheets.parcels(), "Totals": sheets.totals(), "Not packed": sheets.missing()}
    write_files({path: format_sheets(str(path), named, long=True)})


def summarise_file(plans: Path, paths: Iterable[PathLike]) -> None:
    """Write the summaries of a batch's file of records."""
    for path in paths:
        with plans.open("rb") as file:
            _write((json.loads(line, parse_float=Decimal) for line in file), path)


def _record(result: object) -> Mapping[str, Any]:
    if not isinstance(result, Plan | CubeoutError):
        raise InputError(f"dump_summary needs plans, not a {type(result).__name__}")
    data: Mapping[str, Any] = (
        unstructure(result) if isinstance(result, Plan) else error_data(result)
    )
    return data


def dump_summary(results: Iterable[Plan | CubeoutError], path: PathLike) -> None:
    """Save a table with a row for each parcel: its order, carton, contents, weights and price.

    Parameters
    ----------
    results
        Plans and errors, as :func:`pack_many` yields them. They are taken one at a time. One whose
        `meta` has no ``"order"`` goes by its number, from 1.
    path
        A name that ends in .xlsx, .csv or .tsv. A workbook also has a sheet of totals.

    Raises
    ------
    InputError
        The file cannot be written. Nothing is then left half-written.
    """
    check_writable(path)
    _write(map(_record, results), path)
