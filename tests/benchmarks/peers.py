"""cubeout beside PackingSolver and py3dbp: the same instances, time limits and single core.

    pip install -e ".[benchmark]"
    python3.12 -m venv peer && peer/bin/pip install packingsolver
    python -m tests.benchmarks.peers containers --python peer/bin/python --plot curve.png
    python -m tests.benchmarks.peers imm ../shared/data/orlib/IMM.txt --python peer/bin/python
    python -m tests.benchmarks.peers bins ../shared/data/mpv --python peer/bin/python
    python -m tests.benchmarks.peers orders

They take about eight minutes, up to fifteen, two, and a few seconds. Every plan goes through our
validator. PackingSolver has no setting for threads, so the whole run is tied to one core (Linux).
"""

import json
import os
import random
import subprocess
import time
from collections import Counter
from pathlib import Path
from statistics import mean, median

import click
from tests.benchmarks import bins
from tests.benchmarks.br import instance
from tests.benchmarks.fleets import IMM_PROBLEMS

import cubeout
from cubeout import Box, Container, Load, Placement, Plan, Problem
from cubeout.model.arrangement import arranged_by

WORKER = Path(__file__).with_name("packingsolver_worker.py")
python_option = click.option(
    "--python", help="A Python that has packingsolver; else it is skipped."
)


def _load(container, rows):
    """Return a peer's boxes as a load, lowest first: peers give no loading order."""
    return Load(container.id, sorted((Placement(*row) for row in rows), key=lambda one: one.z))


def _stock(problem, container):
    return container.quantity or sum(box.quantity for box in problem.boxes)


def by_packingsolver(problem, seconds, python):
    (container,) = problem.containers
    task = {
        "seconds": seconds,
        "container": container.room,
        "stock": _stock(problem, container),
        "boxes": [
            {
                "id": box.id,
                "sides": box.outer,
                "ways": [list(way) for way in box.orientations],
                "quantity": box.quantity,
            }
            for box in problem.boxes
        ],
    }
    done = subprocess.run(
        [python, WORKER],
        input=json.dumps(task, default=int),
        text=True,
        stdout=subprocess.PIPE,
        check=True,
    )
    return Plan(problem, [_load(container, rows) for rows in json.loads(done.stdout) if rows])


def _py3dbp_bins(containers, boxes, distribute):
    """Return py3dbp's bins, the smallest first, filled from a list of single boxes."""
    import py3dbp

    packer = py3dbp.Packer()
    for each in containers:
        packer.add_bin(py3dbp.Bin(each, *each.room, 10**9))
    for box in boxes:
        packer.add_item(py3dbp.Item(box.id, *box.outer, 0))
    packer.pack(bigger_first=True, distribute_items=distribute)
    return packer.bins[::-1]


def _py3dbp_load(used):
    return _load(used.name, [(i.name, *i.position, *i.get_dimension()) for i in used.items])


def _singles(problem):
    return [box for box in problem.boxes for _ in range(box.quantity)]


def by_py3dbp(problem):
    """Fill one container after another. py3dbp has no time limit, and no limits on rotation."""
    (container,) = problem.containers
    left, loads = Counter(_singles(problem)), []
    while left and len(loads) < _stock(problem, container):
        (used,) = _py3dbp_bins([container], left.elements(), False)
        if not used.items:
            break
        loads.append(_py3dbp_load(used))
        left -= Counter(problem.box(item.name) for item in used.items)
    return Plan(problem, loads)


def _measure(label, problems, packer, figure):
    """Print and return the mean figure and seconds of a packer, with the rules that it broke."""
    started = time.perf_counter()
    plans = [packer(problem) for problem in problems]
    seconds = (time.perf_counter() - started) / len(problems)
    broken = Counter(rule for plan in plans for rule in {v.rule for v in cubeout.validate(plan)})
    value, empty = figure(plans), sum(not plan.loads for plan in plans)
    print(
        f"{label:<22}{value:8.2f}{seconds:7.2f} s  no plan: {empty}  invalid: {dict(broken) or 0}"
    )
    return seconds, value


