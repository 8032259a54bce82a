# cython: infer_types=True
"""Answers whether a set of boxes fits in a carton, with as much effort as is asked, and remembers.

Each level of effort is a few times the last. At each, the searches take turns: the greedy one, the
one over relations, the tiling one if there is no slack, and the one over relations with the rules.
"""

import cython
from cython.cimports.cubeout.strategies.exact.kernel.bounds import can_share, is_refuted, tighten
from cython.cimports.cubeout.strategies.exact.kernel.feasibility import (
    CORES,
    SPOTS,
    Answer,
    AnswerPtr,
    Core,
    FeasibilityPtr,
)
from cython.cimports.cubeout.strategies.exact.kernel.greedy import shuffle_in
from cython.cimports.cubeout.strategies.exact.kernel.relations import arrange, arrange_strictly
from cython.cimports.cubeout.strategies.exact.kernel.structs import (
    FITS,
    FITS_RELAXED,
    INFEASIBLE,
    MAX_BOXES,
    UNKNOWN,
    UNSUPPORTED,
    CuboidPtr,
    Mask,
    PiecePtr,
    StepsPtr,
    SubproblemPtr,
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
    for orientation in range(piece.orientations):
        if _within(piece.orientation[orientation], room):
            for axis in range(3):
                piece.orientation[kept][axis] = piece.orientation[orientation][axis]
            kept += 1
    piece.orientations = kept


def survey(feasibility: FeasibilityPtr, bin: cython.int) -> cython.void:
    """Strike out the boxes that a carton cannot take alone, and note the pairs that it cannot."""
    ours, pieces = feasibility.bins + bin, feasibility.subproblem.pieces
    for box in range(feasibility.box_count):
        pieces[box] = feasibility.pieces[box]
        _narrow(pieces + box, ours.room)
        if pieces[box].orientations == 0:
            ours.admits &= ~bit(box)
        for other in range(box):
            if not can_share(pieces + box, pieces + other, ours.room):
                ours.clashes[box] |= bit(other)
                ours.clashes[other] |= bit(box)


def is_ruled_out(feasibility: FeasibilityPtr, boxes: Mask, bin: cython.int) -> cython.bint:
    """Return whether some of the boxes are known not to fit in a carton at least as large."""
    for index in range(min(feasibility.core_count, CORES)):
        core = feasibility.cores + index
        if core.boxes & ~boxes == 0 and _within(
            feasibility.bins[bin].room, feasibility.bins[core.bin].room
        ):
            return True
    return False


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _pose(
    feasibility: FeasibilityPtr, boxes: Mask, bin: cython.int, level: cython.int
) -> SubproblemPtr:
    """Set up the subproblem, with its pieces in the order of their shapes."""
    subproblem = cython.address(feasibility.subproblem)
    subproblem.bin, subproblem.bin_number = feasibility.bins + bin, bin
    subproblem.rules, subproblem.meter = feasibility.rules, cython.address(feasibility.meter)
    subproblem.count, subproblem.volume, subproblem.random = 0, 0, mix(feasibility.seed, level + 1)
    for box in range(feasibility.box_count):
        if boxes & bit(box):
            place, shape = subproblem.count, feasibility.pieces[box].shape
            while place and feasibility.pieces[subproblem.boxes[place - 1]].shape > shape:
                subproblem.boxes[place] = subproblem.boxes[place - 1]
                place -= 1
            subproblem.boxes[place] = box
            subproblem.count += 1
    for piece in range(subproblem.count):
        subproblem.pieces[piece] = feasibility.pieces[subproblem.boxes[piece]]
        _narrow(subproblem.pieces + piece, subproblem.bin.room)
        subproblem.volume += subproblem.pieces[piece].volume
    feasibility.meter.work += 60 * subproblem.count
    return subproblem


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _allow(feasibility: FeasibilityPtr, effort: cython.double) -> cython.void:
    """Give the next search so much work, within the budget."""
    left: cython.double = feasibility.budget - feasibility.meter.work
    feasibility.meter.limit = feasibility.meter.work + cython.cast(
        cython.longlong, min(effort, left)
    )


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _tile(feasibility: FeasibilityPtr, effort: cython.double) -> Verdict:
    """Run the tiling search. Of its work on the whole order, only a part is charged."""
    subproblem, meter = cython.address(feasibility.subproblem), cython.address(feasibility.meter)
    if feasibility.tiler == cython.NULL:
        feasibility.tiler = cython.cast(TilerPtr, calloc(1, cython.sizeof(Tiler)))
    if feasibility.tiler == cython.NULL:
        return UNKNOWN
    favour, ease = 1.0, min(1.0, _TILING_PIECES / subproblem.count)
    if subproblem.count == feasibility.box_count:
        favour = max(1.0, _TILING_FAVOUR * ease * ease * ease)
    started = meter.work
    allowed = min(favour * min(effort, feasibility.budget - started), _ENDLESS)
    meter.limit = started + cython.cast(cython.longlong, allowed)
    verdict = tile(feasibility.tiler, subproblem)
    rebate = cython.cast(cython.longlong, (meter.work - started) * (1 - 1 / favour))
    meter.work -= rebate
    meter.next_poll -= rebate
    return verdict


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _decide(feasibility: FeasibilityPtr, effort: cython.double) -> Verdict:
    """Run the complete searches, rules aside."""
    subproblem = cython.address(feasibility.subproblem)
    _allow(feasibility, effort)
    verdict = arrange(feasibility.arranger, subproblem)
    if verdict in (FITS, INFEASIBLE) or not has_no_slack(subproblem):
        return verdict
    tiled = _tile(feasibility, effort)
    return verdict if tiled == UNKNOWN else tiled


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _attempt(feasibility: FeasibilityPtr, answer: AnswerPtr) -> Verdict:
    """Spend the next level of effort on an open question."""
    subproblem = _pose(feasibility, answer.boxes, answer.bin, answer.efforts)
    effort = _FIRST_EFFORT * subproblem.count * subproblem.count
    for _ in range(answer.efforts):
        effort *= _GROWTH
    _allow(feasibility, effort if answer.efforts else 0)
    verdict: Verdict = shuffle_in(subproblem)
    if verdict == FITS:
        return FITS
    tighten(subproblem)
    if answer.verdict == FITS_RELAXED or verdict == FITS_RELAXED:
        verdict = FITS_RELAXED
    elif answer.efforts == 0 and is_refuted(subproblem):
        return INFEASIBLE
    else:
        verdict = _decide(feasibility, effort)
    if verdict in (FITS, INFEASIBLE):
        return verdict
    rules = subproblem.rules
    if not answer.contacts_tried and (rules.needed > 0 or rules.stops or verdict == FITS_RELAXED):
        _allow(feasibility, effort)
        strict = arrange_strictly(feasibility.arranger, subproblem)
        if strict in (FITS, UNSUPPORTED):
            return strict
        answer.contacts_tried = strict == FITS_RELAXED
    return verdict


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _look_up(feasibility: FeasibilityPtr, boxes: Mask, bin: cython.int) -> AnswerPtr:
    """Return the question's entry, a new one if need be. A full memory is wiped."""
    if (
        2 * feasibility.answer_count > feasibility.slots
        or feasibility.spot_count > SPOTS - MAX_BOXES
    ):
        memset(feasibility.answers, 0, feasibility.slots * cython.sizeof(Answer))
        feasibility.answer_count, feasibility.spot_count = 0, 0
    slot = mix(mix(0, bin), boxes)
    while True:
        answer = feasibility.answers + (slot & (feasibility.slots - 1))
        if answer.boxes == 0:
            answer.boxes, answer.bin = boxes, bin
            feasibility.answer_count += 1
        if answer.boxes == boxes and answer.bin == bin:
            return answer
        slot += 1


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _copy_layout(subproblem: SubproblemPtr, spots: CuboidPtr) -> cython.void:
    """Write the subproblem's layout in the order of the boxes' numbers."""
    for piece in range(subproblem.count):
        rank: cython.int = 0
        for other in range(subproblem.count):
            rank += subproblem.boxes[other] < subproblem.boxes[piece]
        spots[rank] = subproblem.at[piece]


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _record(feasibility: FeasibilityPtr, answer: AnswerPtr, verdict: Verdict) -> cython.void:
    subproblem = cython.address(feasibility.subproblem)
    answer.verdict = verdict
    if verdict == FITS:
        answer.layout = feasibility.spot_count
        _copy_layout(subproblem, feasibility.spots + feasibility.spot_count)
        feasibility.spot_count += subproblem.count
    elif verdict == INFEASIBLE:
        boxes: Mask = 0
        for piece in range(subproblem.core):
            boxes |= bit(subproblem.boxes[piece])
        feasibility.cores[feasibility.core_count % CORES] = Core(boxes=boxes, bin=answer.bin)
        feasibility.core_count += 1


def may_yield(answer: AnswerPtr) -> cython.bint:
    """Return whether more effort is worth spending on a question.

    With the complete searches over, only the greedy one is left, and it has few recipes to try
    where there are few boxes.
    """
    if answer.verdict != FITS_RELAXED or not answer.contacts_tried:
        return answer.verdict == UNKNOWN or answer.verdict == FITS_RELAXED
    count: cython.int = 0
    for box in range(MAX_BOXES):
        count += answer.boxes >> box & 1
    return answer.efforts <= count + 2


def ask(feasibility: FeasibilityPtr, boxes: Mask, bin: cython.int, level: cython.int) -> AnswerPtr:
    """Return what is known after effort up to `level`. It is good until the next question."""
    answer = _look_up(feasibility, boxes, bin)
    feasibility.meter.work += 100
    if may_yield(answer) and is_ruled_out(feasibility, boxes, bin):
        answer.verdict = INFEASIBLE
    while answer.efforts <= level and may_yield(answer):
        if answer.efforts and (
            feasibility.meter.stopped or feasibility.meter.work >= feasibility.budget
        ):
            break
        _record(feasibility, answer, _attempt(feasibility, answer))
        answer.efforts += 1
    return answer


def find_steadier(
    feasibility: FeasibilityPtr, boxes: Mask, bin: cython.int, spots: CuboidPtr
) -> cython.bint:
    """Look briefly for a layout in which every box is well carried, and write it to `spots`."""
    subproblem = _pose(feasibility, boxes, bin, 0)
    subproblem.rules.needed, subproblem.rules.whole = _STEADY_SHARE, 1
    effort = 10 * _FIRST_EFFORT * subproblem.count * subproblem.count
    feasibility.meter.limit = feasibility.meter.work + cython.cast(cython.longlong, effort)
    if shuffle_in(subproblem) != FITS:
        return False
    _copy_layout(subproblem, spots)
    return True
