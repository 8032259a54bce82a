"""What a drawing is made of. Lengths are in pixels, and y runs down."""

import math
import unicodedata
from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias

Point: TypeAlias = tuple[float, float]
INK = "#1c2530"
FAINT = "#5d6b7a"
RULE = "#c5ced8"
FLOOR = "#f1f4f7"
PAPER = "#ffffff"
ALERT = "#b4400f"
#: Text is never set smaller than this.
_SMALLEST = 4
_DASH = 3.5


class Polygon(NamedTuple):
    """A filled shape."""

    points: Sequence[Point]
    colour: str


class Lines(NamedTuple):
    """Straight lines, each between two points."""

    ends: Sequence[tuple[Point, Point]]
    colour: str
    width: float = 1


class Text(NamedTuple):
    """One line of text, whose baseline starts, is centred or ends at a point."""

    at: Point
    text: str
    size: float = 12
    colour: str = INK
    anchor: str = "start"
    bold: bool = False
    #: It is shortened to this width.
    room: float = float("inf")
    #: So many letters at its start are figures: they are set smaller rather than cut.
    whole: int = 0


Shape: TypeAlias = Polygon | Lines | Text


class Drawing(NamedTuple):
    """Shapes, from the back to the front, and a line that says what they show."""

    width: float
    height: float
    shapes: list[Shape]
    title: str = ""


def rectangle(x: float, y: float, width: float, height: float) -> list[Point]:
    """Return the corners of a rectangle."""
    return [(x, y), (x + width, y), (x + width, y + height), (x, y + height)]


def outline(points: Sequence[Point]) -> list[tuple[Point, Point]]:
    """Return the sides of a polygon."""
    return list(zip(points, [*points[1:], points[0]], strict=True))


def dashed(lines: Sequence[tuple[Point, Point]]) -> list[tuple[Point, Point]]:
    """Return the dashes of some lines."""
    dashes: list[tuple[Point, Point]] = []
    for (x0, y0), (x1, y1) in lines:
        parts = 2 * round(math.hypot(x1 - x0, y1 - y0) / (2 * _DASH)) + 1
        points = [
            (x0 + (x1 - x0) * n / parts, y0 + (y1 - y0) * n / parts) for n in range(parts + 1)
        ]
        dashes += zip(points[::2], points[1::2], strict=True)
    return dashes


def moved(shape: Shape, dx: float, dy: float) -> Shape:
    """Return a shape in another place."""
    if isinstance(shape, Polygon):
        return shape._replace(points=[(x + dx, y + dy) for x, y in shape.points])
    if isinstance(shape, Lines):
        ends = [((a + dx, b + dy), (c + dx, d + dy)) for (a, b), (c, d) in shape.ends]
        return shape._replace(ends=ends)
    return shape._replace(at=(shape.at[0] + dx, shape.at[1] + dy))


def _ems(letter: str) -> float:
    if letter in "MWmw@%" or unicodedata.east_asian_width(letter) in "WF":
        return 1
    return 0.3 if letter in " .,:;·'()fijlt" else 0.72 if letter.isupper() else 0.57


def likely_width(text: str, size: float) -> float:
    """Return about how wide text is in a sans-serif font that is not known."""
    return size * sum(map(_ems, text))


def fitted(shape: Text, width: Callable[[str, float], float]) -> Text:
    """Return a text that fits its room, given how wide letters are at a size.

    It loses its middle, as long ids often differ at the end; if that is not enough, its size.
    """
    figures, rest = shape.text[: shape.whole], shape.text[shape.whole :]
    shown, kept, size = shape.text, len(rest), shape.size
    while kept > 1 and (needed := width(shown, size)) > shape.room:
        before = width(figures, size)
        kept = max(1, min(kept - 1, int(kept * (shape.room - before) / (needed - before or 1))))
        shown = f"{figures}{rest[: kept - kept // 3]}…{rest[len(rest) - kept // 3 :]}"
    while size > _SMALLEST and width(shown, size) > shape.room:
        size -= 0.5
    return shape._replace(text=shown, size=size)
