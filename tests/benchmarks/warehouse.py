"""Benchmark of cubeout-warehouse: the papers' warehouse, and generated ones of 2,000 box types.

Run it as ``python tests/benchmarks/warehouse.py``, which takes about 20 s. ``--all`` (75 s) adds
generated warehouses with small stocks, with sizes in millimetres, and with too little room. No
pattern is cached. It exits with 1 if a result is wrong or a target is missed.
"""

import argparse
import math
import random
import sys
import time
from collections import Counter
from pathlib import Path

import cubeout_warehouse as warehouse
from cubeout import Box, Container, Problem, Units

EXAMPLES = Path(__file__).resolve().parents[2] / "docs" / "examples" / "warehouse"
#: The proven least count, and least cubic feet, for each set of capacities.
OPTIMA = {
    "vertical": (698, 11659.24),
    "horizontal": (719, 12000.52),
    "mixed": (661, 11208.04),
    "own": (655, 11180.84),
}


def generated(seed, median=400, room=1.3, step=10):
    """Return 2,000 shoe-box types and 20 shelf types, which have `room` times the stock's volume.

    Sizes are multiples of `step` mm, and stocks are log-normal about `median`.
    """
    draw = random.Random(seed)

    def side(low, high):
        return draw.randrange(low, high + 1, step)

    boxes = [
        Box(
            f"B{index}",
            side(180, 400),
            side(80, 260),
            side(60, 160),
            quantity=math.ceil(draw.lognormvariate(math.log(median), 1.2)),
            rotation="upright",
        )
        for index in range(2000)
    ]
    sizes = [(side(800, 1500), side(400, 800), side(400, 800)) for _ in range(20)]
    # On average, each box type also leaves half a compartment empty.
    needed = sum(float(box.volume) * box.quantity for box in boxes) / sum(map(math.prod, sizes))
    each = math.ceil(room * (needed + len(boxes) / 2 / len(sizes)))
    shelves = [Container(f"C{n}", *size, quantity=each) for n, size in enumerate(sizes)]
    return Problem(shelves, boxes, Units("mm"))


def sound(result):
    """Return whether every box is stored or short, within the capacities and the supply."""
    problem, counts = result.capacities.problem, result.capacities.counts
    held, used = Counter(result.short), Counter()
    for line in result.allocations:
        held[line.box] += line.boxes
        used[line.compartment] += line.compartments
        if line.boxes > line.compartments * counts[line.box, line.compartment]:
            return False
    return all(held[box.id] == box.quantity for box in problem.boxes) and all(
        used[room.id] <= room.quantity for room in problem.containers
    )


def timed(work, *args):
    """Return what `work` gives, and the seconds of CPU that it took."""
    started = time.process_time()
    return work(*args), time.process_time() - started


def footwear():
    """Yield a line and a verdict for each of the papers' programs."""
    problem = warehouse.read_site(EXAMPLES / "boxes.csv", EXAMPLES / "compartments.csv")
    for name, optima in OPTIMA.items():
        if name == "own":
            matrix, first = timed(warehouse.capacities, problem)
        else:
            table = EXAMPLES / "das-capacities.csv"
            matrix, first = timed(warehouse.read_capacities, table, problem, name)
        for objective, best in zip(("count", "volume"), optima, strict=True):
            result, seconds = timed(warehouse.allocate, matrix, objective)
            feet = round(float(result.volume_used) / 12**3, 2)
            value = result.compartments_used if objective == "count" else feet
            line = f"footwear {name:<10} {objective:<6} {value:>10,} {result.status:<8}"
            met = sound(result) and (value, result.status) == (best, "optimal")
            yield f"{line} {first + seconds:5.1f} s", met and first + seconds < 10


def large(name, problem):
    """Yield a line and a verdict for each objective."""
    matrix, first = timed(warehouse.capacities, problem)
    proven = len(matrix.proven) / len(matrix.counts)
    yield f"{name}: {len(matrix.counts):,} capacities, {proven:.1%} proven, {first:.1f} s", True
    for objective in "count", "volume":
        result, seconds = timed(warehouse.allocate, matrix, objective)
        short = sum(result.short.values())
        lack = f", short by {short:,} (at least {result.least_short:,})" if short else ""
        line = f"  {objective:<6} {result.compartments_used:>7,} compartments, gap {result.gap:.3%}"
        met = sound(result) and result.gap <= 0.01 and first + seconds < 60
        yield f"{line}{lack}, {seconds:.1f} s", met


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--all", action="store_true", help="run every generated warehouse")
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    families = {"usual": {}}
    if arguments.all:
        families["small stocks"] = {"median": 30}
        families["sizes to the millimetre"] = {"step": 1}
        families["too little room"] = {"room": 1.0}
    runs = [footwear()]
    runs += [large(name, generated(arguments.seed, **how)) for name, how in families.items()]
    missed = False
    for run in runs:
        for line, met in run:
            print(line if met else f"{line}  MISSED", flush=True)
            missed |= not met
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
