"""Utilisation under `max_pressure`, on OR-Library's load-bearing instances or on fresh ones.

python -m tests.benchmarks.bearing ../shared/data/bearing/wtpack.jsonl
python -m tests.benchmarks.bearing --first 101
"""

import json
import random
from statistics import mean

import attrs
import click
from tests.benchmarks.br import instance

import cubeout

SIDES = "length", "width", "height"


def generated(br_class, p):
    """Return a BR instance whose faces bear 0 to 3 times their box's longest side in cargo."""
    problem, chance = instance(br_class, p, 1), random.Random(100 * br_class + p)
    boxes = []
    for box in problem.boxes:
        sides = SIDES if box.rotation == "any" else box.rotation
        limits = {side: round(chance.uniform(0, 3) * float(box.length) / 1000, 5) for side in sides}
        boxes.append(attrs.evolve(box, weight=box.volume / 1000, max_pressure=limits))
    return attrs.evolve(problem, boxes=boxes)


@click.command()
@click.argument("file", type=click.File(), required=False)
@click.option("--time-limit", default=2.0)
@click.option("--first", default=101, help="Without a file, the first generated instance.")
def main(file, time_limit, first):
    if file:
        problems = [cubeout.from_dict(json.loads(line)) for line in file]
    else:
        problems = [generated(c, p) for c in range(1, 8) for p in range(first, first + 3)]
    plans = [cubeout.pack(each, time_limit=time_limit, threads=1) for each in problems]
    print(f"{mean(100 * plan.summary.utilisation for plan in plans):.2f}% on {len(plans)}")


if __name__ == "__main__":
    main()
