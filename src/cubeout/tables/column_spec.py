"""What a caller wants from a table, and what the user has settled about it."""

import re
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from typing import Any, NamedTuple, Self

import attrs

from cubeout.model import fields
from cubeout.model.attributes import Field
from cubeout.model.box import Box
from cubeout.model.container import Axles, Clearance, Container, Door
from cubeout.model.errors import InputError, suggest
from cubeout.model.numbers import show
from cubeout.model.size import Size
from cubeout.model.units import Units, length_unit, weight_unit
from cubeout.plugin.registry import registry_or_default
from cubeout.plugin.settings import declared_fields
from cubeout.tables.labels import fold
from cubeout.tables.options import SETTINGS

SIDES = ("length", "width", "height")
#: A container's fields that are objects. Each of their own fields is a column, as door_width.
PARTS: dict[str, type] = {"door": Door, "clearance": Clearance, "axles": Axles, "outer": Size}
#: The columns of what a box bears by the side that is vertical, and each one's side.
PRESSURES = {f"max_pressure_{side}": side for side in SIDES}
#: What the key of a column of the user's own data begins with.
META = "meta."
_KINDS = ("text", "length", "weight", "count", "number", "flag")
_COMMON = {"id": "text", **dict.fromkeys(SIDES, "length"), "quantity": "count"}
#: Each class's fields, and then the columns from which `records` works fields out.
_COLUMNS: dict[type, dict[str, str]] = {
    Box: {
        **_COMMON,
        **{"weight": "weight", "rotation": "text", "max_load": "weight", "stop": "count"},
        **{"priority": "number", "value": "number", "group": "text", "padding": "length"},
        **{"total_weight": "weight", "piece_weight": "weight", "diameter": "length"},
        **{"pieces": "count", "pieces_per_box": "count"},
        **dict.fromkeys(("upright", "tiltable", "rotatable", "unrotatable"), "flag"),
        **dict.fromkeys(("stackable", "unstackable"), "flag"),
        **{"tags": "names", **dict.fromkeys(("max_pressure", *PRESSURES), "pressure")},
    },
    Container: {
        **_COMMON,
        **{"max_weight": "weight", "cost": "number", "arrange": "text"},
        **{
            f"{part}_{name}": "weight" if name.startswith("max_") else "length"
            for part, cls in PARTS.items()
            for name in attrs.fields_dict(cls)
        },
        "axles_each_stop": "flag",
        **{"tare": "weight", "rate": "text", "made_to_size": "text", "made_to_size_step": "length"},
    },
}
_MARKS = {".": ".", "point": ".", "dot": ".", ",": ",", "comma": ","}


def installed_fields(record: type) -> tuple[Field, ...]:
    """Return the fields that the installed rules declare for a Box or for a Container."""
    return declared_fields(registry_or_default(None))[record is Container]


class Wanted(NamedTuple):
    """One column that is looked for."""

    kind: str
    required: bool = False
    names: tuple[str, ...] = ()


@attrs.frozen(kw_only=True)
class ColumnSpec:
    """The columns to find, by key, and what to do with their values."""

    wanted: Mapping[str, Wanted]
    #: Box or Container, where rows are to be the keyword arguments of one.
    record: type | None = None
    others: str | None = None
    units: Units | None = None
    #: The kinds, of "length" and "weight", that may come with no unit.
    bare: Collection[str] = ()
    #: Whether an id may be on several rows, as in a packing list.
    repeats: bool = False
    #: Whether the settings may be meant for another table of the same command.
    shared: bool = False
    #: Whether these are boxes to ship, so that every column must be accounted for.
    cargo: bool = False
    #: Whether every faulty row must be found, and not only enough to refuse the table.
    every_fault: bool = False
    #: In an item master, the products to read. Other rows may be incomplete.
    only: frozenset[str] | None = None
    #: The keys of the fields that rules declare, other than those that the reader has itself.
    declared: tuple[str, ...] = ()

    @classmethod
    def of(
        cls,
        required: Mapping[str, str] | type,
        optional: Mapping[str, str] | None = None,
        *,
        declared: Sequence[Field] | None = None,
        **rest: Any,
    ) -> Self:
        """Return the request that :func:`read_table`'s arguments make.

        `declared` is what rules add to a box or a container; by default, the installed ones.
        """
        record = required if isinstance(required, type) else None
        known = _COLUMNS[record] if record else {}
        wanted = {name: Wanted(kind, name in SIDES, (name,)) for name, kind in known.items()}
        if record is Container:  # These headers may mean the sizes or the cost; `cartons` decides.
            for name in "rate", *(f"outer_{side}" for side in SIDES):
                wanted[name] = Wanted(known[name])
        if record and declared is None:
            declared = installed_fields(record)
        added = [x for x in declared or () if x.name not in known and x.kind != "record"]
        wanted |= {x.name: Wanted(x.kind, False, (x.name, *x.headers)) for x in added}
        for needed, given in ((True, required), (False, optional)):
            for name, kind in given.items() if isinstance(given, Mapping) else ():
                names = tuple(name.split("|"))
                wanted[names[0]] = Wanted(fields.one_of(kind, _KINDS, "a kind"), needed, names)
        if rest.get("others") is not None:
            fields.one_of(rest["others"], _KINDS, "a kind")
        for kind in sorted({each.kind for each in wanted.values()} & {"length", "weight"}):
            for name in f"{kind}_unit", "unit":
                wanted.setdefault(name, Wanted("unit", False, (name,)))
        if wanted.keys() >= {"length", "width"}:
            wanted.setdefault("sizes", Wanted("sizes", False, ("sizes",)))
        return cls(wanted=wanted, record=record, declared=tuple(x.name for x in added), **rest)

    @property
    def required(self) -> list[str]:
        """The keys of the columns that must be there."""
        return [key for key, each in self.wanted.items() if each.required]


