"""Prices every way to share out a tiny order, in fractions. It shares nothing with the search."""

import math
from fractions import Fraction
from functools import cache
from itertools import product

from tests.strategies.exact.brute import fits, ways_of

SIDES = ("length", "width", "height")


def _up(value, step):
    return math.ceil(value / Fraction(step)) * Fraction(step) if step else value


def price(container, inside, cargo):
    """Return what a parcel costs, or None if it is not allowed."""
    gross, rate = Fraction(cargo) + Fraction(container.tare), container.rate
    if container.max_gross_weight is not None and gross > container.max_gross_weight:
        return None
    if container.max_weight is not None and cargo > container.max_weight:
        return None
    if rate is None:
        return Fraction(container.cost)
    outer = container.outer or container
    walls = [Fraction(getattr(outer, side) - getattr(container, side)) for side in SIDES]
    c, b, a = sorted(_up(s + w, rate.round_size) for s, w in zip(inside, walls, strict=True))
    bulk = a * b * c / Fraction(rate.divisor) if rate.divisor else 0
    billed = _up(max(gross, bulk), rate.round_weight)
    band = next((band for band in rate.bands if billed <= band.up_to), None)
    on = {"longest_side": a, "second_side": b, "length_plus_girth": a + 2 * (b + c)}
    extra = sum(s.price for s in rate.surcharges if on.get(s.on, gross) > s.over)
    return band and Fraction(container.cost + band.price + extra)


def _rooms(container):
    made = container.made_to_size
    for side in SIDES:
        own = int(getattr(container, side))
        step = int(made.step or 1) if made and side in made.sides else own
        yield {*range(step, own, step), own}


def best(problem):
    """Return the greatest (volume packed, -cost, -containers, -their volume)."""
    boxes = [box for box in problem.boxes for _ in range(box.quantity)]
    boxes.sort(key=lambda box: -box.volume)

    @cache
    def parcel(container, chosen):
        inside = [boxes[n] for n in chosen]
        weight, volume = sum(b.weight for b in inside), sum(b.volume for b in inside)
        rooms = (room for room in product(*_rooms(container)) if math.prod(room) >= volume)
        priced = ((price(container, room, weight), math.prod(room), room) for room in rooms)
        for cost, size, room in sorted(each for each in priced if each[0] is not None):
            if fits(room, tuple(map(ways_of, inside)), Fraction(problem.min_support)):
                return volume, -cost, -1, -size
        return None

    @cache
    def rest(left, stock):
        if not left:
            return 0, 0, 0, 0
        found = [rest(left[1:], stock)]
        for picks in product((False, True), repeat=len(left) - 1):
            chosen = left[0], *(n for n, pick in zip(left[1:], picks, strict=True) if pick)
            others = tuple(n for n in left if n not in chosen)
            for n, container in enumerate(problem.containers):
                if stock[n] != 0 and (one := parcel(container, chosen)):
                    after = rest(others, (*stock[:n], stock[n] and stock[n] - 1, *stock[n + 1 :]))
                    found.append(tuple(map(sum, zip(one, after, strict=True))))
        return max(found)

    return rest(tuple(range(len(boxes))), tuple(each.quantity for each in problem.containers))


def rank(plan):
    summary = plan.summary
    return summary.volume, -summary.cost, -summary.containers, -summary.container_volume
