"""Which blocks hide which.

Three blocks may each hide part of the next, and then no order of whole blocks paints them rightly.
So space is halved by planes, cutting as few blocks as can be, and the far half is painted first
(a binary space partition: Fuchs, Kedem and Naylor 1980).
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeAlias

from cubeout.reports.picture.shapes import Point
from cubeout.reports.steps import Block

Vector: TypeAlias = tuple[float, ...]
#: Up to this many faces, drawing the hidden ones costs less than finding them.
_FEW_FACES = 100
#: Faces are tried at this many times the picture's size, so that a sliver still counts as seen.
_FINENESS = 3


class Piece(NamedTuple):
    """A block, or a part of one."""

    low: Vector
    high: Vector
    block: Block
    #: Whether it is one column of a block's cylinders, end to end.
    round: bool = False


def whole(block: Block) -> Piece:
    """Return the piece that is all of a block."""
    return Piece(tuple(map(float, block.low)), tuple(map(float, block.high)), block)


def _planes(pieces: list[Piece]) -> Iterator[tuple[float, int, float]]:
    """Yield some planes near the middle, each as its cost, its axis and its position."""
    for axis in range(3):
        spans = [(piece.low[axis], piece.high[axis]) for piece in pieces]
        starts = sorted({low for low, _ in spans})[1:]
        for at in {starts[len(starts) * quarter // 4] for quarter in (1, 2, 3) if starts}:
            before = sum([low < at for low, _ in spans])
            after = sum([high > at for _, high in spans])
            yield before + after + abs(before - after) / 4, axis, at


def _with(corner: Vector, axis: int, at: float) -> Vector:
    return (*corner[:axis], at, *corner[axis + 1 :])


def far_to_near(pieces: list[Piece], towards: Vector) -> list[Piece]:
    """Return pieces in an order to paint them, for an eye that lies in the direction `towards`."""
    plane = min(_planes(pieces), default=None) if len(pieces) > 1 else None
    if plane is None:
        return pieces
    _, axis, at = plane
    before, after = [], []
    for piece in pieces:
        # In this order, a piece too thin for doubles still leaves the near half a smaller job.
        if piece.low[axis] >= at:
            after.append(piece)
        elif piece.high[axis] <= at:
            before.append(piece)
        else:
            before.append(Piece(piece.low, _with(piece.high, axis, at), piece.block))
            after.append(Piece(_with(piece.low, axis, at), piece.high, piece.block))
    far, near = (before, after) if towards[axis] > 0 else (after, before)
    return far_to_near(far, towards) + far_to_near(near, towards)


def seen(faces: Sequence[Sequence[Point]], width: float, height: float) -> Sequence[int]:
    """Return the indexes of the faces that still show once all are painted in order."""
    if len(faces) <= _FEW_FACES:
        return range(len(faces))
    from PIL import Image, ImageDraw

    image = Image.new("I", (int(width * _FINENESS) + 1, int(height * _FINENESS) + 1))
    pen = ImageDraw.Draw(image)
    for number, face in enumerate(faces, 1):
        pen.polygon([(x * _FINENESS, y * _FINENESS) for x, y in face], fill=number)
    showing = {number for _, number in image.getcolors(len(faces) + 1) or ()}
    return [index for index in range(len(faces)) if index + 1 in showing]
