"""Ranges for orders whose best cartons are known by construction."""

import random
from decimal import Decimal
from itertools import combinations

import attrs
import pytest

from cubeout import Band, Box, Container, InputError, Problem, Rate, Size, Surcharge, pack
from cubeout_carton_range import choose_range

HUGE = Container("huge", 60, 40, 40)
BOOK, LAMP = Box("book", 24, 17, 3, "0.5"), Box("lamp", 30, 20, 20, 2)
ROD = Box("rod", 50, 5, 5, 1)


def orders_of(*kinds, times=10):
    return [Problem([HUGE], boxes, {"length": "cm"}) for boxes in kinds for _ in range(times)]


def sizes(trial):
    return [sorted(carton.room, reverse=True) for carton in trial.cartons]


def test_three_kinds_of_order_get_their_own_sizes():
    found = choose_range(orders_of([BOOK], [LAMP], [ROD]), 3, today=[HUGE], step=1)
    assert sizes(found.chosen) == [[24, 17, 3], [50, 5, 5], [30, 20, 20]]
    assert (found.chosen_from, found.judged_on, found.chosen.incomplete) == (24, 6, 0)
    assert found.today.volume == 6 * HUGE.volume
    assert found.saving(found.chosen) == pytest.approx(1 - float(found.chosen.volume) / 576_000)
    assert [len(trial.cartons) for trial in found.trials] == list(range(1, len(found.trials) + 1))
    assert sizes(found.trials[0]) == [[50, 20, 20]]


def test_an_order_of_many_like_items_gets_a_carton_with_no_air():
    found = choose_range(orders_of([Box("tin", 10, 10, 10, quantity=60)]), 1, step=1)
    assert found.chosen.cartons[0].volume == 60_000


def test_an_upright_product_gets_a_carton_that_is_high_enough():
    bottle = Box("bottle", 8, 8, 30, rotation="upright")
    (carton,) = choose_range(orders_of([bottle]), 1, step=1).chosen.cartons
    assert carton.room == (8, 8, 30)


def test_a_kept_carton_is_in_every_range():
    found = choose_range(orders_of([BOOK], [LAMP]), 2, today=[HUGE], keep=["huge"], step=1)
    assert all(HUGE in trial.cartons for trial in found.trials)
    assert sizes(found.chosen)[0] == [30, 20, 20]


def test_a_range_that_leaves_orders_behind_saves_nothing():
    tiny = Container("tiny", 5, 5, 5)
    found = choose_range(orders_of([LAMP]), 2, today=[tiny, HUGE], keep=["tiny"], step=1)
    assert [found.saving(trial) for trial in found.trials[:2]] == [None, 1 - 12 / 96]


def test_a_product_that_was_not_ordered_still_fits():
    plate = Box("plate", 25, 25, 1)
    (carton,) = choose_range(orders_of([LAMP]), 1, products=[plate], step=1).chosen.cartons
    assert carton.orientations(plate)


@pytest.mark.parametrize("seed", range(4))
def test_the_choice_from_a_catalogue_is_that_of_exhaustive_search(seed):
    draw = random.Random(seed).randint
    boxes = [Box(f"b{n}", draw(5, 30), draw(5, 25), draw(2, 20)) for n in range(5)]
    offered = [Container(f"c{n}", draw(15, 35), draw(15, 30), draw(5, 25)) for n in range(8)]

    def volume(cartons):
        fitting = [[c.volume for c in cartons if c.orientations(box)] for box in boxes]
        return sum(min(each, default=10**9) for each in fitting)

    orders = orders_of(*([box] for box in boxes), times=400)
    found = choose_range(orders, 3, catalogue=[*offered, HUGE])
    assert volume(found.chosen.cartons) == min(map(volume, combinations([*offered, HUGE], 3)))


def test_under_a_rate_an_order_is_split_to_escape_a_surcharge():
    rate = Rate([Band(30, 5)], surcharges=[Surcharge("longest_side", 30, 20)])
    orders = orders_of([Box("cube", 30, 30, 30, 1, 2)])
    found = choose_range(orders, 1, rate=rate, step=1)
    assert sizes(found.chosen) == [[30, 30, 30]]
    assert found.chosen.price == 10 * found.judged_on


def test_new_cartons_have_the_board_and_the_rate_of_today_s():
    rate = Rate([Band(3, 5), Band(30, 15)], divisor=5000)
    today = attrs.evolve(HUGE, outer=Size(61, 41, 41), tare="0.8", cost=2, rate=rate)
    found = choose_range(orders_of([LAMP]), 1, today=[today], step=1)
    (carton,) = found.chosen.cartons
    # It has a quarter of the board.
    assert (carton.tare, carton.cost, carton.rate) == (Decimal("0.2"), Decimal("0.5"), rate)
    assert sorted(carton.outside) == [21, 21, 31]
    assert found.saving(found.chosen) == pytest.approx(1 - 5.5 / 17)


def test_mixed_orders_are_shipped_whole_and_the_seed_fixes_the_range():
    rng = random.Random(0)
    products = [Box(f"p{n}", *(rng.randint(4, 25) for _ in "xyz")) for n in range(12)]
    orders = orders_of(*(rng.sample(products, rng.randint(1, 3)) for _ in range(25)), times=1)
    found = choose_range(orders, 2)
    assert choose_range(orders, 2) == found
    assert not any(pack(attrs.evolve(x, containers=found.chosen.cartons)).unpacked for x in orders)


@pytest.mark.parametrize(
    ("count", "terms", "message"),
    [
        (0, {}, "count: 0 must be a whole number from 1 to 50"),
        (2, {"catalogue": [HUGE]}, "more than the 1 cartons"),
        (1, {"today": [HUGE], "keep": ["hug"]}, '"hug" is not one of today\'s cartons'),
        (1, {"step": 0}, "step: 0 must be above 0"),
        (1, {"catalogue": [HUGE], "step": 1}, "not for a catalogue"),
        (1, {"split": 2}, "split: 2 must be from 0 to 1"),
    ],
)
def test_a_wrong_argument_is_refused(count, terms, message):
    with pytest.raises(InputError, match=message):
        choose_range(orders_of([BOOK]), count, **terms)


def test_one_order_is_too_few():
    with pytest.raises(InputError, match="at least two orders"):
        choose_range(orders_of([BOOK], times=1), 1)
