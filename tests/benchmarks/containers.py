"""Utilisation of one container on BR instances, by class. The default run takes 15 s.

python -m tests.benchmarks.containers --time-limit 1 --threads 1 --min-support 0
"""

import resource
import time
from statistics import mean

import click
from tests.benchmarks.br import instance

import cubeout


@click.command()
@click.option("--time-limit", default=1.0, help="Seconds an instance; 0 for the default effort.")
@click.option("--threads", default=1)
@click.option("--min-support", default=0.0)
@click.option("--classes", default="1,4,7,10,15")
@click.option("--first", default=1, help="The first instance. Tune on those above 100.")
@click.option("--count", default=3, help="Instances a class.")
def main(time_limit, threads, min_support, classes, first, count):
    everything, seconds = [], []
    for br_class in map(int, classes.split(",")):
        fills = []
        for p in range(first, first + count):
            problem = instance(br_class, p, min_support)
            started = time.perf_counter()
            plan = cubeout.pack(problem, time_limit=time_limit or None, threads=threads)
            seconds.append(time.perf_counter() - started)
            fills.append(100 * plan.summary.utilisation)
        everything += fills
        print(f"BR{br_class:<3} {mean(fills):6.2f}   " + " ".join(f"{x:.2f}" for x in fills))
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(
        f"mean  {mean(everything):6.2f}   {mean(seconds):.3f} s a call, the slowest "
        f"{max(seconds):.3f} s; peak {peak:.0f} MB"
    )


if __name__ == "__main__":
    main()
