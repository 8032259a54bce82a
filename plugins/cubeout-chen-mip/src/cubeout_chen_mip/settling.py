"""Turns HiGHS's floating-point solution into exact loads."""

from collections.abc import Sequence

from cubeout import Hold, Load
from cubeout_chen_mip.model import AXES, Model, room


def _settle(model: Model, values: Sequence[float], j: int, pushed: bool) -> Hold | None:
    """Return the load of container `j`, or None if it breaks a rule when it is made exact.

    Boxes drop as far as they can. With `pushed`, they also go as near the origin as the solution's
    relations allow, which needs none of its coordinates; otherwise, those are rounded.
    """
    items = {
        i: one
        for i, one in enumerate(model.items)
        if j in one.homes and round(values[one.homes[j]])
    }
    size = {i: max(item.ways, key=lambda way: values[item.ways[way]]) for i, item in items.items()}
    corner = {i: [0, 0, 0] for i in items}

    def apart(i: int, k: int, axis: int) -> bool:
        first, second = sorted((i, k), key=lambda n: corner[n][axis])
        return corner[first][axis] + size[first][axis] <= corner[second][axis]

    def is_before(k: int, i: int, axis: int) -> bool:
        if axis == 2:
            return not (apart(i, k, 0) or apart(i, k, 1))
        return (k, i, axis) in model.before and bool(round(values[model.before[k, i, axis]]))

    for axis in AXES:
        solved = {i: values[item.corner[axis]] * model.scale for i, item in items.items()}
        order = sorted(items, key=solved.__getitem__)
        for place, i in enumerate(order):
            ends = [corner[k][axis] + size[k][axis] for k in order[:place] if is_before(k, i, axis)]
            corner[i][axis] = max([0 if pushed or axis == 2 else round(solved[i]), *ends])
    hold = model.holds[j].copy()
    inside = all(corner[i][a] + size[i][a] <= room(hold)[a] for i in items for a in AXES)
    lowest_first = sorted(items, key=lambda i: corner[i][::-1])
    for i in lowest_first:
        x, y, z = corner[i]
        if not (inside and hold.put(items[i].box, x, y, z, *size[i])):
            return None
    return hold


def exact_loads(model: Model, values: Sequence[float]) -> tuple[Load, ...] | None:
    """Return the loads of a solution, or None if one of them breaks a rule."""
    loads = []
    for j in range(len(model.holds)):
        hold = _settle(model, values, j, True) or _settle(model, values, j, False)
        if hold is None:
            return None
        if hold.placed:
            loads.append(hold.load())
    return tuple(loads)
