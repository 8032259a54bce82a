"""Every carton that an item can have within the limits, or the limit that leaves it none.

A carton fits its contents tightly, as in the thesis, so its sizes go up in steps.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from itertools import product
from typing import NamedTuple

from cubeout import InputError
from cubeout_filltype.layouts import Layout, layouts
from cubeout_filltype.results import Carton
from cubeout_filltype.scale import Scale
from cubeout_filltype.study import Item
from cubeout_filltype.values import quoted

#: Listing and rating this many takes about a second. A cup has a few hundred.
MAX_CARTONS = 250_000
#: Past this, the units of the carton and of the container surely differ.
MAX_A_LAYER = 100_000
_SIDES = ("length", "width", "height")


class Candidate(NamedTuple):
    """A full carton, in steps. Today's carton has no layout."""

    length: int
    width: int
    height: int
    items: int
    weight: int
    layout: Layout | None = None
    counts: tuple[int, int, int] = (0, 0, 0)

    @property
    def volume(self) -> int:
        """Its outside volume."""
        return self.length * self.width * self.height

    def most_by_weight(self, payload: float) -> float:
        """Return how many of it `payload` allows, which may be infinity."""
        return payload // self.weight if self.weight and payload != math.inf else math.inf

    def carton(self, scale: Scale) -> Carton:
        """Return it in the study's units."""
        size = scale.lengths.size
        return Carton(
            length=size(self.length),
            width=size(self.width),
            height=size(self.height),
            items=self.items,
            weight=scale.weights.size(self.weight),
            arrangement=self.layout.arrangement(self.counts, scale.lengths)
            if self.layout
            else None,
        )


#: Cartons by the length and the width that they share, and so by the layers that they make.
Catalogue = dict[tuple[int, int], list[Candidate]]


def catalogue(cartons: Iterable[Candidate]) -> Catalogue:
    """Group cartons by their base. Of those with the same sizes, keep the one that holds most."""
    fullest: dict[tuple[int, int, int], Candidate] = {}
    for each in cartons:
        key = max(each.length, each.width), min(each.length, each.width), each.height
        if each.items > fullest.setdefault(key, each).items:
            fullest[key] = each
    grouped: Catalogue = {}
    for (long, short, _), each in fullest.items():
        grouped.setdefault((long, short), []).append(each)
    return grouped


def _check_layer(field: str, carton: Candidate, scale: Scale) -> None:
    if scale.room.length * scale.room.width > MAX_A_LAYER * carton.length * carton.width:
        raise InputError(
            f"{field}: a layer could have more than the limit of {MAX_A_LAYER:,} cartons of "
            f"{scale.length_text(carton.length, carton.width)}; check the units"
        )


def todays(item: Item, scale: Scale) -> Candidate | None:
    """Return the carton that `item` goes in today, if it has one."""
    today = item.current_carton
    if today is None:
        return None
    length, width, height = map(scale.lengths.steps, (today.length, today.width, today.height))
    tare, each = map(scale.weights.steps, (scale.study.carton.tare, item.weight))
    carton = Candidate(length, width, height, today.items, tare + today.items * each)
    _check_layer(f"item {quoted(item.id)}: current_carton", carton, scale)
    return carton


def _spans(scale: Scale) -> list[tuple[int, int]]:
    """Return the least and the most of each of a carton's sizes."""
    steps = scale.lengths.steps
    ends = (getattr(scale.study.carton, side) for side in _SIDES)
    return [(-steps(least.copy_negate()), steps(most)) for least, most in ends]


def _within_spans(item: Item, scale: Scale) -> list[Layout]:
    """Return the layouts that can make all three sizes."""
    able = list(layouts(item, scale))
    for axis, (least, most) in enumerate(_spans(scale)):
        series = [layout.sides[axis] for layout in able]
        able = [layout for layout in able if layout.sides[axis].counts(least, most)]
        if not able:
            nexts = [(each, each.counts(least, most).start) for each in series]
            below = [each.size(count - 1) for each, count in nexts if count > each.fewest]
            above = scale.length_text(min(each.size(count) for each, count in nexts))
            nearest = f"are {scale.length_text(max(below))} and {above}" if below else f"is {above}"
            low, high = getattr(scale.study.carton, _SIDES[axis])
            raise InputError(
                f"carton.{_SIDES[axis]}: no whole number of items makes a {_SIDES[axis]} from "
                f"{low:f} to {high:f} {scale.study.units.length}; the nearest {nearest}"
            )
    return able


