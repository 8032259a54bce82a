"""Times `review` on one sea container of 100,000 boxes: python -m tests.benchmarks.review"""

import random
import time
from itertools import product

import cubeout
from cubeout import Box, Load, Placement, Plan, Problem, equipment

COUNTS, CELL = (125, 25, 32), (96, 94, 84)


def plan(*, ragged, shuffled):
    """Return a grid of boxes: each a little out of line if ragged, in any order if shuffled."""
    draw, slack = random.Random(0), 30 * ragged
    sides = CELL[0] - slack, CELL[1] - slack, CELL[2]
    boxes = [Box(f"type {n}", *sides, 1 + 3 * n, None) for n in range(4)]
    placements = [
        Placement(
            draw.choice(boxes).id,
            CELL[0] * i + draw.randint(0, slack),
            CELL[1] * j + draw.randint(0, slack),
            CELL[2] * k,
            *sides,
        )
        for i, j, k in product(*map(range, COUNTS))
    ]
    if shuffled:
        draw.shuffle(placements)
    return Plan(Problem([equipment("40hc")], boxes), [Load("40hc", placements)])


if __name__ == "__main__":
    for ragged, shuffled in ((False, False), (False, True), (True, True)):
        made = plan(ragged=ragged, shuffled=shuffled)
        started = time.process_time()
        kinds = [caution.kind for caution in cubeout.review(made)]
        print(f"{ragged=} {shuffled=}: {time.process_time() - started:.2f} s of CPU", *kinds)
