"""Reads the products and the pallets, from files or from objects."""

import os
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from typing import Any, NamedTuple, TypeAlias, TypeGuard, TypeVar

import attrs

from cubeout.fileio import PathLike
from cubeout.formats.cargo.named import has_no_unit, named_pallet
from cubeout.model import fields
from cubeout.model.box import Box
from cubeout.model.container import Container
from cubeout.model.equipment import in_units
from cubeout.model.errors import InputError, suggest
from cubeout.model.numbers import show
from cubeout.model.pallet import Pallet, as_container
from cubeout.model.units import Units
from cubeout.tables.options import SUFFIXES
from cubeout.tables.result import Table
from cubeout.tables.table import read_table

Row: TypeAlias = Mapping[str, Any]
_T = TypeVar("_T")
#: Stands in for a pallet's height where none is given.
NO_CEILING = Decimal(10**9)
#: The reader's note on missing quantities, which play no part here.
_QUANTITIES = "no column of quantities"


class Product(NamedTuple):
    """A box that stands upright. If it `has_height` not, its height only serves to draw it."""

    box: Box
    has_height: bool
    current: str | None


class Lists(NamedTuple):
    """The products and the pallets. `units` is None where they are not known."""

    products: list[Product]
    pallets: list[Container]
    units: Units | None
    #: The overhang of each pallet that is named with one, by id.
    overhangs: Mapping[str, Decimal]


def _arguments(kind: type, row: object, extra: str | None = None) -> dict[str, Any]:
    """Return a mapping's entries that are not None, if they can make a `kind`."""
    if isinstance(row, kind):
        return attrs.asdict(row, recurse=False)  # type: ignore[arg-type]
    if not isinstance(row, Mapping):
        raise InputError(f"{show(row)} is neither a {kind.__name__} nor a mapping")
    known = [*attrs.fields_dict(kind), *filter(None, [extra])]
    given = {key: value for key, value in row.items() if value is not None}
    faults = [f"{show(k)} is not a field. {suggest(k, known)}" for k in row if k not in known]
    faults += [f"{key} is missing" for key in ("id", "length", "width") if key not in given]
    if faults:
        raise InputError(*faults)
    return given


def _product(row: object) -> Product:
    given = _arguments(Box, row, "current_pallet")
    current = fields.optional_name(given.pop("current_pallet", None))
    box = Box(**{"height": 1, **given})
    if not isinstance(box.rotation, str) and "height" not in box.rotation:
        raise InputError("rotation: products stand upright, so it must allow the height")
    height = box.height
    if "height" not in given:
        height = min(box.length, box.width)
    rotation = "fixed" if box.rotation == "fixed" else "upright"
    box = attrs.evolve(box, height=height, rotation=rotation, group=None, stop=None)
    return Product(box, "height" in given, current)


def _pallet(row: object) -> Container:
    if isinstance(row, Pallet):
        return as_container(attrs.evolve(row, overhang=0), ())
    pallet = Container(**{"height": NO_CEILING, **_arguments(Container, row)})
    if pallet.axles or pallet.placed:
        raise InputError("a pallet to choose from can have neither axles nor placed boxes")
    return pallet


def _build(make: Callable[[object], _T], source: Table | Iterable[object], name: str) -> list[_T]:
    """Return an item for each row, or raise the faults of all rows, each with its place."""
    made = []
    faults: list[str] = []
    for index, row in enumerate(source.rows if isinstance(source, Table) else source):
        try:
            made.append(make(row))
        except InputError as error:
            place = source.place(index) if isinstance(source, Table) else f"{name}[{index}]"
            faults += error.at(place).messages
    if faults or not made:
        raise InputError(*faults or [f"{name}: the list is empty; it needs at least one"])
    return made


def _check_unique(name: str, ids: Iterable[str]) -> None:
    repeated = [each for each, count in Counter(ids).items() if count > 1]
    if repeated:
        raise InputError(*(f"{name}: the id {show(each)} is repeated" for each in repeated))


def _plain(name: str) -> str:
    return "".join(name.split()).casefold()


