"""Many bins of a few unlike boxes: Martello, Pisinger and Vigo's (2000) eight classes.

python -m tests.benchmarks.bins --published ../shared/data/mpv      # all 320: six minutes
python -m tests.benchmarks.bins --published ../shared/data/mpv --count 1 --sizes 100
python -m tests.benchmarks.bins --count 2 --min-support 0.75 --rotation upright

Without `--published` the instances are drawn afresh from the classes' definitions. Tune on those.
"""

import csv
import json
import random
import time
from pathlib import Path

import click

import cubeout

#: The ranges of the sides of the five types of box, for a bin of 100.
_LONG, _SHORT, _HALF_OR_MORE = (66, 100), (1, 50), (50, 100)
_TYPES = {
    1: (_SHORT, _LONG, _LONG),
    2: (_LONG, _SHORT, _LONG),
    3: (_LONG, _LONG, _SHORT),
    4: (_HALF_OR_MORE,) * 3,
    5: (_SHORT,) * 3,
}
#: The bin's side and the longest side of a box, in the classes after Berkey and Wang.
_UNIFORM = {6: (10, 10), 7: (40, 35), 8: (100, 100)}


def generate(kind, boxes, number):
    """Return the bin and the boxes of a new instance. Classes 1 to 5 are 60% of their own type."""
    chance = random.Random(f"{kind} {boxes} {number}")
    if kind in _UNIFORM:
        side, longest = _UNIFORM[kind]
        return [side] * 3, [[chance.randint(1, longest) for _ in range(3)] for _ in range(boxes)]
    types = chance.choices(list(_TYPES), [6 if each == kind else 1 for each in _TYPES], k=boxes)
    return [100] * 3, [[chance.randint(*sides) for sides in _TYPES[each]] for each in types]


def problem(room, sizes, rotation="fixed", min_support=0):
    boxes = [cubeout.Box(f"box-{n}", *size, rotation=rotation) for n, size in enumerate(sizes)]
    return cubeout.Problem(
        [cubeout.Container("bin", *room)], boxes, constraints={"min_support": min_support}
    )


def published(folder):
    """Return the instances, and the best mean of each class and size."""
    rows = map(json.loads, (folder / "instances.jsonl").read_text().splitlines())
    instances = {(r["class"], r["n"], r["number"]): (r["bin"], r["items"]) for r in rows}
    table = csv.DictReader((folder / "published.csv").read_text().splitlines())
    return instances, {(int(r["class"]), int(r["n"])): float(r["best average bins"]) for r in table}


def _numbers(context, option, text):
    return [int(each) for each in text.split(",")]


@click.command()
@click.option("--published", "folder", type=Path, help="The folder of the published instances.")
@click.option("--classes", default="1,2,3,4,5,6,7,8", callback=_numbers)
@click.option("--sizes", default="50,100,150,200", callback=_numbers)
@click.option("--count", default=10, help="Instances of each class and size.")
@click.option("--time-limit", default=1.0, help="Seconds an instance; 0 for the default effort.")
@click.option("--rotation", default="fixed")
@click.option("--min-support", default=0.0)
def main(folder, classes, sizes, count, time_limit, rotation, min_support):
    instances, best = published(folder) if folder else ({}, {})
    total, bound, proven, slowest, cpu = 0, 0, 0, 0.0, time.process_time()
    for kind in classes:
        bins = dict.fromkeys(sizes, 0)
        for size in sizes:
            for number in range(1, count + 1):
                key = kind, size, number
                given = problem(
                    *(instances[key] if folder else generate(*key)), rotation, min_support
                )
                started = time.perf_counter()
                plan = cubeout.pack(given, time_limit=time_limit or None, threads=1)
                slowest = max(slowest, time.perf_counter() - started)
                assert not plan.unpacked
                bins[size] += len(plan.loads)
                bound += plan.bound.containers
                proven += plan.status == "optimal"
        total += sum(bins.values())
        known = [round(10 * best[kind, size]) for size in sizes] if best and count == 10 else []
        beside = f"; best published {sum(known)} {known}" if known else ""
        print(f"class {kind}: {sum(bins.values())} {list(bins.values())}{beside}", flush=True)
    print(
        f"{total:,} bins, lower bound {bound:,}, {proven} proven; slowest call {slowest:.2f} s, "
        f"{time.process_time() - cpu:.0f} s of CPU in all"
    )


if __name__ == "__main__":
    main()
