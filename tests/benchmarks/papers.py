"""Measures the five strategies that come from papers.

    python tests/benchmarks/papers.py [das] [beasley] [chen] [loads] [--full]

The default run of all four takes about a minute. --full takes every pair of the paper mill, and
more orders and instances. It needs the plugins, and the reference data in ../shared/data.
"""

import argparse
import csv
import random
import statistics
import time
from pathlib import Path

import attrs

import cubeout
from cubeout import Box, Container, Problem

DATA = Path(__file__).resolve().parents[3] / "shared" / "data"


def table(name):
    return list(csv.DictReader((DATA / name).read_text().splitlines()))


def sizes(name, *columns):
    return {row["id"]: [row[column] for column in columns] for row in table(name)}


def timed(problem, strategy, **terms):
    """Return a plan and the processor seconds that it took."""
    started = time.process_time()
    plan = cubeout.pack(problem, strategy, **terms)
    return plan, time.process_time() - started


def upright(container, box):
    return Problem(
        [Container("c", *container)], [Box("b", *box, quantity=None, rotation="upright")]
    )


def das(full):
    columns = "length_in", "width_in", "height_in"
    boxes = sizes("footwear/boxes.csv", *columns)
    shelves = sizes("footwear/compartments.csv", *columns)
    rows = table("footwear/published-capacities.csv")
    runs = [timed(upright(shelves[r["compartment"]], boxes[r["box"]]), "das-sector") for r in rows]
    found = [plan.summary.boxes for plan, _ in runs]
    below = sum(count < int(row["mixed"]) for count, row in zip(found, rows, strict=True))
    published, best = (sum(int(row[column]) for row in rows) for column in ("mixed", "optimum"))
    print(f"das-sector: {sum(found):,} boxes; Das {published:,}; proven best {best:,}")
    print(f"  {below} of {len(rows)} cells below Das; {sum(s for _, s in runs):.1f} s in all")


def beasley(full):
    plan, seconds = timed(upright((1240, 1240, 1), (420, 220, 1)), "beasley-mip")
    print(f"beasley-mip: 420 × 220 holds {plan.summary.boxes}, {plan.status}, in {seconds:.3f} s")
    boxes = sizes("paper-mill/products.csv", "length_mm", "width_mm")
    pallets = sizes("paper-mill/pallets.csv", "length_mm", "width_mm")
    rows = table("paper-mill/published-counts.csv")[:: 1 if full else 7]
    reached, proven, times = 0, 0, []
    for row in rows:
        problem = upright([*pallets[row["pallet"]], 1], [*boxes[row["product"]], 1])
        plan, seconds = timed(problem, "beasley-mip")
        reached += plan.summary.boxes == int(row["optimum"])
        proven += plan.status == "optimal"
        times.append(seconds)
    print(f"  of {len(rows)} pairs, {reached} reach the best count and {proven} are proven")
    print(f"  median {statistics.median(times):.3f} s, most {max(times):.1f} s")


def tight_order(count, seed):
    """Return random boxes, and one carton with a fifth more volume than they have."""
    draw = random.Random(seed).randint
    boxes = [Box(str(n), draw(80, 300), draw(80, 250), draw(50, 200)) for n in range(count)]
    side = (1.2 * float(sum(box.volume for box in boxes))) ** (1 / 3)
    return Problem(
        [Container("c", int(side * 1.25), int(side), int(side * 0.8), quantity=1)], boxes
    )


def chen(full):
    seeds = range(10 if full else 3)
    for count in 4, 6, 8:
        for support in 0, 0.75:
            rule = {"min_support": support}
            orders = (attrs.evolve(tight_order(count, seed), constraints=rule) for seed in seeds)
            runs = [timed(order, "chen-mip") for order in orders]
            proven = sum(plan.status == "optimal" for plan, _ in runs)
            median = statistics.median(seconds for _, seconds in runs)
            print(f"chen-mip: {count} boxes, support {support}: ", end="")
            print(f"{proven} of {len(runs)} proven, median {median:.2f} s")


def loads(full):
    problems = [
        cubeout.load(DATA / "orlib" / f"BR{group}.txt", instance=instance)
        for group in (1, 4, 7, 10, 15)
        for instance in range(1, 6 if full else 2)
    ]
    methods = (
        ("knapsack-strips", {}),
        ("bottom-left", {"rule": "fill"}),
        ("bottom-left", {"rule": "slide"}),
    )
    for name, options in methods:
        for support in 0, 0.75:
            ruled = (attrs.evolve(each, constraints={"min_support": support}) for each in problems)
            runs = [timed(problem, name, options=options) for problem in ruled]
            filled = statistics.mean(plan.summary.utilisation for plan, _ in runs)
            seconds = statistics.mean(seconds for _, seconds in runs)
            print(name, *options.values(), f"support {support}: {filled:.1%} in {seconds:.2f} s")


if __name__ == "__main__":
    parts = {part.__name__: part for part in (das, beasley, chen, loads)}
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("parts", nargs="*", help=", ".join(parts))
    parser.add_argument("--full", action="store_true")
    arguments = parser.parse_args()
    timed(upright((2, 2, 2), (1, 1, 1)), "beasley-mip")  # So that no figure includes imports.
    for name in arguments.parts or parts:
        parts[name](arguments.full)
