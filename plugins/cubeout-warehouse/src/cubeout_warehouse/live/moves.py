"""Murthy's rules (2012, §5.1) for where boxes go and where they are taken from."""

from collections import defaultdict, deque
from collections.abc import Mapping, Sequence

from cubeout import InputError
from cubeout_warehouse.allocation import Allocation, allocate
from cubeout_warehouse.live.records import Compartment, Move
from cubeout_warehouse.matrix import Capacities
from cubeout_warehouse.wording import counted, quoted


def pick(compartments: Sequence[Compartment], wanted: Mapping[str, int]) -> list[Move]:
    """Draw from the part-filled compartment, then empty the others in turn, the largest first."""
    left, moves = dict(wanted), []
    order = sorted(compartments, key=lambda one: (one.boxes == one.capacity, -one.capacity))
    for one in order:
        if one.box is not None and (taken := min(one.boxes, left.get(one.box, 0))):
            left[one.box] -= taken
            moves.append(Move(one.number, one.type, one.box, taken, one.boxes - taken))
    faults = [
        f"box {quoted(box)}: {wanted[box]:,} asked for, but only {wanted[box] - lack:,} in stock"
        for box, lack in left.items()
        if lack
    ]
    if faults:
        raise InputError(*faults)
    return moves


def _no_room(allocation: Allocation) -> InputError:
    short = sum(allocation.short.values())
    verdict = "does not fit" if allocation.least_short else "could not be fitted"
    lines = [f"the delivery {verdict}: room is short by {counted(short, 'box')}"]
    for box, count in allocation.short.items():
        rooms = allocation.capacities.problem.containers
        fits = any(allocation.capacities.counts[box, room.id] for room in rooms)
        why = "" if fits else ", as it fits no compartment type"
        lines.append(f"box {quoted(box)}: {count:,} left over{why}")
    return InputError(*lines)


def put_away(
    compartments: Sequence[Compartment],
    delivered: Mapping[str, int],
    matrix: Capacities,
    objective: str,
) -> list[Move]:
    """Top up the part-filled compartments, then allocate empty ones to what is left."""
    left, moves = dict(delivered), []
    empty: defaultdict[str, deque[int]] = defaultdict(deque)
    for one in compartments:
        if one.box is None:
            empty[one.type].append(one.number)
        elif added := min(one.capacity - one.boxes, left.get(one.box, 0)):
            left[one.box] -= added
            moves.append(Move(one.number, one.type, one.box, added, one.boxes + added))
    available = {room.id: len(empty[room.id]) for room in matrix.problem.containers}
    allocation = allocate(matrix, objective, stock=left, available=available)
    if allocation.short:
        raise _no_room(allocation)
    for line in allocation.allocations:
        for first in range(0, line.boxes, line.capacity):
            boxes = min(line.capacity, line.boxes - first)
            number = empty[line.compartment].popleft()
            moves.append(Move(number, line.compartment, line.box, boxes, boxes))
    return moves
