# cython: infer_types=True
"""Carries an order into the compiled search, and the best plan out of it."""

from typing import Any

import cython
from cython.cimports.cubeout.strategies.exact.kernel.cartons import share_out
from cython.cimports.cubeout.strategies.exact.kernel.oracle import (
    SPOTS,
    Answer,
    AnswerPtr,
    OraclePtr,
    find_steadier,
    survey,
)
from cython.cimports.cubeout.strategies.exact.kernel.relations import Arranger, ArrangerPtr
from cython.cimports.cubeout.strategies.exact.kernel.state import Search, SearchPtr
from cython.cimports.cubeout.strategies.exact.kernel.structs import (
    MAX_BOXES,
    Carton,
    CartonPtr,
    Cuboid,
    CuboidPtr,
    PiecePtr,
    bit,
)
from cython.cimports.libc.stdlib import calloc, free, malloc

#: Capacities are this much generous, so that rounding never rules out an exact fit.
_GENEROUS = 1 + 1e-12
#: The oracle's table has at most 2 to this power slots: 6 MB.
_MOST_SLOT_BITS = 18


@cython.cfunc
def _allocate(search: SearchPtr, boxes: cython.int, cartons: cython.int) -> cython.int:
    oracle: OraclePtr = cython.address(search.oracle)
    oracle.box_count, oracle.carton_count = boxes, cartons
    oracle.slots = bit(min(boxes + 4, _MOST_SLOT_BITS))
    oracle.answers = cython.cast(AnswerPtr, calloc(oracle.slots, cython.sizeof(Answer)))
    oracle.cartons = cython.cast(CartonPtr, calloc(cartons, cython.sizeof(Carton)))
    oracle.spots = cython.cast(CuboidPtr, malloc(SPOTS * cython.sizeof(Cuboid)))
    oracle.arranger = cython.cast(ArrangerPtr, malloc(cython.sizeof(Arranger)))
    search.by_rate = cython.cast(cython.p_int, calloc(cartons, cython.sizeof(cython.int)))
    if not (
        oracle.answers and oracle.cartons and oracle.spots and oracle.arranger and search.by_rate
    ):
        raise MemoryError
    return 0


@cython.cfunc
def _release(search: SearchPtr) -> cython.int:
    free(search.oracle.answers)
    free(search.oracle.cartons)
    free(search.oracle.spots)
    free(search.oracle.arranger)
    free(search.oracle.tiler)
    free(search.by_rate)
    free(search)
    return 0


@cython.cfunc
def _read_piece(piece: PiecePtr, shape: Any, number: cython.int) -> cython.int:
    piece.ways, piece.shape, piece.stop = len(shape.ways), number, shape.stop
    piece.volume, piece.weight, piece.max_load = shape.volume, shape.weight, shape.max_load
    for way, size in enumerate(shape.ways):
        piece.way[way] = size
    return 0


@cython.cfunc
def _read_carton(carton: CartonPtr, source: Any) -> cython.int:
    carton.room, carton.price, carton.admits = source.room, source.price, source.admits
    carton.stock, carton.max_weight = source.stock, source.max_weight
    carton.capacity[0] = source.volume * _GENEROUS
    carton.capacity[1] = source.max_weight * _GENEROUS
    carton.cog_offset, carton.has_axles = source.cog_offset, source.axles is not None
    if carton.has_axles:
        carton.axle_at = source.axles[0]
        carton.axle_limit = source.axles[1]
    return 0


@cython.cfunc
def _read_order(search: SearchPtr, order: Any) -> cython.int:
    oracle: OraclePtr = cython.address(search.oracle)
    search.kind_count, search.levels = len(order.kinds), order.levels
    box: cython.int = 0
    for number, source in enumerate(order.kinds):
        kind = search.kinds + cython.cast(cython.int, number)
        kind.first, kind.size, kind.left = box, len(source.shapes), source.units
        kind.need[0], kind.need[1], kind.weight = source.volume, source.weight, source.weight
        for level, worth in enumerate(source.worth):
            kind.worth[level] = worth
        for shape in source.shapes * source.units:
            _read_piece(oracle.pieces + box, order.shapes[shape], shape)
            box += 1
    for measure, numbers in enumerate(order.cheapest):
        for rank, number in enumerate(numbers):
            search.cheapest[measure][rank] = number
    for index in range(oracle.carton_count):
        _read_carton(oracle.cartons + index, order.cartons[index])
        search.by_rate[index] = order.by_rate[index]
        for box in range(oracle.box_count):
            oracle.cartons[index].clashes[box] = order.apart[box]
        survey(oracle, index)
    oracle.rules = order.rules._asdict()
    return 0


@cython.cfunc
def _best_loads(search: SearchPtr) -> list:  # type: ignore[type-arg]
    loads = []
    spot: CuboidPtr = search.spots
    for index in range(search.load_count):
        carton, boxes = search.loads[index].carton, search.loads[index].boxes
        if search.oracle.rules.needed == 0 and not search.oracle.meter.stopped:
            find_steadier(cython.address(search.oracle), boxes, carton, spot)
        spots = []
        for box in range(search.oracle.box_count):
            if boxes & bit(box):
                spots.append((box, spot.low, spot.high))
                spot += 1
        loads.append((carton, spots))
    return loads


def search_order(order: Any, score: Any, host: Any, seed: int, budget: int) -> Any:
    """Return the best loads found that beat `score`, if any, and whether none can be better.

    A load is a carton's number and a list of (box's number, low corner, high corner).
    """
    if not 0 < len(order.boxes) <= MAX_BOXES or not order.cartons:
        raise ValueError(f"the search takes 1 to {MAX_BOXES} boxes, and at least one carton")
    search = cython.cast(SearchPtr, calloc(1, cython.sizeof(Search)))
    if search == cython.NULL:
        raise MemoryError
    try:
        _allocate(search, len(order.boxes), len(order.cartons))
        _read_order(search, order)
        for level, loss in enumerate(score[0]):
            search.best.loss[level] = loss
        search.best.price = score[1]
        search.has_plan = any(score[1])
        search.oracle.meter.host = cython.cast(cython.p_void, host)
        search.oracle.seed, search.oracle.budget = seed % 2**64, budget
        with cython.nogil:
            proven = share_out(search)
        loads = _best_loads(search)
    finally:
        _release(search)
    if host.error is not None:
        raise host.error
    return loads, proven
