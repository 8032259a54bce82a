"""What a plugin's rule costs, as a plain `check` and as a primitive. It takes three minutes.

    python -m tests.benchmarks.plugin_rules

The rule is the tutorial's. It keeps every fourth type of the BR sample in the lower half.
"""

import time
from statistics import mean

import attrs
import click
from tests.benchmarks.br import instance
from tests.docs.page import files
from tests.handmade import registry_with
from tests.snapshots import ROOT

import cubeout


def with_rule(problem, name):
    """Return a problem in which every fourth type is too heavy to lift."""
    boxes = [attrs.evolve(box, weight=5 if n % 4 else 30) for n, box in enumerate(problem.boxes)]
    rule = {name: {"weight": 25, "height": problem.containers[0].height / 2}} if name else {}
    return attrs.evolve(problem, boxes=boxes, constraints={**problem.constraints, **rule})


@click.command()
@click.option("--time-limit", default=3.0, help="0 for the default effort, which is fixed work.")
@click.option("--count", default=3, help="Instances of each class.")
def main(time_limit, count):
    tutorial = {"__name__": __name__}
    exec(files(ROOT / "docs/extending/2-constraint.md")["cubeout_lifting.py"], tutorial)
    registry = registry_with(constraints=[tutorial["Lifting"], tutorial["QuickLifting"]])
    problems = [instance(c, p, 0.75) for c in (1, 4, 7, 10, 15) for p in range(1, count + 1)]
    for name in None, "lifting", "quick_lifting":
        started = time.perf_counter()
        plans = [
            cubeout.pack(with_rule(each, name), None, time_limit or None, 1, registry=registry)
            for each in problems
        ]
        fill = mean(100 * plan.summary.utilisation for plan in plans)
        seconds = (time.perf_counter() - started) / len(plans)
        print(f"{fill:6.2f}% in {seconds:.2f} s  {name or 'no rule'}")


if __name__ == "__main__":
    main()
