"""The input file of Baltacıoğlu (2001), section 3.3.

The first line has the pallet's x, y and z, where y is vertical. Each other line has a label and a
type of box: ``1. 70, 104, 24, 4``, the last number being how many there are.
"""

import json
import re
from collections.abc import Iterator
from decimal import Decimal

from cubeout import Box, Container, Format, InputError, Problem, Source, Units

_SEPARATORS = re.compile(r"[,\s]+")
_NUMBER = re.compile(r"[+-]?[0-9]{1,30}(\.[0-9]{1,30})?")
#: A file with more faults than this is not of this format at all.
_ENOUGH_FAULTS = 50


def _lines(text: str) -> Iterator[tuple[int, list[str]]]:
    """Yield the number and the words of each line that has any. DOS ends a file with 0x1a."""
    for number, line in enumerate(text.replace("\x1a", "").splitlines(), 1):
        words = [word for word in _SEPARATORS.split(line) if word]
        if words:
            yield number, words


def _numbers(words: list[str]) -> list[Decimal]:
    for word in words:
        if not _NUMBER.fullmatch(word):
            raise InputError(f"{json.dumps(word[:40], ensure_ascii=False)} is not a number")
    return [Decimal(word) for word in words]


def _pallet(words: list[str]) -> Container:
    if len(words) != 3:
        raise InputError(f"the pallet needs 3 sizes (x, y, z), not {len(words)}")
    x, y, z = _numbers(words)
    return Container("pallet", length=x, width=z, height=y, quantity=1)


def _box(words: list[str], label: str) -> Box:
    if len(words) != 5:
        raise InputError(f"a box needs 5 values (label, x, y, z, count), not {len(words)}")
    x, y, z, count = _numbers(words[1:])
    if count != int(count):
        raise InputError(f"the count {count} must be a whole number")
    return Box(label, length=x, width=z, height=y, quantity=int(count))


class AirPalletFormat(Format):
    """Baltacıoğlu's list of a pallet and its boxes."""

    name = "air-pallet"
    suffixes = (".txt",)

    def recognises(self, source: Source) -> bool:
        """Look for a first line of three numbers, which is neither a header nor a count."""
        _, words = next(_lines(source.text), (0, []))
        return len(words) == 3 and all(map(_NUMBER.fullmatch, words))

    def read(self, source: Source) -> Problem:
        """Return the problem, which has no support rule and lets boxes turn any way."""
        pallets: list[Container] = []
        boxes: dict[str, Box] = {}
        faults: list[str] = []
        for index, (number, words) in enumerate(_lines(source.text)):
            try:
                if index == 0:
                    pallets.append(_pallet(words))
                    continue
                label = words[0].removesuffix(".")
                if label in boxes:  # Labels mean nothing in this format, so they may repeat.
                    label = f"{label} (line {number})"
                boxes[label] = _box(words, label)
            except InputError as error:
                faults += error.at(f"line {number}").messages
                if len(faults) > _ENOUGH_FAULTS:
                    break
        if faults:
            raise InputError(*faults)
        if not boxes:
            raise InputError("the file has no boxes; each needs a line such as: 1. 70, 104, 24, 4")
        source.note("Read as an air-pallet file: x, y, z with y vertical, taken as inches.")
        return Problem(pallets, list(boxes.values()), Units("in", "lb"), {"min_support": 0})
