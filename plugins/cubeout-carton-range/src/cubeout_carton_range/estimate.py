"""What each order would cost in each carton, estimated from its envelopes."""

import math
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable, Sequence
from decimal import Decimal

import attrs
import numpy as np

from cubeout import Box, Container, Problem, Rate
from cubeout_carton_range.envelopes import Envelopes, Fits, Floats

#: An order that is split fills its cartons to about this share.
_FILL = 0.8
#: This stands for one more parcel. Volumes, in that of all the cargo, add up to far less.
_PARCEL = 1e4
#: Under a rate, volume counts this much beside price.
_TIE = 1e-4
#: An order that needs cartons of several sizes counts as this many parcels more.
_MIXED = 1000
#: A product that fits no carton costs more than all the orders can. More would round volumes away.
_UNSHIPPED = 1e11


def shape_of(box: Box) -> tuple[object, ...]:
    """Return all that decides which cartons a box fits alone."""
    return box.outer, box.rotation, box.weight


class _Prices:
    """Asks the core for a carton's price at each weight where that can change."""

    def __init__(self) -> None:
        self._known: dict[object, tuple[Floats, Floats]] = {}

    def _steps(self, rate: Rate, sides: Sequence[Decimal]) -> tuple[Floats, Floats]:
        empty = Decimal(0)
        band = bisect_left(rate.bands, rate.billed_weight(sides, empty), key=lambda x: x.up_to)
        key = rate, band, rate.price(sides, empty)
        if key not in self._known:
            step = rate.round_weight
            ends = {x.up_to // step * step if step else x.up_to for x in rate.bands}
            ends |= {x.over for x in rate.surcharges if x.on == "gross_weight"}
            prices = [rate.price(sides, end) for end in sorted(ends)]
            figures = [np.inf if price is None else price for price in [*prices, None]]
            self._known[key] = np.array(sorted(ends), float) * (1 + 1e-9), np.array(figures, float)
        return self._known[key]

    def __call__(self, carton: Container, weights: Floats) -> Floats:
        if carton.rate is None:
            return np.full(len(weights), float(carton.cost))
        ends, prices = self._steps(carton.rate, carton.outside)
        return prices[np.searchsorted(ends, weights + float(carton.tare))] + float(carton.cost)


class Estimate:
    """The cost of a range, as the least cost of each order in one of its cartons.

    `products` must each fit some carton. By volume, `spare_parcels` is how many parcels beyond one
    an order are free; any more outweigh all volume.
    """

    def __init__(
        self, orders: Sequence[Problem], products: Sequence[Box], rate: Rate | None, seed: int
    ) -> None:
        self.priced, self.spare_parcels = rate is not None, 0.0
        self._price_scale = len(orders) * float(rate.bands[-1].price or 1) if rate else 1.0
        random, support = np.random.default_rng(seed), float(orders[0].min_support)
        keys = [frozenset(Counter(_shapes(order)).items()) for order in orders]
        distinct, counts = dict(zip(keys, orders, strict=True)), Counter(keys)
        self.orders = [Envelopes(order.boxes, support, random) for order in distinct.values()]
        self.counts = np.array([counts[key] for key in distinct], float)
        totals = list(map(volume_and_weight, distinct.values()))
        self._volumes, self._weights = np.array(totals, float).T
        singles = [Envelopes([attrs.evolve(box, quantity=1)], 0, random) for box in products]
        self.products = Fits(singles)
        self._product_weights = np.array([box.weight for box in products], float)
        self._largest = Fits([_largest(order, random) for order in distinct.values()])
        self._prices, self.fits = _Prices(), Fits(self.orders)
        self._scale = float(self._volumes @ self.counts)
        #: The weight of each column of `costs`: the orders', and then the products'.
        self.weights = np.concatenate([self.counts, np.ones(len(singles))])

    def costs(self, cartons: Sequence[Container]) -> Floats:
        """Return a row for each carton, with the cost of each order and then of each product."""
        rooms = np.array([carton.room for carton in cartons], float)
        limits = [np.inf if (most := x.payload) is None else max(most, 1e-9) for x in cartons]
        volumes, payloads = rooms.prod(1)[:, None], np.array(limits, float)[:, None] * (1 + 1e-9)
        parcels = np.maximum(np.ceil(self._volumes / (_FILL * volumes)), 2)
        parcels = np.where(self.fits(rooms), 1, parcels)
        parcels = np.maximum(parcels, np.ceil(self._weights / payloads))
        alone = (parcels == 1) | self._largest(rooms)
        costs = parcels * (volumes / self._scale)
        if self.priced:
            rows = zip(cartons, self._weights / parcels, strict=True)
            # Between equal prices, less volume wins.
            prices = np.array([self._prices(*row) for row in rows]) / self._price_scale
            costs = parcels * prices + costs * _TIE
        else:
            costs += (parcels - 1) * _PARCEL
        costs = np.where(alone & np.isfinite(costs), costs, _MIXED * _PARCEL)
        held = self.products(rooms) & (self._product_weights <= payloads)
        return np.hstack([costs, np.where(held, 0, _UNSHIPPED)])

    def totals(self, costs: Floats) -> Floats:
        """Return the cost of each range, given a row of its least costs."""
        return self._less_spare(np.einsum("ij,j->i", costs, self.weights))

    def total(self, costs: Floats) -> float:
        """Return the cost of one range, given a row for each carton.

        It is rounded once, so that moves which each lower it cannot form a circle.
        """
        return float(self._less_spare(np.array(math.fsum(costs.min(0) * self.weights))))

    def _less_spare(self, totals: Floats) -> Floats:
        return totals - _PARCEL * np.minimum(totals // _PARCEL, self.spare_parcels)

    def extra_parcels(self, cartons: Sequence[Container]) -> float:
        """Return how many parcels a range needs beyond one an order."""
        least = self.costs(cartons).min(0)[: len(self.counts)]
        return float(least // _PARCEL @ self.counts)

    def learn(self, cartons: Sequence[Container]) -> None:
        """Try each order in earnest in the cartons that have its volume but seem too small."""
        rooms = np.array([carton.room for carton in cartons], float)
        hopeful = ~self.fits(rooms) & self._largest(rooms)
        hopeful &= rooms.prod(1)[:, None] >= self._volumes
        for order, column in zip(self.orders, hopeful.T, strict=True):
            if column.any() and not order.is_settled:
                order.aim_at(rooms[column])
        self.fits = Fits(self.orders)


def _shapes(order: Problem) -> Iterable[tuple[object, ...]]:
    return ((*shape_of(box), box.quantity) for box in order.boxes)


def volume_and_weight(order: Problem) -> tuple[Decimal | int, Decimal | int]:
    """Return the totals of an order's items."""
    volume = sum(box.volume * (box.quantity or 0) for box in order.boxes)
    return volume, sum(box.weight * (box.quantity or 0) for box in order.boxes)


def _largest(order: Problem, random: np.random.Generator) -> Envelopes:
    """Return the envelope of a box that holds any one of an order's items."""
    free = all(box.rotation == "any" for box in order.boxes)
    sides = [
        sorted(box.outer, reverse=True)
        if box.rotation == "any"
        else max(map(tuple, box.orientations), key=lambda way: (-way[2], way[0]))
        for box in order.boxes
    ]
    length, width, height = map(max, zip(*sides, strict=True))
    box = Box("any", length, width, height, rotation="any" if free else "upright")
    return Envelopes([box], 0, random)
