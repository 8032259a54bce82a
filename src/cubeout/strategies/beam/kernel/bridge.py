# cython: infer_types=True
"""Between Python's objects and the kernel's structs."""

from typing import Any

import cython
from cython import address, cast, sizeof
from cython.cimports.cubeout.strategies.beam.kernel.rules import imbalance
from cython.cimports.cubeout.strategies.beam.kernel.structs import (
    Item,
    ItemP,
    PlacedP,
    Pose,
    PoseP,
    StateP,
    TaskP,
    i64,
    i64P,
    mix,
)
from cython.cimports.libc.stdlib import calloc


@cython.cfunc
def read_pose(pose: PoseP, size: Any, limits: Any) -> cython.void:
    """Fill a pose from a box's extent and its `PoseLimits`."""
    pose.size[0], pose.size[1], pose.size[2] = size
    pose.lowest, pose.highest, pose.load, pose.pressure[0], pose.pressure[1] = limits[:5]
    pose.layers, pose.sink, pose.round = limits[5:]


@cython.cfunc
def _read_items(task: TaskP, rows: Any) -> cython.void:
    task.n_items, task.n_phases, task.n_ranks = len(rows), 1, 1
    task.items = cast(ItemP, calloc(task.n_items + 1, sizeof(Item)))
    task.poses = cast(PoseP, calloc(6 * task.n_items + 1, sizeof(Pose)))
    if not (task.items and task.poses):
        raise MemoryError
    task.least = task.size
    volume, weight, height, boxes = 0.0, 0.0, 0.0, 0.0
    for index in range(task.n_items):
        item = address(task.items[index])
        orientations, limits, item.count, item.weight, item.value = rows[index][:5]
        item.score_weight, item.headroom, item.stack_class = rows[index][5:8]
        item.stop, item.phase, item.rank = rows[index][8:]
        item.orientations, item.hash = len(orientations), mix(index)
        item.poses = task.poses + 6 * index
        for orientation in range(item.orientations):
            pose = item.poses + orientation
            read_pose(pose, orientations[orientation], limits[orientation])
            item.shaped |= pose.round or pose.sink > 0
            task.shapes |= item.shaped
            height += 1.0 * item.count * pose.size[2] / item.orientations
            for axis in range(3):
                task.least[axis] = min(task.least[axis], pose.size[axis])
                reach = pose.size[axis] * (1 - task.share[0] / task.share[1])
                if axis < 2 and task.supported:
                    task.overhang = max(task.overhang, cast(i64, reach))
        volume += 1.0 * item.count * item.poses.size[0] * item.poses.size[1] * item.poses.size[2]
        weight += item.count * item.weight
        boxes += item.count
        task.n_phases = max(task.n_phases, item.phase + 1)
        task.n_ranks = max(task.n_ranks, item.rank + 1)
        task.rank_value[item.rank] += item.count * item.value
    task.balance.density = weight / volume if volume else 0.0
    task.mean_height = height / boxes if boxes else 0.0


@cython.cfunc
def _read_tables(task: TaskP, given: Any) -> cython.void:
    """Read the resources and the orderings."""
    limits, uses, orderings = given.limits, given.uses, given.orderings
    task.n_resources, task.n_orderings = len(limits), len(orderings) // max(2 * task.n_items, 1)
    task.limits = cast(cython.p_double, calloc(len(limits) + len(uses) + 1, sizeof(cython.double)))
    task.orderings = cast(cython.p_int, calloc(len(orderings) + 1, sizeof(cython.int)))
    if not (task.limits and task.orderings):
        raise MemoryError
    task.uses = task.limits + task.n_resources
    for index in range(len(limits)):
        task.limits[index] = limits[index]
    for index in range(len(uses)):
        task.uses[index] = uses[index]
    for index in range(len(orderings)):
        task.orderings[index] = orderings[index]


@cython.cfunc
def _read_balance(task: TaskP, window: Any) -> cython.void:
    balance = address(task.balance)
    balance.active, balance.slides = True, window.slides
    balance.lo, balance.hi, balance.target = window.lo, window.hi, window.target
    balance.scale, balance.stops = window.scale, window.stops
    if window.axles:
        balance.axles = True
        balance.front, balance.rear, balance.front_moment, balance.rear_moment = window.axles


