# cython: infer_types=True
"""The complete search, over how pieces lie relative to each other.

Two boxes do not overlap if one is wholly before the other along some axis: six relations. Pieces
are taken in one by one, largest first, each turned every way. Wherever two overlap, with every
piece as early as it can be, the search tries each relation, and then its denial. No position is
enumerated, so the fineness of the sizes does not matter, and interlocking layouts are as any other.

The strict search also gives each piece a carrier: the floor, or one other piece.
"""

import cython
from cython.cimports.cubeout.strategies.exact.kernel.host import exhausted
from cython.cimports.cubeout.strategies.exact.kernel.network import (
    add_node,
    change,
    is_full,
    require,
    undo,
)
from cython.cimports.cubeout.strategies.exact.kernel.relations import (
    ArrangerPtr,
    Choices,
    ChoicesPtr,
    Relation,
)
from cython.cimports.cubeout.strategies.exact.kernel.rules import accept, is_carried
from cython.cimports.cubeout.strategies.exact.kernel.structs import (
    FITS,
    FITS_RELAXED,
    INFEASIBLE,
    UNKNOWN,
    UNSUPPORTED,
    UP,
    Steps,
    SubproblemPtr,
    Verdict,
    bit,
    first_bits,
    put,
)
from cython.cimports.cubeout.strategies.exact.kernel.support import (
    could_carry,
    lengthen,
    may_bridge,
    round_up,
    shorten,
    sit,
)
from cython.cimports.libc.math import INFINITY

