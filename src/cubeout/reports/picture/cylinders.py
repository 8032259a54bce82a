"""Draws cylinders, a column at a time.

The cuboids around staggered cylinders overlap, so no planes part them. They are ordered by pairs.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise, product

from cubeout.reports.picture.camera import Camera
from cubeout.reports.picture.depth import Piece, Vector, whole
from cubeout.reports.picture.shapes import Lines, Point, Polygon, Shape, outline
from cubeout.reports.steps import Block

#: In pixels. Narrower cylinders are drawn as cuboids, and so are all if they make more columns.
_LEAST_DIAMETER, _MOST_COLUMNS = 4, 3000
#: A share of the whole scene: more than the rounding of doubles, and less than can be seen.
_SLACK = 1e-7


def _columns(block: Block, axis: int) -> Iterator[Piece]:
    low, high, *_ = whole(block)
    starts = [
        [low[n] + k * float(block.pitch(n)) for k in range(block.counts[n])] for n in range(3)
    ]
    spans = [[(at, at + float(block.cell[n])) for at in starts[n]] for n in range(3)]
    spans[axis] = [(low[axis], high[axis])]
    for (x0, x1), (y0, y1), (z0, z1) in product(*spans):
        yield Piece((x0, y0, z0), (x1, y1, z1), block, True)


def split_columns(camera: Camera, blocks: Iterable[Block]) -> tuple[list[Piece], list[Piece]]:
    """Return the columns of the cylinders that are drawn round, and the other blocks whole."""
    round_, pieces = [], []
    for block in blocks:
        axis = block.axis
        if axis is not None and float(block.cell[axis - 1]) * camera.scale >= _LEAST_DIAMETER:
            round_.append((block, axis))
        else:
            pieces.append(whole(block))
    if sum(block.boxes // block.counts[axis] for block, axis in round_) > _MOST_COLUMNS:
        return [], pieces + [whole(block) for block, _ in round_]
    return [column for each in round_ for column in _columns(*each)], pieces


def among_columns(pieces: list[Piece], columns: list[Piece], towards: Vector) -> list[Piece]:
    """Return pieces and columns in an order to paint them: each after those that it hides."""
    import numpy as np

    every, eye = pieces + columns, np.array(towards)
    low, high = np.array([p.low for p in every]), np.array([p.high for p in every])
    slack, sides = _SLACK * high.max(), np.cross(eye, np.eye(3))
    sides = sides[sides.any(axis=1)].T
    middle, reach = (low + high) / 2 @ sides, (high - low) / 2 @ abs(sides)
    # Seen from above, an upright cylinder is all within a radius of its core, the centre.
    upright = np.array([p.round and p.block.axis == 2 for p in every])
    radius = (high - low) / 2 * upright[:, None] * (1, 1, 0)
    start, end = low + radius, high - radius

    def hidden_by(n: int) -> Iterator[int]:
        (near,) = (abs(middle - middle[n]) < reach + reach[n] - slack).all(axis=1).nonzero()
        after, before = start[n] - end[near], start[near] - end[n]
        way = (after + 2 * slack).clip(0) - (before + 2 * slack).clip(0)
        way[way[:, 2] * eye[2] != 0, :2] = 0
        return map(int, near[way @ eye > 0])

    ordered, met = [], set[int]()
    for first in range(len(every)):
        path = [] if first in met else [(first, hidden_by(first))]
        met.add(first)
        while path:
            if (behind := next((n for n in path[-1][1] if n not in met), None)) is None:
                ordered.append(every[path.pop()[0]])
            else:
                met.add(behind)
                path.append((behind, hidden_by(behind)))
    return ordered


def draw_column(
    camera: Camera, column: Piece, joints: Sequence[float], colours: tuple[str, str, str]
) -> Iterator[Shape]:
    """Yield the shapes of a column, in the colours of its side, its end and its edges."""
    (side, end, edge), (low, high, block, _) = colours, column
    axis, towards = block.axis or 0, camera.aspect.towards
    u, v = (axis + 1) % 3, (axis + 2) % 3
    radius, facing = (high[u] - low[u]) / 2, math.atan2(towards[v], towards[u])
    steps = 2 * min(max(round(math.sqrt(radius * camera.scale)), 2), 10)
    turns = [facing + math.pi * (step / steps - 0.5) for step in range(2 * steps)]
    ring = [
        (low[u] + radius * (1 + math.cos(t)), low[v] + radius * (1 + math.sin(t))) for t in turns
    ]

    def rim(level: float) -> list[Point]:
        return [camera.on_face(axis, level, *at) for at in ring]

    if towards[u] or towards[v]:
        one, other = (rim(corner[axis])[: steps + 1] for corner in (low, high))
        yield Polygon([*one, *reversed(other)], side if towards[axis] else end)
        arcs = (rim(at)[: steps + 1 : 1 if towards[axis] else steps] for at in joints)
        lines = [pair for arc in arcs for pair in pairwise(arc)]
        yield Lines([*lines, (one[0], other[0]), (one[-1], other[-1])], edge, 0.6)
    if towards[axis]:
        cap = rim((high if towards[axis] > 0 else low)[axis])
        yield Polygon(cap, end)
        yield Lines(outline(cap), edge, 0.6)
