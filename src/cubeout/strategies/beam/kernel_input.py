"""What the kernel is asked: one container, and a row of figures for each type of box on offer."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from cubeout.strategies.beam.balance import Window
from cubeout.strategies.beam.instance import EXACT_DOUBLES, SAFETY, ContainerType, Counts, Triple

#: The kernel tells this many phases and priorities apart; later ones are merged.
_MOST_LEVELS = 64
#: The score counts volume times value per room used to this power, so it seeks dense value.
_DENSITY_POWER = 1.5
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


class KernelInput(NamedTuple):
    """The fields that the kernel's `read_task` reads, and the type behind each row of `items`."""

    types: list[int]
    items: list[tuple[object, ...]]
    size: Triple
    max_weight: float
    support: tuple[float, float]
    bearing: bool
    stops: bool
    check_steps: bool
    check_loads: bool
    window: Window | None
    fixed: list[tuple[int, Triple, Triple]]
    #: A load worth this much cannot be bettered.
    ceiling: float
    grace: int = _GRACE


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


def room_used(bin: ContainerType, counts: Counts, values: Sequence[float]) -> dict[int, float]:
    """Return each type's share of a container: volume and weight, mixed as they are scarce."""
    instance = bin.instance
    by_volume = {item: instance.volumes[item] / bin.volume for item in counts}
    if instance.weight_of(counts) <= bin.max_weight:
        return by_volume
    mixes = (
        {
            item: (1 - mix) * share + mix * instance.weights[item] / bin.max_weight
            for item, share in by_volume.items()
        }
        for mix in (0.0, 0.1, 0.3, 0.6, 0.99)
    )
    return min(mixes, key=lambda uses: knapsack(counts, values, uses))


def _ceiling(bin: ContainerType, counts: Counts, values: Sequence[float]) -> float:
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


def kernel_input(bin: ContainerType, candidates: Candidates) -> KernelInput:
    """Return the request to fill `bin` from an offer, all of whose boxes fit it."""
    instance, counts, values = bin.instance, candidates.counts, candidates.values
    types = sorted(counts.keys() | {stack[0] for stack in bin.fixed})
    phases, ranks = _levels(candidates.phases, counts), _levels(candidates.ranks, counts)
    uses = room_used(bin, counts, values)
    densest = max((values[item] / uses[item] for item in counts), default=1.0)
    stops, items = "stop" in instance.rules, []
    for item in types:
        use = uses.get(item, 1.0)
        density = min(values[item] / use / densest, 1.0)
        items.append(
            (
                bin.orientations[item],
                counts.get(item, 0),
                instance.weights[item],
                values[item],
                max(use * density**_DENSITY_POWER, _LEAST_SCORE_WEIGHT),
                instance.max_loads[item],
                stops and (instance.boxes[item].stop or 0),
                phases.get(item, 0),
                ranks.get(item, 0),
            )
        )
    weight = instance.weight_of(counts) + sum(instance.weights[stack[0]] for stack in bin.fixed)
    limit = bin.max_weight if bin.max_weight < EXACT_DOUBLES else bin.max_weight * (1 - SAFETY)
    ranked = any(ranks.values())
    return KernelInput(
        types=types,
        items=[*items],
        size=bin.size,
        max_weight=limit if weight > bin.max_weight else math.inf,
        support=instance.support,
        bearing="max_load" in instance.rules,
        stops=stops,
        check_steps=any(rule.incremental for rule in instance.foreign),
        check_loads=any(not rule.incremental for rule in instance.foreign),
        window=bin.balance and bin.balance.window(min(weight, bin.max_weight)),
        fixed=[(types.index(item), corner, box) for item, corner, box, _ in bin.fixed],
        ceiling=math.inf if ranked or not counts else _ceiling(bin, counts, values),
    )
