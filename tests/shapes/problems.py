"""Random problems with shapes, under any mix of the rules."""

import random
from decimal import Decimal

import attrs
from tests.constraints.mixes import mixed_rules

from cubeout import Obstacle, Pallet


def _box(box, chance):
    changes = {}
    if chance.random() < 0.6:
        changes |= {"shape": "cylinder", "width": box.length}
    if chance.random() < 0.35:
        changes["nesting"] = box.height * Decimal(chance.choice(["0.5", "0.8"]))
    return attrs.evolve(box, **changes)


def _container(container, chance):
    length, width, height = (int(x) for x in (container.length, container.width, container.height))
    obstacles = [
        Obstacle(
            chance.randint(0, length - 2),
            chance.choice([0, width - 1]),
            chance.choice([0, 0, height - 2]),
            2,
            1,
            chance.randint(1, 2),
            bears=chance.random() < 0.6,
        )
        for _ in range(chance.choice([0, 0, 1, 3]))
    ]
    cut = chance.randint(1, 3)
    low = [(cut, 0), (width, 0), (width, height), (0, height), (0, 2)]
    high = [(0, 0), (width, 0), (width, height - 2), (width - cut, height), (0, height)]
    arrange = chance.choice([None, "length", "height", "spread"])
    contour = chance.choice([None, None, low, high])
    return attrs.evolve(container, obstacles=obstacles, contour=contour, arrange=arrange)


def with_shapes(seed, boxes=24, *, pallets=False):
    """Return a problem with cylinders, nests, obstacles and contours, each by chance."""
    chance = random.Random(seed)
    problem = mixed_rules(seed, boxes, side=4, room=14 if pallets else 11)
    return attrs.evolve(
        problem,
        boxes=[_box(box, chance) for box in problem.boxes],
        containers=[_container(each, chance) for each in problem.containers],
        pallets=[Pallet("p", 6, chance.choice([4, 5.8]), 4, deck=0.5)] if pallets else [],
    )
