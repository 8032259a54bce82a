"""What a wall is built of: single boxes, and pairs that stand one behind the other."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

Way = tuple[int, int, int]
#: The index of a type of box, and its x, y, z, dx, dy and dz.
Spot = tuple[int, int, int, int, int, int, int]
#: How many boxes are left, by the index of their type.
Stock = Mapping[int, int]


class Shape(NamedTuple):
    """One way in which a piece can stand: its extent, and its boxes from its own corner."""

    dx: int
    dy: int
    dz: int
    spots: tuple[Spot, ...]


class Piece(NamedTuple):
    """A box or a pair, with the shapes in which it fits the depth of a wall."""

    volume: int
    shapes: list[Shape]


def ranked(sizes: Iterable[tuple[int, int]], number: int) -> list[int]:
    """Return the best few of (size, boxes that have it): in turn, the commonest and the largest.

    Common sizes make even walls and strips. Large boxes are awkward later on, so they go early.
    """
    boxes: Counter[int] = Counter()
    for size, count in sizes:
        boxes[size] += count
    largest = sorted(boxes, reverse=True)
    commonest = sorted(largest, key=lambda size: -boxes[size])
    return list(dict.fromkeys(s for two in zip(commonest, largest, strict=True) for s in two))[
        :number
    ]


def _shape(*row: tuple[int, Way]) -> Shape:
    x, spots = 0, []
    for kind, (dx, dy, dz) in row:
        spots.append((kind, x, 0, 0, dx, dy, dz))
        x += dx
    return Shape(x, max(way[1] for _, way in row), max(way[2] for _, way in row), tuple(spots))


def _piece(shapes: list[Shape]) -> Piece:
    return Piece(sum(dx * dy * dz for *_, dx, dy, dz in shapes[0].spots), shapes)


def _best_pair(
    kind: int, ways: Sequence[Way], partners: Sequence[tuple[int, Way]], depth: int, same: bool
) -> tuple[Way, int, Way] | None:
    """Return the box's way, a partner and its way, if any pair fills the depth better than it."""
    fill, best = float(max(dx for dx, _, _ in ways)), None
    for way in ways:
        dx, dy, dz = way
        for other, (ox, oy, oz) in [(kind, way)] if same else partners:
            if dx + ox > depth:
                break
            if dx + ox > fill:
                paired = (dx * dy * dz + ox * oy * oz) / (max(dy, oy) * max(dz, oz))
                if paired > fill:
                    fill, best = paired, (way, other, (ox, oy, oz))
    return best


def pieces(
    ways: Sequence[Sequence[Way]], stock: Stock, depth: int, face: int, level_tops: bool
) -> list[tuple[Piece, int]]:
    """Return the pieces for a wall of `depth` and area `face`, and how many there are of each.

    Each box takes the partner with which it fills most of the depth. With `level_tops`, that can
    only be its like, so that a pair is a plain block that carries what is put on it.
    """
    fitting = {kind: [way for way in ways[kind] if way[0] <= depth] for kind in stock}
    left = {kind: count for kind, count in stock.items() if count and fitting[kind]}
    partners = sorted(((kind, way) for kind in left for way in fitting[kind]), key=lambda p: p[1])
    found = []
    for kind in left:
        free = [] if level_tops else [p for p in partners if left[p[0]] > (p[0] == kind)]
        pair = _best_pair(kind, fitting[kind], free, depth, level_tops) if left[kind] else None
        if pair is not None:
            way, other, other_way = pair
            shapes = [_shape((kind, way), (other, other_way))]
            turned = [(k, (w[0], w[2], w[1])) for k, w in ((kind, way), (other, other_way))]
            if all(w in fitting[k] for k, w in turned):
                shapes.append(_shape(*turned))
            number = left[kind] // 2 if other == kind else min(left[kind], left[other])
            number = min(number, face // (shapes[0].dy * shapes[0].dz))
            left[kind] -= number
            left[other] -= number
            found.append((_piece(shapes), number))
    found += ((_piece([_shape((k, way)) for way in fitting[k]]), n) for k, n in left.items())
    return [(piece, number) for piece, number in found if number]
