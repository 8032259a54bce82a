"""The fields that rules add to boxes and containers."""

from collections.abc import Callable
from typing import Any, Literal, get_args

import attrs

from cubeout.model import fields
from cubeout.model.errors import InputError
from cubeout.model.frozen import frozen
from cubeout.model.numbers import show

Kind = Literal["flag", "count", "number", "length", "weight", "text", "names", "record"]
Merge = Literal["any", "all", "min", "max", "sum", "same", "common", "union"]

_READERS: dict[str, Callable[[Any], object]] = {
    "flag": fields.flag,
    "count": fields.quantity,
    "number": fields.rational,
    "length": fields.amount,
    "weight": fields.amount,
    "text": fields.name,
    "names": fields.names,
    "record": frozen,
}


def _words(value: str | tuple[str, ...] | list[str]) -> tuple[str, ...]:
    return (value,) if isinstance(value, str) else tuple(value)


@attrs.frozen
class Field:
    """A value that a rule reads from each box, or each container.

    Declared in a :class:`Constraint`, it is a key of files, a column of tables and a key of
    ``attributes``. The rule reads it with ``box.get(name)``.

    Parameters
    ----------
    name : str
        Its key.
    kind : str
        "flag", "count", "number", "text" or "names" (a list of texts); or "length" or "weight",
        which a table may give in other units than the problem's; or "record", any plain data,
        which no column holds.
    headers : tuple of str
        What else its column may be called.
    on_pallet : str or None
        What a built pallet has, given its boxes: "any" or "all" of a flag; the "min", "max" or
        "sum" of a number; the names "common" to those that have any, or their "union"; or
        "same", which keeps boxes that differ on separate pallets. With None it has no value.

    Examples
    --------
    >>> from cubeout import Field
    >>> Field("fragile", "flag", headers=("breakable",), on_pallet="any").name
    'fragile'
    """

    name: str
    kind: Kind = attrs.field(validator=attrs.validators.in_(get_args(Kind)))
    headers: tuple[str, ...] = attrs.field(default=(), converter=_words)
    on_pallet: Merge | None = attrs.field(
        default=None, validator=attrs.validators.in_((*get_args(Merge), None))
    )


def fault_in(field: Field, value: object) -> str | None:
    """Return why `value` is not of a field's kind, or None if it is."""
    if isinstance(value, str) and field.kind in ("count", "number", "length", "weight"):
        return f"{show(value)} is not a number"
    try:
        _READERS[field.kind](value)
    except InputError as error:
        return error.messages[0]
    return None
