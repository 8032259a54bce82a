"""Small problems with pallets and any mix of the rules, each made from a seed."""

from random import Random

import attrs

from cubeout import Axles, Box, Container, Pallet, Problem


def plain(seed):
    """Return a problem with no rule but support. Its sizes are such that pallets often stack."""
    pick = Random(seed).choice
    boxes = [
        Box(
            f"b{n}",
            pick([3, 6, 6, 14]),
            pick([4, 4, 8]),
            pick([2, 4]),
            pick([1, 2, 7]),
            pick([1, 2, 4, 8]),
            "upright",
        )
        for n in range(pick([2, 3, 4]))
    ]
    vans = [
        Container(
            f"c{n}",
            pick([12, 16, 24]),
            pick([8, 12, 16]),
            pick([5, 10, 15]),
            None,
            pick([None, None, 1]),
            n + 1,
        )
        for n in range(pick([1, 2]))
    ]
    pallet = Pallet(
        "p",
        12,
        8,
        pick([4, 8]),
        None,
        pick([None, None, 2]),
        deck=1,
        tare=pick([0, 2]),
        max_load=pick([0, 999, 999]),
    )
    return Problem(vans, boxes, constraints={"min_support": pick([0.5, 0.75])}, pallets=[pallet])


def with_rules(problem, seed, chance=0.2):
    """Return a problem with each rule added by chance."""
    random = Random(f"rules {seed}")

    def some(**choices):
        return {k: random.choice(v) for k, v in choices.items() if random.random() < chance}

    boxes = [
        attrs.evolve(
            box,
            tags=[f"t{n % 2}"],
            **some(
                rotation=["fixed"],
                max_load=[0, 3, 12],
                max_pressure=[0.1, 0.5],
                max_layers=[1, 2, 3],
                stack_class=["crate"],
                floor_only=[True],
                containers=[[each.id] for each in problem.containers],
                stop=[1, 2],
                group=[f"g{n % 2}"],
            ),
        )
        for n, box in enumerate(problem.boxes)
    ]
    axles = [Axles(0, 12, 20, 30), Axles(4, 12, 40, 8, each_stop=True)]
    vans = [
        attrs.evolve(c, **some(max_weight=[15, 40], max_gross_weight=[20], axles=axles))
        for c in problem.containers
    ]
    constraints = some(
        min_support=[1],
        heavy_below=[True],
        apart=[[["t0", "t1"]]],
        caps=[[{"of": "t0", "max": most}] for most in (1, 3)],
        max_cog_offset=[{"width": 1}, {"length": 2}, {"length": 1, "width": 1}],
    )
    return attrs.evolve(
        problem, boxes=boxes, containers=vans, constraints={**problem.constraints, **constraints}
    )
