"""The paper mill's pallets (Akman 2013), the footwear warehouse (Das 2005), and full containers.

    python -m tests.benchmarks.pallets [--instances N] [--beam-seconds S]

The default run takes about 30 s and needs ../shared/data. It exits with 1 if an optimum is missed.
"""

import argparse
import csv
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import mean

import attrs
from tests.benchmarks.br import instance

import cubeout

DATA = Path(__file__).resolve().parents[3] / "shared" / "data"


def read(path):
    with path.open(newline="", encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def run_command(*options):
    """Return the rows that the command writes for the mill, and how long it took."""
    mill = DATA / "paper-mill"
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder) / "out.csv"
        arguments = [mill / "products.csv", "--pallets", mill / "pallets.csv", "-o", output]
        started, spent = time.perf_counter(), sum(os.times()[2:4])
        command = [sys.executable, "-m", "cubeout", "pallet", *arguments, *options]
        subprocess.run(command, check=True, capture_output=True)
        clock, spent = time.perf_counter() - started, sum(os.times()[2:4]) - spent
        return read(output), f"{clock:.1f} s ({spent:.1f} s of CPU time)"


def paper_mill():
    rows, took = run_command("--all")
    counts = {(row["product"], row["pallet"]): row["per_layer"] for row in rows}
    published = read(DATA / "paper-mill" / "published-counts.csv")
    reached = sum(counts[row["product"], row["pallet"]] == row["optimum"] for row in published)
    proven = sum(row["proven"] == "yes" for row in rows)
    chosen = {row["product"]: row["pallet"] for row in run_command()[0]}
    best = read(DATA / "paper-mill" / "best-pallets.csv")
    same = sum(chosen[row["product"]] == row["pallet"] for row in best)
    print(
        f"paper mill: {reached} of {len(published)} optima, {proven} proven, in {took} "
        f"for the whole command; {same} of {len(best)} choices"
    )
    return reached == len(published) and same == len(best)


def footwear():
    folder = DATA / "footwear"
    boxes = {
        row["id"]: cubeout.Box(**{**row, "quantity": None, "rotation": "upright"})
        for row in cubeout.read_table(folder / "boxes.csv", cubeout.Box).rows
    }
    shelves = {
        row["id"]: cubeout.Container(**{**row, "quantity": 1})
        for row in cubeout.read_table(folder / "compartments.csv", cubeout.Container).rows
    }
    published = read(folder / "published-capacities.csv")
    started = time.process_time()
    plans = [
        cubeout.pack(cubeout.Problem([shelves[row["compartment"]]], [boxes[row["box"]]]))
        for row in published
    ]
    seconds = time.process_time() - started
    counts = [plan.summary.boxes for plan in plans]
    reached = sum(n == int(row["optimum"]) for n, row in zip(counts, published, strict=True))
    print(
        f"footwear: {reached} of {len(published)} optima, sum {sum(counts):,}, "
        f"{sum(plan.status == 'optimal' for plan in plans)} proven, in {seconds:.2f} s"
    )
    return reached == len(published)


def containers(instances, beam_seconds):
    """Fill BR0's container with as many of its box as fit, turned any way."""
    for support in (0, 0.75):
        fills, seconds = [], 0
        for number in range(1, instances + 1):
            problem = instance(0, number, support)
            box = attrs.evolve(problem.boxes[0], quantity=None, rotation="any")
            problem, container = attrs.evolve(problem, boxes=[box]), problem.containers[0]
            started = time.process_time()
            found = cubeout.capacity(box, container, min_support=support)
            seconds += time.process_time() - started
            beam = cubeout.pack(problem, "beam", beam_seconds, threads=1).summary.boxes
            share = float(box.volume / container.volume)
            fills.append([count * share for count in (found.count, beam, found.bound)])
        patterns, beam, bound = map(mean, zip(*fills, strict=True))
        print(
            f"containers, min_support {support}: patterns {patterns:.1%} in "
            f"{seconds / instances:.2f} s each, beam {beam:.1%}, bound {bound:.1%}"
        )


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--instances", type=int, default=20)
    parser.add_argument("--beam-seconds", type=float, default=0.5)
    args = parser.parse_args()
    reached = [paper_mill(), footwear()]
    containers(args.instances, args.beam_seconds)
    sys.exit(not all(reached))


if __name__ == "__main__":
    main()
