"""Parcel orders of thin items, and orders of many small parts, at the default effort, in CPU time.

python -m tests.benchmarks.parcels orders --published ../shared/data/parcel-orders
python -m tests.benchmarks.parcels orders --count 1000
python -m tests.benchmarks.parcels small

The published orders are BoxPacker's (Doug Wright). Without `--published` they are drawn afresh:
tune on those.
"""

import csv
import random
import statistics
import time
from collections import defaultdict
from pathlib import Path

import click
from tests.benchmarks.small_orders import CARTONS

import cubeout

#: Sheets, books and folders, in mm.
_FORMATS = [(297, 210)] * 5 + [(210, 148), (246, 189), (234, 156), (320, 225), (215, 215)]
#: Inside sizes in mm, and the weight limit in g.
_MAILERS = [
    (255, 215, 18, 600),
    (360, 340, 45, 3000),
    (310, 225, 230, 14000),
    (330, 240, 480, 11000),
]
_UNITS = {"weight": "g"}


def generate(number):
    """Return an order of printed matter: a few lines, and now and then a class set."""
    chance = random.Random(number)
    boxes = []
    for line in range(1 + int(chance.expovariate(1 / chance.choice((1, 1, 2, 8))))):
        length, width = (side + chance.choice((0, 0, 0, 1, 3)) for side in chance.choice(_FORMATS))
        height = chance.randint(1, 12)
        weight = round(length * width * height * chance.uniform(6e-4, 1e-3))
        quantity = 1 + int(chance.expovariate(1 / chance.choice((0.5, 0.5, 2, 12))))
        boxes.append(cubeout.Box(f"item-{line}", length, width, height, weight, quantity))
    return [cubeout.Container(f"carton-{n}", *row) for n, row in enumerate(_MAILERS)], boxes


def _rows(path):
    return list(csv.reader(path.read_text().splitlines()))[1:]


def _published(folder):
    """Return the cartons and boxes of each order, and BoxPacker's counts."""
    cartons = [
        cubeout.Container(name, *map(int, row[:3]), int(row[4]) - int(row[3]))
        for name, *row in _rows(folder / "cartons.csv")
    ]
    items = {sku: list(map(int, row)) for sku, *row in _rows(folder / "items.csv")}
    lines = defaultdict(list)
    for order, sku, quantity in _rows(folder / "orders.csv"):
        lines[order].append(cubeout.Box(sku, *items[sku], int(quantity)))
    counts = {order: int(count) for order, count, _ in _rows(folder / "reference.csv")}
    return [(cartons, boxes) for boxes in lines.values()], [counts[order] for order in lines]


def _timed(problem):
    started = time.process_time()
    plan = cubeout.pack(problem, threads=1)
    assert not plan.unpacked
    return plan, time.process_time() - started


def _volume(plan):
    return float(sum(plan.problem.container(load.container).volume for load in plan.loads))


@click.group()
def main():
    for number in range(30):  # The first calls import the libraries.
        _timed(cubeout.Problem(*generate(-number), _UNITS))


@main.command()
@click.option("--published", type=Path, help="The folder of the published orders.")
@click.option("--count", default=1000, help="Orders to draw.")
@click.option("--min-support", default=0.0)
def orders(published, count, min_support):
    given, known = _published(published) if published else (map(generate, range(count)), [])
    times, counts, volume, proven = [], [], 0.0, 0
    for cartons, boxes in given:
        plan, seconds = _timed(
            cubeout.Problem(cartons, boxes, _UNITS, {"min_support": min_support})
        )
        times.append(1000 * seconds)
        counts.append(len(plan.loads))
        volume += _volume(plan)
        proven += plan.status == "optimal"
    print(
        f"{len(counts):,} orders in {sum(counts):,} cartons of {volume / 1e9:.3f} m3, "
        f"{proven:,} proven; median {statistics.median(times):.1f} ms, 99th percentile "
        f"{statistics.quantiles(times, n=100)[-1]:.0f} ms, worst {max(times):.0f} ms"
    )
    if known:
        more = sum(ours > theirs for ours, theirs in zip(counts, known, strict=True))
        print(f"BoxPacker: {sum(known):,} cartons; we need more for {more} orders")


def small_parts(number, containers=()):
    """Return 200 to 3,000 small parts and a few larger ones; by default, for ten priced cartons."""
    chance = random.Random(number)
    total, kinds = chance.choice((200, 500, 1000, 3000)), chance.choice((1, 3, 10, 30))
    sizes = [([chance.randint(5, 40) for _ in range(3)], total // kinds) for _ in range(kinds)]
    sizes += [([chance.randint(60, 200) for _ in range(3)], 1) for _ in range(chance.randint(0, 6))]
    boxes = [cubeout.Box(f"part-{n}", *size, 2, count) for n, (size, count) in enumerate(sizes)]
    cartons = [
        cubeout.Container(f"carton-{n}", *row, cost=300 + row[0] * row[1] * row[2] // 100_000)
        for n, row in enumerate(CARTONS)
    ]
    return cubeout.Problem(containers or cartons, boxes, _UNITS)


@main.command()
@click.option("--count", default=40, help="Orders to draw.")
@click.option(
    "--first", default=0, help="The number of the first. Those from 1,000 are for tuning."
)
def small(count, first):
    crates = [
        cubeout.Container("crate", 1200, 800, 900),
        cubeout.Container("big", 1200, 1000, 1000),
    ]
    sea = [cubeout.equipment("20ft", cubeout.Units(**_UNITS))]
    for name, containers in {"cartons": (), "crates": crates, "a sea container": sea}.items():
        results = [_timed(small_parts(n, containers)) for n in range(first, first + count)]
        times = [seconds for _, seconds in results]
        print(
            f"{count} orders in {name}: {sum(_volume(plan) for plan, _ in results) / 1e9:.3f} m3, "
            f"{sum(plan.status == 'optimal' for plan, _ in results)} proven; "
            f"median {statistics.median(times):.2f} s, worst {max(times):.2f} s"
        )


if __name__ == "__main__":
    main()
