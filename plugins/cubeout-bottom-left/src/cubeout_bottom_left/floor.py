"""The two placement rules in the plane (Akman 2013, §4.2).

The plane is the floor seen from above: the bottom is y = 0, and the left is x = 0. Free room is
kept as its maximal rectangles. A box that slides sweeps a free rectangle, which lies in a maximal
one, so both rules read their answers from that list.
"""

#: Its left, bottom, right and top.
Rectangle = tuple[int, int, int, int]


def _is_within(inner: Rectangle, others: list[Rectangle]) -> bool:
    left, bottom, right, top = inner
    for other in others:
        if other[0] <= left and other[1] <= bottom and right <= other[2] and top <= other[3]:
            return True
    return False


class Floor:
    """The free part of a rectangle. It is open at the top, where boxes come in."""

    def __init__(self, length: int, width: int, focus: Rectangle | None = None) -> None:
        """With a `focus`, only places that overlap it are of interest, and others may be lost."""
        self.focus = focus or (0, 0, length, 2 * width)
        self.length, self.width = length, width
        self.free: list[Rectangle] = [(0, 0, length, 2 * width)]

    def cover(self, x: int, y: int, dx: int, dy: int) -> None:
        """Take a box's footprint out of the free room."""
        kept: list[Rectangle] = []
        pieces: list[Rectangle] = []
        for rectangle in self.free:
            left, bottom, right, top = rectangle
            if x >= right or y >= top or x + dx <= left or y + dy <= bottom:
                kept.append(rectangle)
                continue
            around = (
                (left, bottom, x, top),
                (x + dx, bottom, right, top),
                (left, bottom, right, y),
                (left, y + dy, right, top),
            )
            pieces += (one for one in around if one[0] < one[2] and one[1] < one[3])
        left, bottom, right, top = self.focus
        pieces = [
            p for p in pieces if p[0] < right and left < p[2] and p[1] < top and bottom < p[3]
        ]
        # Largest first, so that a piece is never inside a later one.
        for piece in sorted(pieces, key=lambda one: one[0] + one[1] - one[2] - one[3]):
            if not _is_within(piece, kept):
                kept.append(piece)
        self.free = kept

    def is_free(self, x: int, y: int, dx: int, dy: int) -> bool:
        """Return whether a box can lie here."""
        return y + dy <= self.width and _is_within((x, y, x + dx, y + dy), self.free)

    def corners(self, dx: int, dy: int) -> list[tuple[int, int]]:
        """Return (y, x) of the corners that take a box. Bottom-left-fill chooses the least."""
        highest = self.width - dy
        return [
            (bottom, left)
            for left, bottom, right, top in self.free
            if right - left >= dx and top - bottom >= dy and bottom <= highest
        ]

    def slide(self, dx: int, dy: int) -> list[tuple[int, int]]:
        """Return (y, x) where a box from the top right comes to rest, unless it sticks out."""
        x, y = self.length - dx, self.width
        while True:
            around = [
                (bottom, left)
                for left, bottom, right, top in self.free
                if left <= x and bottom <= y and x + dx <= right and y + dy <= top
            ]
            lowest, leftmost = min(around)[0], min(left for _, left in around)
            if lowest < y:
                y = lowest
            elif leftmost < x:
                x = leftmost
            else:
                return [(y, x)] if y + dy <= self.width else []
