"""Small random problems with any mix of the rules."""

import random

from cubeout import Axles, Box, Container, Problem


def mixed_rules(seed, boxes=4, side=2, room=3, stock=(1, 1, 2, None)):
    """Return a problem of `boxes` boxes with sides up to `side`, in containers up to `room`."""
    chance = random.Random(seed)
    # Few rules a problem on the whole, so that each gets to bind.
    rate = chance.choice([0.15, 0.3, 0.6])
    chosen = {}

    def some(rule, *values):
        if chosen.setdefault(rule, chance.random() < rate) and chance.random() < 0.75:
            return {rule: chance.choice(values)}
        return {}

    ids = [f"c{number}" for number in range(chance.randint(1, 2))]
    containers = [
        Container(
            name,
            *(chance.randint(side, room) for _ in range(3)),
            quantity=chance.choice(stock),
            cost=chance.randint(0, 3),
            **some("max_weight", boxes, 3 * boxes),
            **some(
                "axles",
                *(Axles(0, room, boxes, 2 * boxes, each_stop=each) for each in (False, True)),
            ),
        )
        for name in ids
    ]
    types = chance.randint(2, min(boxes, 5))
    counts = [1] * types
    for _ in range(boxes - types):
        counts[chance.randrange(types)] += 1
    cargo = [
        Box(
            f"b{number}",
            *(chance.randint(1, side) for _ in range(3)),
            chance.choice([0, 1, 2, 5]),
            count,
            chance.choice(["any", "upright", "fixed"]),
            tags=[("food", "bleach")[number]] if number < 2 else [],
            meta={"litres": chance.randint(0, 3)},
            **some("max_load", 0, 2, 6),
            **some("stop", 1, 2, 3),
            **some("priority", 0, 1),
            **some("value", 0, 3, 20),
            **(some("group", "kit") if number else {}),
            **some("floor_only", True, False),
            **some("containers", ids[:1], ids[-1:]),
            **some("max_layers", 1, 2, 3),
            **some("stack_class", "crate", "tub"),
            **some("max_pressure", 0.5, 2, {"height": 1, "width": 0.25}),
        )
        for number, count in enumerate(counts)
    ]
    caps = [
        {"of": "food", "sum": "count", "max": 1},
        {"sum": "meta.litres", "max": boxes},
        {"sum": "weight", "max": boxes, "in": ids[:1]},
        {"of": "b1", "sum": "volume", "max": side**3},
    ]
    constraints = {
        "min_support": chance.choice([0, 0.5, 0.75, 1]),
        **some("heavy_below", True, 2),
        **some("apart", [["food", "bleach"]], [["b0", "bleach"]]),
        **some("caps", *([cap] for cap in caps), caps[:2]),
        **some("max_cog_offset", room / 4, {"width": 0}, {"length": room / 6}),
    }
    return Problem(containers, cargo, constraints=constraints)
