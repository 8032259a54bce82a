"""Numbers as people type them: 12,5 and 1 200 and 18 1/2" and 60x40x30 cm."""

import math
import re
import unicodedata
from decimal import Decimal
from typing import NamedTuple

from cubeout.model.errors import InputError
from cubeout.model.numbers import EXACT, denoise, show, to_decimal
from cubeout.tables.labels import parse_label, unit_named
from cubeout.tables.pressure import split_pressure
from cubeout.tables.sheet import Cell

OTHER_MARK = {".": ",", ",": "."}
#: No number with its unit is longer, so the patterns never meet a long text.
_LONGEST = 80
#: Most cells: the figure, its mark if it could be either, its mark if not, and a unit.
_SIMPLE = re.compile(
    r"([1-9][0-9]{0,2}([.,])[0-9]{3}|[0-9]{1,30}(?:([.,])[0-9]{1,30})?)(?: ?(mm|cm|in|kg|lb))?"
)
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")
_PLAIN = re.compile(r"[+-]?(?:\d+(?:([.,])\d*)?|([.,])\d+)(?:[eE][+-]?\d{1,2})?")
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([., '’])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d+)?")
_FRACTION = re.compile(r"(?:(\d+)(?: +| *- *))?(\d{1,3})/(\d{1,3})")
_FEET = re.compile(
    r"(\d+) *(?:'|’|\u2032|ft\.?) *-? *(\d[\d ./-]*?) *(?:\"|''|”|\u2032\u2032|in\.?)"
)
_VULGAR = re.compile("[¼-¾⅐-⅞]")
_SUFFIX = re.compile(r"(.*\d\.?) *(\D*)")
_CURRENCY = re.compile(r"[$€£¥]|\b(?:USD|EUR|GBP|CNY|RMB)\b")
_DATE = re.compile(r"\d{4}-\d\d-\d\d.*|\d\d?[./]\d\d?[./]\d{2,4}|\d\d?[-. ]+[A-Z][a-z]{2}")
_SIMPLE_SIZES = re.compile(r" ?[xX×*] ?".join([r"([0-9.,]{1,30})"] * 3) + r" ?(mm|cm|m|in|)")
_TIMES = re.compile(r"\s*(?:[x×*✕✖]|by)\s*", re.IGNORECASE)
#: Inches are cut in halves, quarters and so on. "11/12" is more likely two values or a date.
_DENOMINATORS = (2, 4, 8, 16, 32, 64)


class Numeral(NamedTuple):
    """A number in a cell."""

    #: If `either` is set, this is the value with that mark as a decimal mark.
    value: Decimal
    unit: str | None = None
    #: The decimal mark that this cell proves, if any.
    mark: str | None = None
    #: The mark in a number such as 1.200, which could also be a thousands mark.
    either: str | None = None


def _digits(text: str) -> Numeral | None:
    if match := _EITHER.fullmatch(text):
        return Numeral(Decimal(text.replace(",", ".")), either=match[1])
    if match := _PLAIN.fullmatch(text):
        return Numeral(Decimal(text.replace(",", ".")), mark=match[1] or match[2])
    if match := _GROUPED.fullmatch(text):
        value = Decimal(text.replace(match[1], "").replace(",", "."))
        return Numeral(value, mark=match[2] or OTHER_MARK.get(match[1]))
    if (match := _FRACTION.fullmatch(text)) and int(match[2]) < int(match[3]) in _DENOMINATORS:
        part = EXACT.divide(int(match[2]), int(match[3]))
        return Numeral(EXACT.add(int(match[1] or 0), part))
    return None


def _normal(text: str) -> str:
    if text.isascii():
        return text
    spaced = _VULGAR.sub(r" \g<0>", text.replace("″", '"'))
    return unicodedata.normalize("NFKC", spaced).replace("\u2044", "/").replace("−", "-").strip()


def _with_unit(text: str, kind: str) -> Numeral | None:
    if (match := _FEET.fullmatch(text)) and (inches := _digits(match[2])):
        return Numeral(EXACT.fma(12, int(match[1]), inches.value), "in")
    if not (match := _SUFFIX.fullmatch(text)) or not (found := _digits(match[1])):
        return None
    if not match[2]:
        return found
    if kind == "count":
        label = parse_label(match[2])
        return found if label.has("carton", "piece") and not label.vague else None
    unit = unit_named(match[2])
    return found._replace(unit=unit) if unit and kind != "number" else None


def read_numeral(cell: Cell, kind: str) -> Numeral:
    """Return the number in a cell of a column of this kind, or raise InputError."""
    if type(cell) is float and math.isfinite(cell):
        return Numeral(denoise(Decimal(repr(cell))))
    if not isinstance(cell, str):
        return Numeral(to_decimal(cell))
    if match := _SIMPLE.fullmatch(cell):
        figure, either, mark, unit = match.groups()
        if unit is None or kind not in ("count", "number"):
            return Numeral(Decimal(figure.replace(",", ".")), unit, mark, either)
    text = _normal(cell[: _LONGEST + 1]).lstrip("'")
    if kind == "pressure" and (split := split_pressure(text))[1] and (bare := _digits(split[0])):
        return bare._replace(unit=split[1])
    if kind == "number":
        text = _CURRENCY.sub("", text).strip()
    if len(cell) <= _LONGEST and (found := _with_unit(text, kind)):
        return found
    dated = "; a spreadsheet may have turned it into a date" if _DATE.fullmatch(text) else ""
    raise InputError(f"{show(cell)} is not a number{dated}")


def split_sizes(cell: Cell, order: tuple[str, ...]) -> dict[str, str]:
    """Return the text of each side in a cell such as "60 x 40 x 30 cm", with its unit."""
    if len(order) == 3 and (match := _SIMPLE_SIZES.fullmatch(str(cell))):
        unit = match[4]
        return {order[0]: match[1] + unit, order[1]: match[2] + unit, order[2]: match[3] + unit}
    text = _normal(str(cell)[: 3 * _LONGEST])
    parts = _TIMES.split(re.sub(r"[()\[\]]", " ", text).strip())
    if len(parts) == 1 and text.count("/") == len(order) - 1 == 2 and not _DATE.fullmatch(text):
        parts = [part.strip() for part in text.split("/")]
    lettered = [
        re.fullmatch(r"([LWBHD]) *[:=]? *(\d.*)|(.*[\d\"]) *([LWBHD])\b(.*)", x) for x in parts
    ]
    named = [parse_label(x[1] or x[4]).tags[0] for x in lettered if x]
    # A depth is the missing level side, if the height is known.
    if all(lettered) and ("depth" not in named or "height" in named):
        level = "width" if "length" in named else "length"
        order = tuple(level if side == "depth" else side for side in named)
        parts = [x[2] or x[3] + x[5] for x in lettered if x]
    if len(parts) != len(set(order)) or len(parts) < 2 or not all(parts):
        example = " x ".join(["60", "40", "30"][: max(2, len(order))])
        raise InputError(f"{show(cell)} is not sizes such as {example}")
    last = _SUFFIX.fullmatch(parts[-1])
    unit = last[2] if last and unit_named(last[2]) and not _FEET.fullmatch(parts[-1]) else ""
    return {
        side: part + unit if part[-1].isdigit() else part
        for side, part in zip(order, parts, strict=True)
    }