def _match_current(lists: Lists, note: Callable[[str], object]) -> list[Product]:
    """Return the products, each current pallet spelt as the pallet that it means."""
    ids = [pallet.id for pallet in lists.pallets]
    meant: dict[str | None, str | None] = {None: None, **{name: name for name in ids}}
    for _, _, name in lists.products:
        if name is not None and name not in meant:
            alike = [each for each in ids if _plain(each) == _plain(name)]
            meant[name] = alike[0] if len(alike) == 1 else name
            if len(alike) != 1:
                note(f"current_pallet {show(name)} is not among the pallets, so it shows no saving")
    return [product._replace(current=meant[product.current]) for product in lists.products]


def _is_name(item: object) -> TypeGuard[str]:
    """Return whether a pallet is given as `pack --pallet` takes it, and not as a file."""
    return (
        isinstance(item, str) and not item.lower().endswith(SUFFIXES) and not os.path.exists(item)  # noqa: PTH110 (Path.exists raises for a very long name)
    )


def _listed(pallets: object) -> object:
    """Return the pallets as one file, or as a list, which may hold names."""
    if _is_name(pallets):
        return [pallets]
    if not isinstance(pallets, Iterable) or isinstance(pallets, str | Mapping):
        return pallets
    items = list(pallets)
    files = [each for each in items if isinstance(each, str | os.PathLike) and not _is_name(each)]
    if files and len(items) > 1:
        raise InputError(f"pallets: give one file, or only names; {files[0]} is a file")
    return files[0] if files else items


def _resolved(item: object, units: Units) -> object:
    """Return a pallet that is given by name, or as named equipment, in `units`."""
    if isinstance(item, str):
        return named_pallet(item, units, "pallets")
    return in_units(item, units) if isinstance(item, Container) else item


def _sources(
    products: object, pallets: object, units: Units | None, unitless: bool, settings: Row
) -> list[Any]:
    """Return the two lists, each as a Table if it is a file."""
    sources: list[Any] = []
    for name, source, kind, extra in (
        ("products", products, Box, {"current_pallet": "text"}),
        ("pallets", pallets, Container, {}),
    ):
        if isinstance(source, str | os.PathLike):
            optional = {"height": "length", **extra}
            source = read_table(source, kind, optional, units=units, unitless=unitless, **settings)
            units = source.units
        elif isinstance(source, Iterable) and not isinstance(source, Mapping):
            units = units or Units()
        else:
            raise InputError(f"{name}: {show(source)} is neither a file nor a list")
        sources.append(source)
    return sources


def _lacks_units(source: Table | Iterable[object]) -> bool:
    if isinstance(source, Table):
        return source.unitless
    return all(isinstance(each, str) and has_no_unit(each) for each in source)


def _tables(products: object, pallets: object, units: Units | None, settings: Row) -> list[Any]:
    """Return :func:`_sources`. The sizes may lack units, but only if all do."""
    try:
        return _sources(products, pallets, units, False, settings)
    except InputError as strict:
        try:
            sources = _sources(products, pallets, units, True, settings)
        except InputError as lenient:
            raise lenient from None
        if all(map(_lacks_units, sources)):
            return sources
        raise strict from None


def read_lists(
    products: PathLike | Iterable[Box | Row],
    pallets: PathLike | Iterable[Container | Pallet | Row | str],
    units: Units | None,
    note: Callable[[str], object],
    settings: Row,
) -> Lists:
    """Return the products and the pallets, in `units`, or else in those of the products."""
    first, second = _tables(products, _listed(pallets), units, settings)
    for table in (first, second):
        for line in table.notes if isinstance(table, Table) else ():
            if _QUANTITIES not in line:
                note(line)
    if isinstance(first, Table):
        units = None if first.unitless else first.units
    overhangs = {}
    if not isinstance(second, Table):
        second = [_resolved(item, units or Units()) for item in second]
        overhangs = {each.id: each.overhang for each in second if isinstance(each, Pallet)}
    lists = Lists(
        _build(_product, first, "products"),
        _build(_pallet, second, "pallets"),
        units if isinstance(first, Table) else units or Units(),
        overhangs,
    )
    _check_unique("products", (product.box.id for product in lists.products))
    _check_unique("pallets", (pallet.id for pallet in lists.pallets))
    return lists._replace(products=_match_current(lists, note))
