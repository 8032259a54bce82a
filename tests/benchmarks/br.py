"""The generator of Bischoff and Ratcliff's instances. Numbers above 100 make fresh ones."""

from cubeout import Box, Container, Problem

CONTAINER = 587, 233, 220
TYPES = 1, 3, 5, 8, 10, 12, 15, 20, 30, 40, 50, 60, 70, 80, 90, 100
RANGES = (30, 120), (25, 100), (20, 80)
MODULUS = 2147483647


def _draws(seed):
    while True:
        seed = 16807 * seed % MODULUS
        yield seed / MODULUS


def instance(br_class, p, min_support=0):
    """Return instance `p`, from 1, of the class BR0 to BR15."""
    draws = _draws(2502505 + 100 * (p - 1))
    for _ in range(10):
        next(draws)
    types = [
        sorted((low + int(next(draws) * (high - low + 1)) for low, high in RANGES), reverse=True)
        for _ in range(TYPES[br_class])
    ]
    volumes = [length * width * height for length, width, height in types]
    counts = [1] * len(types)
    room = CONTAINER[0] * CONTAINER[1] * CONTAINER[2] - sum(volumes)
    while volumes[chosen := int(next(draws) * len(types))] <= room:
        counts[chosen] += 1
        room -= volumes[chosen]
    boxes = []
    for number, (sides, count) in enumerate(zip(types, counts, strict=True), 1):
        named = zip(("length", "width", "height"), sides, strict=True)
        vertical = [name for name, side in named if side < 2 * sides[2]]
        rotation = "any" if len(vertical) == 3 else vertical
        boxes.append(Box(str(number), *sides, quantity=count, rotation=rotation))
    container = Container("container", *CONTAINER, quantity=1)
    return Problem([container], boxes, constraints={"min_support": min_support})
