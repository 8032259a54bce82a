"""What each rule costs in utilisation on BR instances. The default run takes 90 s.

    python -m tests.benchmarks.rules

Each type gets a random density from 0.5 to 1.5 times the mean; a max_load of 1 to 5 times its own
weight; and one of three stops. The centre of gravity may be 10 cm off centre.
"""

import random
from statistics import mean

import attrs
import click
from tests.benchmarks.br import instance

import cubeout

RULES = "max_load", "stop", "max_cog_offset"


def with_rules(problem, rules, seed):
    """Return a problem with weights, and with some of the rules added."""
    chance = random.Random(seed)
    boxes = []
    for number, box in enumerate(problem.boxes):
        weight = round(float(box.volume) / 5000 * chance.uniform(0.5, 1.5), 1)
        max_load = round(weight * chance.uniform(1, 5), 1)
        boxes.append(
            attrs.evolve(
                box,
                weight=weight,
                max_load=max_load if "max_load" in rules else None,
                stop=number % 3 + 1 if "stop" in rules else None,
            )
        )
    balance = {"max_cog_offset": 10} if "max_cog_offset" in rules else {}
    return attrs.evolve(problem, boxes=boxes, constraints={**problem.constraints, **balance})


@click.command()
@click.option("--time-limit", default=1.0)
@click.option("--threads", default=1)
@click.option("--first", default=1, help="The first instance. Tune on those above 100.")
def main(time_limit, threads, first):
    numbers = [(br_class, p) for br_class in (1, 4, 7, 10, 15) for p in range(first, first + 3)]
    for support, rules in [(0, ()), (0.75, ()), *((0.75, [r]) for r in RULES), (0.75, RULES)]:
        problems = [with_rules(instance(c, p, support), rules, 100 * c + p) for c, p in numbers]
        plans = [cubeout.pack(each, time_limit=time_limit, threads=threads) for each in problems]
        valid = sum(not cubeout.validate(plan) for plan in plans)
        fill = mean(100 * plan.summary.utilisation for plan in plans)
        print(f"{fill:6.2f}  {valid} of {len(plans)} valid  min_support {support}", *rules)


if __name__ == "__main__":
    main()
