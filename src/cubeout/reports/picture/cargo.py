"""Draws blocks: the faces that show, the lines between their boxes, and their marks."""

import math
from collections.abc import Iterable, Iterator, Mapping
from itertools import groupby, product
from operator import mul
from typing import NamedTuple

from cubeout.reports.contents import Key
from cubeout.reports.palette import OBSTACLE, shaded
from cubeout.reports.picture.camera import SKETCH, Camera
from cubeout.reports.picture.cylinders import among_columns, draw_column, split_columns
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


def _in_order(camera: Camera, blocks: Iterable[Block]) -> list[Piece]:
    """Return the pieces of some blocks, from the farthest to the nearest."""
    towards = camera.aspect.towards
    columns, pieces = split_columns(camera, blocks)
    if camera.aspect is SKETCH:
        pieces = far_to_near(pieces, towards)
    else:
        pieces.sort(key=lambda piece: sum(map(mul, piece.low, towards)))
    return among_columns(pieces, columns, towards) if columns else pieces


def _faces(camera: Camera, pieces: Iterable[Piece], *, cull: bool) -> list[_Face]:
    """Return the faces that show, of pieces from the farthest to the nearest."""
    towards = camera.aspect.towards
    axes = [axis for axis in range(3) if towards[axis]]
    faces = []
    for piece, axis in product(pieces, axes):
        corner, end = (piece.high, piece.block.high)
        if towards[axis] < 0:
            corner, end = piece.low, piece.block.low
        # Any other face is a cut, inside the block.
        if piece.round or corner[axis] == float(end[axis]):
            corners = camera.face(axis, corner[axis], piece.low, piece.high)
            faces.append(_Face(piece, axis, corner[axis], corners))
    if not cull:
        return faces
    showing = seen([face.corners for face in faces], camera.width, camera.height)
    return [faces[index] for index in showing]


def _joints(camera: Camera, piece: Piece, axis: int) -> list[float]:
    """Return the places along `axis`, within a piece, where a box begins or ends."""
    block = piece.block
    sink = -float(block.gaps[axis])
    start, pitch = float(block.low[axis]) + sink, float(block.pitch(axis))
    if camera.pixels(axis, pitch) < _FINEST_GRID:
        pitch *= block.counts[axis]
    first = math.ceil((piece.low[axis] - start) / pitch - _SLACK)
    last = math.floor((piece.high[axis] - start) / pitch + _SLACK)
    # A nest shows its lowest box whole, and the rims of the others.
    counts = range(0 if sink else first, last + 1)
    places = [start + count * pitch if count else float(block.low[axis]) for count in counts]
    return [at for at in places if at >= piece.low[axis] - _SLACK * pitch]


def _grid(camera: Camera, face: _Face) -> Iterator[tuple[Point, Point]]:
    (u, v), (low, high, *_) = face.across, face.piece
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
    if face.piece.round:
        columns, rows = (n if axis == block.axis else 1 for n, axis in ((columns, u), (rows, v)))
    if block.gaps[2] and v == 2:  # Only the lowest of a nest has room for a mark.
        top, rows = max(face.corners)[1] - high, 1
    shared = min(wide, high) < _MARKED_BOX
    if shared:
        wide, high, columns, rows = wide * columns, high * rows, 1, 1
    patch = likely_width(mark, _MARK_SIZE) + 3, _MARK_SIZE + 1
    if wide < patch[0] or high < patch[1]:
        return
    if shared and not face.piece.round and block.counts[u] * block.counts[v] > 1:
        # The lines between boxes make way.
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
    """Yield the shapes of some blocks, from the back to the front. An obstacle has no key."""
    sketch = camera.aspect is SKETCH
    for is_round, run in groupby(_in_order(camera, blocks), lambda piece: piece.round):
        for face in _faces(camera, run, cull=not is_round):
            key = keys.get(face.piece.block.box)
            own = key.colour if key else OBSTACLE
            colour = shaded(own, _PALE if pale else _LIGHT[face.axis] if sketch else 1)
            edge = shaded(own, 1.2 if pale else _EDGE_LIGHT)
            if not is_round:
                yield Polygon(face.corners, colour)
                if sketch and face.piece != whole(face.piece.block):  # Hide the seam of a cut.
                    yield Lines(outline(face.corners), colour, 0.6)
                yield Lines(list(_grid(camera, face)), edge, 0.6)
            elif face.axis == (axis := face.piece.block.axis or 0) or not sketch:
                side = shaded(own, _PALE if pale else _LIGHT[1])
                joints = _joints(camera, face.piece, axis)
                yield from draw_column(camera, face.piece, joints, (side, colour, edge))
            if key and not sketch and not pale:
                yield from _marks(camera, face, key)
