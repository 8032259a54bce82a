"""Past orders: a sample to choose from, another to judge on, and the products of all."""

import operator
import random
from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

import attrs

from cubeout import Box, InputError, Problem
from cubeout_carton_range.estimate import shape_of, volume_and_weight

#: More orders than this change the range little, and take time and memory.
_MOST_CHOSEN_FROM, _MOST_JUDGED_ON = 4_000, 500
#: One order in this many is kept back to judge on.
_KEPT_BACK = 5
#: Laying an order out takes the cube of its lines. A larger one is freight, not a parcel.
_MOST_LINES = 200


class History(NamedTuple):
    """No order is in both samples."""

    to_choose_from: list[Problem]
    to_judge_on: list[Problem]
    products: list[Box]


def _plain(order: Problem) -> Problem | None:
    """Return an order as any range can take it, or None if it is empty."""
    name = f"order {order.meta['order']}" if "order" in order.meta else "an order"
    if len(order.boxes) > _MOST_LINES:
        raise InputError(
            f"{name} has {len(order.boxes):,} products, and the limit is {_MOST_LINES}"
        )
    if any(box.quantity is None for box in order.boxes):
        raise InputError(f"{name} has a product with no quantity")
    if all(box.quantity and not box.containers for box in order.boxes):
        return order
    boxes = [attrs.evolve(box, containers=None) for box in order.boxes if box.quantity]
    return attrs.evolve(order, boxes=boxes) if boxes else None


def _hardest(products: Iterable[Box]) -> list[Box]:
    """Return the products less those that fit wherever another does, being smaller and lighter."""
    kept: dict[object, list[tuple[list[Decimal], Box]]] = {}
    for box in sorted(products, key=lambda box: (-box.volume, -box.weight)):
        figures = [*(sorted(box.outer) if box.rotation == "any" else box.outer), box.weight]
        alike = kept.setdefault(box.rotation, [])
        if not any(all(map(operator.le, figures, other)) for other, _ in alike):
            alike.append((figures, box))
    return [box for alike in kept.values() for _, box in alike]


def read_history(orders: Iterable[Problem], others: Iterable[Box], seed: int) -> History:
    """Take each order once. Of the `others`, products count that are no larger than an order."""
    draw, most = random.Random(seed), _MOST_CHOSEN_FROM + _MOST_JUDGED_ON
    sample: list[Problem] = []
    products: dict[object, Box] = {}
    for seen, order in enumerate(filter(None, map(_plain, orders))):
        if sample and order.units != sample[0].units:
            raise InputError("the orders must all have the same units")
        products.update((shape_of(box), box) for box in order.boxes)
        if seen < most:
            sample.append(order)
        elif (place := draw.randrange(seen + 1)) < most:
            sample[place] = order
    if len(sample) < 2:
        raise InputError("it takes at least two orders: one to choose from and one to judge on")
    draw.shuffle(sample)
    longest = max(max(box.outer) for box in products.values())
    bulkiest = max(volume for volume, _ in map(volume_and_weight, sample))
    usual = [box for box in others if max(box.outer) <= longest and box.volume <= bulkiest]
    held = max(1, min(len(sample) // _KEPT_BACK, _MOST_JUDGED_ON))
    return History(sample[held:], sample[:held], _hardest([*products.values(), *usual]))
