"""Layers of identical boxes beside the best known counts (Birgin, Lobato and Morabito 2010).

    python -m tests.benchmarks.patterns [SET]... [--sample N] [--seed N]

The default run, every set with 1,000 each of cover-2 and cover-3, takes about 50 s and needs
../shared/data. Each pattern is checked for overlap. It exits with 1 if a best count is missed.
"""

import argparse
import csv
import random
import sys
import time
from pathlib import Path
from statistics import median

import shapely

import cubeout

DATA = Path(__file__).resolve().parents[3] / "shared" / "data" / "pallet"
SETS = "everyday", "hard", "woodpulp", "cover-1", "cover-2", "cover-3"
FLOORS = (1200, 800), (1200, 1000), (1219, 1016), (1100, 1100)


def instances(name, sample, seed):
    """Return a set's rows as (length, width, box length, box width, best count or None)."""
    draw = random.Random(seed)
    if name == "everyday":
        return [
            (*draw.choice(FLOORS), draw.randint(150, 600), draw.randint(100, 400), None)
            for _ in range(sample)
        ]
    with (DATA / f"{name}.csv").open(newline="") as file:
        rows = [tuple(map(int, row[:5])) for row in list(csv.reader(file))[1:]]
    return draw.sample(rows, min(sample, len(rows))) if name in ("cover-2", "cover-3") else rows


def check(layer, length, width, sides):
    """Raise AssertionError unless the rectangles are the box, inside the layer and apart."""
    assert all(sorted(one[2:]) == sorted(sides) for one in layer.rectangles)
    whole = [map(int, one) for one in layer.rectangles]
    shapes = [shapely.box(x, y, x + dx, y + dy) for x, y, dx, dy in whole]
    covered = shapely.union_all(shapes) & shapely.box(0, 0, length, width)
    assert covered.area == layer.count * sides[0] * sides[1]


def run(name, rows):
    """Print one set's line, and return how many best counts it missed."""
    seconds, missed, beaten, proven = [], 0, 0, 0
    for length, width, *sides, best in rows:
        started = time.process_time()
        layer = cubeout.best_layer(length, width, *sides)
        seconds.append(time.process_time() - started)
        check(layer, length, width, sides)
        proven += layer.proven
        if best is not None and layer.count != best:
            print(f"  {length} × {width}, {sides[0]} × {sides[1]}: {layer.count}, listed {best}")
            missed, beaten = missed + (layer.count < best), beaten + (layer.count > best)
    print(
        f"{name}: {len(rows):,} layers, {missed} missed, {beaten} above the list, "
        f"{proven / len(rows):.1%} proven; median {median(seconds) * 1000:.2f} ms, "
        f"longest {max(seconds):.2f} s, all {sum(seconds):.1f} s",
        flush=True,
    )
    return missed


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("sets", nargs="*", metavar="SET", help=", ".join(SETS))
    parser.add_argument("--sample", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()
    cubeout.best_layer(1, 1, 1, 1)  # Loads the kernels before the clock starts.
    missed = [run(name, instances(name, args.sample, args.seed)) for name in args.sets or SETS]
    sys.exit(any(missed))


if __name__ == "__main__":
    main()
