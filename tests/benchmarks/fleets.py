"""Several containers: the IMM problems (a minute), and orders of many boxes (three minutes).

python -m tests.benchmarks.fleets imm ../shared/data/orlib/IMM.txt --time-limit 1
python -m tests.benchmarks.fleets large --boxes 10000
"""

import random
import resource
import time

import click

import cubeout

IMM_PROBLEMS = 47


@click.group()
def main():
    pass


@main.command()
@click.argument("path")
@click.option("--time-limit", default=1.0, help="Seconds a problem; 0 for the default effort.")
@click.option("--threads", default=1)
def imm(path, time_limit, threads):
    counts, bounds, slowest = [], [], 0.0
    for number in range(1, IMM_PROBLEMS + 1):
        problem = cubeout.load(path, instance=number)
        started = time.perf_counter()
        plan = cubeout.pack(problem, time_limit=time_limit or None, threads=threads)
        slowest = max(slowest, time.perf_counter() - started)
        assert not plan.unpacked
        counts.append(len(plan.loads))
        bounds.append(plan.bound.containers)
    print(*counts)
    print(f"{sum(counts)} containers, lower bound {sum(bounds)}, slowest call {slowest:.2f} s")


def order(boxes, types, seed=1):
    """Return cartons of 250 to 800 mm a side for 40 ft containers."""
    chance = random.Random(seed)
    counts = [1] * types
    for _ in range(boxes - types):
        counts[chance.randrange(types)] += 1
    cartons = [
        cubeout.Box(
            f"sku-{number}",
            *(chance.randint(250, 800) for _ in range(3)),
            weight=chance.randint(3, 30),
            quantity=count,
            rotation=chance.choice(["any", "upright"]),
        )
        for number, count in enumerate(counts)
    ]
    return cubeout.Problem([cubeout.equipment("40ft")], cartons)


@main.command()
@click.option("--boxes", default=10_000)
@click.option("--types", default=200)
@click.option("--time-limit", type=float)
def large(boxes, types, time_limit):
    problem = order(boxes, types)
    started = time.perf_counter()
    plan = cubeout.pack(problem, time_limit=time_limit)
    seconds, summary = time.perf_counter() - started, plan.summary
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(*(f"{load.utilisation:.0%}" for load in summary.loads[:40]))
    print(
        f"{summary.boxes:,} boxes in {summary.containers} containers (lower bound "
        f"{plan.bound.containers}), {summary.utilisation:.1%} full: {seconds:.1f} s, {peak:.0f} MB"
    )


if __name__ == "__main__":
    main()
