"""The search for one container: every way to turn it, with every first layer thickness."""

import math
from collections.abc import Callable, Iterator
from itertools import permutations, zip_longest
from typing import NamedTuple

from cubeout import Box, Hold, Job, Problem
from cubeout_wall_building.cargo import Cargo, Triple, cargo_of
from cubeout_wall_building.kernel.packer import Packer
from cubeout_wall_building.kernel.stock import Stock

#: The work allowed for a plan where there is no time limit: about five seconds.
_EFFORT = 2_500_000_000
#: Volumes are summed as floats, so one that is this close to the target has reached it.
_ROUNDING = 1 - 1e-12


class Placed(NamedTuple):
    """A box in the container's own axes, in steps of the grid."""

    box: Box
    corner: Triple
    extent: Triple


class Iteration(NamedTuple):
    """One packing to try. `axes` says which of the container's are the kernel's x, y and z."""

    axes: tuple[int, ...]
    packer: Packer
    thickness: int


def _turned(cargo: Cargo, should_stop: Callable[[], bool]) -> Iterator[list[Iteration]]:
    """Yield the iterations of each distinct orientation of the container, the best first."""
    kinds = [(item.quantity, item.weight) for item in cargo.items]
    most = cargo.most_boxes()
    seen = []
    for x, y, z in permutations(range(3)):
        sides = [cargo.room[x], cargo.room[y], cargo.room[z]]
        ways = [
            (kind, *way)
            for kind, item in enumerate(cargo.items)
            for _, way in sorted((item.listed(w[y]), (w[x], w[y], w[z])) for w in item.ways)
        ]
        if (sides, ways) not in seen:
            seen.append((sides, ways))
            stock = Stock(kinds, ways, cargo.payload)
            packer = Packer(stock, sides, most, should_stop)
            yield [Iteration((x, y, z), packer, thickness) for thickness, _ in stock.thicknesses()]


def _in_turn(orientations: Iterator[list[Iteration]]) -> Iterator[Iteration]:
    """Yield each orientation's best iteration as soon as it is set up, then the next best ..."""
    others = []
    for iterations in orientations:
        yield iterations[0]
        others.append(iterations[1:])
    for rank in zip_longest(*others):
        yield from filter(None, rank)


def _boxes(iteration: Iteration, cargo: Cargo) -> list[Placed]:
    """Return the boxes of an iteration that has just run, turned back to the container's axes."""
    x, y, z = map(iteration.axes.index, range(3))
    return [
        Placed(cargo.items[kind].box, (at[x], at[y], at[z]), (size[x], size[y], size[z]))
        for kind, at, size in iteration.packer.placed()
    ]


def _effort(problem: Problem, hold: Hold) -> float:
    """Return this hold's share of the work for the whole plan."""
    container = hold.container
    cargo = sum(
        math.inf if box.quantity is None else float(box.volume) * box.quantity
        for box in problem.boxes
    )
    loads = min(max(1.0, cargo / float(container.volume)), problem.stock(container) or math.inf)
    return _EFFORT / loads / len(problem.containers)


def fill(problem: Problem, hold: Hold, job: Job) -> Hold:
    """Put the fullest packing that any iteration finds into an empty hold."""
    cargo, options = cargo_of(hold), job.options
    effort = _effort(problem, hold) if job.time_left() is None else math.inf
    everything = sum(item.quantity * item.volume for item in cargo.items)
    target = min(everything, float(options.good_enough) * math.prod(cargo.room)) * _ROUNDING
    best: list[Placed] = []
    fullest = 0.0
    for done, iteration in enumerate(_in_turn(_turned(cargo, job.should_stop)), 1):
        volume, work = iteration.packer.run(iteration.thickness)
        effort -= work
        if volume > fullest:
            best, fullest = _boxes(iteration, cargo), volume
        if fullest >= target or done == options.iterations or effort <= 0 or job.should_stop():
            break
    # From the floor up, so that each box comes after those under it.
    for box, corner, extent in sorted(best, key=lambda one: (one.corner[2], one.corner)):
        hold.put(box, *corner, *extent)
    return hold
