# cython: infer_types=True
"""Searches for the order, patterns and heights of lots, by threshold accepting.

A change is kept unless it is worse by more than a threshold, which falls to nothing (Dueck and
Scheuer 1990, J. Computational Physics 90, 161-175).
"""

from typing import Any

import cython
from cython import address, cast, declare, sizeof
from cython.cimports.cubeout.arrangement.kernel.lanes import lay_out, penalty
from cython.cimports.cubeout.arrangement.kernel.structs import (
    Floor,
    Lot,
    LotP,
    Pattern,
    PatternP,
    Product,
    ProductP,
    Stack,
    StackP,
    Turn,
    TurnP,
)
from cython.cimports.libc.stdlib import calloc, free
from cython.cimports.libc.string import memcpy, memmove

#: A product is cut into at most this many lots, on average.
_LOTS_A_PRODUCT = declare(cython.int, 3)


@cython.cclass
class Annealer:
    """Holds the lots in hand and the best so far."""

    floor: Floor
    lots: LotP
    trial: LotP
    best: LotP
    count: cython.int
    n_trial: cython.int
    n_best: cython.int
    room: cython.int
    state: cython.ulonglong
    score: cython.double
    #: The penalty of the best lots.
    least = declare(cython.double, visibility="readonly")

    def __init__(self, aim: Any, turns: Any, patterns: Any, products: Any, seed: int) -> None:
        """Take dicts with the fields of the structs. Products come in a legal order of stops."""
        floor = address(self.floor)
        floor.aim, floor.n_products = aim, len(products)
        self.room = _LOTS_A_PRODUCT * len(products)
        floor.turns = cast(TurnP, calloc(len(turns), sizeof(Turn)))
        floor.patterns = cast(PatternP, calloc(len(patterns), sizeof(Pattern)))
        floor.products = cast(ProductP, calloc(len(products), sizeof(Product)))
        boxes = sum([product["count"] for product in products])
        floor.stacks = cast(StackP, calloc(boxes, sizeof(Stack)))
        self.lots = cast(LotP, calloc(3 * self.room, sizeof(Lot)))
        if not (floor.turns and floor.patterns and floor.products and floor.stacks and self.lots):
            raise MemoryError
        self.trial, self.best = self.lots + self.room, self.lots + 2 * self.room
        index: cython.Py_ssize_t
        for index in range(len(turns)):
            floor.turns[index] = turns[index]
        for index in range(len(patterns)):
            floor.patterns[index] = patterns[index]
        for index in range(len(products)):
            floor.products[index] = products[index]
        self.state, self.least = seed % 2**64, 1e300
        self.restart()

    def __dealloc__(self) -> None:
        free(self.floor.turns)
        free(self.floor.patterns)
        free(self.floor.products)
        free(self.floor.stacks)
        free(self.lots)

    def restart(self) -> None:
        """Begin again, with each product in one lot, at the least height at which they fit."""
        self.count = self.floor.n_products
        low, high = 0.0, self.floor.aim.height
        for step in range(9):
            height = (low + high) / 2 if step < 8 and self.floor.aim.spread else high
            for index in range(self.count):
                lot, product = address(self.lots[index]), address(self.floor.products[index])
                lot.product, lot.count, lot.height = index, product.count, height
                lot.pattern, lot.side = product.first_pattern, index % 2
            lay_out(address(self.floor), self.lots, self.count)
            if self.floor.used <= self.floor.aim.length:
                high = height
            else:
                low = height
        self.score = penalty(address(self.floor), self.lots, self.count)
        self._keep_if_best()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _keep_if_best(self) -> cython.void:
        if self.score < self.least:
            self.least, self.n_best = self.score, self.count
            memcpy(self.best, self.lots, self.count * sizeof(Lot))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _random(self) -> cython.double:
        """Return a number from 0 up to 1, by Knuth's linear congruence."""
        self.state = self.state * cast(cython.ulonglong, 6364136223846793005) + 1
        return (self.state >> 11) / 9007199254740992.0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _below(self, count: cython.int) -> cython.int:
        return cast(cython.int, self._random() * count)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _take(self, index: cython.int) -> Lot:
        lot = self.trial[index]
        self.n_trial -= 1
        memmove(self.trial + index, self.trial + index + 1, (self.n_trial - index) * sizeof(Lot))
        return lot

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _insert(self, lot: Lot, index: cython.int) -> cython.void:
        memmove(self.trial + index + 1, self.trial + index, (self.n_trial - index) * sizeof(Lot))
        self.trial[index] = lot
        self.n_trial += 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _repattern(self, lot: LotP) -> cython.void:
        """Choose another pattern. The fullest come first, and are likelier."""
        product, luck = address(self.floor.products[lot.product]), self._random()
        lot.pattern = product.first_pattern + cast(cython.int, luck * luck * product.patterns)
        lot.side = self._below(3)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _rescale(self, lot: LotP, factor: cython.double) -> cython.void:
        lot.height = max(min(lot.height * factor, self.floor.aim.height), self.floor.aim.level / 4)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _recut(self, index: cython.int) -> cython.void:
        """Cut a lot in two, or give some or all of it to another of its product."""
        lot, other = address(self.trial[index]), self._below(self.n_trial)
        for _ in range(self.n_trial):
            other = (other + 1) % self.n_trial
            if other != index and self.trial[other].product == lot.product:
                break
        if other != index and self.trial[other].product == lot.product and self._random() < 0.8:
            luck = self._random()
            moved = min(1 + cast(cython.int, 1.5 * luck * luck * luck * lot.count), lot.count)
            self.trial[other].count += moved
            lot.count -= moved
            if not lot.count:
                self._take(index)
        elif lot.count > 1 and self.n_trial < self.room:
            part = lot[0]
            part.count = 1 + self._below(lot.count - 1)
            lot.count -= part.count
            if self._random() < 0.5:
                self._repattern(address(part))
            self._insert(part, index if self._random() < 0.3 else self._below(self.n_trial + 1))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _change(self) -> cython.void:
        index, other, luck = self._below(self.n_trial), self._below(self.n_trial), self._random()
        lot, factor = address(self.trial[index]), 1 + 0.4 * (self._random() - 0.5) * self._random()
        if not self.floor.aim.spread:
            luck *= 0.7  # Every stack is as high as it may be.
        if luck < 0.25:
            self._repattern(lot)
        elif luck < 0.32:
            lot.side = self._below(3)
        elif luck < 0.45:
            self._insert(self._take(index), other)
        elif luck < 0.55:
            self.trial[index], self.trial[other] = self.trial[other], self.trial[index]
        elif luck < 0.7:
            self._recut(index)
        elif luck < 0.85:
            self._rescale(lot, factor)
        elif luck < 0.95:
            self._rescale(lot, factor)
            self._rescale(address(self.trial[other]), 1 / factor)
        else:
            for index in range(self.n_trial):
                self._rescale(address(self.trial[index]), 1 + (factor - 1) / 4)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _keeps_stops(self) -> cython.bint:
        last: cython.int = 0
        for index in range(self.n_trial):
            stop = self.floor.products[self.trial[index].product].stop
            if stop and last and stop > last:
                return False
            last = stop if stop else last
        return True

    def run(self, work: cython.longlong, threshold: cython.double) -> int:
        """Search for about so much work, and return how much it took."""
        floor = address(self.floor)
        floor.work = 0
        with cython.nogil:
            while floor.work < work:
                memcpy(self.trial, self.lots, self.count * sizeof(Lot))
                self.n_trial = self.count
                self._change()
                while self._random() < 0.35:
                    self._change()
                floor.work += 100 + 4 * self.n_trial
                if not self._keeps_stops():
                    continue
                lay_out(floor, self.trial, self.n_trial)
                score = penalty(floor, self.trial, self.n_trial)
                if score <= self.score + threshold * self._random():
                    memcpy(self.lots, self.trial, self.n_trial * sizeof(Lot))
                    self.count, self.score = self.n_trial, score
                    self._keep_if_best()
        return floor.work

    def stacks(self) -> list[tuple[int, int, int, int, int, int]]:
        """Return the best stacks, each as its lot, x, turn, y, product and number of boxes."""
        lay_out(address(self.floor), self.best, self.n_best)
        found = []
        for index in range(self.floor.n_stacks):
            stack = address(self.floor.stacks[index])
            product = self.best[stack.lot].product
            found.append((stack.lot, int(stack.x), stack.turn, int(stack.y), product, stack.boxes))
        return found
