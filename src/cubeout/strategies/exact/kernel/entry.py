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
    ask,
    find_steadier,
    may_yield,
    survey,
)
from cython.cimports.cubeout.strategies.exact.kernel.relations import Arranger, ArrangerPtr
from cython.cimports.cubeout.strategies.exact.kernel.state import Search, SearchPtr
from cython.cimports.cubeout.strategies.exact.kernel.structs import (
    FITS,
    INFEASIBLE,
    MAX_BOXES,
    UNSUPPORTED,
    Bin,
    BinPtr,
    Cuboid,
    CuboidPtr,
    PiecePtr,
    Steps,
    StepsPtr,
    Tier,
    TierPtr,
    bit,
    first_bits,
)
from cython.cimports.libc.math import INFINITY
from cython.cimports.libc.stdlib import calloc, free, malloc
from cython.cimports.libc.string import memset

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
    for index in range(search.feasibility.bin_count if search.feasibility.bins else 0):
        free(search.feasibility.bins[index].tiers)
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
def _read_tiers(bin: BinPtr, tiers: Any) -> cython.int:
    bin.tiers = cython.cast(TierPtr, calloc(len(tiers), cython.sizeof(Tier)))
    if bin.tiers == cython.NULL:
        raise MemoryError
    bin.tier_count, bin.cost_a_weight = len(tiers), INFINITY
    least: Steps = tiers[len(tiers) - 1][1]
    for index in range(bin.tier_count - 1, -1, -1):
        tier = bin.tiers + index
        tier.max_weight, tier.extra = tiers[index]
        tier.least_extra = least = min(least, tier.extra)
        cost: cython.double = bin.price[0] + tier.extra
        bin.cost_a_weight = min(bin.cost_a_weight, cost / max(tier.max_weight * _GENEROUS, 1))
    return 0


@cython.cfunc
def _read_bin(bin: BinPtr, source: Any) -> cython.int:
    if source.tiers:
        _read_tiers(bin, source.tiers)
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
    kinds: dict[str, int] = {}
    for index in range(feasibility.bin_count):
        _read_bin(feasibility.bins + index, small.bins[index])
        feasibility.bins[index].kind = kinds.setdefault(small.bins[index].container.id, index)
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


@cython.cclass
class Fitter:
    """Asks whether a whole order fits one of its cartons, in one room after another."""

    search: SearchPtr
    host: object

    def __init__(self, small: Any, host: Any, seed: int) -> None:
        if not 0 < len(small.boxes) <= MAX_BOXES or not small.bins:
            raise ValueError(f"the search takes 1 to {MAX_BOXES} boxes, and at least one carton")
        self.search = cython.cast(SearchPtr, calloc(1, cython.sizeof(Search)))
        if self.search == cython.NULL:
            raise MemoryError
        _allocate(self.search, len(small.boxes), len(small.bins))
        _read_order(self.search, small)
        self.host, self.search.feasibility.meter.host = host, cython.cast(cython.p_void, host)
        self.search.feasibility.seed = seed % 2**64
        self.search.feasibility.slots = 2  # No answer holds for the next room.

    def __dealloc__(self) -> None:
        if self.search != cython.NULL:
            _release(self.search)

    def fit(self, bin: cython.int, room: Any, level: cython.int, budget: int) -> Any:
        """Return a verdict, the spots as for `search_order` if the boxes fit, and the work done.

        The verdict is "fits", "too small", "unsupported", "not found" or, if more effort than
        that of `level` may help, "open".
        """
        feasibility: FeasibilityPtr = cython.address(self.search.feasibility)
        boxes, started = first_bits(feasibility.box_count), feasibility.meter.work
        memset(feasibility.answers, 0, feasibility.slots * cython.sizeof(Answer))
        feasibility.answer_count, feasibility.spot_count, feasibility.core_count = 0, 0, 0
        feasibility.budget = started + budget
        ours: BinPtr = feasibility.bins + bin
        ours.room, ours.admits = room, boxes
        memset(ours.clashes, 0, cython.sizeof(ours.clashes))
        survey(feasibility, bin)
        for box in range(feasibility.box_count):
            if ours.clashes[box] or ours.admits != boxes:
                return "too small", None, 0
        with cython.nogil:
            answer = ask(feasibility, boxes, bin, level)
        work, host = feasibility.meter.work - started, cython.cast(object, self.host)
        if host.error is not None:
            raise host.error
        if answer.verdict == FITS:
            spots = []
            for box in range(feasibility.box_count):
                spot: CuboidPtr = feasibility.spots + answer.layout + box
                spots.append((box, spot.low, spot.high))
            return "fits", spots, work
        if answer.verdict in (INFEASIBLE, UNSUPPORTED):
            return "too small" if answer.verdict == INFEASIBLE else "unsupported", None, work
        return "open" if may_yield(answer) else "not found", None, work
