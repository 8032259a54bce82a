"""Hypothesis strategies for problems, and a way to pack them quickly."""

from decimal import Decimal

from hypothesis import strategies as st

import cubeout
from cubeout import Axles, Box, Clearance, Container, Door, Pallet, Problem

ROTATIONS = st.sampled_from(["any", "upright", "fixed", ["length"], ["height", "width"]])
SUPPORTS = st.sampled_from([0, 0.3, 0.75, 1])
UNITS = st.sampled_from([Decimal(1), Decimal("0.1"), Decimal("25.4"), Decimal("0.333333333333")])


def quickly(problem, strategy="beam", **arguments):
    return cubeout.pack(problem, strategy, **{"time_limit": 0.05, "threads": 1, **arguments})


def sizes(unit, low, high):
    return st.tuples(*[st.integers(low, high).map(lambda steps: steps * unit)] * 3)


@st.composite
def plain_problems(draw, most=4):
    """One container, and a few boxes with weights and rotations."""
    unit = draw(UNITS)
    boxes = [
        Box(f"b{n}", *draw(sizes(unit, 2, 12)), draw(st.integers(0, 9)), quantity, draw(ROTATIONS))
        for n, quantity in enumerate(draw(st.lists(st.integers(1, most), min_size=1, max_size=4)))
    ]
    limit = draw(st.sampled_from([None, 20, 60]))
    container = Container("c", *draw(sizes(unit, 8, 25)), limit, 1)
    return Problem([container], boxes, constraints={"min_support": draw(SUPPORTS)})


@st.composite
def ruled_problems(draw):
    """Several containers, perhaps pallets, and any mix of the rules."""

    def maybe(*values):
        return draw(st.sampled_from([None, *values]))

    unit = draw(UNITS)
    boxes = [
        Box(
            f"b{n}",
            *draw(sizes(unit, 2, 12)),
            draw(st.sampled_from([0, 1, 2.5, 20])),
            draw(st.integers(1, 8)),
            draw(ROTATIONS),
            max_load=maybe(0, 5, 40),
            stop=maybe(1, 2, 3),
            priority=draw(st.integers(0, 2)),
            value=maybe(0, 7),
            group=maybe(None, "kit") if n else None,
            floor_only=bool(maybe(None, None, True)),
            max_layers=maybe(None, None, 2),
            max_pressure=maybe(None, None, round(1 / unit**2, 6)),
            stack_class=maybe(None, None, "crate"),
            padding=maybe(None, unit / 2) or 0,
        )
        for n in range(draw(st.integers(2, 5)))
    ]
    containers = [
        Container(
            f"c{n}",
            *draw(sizes(unit, 12, 35)),
            maybe(50, 200),
            maybe(1, 2),
            draw(st.integers(0, 3)),
            door=maybe(Door(8 * unit, 10 * unit)),
            axles=maybe(Axles(-unit, 12 * unit, 40, 90)),
            clearance=maybe(Clearance(unit, unit / 2, unit)),
        )
        for n in range(draw(st.integers(1, 3)))
    ]
    constraints = {
        "min_support": draw(SUPPORTS),
        "max_cog_offset": maybe(0, 2 * unit),
        "apart": maybe([["b0", "b1"]]),
        "heavy_below": maybe(None, True),
        "caps": maybe(None, [{"of": "b0", "max": 2}]),
    }
    pallets = maybe(None, [Pallet("p", 12 * unit, 10 * unit, 15 * unit, deck=unit, tare=1)])
    return Problem(containers, boxes, constraints=constraints, pallets=pallets or ())
