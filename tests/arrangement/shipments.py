"""Everyday shipments made from a seed, in mm and kg, and the figures that a loader sees."""

import random
from itertools import groupby

import attrs

from cubeout import Box, Container, Problem, equipment


def cartons(seed, container, fill, types, density=(80, 300)):
    """Return products of so many kg a cubic metre that fill a share of a container."""
    draw, boxes = random.Random(seed), []
    parts = [draw.uniform(1, 5) for _ in range(types)]
    for number, part in enumerate(parts):
        sides = [5 * draw.randint(*bounds) for bounds in ((75, 160), (50, 100), (40, 100))]
        volume = sides[0] * sides[1] * sides[2]
        count = max(int(float(container.volume) * fill * part / sum(parts) / volume), 1)
        weight = round(volume / 1e9 * draw.uniform(*density), 1)
        boxes.append(Box(f"sku {number}", *sides, weight, count, draw.choice(["any", "upright"])))
    return boxes


def at_sea(seed, fill, types, name="40hc", density=(80, 300), **constraints):
    container = equipment(name)
    boxes = cartons(seed, container, fill, types, density)
    return Problem([container], boxes, constraints=constraints)


def with_boxes(problem, change):
    """Return a problem whose boxes have the fields that `change` gives for a number and a box."""
    boxes = [attrs.evolve(box, **change(n, box)) for n, box in enumerate(problem.boxes)]
    return attrs.evolve(problem, boxes=boxes)


def fragile(seed, name="40hc"):
    """Every other product bears two to four of its like."""
    problem = at_sea(seed, 0.6, 6, name)
    return with_boxes(
        problem, lambda n, box: {"max_load": box.weight * (2 + n // 2)} if n % 2 else {}
    )


def with_more(problem, *boxes, **fields):
    """Return a problem with further boxes, whose container has some other fields."""
    containers = [attrs.evolve(each, **fields) for each in problem.containers]
    return attrs.evolve(problem, containers=containers, boxes=[*problem.boxes, *boxes])


def part_load(seed):
    draw = random.Random(seed)
    pallets = [
        Box(
            f"pallet {number}",
            *deck,
            50 * draw.randint(16, 36),
            weight := 10 * draw.randint(15, 70),
            draw.randint(2, 6),
            "upright",
            max_load=draw.choice([0, weight]),
        )
        for number, deck in enumerate([(1200, 800), (1200, 800), (1200, 1000), (800, 600)])
    ]
    return Problem([equipment("13.6m")], pallets)


def mixed_pallet(seed):
    draw, boxes = random.Random(seed), []
    for number in range(15):
        sides = [5 * draw.randint(*bounds) for bounds in ((50, 120), (30, 80), (20, 70))]
        weight = round(sides[0] * sides[1] * sides[2] / 1e9 * draw.uniform(150, 600), 1)
        boxes.append(Box(f"case {number}", *sides, weight, draw.randint(1, 4), "upright"))
    return Problem([Container("pallet", 1200, 800, 2400)], boxes)


def runs(load):
    return sum(1 for _ in groupby(one.box for one in load.placements))


def products(load):
    return len({one.box for one in load.placements})


def lots(loads):
    return sum(map(products, loads))


def weights(problem, loads):
    return [sum(problem.box(one.box).weight for one in load.placements) for load in loads]
