"""Finds, among this computer's fonts, one for each letter. Pillow has no fallback of its own."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import groupby
from typing import TypeAlias

from PIL import ImageFont

Font: TypeAlias = ImageFont.FreeTypeFont | ImageFont.ImageFont
#: The usual files of Linux, Windows and macOS: Western scripts first, then the others.
_FILES = (
    "LiberationSans-Regular.ttf",
    "arial.ttf",
    "Arial.ttf",
    "DejaVuSans.ttf",
    "NotoSans-Regular.ttf",
    "NotoSansCJK-Regular.ttc",
    "wqy-microhei.ttc",
    "wqy-zenhei.ttc",
    "DroidSansFallbackFull.ttf",
    "msyh.ttc",
    "malgun.ttf",
    "Arial Unicode.ttf",
    "NotoSansThai-Regular.ttf",
    "LeelawUI.ttf",
    "NotoSansDevanagari-Regular.ttf",
    "Nirmala.ttf",
    "FreeSerif.ttf",
)
#: Our own signs, for a computer that has only the few letters of Pillow's built-in font.
_STAND_INS = {"×": "x", "·": "|", "–": "-", "…": "..."}
#: No font has this code point, so it draws as the font's sign for a missing letter.
_NO_LETTER = "\U0010ffff"


class Fonts:
    """The fonts of one size, opened as they are needed."""

    def __init__(self, size: float) -> None:
        self._unopened = self._open(size)
        self._opened = [next(self._unopened)]
        self._chosen: dict[str, tuple[Font, str]] = {}

    @staticmethod
    def _open(size: float) -> Iterator[Font]:
        for name in _FILES:
            with suppress(OSError):
                yield ImageFont.truetype(name, size)
        yield ImageFont.load_default(size)

    def _all(self) -> Iterator[Font]:
        yield from self._opened
        for font in self._unopened:
            self._opened.append(font)
            yield font

    def _choose(self, letter: str) -> tuple[Font, str]:
        if letter.isascii():
            return self._opened[0], letter
        for font in self._all():
            if bytes(font.getmask(letter)) != bytes(font.getmask(_NO_LETTER)):
                return font, letter
        return self._opened[0], _STAND_INS.get(letter, letter.encode("unicode_escape").decode())

    def runs(self, text: str) -> list[tuple[Font, str]]:
        """Return `text` in parts, each with its font. A letter that none has becomes an escape."""
        for letter in set(text) - self._chosen.keys():
            self._chosen[letter] = self._choose(letter)
        chosen = groupby(map(self._chosen.__getitem__, text), lambda pair: pair[0])
        return [(font, "".join(letter for _, letter in run)) for font, run in chosen]

    def width(self, text: str) -> float:
        """Return how wide `text` is."""
        return sum(font.getlength(part) for font, part in self.runs(text))
