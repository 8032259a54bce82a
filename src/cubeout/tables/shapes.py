"""Makes cylinders of the rows that have a diameter, or say that they are round."""

import re
from typing import Any

from cubeout.model.box import CUBOID, CYLINDER
from cubeout.model.errors import InputError
from cubeout.model.numbers import show
from cubeout.tables import words
from cubeout.tables.column_spec import SIDES
from cubeout.tables.labels import fold
from cubeout.tables.numerals import split_sizes
from cubeout.tables.sheet import Cell
from cubeout.tables.values import word

_ROUND = frozenset(map(fold, words.section("cells")["cylinder"]))
_DIAMETER = re.compile(r"(?i)[ø⌀∅φф]|(?<![a-z])dia(?:m|meter)?(?![a-z])\.?")


def shape_named(text: str) -> str:
    """Return the shape that a word stands for. Its cuboid holds one that is not known."""
    return CYLINDER if word(text) in _ROUND else CUBOID


def split_cylinder(cell: Cell) -> dict[str, str] | None:
    """Return the text of each field in a cell such as "Ø58 x 88 cm", if it is such."""
    if not isinstance(cell, str) or not (sign := _DIAMETER.search(cell)):
        return None
    before, after = cell[: sign.start()], cell[sign.end() :]
    names = ("height", "length") if re.search("[xX×*]", before) else ("length", "height")
    sizes = split_sizes(re.sub(r"(?<![A-Za-z])[HL](?![A-Za-z])[:=]?", "", before + after), names)
    return {**sizes, "width": sizes["length"], "shape": CYLINDER}


def _by_diameter(row: dict[str, Any]) -> None:
    diameter = row.pop("diameter", None)
    given = {side: size for side in SIDES if (size := row.get(side))}
    others = {side: size for side, size in given.items() if size != diameter}
    whole = len(given) == len(SIDES)
    if whole and (not diameter or len(others) > 1 or row.get("shape") == CUBOID):
        return  # A diameter that is not two of the sides is that of something in the box.
    if not diameter or not given:
        raise InputError(f"the row has no {next(x for x in SIDES[::-1] if x not in given)}")
    if len(others) > 1:
        sizes = " and ".join(f"a {side} of {show(size)}" for side, size in others.items())
        raise InputError(f"a cylinder has one size beside its diameter, and the row has {sizes}")
    if "height" in given and others and "height" not in others:
        if row.get("rotation", "any") != "any":  # It is listed as it lies, and must stay so.
            row["rotation"] = SIDES[:2]
        elif "nesting" in row:
            raise InputError("a cylinder that nests needs its height as the height")
    height = next(iter(others.values()), diameter)
    row.update(length=diameter, width=diameter, height=height, shape=CYLINDER)


def complete_shape(row: dict[str, Any], *, diameters: bool) -> None:
    """Give a cylinder its three sides, or raise InputError if its figures make no shape."""
    if diameters:
        _by_diameter(row)
    if row.get("shape") == CYLINDER and row.get("length") != row.get("width"):
        raise InputError(
            f"the length, {show(row['length'])}, and the width, {show(row['width'])}, are both a "
            "cylinder's diameter, so must be equal. To pack cuboids, pass --column shape="
        )
    if "height" in row and row.get("nesting", 0) >= row["height"]:
        raise InputError(
            f"the nesting, {show(row['nesting'])}, must be less than the height, "
            f"{show(row['height'])}"
        )
