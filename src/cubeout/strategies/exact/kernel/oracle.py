# cython: infer_types=True
"""Answers whether a set of boxes fits in a carton, with as much effort as is asked, and remembers.

Each level of effort is a few times the last. At each, the searches take turns: the greedy one, the
one over relations, the tiling one if there is no slack, and the one over relations with the rules.
"""

import cython
from cython.cimports.cubeout.strategies.exact.kernel.bounds import can_share, is_refuted, tighten
from cython.cimports.cubeout.strategies.exact.kernel.greedy import shuffle_in
from cython.cimports.cubeout.strategies.exact.kernel.oracle import (
    CORES,
    SPOTS,
    Answer,
    AnswerPtr,
    Core,
    OraclePtr,
)
from cython.cimports.cubeout.strategies.exact.kernel.relations import arrange, arrange_strictly
from cython.cimports.cubeout.strategies.exact.kernel.structs import (
    FITS,
    LOOSE,
    MAX_BOXES,
    NEVER,
    UNCARRIED,
    UNKNOWN,
    CuboidPtr,
    Mask,
    PiecePtr,
    PuzzlePtr,
    StepsPtr,
    Verdict,
    bit,
    mix,
)
from cython.cimports.cubeout.strategies.exact.kernel.tiling import (
    Tiler,
    TilerPtr,
    has_no_slack,
    tile,
)
from cython.cimports.libc.stdlib import calloc
from cython.cimports.libc.string import memset

#: Each search's work at level 0, for each pair of pieces: a few greedy passes.
_FIRST_EFFORT = cython.declare(cython.double, 200)
#: The complete searches start afresh at each level, so a third of their work is repeated.
_GROWTH = cython.declare(cython.double, 3)
#: An order that exactly fills a carton was made for it, so tiling it gets this many times the work.
_TILING_FAVOUR = cython.declare(cython.double, 64)
#: Past this many pieces success is less sure, and the favour falls with the cube of their number.
_TILING_PIECES = cython.declare(cython.double, 12)
#: More work than can ever be done, and yet within 64 bits.
_ENDLESS = cython.declare(cython.double, 2.0**60)
#: The support that is sought for a load where the problem asks for none, if it comes at once.
_STEADY_SHARE = cython.declare(cython.double, 0.75)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _within(size: StepsPtr, room: StepsPtr) -> cython.bint:
    return size[0] <= room[0] and size[1] <= room[1] and size[2] <= room[2]


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _narrow(piece: PiecePtr, room: StepsPtr) -> cython.void:
    """Keep only the ways in which a piece fits the room."""
    kept: cython.int = 0
    for way in range(piece.ways):
        if _within(piece.way[way], room):
            for axis in range(3):
                piece.way[kept][axis] = piece.way[way][axis]
            kept += 1
    piece.ways = kept


def survey(oracle: OraclePtr, carton: cython.int) -> cython.void:
    """Strike out the boxes that a carton cannot take alone, and note the pairs that it cannot."""
    ours, pieces = oracle.cartons + carton, oracle.puzzle.pieces
    for box in range(oracle.box_count):
        pieces[box] = oracle.pieces[box]
        _narrow(pieces + box, ours.room)
        if pieces[box].ways == 0:
            ours.admits &= ~bit(box)
        for other in range(box):
            if not can_share(pieces + box, pieces + other, ours.room):
                ours.clashes[box] |= bit(other)
                ours.clashes[other] |= bit(box)


