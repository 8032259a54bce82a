"""Filltype II: several orders over several containers (Medinoğlu 2009, section 3.3.9)."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import groupby
from typing import NamedTuple

import attrs

from cubeout import InputError
from cubeout_filltype.blocks import Block, fullest, shortest
from cubeout_filltype.cartons import Catalogue, catalogue, catalogues
from cubeout_filltype.layers import Pattern, is_free
from cubeout_filltype.plans import Stowed, check_size, plan_of
from cubeout_filltype.results import Section, Shipment
from cubeout_filltype.scale import Scale
from cubeout_filltype.study import Item, Study

#: The thesis compares the volumes of items by a stack of one and this many more.
_RANKING_STACK = 50
#: An estimate in floats is lowered by this, so that it never rules out an exact fit.
_ROUNDING = 1 - 1e-9


@attrs.define
class _Order:
    """What is left of an order, and the cartons that it may still have."""

    item: Item
    left: int
    cartons: Catalogue
    #: The least room that one item takes, in any of the cartons.
    item_volume: float


class _Part(NamedTuple):
    """A section, in steps."""

    stowed: Stowed
    length: int
    cut: bool


class _Floor:
    """One container as it is filled. The next section takes part of the length of `room`."""

    def __init__(self, scale: Scale) -> None:
        self.room = scale.room
        self.x, self.y = scale.origin
        self.across = False
        self.volume = 0
        self.parts: list[_Part] = []

    def stow(self, order: _Order, length: int, block: Block) -> None:
        """Give an order the next `length` of the room. The rest turns if it is then the shorter."""
        order.left = max(0, order.left - block.items)
        order.cartons = catalogue([block.carton])  # A cut order keeps its carton.
        stowed = Stowed(order.item.id, block, self.x, self.y, self.across)
        self.parts.append(_Part(stowed, length, cut=order.left > 0))
        self.volume += block.cartons * block.carton.volume
        if self.across:
            self.y += length
        else:
            self.x += length
        rest = self.room.length - length
        payload = self.room.payload - block.cartons * block.carton.weight
        self.room = self.room._replace(length=rest, payload=payload)
        if rest <= self.room.width:
            self.room = self.room._replace(length=self.room.width, width=rest)
            self.across = not self.across


def _rank(item: Item) -> tuple[int, Fraction]:
    """Put the higher priority first, then the order with the greater estimated volume."""
    length, width, height, step = map(
        Fraction, (*item.base, item.height, item.nesting_step or item.height)
    )
    return -item.priority, -length * width * (height + _RANKING_STACK * step) * (item.quantity or 0)


def _may_hold(floor: _Floor, order: _Order, items: float) -> bool:
    """Return False if volume alone rules `items` out, which spares most searches."""
    room = floor.room
    return items * order.item_volume * _ROUNDING <= room.length * room.width * room.height


def _load_whole(floor: _Floor, order: _Order, scale: Scale, free: bool) -> None:
    if _may_hold(floor, order, order.left):
        found = shortest(order.cartons, order.left, floor.room, scale, free)
        if found:
            floor.stow(order, *found)


def _load_part(floor: _Floor, order: _Order, scale: Scale, free: bool) -> bool:
    """Fill the rest of the container with part of an order, if that is worth a cut.

    In an empty container it always is, or an order of several containers would never leave.
    """
    enough = Fraction(scale.study.min_split) * order.left if floor.parts else 0
    if not _may_hold(floor, order, float(enough)):
        return False
    for block in fullest(order.cartons, floor.room, scale, free):
        if block.items > enough:
            block = block._replace(cartons=min(block.cartons, -(-order.left // block.carton.items)))
            used = sorted(block.layer.rectangles())[: block.cartons]
            floor.stow(order, max(x + dx for x, _, dx, _ in used), block)
            return True
    return False


def _fill(waiting: list[_Order], scale: Scale, free: bool) -> _Floor:
    """Fill one container: at each priority, whole orders first, and then perhaps a part of one."""
    floor = _Floor(scale)
    for _, group in groupby(waiting, key=lambda order: order.item.priority):
        peers = list(group)
        for order in peers:
            _load_whole(floor, order, scale, free)
        if floor.parts and scale.share(floor.volume) >= Fraction(scale.study.target_utilization):
            break
        if any(_load_part(floor, order, scale, free) for order in peers if order.left):
            break
    return floor


def _ship(ranked: list[_Order], scale: Scale, free: bool) -> list[_Floor]:
    waiting = [attrs.evolve(order) for order in ranked]
    floors: list[_Floor] = []
    cartons = 0
    while waiting := [order for order in waiting if order.left]:
        floors.append(_fill(waiting, scale, free))
        cartons += sum(part.stowed.block.cartons for part in floors[-1].parts)
        check_size(cartons)
    return floors


def _expense(floors: list[_Floor]) -> tuple[int, int]:
    """Prefer fewer containers, then more floor left in the last."""
    return len(floors), -floors[-1].room.length * floors[-1].room.width


def _ranked(scale: Scale) -> list[_Order]:
    items = scale.study.items
    missing = [index for index, item in enumerate(items) if item.quantity is None]
    if missing:
        raise InputError(*(f"items[{n}].quantity is missing; an order needs one" for n in missing))
    ranked = []
    fewest = 0
    for item, cartons in catalogues(sorted((i for i in items if i.quantity), key=_rank), scale):
        every = [each for alike in cartons.values() for each in alike]
        quantity = item.quantity or 0
        fewest += quantity // max(each.items for each in every)
        ranked.append(_Order(item, quantity, cartons, min(c.volume / c.items for c in every)))
    if not ranked:
        raise InputError("items: every quantity is 0, so there is nothing to load")
    check_size(fewest)
    return ranked


def _sections(floors: list[_Floor], scale: Scale) -> Iterator[Section]:
    size = scale.lengths.size
    for number, floor in enumerate(floors, 1):
        for stowed, length, cut in floor.parts:
            yield Section(
                id=stowed.id,
                container=number,
                x=size(stowed.x),
                y=size(stowed.y),
                direction="across" if stowed.across else "along",
                section_length=size(length),
                cut=cut,
                loading=stowed.block.loading(scale),
            )


def orders(study: Study, pattern: Pattern = "free") -> Shipment:
    """Return the study's orders in as many containers as they need, each in its own section.

    Every order gets the carton that makes its section shortest. It is met in full, and passed by no
    more than one carton holds.

    Parameters
    ----------
    study
        The container, the limits of a carton and the items, each with a `quantity`.
    pattern
        "strips" lays cartons in straight rows, as the thesis does. "free" takes the best layers
        that :func:`cubeout.best_layer` finds, and never needs more containers.

    Returns
    -------
    Shipment
        Each order's section, and a plan of the containers.

    Raises
    ------
    cubeout.InputError
        Some item has no quantity or can have no carton, or the container's `quantity` is too few.
    """
    scale = Scale(study)
    patterns = (True, False) if is_free(pattern) else (False,)
    ranked = _ranked(scale)
    # The procedure is greedy, so shorter sections early on do not always end better.
    floors = min((_ship(ranked, scale, free) for free in patterns), key=_expense)
    stock = scale.container.quantity
    if stock is not None and len(floors) > stock:
        raise InputError(f"container.quantity: {stock} is too few; the orders take {len(floors)}")
    plan = plan_of([[part.stowed for part in floor.parts] for floor in floors], scale)
    return Shipment(sections=tuple(_sections(floors, scale)), plan=plan)
