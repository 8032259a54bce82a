"""Short ways to write the orders that the tests pack."""

import math

from cubeout import Box, Container, Problem, pack

ROTATIONS = ("any", "any", "upright", "fixed", ("length", "height"))


def boxes_of(sizes, **fields):
    return [Box(f"box-{number}", *size, **fields) for number, size in enumerate(sizes)]


def packed(containers, boxes, **constraints):
    """Return exact's plan. `containers` may be the sizes of a single carton."""
    if isinstance(containers, tuple):
        containers = [Container("carton", *containers, quantity=1)]
    return pack(Problem(containers, boxes, constraints=constraints), "exact")


def cartons_of(plan):
    return sorted(load.container for load in plan.loads)


def contents(plan):
    return sorted(sorted(one.box for one in load.placements) for load in plan.loads)


def tight_boxes(rng, room, most):
    """Return up to `most` sizeable boxes that each fit `room`, and together have its volume."""
    carton, boxes, left = Container("carton", *room), [], math.prod(room)
    for _ in range(40):
        size, rotation = [rng.randint(1, max(room)) for _ in range(3)], rng.choice(ROTATIONS)
        if boxes and rng.random() < 0.3:
            size, rotation = boxes[-1].outer, boxes[-1].rotation
        box = Box(f"box-{len(boxes)}", *size, rotation=rotation)
        if (
            len(boxes) < most
            and carton.orientations(box)
            and carton.volume / 10 <= box.volume <= left
        ):
            boxes.append(box)
            left -= box.volume
    return boxes or boxes_of([room])


def parcel(rng, count, **choices):
    """Return boxes of everyday sizes, with each other field drawn from its `choices`."""
    return [
        Box(
            f"box-{number}",
            rng.randint(80, 300),
            rng.randint(50, 250),
            rng.randint(20, 150),
            **{name: rng.choice(values) for name, values in choices.items()},
        )
        for number in range(count)
    ]


CARTONS = [
    Container("small", 300, 250, 150, cost=4),
    Container("medium", 400, 300, 200, cost=5),
    Container("large", 500, 350, 300, cost=8),
]