def _decimal(value: object) -> str:
    return _MARKS[fields.one_of(value, _MARKS, "a decimal mark")]


def _encoding(value: object) -> str:
    try:
        b"test".decode(str(value), "ignore")
    except (LookupError, ValueError):
        raise InputError(f"{show(value)} is not a known encoding, such as cp1252 or gbk") from None
    return str(value)


def _pairs(value: Any, form: str) -> Iterator[tuple[str, str]]:
    if isinstance(value, Mapping):
        for name, given in value.items():
            for each in given if isinstance(given, list | tuple) else [given]:
                yield str(name), str(each or "")
        return
    for pair in [value] if isinstance(value, str) else fields.items(value):
        name, equals, text = str(pair).partition("=")
        if not equals or not name.strip():
            raise InputError(f"{show(pair)} must be {form}")
        yield name.strip(), text.strip()


def _column(value: Any) -> tuple[dict[str, str], tuple[str, ...]]:
    """Return the header of each key, and the headers to ignore."""
    pairs = list(_pairs(value, "NAME=HEADER, as in height=Depth"))
    named = {
        name if name.startswith(META) else name.replace("-", "_"): header
        for name, header in pairs
        if name != "ignore"
    }
    return named, tuple(header for name, header in pairs if name == "ignore" and header)


def _word(value: Any) -> dict[str, str]:
    pairs = _pairs(value, 'WORD=MEANING, as in "fragile=do not stack"')
    return {fold(word): meaning for word, meaning in pairs if word}


_READERS: dict[str, Callable[[Any], Any]] = {
    "length_unit": length_unit,
    "weight_unit": weight_unit,
    "decimal": _decimal,
    "encoding": _encoding,
    "sheet": str,
    "column": _column,
    "word": _word,
}


@attrs.frozen(kw_only=True)
class Settings:
    """The user's answers to what a file leaves open."""

    length_unit: str | None = None
    weight_unit: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    #: The header of each key, or "" for none.
    column: Mapping[str, str] = attrs.field(factory=dict)
    #: The headers of columns that have no bearing on the plan.
    ignore: tuple[str, ...] = ()
    #: What to read in place of each word, in cells about handling.
    word: Mapping[str, str] = attrs.field(factory=dict)

    def reword(self, text: str, *, but: str = "") -> str:
        """Return a text about handling, with the user's words in place of the file's."""
        for old, new in self.word.items():
            if old == but or (old.isdecimal() and old != text):
                continue
            parts = re.split(rf"(?<![a-z0-9]){re.escape(old)}(?![a-z0-9])", fold(text))
            text = new.join(parts).strip() if len(parts) > 1 else text
        return text

    @classmethod
    def of(cls, given: Mapping[str, Any]) -> Self:
        """Return checked settings. One that is None counts as not given."""
        values: dict[str, Any] = {}
        for name, value in given.items():
            if name not in _READERS:
                raise InputError(
                    f"{show(name)} is not a table's setting. {suggest(name, SETTINGS)}"
                )
            try:
                if value is not None:
                    values[name] = _READERS[name](value)
            except InputError as error:
                raise error.at("--" + name.replace("_", "-")) from None
        if "column" in values:
            values["column"], values["ignore"] = values["column"]
        return cls(**values)