def is_ruled_out(oracle: OraclePtr, boxes: Mask, carton: cython.int) -> cython.bint:
    """Return whether some of the boxes are known not to fit in a carton at least as large."""
    for index in range(min(oracle.core_count, CORES)):
        core = oracle.cores + index
        if core.boxes & ~boxes == 0 and _within(
            oracle.cartons[carton].room, oracle.cartons[core.carton].room
        ):
            return True
    return False


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _pose(oracle: OraclePtr, boxes: Mask, carton: cython.int, level: cython.int) -> PuzzlePtr:
    """Set up the puzzle, with its pieces in the order of their shapes."""
    puzzle = cython.address(oracle.puzzle)
    puzzle.carton, puzzle.carton_number = oracle.cartons + carton, carton
    puzzle.rules, puzzle.meter = oracle.rules, cython.address(oracle.meter)
    puzzle.count, puzzle.volume, puzzle.random = 0, 0, mix(oracle.seed, level + 1)
    for box in range(oracle.box_count):
        if boxes & bit(box):
            place, shape = puzzle.count, oracle.pieces[box].shape
            while place and oracle.pieces[puzzle.boxes[place - 1]].shape > shape:
                puzzle.boxes[place] = puzzle.boxes[place - 1]
                place -= 1
            puzzle.boxes[place] = box
            puzzle.count += 1
    for piece in range(puzzle.count):
        puzzle.pieces[piece] = oracle.pieces[puzzle.boxes[piece]]
        _narrow(puzzle.pieces + piece, puzzle.carton.room)
        puzzle.volume += puzzle.pieces[piece].volume
    oracle.meter.work += 60 * puzzle.count
    return puzzle


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _allow(oracle: OraclePtr, effort: cython.double) -> cython.void:
    """Give the next search so much work, within the budget."""
    left: cython.double = oracle.budget - oracle.meter.work
    oracle.meter.limit = oracle.meter.work + cython.cast(cython.longlong, min(effort, left))


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _tile(oracle: OraclePtr, effort: cython.double) -> Verdict:
    """Run the tiling search. Of its work on the whole order, only a part is charged."""
    puzzle, meter = cython.address(oracle.puzzle), cython.address(oracle.meter)
    if oracle.tiler == cython.NULL:
        oracle.tiler = cython.cast(TilerPtr, calloc(1, cython.sizeof(Tiler)))
    if oracle.tiler == cython.NULL:
        return UNKNOWN
    favour, ease = 1.0, min(1.0, _TILING_PIECES / puzzle.count)
    if puzzle.count == oracle.box_count:
        favour = max(1.0, _TILING_FAVOUR * ease * ease * ease)
    started = meter.work
    allowed = min(favour * min(effort, oracle.budget - started), _ENDLESS)
    meter.limit = started + cython.cast(cython.longlong, allowed)
    verdict = tile(oracle.tiler, puzzle)
    rebate = cython.cast(cython.longlong, (meter.work - started) * (1 - 1 / favour))
    meter.work -= rebate
    meter.next_poll -= rebate
    return verdict


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _decide(oracle: OraclePtr, effort: cython.double) -> Verdict:
    """Run the complete searches, rules aside."""
    puzzle = cython.address(oracle.puzzle)
    _allow(oracle, effort)
    verdict = arrange(oracle.arranger, puzzle)
    if verdict in (FITS, NEVER) or not has_no_slack(puzzle):
        return verdict
    tiled = _tile(oracle, effort)
    return verdict if tiled == UNKNOWN else tiled


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _attempt(oracle: OraclePtr, answer: AnswerPtr) -> Verdict:
    """Spend the next level of effort on an open question."""
    puzzle = _pose(oracle, answer.boxes, answer.carton, answer.efforts)
    effort = _FIRST_EFFORT * puzzle.count * puzzle.count
    for _ in range(answer.efforts):
        effort *= _GROWTH
    _allow(oracle, effort if answer.efforts else 0)
    verdict: Verdict = shuffle_in(puzzle)
    if verdict == FITS:
        return FITS
    tighten(puzzle)
    if answer.verdict == LOOSE or verdict == LOOSE:
        verdict = LOOSE
    elif answer.efforts == 0 and is_refuted(puzzle):
        return NEVER
    else:
        verdict = _decide(oracle, effort)
    if verdict in (FITS, NEVER):
        return verdict
    rules = puzzle.rules
    if not answer.seats_tried and (rules.needed > 0 or rules.stops or verdict == LOOSE):
        _allow(oracle, effort)
        strict = arrange_strictly(oracle.arranger, puzzle)
        if strict in (FITS, UNCARRIED):
            return strict
        answer.seats_tried = strict == LOOSE
    return verdict


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _look_up(oracle: OraclePtr, boxes: Mask, carton: cython.int) -> AnswerPtr:
    """Return the question's entry, a new one if need be. A full memory is wiped."""
    if 2 * oracle.answer_count > oracle.slots or oracle.spot_count > SPOTS - MAX_BOXES:
        memset(oracle.answers, 0, oracle.slots * cython.sizeof(Answer))
        oracle.answer_count, oracle.spot_count = 0, 0
    slot = mix(mix(0, carton), boxes)
    while True:
        answer = oracle.answers + (slot & (oracle.slots - 1))
        if answer.boxes == 0:
            answer.boxes, answer.carton = boxes, carton
            oracle.answer_count += 1
        if answer.boxes == boxes and answer.carton == carton:
            return answer
        slot += 1


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _copy_layout(puzzle: PuzzlePtr, spots: CuboidPtr) -> cython.void:
    """Write the puzzle's layout in the order of the boxes' numbers."""
    for piece in range(puzzle.count):
        rank: cython.int = 0
        for other in range(puzzle.count):
            rank += puzzle.boxes[other] < puzzle.boxes[piece]
        spots[rank] = puzzle.at[piece]


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _record(oracle: OraclePtr, answer: AnswerPtr, verdict: Verdict) -> cython.void:
    puzzle = cython.address(oracle.puzzle)
    answer.verdict = verdict
    if verdict == FITS:
        answer.layout = oracle.spot_count
        _copy_layout(puzzle, oracle.spots + oracle.spot_count)
        oracle.spot_count += puzzle.count
    elif verdict == NEVER:
        boxes: Mask = 0
        for piece in range(puzzle.core):
            boxes |= bit(puzzle.boxes[piece])
        oracle.cores[oracle.core_count % CORES] = Core(boxes=boxes, carton=answer.carton)
        oracle.core_count += 1


