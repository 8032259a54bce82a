"""Containers and pallets as a flag gives them, such as "40hc,quantity=2,payload=22t"."""

import re
from collections.abc import Mapping
from typing import Any

import attrs

from cubeout.model import fields
from cubeout.model.container import Container
from cubeout.model.equipment import SEA_CONTAINERS, deck_height, equipment
from cubeout.model.errors import InputError, suggest
from cubeout.model.numbers import EXACT, show
from cubeout.model.pallet import Pallet
from cubeout.model.units import Units
from cubeout.tables.column_spec import SIDES
from cubeout.tables.labels import unit_named

#: The fields that may follow a container's name, by what each measures.
_CHANGES = {
    **dict.fromkeys(SIDES, "length"),
    **{"max_weight": "weight", "payload": "weight", "quantity": "", "cost": "", "id": ""},
    "arrange": "",
    "tare": "weight",
}
_PALLET_CHANGES = {
    **_CHANGES,
    **{"deck": "length", "overhang": "length", "max_load": "weight"},
}
_MEASURE = re.compile(r"([\d.]+)\s*([a-zA-Z]*)")
_BARE_SIZES = re.compile(r"[\d.\s]+(?:[x×*][\d.\s]+){2}", re.IGNORECASE)


def _changed_value(measure: str, text: str, units: Units) -> object:
    match = _MEASURE.fullmatch(text)
    if not measure or not match or not match[2]:
        return text
    value, unit = fields.amount(match[1]), unit_named(match[2])
    if unit == "t":
        value, unit = EXACT.multiply(value, 1000), "kg"
    attrs.evolve(units, **{measure: unit or match[2]})  # Refuses a unit of the wrong kind.
    return units.convert(value, str(unit))


def _parse(text: str, units: Units, known: Mapping[str, str]) -> tuple[Container, dict[str, Any]]:
    """Return the equipment that a text names, and the fields that it changes."""
    name, *pairs = re.split(r"[,:](?=[^,:]*=)", text)
    changes = {}
    for pair in pairs:
        key, _, value = (part.strip() for part in pair.partition("="))
        key = key.lower().replace("-", "_")
        if key not in known:
            raise InputError(f"{show(key)} is not a field to change. {suggest(key, known)}")
        field = "max_weight" if key == "payload" else key
        changes[field] = _changed_value(known[key], value, units)
    return equipment(name, units), changes


def named_container(text: str, units: Units) -> Container:
    """Return the container of a text such as "40hc" or "40hc,quantity=2,payload=22t"."""
    try:
        base, changes = _parse(text, units, {**_CHANGES, "max_gross_weight": "weight"})
        if "id" in changes and base.id in SEA_CONTAINERS:
            changes.setdefault("arrange", "spread")  # The default goes by the name.
        return attrs.evolve(base, **changes)
    except InputError as error:
        raise error.at("--container") from None


def named_pallet(text: str, units: Units, flag: str = "--pallet") -> Pallet:
    """Return the pallet of a text such as "eur1" or "1200x1000x1400,deck=150,tare=25"."""
    try:
        base, changes = _parse(text, units, _PALLET_CHANGES)
        deck = deck_height(base.id, units)
        pallet = Pallet(base.id, base.length, base.width, base.height, base.max_weight, deck=deck)
        return attrs.evolve(pallet, **changes)
    except InputError as error:
        raise error.at(flag) from None


def pallet_room(text: str) -> str:
    """Return the name or the sizes in a pallet's text, without the fields that it changes."""
    named_pallet(text, Units())
    return re.split("[,:]", text)[0]


def has_no_unit(text: str) -> bool:
    """Return whether a text gives sizes as plain numbers, which are in the boxes' unit."""
    return bool(_BARE_SIZES.fullmatch(re.split("[,:]", text)[0]))
