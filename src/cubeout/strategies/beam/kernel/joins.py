# cython: infer_types=True
"""Pairs of blocks, joined while they stay nearly full (Fanslau and Bortfeldt, 2010).

Joins are made in rounds. When a round offers more than there is room for, the fullest are kept.
"""

import cython
from cython import address, cast, sizeof
from cython.cimports.cubeout.strategies.beam.kernel.structs import (
    Block,
    BlockP,
    Join,
    Keyed,
    KeyedP,
    Maker,
    Run,
    TaskP,
    carried,
    i64,
    make_room,
    may_rest,
    mix,
    sort_keyed,
    u64,
    u64P,
)
from cython.cimports.libc.stdlib import calloc, free, malloc

#: Pairs looked at for each block that there is room for: a few microseconds.
PAIRS_A_BLOCK = cython.declare(cython.int, 2000)
#: A round weighs up to this many joins for each block that there is room for.
OFFERS = cython.declare(cython.int, 4)
#: Under a support rule, a joined block must carry on this share of its outline.
SOLID_TOP = cython.declare(cython.double, 0.9)
#: A block's boxes, and its layers, are counted in 32 bits.
MOST_BOXES = cython.declare(cython.int, 1 << 29)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _shape(task: TaskP, a: BlockP, b: BlockP, axis: cython.int, out: BlockP) -> cython.bint:
    """Set the sizes of `b` joined after `a`; false if that is too large or would not stand."""
    for side in range(3):
        out.size[side] = max(a.size[side], b.size[side])
    out.size[axis] = a.size[axis] + b.size[axis]
    if out.size[axis] > task.size[axis]:
        return False
    for side in range(2):
        out.top[side] = out.size[side]
        out.cell[side] = a.cell[side] if axis == 2 else min(a.cell[side], b.cell[side])
    if not task.supported:
        return True
    if axis == 2:
        out.top[0], out.top[1] = b.top[0], b.top[1]
        if not carried(task, b, a.top[0], a.top[1]):
            return False
    elif a.size[2] == b.size[2] and a.top[axis] == a.size[axis]:
        out.top[axis] = a.size[axis] + b.top[axis]
        out.top[1 - axis] = min(a.top[1 - axis], b.top[1 - axis])
    else:
        return False
    return 1.0 * out.top[0] * out.top[1] >= SOLID_TOP * out.size[0] * out.size[1]


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _merge_limits(task: TaskP, a: BlockP, b: BlockP, axis: cython.int, out: BlockP) -> cython.bint:
    """Set where `b` joined after `a` may stand and what it may carry; false if it breaks a rule."""
    rise = a.size[2] if axis == 2 else 0
    out.lowest, out.highest = max(a.lowest, b.lowest - rise), min(a.highest, b.highest - rise)
    out.headroom, out.burden = min(a.headroom, b.headroom), max(a.burden, b.burden)
    out.heaviest, out.weakest = a.heaviest, b.weakest
    if axis == 2:
        out.tiers, out.allowance = a.tiers + b.tiers, min(b.allowance, a.allowance - b.tiers)
        out.burden = a.burden + b.burden
        out.headroom = max(min(a.headroom - b.size[2], b.headroom), 0.0)
        if out.allowance < 0 or (task.stacking and not may_rest(task, b.heaviest, a.weakest)):
            return False
    else:
        out.tiers, out.allowance = max(a.tiers, b.tiers), min(a.allowance, b.allowance)
        if task.items[a.item].stack_class != task.items[b.item].stack_class:
            return False
        if task.n_orderings == 1:
            if task.orderings[2 * b.heaviest] > task.orderings[2 * a.heaviest]:
                out.heaviest = b.heaviest
            if task.orderings[2 * a.weakest + 1] < task.orderings[2 * b.weakest + 1]:
                out.weakest = a.weakest
        elif task.n_orderings and (a.heaviest != b.heaviest or a.weakest != b.weakest):
            return False
    return out.lowest <= out.highest


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _merge_needs(task: TaskP, a: BlockP, b: BlockP, write: cython.bint) -> cython.int:
    """Return how many types two blocks need together, or 0 if the boxes do not suffice."""
    i, j = a.first_need, b.first_need
    end_a, end_b = i + a.needs, j + b.needs
    count: cython.int = 0
    while i < end_a or j < end_b:
        if j == end_b or (i < end_a and task.needs[i].item < task.needs[j].item):
            need = task.needs[i]
            i += 1
        else:
            need = task.needs[j]
            j += 1
            if i < end_a and task.needs[i].item == need.item:
                need.count += task.needs[i].count
                i += 1
        if need.count > task.items[need.item].count:
            return 0
        if write:
            task.needs[task.n_needs + count] = need
        count += 1
    return count


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _is_new(maker: cython.pointer[Maker], block: BlockP) -> cython.bint:
    """Note a block by its boxes and sizes, and return whether it was unknown."""
    key = mix(mix(mix(block.hash + block.size[0]) + block.size[1]) + block.size[2]) | 1
    slot = (key >> 1) & maker.seen_mask
    while maker.seen[slot]:
        if maker.seen[slot] == key:
            return False
        slot = (slot + 1) & maker.seen_mask
    maker.seen[slot] = key
    return True


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _offer(
    maker: cython.pointer[Maker], first: cython.int, second: cython.int, axis: cython.int
) -> cython.void:
    """List the join of two blocks, if it is a good one."""
    task = maker.task
    a, b = address(task.blocks[first]), address(task.blocks[second])
    joined = cython.declare(Block)
    if not _shape(task, a, b, axis, address(joined)):
        if not (task.supported and _shape(task, b, a, axis, address(joined))):
            return
        first, second = second, first
    fill = (a.volume + b.volume) / (1.0 * joined.size[0] * joined.size[1] * joined.size[2])
    one, other = address(task.items[a.item]), address(task.items[b.item])
    joined.hash = a.hash + b.hash
    a, b = address(task.blocks[first]), address(task.blocks[second])
    if (
        fill >= task.tuning.min_fill
        and one.phase == other.phase
        and one.stop == other.stop
        and not (one.shaped or other.shaped)
        and a.weight + b.weight <= task.max_weight
        and cast(i64, a.boxes) + b.boxes < MOST_BOXES
        and (
            not (task.stacking or task.heights) or _merge_limits(task, a, b, axis, address(joined))
        )
        and _merge_needs(task, a, b, False)
        and _is_new(maker, address(joined))
    ):
        maker.joins[maker.n_joins] = Join(first, second, axis)
        maker.ranking[maker.n_joins] = Keyed(-fill, a.boxes + b.boxes, maker.n_joins)
        maker.n_joins += 1


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _mark_runs(rows: KeyedP, count: cython.int, runs: cython.pointer[Run]) -> cython.void:
    """Note for each sorted row where the rows with its key end."""
    end = count
    for row in range(count - 1, -1, -1):
        if row + 1 < count and rows[row].key != rows[row + 1].key:
            end = row + 1
        runs[row] = Run(end, row, -1)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _offer_along(
    maker: cython.pointer[Maker], axis: cython.int, fresh: cython.int, rows: KeyedP
) -> cython.void:
    """List the joins along an axis in which one block is `fresh` or later.

    The faces that meet must be nearly alike, so blocks are sorted by one side of that face, and
    each looks only a little way ahead.
    """
    task = maker.task
    one, other = (axis + 2) % 3, (axis + 1) % 3
    if axis == 1:
        one, other = other, one
    for index in range(task.n_blocks):
        block = address(task.blocks[index])
        rows[index] = Keyed(block.size[one], block.size[other], index)
    sort_keyed(rows, task.n_blocks)
    reach = 1 / (2 * task.tuning.min_fill - 1)
    quota = maker.n_joins + maker.max_joins // 3
    runs = cast(cython.pointer[Run], rows + task.n_blocks)  # The sort is done with this half.
    _mark_runs(rows, task.n_blocks, runs)
    for i in range(task.n_blocks):
        longest, widest, narrowest = rows[i].key * reach, rows[i].tie * reach, rows[i].tie / reach
        j = i
        while j < task.n_blocks and rows[j].key <= longest and maker.n_joins < quota:
            run = runs + j
            if run.reader != runs[i].end:
                run.reader, run.cursor = runs[i].end, j
            while run.cursor < run.end and rows[run.cursor].tie < narrowest:
                run.cursor += 1
            j = run.cursor
            while j < run.end and rows[j].tie <= widest and maker.n_joins < quota:
                if max(rows[i].index, rows[j].index) >= fresh:
                    _offer(maker, rows[i].index, rows[j].index, axis)
                    maker.effort -= 10
                j += 1
            if maker.n_joins < quota:
                j = run.end
        maker.effort -= j - i
        if maker.effort < 0:
            return


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _add_join(maker: cython.pointer[Maker], join: Join) -> cython.bint:
    task = maker.task
    if not make_room(maker, task.blocks[join.first].needs + task.blocks[join.second].needs):
        return False
    a, b = address(task.blocks[join.first]), address(task.blocks[join.second])
    block = address(task.blocks[task.n_blocks])
    _shape(task, a, b, join.axis, block)
    block.volume, block.weight = a.volume + b.volume, a.weight + b.weight
    block.value, block.score_weight = a.value + b.value, a.score_weight + b.score_weight
    block.hash, block.boxes = a.hash + b.hash, a.boxes + b.boxes
    for axis in range(2):
        offset = a.size[axis] if axis == join.axis else 0
        block.moment[axis] = a.moment[axis] + b.moment[axis] + b.weight * offset
    _merge_limits(task, a, b, join.axis, block)
    block.item, block.axis, block.cluster, block.round = a.item, join.axis, 0, False
    block.part[0], block.part[1] = join.first, join.second
    block.first_need, block.needs = task.n_needs, _merge_needs(task, a, b, True)
    task.n_needs += block.needs
    task.n_blocks += 1
    return True


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _join_in_rounds(maker: cython.pointer[Maker], rows: KeyedP) -> cython.bint:
    task = maker.task
    for index in range(task.n_blocks):
        _is_new(maker, address(task.blocks[index]))
    fresh: cython.int = 0
    while fresh < task.n_blocks < task.tuning.max_blocks and maker.effort > 0:
        maker.n_joins = 0
        for axis in range(3):
            _offer_along(maker, axis, fresh, rows)
        fresh = task.n_blocks
        sort_keyed(maker.ranking, maker.n_joins)
        for row in range(min(maker.n_joins, task.tuning.max_blocks - task.n_blocks)):
            if not _add_join(maker, maker.joins[maker.ranking[row].index]):
                return False
    return True


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def add_joins(maker: cython.pointer[Maker]) -> cython.bint:
    """Add joined blocks, up to the most allowed; false if memory runs out."""
    most = maker.task.tuning.max_blocks
    maker.max_joins = OFFERS * most
    maker.effort = PAIRS_A_BLOCK * cast(i64, most)
    maker.seen_mask = 1
    while maker.seen_mask < 2 * cast(u64, most + maker.max_joins):
        maker.seen_mask = 2 * maker.seen_mask + 1
    maker.seen = cast(u64P, calloc(maker.seen_mask + 1, sizeof(u64)))
    maker.joins = cast(cython.pointer[Join], malloc(maker.max_joins * sizeof(Join)))
    maker.ranking = cast(KeyedP, malloc(2 * maker.max_joins * sizeof(Keyed)))
    rows = cast(KeyedP, malloc(2 * most * sizeof(Keyed)))
    done: cython.bint = False
    if maker.seen and maker.joins and maker.ranking and rows:
        done = _join_in_rounds(maker, rows)
    free(rows)
    free(maker.ranking)
    free(maker.joins)
    free(maker.seen)
    return done
