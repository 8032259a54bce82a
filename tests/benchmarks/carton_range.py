"""The plugin cubeout-carton-range on BoxPacker's orders (Doug Wright), by sizes alone.

    python -m tests.benchmarks.carton_range ../shared/data/parcel-orders [--draws 5]

Each draw chooses four cartons from 1,500 orders, and packs 400 others with them and with today's.
"""

import argparse
import random
import time
from pathlib import Path

import attrs

import cubeout
from cubeout_carton_range import choose_range


def shipped(orders, cartons):
    """Return the parcels, their volume, and the orders that are not complete."""
    plans = [cubeout.pack(attrs.evolve(order, containers=cartons), threads=1) for order in orders]
    return (
        sum(len(plan.loads) for plan in plans),
        sum(plan.summary.container_volume for plan in plans),
        sum(bool(plan.unpacked) for plan in plans),
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument("--draws", type=int, default=5)
    given = parser.parse_args()
    orders, items, cartons = (
        given.folder / f"{name}.csv" for name in ("orders", "items", "cartons")
    )
    orders = cubeout.load_orders(orders, cartons, items=items, constraints={"min_support": 0})
    today = [cubeout.Container(each.id, *each.room) for each in orders.containers]
    rows = cubeout.read_table(items, cubeout.Box, units=orders.units).rows
    products = [cubeout.Box(**row) for row in rows]
    print("| draw | CPU seconds | volume, of today's | parcels | today's | incomplete |")
    print("|---|---|---|---|---|---|")
    for draw in range(1, given.draws + 1):
        sample, started = random.Random(draw).sample(orders, 1900), time.process_time()
        found = choose_range(sample[:1500], 4, today=today, products=products)
        seconds = time.process_time() - started
        parcels, volume, incomplete = shipped(sample[1500:], found.chosen.cartons)
        before, whole, _ = shipped(sample[1500:], today)
        cells = draw, round(seconds), f"{volume / whole:.1%}", parcels, before, incomplete
        print(f"| {' | '.join(map(str, cells))} |", flush=True)


if __name__ == "__main__":
    main()
