"""Containers that are given apart from the boxes: by name, by size or in a file."""

import os
from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from functools import cache
from pathlib import Path
from typing import Any

import attrs

from cubeout.fileio import decode, read_file
from cubeout.formats.cargo.allowed import StandIn
from cubeout.formats.cargo.named import has_no_unit, named_container
from cubeout.model import fields
from cubeout.model.attributes import Field
from cubeout.model.container import Container
from cubeout.model.errors import InputError
from cubeout.model.numbers import show
from cubeout.model.units import Units
from cubeout.schema.documents import unstructure
from cubeout.schema.jsontext import parse_json
from cubeout.tables.cartons import has_weights, rates_of
from cubeout.tables.column_spec import ColumnSpec, Settings, installed_fields
from cubeout.tables.options import SUFFIXES
from cubeout.tables.result import Table

#: The keys, at any depth of a container, that are neither lengths nor weights.
_UNMEASURED = ("id", "box", "quantity", "cost", "arrange", "sides")
#: A whole problem may serve as a file of containers. These keys of it are passed over.
_PROBLEM_KEYS = ("format", "$schema", "boxes", "constraints", "pallets", "split")


def _converted(data: Any, key: str, source: Units, target: Units) -> Any:
    if key in ("meta", "attributes", "rate") or isinstance(data, bool):
        return data
    if isinstance(data, dict):
        return {name: _converted(item, name, source, target) for name, item in data.items()}
    if isinstance(data, list):
        return [_converted(item, key, source, target) for item in data]
    if key in _UNMEASURED:
        return data
    weighed = key == "tare" or key.startswith("max_")
    return target.convert(data, source.weight if weighed else source.length)


@attrs.frozen
class _Listed:
    """The containers of one file."""

    containers: list[Container]
    units: Units = attrs.field(factory=Units)

    def in_units(self, units: Units, declared: Sequence[Field]) -> list[Container]:
        from cubeout.schema.rates import rate_in
        from cubeout.schema.reading import structure

        if units == self.units:
            return self.containers
        data = _converted(unstructure(self.containers), "", self.units, units)
        converted = cache(lambda rate: rate_in(rate, self.units, units))
        measured = {"length": self.units.length, "weight": self.units.weight}
        for values in (each["attributes"] for each in data if "attributes" in each):
            for field in declared:
                if field.kind in measured and isinstance(values.get(field.name), int | Decimal):
                    values[field.name] = units.convert(values[field.name], measured[field.kind])
        for each, container in zip(data, self.containers, strict=True):
            each.update({"rate": converted(container.rate)} if container.rate else {})
        return structure(data, list[Container])


def _read_document(path: Path) -> Any:
    from cubeout.formats.cargo.tomltext import parse_toml
    from cubeout.formats.cargo.yamltext import parse_yaml

    parsers = {".json": parse_json, ".yaml": parse_yaml, ".yml": parse_yaml, ".toml": parse_toml}
    data = read_file(path)
    try:
        if path.suffix.lower() not in parsers:
            raise InputError("containers are read from a table, JSON, YAML or TOML")
        return parsers[path.suffix.lower()](decode(data))
    except InputError as error:
        raise error.at(path) from None


class ContainerList:
    """Containers whose units are not settled until the boxes are read.

    Each item is a name or sizes as text, a file's path, a Table of containers or a Container.
    """

    def __init__(
        self,
        items: Any,
        settings: Settings,
        note: Callable[[str], object],
        declared: Sequence[Field] | None = None,
    ) -> None:
        single = isinstance(items, str | os.PathLike | Container)
        self._settings, self._note = settings, note
        self._declared = installed_fields(Container) if declared is None else declared
        self._items = [self._open(item) for item in ([items] if single else fields.items(items))]

    def replaced(self, items: Any) -> "ContainerList":
        """Return a list of other items, which are read as these were."""
        return ContainerList(items, self._settings, self._note, self._declared)

    def __bool__(self) -> bool:
        return bool(self._items)

    def _open(self, item: object) -> Container | str | Table | Path:
        suffixes = (*SUFFIXES, ".json", ".yaml", ".yml", ".toml")
        if isinstance(item, str) and not item.lower().endswith(suffixes):
            return item
        if isinstance(item, Container | Table):
            return item
        if not isinstance(item, str | os.PathLike):
            raise InputError(f"containers: {show(item)} is not a Container, a name or a path")
        path = Path(item)
        return self._table(path) if path.suffix.lower() in SUFFIXES else path

    def _table(self, path: Path) -> Table:
        from cubeout.tables.reader import read_bytes

        request = ColumnSpec.of(Container, declared=self._declared, bare=("length",))
        table = read_bytes(str(path), read_file(path), request, self._settings)
        for line in table.notes:
            self._note(line)
        return table

    def stands_in(self) -> bool:
        """Return whether the user gave no container, so that one stands in for any."""
        return any(isinstance(item, StandIn) for item in self._items)

    def has_objects(self) -> bool:
        """Return whether some container was given as a Container."""
        return any(isinstance(item, Container) for item in self._items)

    def bare(self) -> set[str]:
        """Return the kinds of measure that need no unit, since no container has one for them."""
        kinds = {"length", "weight"}
        for item in self._items:
            if isinstance(item, Table):
                kinds -= set() if item.unitless else {"length"}
                kinds -= {"weight"} if has_weights(item) else set()
            elif isinstance(item, str):
                kinds -= set() if has_no_unit(item) else {"length"}
                kinds -= set() if named_container(item, Units()).max_weight is None else {"weight"}
            elif isinstance(item, Path):
                kinds.clear()
        return kinds

    def _each(self, units: Units, unitless: bool) -> Iterator[Container]:
        from cubeout.schema.reading import structure

        for item in self._items:
            if isinstance(item, Container):
                yield item
            elif isinstance(item, str):
                yield named_container(item, units)
            elif isinstance(item, Table):
                if item.unitless and not unitless:
                    raise InputError(
                        f"{item.place(0, 'length')}: the sizes have no unit, and the boxes have "
                        "one. Put it in the header, or pass --length-unit"
                    )
                rows = ({k: v for k, v in row.items() if k != "rate"} for row in item.rows)
                listed = _Listed([Container(**row) for row in rows], item.units)
                found = listed.in_units(units, self._declared)
                for each, rate in zip(found, rates_of(item, units), strict=True):
                    yield attrs.evolve(each, rate=rate) if rate else each
            elif isinstance(item, Path):
                data = _read_document(item)
                data = data if isinstance(data, dict) else {"containers": data}
                kept = {k: v for k, v in data.items() if k not in _PROBLEM_KEYS}
                try:
                    yield from structure(kept, _Listed).in_units(units, self._declared)
                except InputError as error:
                    raise error.at(item) from None

    def containers(self, units: Units, *, unitless: bool = False) -> list[Container]:
        """Return the containers in `units`, each with an id of its own."""
        found: dict[str, Container] = {}
        for container in self._each(units, unitless):
            name, number = container.id, 1
            while name in found:
                number += 1
                name = f"{container.id} ({number})"
            found[name] = attrs.evolve(container, id=name)
        return list(found.values())
