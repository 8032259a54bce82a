"""How numbers and users' text appear in messages and reports."""

import difflib
import json
from collections.abc import Iterable
from decimal import Context, Decimal

from cubeout import Units

#: Holds any product of three sizes and a count, whatever the caller's own context is.
EXACT = Context(prec=300)
_NOUNS = {"box": "boxes", "entry": "entries"}


def quoted(value: object) -> str:
    """Return a value as a message quotes it: short, and on one line."""
    if isinstance(value, str):
        return json.dumps(value[:80], ensure_ascii=False).encode(errors="backslashreplace").decode()
    return str(value)[:80]


def counted(count: int, noun: str) -> str:
    """Return a count with its noun."""
    return f"{count:,} {noun if count == 1 else _NOUNS.get(noun, noun + 's')}"


def unknown(name: object, what: str, known: Iterable[str]) -> str:
    """Return a sentence that says `name` is not known, and suggests the nearest that is."""
    names = {each.casefold(): each for each in known}
    nearest = difflib.get_close_matches(str(name)[:200].casefold(), names, n=1)
    hint = f" Did you mean {quoted(names[nearest[0]])}?" if nearest else ""
    return f"{quoted(name)} is not a known {what}.{hint}"


def shelf_unit(units: Units) -> str:
    """Return the unit in whose cube shelving is sold where sizes are in `units`."""
    return "ft" if units.length in ("in", "ft") else "m"


def shelf_volume(volume: Decimal | float, units: Units) -> float:
    """Return a volume in cubic feet or cubic metres."""
    return float(volume) / float(units.convert(1, shelf_unit(units))) ** 3


def volume_text(volume: Decimal | float, units: Units) -> str:
    """Return a volume as a reader wants it, with its unit."""
    return f"{shelf_volume(volume, units):,.2f} {shelf_unit(units)}³"
