# cython: infer_types=True
"""A load in doubles, with like boxes joined into pieces of wall, for ordering and measuring."""

from typing import Any

import cython
from cython import address, cast, sizeof
from cython.cimports.cubeout.arrangement.kernel.structs import Piece, PieceP
from cython.cimports.libc.math import fabs
from cython.cimports.libc.stdlib import calloc, free


class Pieces:
    """The pieces of a load, in the order of its placements."""

    def __init__(self, placements: Any, products: Any, fixed: int, tolerance: float) -> None:
        """Take each id's number, weight, stop and `by_hand`. The first `fixed` are not joined."""
        self.items = cast(PieceP, calloc(len(placements) + 1, sizeof(Piece)))
        if not self.items:
            raise MemoryError
        self.count, self.products, self.tolerance = len(placements), len(products), tolerance
        doubles: dict[Any, float] = {}
        index: cython.int
        for index in range(self.count):
            one, piece = placements[index], address(self.items[index])
            piece.product, piece.weight, piece.stop, piece.by_hand = products[one.box]
            piece.first, piece.boxes = index, 1
            values = one.x, one.y, one.z, one.dx, one.dy, one.dz
            for value in values:
                if value not in doubles:
                    doubles[value] = float(value)
            for axis in range(3):
                piece.lo[axis] = doubles[values[axis]]
                piece.hi[axis] = piece.lo[axis] + doubles[values[axis + 3]]
        self._merge(1, fixed)
        self._merge(2, fixed)

    def __dealloc__(self) -> None:
        free(self.items)

    def _merge(self, axis: cython.int, fixed: cython.int) -> cython.void:
        """Join each piece to the one before it, where they share a whole face."""
        kept: cython.int = min(fixed + 1, self.count)
        for index in range(kept, self.count):
            last, piece = address(self.items[kept - 1]), address(self.items[index])
            misfit = fabs(piece.lo[axis] - last.hi[axis])
            for other in range(3):
                if other != axis:
                    misfit += fabs(piece.lo[other] - last.lo[other])
                    misfit += fabs(piece.hi[other] - last.hi[other])
            if piece.product == last.product and misfit <= self.tolerance:
                last.hi[axis] = piece.hi[axis]
                last.weight += piece.weight
                last.boxes += piece.boxes
            else:
                self.items[kept] = piece[0]
                kept += 1
        self.count = kept

    def spans(self) -> list[tuple[int, int]]:
        """Return where each piece's boxes begin and end among the placements."""
        found = []
        for index in range(self.count):
            piece = address(self.items[index])
            found.append((piece.first, piece.first + piece.boxes))
        return found
