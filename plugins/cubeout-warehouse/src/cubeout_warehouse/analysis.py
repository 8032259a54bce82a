"""Das's (2005) comparison of layouts: each pair (§6), the ranking (§7) and the gain (§8)."""

import math
from collections.abc import Iterator, Mapping, Sequence
from statistics import fmean

import attrs

from cubeout import InputError, Problem
from cubeout_warehouse.allocation import allocate, existing_of, stock_of, total
from cubeout_warehouse.checks import checked_amount
from cubeout_warehouse.matrix import Capacities
from cubeout_warehouse.wording import quoted, shelf_volume

SELECTIVE = "selective"


@attrs.frozen
class PairUse:
    """One box type in one compartment type, in one layout. Shares are from 0 to 1.

    Parameters
    ----------
    box, compartment, layout
        The ids of the types, and the layout's name.
    capacity
        The boxes in a full compartment.
    utilisation : share
        Their share of it.
    empty_volume : volume
        What is left.
    utilisation_gain, empty_reduction : share or None
        Against the best of the layouts before this one: the share of the compartment that is
        gained, and the share of the empty space that goes. None for the first.
    """

    box: str
    compartment: str
    layout: str
    capacity: int
    utilisation: float
    empty_volume: float
    utilisation_gain: float | None
    empty_reduction: float | None


@attrs.frozen
class Ranking:
    """The compartment types in one layout, the best first.

    Parameters
    ----------
    layout
        The layout's name.
    utilisation
        By compartment id, the mean utilisation over the box types.
    overall : share
        The mean of those, weighted by volume.
    """

    layout: str
    utilisation: Mapping[str, float] = attrs.field(hash=False)
    overall: float


@attrs.frozen(kw_only=True)
class Benefit:
    """What changing to one layout is worth.

    Parameters
    ----------
    layout, against
        The layout, and those that it replaces.
    compartments_saved
        Das's estimate: each box type's saving, averaged over the compartment types.
    utilisation : share
        His estimate of the share of the compartments in use that the stock fills.
    boxes_possible, boxes_gained
        How many boxes the whole warehouse then holds, and how many the saved compartments do.
    stock_value, shelving_saved : price or None
        The value of the boxes gained, and the price of the compartments saved. None if no price
        was given.
    compartments_allocated, boxes_short
        Murthy's measure: the fewest compartments that :func:`allocate` finds, and what it leaves.
    """

    layout: str
    against: tuple[str, ...]
    compartments_saved: int
    utilisation: float
    boxes_possible: int
    boxes_gained: int
    stock_value: float | None
    shelving_saved: float | None
    compartments_allocated: int
    boxes_short: int


@attrs.frozen(kw_only=True)
class Analysis:
    """A comparison of layouts.

    Parameters
    ----------
    problem
        The box and compartment types.
    utilisation : share
        The share of the whole warehouse that the stock fills.
    pairs, rankings, benefits
        The three parts of the comparison.
    """

    problem: Problem = attrs.field(repr=False)
    utilisation: float
    pairs: tuple[PairUse, ...] = attrs.field(repr=False)
    rankings: tuple[Ranking, ...]
    benefits: tuple[Benefit, ...]


def _pairs(problem: Problem, layouts: Mapping[str, Capacities]) -> Iterator[PairUse]:
    for box in problem.boxes:
        for room in problem.containers:
            earlier: list[float] = []
            for name, layout in layouts.items():
                share = layout.utilisation(box.id, room.id)
                gain = reduction = None
                if earlier:
                    gain, empty = share - max(earlier), 1 - max(earlier)
                    reduction = gain / empty if empty > 1e-12 else None
                count = int(layout.counts[box.id, room.id])
                left = max(0.0, 1 - share) * float(room.volume)
                yield PairUse(box.id, room.id, name, count, share, left, gain, reduction)
                earlier.append(share)


def _row(layout: Capacities, box: str) -> list[int]:
    return [int(layout.counts[box, room.id]) for room in layout.problem.containers]


def _select(first: Capacities, second: Capacities, turned: set[str]) -> Capacities:
    """Return the layout that is `second` for the box types `turned`, and else `first`."""
    counts = {pair: (second if pair[0] in turned else first).counts[pair] for pair in first.counts}
    return Capacities(first.problem, counts)


def _ranking(name: str, layout: Capacities) -> Ranking:
    boxes, rooms = layout.problem.boxes, layout.problem.containers
    means = {room.id: fmean(layout.utilisation(box.id, room.id) for box in boxes) for room in rooms}
    overall = fmean(means.values(), [float(room.volume) for room in rooms])
    return Ranking(name, dict(sorted(means.items(), key=lambda item: -item[1])), overall)


