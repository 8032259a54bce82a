"""Random tiny orders with rates."""

from decimal import Decimal

from cubeout import Band, Box, Container, MadeToSize, Problem, Rate, Size, Surcharge

SIDES = ("length", "width", "height")
MEASURES = {"longest_side": 3, "second_side": 2, "length_plus_girth": 12, "gross_weight": 5}


def _tenths(rng, low, high):
    return Decimal(rng.randint(low * 10, high * 10)) / 10


def random_rate(rng, rising=True):
    ends = sorted({_tenths(rng, 1, 16) for _ in range(rng.randint(1, 5))})
    prices = [_tenths(rng, 1, 20) for _ in ends]
    return Rate(
        list(map(Band, ends, sorted(prices) if rising else prices)),
        divisor=rng.choice((None, 3, 7, 12)),
        round_size=rng.choice((None, 1, 2)),
        round_weight=rng.choice((None, "0.5", 1)),
        surcharges=[
            Surcharge(on, MEASURES[on] + rng.randint(0, 1), _tenths(rng, 1, 15))
            for on in rng.sample(list(MEASURES), rng.randint(0, 2))
        ],
    )


def random_order(rng, most, *, cut=False, rising=True):
    rate, containers = random_rate(rng, rising), []
    for number in range(rng.randint(1, 3)):
        sides, wall = [rng.randint(2, 4) for _ in SIDES], rng.choice((0, Decimal("0.3")))
        made = MadeToSize(rng.sample(SIDES, rng.randint(1, 3)), rng.choice((None, 1, 2)))
        containers.append(
            Container(
                f"carton-{number}",
                *sides,
                max_weight=rng.choice((None, None, 9)),
                quantity=rng.choice((None, None, 1, 2)),
                cost=_tenths(rng, 0, 2),
                tare=_tenths(rng, 0, 1),
                max_gross_weight=rng.choice((None, None, 8)),
                outer=Size(*(side + wall for side in sides)) if wall else None,
                rate=rng.choice((rate, rate, rate, random_rate(rng, rising), None)),
                made_to_size=made if cut and (number == 0 or rng.random() < 0.5) else None,
            )
        )
    boxes, left = [], rng.randint(1, most)
    while left:
        quantity = rng.randint(1, min(left, 3))
        sides = rng.randint(1, 3), rng.randint(1, 2), rng.randint(1, 2)
        rotation = rng.choice(("any", "upright"))
        boxes.append(Box(f"item-{left}", *sides, _tenths(rng, 0, 4), quantity, rotation))
        left -= quantity
    return Problem(containers, boxes, constraints={"min_support": rng.choice((0, 0, 1))})
