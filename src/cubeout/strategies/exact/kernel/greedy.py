# cython: infer_types=True
"""Finds most layouts quickly, and proves nothing.

A pass puts the pieces in one by one, each at the best place in a maximal space that keeps the
rules. A local search changes the recipe of the pass, to lessen the volume that is left out.
"""

import cython
from cython.cimports.cubeout.strategies.exact.kernel.greedy import Recipe, RecipePtr
from cython.cimports.cubeout.strategies.exact.kernel.host import exhausted
from cython.cimports.cubeout.strategies.exact.kernel.rules import accept, may_add
from cython.cimports.cubeout.strategies.exact.kernel.spaces import (
    Spaces,
    SpacesPtr,
    carve,
    empty_room,
)
from cython.cimports.cubeout.strategies.exact.kernel.structs import (
    FITS,
    FITS_RELAXED,
    UNKNOWN,
    UP,
    Cuboid,
    CuboidPtr,
    Mask,
    Steps,
    StepsPtr,
    SubproblemPtr,
    Verdict,
    bit,
    draw,
    draw_share,
    holds,
    in_line,
    put,
)
from cython.cimports.libc.math import INFINITY

#: More than any other part of a place's cost, so a piece lies its preferred way if it can.
_WRONG_ORIENTATION = cython.declare(cython.double, 100)
#: Passes for each piece without a gain, before the search starts afresh.
_PATIENCE = cython.declare(cython.int, 12)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _cost(
    subproblem: SubproblemPtr, recipe: RecipePtr, space: CuboidPtr, size: StepsPtr
) -> cython.double:
    """Return how poor a space is for a piece of this size: far from the walls, or a loose fit."""
    room = subproblem.bin.room
    reach, slack = 0.0, 1.0
    for axis in range(3):
        wall = space.low[axis]
        if axis != UP:
            wall = min(wall, room[axis] - space.high[axis])
        scale = 1.0 / room[axis]
        reach += recipe.pull[axis] * (wall + size[axis]) * scale
        slack = min(slack, (space.high[axis] - space.low[axis] - size[axis]) * scale)
    return reach + recipe.snug * slack


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _flush(
    target: CuboidPtr, space: CuboidPtr, size: StepsPtr, axis: cython.int, far: cython.bint
) -> Steps:
    """Return the start, within `space`, nearest to being flush with one end of `target`."""
    start = target.high[axis] - size[axis] if far else target.low[axis]
    return max(space.low[axis], min(start, space.high[axis] - size[axis]))


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _support(
    subproblem: SubproblemPtr,
    piece: cython.int,
    size: StepsPtr,
    space: CuboidPtr,
    mirror: cython.int,
    placed: Mask,
) -> cython.bint:
    """Put a piece where it keeps the rules: in a corner of the space, or of a box under it."""
    for axis in range(2):
        if space.low[axis] > subproblem.bin.room[axis] - space.high[axis]:
            mirror ^= 1 << axis
    for other in range(-1, subproblem.count):
        target = space
        if other >= 0:
            target = cython.address(subproblem.at[other])
            if not placed & bit(other) or target.high[UP] != space.low[UP]:
                continue
            if not in_line(target, space, UP):
                continue
        for corner in range(4):
            x = _flush(target, space, size, 0, (corner ^ mirror) & 1)
            y = _flush(target, space, size, 1, (corner ^ mirror) & 2)
            put(cython.address(subproblem.at[piece]), x, y, space.low[UP], size)
            subproblem.meter.work += 10 + subproblem.count
            if may_add(subproblem, piece, placed):
                return True
    return False


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _place(
    subproblem: SubproblemPtr, recipe: RecipePtr, piece: cython.int, spaces: SpacesPtr, placed: Mask
) -> cython.bint:
    """Put a piece at its best place, and return whether it has one."""
    best = cython.declare(Cuboid)
    least: cython.double = INFINITY
    for orientation in range(subproblem.pieces[piece].orientations):
        size: StepsPtr = subproblem.pieces[piece].orientation[orientation]
        penalty = 0.0 if orientation == recipe.orientation[piece] else _WRONG_ORIENTATION
        for index in range(spaces.count if penalty < least else 0):
            space = spaces.list + index
            if holds(space, size):
                cost = penalty + _cost(subproblem, recipe, space, size)
                if cost < least and _support(
                    subproblem, piece, size, space, recipe.mirror[piece], placed
                ):
                    least, best = cost, subproblem.at[piece]
    if least == INFINITY:
        return False
    subproblem.at[piece] = best
    return True


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _pass(
    subproblem: SubproblemPtr,
    recipe: RecipePtr,
    least: StepsPtr,
    bar: cython.double,
    missed: cython.p_int,
) -> cython.double:
    """Return the volume that a recipe leaves out, giving up once that exceeds `bar`.

    `missed` gets the rank of the first piece left out.
    """
    lists = cython.declare(Spaces[2])
    spaces: SpacesPtr = lists
    spare = spaces + 1
    empty_room(spaces, subproblem.bin.room)
    placed: Mask = 0
    lost = 0.0
    for rank in range(subproblem.count):
        piece = recipe.order[rank]
        subproblem.meter.work += 100 + spaces.count * (30 + spaces.count // 2)
        if _place(subproblem, recipe, piece, spaces, placed):
            placed |= bit(piece)
            carve(spaces, cython.address(subproblem.at[piece]), least, spare)
            spaces, spare = spare, spaces
            continue
        if lost == 0:
            missed[0] = rank
        lost += subproblem.pieces[piece].volume
        if lost > bar:
            break
    return lost


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _move(recipe: RecipePtr, source: cython.int, target: cython.int) -> cython.void:
    """Move a piece from one rank to another."""
    step = 1 if target > source else -1
    piece = recipe.order[source]
    while source != target:
        recipe.order[source] = recipe.order[source + step]
        source += step
    recipe.order[target] = piece


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _restyle(subproblem: SubproblemPtr, recipe: RecipePtr) -> cython.void:
    for axis in range(3):
        recipe.pull[axis] = draw_share(subproblem)
    recipe.snug = 3 * draw_share(subproblem)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _start(subproblem: SubproblemPtr, recipe: RecipePtr) -> cython.void:
    """Begin with the largest pieces first; but late stops and low boxes early, weak ones late."""
    for piece in range(subproblem.count):
        recipe.order[piece], recipe.orientation[piece], recipe.mirror[piece] = piece, -1, 0
        rank = piece
        ours = subproblem.pieces + piece
        while rank:
            theirs = subproblem.pieces + recipe.order[rank - 1]
            sturdier: cython.bint = ours.max_load >= ours.weight > theirs.max_load
            sturdier |= ours.carries & bit(theirs.shape) != 0 and not theirs.carries & bit(
                ours.shape
            )
            if ours.highest != theirs.highest:
                sturdier = ours.highest < theirs.highest
            if not (ours.stop > theirs.stop or (ours.stop == theirs.stop and sturdier)):
                break
            rank -= 1
        _move(recipe, piece, rank)
    _restyle(subproblem, recipe)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _vary(subproblem: SubproblemPtr, recipe: RecipePtr, missed: cython.int) -> cython.void:
    """Change the recipe at or before the rank at which it first failed."""
    rank = draw(subproblem, missed + 1)
    piece = recipe.order[rank]
    change = draw(subproblem, 10)
    if change < 2:
        _move(recipe, missed, rank)
    elif change < 4:
        _move(recipe, rank, draw(subproblem, subproblem.count))
    elif change < 8:
        recipe.orientation[piece] = draw(subproblem, subproblem.pieces[piece].orientations + 1) - 1
    elif change < 9:
        recipe.mirror[piece] = draw(subproblem, 4)
    else:
        _restyle(subproblem, recipe)


def shuffle_in(subproblem: SubproblemPtr) -> Verdict:
    """Search until a layout is found or the work runs out. One pass is always made."""
    kept, trial = cython.declare(Recipe), cython.declare(Recipe)
    least = cython.declare(Steps[3])
    for axis in range(3):
        least[axis] = subproblem.bin.room[axis]
        for piece in range(subproblem.count):
            for orientation in range(subproblem.pieces[piece].orientations):
                least[axis] = min(
                    least[axis], subproblem.pieces[piece].orientation[orientation][axis]
                )
    verdict: Verdict = UNKNOWN
    kept_missed: cython.int = 0
    bar, patience = 0.0, 0
    while True:
        if patience == 0:
            _start(subproblem, cython.address(trial))
            bar = INFINITY
        else:
            trial = kept
            _vary(subproblem, cython.address(trial), kept_missed)
            patience -= 1
        missed: cython.int = subproblem.count - 1
        lost = _pass(subproblem, cython.address(trial), least, bar, cython.address(missed))
        if lost == 0:
            if accept(subproblem):
                return FITS
            verdict = FITS_RELAXED
        if lost < bar:
            patience = _PATIENCE * subproblem.count
        if lost <= bar:
            kept, kept_missed, bar = trial, missed, lost
        if exhausted(subproblem.meter):
            return verdict
