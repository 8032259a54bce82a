"""What the kernel is asked: one container, and a row of figures for each type of box on offer."""

import math
from bisect import bisect_right
from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import accumulate
from typing import Any, NamedTuple

from cubeout.instance.boxes import UNBOUNDED, Counts, Triple
from cubeout.strategies.beam.balance import Window
from cubeout.strategies.beam.instance import EXACT_DOUBLES, SAFETY, Bin, PoseLimits, at_most

#: The kernel tells this many phases and priorities apart; later ones are merged.
_MOST_LEVELS = 64
#: The score counts volume times value per room used to this power, so it seeks dense value.
_DENSITY_POWER = 1.5
#: A box that must stay low scores more, by this power of how low, up to so many times lower.
_LOW_POWER, _MOST_LIFT = 0.5, 8.0
#: Under orderings a box scores by this power of the share of the cargo that it may carry.
_CARRIER_POWER, _LEAST_CARRIED = 1.0, 0.1
#: Cargo that fills this share of the room above a contour's floor may overhang its slopes.
_CROWDED = 0.7
#: Single-precision scores stay above zero from here.
_LEAST_SCORE_WEIGHT = 1e-18
#: The work that a first load may take although time is up: ten milliseconds or so.
_GRACE = 10_000_000


class Candidates(NamedTuple):
    """Boxes to choose from, and how to choose."""

    counts: Counts
    values: Sequence[float]
    #: By type: boxes wait until none with a lower key has a place.
    phases: Mapping[int, tuple[int, ...]] = {}
    #: By type: any value at a lower key counts for more than all at a higher one.
    ranks: Mapping[int, tuple[int, ...]] = {}


class Row(NamedTuple):
    """A type of box, as the kernel's `Item`."""

    orientations: list[Triple]
    limits: list[PoseLimits]
    boxes: int
    weight: int
    value: float
    score_weight: float
    headroom: float
    stack_class: int
    stop: int
    phase: int
    rank: int


class KernelInput(NamedTuple):
    """The fields that the kernel's `read_task` reads, and the type behind each row of `items`."""

    types: list[int]
    items: list[Row]
    size: Triple
    max_weight: float
    support: tuple[float, float]
    bearing: bool
    stacking: bool
    heights: bool
    stops: bool
    #: The limit of each resource that may run out, and its use by row and then resource.
    limits: list[float]
    uses: list[int]
    #: By row and then ordering, a key and a limit.
    orderings: list[int]
    window: Window | None
    fixed: list[tuple[int, Triple, Triple, PoseLimits]]
    #: A load worth this much cannot be bettered.
    ceiling: float
    grace: int = _GRACE
    #: Whether the host is asked about each step, and about each finished load.
    check_steps: bool = False
    check_loads: bool = False
    #: The ends of the level floor, if boxes are to overhang the slopes beyond them.
    level_floor: tuple[int, int] | None = None
    #: Whether blocks may bridge holes, and stand on cylinders; how high those on the floor may be.
    bridges: bool = False
    discs_carry: bool = False
    first_roof: int = UNBOUNDED
    #: These follow from `size`: each solid's corner, extent and limits; clusters of cylinders.
    solids: Sequence[tuple[Sequence[int], Sequence[int], PoseLimits]] = ()
    clusters: Sequence[Any] = ()


def _levels(keys: Mapping[int, tuple[int, ...]], counts: Counts) -> dict[int, int]:
    distinct = sorted({keys[item] for item in counts}) if keys else []
    level = {key: min(number, _MOST_LEVELS - 1) for number, key in enumerate(distinct)}
    return {item: level[keys[item]] for item in counts} if keys else {}


def knapsack(counts: Counts, values: Sequence[float], uses: Mapping[int, float]) -> float:
    """Return the most value in a room of 1, if boxes could be cut up."""
    room, total = 1.0, 0.0
    for item in sorted(counts, key=lambda item: uses[item] / values[item]):
        taken = min(counts[item], room / uses[item]) if uses[item] else counts[item]
        total, room = total + taken * values[item], max(room - taken * uses[item], 0.0)
    return total


def room_used(bin: Bin, counts: Counts, values: Sequence[float]) -> dict[int, float]:
    """Return each type's share of a container: volume and resources, mixed as they are scarce."""
    shares = {item: bin.instance.volumes[item] / bin.volume for item in counts}
    for uses, limit in _scarce(bin.capacities(), counts):
        mixes = [
            {item: (1 - mix) * share + mix * uses[item] / limit for item, share in shares.items()}
            for mix in (0.0, 0.1, 0.3, 0.6, 0.99)
        ]
        shares = min(mixes, key=lambda mixed: knapsack(counts, values, mixed))
    return shares


def _scarce(
    capacities: Sequence[tuple[list[int], float]], counts: Counts
) -> list[tuple[list[int], float]]:
    """Return the uses and the limit of each resource that some boxes would run out of."""
    return [
        (uses, limit)
        for uses, limit in capacities
        if 0 < limit < math.inf and sum(uses[item] * n for item, n in counts.items()) > limit
    ]


