"""Moves a whole load across the floor."""

from decimal import ROUND_UP, Decimal, localcontext

import attrs

from cubeout.model.container import Clearance, Container
from cubeout.model.numbers import EXACT, ZERO, decimals
from cubeout.model.placement import Load
from cubeout.model.problem import Problem


def centre_of_weight(load: Load, problem: Problem) -> tuple[Decimal, Decimal] | None:
    """Return x and y of a load's centre of gravity, or None if it weighs nothing."""
    total = x = y = ZERO
    with localcontext(EXACT):
        for one in load.placements:
            weight = problem.box(one.box).weight
            total += weight
            x += weight * (2 * one.x + one.dx)
            y += weight * (2 * one.y + one.dy)
        return (x / total / 2, y / total / 2) if total else None


def moved(load: Load, container: Container, x: Decimal, y: Decimal) -> Load:
    """Return a load that is moved by about `x` and `y`, or as far as there is room."""
    boxes, gaps = load.placements, container.clearance or Clearance()
    numbers = {n for one in boxes for n in (one.x, one.y, one.dx, one.dy)}
    places = max(map(decimals, {*numbers, container.length, container.width})) + 1
    with localcontext(EXACT):
        x, y = (each.quantize(Decimal(1).scaleb(-places), ROUND_UP) for each in (x, y))
        x = min(x, container.length - gaps.ends - max(one.x + one.dx for one in boxes))
        y = min(y, container.width - gaps.sides - max(one.y + one.dy for one in boxes))
        x = max(x, gaps.ends - min(one.x for one in boxes))
        y = max(y, gaps.sides - min(one.y for one in boxes))
        return Load(load.container, [attrs.evolve(o, x=o.x + x, y=o.y + y) for o in boxes])
