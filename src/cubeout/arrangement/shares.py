"""Shares cargo among containers by its totals alone, cutting as few products as it can.

One container after another takes whole products while they fit. It cuts one, or two where both room
and weight are short, only if the rest would otherwise be too much for the later containers.
"""

import math
import random
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

#: An amount of each thing that runs out. The first is room, and the second weight.
Amounts: TypeAlias = Sequence[float]
#: How many of each good, by its index.
Share: TypeAlias = Counter[int]
#: Sums of doubles may be off by this share.
_NOISE = 1e-9
#: So many pairs of products are tried where one cut is not enough.
_PAIRS = 12


class Good(NamedTuple):
    """A product, or some boxes that must travel together."""

    #: The boxes in one of it, and how many of it there are.
    boxes: dict[str, int]
    quantity: int
    use: Amounts
    #: The ids of the containers that it may go in.
    containers: frozenset[str]
    #: As bits, the conflicts' sets that it is in, and those that it must keep away from.
    sets: int
    rivals: int


class _Filling:
    """One container's share as it grows."""

    def __init__(
        self, goods: Sequence[Good], container: str, least: Amounts, most: Amounts
    ) -> None:
        self.goods, self.container, self.least = goods, container, least
        self.most = [amount * (1 + _NOISE) for amount in most]
        self.share: Share = Counter()
        self.used = [0.0] * len(most)
        self.rivals = 0

    def room_for(self, index: int, count: int) -> int:
        """Return how many of `count` fit."""
        good = self.goods[index]
        if self.container not in good.containers or good.sets & self.rivals:
            return 0
        for use, used, most in zip(good.use, self.used, self.most, strict=True):
            if used + use * count > most:
                count = int((most - used) / use) if use else 0
        return max(count, 0)

    def add(self, index: int, count: int) -> None:
        self.share[index] += count
        self.used = [
            u + use * count for u, use in zip(self.used, self.goods[index].use, strict=True)
        ]
        self.rivals |= self.goods[index].rivals

    def is_enough(self, index: int = 0, count: int = 0) -> bool:
        """Return whether the later containers can take the rest, after adding `count` more."""
        amounts = zip(self.used, self.goods[index].use, self.least, strict=True)
        return all(used + use * count >= least * (1 - _NOISE) for used, use, least in amounts)

    def cut_one(self, left: list[tuple[int, int]]) -> bool:
        for index, count in left:
            if (count := self.room_for(index, count)) and self.is_enough(index, count):
                self.add(index, count)
                return True
        return False

    def cut_two(self, left: list[tuple[int, int]], draw: random.Random) -> bool:
        """Add the mix of two products that brings both room and weight between their limits."""
        if len(left) < 2 or math.inf in self.most[:2]:
            return False
        room, weight = ((max(self.least[n], 0) + self.most[n]) / 2 - self.used[n] for n in (0, 1))
        for _ in range(_PAIRS):
            (first, stock), other = draw.sample(left, 2)
            a, b = self.goods[first].use, self.goods[other[0]].use
            if determinant := a[0] * b[1] - a[1] * b[0]:
                count = round((room * b[1] - weight * b[0]) / determinant)
                if 0 < count <= stock and self.room_for(first, count) == count:
                    rivals = self.rivals
                    self.add(first, count)
                    if self.cut_one([other]):
                        return True
                    self.add(first, -count)
                    self.rivals = rivals
        return False

    def fill(self, left: list[tuple[int, int]], draw: random.Random, choosy: float) -> bool:
        """Take goods from `left`, passing over a share `choosy`. Return whether that is enough."""
        rest = []
        for index, count in left:
            fitting = self.room_for(index, count)
            if fitting and (fitting == count or not self.share) and draw.random() >= choosy:
                self.add(index, fitting)
                count -= fitting
            if count:
                rest.append((index, count))
        return self.is_enough() or self.cut_one(rest) or self.cut_two(rest, draw)


def share_out(
    goods: Sequence[Good], limits: Sequence[tuple[str, Amounts]], draw: random.Random
) -> list[Share] | None:
    """Return a share for each container, given as its id and limits; or None, if this try fails."""
    left = Counter({index: good.quantity for index, good in enumerate(goods)})
    shares, noise, choosy = [], draw.random(), draw.choice((0.0, 0.0, 0.2, 0.5))
    for number, (container, most) in enumerate(limits):
        later = limits[number + 1 :]
        least = [
            sum(goods[index].use[n] * count for index, count in left.items())
            - sum(each[n] for _, each in later)
            for n in range(len(most))
        ]
        size = {i: goods[i].use[0] * n * (1 - noise * draw.random()) for i, n in left.items()}
        ordered = sorted(left.items(), key=lambda item: -size[item[0]])
        for attempt in range(3):
            filling = _Filling(goods, container, least, most)
            if filling.fill(ordered, draw, choosy + 0.25 * attempt if later else 0.0):
                break
        else:
            return None
        shares.append(+filling.share)
        left -= filling.share
    return None if left else shares
