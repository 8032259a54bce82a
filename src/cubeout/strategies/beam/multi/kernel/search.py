# cython: infer_types=True
"""Fits every box into a given set of containers, by ejection.

The boxes that have no place wait in a pool, and each has a penalty. A step puts one into the load
where the boxes that must make way have the least penalty, if that is less than its own; those join
the pool. Waiting raises a box's penalty, so hard boxes come to push out easy ones (an ejection
pool: Lim and Zhang, 2007; Nagata and Bräysy, 2009).
"""

from typing import Any

import cython
from cython import address, cast, sizeof
from cython.cimports.cubeout.strategies.beam.kernel.structs import bit, i64, lowest_bit, u64
from cython.cimports.cubeout.strategies.beam.multi.kernel.sliding import (
    find_gap,
    measure_slack,
    open_gap,
    shake,
)
from cython.cimports.cubeout.strategies.beam.multi.kernel.structs import (
    RESOURCES,
    SLOTS,
    Cargo,
    Insertion,
    Item,
    ItemP,
    Known,
    Load,
    LoadP,
    Poses,
    Room,
    chance,
)
from cython.cimports.libc.math import INFINITY
from cython.cimports.libc.stdlib import calloc, free

#: The most boxes in a load, and the most resources, weight among them.
MOST_PIECES, MOST_RESOURCES = SLOTS - 1, RESOURCES
#: Each step adds up to so many times a waiting box's bulk to its penalty.
_RISE = cython.declare(cython.double, 1.5)
#: A step that moves nothing raises the waiting penalties by up to this share, so that small boxes
#: too come to push out large ones.
_STUCK = cython.declare(cython.double, 0.05)
#: A box that has no place anywhere must not reach an infinite penalty.
_MOST_PENALTY = cython.declare(cython.double, 1e9)
#: What a move gains by making the loads' bulks more unequal, which gathers the free room.
_GATHERING = cython.declare(cython.double, 30.0)
#: After so many steps for each box, penalties keep this share of what they have gained.
_PERIOD = cython.declare(cython.int, 10)
_MEMORY = cython.declare(cython.double, 0.6)
#: The chance that a step first shakes some load.
_SHAKING = cython.declare(cython.double, 0.03)


@cython.cfunc
def _zeros(count: cython.size_t, size: cython.size_t) -> cython.p_void:
    memory = calloc(count + 1, size)
    if not memory:
        raise MemoryError
    return memory