def _saving(box: str, stock: int, before: Sequence[Capacities], after: Capacities) -> int:
    """Return the mean saving over compartment types, rounded away from zero as in Annexure 7."""
    rows = [_row(layout, box) for layout in (after, *before)]
    fitting = [column for column in zip(*rows, strict=True) if all(column)]
    if not fitting:
        return 0
    new, *old = (sum(-(-stock // held) for held in row) for row in zip(*fitting, strict=True))
    return int(math.copysign(math.ceil(abs(min(old) - new) / len(fitting)), min(old) - new))


def _mean_utilisation(layout: Capacities, stock: Mapping[str, int]) -> float:
    """Return the stock's volume over the room it takes, as a mean over types (Annexure 6)."""
    filled = taken = 0.0
    for box in layout.problem.boxes:
        rooms = zip(layout.problem.containers, _row(layout, box.id), strict=True)
        needs = [-(-stock[box.id] // held) * float(room.volume) for room, held in rooms if held]
        if needs:
            filled += stock[box.id] * float(box.volume)
            taken += fmean(needs)
    return filled / taken if taken else 0.0


@attrs.frozen
class _Site:
    """The totals that every benefit is measured against."""

    stock: Mapping[str, int]
    compartments: int
    utilisation: float
    box_value: float | None
    compartment_price: float | None

    def benefit(self, name: str, layout: Capacities, before: Mapping[str, Capacities]) -> Benefit:
        earlier = list(before.values()) or [layout]
        saved = sum(_saving(box, count, earlier, layout) for box, count in self.stock.items())
        share = _mean_utilisation(layout, self.stock)
        possible = sum(self.stock.values()) * share / self.utilisation
        gained = round(possible / self.compartments * saved)
        best, price = allocate(layout), self.compartment_price
        return Benefit(
            layout=name,
            against=tuple(before),
            compartments_saved=saved,
            utilisation=share,
            boxes_possible=round(possible),
            boxes_gained=gained,
            stock_value=None if self.box_value is None else round(gained * self.box_value, 2),
            shelving_saved=None if price is None else round(saved * price, 2),
            compartments_allocated=best.compartments_used,
            boxes_short=sum(best.short.values()),
        )


def _site(problem: Problem, box_value: float | None, shelf_cost: float | None) -> _Site:
    stock, existing = stock_of(problem), existing_of(problem)
    count, volume = sum(existing.values()), float(total(problem, existing, "volume"))
    if not count or not any(stock.values()):
        raise InputError("an analysis needs at least one box in stock, and one compartment")
    price = None
    if shelf_cost is not None:
        price = checked_amount("shelf_cost", shelf_cost) * shelf_volume(
            volume / count, problem.units
        )
    value = None if box_value is None else checked_amount("box_value", box_value)
    filled = sum(stock[box.id] * float(box.volume) for box in problem.boxes)
    return _Site(stock, count, filled / volume, value, price)


def analyse(
    layouts: Mapping[str, Capacities],
    *,
    box_value: float | None = None,
    shelf_cost: float | None = None,
) -> Analysis:
    """Compare layouts of the same boxes in the same compartments.

    Each is compared with the best of those before it. After the second comes "selective", which
    changes from the first to the second only the box types that gain by it.

    Parameters
    ----------
    layouts
        The layouts by name, today's first. Das's are vertical, horizontal and mixed.
    box_value : price or None
        The value of one box of stock.
    shelf_cost : price or None
        The price of shelving, for a cubic foot where sizes are in inches or feet, and else for a
        cubic metre.

    Returns
    -------
    Analysis
        By pair of types, by compartment type and for the whole warehouse.

    Raises
    ------
    cubeout.InputError
        The layouts are not of the same types.
    """
    if not isinstance(layouts, Mapping) or not layouts:
        raise InputError("layouts: at least one layout is needed, by its name")
    names = list(layouts)
    for name, layout in layouts.items():
        if not isinstance(layout, Capacities) or layout.problem != layouts[names[0]].problem:
            raise InputError(f"layout {quoted(name)}: all must be Capacities of one problem")
    first = layouts[names[0]]
    problem = first.problem
    site = _site(problem, box_value, shelf_cost)
    rankings, benefits = [], []
    for place, (name, layout) in enumerate(layouts.items()):
        before = {earlier: layouts[earlier] for earlier in names[:place]}
        rankings.append(_ranking(name, layout))
        benefits.append(site.benefit(name, layout, before))
        if place == 1 and SELECTIVE not in layouts:
            # Das turns a type for his ranking if it holds more, and for his costs if it saves room.
            fuller = {box for box in site.stock if sum(_row(layout, box)) > sum(_row(first, box))}
            saving = {box for box, n in site.stock.items() if _saving(box, n, [first], layout) > 0}
            rankings.append(_ranking(SELECTIVE, _select(first, layout, fuller)))
            benefits.append(site.benefit(SELECTIVE, _select(first, layout, saving), before))
    return Analysis(
        problem=problem,
        utilisation=site.utilisation,
        pairs=tuple(_pairs(problem, layouts)),
        rankings=tuple(rankings),
        benefits=tuple(benefits),
    )
