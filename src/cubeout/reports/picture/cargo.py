"""Draws blocks: the faces that show, the lines between their boxes, and their marks."""

import math
from collections.abc import Iterable, Iterator, Mapping
from itertools import product
from typing import NamedTuple

from cubeout.reports.contents import Key
from cubeout.reports.palette import shaded
from cubeout.reports.picture.camera import SKETCH, Camera
from cubeout.reports.picture.depth import Piece, far_to_near, seen, whole
from cubeout.reports.picture.shapes import (
    Lines,
    Point,
    Polygon,
    Shape,
    Text,
    likely_width,
    outline,
    rectangle,
)
from cubeout.reports.steps import Block
from cubeout.reports.words import sizes

#: How bright the faces across x, y and z are in the sketch.
_LIGHT = (0.8, 0.92, 1.15)
_EDGE_LIGHT = 0.45
_PALE = 1.75
#: In pixels. Lines closer than this would paint a block black, so only its outline is drawn.
_FINEST_GRID = 2.5
#: In pixels. Every box this large gets a mark; a block of smaller ones gets one in its middle.
_MARKED_BOX = 22
_MARK_SIZE = 10
#: A share of a box's side: more than the rounding of doubles, and less than can be seen.
_SLACK = 1e-6


class _Face(NamedTuple):
    piece: Piece
    axis: int
    level: float
    corners: list[Point]

    @property
    def across(self) -> tuple[int, int]:
        return (self.axis + 1) % 3, (self.axis + 2) % 3


def _faces(camera: Camera, blocks: Iterable[Block]) -> list[_Face]:
    """Return the faces that show, from the farthest to the nearest."""
    towards = camera.aspect.towards
    axes = [axis for axis in range(3) if towards[axis]]
    pieces = list(map(whole, blocks))
    if len(axes) == 1:
        pieces.sort(key=lambda piece: piece.low[axes[0]] * towards[axes[0]])
    else:
        pieces = far_to_near(pieces, towards)
    faces = []
    for piece, axis in product(pieces, axes):
        corner, end = (piece.high, piece.block.high)
        if towards[axis] < 0:
            corner, end = piece.low, piece.block.low
        if corner[axis] == float(end[axis]):  # Otherwise it is a cut, inside the block.
            corners = camera.face(axis, corner[axis], piece.low, piece.high)
            faces.append(_Face(piece, axis, corner[axis], corners))
    showing = seen([face.corners for face in faces], camera.width, camera.height)
    return [faces[index] for index in showing]


def _joints(camera: Camera, piece: Piece, axis: int) -> list[float]:
    """Return the places along `axis`, within a piece, where a box begins or ends."""
    block = piece.block
    start, pitch = float(block.low[axis]), float(block.cell[axis])
    if camera.pixels(axis, pitch) < _FINEST_GRID:
        pitch *= block.counts[axis]
    first = math.ceil((piece.low[axis] - start) / pitch - _SLACK)
    last = math.floor((piece.high[axis] - start) / pitch + _SLACK)
    return [start + count * pitch for count in range(first, last + 1)]


def _grid(camera: Camera, face: _Face) -> Iterator[tuple[Point, Point]]:
    (u, v), (low, high, _) = face.across, face.piece
    plane = face.axis, face.level
    for at in _joints(camera, face.piece, u):
        yield camera.on_face(*plane, at, low[v]), camera.on_face(*plane, at, high[v])
    for at in _joints(camera, face.piece, v):
        yield camera.on_face(*plane, low[u], at), camera.on_face(*plane, high[u], at)


def _marks(camera: Camera, face: _Face, key: Key) -> Iterator[Shape]:
    """Yield the marks on a face that is seen square on, and the sizes of its first box."""
    block, mark = face.piece.block, key.mark
    u, v = sorted(face.across)  # In every square view, the lower axis runs to the right.
    left, top = min(face.corners)
    wide, high = (camera.pixels(axis, float(block.cell[axis])) for axis in (u, v))
    columns, rows = block.counts[u], block.counts[v]
    shared = min(wide, high) < _MARKED_BOX
    if shared:
        wide, high, columns, rows = wide * columns, high * rows, 1, 1
    patch = likely_width(mark, _MARK_SIZE) + 3, _MARK_SIZE + 1
    if wide < patch[0] or high < patch[1]:
        return
    if shared and block.counts[u] * block.counts[v] > 1:  # The lines between boxes make way.
        corner = left + (wide - patch[0]) / 2, top + (high - patch[1]) / 2
        yield Polygon(rectangle(*corner, *patch), key.colour)
    sides = sizes((block.cell[u], block.cell[v]))
    sized = wide > likely_width(sides, _MARK_SIZE - 1) + 2 and high > 2.6 * _MARK_SIZE
    for column, row in product(range(columns), range(rows)):
        x, y = left + (column + 0.5) * wide, top + (row + 0.5) * high + 0.35 * _MARK_SIZE
        if sized and not shared and column == row == 0:
            yield Text((x, y + 0.6 * _MARK_SIZE), sides, _MARK_SIZE - 1, anchor="middle")
            y -= 0.6 * _MARK_SIZE
        yield Text((x, y), mark, _MARK_SIZE, anchor="middle")


def draw_blocks(
    camera: Camera, blocks: Iterable[Block], keys: Mapping[str, Key], *, pale: bool = False
) -> Iterator[Shape]:
    """Yield the shapes of some blocks, from the back to the front."""
    sketch = camera.aspect is SKETCH
    for face in _faces(camera, blocks):
        key = keys[face.piece.block.box]
        colour = shaded(key.colour, _PALE if pale else _LIGHT[face.axis] if sketch else 1)
        yield Polygon(face.corners, colour)
        if sketch and face.piece != whole(face.piece.block):
            yield Lines(outline(face.corners), colour, 0.6)  # It hides the seam between pieces.
        edge = shaded(key.colour, 1.2 if pale else _EDGE_LIGHT)
        yield Lines(list(_grid(camera, face)), edge, 0.6)
        if not sketch and not pale:
            yield from _marks(camera, face, key)
