"""One type of box in one container, in whole numbers."""

import math
from collections.abc import Mapping
from fractions import Fraction

import attrs

from cubeout.constraints.ruleset import RuleSet
from cubeout.instance.boxes import UNBOUNDED, Boxes, Triple
from cubeout.instance.containers import ContainerType
from cubeout.model.errors import UnsupportedError
from cubeout.model.grid import Grid


@attrs.frozen(kw_only=True)
class IdenticalInstance:
    """What the searches need to know. Sizes are in steps of the box's own grid.

    Parameters
    ----------
    room
        The sizes that cargo may use.
    orientations
        The box's extents in each way that it fits, the way that it was given first.
    support
        The share of its base that a box must rest on.
    payload
        The most boxes that weight and other resources allow, if they limit them.
    bearing
        The weight that a box bears, its own included, as a multiple of its own; if limited.
    most_tiers
        By a box's height, the most in a column, where the rules allow fewer than fit.
    in_columns
        Whether a rule makes it unsafe for a box to stand other than squarely on another.
    """

    grid: Grid
    room: Triple
    orientations: tuple[Triple, ...]
    support: Fraction
    payload: int | None
    bearing: Fraction | None
    most_tiers: Mapping[int, int]
    in_columns: bool

    @property
    def is_flat(self) -> bool:
        """Whether all ways have one height, so that the best load is copies of the best layer."""
        return len({orientation[2] for orientation in self.orientations}) == 1

    @property
    def is_free(self) -> bool:
        """Whether boxes may lie anywhere, whatever is or is not under them."""
        return not (self.support or self.in_columns)

    def tiers(self, height: int) -> int:
        """Return how many boxes of one height may stand in a column."""
        return min(self.room[2] // height, self.most_tiers.get(height, UNBOUNDED))


def _bearing(boxes: Boxes, heights: set[int]) -> Fraction | None:
    """Return the most that a box bears in any way that it lies, in its own weights."""
    if not boxes.may_rest(0, 0):
        return Fraction(1)
    found = []
    for load, _, layers in (boxes.strength(0, height) for height in heights):
        if layers != 1 and (load is None or not boxes.weights[0]):
            return None
        found.append(Fraction(1) if load is None else 1 + load / boxes.weights[0])
    return max(found, default=None)


def _ceiling(bin: ContainerType, heights: set[int]) -> int:
    """Return the height that no box can pass, given its range and the layers allowed."""
    boxes, ceiling = bin.boxes, bin.reach(0)
    layers = [boxes.strength(0, height).layers or UNBOUNDED for height in heights]
    return min(ceiling, max(layers) * max(heights)) if boxes.support and heights else ceiling


def _may_be_crushed(bin: ContainerType, ceiling: int) -> bool:
    """Return whether some heap of boxes under a ceiling could break a rule about stacking."""
    boxes = bin.boxes
    if not boxes.is_stacked_with_care or not bin.orientations[0]:
        return False
    heights = {dz for _, _, dz in bin.orientations[0]}
    total = boxes.weights[0] * (bin.volume // boxes.volumes[0] - 1)
    return not boxes.may_rest(0, 0) or any(
        (load is not None and load < total)
        or (pressure is not None and total > 0)
        or (layers is not None and layers < ceiling // min(heights))
        for load, pressure, layers in (boxes.strength(0, height) for height in heights)
    )


def _identical(bin: ContainerType) -> IdenticalInstance:
    boxes = bin.boxes
    given = tuple(map(boxes.grid.steps, boxes.boxes[0].outer))
    orientations = sorted(bin.orientations[0], key=lambda o: (o[2] != given[2], o != given))
    heights = {dz for _, _, dz in orientations}
    ceiling = _ceiling(bin, heights)
    limits = [
        int(most) // uses[0] for uses, most in bin.capacities() if uses[0] and most < math.inf
    ]
    tiers = {each[2]: boxes.tiers(0, each) for each in orientations}
    tiers = {height: most for height, most in tiers.items() if most < ceiling // height}
    in_columns = bool(tiers) or _may_be_crushed(bin, ceiling)
    return IdenticalInstance(
        grid=boxes.grid,
        room=(bin.size[0], bin.size[1], ceiling),
        orientations=tuple(orientations),
        support=boxes.support,
        payload=min(limits, default=None),
        bearing=_bearing(boxes, heights) if in_columns else None,
        most_tiers=tiers,
        in_columns=in_columns,
    )


def identical_instances(rules: RuleSet) -> list[IdenticalInstance]:
    """Return the problem of filling each container, in order, with a problem's one type of box."""
    problem = rules.problem
    boxes = Boxes(rules, Grid(problem.boxes[0].outer), problem.boxes)
    if any(lowest for lowest, _ in boxes.heights.values()):
        raise UnsupportedError("partition cannot keep a box off the floor. Use the strategy beam.")
    return [_identical(ContainerType(boxes, each)) for each in problem.containers]