def _carried_shares(bin: Bin, counts: Counts) -> dict[int, float]:
    """Return the share of the cargo's volume that orderings let each type carry."""
    instance = bin.instance
    shares = dict.fromkeys(counts if instance.orderings else (), 1.0)
    for keys, limits in instance.orderings:
        order = sorted(counts, key=keys.__getitem__)
        below = [0, *accumulate(instance.volumes[item] * counts[item] for item in order)]
        for item in counts:
            carried = below[bisect_right(order, limits[item], key=keys.__getitem__)]
            shares[item] = min(shares[item], carried / max(below[-1], 1))
    return shares


def _ceiling(bin: Bin, counts: Counts, values: Sequence[float]) -> float:
    instance = bin.instance
    bound = bin.volume * max(values[item] / instance.volumes[item] for item in counts)
    if bin.max_weight < math.inf and all(instance.weights[item] for item in counts):
        by_weight = max(values[item] / instance.weights[item] for item in counts)
        bound = min(bound, bin.max_weight * by_weight)
    each = sum(values[item] * count for item, count in counts.items())
    # No sum of values lies between the bound and the multiple of their common divisor below it.
    if bound < each < EXACT_DOUBLES and all(values[item] % 1 == 0 for item in counts):
        common = math.gcd(*(int(values[item]) for item in counts))
        bound = bound * (1 + SAFETY**1.5) // common * common
    return bound


def _needs_the_slopes(bin: Bin, counts: Counts) -> bool:
    """Return whether some boxes are too many, or one too wide, to stay above the level floor."""
    width = bin.level_floor[1] - bin.level_floor[0]
    return width < bin.size[1] and (
        bin.instance.volume_of(counts) > _CROWDED * bin.size[0] * width * bin.size[2]
        or any(all(dy > width for _, dy, _ in bin.orientations[item]) for item in counts)
    )


def kernel_input(bin: Bin, candidates: Candidates) -> KernelInput:
    """Return the request to fill `bin` from an offer, all of whose boxes fit it."""
    instance, counts, values = bin.instance, candidates.counts, candidates.values
    types = sorted(counts.keys() | {stack[0] for stack in bin.fixed})
    phases, ranks = _levels(candidates.phases, counts), _levels(candidates.ranks, counts)
    uses = room_used(bin, counts, values)
    densest = max((values[item] / uses[item] for item in counts), default=1.0)
    heights, carried = bool(instance.heights) or bin.has_learnt, _carried_shares(bin, counts)
    items = []
    for item in types:
        use = uses.get(item, 1.0)
        weight = use * min(values[item] / use / densest, 1.0) ** _DENSITY_POWER
        if heights:
            weight *= min(bin.size[2] / bin.known_reach(item), _MOST_LIFT) ** _LOW_POWER
        if carried:
            weight *= (_LEAST_CARRIED + carried.get(item, 1.0)) ** _CARRIER_POWER
        items.append(
            Row(
                bin.orientations[item],
                [bin.pose_limits(item, each) for each in bin.orientations[item]],
                counts.get(item, 0),
                instance.weights[item],
                values[item],
                max(weight, _LEAST_SCORE_WEIGHT),
                carried[item] * bin.size[2] if item in carried else math.inf,
                instance.classes[item] if instance.classes else 0,
                instance.stops[item],
                phases.get(item, 0),
                ranks.get(item, 0),
            )
        )
    everything = dict(Counter(counts) + Counter(item for item, *_ in bin.fixed))
    total, resources = instance.weight_of(everything), _scarce(bin.capacities()[1:], everything)
    on_discs = instance.discs_carry and not instance.cylinders.issuperset(counts)
    ranked = any(ranks.values())
    return KernelInput(
        types=types,
        items=items,
        size=bin.size,
        max_weight=at_most(bin.max_weight) if total > bin.max_weight else math.inf,
        support=instance.share,
        bearing=instance.bearing,
        stacking=instance.stacking,
        heights=heights,
        stops=instance.unloading,
        limits=[
            at_most(limit - sum(uses[item] for item, *_ in bin.fixed)) for uses, limit in resources
        ],
        uses=[uses[item] for item in types for uses, _ in resources],
        orderings=[part[item] for item in types for each in instance.orderings for part in each],
        window=bin.balance and bin.balance.window(min(total, bin.max_weight)),
        fixed=[
            (types.index(item), corner, box, instance.fixed_limits(item, box[2]))
            for item, corner, box, _ in bin.fixed
        ],
        bridges=bool(bin.container.obstacles) or on_discs,
        discs_carry=on_discs,
        level_floor=bin.level_floor if _needs_the_slopes(bin, counts) else None,
        ceiling=math.inf if ranked or not counts else _ceiling(bin, counts, values),
    )