@cython.cfunc
def plan_stops(task: TaskP) -> cython.void:
    """Note each phase's stop, its share of the load, and how far from the closed end it reaches."""
    rises = [1.0] * task.n_items
    for index in range(task.n_blocks):
        block = address(task.blocks[index])
        if block.part[0] < 0:
            rise = min(block.size[2] + block.headroom, 1.0 * task.size[2])
            rises[block.item] = max(rises[block.item], rise)
    volumes, floors = [0.0] * task.n_phases, [0.0] * task.n_phases
    stops: list[set[int]] = [set() for _ in range(task.n_phases)]
    for index in range(task.n_items):
        item = address(task.items[index])
        if item.orientations:
            size = item.poses.size
            volume = 1.0 * item.count * size[0] * size[1] * size[2]
            volumes[item.phase] += volume
            floors[item.phase] += volume / rises[index]
        stops[item.phase].add(item.stop)
    room: cython.double = max(task.volume, 1.0)
    for phase in range(task.n_phases):
        later: cython.double = sum(volumes[phase + 1 :])
        floor: cython.double = sum(floors[phase + 1 :])
        task.tail_height[phase] = task.tuning.tail_fill * later / floor if floor else 0
        taken: cython.double = floor * task.size[2] / room / task.tuning.late_fill
        task.reach[phase] = cast(i64, task.size[0] * max(1 - taken, 0.0))
        due: cython.double = max(sum(volumes[: phase + 1]), 1.0) / max(sum(volumes), 1.0)
        task.quota[phase] = due * task.tuning.quota_fill * room
        task.stop_of[phase] = stops[phase].pop() if len(stops[phase]) == 1 else 0


@cython.cfunc
def read_task(task: TaskP, given: Any, tuning: Any) -> cython.void:
    """Fill a zeroed task from a `KernelInput` and a `Tuning`, which must outlive it."""
    task.size, task.max_weight, task.share = given.size, given.max_weight, given.support
    task.volume = 1.0 * task.size[0] * task.size[1] * task.size[2]
    task.supported = task.share[0] > 0
    task.bearing, task.stops = given.bearing, given.stops
    task.check_steps, task.check_loads = given.check_steps, given.check_loads
    task.stacking, task.heights = given.stacking, given.heights
    task.level_floor[0], task.level_floor[1] = given.level_floor or (0, given.size[1])
    task.bridges, task.discs_carry = given.bridges, given.discs_carry
    task.shapes = task.bridges or given.level_floor is not None
    task.first_roof = min(given.first_roof, given.size[2])
    _read_items(task, given.items)
    _read_tables(task, given)
    if given.window:
        _read_balance(task, given.window)
    own = address(task.tuning)
    own.min_fill, own.max_blocks, own.late = tuning.min_fill, tuning.max_blocks, tuning.late
    own.count_power, own.tolerance = tuning.count_power, tuning.tolerance
    own.corners = tuning.corners & (3 if task.supported or task.heights else 7)
    own.pull = tuning.pull
    own.flat_power, own.uneven = tuning.flat_power, tuning.uneven
    own.patience, own.quota_fill = tuning.patience, tuning.quota_fill
    own.late_fill, own.tail_fill = tuning.late_fill, tuning.tail_fill
    bearing: cython.p_char = tuning.bearing_curves
    own.bearing_curve = cast(cython.p_float, bearing)
    own.noise, own.seed = tuning.noise, tuning.seed % 2**64
    loss: cython.p_char = tuning.loss_curves
    contact: cython.p_char = tuning.contact_curves
    own.loss_curve, own.contact_curve = cast(cython.p_float, loss), cast(cython.p_float, contact)


@cython.cfunc
def _list_block(
    task: TaskP, placed: PlacedP, number: cython.int, offset: i64P, slide: i64P, out: Any
) -> cython.void:
    """Append the stacks of a block that lies at `offset` within a placed one."""
    block = address(task.blocks[number])
    at = cython.declare(i64[3])
    for axis in range(3):
        at[axis] = offset[axis]
    if block.part[0] >= 0:
        _list_block(task, placed, block.part[0], at, slide, out)
        at[block.axis] += task.blocks[block.part[0]].size[block.axis]
        _list_block(task, placed, block.part[1], at, slide, out)
        return
    at[2] += placed.at.lo[2]
    for axis in range(2):
        if placed.corner >> axis & 1:
            at[axis] = placed.at.hi[axis] - at[axis] - block.size[axis] + slide[axis]
        else:
            at[axis] += placed.at.lo[axis] + slide[axis]
    if block.cluster:
        mirrored = placed.corner & 1, placed.corner >> 1 & 1, 0
        out.append((-block.cluster, (at[0], at[1], at[2]), mirrored, (1, 1, 1)))
        return
    box = block.cell[0], block.cell[1], block.pose.size[2]
    repeat = block.repeat[0], block.repeat[1], block.repeat[2]
    out.append((block.item, (at[0], at[1], at[2]), box, repeat))


@cython.cfunc
def list_stacks(task: TaskP, state: StateP, n_placed: cython.int, slid: cython.bint) -> list[Any]:
    """Return the first blocks of a state as (item, corner, box's extent, repeats) for each stack.

    With `slid`, they are moved as balance needs. A cluster has minus its number for an item, and
    for an extent, whether it is mirrored along each axis.
    """
    origin = cython.declare(i64[3])
    slide = cython.declare(i64[2])
    origin[0] = origin[1] = origin[2] = slide[0] = slide[1] = 0
    if slid:
        imbalance(task, state, slide)
    out: list[Any] = []
    for index in range(task.n_solids, n_placed):
        placed = address(state.placed[index])
        _list_block(task, placed, placed.block, origin, slide, out)
    return out