@cython.final
@cython.cclass
class Ejection:
    """One search, whose penalties last from one set of containers to the next.

    An item is (type, bulk, uses, sets, rivals), and a room is (size, limits, orientations by type).
    A load is a room's number and a list of (item's number, corner, extent).
    """

    cargo: Cargo
    item_count: cython.int
    rooms: cython.pointer[Room]
    poses: cython.pointer[Poses]
    loads: LoadP
    load_count: cython.int
    pool: cython.p_int
    waiting: cython.int
    #: By item and then load.
    known: cython.pointer[Known]
    mean_bulk: cython.double
    versions: u64
    steps: i64

    def __init__(self, items: Any, rooms: Any, seed: int) -> None:
        cargo = address(self.cargo)
        kinds: cython.int = len(rooms[0][2])
        self.item_count, cargo.resources = len(items), len(rooms[0][1])
        cargo.random = (seed << 40) % 2**64
        cargo.items = cast(ItemP, _zeros(len(items), sizeof(Item)))
        self.pool = cast(cython.p_int, _zeros(len(items), sizeof(cython.int)))
        self.rooms = cast(cython.pointer[Room], _zeros(len(rooms), sizeof(Room)))
        self.poses = cast(cython.pointer[Poses], _zeros(len(rooms) * kinds, sizeof(Poses)))
        for index in range(self.item_count):
            item = cargo.items + index
            item.kind, item.bulk, uses, item.sets, item.rivals = items[index]
            item.penalty = item.bulk
            cargo.conflicts |= item.rivals != 0
            for resource in range(cargo.resources):
                item.uses[resource] = uses[resource]
        for index in range(cast(cython.int, len(rooms))):
            room = self.rooms + index
            size, limits, orientations = rooms[index]
            room.size, room.poses = size, self.poses + index * kinds
            for resource in range(cargo.resources):
                room.limits[resource] = limits[resource]
            for kind in range(kinds):
                poses = room.poses + kind
                for each in orientations[kind]:
                    poses.size[poses.count] = each
                    poses.count += 1

    def __dealloc__(self) -> None:
        free(self.cargo.items)
        free(self.pool)
        free(self.rooms)
        free(self.poses)
        free(self.loads)
        free(self.known)

    def begin(self, loads: Any) -> None:
        """Start from some loads. The boxes that are in none wait."""
        free(self.loads)
        free(self.known)
        self.loads, self.known, self.load_count = cython.NULL, cython.NULL, len(loads)
        self.loads = cast(LoadP, _zeros(len(loads), sizeof(Load)))
        pairs: cython.size_t = len(loads) * self.item_count
        self.known = cast(cython.pointer[Known], _zeros(pairs, sizeof(Known)))
        left = set(range(self.item_count))
        for index in range(self.load_count):
            load = self.loads + index
            room, pieces = loads[index]
            load.room = self.rooms + cast(cython.int, room)
            if len(pieces) > MOST_PIECES:
                raise ValueError(f"a load has at most {MOST_PIECES} boxes")
            for item, corner, size in pieces:
                piece = address(load.pieces[load.count])
                piece.item, piece.lo, piece.size = item, corner, size
                load.count += 1
                left.remove(item)
            self._changed(load)
        self.waiting, self.mean_bulk = 0, 0
        for index in range(self.item_count):
            self.mean_bulk += self.cargo.items[index].bulk / self.load_count
        for item in sorted(left):
            self.pool[self.waiting] = item
            self.waiting += 1
        self.cargo.work += 4 * pairs + 200 * self.item_count

    def layouts(self) -> list[Any]:
        """Return the loads as they stand."""
        return [
            (
                self.loads[index].room - self.rooms,
                [
                    (piece.item, tuple(piece.lo), tuple(piece.size))
                    for piece in self.loads[index].pieces[: self.loads[index].count]
                ],
            )
            for index in range(self.load_count)
        ]

    def run(self, work: i64) -> tuple[bool, int]:
        """Do about so much work. Return whether every box has a place, and the work done."""
        with cython.nogil:
            while self.waiting and self.cargo.work < work:
                self._step()
        done, self.cargo.work = self.cargo.work, 0
        return not self.waiting, done

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _changed(self, load: LoadP) -> cython.void:
        cargo = address(self.cargo)
        self.versions += 1
        load.version, load.bulk = self.versions, 0
        for index in range(load.count):
            load.bulk += cargo.items[load.pieces[index].item].bulk
        for resource in range(cargo.resources):
            load.used[resource] = 0
            for index in range(load.count):
                load.used[resource] += cargo.items[load.pieces[index].item].uses[resource]
        measure_slack(cargo, load)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _cost(self, number: cython.int, load: LoadP) -> cython.double:
        """Return the penalties that a box pushes out of a load, less the gain in gathered room."""
        cargo, insertion = address(self.cargo), cython.declare(Insertion)
        insertion.cost = INFINITY
        if load.count < SLOTS - 1:
            find_gap(cargo, load, number, address(insertion))
        if insertion.cost == INFINITY:
            return INFINITY
        added: cython.double = cargo.items[number].bulk
        while insertion.ejected:
            added -= cargo.items[load.pieces[lowest_bit(insertion.ejected)].item].bulk
            insertion.ejected &= insertion.ejected - 1
        return insertion.cost - _GATHERING * added * (2 * (load.bulk - self.mean_bulk) + added)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _cheapest(self, number: cython.int, first: cython.int) -> cython.int:
        """Return the load that takes a box at the least cost, looking from `first` on."""
        known, cheapest, index = self.known + number * self.load_count, first, first
        for _ in range(self.load_count):
            load = self.loads + index
            if known[index].version != load.version:
                known[index].version, known[index].cost = load.version, self._cost(number, load)
            if known[index].cost < known[cheapest].cost:
                cheapest = index
            index = index + 1 if index + 1 < self.load_count else 0
        self.cargo.work += 2 * self.load_count
        return cheapest

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _insert(self, slot: cython.int, load: LoadP) -> cython.void:
        """Move a box from the pool into a load, and those in its way into the pool."""
        insertion = cython.declare(Insertion)
        insertion.cost = INFINITY
        find_gap(address(self.cargo), load, self.pool[slot], address(insertion))
        self.waiting -= 1
        self.pool[slot] = self.pool[self.waiting]
        for index in range(load.count):
            if insertion.ejected & bit(index):
                self.pool[self.waiting] = load.pieces[index].item
                self.waiting += 1
        open_gap(load, address(insertion))
        self._changed(load)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _forget(self) -> cython.void:
        cargo = address(self.cargo)
        for number in range(self.item_count):
            item = cargo.items + number
            item.penalty = item.bulk + (item.penalty - item.bulk) * _MEMORY
        for index in range(self.load_count):
            shake(cargo, self.loads + index)
            self._changed(self.loads + index)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _step(self) -> cython.void:
        cargo = address(self.cargo)
        if chance(cargo) < _SHAKING:
            load = self.loads + cast(cython.int, chance(cargo) * self.load_count)
            shake(cargo, load)
            self._changed(load)
        best: cython.double = 0
        chosen: cython.int = -1
        target: cython.int = -1
        first = cast(cython.int, chance(cargo) * self.load_count)
        for slot in range(self.waiting):
            number = self.pool[slot]
            if cargo.items[number].penalty > best:
                index = self._cheapest(number, first)
                cost: cython.double = self.known[number * self.load_count + index].cost
                if cargo.items[number].penalty - cost > best:
                    best, chosen, target = cargo.items[number].penalty - cost, slot, index
        if chosen >= 0:
            self._insert(chosen, self.loads + target)
        for slot in range(self.waiting):
            item = cargo.items + self.pool[slot]
            item.penalty += _RISE * chance(cargo) * item.bulk
            if chosen < 0:
                item.penalty = min(item.penalty * (1 + _STUCK * chance(cargo)), _MOST_PENALTY)
        cargo.work += 50 + 5 * self.waiting
        self.steps += 1
        if self.steps % (_PERIOD * self.item_count) == 0:
            self._forget()
