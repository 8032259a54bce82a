# cython: infer_types=True
"""Sets of blocks as bits, so that finding those that fit a space takes a few ANDs a word."""

import cython
from cython import address, cast, sizeof
from cython.cimports.cubeout.strategies.beam.kernel.structs import (
    LEVELS,
    TABLE,
    Entry,
    EntryP,
    Keyed,
    KeyedP,
    TaskP,
    bit,
    i64,
    level_of,
    mix,
    sort_keyed,
    u64,
    u64P,
)
from cython.cimports.libc.math import pow
from cython.cimports.libc.stdlib import calloc, free, malloc
from cython.cimports.libc.string import memset

#: Lengths told apart along an axis. More rows would push the blocks out of the cache.
FIT_ROWS = cython.declare(cython.int, 256)
#: Past this many words (8 MB), stock is checked block by block instead.
MAX_STOCK_WORDS = cython.declare(i64, 1 << 20)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _order_entries(task: TaskP) -> cython.bint:
    """List the blocks by the highest score that each can get."""
    count = task.n_entries = task.n_blocks
    task.entries = cast(EntryP, malloc((count + 1) * sizeof(Entry)))
    task.entry_block = cast(cython.p_int, malloc((count + 1) * sizeof(cython.int)))
    rows = cast(KeyedP, malloc((2 * count + 1) * sizeof(Keyed)))
    if not (task.entries and task.entry_block and rows):
        free(rows)
        return False
    tuning = address(task.tuning)
    for index in range(count):
        block = address(task.blocks[index])
        luck = (mix(tuning.seed + mix(index)) >> 11) / 9007199254740992.0
        score_bound = block.score_weight * pow(block.boxes, -tuning.count_power[0])
        score_bound *= pow(
            1.0 * block.cell[0] * block.cell[1] / (1.0 * task.size[0] * task.size[1]),
            tuning.flat_power,
        )
        rows[index] = Keyed(-score_bound * (1 - tuning.noise * luck), 0, index)
    sort_keyed(rows, count)
    fading = min(0.0, tuning.count_power[0] - tuning.count_power[1])
    for row in range(count):
        block = address(task.blocks[rows[row].index])
        task.entry_block[row] = rows[row].index
        entry = address(task.entries[row])
        entry.score_bound[0] = -rows[row].key
        entry.score_bound[1] = -rows[row].key * pow(block.boxes, fading)
        for axis in range(3):
            entry.size[axis] = block.size[axis]
    free(rows)
    return True


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _index_fits(task: TaskP, axis: cython.int, lengths: cython.int) -> cython.bint:
    index = address(task.index)
    row_of = index.fit_row[axis] = cast(cython.p_int, calloc(lengths, sizeof(cython.int)))
    if not row_of:
        return False
    for entry in range(task.n_entries):
        row_of[task.entries[entry].size[axis] >> index.shift[axis]] = 1
    distinct: cython.int = 0
    for length in range(lengths):
        distinct += row_of[length]
        row_of[length] = distinct
    merged = distinct // FIT_ROWS + 1
    for length in range(lengths):
        row_of[length] = (row_of[length] + merged - 1) // merged
    rows = row_of[lengths - 1] + 1
    fits = index.fits[axis] = cast(u64P, calloc(rows * index.words, sizeof(u64)))
    starts = index.fit_start[axis] = cast(cython.p_int, calloc(rows, sizeof(cython.int)))
    if not (fits and starts):
        return False
    for entry in range(task.n_entries):
        own = row_of[task.entries[entry].size[axis] >> index.shift[axis]]
        fits[own * index.words + entry // 64] |= bit(entry)
    for word in range(index.words, rows * index.words):
        fits[word] |= fits[word - index.words]
    for row in range(rows):
        while starts[row] < index.words and not fits[row * index.words + starts[row]]:
            starts[row] += 1
    return True


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _index_fillable(task: TaskP, axis: cython.int, lengths: cython.int) -> cython.bint:
    """Solve the knapsack of box sides for every length along an axis."""
    shift = task.index.shift[axis]
    table = task.index.fillable[axis] = cast(cython.p_float, calloc(lengths, sizeof(cython.float)))
    if not table:
        return False
    for item in range(task.n_items):
        for orientation in range(task.items[item].orientations):
            side = max(task.items[item].poses[orientation].size[axis] >> shift, 1)
            if side < lengths and not table[side]:
                table[side] = 1
                for reached in range(side + 1, lengths):
                    if table[reached - side]:
                        table[reached] = 1
    for length in range(1, lengths):
        table[length] = cast(i64, length) << shift if table[length] else table[length - 1]
    return True


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _index_phases(task: TaskP) -> cython.bint:
    words = task.index.words
    phases = task.index.phases = cast(u64P, calloc(task.n_phases * words, sizeof(u64)))
    if not phases:
        return False
    for entry in range(task.n_entries):
        phase = task.items[task.blocks[task.entry_block[entry]].item].phase
        phases[phase * words + entry // 64] |= bit(entry)
    for word in range(words, task.n_phases * words):
        phases[word] |= phases[word - words]
    return True


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _index_heights(task: TaskP) -> cython.bint:
    index = address(task.index)
    while task.size[2] >> index.level_shift >= LEVELS - 1:
        index.level_shift += 1
    index.heights = cast(u64P, calloc(LEVELS * index.words, sizeof(u64)))
    if not index.heights:
        return False
    for entry in range(task.n_entries):
        block = address(task.blocks[task.entry_block[entry]])
        last = level_of(task, min(block.highest, task.size[2]))
        for level in range(level_of(task, block.lowest), last + 1):
            index.heights[level * index.words + entry // 64] |= bit(entry)
    return True


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _index_stock(task: TaskP) -> cython.bint:
    """For each type and number left, make the set of blocks that need no more than that."""
    index = address(task.index)
    slots: i64 = 0
    for item in range(task.n_items):
        slots += task.items[item].count + 1
    if slots > MAX_STOCK_WORDS // 16:
        return True
    first = index.first_slot = cast(cython.p_int, calloc(task.n_items + 1, sizeof(cython.int)))
    row_of = index.enough_row = cast(cython.p_int, calloc(slots + 1, sizeof(cython.int)))
    if not (first and row_of):
        return False
    for item in range(task.n_items):
        first[item + 1] = first[item] + task.items[item].count + 1
    # A need of n opens a row for n - 1 left, which serves down to the next smaller need.
    for need in range(task.n_needs):
        row_of[first[task.needs[need].item] + task.needs[need].count - 1] = 1
    rows: cython.int = 0
    for item in range(task.n_items):
        current: cython.int = -1
        for slot in range(first[item + 1] - 1, first[item] - 1, -1):
            if row_of[slot]:
                current = rows
                rows += 1
            row_of[slot] = current
    if cast(i64, rows) * index.words > MAX_STOCK_WORDS:
        return True
    enough = index.enough = cast(u64P, malloc((rows * index.words + 1) * sizeof(u64)))
    if not enough:
        return False
    memset(enough, 0xFF, rows * index.words * sizeof(u64))
    for entry in range(task.n_entries):
        block = address(task.blocks[task.entry_block[entry]])
        for need in range(block.first_need, block.first_need + block.needs):
            own = row_of[first[task.needs[need].item] + task.needs[need].count - 1]
            enough[own * index.words + entry // 64] &= ~bit(entry)
    for item in range(task.n_items):
        for slot in range(first[item + 1] - 2, first[item] - 1, -1):
            row, above = row_of[slot], row_of[slot + 1]
            if above >= 0 and row != above:
                for word in range(index.words):
                    enough[row * index.words + word] &= enough[above * index.words + word]
    return True


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def build_index(task: TaskP) -> cython.bint:
    """Order and index the task's blocks; false if memory runs out."""
    if not _order_entries(task):
        return False
    task.index.words = task.n_entries // 64 + 1
    for axis in range(3):
        while task.size[axis] >> task.index.shift[axis] >= TABLE:
            task.index.shift[axis] += 1
        lengths = cast(cython.int, task.size[axis] >> task.index.shift[axis]) + 1
        if not (_index_fits(task, axis, lengths) and _index_fillable(task, axis, lengths)):
            return False
    return _index_phases(task) and _index_stock(task) and (not task.heights or _index_heights(task))


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def free_index(task: TaskP) -> cython.void:
    """Free what `build_index` made."""
    index = address(task.index)
    for axis in range(3):
        free(index.fit_row[axis])
        free(index.fits[axis])
        free(index.fit_start[axis])
        free(index.fillable[axis])
    free(index.phases)
    free(index.heights)
    free(index.enough)
    free(index.enough_row)
    free(index.first_slot)
    free(task.entries)
    free(task.entry_block)
