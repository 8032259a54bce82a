"""The time to validate 10,000 and 100,000 placements. It takes ten seconds.

python -m tests.benchmarks.validation
"""

import time

import cubeout
from cubeout import Box, Container, Load, Placement, Plan, Problem

HEIGHT = 20


def columns(count, heights):
    """Return a plan of columns of 20 boxes. With many heights, there are many levels to check."""
    boxes = [Box(n, 4.1, 3.2, 2 + n / 1000, 1, count // heights) for n in range(heights)]
    placements = []
    for column in range(count // HEIGHT):
        box, (i, j) = boxes[column % heights], divmod(column, 50)
        placements += (
            Placement(box.id, i * box.length, j * box.width, k * box.height, *box.outer)
            for k in range(HEIGHT)
        )
    return Plan(Problem([Container("c", 500, 160, 60)], boxes), [Load("c", placements)])


def main():
    cubeout.validate(columns(1000, 1))
    for heights in 1, 500:
        for count in 10_000, 100_000:
            plan = columns(count, heights)
            started = time.perf_counter()
            assert not cubeout.validate(plan)
            print(
                f"{count:>7,} boxes of {heights:>3} heights: {time.perf_counter() - started:.3f} s"
            )


if __name__ == "__main__":
    main()
