"""The cheapest set of containers for a number of identical boxes, by branch and bound."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import accumulate
from operator import mul
from typing import NamedTuple

#: The choices tried before the best so far is returned unproven: about a third of a second.
_MOST_NODES = 200_000


class BinType(NamedTuple):
    """A type of container: the boxes that one holds, its price and how many there are."""

    holds: int
    price: int
    stock: int


class Mix(NamedTuple):
    """How many of each type to use, the boxes that they take, and whether none is cheaper."""

    counts: tuple[int, ...]
    boxes: int
    price: int
    exact: bool


class _Search:
    """Takes the types in order of price a box, and of each type the most first."""

    def __init__(self, offers: Sequence[BinType]) -> None:
        self.offers = offers
        self.room = list(accumulate((each.holds * each.stock for each in offers), initial=0))
        self.outlay = list(accumulate((each.price * each.stock for each in offers), initial=0))
        self.largest = list(accumulate((each.holds for each in offers[::-1]), max))[::-1]
        self.cheapest = list(accumulate((each.price for each in offers[::-1]), min))[::-1]
        self.best = self.outlay[-1] + 1
        self.seen: dict[tuple[int, int], int] = {}

    def _fractional(self, level: int, boxes: int) -> int | None:
        """Return the price of `boxes` if containers from `level` on could be bought in part."""
        end = bisect_left(self.room, self.room[level] + boxes)
        if end == len(self.room):
            return None
        last, spare = self.offers[end - 1], self.room[end] - self.room[level] - boxes
        return self.outlay[end] - self.outlay[level] - spare * last.price // last.holds

    def _branches(self, level: int, boxes: int, spent: int) -> Iterator[tuple[int, int, int]]:
        """Yield each count of one type worth trying, with the boxes left and the price so far."""
        holds, price, stock = self.offers[level]
        for count in range(min(stock, -(-boxes // holds)), -1, -1):
            left, paid = boxes - count * holds, spent + count * price
            if left > 0:
                least = self._fractional(level + 1, left)
                if least is None or paid + least >= self.best:
                    return  # Fewer of this type, which is the better buy, are worse still.
            yield count, left, paid

    def _is_promising(self, level: int, boxes: int, spent: int) -> bool:
        fewest = -(-boxes // self.largest[level])
        if spent + fewest * self.cheapest[level] >= self.best:
            return False
        if self.seen.get((level, boxes), self.best) <= spent:
            return False
        self.seen[level, boxes] = spent
        return True

    def run(self, boxes: int) -> tuple[list[int], bool]:
        """Return the counts of the first types, and whether the search was finished."""
        best: list[int] = []
        counts: list[int] = []
        stack = [self._branches(0, boxes, 0)]
        for _ in range(_MOST_NODES):
            while stack and (branch := next(stack[-1], None)) is None:
                stack.pop()
            if branch is None:
                return best, True
            count, left, paid = branch
            counts[len(stack) - 1 :] = [count]
            if left <= 0 and paid < self.best:
                best, self.best = list(counts), paid
            elif left > 0 and self._is_promising(len(stack), left, paid):
                stack.append(self._branches(len(stack), left, paid))
        return best, False


def cheapest_mix(offers: Sequence[BinType], boxes: int) -> Mix:
    """Return the cheapest containers that take `boxes`, or as many as all of them can."""
    boxes = min(boxes, sum(offer.holds * offer.stock for offer in offers))
    order = [kind for kind, offer in enumerate(offers) if offer.holds and offer.stock]
    order.sort(key=lambda kind: Fraction(offers[kind].price, offers[kind].holds))
    found, exact = _Search([offers[kind] for kind in order]).run(boxes) if boxes else ([], True)
    taken = dict(zip(order, found, strict=False))
    counts = tuple(taken.get(kind, 0) for kind in range(len(offers)))
    return Mix(counts, boxes, sum(map(mul, counts, (offer.price for offer in offers))), exact)
