"""Rows that keep `min_support`, which Chen's model does not have.

An area is a product, and so not linear. These rows ask for more than the rule does: each carrier
spans a set share of the box one way, and together they span enough of it the other way. A plan that
keeps them keeps the rule, but they prove nothing of other plans.
"""

import math

from cubeout_chen_mip.linear import Terms, times, total
from cubeout_chen_mip.model import Model


def _carrier(model: Model, upper: int, lower: int) -> tuple[int, list[int]]:
    """Return whether one item rests on another, and how far they overlap along x and y."""
    program, top, base = model.program, model.items[upper], model.items[lower]
    rests = program.variable()
    program.at_most(total([rests]), total([model.before[lower, upper, 2]]))
    program.implies([rests], total([top.corner[2]]), model.end(base, 2), model.sides[2])
    for j, home in top.homes.items():
        program.at_most(total([rests, home]), total([base.homes[j]] if j in base.homes else []), 1)
    overlaps = []
    for axis, side in enumerate(model.sides[:2]):
        overlap = program.variable(side, whole=False)
        program.at_most(total([overlap]), [(rests, side)])
        for one, other in (top, base), (base, top):
            program.at_most(total([overlap]), model.extent(one, axis))
            program.implies(
                [rests], total([overlap, one.corner[axis]]), model.end(other, axis), side
            )
        overlaps.append(overlap)
    return rests, overlaps


def add_support(model: Model, share: float) -> None:
    """Make each box stand on the floor, or have `share` of its base on other boxes."""
    program = model.program
    for upper, item in enumerate(model.items):
        below = [lower for lower in range(len(model.items)) if (lower, upper, 2) in model.before]
        carriers = [_carrier(model, upper, lower) for lower in below]
        raised: Terms = []
        # The axis along which the carriers add up, and the share that each spans across it.
        for along, span in dict.fromkeys([(0, 1.0), (1, 1.0), (0, math.sqrt(share))]):
            across, chosen = 1 - along, program.variable()
            wide = times(span, model.extent(item, across))
            for rests, overlaps in carriers:
                program.implies(
                    [chosen, rests], wide, total([overlaps[across]]), model.sides[across]
                )
            long = times(share / span, model.extent(item, along))
            spanned = total(overlaps[along] for _, overlaps in carriers)
            program.implies([chosen], long, spanned, model.sides[along])
            raised.append((chosen, model.sides[2]))
        program.at_most(total([item.corner[2]]), raised)