#: A contact's `lower` where no piece is named: the carton's own node, or one yet to be taken in.
_FLOOR = cython.declare(cython.int, 0)
_LATER = cython.declare(cython.int, -1)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _blocks(
    self: ArrangerPtr, axis: cython.int, back: cython.int, front: cython.int
) -> cython.bint:
    """Return whether a relation could put a piece in the way of one for an earlier stop."""
    pieces = self.subproblem.pieces
    return self.strict and axis != 1 and 0 < pieces[back].stop < pieces[front].stop


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _weigh(self: ArrangerPtr, one: cython.int, other: cython.int, out: ChoicesPtr) -> cython.double:
    """List the relations left to a pair. Return their slack, or -1 if the pair is parted.

    The slack is infinite if nothing need be done yet: the two are apart when as early as can be.
    """
    total = 0.0
    out.count = 0
    for axis in range(3):
        lead = self.network.lead[axis]
        for turn in range(2):
            back, front = other if turn else one, one if turn else other
            side = self.size[back][axis]
            spare = -lead[front + 1][back + 1] - side
            if spare < 0 or _blocks(self, axis, back, front):
                continue
            if lead[back + 1][front + 1] >= side:
                return -1
            slack = spare * self.scale[axis]
            total += INFINITY if lead[0][back + 1] + side <= lead[0][front + 1] else slack + 0.1
            out.list[out.count] = Relation(axis=axis, back=back, front=front, slack=slack)
            out.count += 1
    return total


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _impose(self: ArrangerPtr, relation: Relation, holds: cython.bint) -> cython.bint:
    """Require a relation, or its denial. Return False if that is impossible."""
    network, axis = cython.address(self.network), relation.axis
    side = self.size[relation.back][axis]
    if holds:
        return require(network, axis, relation.back + 1, relation.front + 1, side)
    return require(network, axis, relation.front + 1, relation.back + 1, 1 - side)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _propagate(self: ArrangerPtr, tightest: ChoicesPtr) -> cython.bint:
    """Require each relation that is a pair's last, and find the overlapping pair to branch on."""
    network, choices = cython.address(self.network), cython.declare(Choices)
    again: cython.bint = True
    while again:
        again, tightest.count = False, 0
        least: cython.double = INFINITY
        for one in range(self.count - 1, 0, -1):
            unparted: Steps = self.unparted[one]
            for other in range(one):
                if not unparted & bit(other):
                    continue
                self.subproblem.meter.work += 25
                slack = _weigh(self, one, other, cython.address(choices))
                if slack >= 0 and choices.count == 0:
                    self.blame[one][other] += 1
                    return False
                if slack >= 0 and choices.count == 1:
                    if is_full(network):
                        self.cut = True
                        return False
                    again = _impose(self, choices.list[0], True)
                    self.subproblem.meter.work += 10 * self.count
                if slack < 0 or choices.count == 1:
                    unparted ^= bit(other)
                elif slack < least * self.blame[one][other]:
                    least, tightest[0] = slack / self.blame[one][other], choices
            if unparted != self.unparted[one]:
                change(network, self.unparted + one, unparted)
    return True


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _part(self: ArrangerPtr, choices: ChoicesPtr) -> cython.bint:
    """Try each relation that could part a pair, the slackest first."""
    for count in range(choices.count, 0, -1):
        best = 0
        for index in range(1, count):
            if choices.list[index].slack > choices.list[best].slack:
                best = index
        relation = choices.list[best]
        choices.list[best] = choices.list[count - 1]
        mark = self.network.changes
        if _impose(self, relation, True) and _descend(self):
            return True
        undo(cython.address(self.network), mark)
        if self.cut or not _impose(self, relation, False):
            break
    return False


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _try_contacts(self: ArrangerPtr, piece: cython.int, first: cython.int) -> cython.bint:
    """Try a piece on each of those from `first` on that are taken in."""
    network, contact = cython.address(self.network), self.contacts + piece
    mark = network.changes
    for lower in range(first, self.count):
        if lower != piece and not self.cut:
            contact.lower, contact.lower_size = lower + 1, self.size[lower]
            if sit(network, self.subproblem, contact) and _descend(self):
                return True
            undo(network, mark)
    contact.lower = _LATER
    return False


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _support(self: ArrangerPtr, piece: cython.int) -> cython.bint:
    """Try the newest piece on an earlier one, on the floor, and waiting for a later one."""
    network, contact, subproblem = (
        cython.address(self.network),
        self.contacts + piece,
        self.subproblem,
    )
    contact.upper, contact.upper_size = piece + 1, self.size[piece]
    mark = network.changes
    if _try_contacts(self, piece, 0):
        return True
    contact.lower = _FLOOR
    if require(network, UP, piece + 1, 0, 0) and _descend(self):
        return True
    undo(network, mark)
    contact.lower = _LATER
    lowest = subproblem.tight[UP]
    for later in range(piece + 1, subproblem.count):
        if could_carry(subproblem, later, piece, contact.upper_size):
            for orientation in range(subproblem.pieces[later].orientations):
                lowest = min(lowest, subproblem.pieces[later].orientation[orientation][UP])
    return require(network, UP, 0, piece + 1, lowest) and _descend(self)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _has_mirror(self: ArrangerPtr, axis: cython.int) -> cython.bint:
    """Return whether a layout is as good when it is reflected along an axis."""
    rules = self.subproblem.rules
    if axis == UP and rules.heights:
        return False
    return not self.strict or axis == 1 or (axis == 0 and not rules.stops and not rules.balance)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _take_in(self: ArrangerPtr) -> cython.bint:
    """Try the next piece each way, leaving out mirror images and swaps of like pieces."""
    network, subproblem, new = cython.address(self.network), self.subproblem, self.count
    piece, mark = subproblem.pieces + new, network.changes
    twin: cython.bint = new > 0 and piece.shape == subproblem.pieces[new - 1].shape
    latest = cython.declare(Steps[3])
    self.count += 1
    self.deepest = max(self.deepest, self.count)
    for orientation in range(self.orientation[new - 1] if twin else 0, piece.orientations):
        self.orientation[new], self.size[new], self.unparted[new] = (
            orientation,
            piece.orientation[orientation],
            first_bits(new),
        )
        for axis in range(3):
            # An overhang may need room that no sum of sides shows.
            room = (
                subproblem.bin.room[axis] if self.strict and axis != UP else subproblem.tight[axis]
            )
            latest[axis] = room - piece.orientation[orientation][axis]
            if new == 0 and _has_mirror(self, axis):
                latest[axis] //= 2
        latest[UP] = min(latest[UP], piece.highest)
        add_node(network, latest)
        in_order: cython.bint = (
            not twin
            or orientation > self.orientation[new - 1]
            or require(network, 0, new, new + 1, 0)
        )
        if self.strict and piece.lowest:
            in_order = in_order and require(network, UP, 0, new + 1, piece.lowest)
        supported: cython.bint = self.strict and subproblem.rules.needed > 0
        if in_order and (_support(self, new) if supported else _descend(self)):
            return True
        undo(network, mark)
        network.nodes -= 1
        if self.cut:
            break
    self.count -= 1
    return False


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _steady(self: ArrangerPtr, piece: cython.int) -> cython.bint:
    """Give a piece more contact with its carrier, along x or else along y."""
    network, contact = cython.address(self.network), self.contacts + piece
    before, mark = contact[0], network.changes
    if contact.longest - contact.shortest <= 1:
        self.inconclusive = True
        found: cython.bint = (
            round_up(network, contact) and network.changes > mark and _descend(self)
        )
    else:
        middle = (contact.shortest + contact.longest) // 2
        if lengthen(network, contact, middle) and _descend(self):
            return True
        undo(network, mark)
        contact[0] = before
        found = shorten(network, contact, middle) and _descend(self)
    contact[0] = before
    return found


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _finish(self: ArrangerPtr) -> cython.bint:
    """Lay out the pieces, of which none now overlaps another, and see to their support."""
    subproblem, lead = self.subproblem, self.network.lead
    for piece in range(subproblem.count):
        x, y, z = lead[0][0][piece + 1], lead[1][0][piece + 1], lead[UP][0][piece + 1]
        put(subproblem.at + piece, x, y, z, self.size[piece])
    if not self.strict:
        return True
    for piece in range(subproblem.count):
        if not is_carried(subproblem, subproblem.at + piece, first_bits(subproblem.count)):
            waiting: cython.bint = self.contacts[piece].lower == _LATER
            return _try_contacts(self, piece, piece + 1) if waiting else _steady(self, piece)
    self.inconclusive = True
    return accept(subproblem)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _descend(self: ArrangerPtr) -> cython.bint:
    """Return whether what is required so far extends to a layout. The caller undoes a failure."""
    choices = cython.declare(Choices)
    self.subproblem.meter.work += 30 + 12 * self.count
    self.cut |= exhausted(self.subproblem.meter) or is_full(cython.address(self.network))
    if self.cut or not _propagate(self, cython.address(choices)):
        return False
    if choices.count:
        return _part(self, cython.address(choices))
    return _take_in(self) if self.count < self.subproblem.count else _finish(self)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _run(self: ArrangerPtr, subproblem: SubproblemPtr, strict: cython.bint) -> cython.bint:
    self.subproblem, self.strict, self.cut, self.inconclusive = subproblem, strict, False, False
    self.count, self.deepest, self.network.nodes, self.network.changes = 0, 0, 1, 0
    for axis in range(3):
        self.network.lead[axis][0][0] = 0
        self.scale[axis] = 1.0 / subproblem.tight[axis]
    for one in range(subproblem.count):
        for other in range(one):
            self.blame[one][other] = 1
    return _take_in(self)


def arrange(arranger: ArrangerPtr, subproblem: SubproblemPtr) -> Verdict:
    """Decide whether the pieces fit, rules aside; a layout that keeps them too is FITS."""
    if _run(arranger, subproblem, False):
        return FITS if accept(subproblem) else FITS_RELAXED
    subproblem.core = arranger.deepest
    return UNKNOWN if arranger.cut else INFEASIBLE


def arrange_strictly(arranger: ArrangerPtr, subproblem: SubproblemPtr) -> Verdict:
    """Look for a layout that keeps every rule. After FITS_RELAXED, more work would find none."""
    if _run(arranger, subproblem, True):
        return FITS
    if arranger.cut:
        return UNKNOWN
    if arranger.inconclusive or subproblem.rules.stops or subproblem.rules.needed == 0:
        return FITS_RELAXED
    return FITS_RELAXED if may_bridge(subproblem) else UNSUPPORTED
