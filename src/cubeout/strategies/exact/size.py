"""How many boxes an order puts to the search."""

from cubeout.model.box import Box
from cubeout.model.numbers import EXACT
from cubeout.model.problem import Problem

#: The most boxes that the search takes. The kernels' arrays are this long.
MAX_BOXES = 40


def candidates(problem: Problem, box: Box) -> int:
    """Return the box's quantity, or the most that the stock could hold if that is less."""
    wanted = box.quantity
    if wanted is not None and wanted <= 1:
        return wanted
    most = 0
    for container in problem.containers:
        stock = problem.stock(container)
        if stock == 0 or not (orientations := container.orientations(box)):
            continue
        if stock is None:
            return wanted or 0  # The stock is limited wherever a quantity is not.
        # Along each axis, a box spans at least one of the points that are its least side apart.
        by_points = 1
        for room, sides in zip(container.room, zip(*orientations, strict=True), strict=True):
            by_points *= int(EXACT.divide_int(room, min(sides)))
        each = min(by_points, int(EXACT.divide_int(container.volume, box.volume)))
        if box.weight and (payload := container.payload) is not None:
            each = min(each, int(EXACT.divide_int(payload, box.weight)))
        most += stock * each
        if wanted is not None and most >= wanted:
            return wanted
    return most


def is_small(problem: Problem) -> bool:
    """Return whether the search takes the order."""
    total = 0
    for box in problem.boxes:
        total += candidates(problem, box)
        if total > MAX_BOXES:
            return False
    return True