def may_yield(answer: AnswerPtr) -> cython.bint:
    """Return whether more effort is worth spending on a question.

    With the complete searches over, only the greedy one is left, and it has few recipes to try
    where there are few boxes.
    """
    if answer.verdict != LOOSE or not answer.seats_tried:
        return answer.verdict == UNKNOWN or answer.verdict == LOOSE
    count: cython.int = 0
    for box in range(MAX_BOXES):
        count += answer.boxes >> box & 1
    return answer.efforts <= count + 2


def ask(oracle: OraclePtr, boxes: Mask, carton: cython.int, level: cython.int) -> AnswerPtr:
    """Return what is known after effort up to `level`. It is good until the next question."""
    answer = _look_up(oracle, boxes, carton)
    oracle.meter.work += 100
    if may_yield(answer) and is_ruled_out(oracle, boxes, carton):
        answer.verdict = NEVER
    while answer.efforts <= level and may_yield(answer):
        if answer.efforts and (oracle.meter.stopped or oracle.meter.work >= oracle.budget):
            break
        _record(oracle, answer, _attempt(oracle, answer))
        answer.efforts += 1
    return answer


def find_steadier(
    oracle: OraclePtr, boxes: Mask, carton: cython.int, spots: CuboidPtr
) -> cython.bint:
    """Look briefly for a layout in which every box is well carried, and write it to `spots`."""
    puzzle = _pose(oracle, boxes, carton, 0)
    puzzle.rules.needed, puzzle.rules.whole = _STEADY_SHARE, 1
    effort = 10 * _FIRST_EFFORT * puzzle.count * puzzle.count
    oracle.meter.limit = oracle.meter.work + cython.cast(cython.longlong, effort)
    if shuffle_in(puzzle) != FITS:
        return False
    _copy_layout(puzzle, spots)
    return True