def _listed(item: Item, scale: Scale) -> Iterator[Candidate]:
    """Yield the cartons within the size limits: of those past the container, only the smallest."""
    longest = max(scale.room.length, scale.room.width)
    choices = []
    for layout in _within_spans(item, scale):
        counts = [
            side.counts(least, min(most, room)) or side.counts(least, most)[:1]
            for side, (least, most), room in zip(
                layout.sides, _spans(scale), (longest, longest, scale.room.height), strict=True
            )
        ]
        choices.append((layout, counts))
    total = sum(math.prod(map(len, counts)) for _, counts in choices)
    if total > MAX_CARTONS:
        raise InputError(
            f"carton: its size limits allow {total:,} cartons, and at most {MAX_CARTONS:,} are "
            "searched; narrow them, or give a pack of several items as the item"
        )
    tare, each = map(scale.weights.steps, (scale.study.carton.tare, item.weight))
    for layout, counts in choices:
        along, across, up = layout.sides
        for m, n in product(*counts[:2]):
            length, width, stacks = along.size(m), across.size(n), layout.stacks(m, n)
            for k in counts[2]:
                held = stacks * k
                yield Candidate(
                    length, width, up.size(k), held, tare + held * each, layout, (m, n, k)
                )


def _size_limits(scale: Scale) -> Iterator[tuple[str, str, Callable[[Candidate], bool]]]:
    """Yield the name, the value and the test of each limit that the container sets on a size."""
    room, door, steps = scale.room, scale.container.door, scale.lengths.steps
    yield "container.height", scale.length_text(room.height), lambda c: c.height <= room.height
    short, long = sorted((room.length, room.width))
    yield (
        "container.length and container.width",
        scale.length_text(room.length, room.width),
        lambda c: min(c.length, c.width) <= short and max(c.length, c.width) <= long,
    )
    if door:
        width, height = steps(door.width), steps(door.height)
        yield (
            "container.door",
            scale.length_text(width, height),
            lambda c: min(c.length, c.width) <= width and c.height <= height,
        )


def enters(carton: Candidate, scale: Scale) -> bool:
    """Return whether a carton goes into the empty container."""
    return all(keeps(carton) for _, _, keeps in _size_limits(scale))


def _allowed(item: Item, scale: Scale) -> list[Candidate]:
    cartons = list(_listed(item, scale))
    for limit, value, keeps in _size_limits(scale):
        kept = list(filter(keeps, cartons))
        if not kept:
            smallest = scale.length_text(*min(cartons, key=lambda each: each.volume)[:3])
            raise InputError(f"{limit}: the smallest carton, {smallest}, does not fit in {value}")
        cartons = kept
    for owner, most in (
        ("carton", scale.study.carton.max_weight),
        ("container", scale.container.max_weight),
    ):
        lightest, steps = min(each.weight for each in cartons), scale.weight_limit(most)
        if lightest > steps:
            raise InputError(
                f"{owner}.max_weight: the lightest carton within the size limits weighs "
                f"{scale.weight_text(lightest)}, and the limit is {most:f}"
            )
        cartons = [each for each in cartons if each.weight <= steps]
    _check_layer("carton", min(cartons, key=lambda each: each.length * each.width), scale)
    return cartons


def catalogues(items: Iterable[Item], scale: Scale) -> Iterator[tuple[Item, Catalogue]]:
    """Yield each item with its cartons; at the end, raise InputError for all that have none."""
    faults: list[str] = []
    for item in items:
        try:
            cartons = catalogue(_allowed(item, scale))
        except InputError as error:
            faults += error.at(f"item {quoted(item.id)}").messages
        else:
            if not faults:
                yield item, cartons
    if faults:
        raise InputError(*faults)
