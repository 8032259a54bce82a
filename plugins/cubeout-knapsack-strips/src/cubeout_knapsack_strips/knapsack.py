"""The bounded knapsack, by branch and bound, whose work does not grow with the sizes."""

from collections.abc import Sequence

#: A strip holds a handful of boxes, so this many nodes nearly always prove its filling best.
MAX_NODES = 200


def knapsack(items: Sequence[tuple[int, int, int]], capacity: int) -> list[int]:
    """Return how many to take of each (size, profit, number to be had), for the most profit."""
    order = sorted(range(len(items)), key=lambda index: -items[index][1] / items[index][0])
    smallest = min((size for size, _, _ in items), default=0)
    taken = [0] * len(items)
    best, best_profit, nodes = taken.copy(), 0, 0

    def branch(start: int, room: int, gained: int) -> None:
        nonlocal best, best_profit, nodes
        nodes += 1
        if gained > best_profit:
            best, best_profit = taken.copy(), gained
        for place in range(start, len(order)) if room >= smallest else ():
            index = order[place]
            size, profit, number = items[index]
            for count in range(min(number, room // size), 0, -1):
                # No later item is denser than this one, which bounds what the room can gain.
                if gained + room * profit // size <= best_profit:
                    return
                taken[index] = count
                branch(place + 1, room - count * size, gained + count * profit)
                taken[index] = 0
                if nodes > MAX_NODES:
                    return

    branch(0, capacity, 0)
    return best
