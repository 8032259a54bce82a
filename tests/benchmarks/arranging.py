"""What arranging changes in everyday shipments. The default run takes about a minute.

    python -m tests.benchmarks.arranging [--orders ORDERS.jsonl]

Each kind of shipment is packed with the default effort, as the search leaves it and arranged.
"""

import json
import time
from statistics import mean

import click
from tests.arrangement import shipments
from tests.arrangement.shipments import at_sea, lots, runs

import cubeout
from cubeout.model.arrangement import arranged_by

KINDS = {
    "40 ft, 45% full, 6 products": lambda seed: at_sea(seed, 0.45, 6, density=(300, 550)),
    "40 ft, 78% full, 10 products": lambda seed: at_sea(seed, 0.78, 10),
    "three 40 ft, 12 products": lambda seed: at_sea(seed, 2.2, 12),
    "pallets in a trailer": shipments.part_load,
    "a mixed pallet": shipments.mixed_pallet,
}


def figures(problem):
    started = time.process_time()
    plan = cubeout.pack(problem, threads=1)
    seconds = time.process_time() - started
    return (
        len(cubeout.review(plan)),
        sum(map(runs, plan.loads)),
        lots(plan.loads),
        max(float(load.used_length) for load in plan.summary.loads),
        max(float(load.used_height) for load in plan.summary.loads),
        seconds,
    )


@click.command()
@click.option("--count", default=5, help="Shipments of each kind.")
@click.option("--orders", type=click.File(), help="A further kind: one problem a line.")
def main(count, orders):
    kinds = {name: [make(seed) for seed in range(count)] for name, make in KINDS.items()}
    if orders:
        kinds["the orders"] = [cubeout.from_dict(json.loads(line)) for line in orders]
    print("| shipment | warnings | runs | lots | length, mm | height, mm | seconds |")
    print("|---" * 7 + "|")
    for name, problems in kinds.items():
        before, after = (
            map(mean, zip(*(figures(arranged_by(each, how)) for each in problems), strict=True))
            for how in ("none", None)
        )
        pairs = zip(before, after, (1, 0, 0, 0, 0, 1), strict=True)
        cells = (f"{old:,.{places}f} → {new:,.{places}f}" for old, new, places in pairs)
        print("|", " | ".join([name, *cells]), "|", flush=True)


if __name__ == "__main__":
    main()
