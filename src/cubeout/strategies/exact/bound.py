"""What is proven of every plan for an order."""

import math
from collections import Counter
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction

from cubeout.instance.containers import ContainerType
from cubeout.model.box import Box
from cubeout.model.container import Container
from cubeout.model.grid import Grid
from cubeout.model.numbers import ZERO, tidy
from cubeout.model.objective import price_of_loads
from cubeout.model.placement import Load, count_boxes
from cubeout.model.plan import Bound
from cubeout.strategies.exact.small_instance import SmallInstance


def _fewest(boxes: Sequence[Box], containers: Sequence[Container]) -> int:
    """Return the fewest containers that have the volume and the weight limit for some boxes."""
    if not boxes:
        return 0
    shares = [sum(box.volume for box in boxes) / max(each.volume for each in containers)]
    limits = [limit for each in containers if (limit := each.payload) is not None]
    if len(limits) == len(containers) and max(limits) > 0:
        shares.append(sum(box.weight for box in boxes) / max(limits))
    return math.ceil(max(shares))


def _least_cost(boxes: Sequence[Box], bins: Sequence[ContainerType], count: int) -> Decimal:
    """Return what at least `count` containers with the volume of some boxes must cost."""
    cheapest = min((each.price[0] for each in bins), default=ZERO)
    if not cheapest:
        return ZERO
    costs = Grid(c for each in bins for c in (each.price[0], *(t.cost for t in each.tiers)))
    rate = min(costs.steps(each.price[0]) / Fraction(each.container.volume) for each in bins)
    by_volume = math.ceil(rate * Fraction(sum(box.volume for box in boxes)))
    return max(count * cheapest, costs.size(by_volume))


def bound(small: SmallInstance, loads: Sequence[Load], proven: bool) -> Bound:
    """Return the bound, given the best loads found and whether they are proven optimal."""
    bins = small.instance.bins
    problem, containers = small.problem, [bin.container for bin in bins]
    counts = count_boxes(loads)
    fitting = [
        box
        for box in small.boxes
        if counts[box.id] or any(each.orientations(box) for each in containers)
    ]
    packed = [problem.box(name) for name in Counter(counts).elements()]
    # The best plan has the most value only at one priority, and the most boxes only at one worth.
    most_value = proven and len({box.priority for box in fitting}) == 1
    most_boxes = most_value and len({box.worth for box in fitting}) == 1
    boxes = len(packed if most_boxes else fitting)
    value = sum((box.worth for box in (packed if most_value else fitting)), ZERO)
    if any(box.quantity is None for box in problem.boxes):
        return Bound(boxes=boxes, value=value)
    fewest = _fewest(fitting, containers)
    if not proven or len(packed) < len(fitting):
        cost = _least_cost(fitting, bins, fewest)
    else:
        cost = tidy(price_of_loads(problem, loads)[0])
        if len({each.price[0] for each in bins}) == 1 and all(len(b.tiers) < 2 for b in bins):
            fewest = len(loads)
    return Bound(boxes=boxes, value=value, containers=fewest, cost=cost)
