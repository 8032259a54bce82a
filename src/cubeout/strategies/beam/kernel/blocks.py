# cython: infer_types=True
"""Blocks: stacks of one type of box, to which `joins` adds pairs of blocks."""

from typing import Any

import cython
from cython import address, cast, sizeof
from cython.cimports.cubeout.strategies.beam.kernel.joins import add_joins
from cython.cimports.cubeout.strategies.beam.kernel.rules import spare_of
from cython.cimports.cubeout.strategies.beam.kernel.structs import (
    Maker,
    Need,
    PoseP,
    TaskP,
    i64,
    i64P,
    make_room,
    may_rest,
)
from cython.cimports.libc.stdlib import calloc

#: Each way to turn a box may have this many stacks, however many types there are.
LEAST_STACKS = cython.declare(cython.int, 8)
#: Under load bearing each column of a stack has a figure, so it has at most this many.
MOST_COLUMNS = cython.declare(cython.int, 1 << 20)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _add_stack(
    maker: cython.pointer[Maker], index: cython.int, pose: PoseP, repeat: cython.p_int
) -> cython.bint:
    task = maker.task
    if not make_room(maker, 1):
        return False
    item = address(task.items[index])
    block = address(task.blocks[task.n_blocks])
    block.boxes = repeat[0] * repeat[1] * repeat[2]
    block.weight = item.weight * block.boxes
    block.value = item.value * block.boxes
    block.score_weight = item.score_weight * block.boxes
    block.hash = item.hash * block.boxes
    block.volume = 1.0
    for axis in range(3):
        block.repeat[axis] = repeat[axis]
        block.size[axis] = pose.size[axis] * repeat[axis]
        block.volume *= block.size[axis]
    if pose.sink:
        whole = block.size[2]
        block.size[2] -= pose.sink * (repeat[2] - 1)
        block.volume *= 1.0 * block.size[2] / whole
        # A shallow nest wastes the room that its top box takes.
        block.score_weight *= 1 - 1.0 * pose.sink / block.size[2]
    block.item = block.heaviest = block.weakest = index
    block.pose, block.cluster, block.round = pose, 0, pose.round
    block.tiers, block.allowance = repeat[2], pose.layers - repeat[2]
    if pose.round and not task.discs_carry:
        block.allowance = 0
    block.lowest, block.highest = pose.lowest, pose.highest - block.size[2] + pose.size[2]
    for axis in range(2):
        block.top[axis] = block.size[axis] if block.allowance > 0 else 0
        block.cell[axis] = pose.size[axis]
        block.moment[axis] = block.weight * block.size[axis] / 2
        block.part[axis] = -1
    block.burden = 0
    block.headroom = min(item.headroom, block.allowance * task.mean_height)
    if task.bearing and task.balance.density > 0:
        base = 1.0 * pose.size[0] * pose.size[1]
        spare = min(
            spare_of(task, block),
            pose.pressure[0] * base / pose.pressure[1] - item.weight * (repeat[2] - 1),
        )
        block.headroom = min(block.headroom, max(spare, 0.0) / (task.balance.density * base))
        block.burden = item.weight * repeat[2] / (task.balance.density * base)
    block.first_need, block.needs = task.n_needs, 1
    task.needs[task.n_needs] = Need(index, block.boxes)
    task.n_needs += 1
    task.n_blocks += 1
    return True


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _most_tiers(task: TaskP, index: cython.int, pose: PoseP) -> cython.int:
    """Return the most boxes that a stack may have on top of each other."""
    item = address(task.items[index])
    if pose.highest < pose.lowest:
        return 0
    rise: i64 = pose.size[2] - pose.sink
    most: i64 = min(max(task.size[2] - pose.sink, 0) // rise, item.count, pose.layers)
    most = min(most, (pose.highest - pose.lowest) // rise + 1)
    limit = min(pose.load, pose.pressure[0] * pose.size[0] * pose.size[1] / pose.pressure[1])
    if limit < item.weight * (most - 1):
        most = 1 + cast(i64, limit / item.weight)
    return cast(cython.int, most if may_rest(task, index, index) else min(most, 1))


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _next_rung(rung: cython.int, most: cython.int, ratio: cython.double) -> cython.int:
    """Step from 1 up to `most`, and then past it, by about `ratio` a time."""
    return most + 1 if rung == most else cast(cython.int, min(max(rung + 1.0, rung * ratio), most))


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _stacks(
    maker: cython.pointer[Maker],
    index: cython.int,
    pose: PoseP,
    ratio: cython.double,
    limit: cython.int,
) -> cython.int:
    """Count the stacks of one box turned one way, up to `limit`; with a limit of 0, add them."""
    task = maker.task
    item = address(task.items[index])
    repeat = cython.declare(cython.int[3])
    boxes: cython.double = item.count
    if item.weight * boxes > task.max_weight:
        boxes = task.max_weight / item.weight
    for resource in range(task.n_resources):
        use = task.uses[cast(i64, index) * task.n_resources + resource]
        if use * boxes > task.limits[resource]:
            boxes = task.limits[resource] / use
    count: cython.int = 0
    repeat[2], most_z = 1, _most_tiers(task, index, pose)
    while repeat[2] <= most_z:
        repeat[1] = 1
        columns = min(boxes / repeat[2], MOST_COLUMNS if task.bearing else boxes)
        most_y = cast(cython.int, min(task.size[1] // pose.size[1], columns))
        while repeat[1] <= most_y:
            repeat[0] = 1
            most_x = cast(cython.int, min(task.size[0] // pose.size[0], columns / repeat[1]))
            while repeat[0] <= most_x:
                count += 1
                if limit == 0 and not _add_stack(maker, index, pose, repeat):
                    return -1
                if 0 < limit < count:
                    return count
                repeat[0] = _next_rung(repeat[0], most_x, ratio)
            repeat[1] = _next_rung(repeat[1], most_y, ratio)
        repeat[2] = _next_rung(repeat[2], most_z, ratio)
    return count


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _add_stacks(maker: cython.pointer[Maker]) -> cython.bint:
    """Add every stack, or where they are too many, those on a ladder of repeats."""
    task = maker.task
    orientations_left: cython.int = 0
    for index in range(task.n_items):
        orientations_left += task.items[index].orientations
    for index in range(task.n_items):
        item = address(task.items[index])
        for orientation in range(item.orientations):
            allowed = max(
                LEAST_STACKS, (task.tuning.max_blocks - task.n_blocks) // orientations_left
            )
            ratio = 1.0
            while _stacks(maker, index, item.poses + orientation, ratio, allowed) > allowed:
                ratio = max(ratio * ratio, 1.1)
            if _stacks(maker, index, item.poses + orientation, ratio, 0) < 0:
                return False
            orientations_left -= 1
    return True


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def build_blocks(task: TaskP) -> cython.bint:
    """Make the task's blocks; false if memory runs out."""
    maker = cython.declare(Maker)
    maker.task, maker.max_blocks, maker.max_needs = task, 0, 0
    if not _add_stacks(address(maker)):
        return False
    # Load bearing and plugins' rules are worked out for plain stacks only.
    if task.bearing or task.check_steps or task.n_blocks >= task.tuning.max_blocks:
        return True
    return task.tuning.min_fill > 1 or add_joins(address(maker))


@cython.cfunc
def add_clusters(task: TaskP, clusters: Any) -> cython.void:
    """Add a block for each cluster of cylinders."""
    maker = cython.declare(Maker)
    maker.task, maker.max_blocks, maker.max_needs = task, task.n_blocks, task.n_needs
    once = cython.declare(cython.int[3])
    once[0] = once[1] = once[2] = 1
    tops = [at for cluster in clusters for disc in cluster.top for at in disc]
    task.first_disc = cast(cython.p_int, calloc(len(clusters) + 1, sizeof(cython.int)))
    task.discs = cast(i64P, calloc(len(tops) + 1, sizeof(i64)))
    if not (task.first_disc and task.discs):
        raise MemoryError
    for index in range(len(tops)):
        task.discs[index] = tops[index]
    number: cython.int
    for number, cluster in enumerate(clusters, 1):
        task.first_disc[number] = task.first_disc[number - 1] + len(cluster.top)
        first: cython.int = cluster.needs[0][0]
        pose = task.items[first].poses
        while not pose.round:
            pose += 1
        if not (
            make_room(address(maker), len(cluster.needs))
            and _add_stack(address(maker), first, pose, once)
        ):
            raise MemoryError
        block = address(task.blocks[task.n_blocks - 1])
        block.cluster, block.size, block.moment = number, cluster.size, cluster.moment
        block.volume = 1.0 * block.size[0] * block.size[1] * block.size[2]
        for axis in range(2):
            block.top[axis] = block.size[axis] if cluster.top else 0
        block.weight = block.value = block.score_weight = 0
        block.hash = block.boxes = block.highest = 0
        task.n_needs, block.needs = block.first_need, len(cluster.needs)
        for row, count in cluster.needs:
            need = Need(row, count)
            item = address(task.items[need.item])
            task.needs[task.n_needs] = need
            task.n_needs += 1
            block.boxes += need.count
            block.weight += item.weight * need.count
            block.value += item.value * need.count
            block.score_weight += item.score_weight * need.count
            block.hash += item.hash * need.count


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def add_fixed(task: TaskP, item: cython.int, pose: PoseP) -> cython.bint:
    """Add a last block, which uses up nothing, for a box in place or for a solid."""
    maker = cython.declare(Maker)
    maker.task, maker.max_blocks, maker.max_needs = task, task.n_blocks, task.n_needs
    once = cython.declare(cython.int[3])
    once[0] = once[1] = once[2] = 1
    if not _add_stack(address(maker), item, pose, once):
        return False
    block = address(task.blocks[task.n_blocks - 1])
    block.needs = block.boxes = 0
    block.value = 0
    if item == task.n_items:
        block.volume = 0
    return True
