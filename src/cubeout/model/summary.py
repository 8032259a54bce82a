"""The figures that describe a plan."""

from collections import Counter
from collections.abc import Iterable, Sequence
from decimal import Decimal, localcontext
from functools import cache, partial

import attrs

from cubeout.model.leftovers import Unpacked
from cubeout.model.numbers import EXACT, ZERO, tidy
from cubeout.model.parcel import as_used, charge, size_of
from cubeout.model.placement import Load, count_boxes
from cubeout.model.problem import Problem
from cubeout.model.shapes import is_shaped, room_taken
from cubeout.model.size import Size
from cubeout.model.stages import built_pallets, unfolded


@attrs.frozen(kw_only=True)
class LoadSummary:
    """The figures of one load.

    Parameters
    ----------
    container
        The container's id.
    boxes
        How many boxes it holds.
    volume : volume
        That of its boxes. The room in a nest counts once, and an upright cylinder's as round.
    weight : weight
        That of its boxes.
    value : number
        That of its boxes.
    utilisation : share
        The share of the container's volume that is filled, from 0 to 1.
    weight_use : share or None
        The share of the weight limit that is used, if there is a limit.
    centre_of_gravity : tuple of length or None
        x, y and z. Where no box has a weight, the centre of the cargo's volume.
    cost : price
        The whole price: the container's cost, and its rate's price.
    used_length, used_height : length
        The greatest x and z that the cargo reaches.
    gross_weight : weight
        What the container weighs with its cargo.
    billed_weight : weight or None
        The weight that the container's rate charges for, if it has one.
    size
        The inside sizes of a carton that is made to size.
    """

    container: str
    boxes: int
    volume: Decimal
    weight: Decimal
    value: Decimal
    utilisation: float
    weight_use: float | None
    centre_of_gravity: tuple[float, float, float] | None
    cost: Decimal
    used_length: Decimal = ZERO
    used_height: Decimal = ZERO
    gross_weight: Decimal = ZERO
    billed_weight: Decimal | None = None
    size: Size | None = None


@attrs.frozen(kw_only=True)
class Summary:
    """The figures of a whole plan.

    Parameters
    ----------
    boxes, unpacked
        How many boxes are packed, and how many are left out.
    containers
        How many containers are used.
    volume : volume
        That of the packed boxes.
    weight : weight
        That of the packed boxes.
    value : number
        That of the packed boxes.
    container_volume : volume
        That of the containers used.
    cost : price
        That of the containers used.
    utilisation : share
        The share of their volume that is filled, from 0 to 1.
    loads
        The figures of each load.
    """

    boxes: int
    unpacked: int
    containers: int
    volume: Decimal
    weight: Decimal
    value: Decimal
    container_volume: Decimal
    cost: Decimal
    utilisation: float
    loads: tuple[LoadSummary, ...]


def _total(values: Iterable[Decimal]) -> Decimal:
    return tidy(sum(values, ZERO))


def _centre(load: Load, masses: dict[str, Decimal]) -> tuple[float, float, float] | None:
    total = x = y = z = ZERO
    for one in load.placements:
        mass = masses[one.box]
        total += mass
        x += mass * (one.x + one.x + one.dx)
        y += mass * (one.y + one.y + one.dy)
        z += mass * (one.z + one.z + one.dz)
    if not total:
        return None
    return float(x / total) / 2, float(y / total) / 2, float(z / total) / 2


def _summarise_load(problem: Problem, load: Load) -> LoadSummary:
    container, size = as_used(problem, load), size_of(problem.container(load.container), load)
    counts = Counter(one.box for one in load.placements)
    boxes = [(problem.box(name), count) for name, count in counts.items()]
    volume = _total(box.volume * count for box, count in boxes)
    if any(is_shaped(box) for box, _ in boxes):
        volume = tidy(room_taken(load.placements, [problem.box(p.box) for p in load.placements]))
    weight = _total(box.weight * count for box, count in boxes)
    gross, rate, payload = tidy(container.tare + weight), container.rate, container.payload
    return LoadSummary(
        container=container.id,
        boxes=len(load.placements),
        volume=volume,
        weight=weight,
        value=_total(box.worth * count for box, count in boxes),
        utilisation=float(volume / container.volume),
        weight_use=float(weight / payload) if payload and payload > 0 else None,
        centre_of_gravity=_centre(
            load, {box.id: box.weight if weight else box.volume for box, _ in boxes}
        ),
        cost=charge(container, weight),
        used_length=tidy(max((one.x + one.dx for one in load.placements), default=ZERO)),
        used_height=tidy(max((one.z + one.dz for one in load.placements), default=ZERO)),
        gross_weight=gross,
        billed_weight=rate.billed_weight(container.outside, gross) if rate else None,
        size=size,
    )


def summarise(problem: Problem, loads: Iterable[Load], unpacked: Iterable[Unpacked]) -> Summary:
    """Return the figures of a plan whose ids are all known."""
    with localcontext(EXACT):
        each = tuple(map(cache(partial(_summarise_load, problem)), loads))
        volume = _total(load.volume for load in each)
        room = _total((load.size or problem.container(load.container)).volume for load in each)
        return Summary(
            boxes=sum(load.boxes for load in each),
            unpacked=sum(left.quantity or 0 for left in unpacked),
            containers=len(each),
            volume=volume,
            weight=_total(load.weight for load in each),
            value=_total(load.value for load in each),
            container_volume=room,
            cost=_total(load.cost for load in each),
            utilisation=float(volume / room) if room else 0.0,
            loads=each,
        )


def summarise_stages(
    problem: Problem,
    pallets: Sequence[Load],
    loads: Sequence[Load],
    unpacked: Iterable[Unpacked],
    first: Summary,
    second: Summary,
) -> Summary:
    """Return the figures of a plan with pallets, from all its loads and each stage's figures.

    Boxes, volume and value are the cargo's own. Weight and cost include the pallets, and a centre
    of gravity is that of the boxes and the decks where they stand.
    """
    counts, built = count_boxes([*pallets, *loads]), built_pallets(problem, pallets)
    weights = {box.id: box.weight for box in problem.boxes}
    weights |= {name: each.pallet.tare for name, each in built.items()}
    with localcontext(EXACT):
        each_load = tuple(
            attrs.evolve(figures, centre_of_gravity=_centre(unfolded(load, built), weights))
            if figures.weight
            else figures
            for load, figures in zip(loads, second.loads, strict=True)
        )
        volume = _total(box.volume * counts[box.id] for box in problem.boxes)
        return attrs.evolve(
            second,
            loads=each_load,
            boxes=sum(counts[box.id] for box in problem.boxes),
            unpacked=sum(left.quantity or 0 for left in unpacked),
            volume=volume,
            value=_total(box.worth * counts[box.id] for box in problem.boxes),
            cost=first.cost + second.cost,
            utilisation=float(volume / second.container_volume) if volume and second.loads else 0.0,
        )
