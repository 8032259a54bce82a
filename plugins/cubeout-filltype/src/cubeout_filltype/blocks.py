"""Blocks of like cartons: the fullest that a room takes, and the shortest that holds an order."""

import heapq
from collections.abc import Iterator
from typing import NamedTuple

from cubeout_filltype import layers
from cubeout_filltype.cartons import Candidate, Catalogue
from cubeout_filltype.layers import Layer
from cubeout_filltype.results import Loading
from cubeout_filltype.scale import Room, Scale


class Block(NamedTuple):
    """Cartons stacked from the floor up, in layers of one pattern."""

    carton: Candidate
    cartons: int
    layer: Layer

    @property
    def items(self) -> int:
        """How many items it holds."""
        return self.cartons * self.carton.items

    def loading(self, scale: Scale) -> Loading:
        """Return it in the study's units."""
        per_layer = min(self.layer.cartons, self.cartons)
        return Loading(
            carton=self.carton.carton(scale),
            cartons=self.cartons,
            cartons_per_layer=per_layer,
            layers=-(-self.cartons // per_layer) if per_layer else 0,
            utilisation=float(scale.share(self.cartons * self.carton.volume)),
        )


def _most(carton: Candidate, per_layer: int, room: Room) -> int:
    """Return how many of a carton the room's height and payload allow."""
    return int(min(per_layer * (room.height // carton.height), carton.most_by_weight(room.payload)))


def _merit(block: Block) -> tuple[int, int, int]:
    """Prefer more items, then fewer cartons to handle, then smaller ones."""
    return block.items, -block.cartons, -block.carton.volume


def fullest(cartons: Catalogue, room: Room, scale: Scale, free: bool, keep: int = 1) -> list[Block]:
    """Return the `keep` blocks with the most items, each of another carton: Filltype I.

    Bases are tried in the order of a bound by area, until none can enter the list.
    """
    floor = room.length, room.width

    def most_items(base: layers.Base, per_layer: int) -> int:
        return max(_most(each, per_layer, room) * each.items for each in cartons[base])

    area = room.length * room.width
    hopes = {base: most_items(base, area // (base[0] * base[1])) for base in cartons}
    best: list[Block] = []
    for base in sorted(hopes, key=hopes.__getitem__, reverse=True):
        to_beat = best[-1].items if len(best) == keep else 1
        if hopes[base] < to_beat:
            break
        layer = layers.fullest_strips(base, *floor)
        if free:
            hope = most_items(base, layers.bound(base, *floor, scale.lengths))
            if hope >= to_beat and hope > most_items(base, layer.cartons):
                layer = layers.fullest_free(base, *floor, scale.lengths)
        blocks = (Block(each, _most(each, layer.cartons, room), layer) for each in cartons[base])
        best = heapq.nlargest(keep, [*best, *(b for b in blocks if b.cartons)], key=_merit)
    return best


class _Need(NamedTuple):
    """What an order comes to in one kind of carton."""

    carton: Candidate
    cartons: int
    per_layer: int
    full_layers: bool


def _needs(cartons: list[Candidate], quantity: int, room: Room) -> Iterator[_Need]:
    """Yield the ways to meet an order within the payload, with at most one carton's worth over."""
    for each in cartons:
        high = room.height // each.height
        for count in range(-(-quantity // each.items), quantity // each.items + 2):
            if count * each.weight <= room.payload:
                per_layer = -(-count // high)
                if per_layer * each.length * each.width <= room.length * room.width:
                    yield _Need(each, count, per_layer, count % high == 0)


def _best(found: list[tuple[int, Block]]) -> tuple[int, Block] | None:
    """Prefer the shortest, then the nearest to the quantity ordered, then the fewest cartons."""
    return min(found, key=lambda one: (one[0], one[1].items, one[1].cartons), default=None)


def _in_full_rows(cartons: Catalogue, quantity: int, room: Room) -> tuple[int, Block] | None:
    found = []
    for base, alike in cartons.items():
        for need in _needs(alike, quantity, room):
            if need.full_layers:
                rows = layers.shortest_rows(base, room.width, need.per_layer, exactly=True)
                if rows and rows[0] <= room.length:
                    found.append((rows[0], Block(need.carton, need.cartons, rows[1])))
    return _best(found)


def shortest(
    cartons: Catalogue, quantity: int, room: Room, scale: Scale, free: bool
) -> tuple[int, Block] | None:
    """Return the least length of `room` that holds `quantity` items, and the block; or None.

    In strips every row is full if any carton allows it. The thesis has no answer otherwise, and
    here the top layer is then left short.
    """
    if not free and (full := _in_full_rows(cartons, quantity, room)):
        return full
    needs = {base: list(_needs(alike, quantity, room)) for base, alike in cartons.items()}
    fewest = {base: min(need.per_layer for need in own) for base, own in needs.items() if own}
    found: list[tuple[int, Block]] = []
    most = room.length
    for base in sorted(fewest, key=lambda base: fewest[base] * base[0] * base[1]):
        if free:
            fit = layers.shortest_free(base, most, room.width, fewest[base], scale.lengths)
        else:
            fit = layers.shortest_rows(base, room.width, fewest[base], exactly=False)
        if fit and fit[0] <= most:
            most, layer = fit
            met = (need for need in needs[base] if need.per_layer <= layer.cartons)
            found += ((most, Block(need.carton, need.cartons, layer)) for need in met)
    return _best(found)
