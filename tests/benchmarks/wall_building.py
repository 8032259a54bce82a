"""The strategy wall-building beside the figures of Baltacıoğlu (2001).

    python -m tests.benchmarks.wall_building [--instances N] [--default-seconds 5]

The default run, all 700 instances of BR1 to BR7 and the 16 sets, takes about 10 s. The 16 sets need
../shared/data. With --default-seconds, the default strategy packs each of them too.
"""

import argparse
import csv
import time
from pathlib import Path
from statistics import mean

import attrs
from tests.benchmarks.br import instance

import cubeout

SETS = Path(__file__).resolve().parents[3] / "shared" / "data" / "air-pallet"
#: The thesis's table 4-4. It lets every box turn any way.
PUBLISHED = (89.0, 89.0, 88.4, 88.2, 87.6, 87.4, 87.1)


def measure(problem, strategy="wall-building", time_limit=None):
    """Return the percentage filled, and the seconds of CPU that packing and checking took."""
    started = time.process_time()
    plan = cubeout.pack(problem, strategy, time_limit)
    return 100 * plan.summary.utilisation, time.process_time() - started


def br_classes(count):
    print("class  published   mean  mean s  most s")
    for number, published in enumerate(PUBLISHED, 1):
        results = []
        for p in range(1, count + 1):
            problem = instance(number, p, 0)
            boxes = [attrs.evolve(box, rotation="any") for box in problem.boxes]
            results.append(measure(attrs.evolve(problem, boxes=boxes)))
        filled, seconds = zip(*results, strict=True)
        print(
            f"BR{number:<4} {published:9.1f} {mean(filled):6.2f} "
            f"{mean(seconds):7.3f} {max(seconds):7.3f}"
        )


def sixteen_sets(default_seconds):
    print("\nset    published  wall-building      s" + ("  default" if default_seconds else ""))
    for row in csv.DictReader((SETS / "published.csv").read_text().splitlines()):
        problem, published = cubeout.load(SETS / f"{row['set']}.txt"), float(row["published_pct"])
        filled, seconds = measure(problem)
        line = f"{row['set']} {published:10.1f} {filled:14.1f} {seconds:6.2f}"
        if default_seconds:
            filled, _ = measure(problem, None, default_seconds)
            line += f" {filled:8.1f}{'  below' if round(filled, 1) < published else ''}"
        print(line, flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--instances", type=int, default=100, help="of each BR class; 0 for none")
    parser.add_argument("--default-seconds", type=float, help="also run the default strategy")
    arguments = parser.parse_args()
    han = cubeout.Problem(
        [cubeout.Container("container", 48, 42, 40)],
        [cubeout.Box("case", 11, 6, 6, quantity=None)],
        constraints={"min_support": 0},
    )
    boxes = cubeout.pack(han, "wall-building").summary.boxes
    print(f"11 x 6 x 6 in 48 x 42 x 40: {boxes} boxes (published: 196)\n")
    if arguments.instances:
        br_classes(arguments.instances)
    if SETS.is_dir():
        sixteen_sets(arguments.default_seconds)
    else:
        print("\nThe 16 sets are skipped: there is no ../shared/data/air-pallet.")


if __name__ == "__main__":
    main()