def _compare(problems, limits, python, figure):
    packers = {"cubeout": lambda problem, s: cubeout.pack(problem, time_limit=s, threads=1)}
    if python:
        packers["PackingSolver"] = lambda problem, s: by_packingsolver(problem, s, python)
    curves = {
        name: [
            (s, _measure(f"{name} {s} s", problems, lambda p, s=s, f=packer: f(p, s), figure)[1])
            for s in limits
        ]
        for name, packer in packers.items()
    }
    return {**curves, "py3dbp": [_measure("py3dbp", problems, by_py3dbp, figure)]}


def _plot(curves, path):
    from matplotlib.figure import Figure

    figure = Figure((7, 4), dpi=110, layout="constrained")
    upper, lower = figure.subplots(2, sharex=True, height_ratios=(4, 1))
    for axes in upper, lower:
        for name, points in curves.items():
            axes.semilogx(*zip(*(p for p in points if p[1] > 50), strict=True), "o-", label=name)
        axes.grid(alpha=0.3)
    upper.set(ylim=(92, 96.5), ylabel="mean utilisation, %")
    lower.set(ylim=(76, 84), xlabel="seconds on one core")
    lower.xaxis.set_major_formatter("{x:g}")
    upper.legend(loc="lower right")
    figure.savefig(path)


@click.group()
def main():
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, [max(os.sched_getaffinity(0))])
    cubeout.pack(instance(1, 101), time_limit=0.05)  # Loads the libraries.


@main.command()
@python_option
@click.option("--limits", default="0.1,0.3,1,3,10", help="Time limits, in seconds.")
@click.option("--plot", help="Save a picture of utilisation against time.")
def containers(python, limits, plot):
    problems = [instance(br_class, p) for br_class in (1, 4, 7, 10, 15) for p in (1, 2, 3)]
    curves = _compare(
        problems,
        list(map(float, limits.split(","))),
        python,
        lambda plans: mean(100 * plan.summary.utilisation for plan in plans),
    )
    if plot:
        _plot(curves, plot)


@main.command()
@click.argument("path")
@python_option
@click.option("--time-limit", default=10.0)
def imm(path, python, time_limit):
    problems = [cubeout.load(path, instance=n) for n in range(1, IMM_PROBLEMS + 1)]
    _compare(problems, [time_limit], python, lambda plans: sum(len(p.loads) for p in plans))


@main.command("bins")
@click.argument("folder", type=Path)
@python_option
def many_bins(folder, python):
    """The first of Martello, Pisinger and Vigo's instances of each class and size, at 1 s."""
    instances, _ = bins.published(folder)
    problems = [bins.problem(*each) for (_, _, number), each in instances.items() if number == 1]
    _compare(problems, [1.0], python, lambda plans: sum(len(p.loads) for p in plans))


@main.command()
@click.option("--count", default=500)
def orders(count):
    """Ten items and five cartons. py3dbp's choice is the smallest carton that took them all."""
    chance = random.Random(1)
    sizes = (200, 150, 100), (300, 220, 160), (400, 300, 200), (500, 400, 300), (600, 400, 400)
    cartons = [Container(f"carton-{n}", *size) for n, size in enumerate(sizes)]
    ours, bare, theirs, verdicts = [], [], [], Counter()
    for _ in range(count):
        boxes = [Box(n, *(chance.randint(20, top) for top in (250, 180, 120))) for n in range(10)]
        problem = Problem(cartons, boxes, constraints={"min_support": 0})
        unarranged = arranged_by(problem, "none")
        started = time.process_time()
        assert cubeout.pack(unarranged, threads=1).summary
        bare.append(time.process_time() - started)
        started = time.process_time()
        summary = cubeout.pack(problem, threads=1).summary
        between = time.process_time()
        whole = [b for b in _py3dbp_bins(cartons, boxes, False) if not b.unfitted_items]
        theirs.append(time.process_time() - between)
        ours.append(between - started)
        mine = summary.containers, summary.container_volume
        other = (1, whole[0].name.volume) if whole else (2, float("inf"))
        verdicts["better" if mine < other else "same" if mine == other else "worse"] += 1
    print(f"median: cubeout {median(ours) * 1e3:.2f} ms, py3dbp {median(theirs) * 1e3:.2f} ms")
    print(f"with arrange none: {median(bare) * 1e3:.2f} ms")
    print(f"our carton: {dict(verdicts)}")


if __name__ == "__main__":
    main()
