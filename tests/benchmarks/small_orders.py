"""Times ``pack()`` on random parcel orders, validation included.

An order has 1 to 10 items and a choice of 10 cartons. The default run takes about 20 s:

    python tests/benchmarks/small_orders.py [--orders 500] [--seed 0]
"""

import argparse
import math
import random
import statistics
import time

from cubeout import Band, Box, Container, Problem, Rate, Size, Surcharge, pack

#: Inside sizes in mm, and the weight limit in g.
CARTONS = [
    (200, 150, 100, 5000),
    (250, 200, 150, 5000),
    (300, 200, 200, 10000),
    (350, 250, 150, 10000),
    (400, 300, 200, 15000),
    (400, 300, 300, 20000),
    (500, 350, 300, 20000),
    (600, 400, 300, 30000),
    (600, 400, 400, 30000),
    (800, 600, 400, 30000),
]


#: In mm and g: dimensional weight at 5,000 cm³ a kg, seven bands, and two surcharges.
RATE = Rate(
    list(map(Band, (1000, 2000, 3000, 5000, 10000, 20000, 40000), (4, 5, 6, 7.5, 10, 16, 27))),
    divisor=5000,
    round_size=10,
    round_weight=500,
    surcharges=[Surcharge("longest_side", 700, 6), Surcharge("gross_weight", 15000, 4)],
)


def _carton(number, prices):
    *sides, limit = CARTONS[number]
    litres = math.prod(sides) / 1_000_000
    if prices == "a rate":
        outer, tare = Size(*(side + 6 for side in sides)), round(80 + 9 * litres)
        cost = round(0.2 + litres / 100, 2)
        return Container(
            f"carton-{number}", *sides, limit, None, cost, tare=tare, outer=outer, rate=RATE
        )
    # A cost is a charge for each parcel, and one for its volume.
    cost = 300 + math.prod(sides) // 100_000 if prices == "costs" else 0
    return Container(f"carton-{number}", *sides, limit, cost=cost)


def random_order(rng, min_support, prices):
    """Return an order of items from 20 to 400 mm, in lines of one to three alike."""
    containers = [_carton(number, prices) for number in range(len(CARTONS))]
    boxes, left = [], rng.randint(1, 10)
    while left:
        quantity = min(left, rng.choice((1, 1, 1, 2, 3)))
        sides = rng.randint(80, 400), rng.randint(50, 300), rng.randint(20, 200)
        rotation = rng.choice(("any", "any", "any", "upright"))
        boxes.append(Box(f"item-{left}", *sides, rng.randint(50, 3000), quantity, rotation))
        left -= quantity
    return Problem(containers, boxes, {"weight": "g"}, {"min_support": min_support})


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--orders", type=int, default=500, help="orders in each row")
    parser.add_argument("--seed", type=int, default=0)
    given = parser.parse_args()
    pack(random_order(random.Random(0), 0, "none"))  # The first call imports the libraries.
    print(
        "| min_support | prices | median, ms | 99th percentile, ms | proven optimal | mean fill |"
    )
    print("|---|---|---|---|---|---|")
    for min_support in (0.75, 0):
        for prices in ("none", "costs", "a rate"):
            rng, times, proven, fills = random.Random(given.seed), [], 0, []
            for _ in range(given.orders):
                problem = random_order(rng, min_support, prices)
                started = time.process_time()
                plan = pack(problem)
                times.append(1000 * (time.process_time() - started))
                assert not plan.unpacked
                proven += plan.status == "optimal"
                fills.append(plan.summary.utilisation)
            slow = statistics.quantiles(times, n=100)[-1]
            print(
                f"| {min_support} | {prices} | {statistics.median(times):.1f} "
                f"| {slow:.0f} | {proven / given.orders:.1%} | {statistics.mean(fills):.1%} |"
            )


if __name__ == "__main__":
    main()
