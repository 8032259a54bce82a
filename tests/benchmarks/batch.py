"""The rate and memory of `cubeout batch` on small orders, with one worker and with two.

    python tests/benchmarks/batch.py                    # 2,000 orders: under a minute
    python tests/benchmarks/batch.py --orders 100000
    python tests/benchmarks/batch.py --lines 1000000    # a table of orders, with a workbook

An order is one to four kinds of item, one to three of each, and five cartons to choose from. The
rate is by the clock, start-up included, so it needs two idle cores. Memory is the peak of the sum
over all processes, and is compared with a run a tenth as long. It needs psutil.
"""

import argparse
import filecmp
import json
import random
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import psutil

SIZES = [(200, 150, 100), (300, 200, 150), (400, 300, 200), (500, 400, 300), (600, 400, 400)]
CARTONS = [
    {"id": f"carton {n}", "length": length, "width": width, "height": height, "max_weight": 30}
    for n, (length, width, height) in enumerate(SIZES, 1)
]


def write_orders(path, count):
    draw = random.Random(0).randint
    with path.open("w") as file:
        for _ in range(count):
            boxes = [
                {
                    "id": f"item {n}",
                    "length": draw(40, 250),
                    "width": draw(30, 150),
                    "height": draw(10, 100),
                    "weight": draw(1, 20) / 10,
                    "quantity": draw(1, 3),
                }
                for n in range(draw(1, 4))
            ]
            print(json.dumps({"containers": CARTONS, "boxes": boxes}), file=file)


def measure_table(folder, lines):
    """Run a table of orders of five lines each, whose rows are far apart, with 5,000 products."""
    draw, count = random.Random(0).randint, lines // 5
    with (folder / "items.csv").open("w") as file:
        print("sku,length (mm),width (mm),height (mm),weight (g)", file=file)
        for n in range(5000):
            sizes = draw(40, 150), draw(30, 100), draw(10, 60)
            print(f"SKU-{n}", *sizes, draw(50, 900), sep=",", file=file)
    with (folder / "orders.csv").open("w") as file:
        print("order,sku,quantity", file=file)
        for n in range(5 * count):
            print(f"SO-{n % count:07},SKU-{draw(0, 4999)},1", file=file)
    (folder / "cartons.json").write_text(json.dumps({"containers": CARTONS}))
    inputs = f"--items={folder / 'items.csv'}", f"--containers={folder / 'cartons.json'}"
    outputs = "-o", folder / "plans.jsonl", "-o", folder / "parcels.xlsx"
    run_batch([folder / "orders.csv", *inputs, *outputs], count, 2)


def measure(folder, count, workers):
    """Run a file of problems."""
    orders, plans = folder / f"{count}.jsonl", folder / f"{count}-{workers}.jsonl"
    if not orders.exists():
        write_orders(orders, count)
    return run_batch([orders, "-o", plans], count, workers)


def run_batch(arguments, count, workers):
    """Run a batch, print its row, and return its rate and its peak memory."""
    started, peak = time.perf_counter(), 0
    command = [sys.executable, "-m", "cubeout", "batch", *arguments]
    with psutil.Popen([*command, f"--workers={workers}"], stdout=subprocess.PIPE, text=True) as run:
        while run.poll() is None:
            with suppress(psutil.Error):
                peak = max(peak, sum(each.memory_info().rss for each in [run, *run.children(True)]))
                run.wait(0.25)
        seconds, said = time.perf_counter() - started, run.stdout.read()
    if f"Wrote {count:,} plans and 0 errors" not in said:
        sys.exit(f"the run failed: {said}")
    print(f"{count:>8,} {workers:>8} {seconds:>8.1f} {count / seconds:>9.0f} {peak / 1e6:>8.0f}")
    return count / seconds, peak


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--orders", type=int, default=2000)
    parser.add_argument("--lines", type=int, help="run a table of so many order lines instead")
    given = parser.parse_args()
    count = given.orders
    print("  orders  workers  seconds  orders/s  peak MB")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        if given.lines:
            measure_table(folder, given.lines)
            return
        _, short = measure(folder, count // 10, 2)
        two, long = measure(folder, count, 2)
        one, _ = measure(folder, count, 1)
        same = filecmp.cmp(folder / f"{count}-1.jsonl", folder / f"{count}-2.jsonl", shallow=False)
    print(
        f"Two workers: {two / one:.2f} times the rate of one, {'same' if same else 'OTHER'} plans."
    )
    print(f"Ten times the orders: {long / short:.2f} times the memory.")


if __name__ == "__main__":
    main()
