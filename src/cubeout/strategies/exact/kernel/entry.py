# cython: infer_types=True
"""Carries an order into the compiled search, and the best plan out of it."""

from typing import Any

import cython
from cython.cimports.cubeout.strategies.exact.kernel.bins import share_out
from cython.cimports.cubeout.strategies.exact.kernel.feasibility import (
    SPOTS,
    Answer,
    AnswerPtr,
    FeasibilityPtr,
    find_steadier,
    survey,
)
from cython.cimports.cubeout.strategies.exact.kernel.relations import Arranger, ArrangerPtr
from cython.cimports.cubeout.strategies.exact.kernel.state import Search, SearchPtr
from cython.cimports.cubeout.strategies.exact.kernel.structs import (
    MAX_BOXES,
    Bin,
    BinPtr,
    Cuboid,
    CuboidPtr,
    PiecePtr,
    Steps,
    StepsPtr,
    bit,
)
from cython.cimports.libc.stdlib import calloc, free, malloc

#: Capacities are this much generous, so that rounding never rules out an exact fit.
_GENEROUS = 1 + 1e-12
#: The table of answers has at most 2 to this power slots: 6 MB.
_MOST_SLOT_BITS = 18


@cython.cfunc
def _allocate(search: SearchPtr, boxes: cython.int, bins: cython.int) -> cython.int:
    feasibility: FeasibilityPtr = cython.address(search.feasibility)
    feasibility.box_count, feasibility.bin_count = boxes, bins
    feasibility.slots = bit(min(boxes + 4, _MOST_SLOT_BITS))
    feasibility.answers = cython.cast(AnswerPtr, calloc(feasibility.slots, cython.sizeof(Answer)))
    feasibility.bins = cython.cast(BinPtr, calloc(bins, cython.sizeof(Bin)))
    feasibility.spots = cython.cast(CuboidPtr, malloc(SPOTS * cython.sizeof(Cuboid)))
    feasibility.arranger = cython.cast(ArrangerPtr, malloc(cython.sizeof(Arranger)))
    search.by_rate = cython.cast(cython.p_int, calloc(bins, cython.sizeof(cython.int)))
    if not (
        feasibility.answers
        and feasibility.bins
        and feasibility.spots
        and feasibility.arranger
        and search.by_rate
    ):
        raise MemoryError
    return 0


@cython.cfunc
def _release(search: SearchPtr) -> cython.int:
    free(search.feasibility.answers)
    free(search.feasibility.bins)
    free(search.feasibility.spots)
    free(search.feasibility.arranger)
    free(search.feasibility.tiler)
    free(search.by_rate)
    free(search.uses)
    free(search.limits)
    free(search)
    return 0


@cython.cfunc
def _read_piece(piece: PiecePtr, small: Any, number: cython.int) -> cython.int:
    shape = small.shapes[number]
    piece.orientations, piece.shape, piece.stop = len(shape.orientations), number, shape.stop
    piece.volume, piece.weight, piece.carries = shape.volume, shape.weight, small.carries[number]
    piece.lowest, piece.highest = shape.heights
    piece.max_load = -1
    for index in range(3):
        strength = piece.strengths + index
        given = shape.strengths[index if index < len(shape.strengths) else 0]
        strength.height, strength.load, strength.pressure, strength.layers = given
        if strength.layers > 1:
            piece.max_load = max(piece.max_load, strength.load)
    for orientation, size in enumerate(shape.orientations):
        piece.orientation[orientation] = size
    return 0


@cython.cfunc
def _read_bin(bin: BinPtr, source: Any) -> cython.int:
    bin.room, bin.price, bin.admits = source.room, source.price, source.admits
    bin.stock, bin.max_weight = source.stock, source.max_weight
    bin.capacity[0] = source.volume * _GENEROUS
    bin.capacity[1] = source.max_weight * _GENEROUS
    bin.cog_offset = source.cog_offset
    bin.has_axles, bin.each_stop = source.axles is not None, source.each_stop
    if bin.has_axles:
        bin.axle_at = source.axles[0]
        bin.axle_limit = source.axles[1]
    return 0


@cython.cfunc
def _table(numbers: Any) -> StepsPtr:
    table = cython.cast(StepsPtr, calloc(len(numbers) + 1, cython.sizeof(Steps)))
    if table == cython.NULL:
        raise MemoryError
    for index in range(len(numbers)):
        table[index] = numbers[index]
    return table


@cython.cfunc
def _read_order(search: SearchPtr, small: Any) -> cython.int:
    feasibility: FeasibilityPtr = cython.address(search.feasibility)
    search.class_count, search.levels = len(small.classes), small.levels
    box: cython.int = 0
    for number, source in enumerate(small.classes):
        item_class = search.classes + cython.cast(cython.int, number)
        item_class.first, item_class.size, item_class.left = box, len(source.shapes), source.units
        item_class.need[0], item_class.need[1], item_class.weight = (
            source.volume,
            source.weight,
            source.weight,
        )
        for level, worth in enumerate(source.worth):
            item_class.worth[level] = worth
        for shape in source.shapes * source.units:
            _read_piece(feasibility.pieces + box, small, shape)
            box += 1
    for measure, numbers in enumerate(small.cheapest):
        for rank, number in enumerate(numbers):
            search.cheapest[measure][rank] = number
    for index in range(feasibility.bin_count):
        _read_bin(feasibility.bins + index, small.bins[index])
        search.by_rate[index] = small.by_rate[index]
        for box in range(feasibility.box_count):
            feasibility.bins[index].clashes[box] = small.apart[box]
        survey(feasibility, index)
    search.resource_count = len(small.uses)
    search.uses = _table([use for uses in small.uses for use in uses])
    search.limits = _table([limit for bin in small.bins for limit in bin.limits])
    feasibility.rules = small.rules._asdict()
    return 0


@cython.cfunc
def _best_loads(search: SearchPtr) -> list:  # type: ignore[type-arg]
    loads = []
    spot: CuboidPtr = search.spots
    for index in range(search.load_count):
        bin, boxes = search.loads[index].bin, search.loads[index].boxes
        if search.feasibility.rules.needed == 0 and not search.feasibility.meter.stopped:
            find_steadier(cython.address(search.feasibility), boxes, bin, spot)
        spots = []
        for box in range(search.feasibility.box_count):
            if boxes & bit(box):
                spots.append((box, spot.low, spot.high))
                spot += 1
        loads.append((bin, spots))
    return loads


def search_order(small: Any, score: Any, host: Any, seed: int, budget: int) -> Any:
    """Return the best loads found that beat `score`, if any, and whether none can be better.

    A load is a carton's number and a list of (box's number, low corner, high corner).
    """
    if not 0 < len(small.boxes) <= MAX_BOXES or not small.bins:
        raise ValueError(f"the search takes 1 to {MAX_BOXES} boxes, and at least one carton")
    search = cython.cast(SearchPtr, calloc(1, cython.sizeof(Search)))
    if search == cython.NULL:
        raise MemoryError
    try:
        _allocate(search, len(small.boxes), len(small.bins))
        _read_order(search, small)
        for level, loss in enumerate(score[0]):
            search.best.loss[level] = loss
        search.best.price = score[1]
        search.has_plan = any(score[1])
        search.feasibility.meter.host = cython.cast(cython.p_void, host)
        search.feasibility.seed, search.feasibility.budget = seed % 2**64, budget
        with cython.nogil:
            proven = share_out(search)
        loads = _best_loads(search)
    finally:
        _release(search)
    if host.error is not None:
        raise host.error
    return loads, proven
