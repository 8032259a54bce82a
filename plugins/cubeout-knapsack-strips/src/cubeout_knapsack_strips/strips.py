"""Fills one strip of a wall by knapsack."""

from collections.abc import Sequence

from cubeout_knapsack_strips.knapsack import knapsack
from cubeout_knapsack_strips.pieces import Piece, Shape

#: The index of each piece in the strip and its shape, from the floor or the side wall on.
Strip = list[tuple[int, Shape]]


def _choose(
    pieces: Sequence[Piece], left: Sequence[int], limits: tuple[int, int, int], axis: int
) -> Strip:
    """Return the most volume in a row along `axis`, each piece turned to take least of it."""
    depth, width, height = limits
    fitting = []
    for index, piece in enumerate(pieces):
        if left[index]:
            shapes = [s for s in piece.shapes if s.dy <= width and s.dz <= height and s.dx <= depth]
            if shapes:
                fitting.append((index, min(shapes, key=lambda shape: shape[:3][axis])))
    items = [(shape[:3][axis], pieces[index].volume, left[index]) for index, shape in fitting]
    counts = knapsack(items, limits[axis])
    return [one for one, count in zip(fitting, counts, strict=True) for _ in range(count)]


def row(pieces: Sequence[Piece], left: Sequence[int], depth: int, width: int, height: int) -> Strip:
    """Return a horizontal strip."""
    return _choose(pieces, left, (depth, width, height), 1)


def tower(
    pieces: Sequence[Piece],
    left: Sequence[int],
    limits: tuple[int, int, int],
    support: tuple[int, int],
) -> Strip:
    """Return a vertical strip, with the largest bases lowest.

    `support` is the share of a base that must be carried, as a fraction. Where the choice
    breaks that, the rest of the height is solved again, with pieces no larger than the top one.
    """
    needed, whole = support
    strip: Strip = []
    left, height = list(left), limits[2]
    while chosen := _choose(pieces, left, limits, 2):
        chosen.sort(key=lambda one: -one[1].dx * one[1].dy)
        skipped = False
        for index, shape in chosen:
            below = strip[-1][1] if strip else shape
            if _is_carried(shape, below, needed, whole):
                strip.append((index, shape))
                left[index] -= 1
                height -= shape.dz
            else:
                skipped = True
        if not skipped:
            break
        limits = strip[-1][1].dx, strip[-1][1].dy, height
    return strip


def _is_carried(shape: Shape, below: Shape, needed: int, whole: int) -> bool:
    across = min(shape.dy, below.dy)
    return all(
        max(0, min(dx, below.dx - x)) * across * whole >= needed * dx * dy
        for _, x, _, _, dx, dy, _ in shape.spots
    )
