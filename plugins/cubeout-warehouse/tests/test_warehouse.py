"""Receipts, issues and the ledger."""

import datetime
import tempfile
from collections import Counter
from pathlib import Path

import attrs
import pytest
from hypothesis import settings, stateful
from hypothesis import strategies as st

from cubeout import Box, Container, InputError
from cubeout_warehouse import Warehouse, capacities


def lines(booking):
    return [(move.compartment, move.box, move.boxes, move.holds) for move in booking.moves]


def test_a_new_warehouse_is_empty_and_numbered_by_type(store):
    status = store.status()
    assert status.stock == {"cube": 0, "bar": 0}
    assert [one.number for one in status.compartments] == [1, 2, 3, 4, 5]
    assert [one.type for one in status.compartments] == ["large"] * 2 + ["small"] * 3


def test_the_largest_compartment_is_the_one_left_part_filled(store):
    assert lines(store.receive({"cube": 11})) == [(1, "cube", 7, 7), (3, "cube", 4, 4)]


def test_a_receipt_tops_up_before_it_takes_an_empty_compartment(store):
    store.receive({"cube": 6})
    assert lines(store.receive({"cube": 5})) == [(1, "cube", 2, 8), (3, "cube", 3, 3)]


def test_an_issue_empties_the_part_filled_compartment_and_then_the_largest(store):
    store.receive({"cube": 12})
    store.receive({"cube": 1})
    assert lines(store.issue({"cube": 3})) == [(1, "cube", 2, 6), (4, "cube", 1, 0)]


def test_a_preview_is_the_list_of_the_booking_and_books_nothing(store):
    before = store.path.read_bytes()
    preview = store.receive({"cube": 9, "bar": 3}, reference="D1", preview=True)
    assert (preview.entry, store.path.read_bytes()) == (None, before)
    assert store.receive({"cube": 9, "bar": 3}, reference="D1") == attrs.evolve(preview, entry=1)


@pytest.mark.parametrize(
    ("method", "quantities", "message"),
    [
        ("receive", {"cube": 1, "baar": 1}, '"baar" is not a known box. Did you mean "bar"'),
        ("receive", {"cube": 26}, "does not fit: room is short by 3 boxes"),
        ("receive", {"cube": 0}, "has no boxes"),
        ("receive", {"cube": -1}, "must be from 0"),
        ("issue", {"cube": 1, "bar": 1}, 'box "bar": 1 asked for, but only 0 in stock'),
        ("issue", {"cube": 6}, "6 asked for, but only 5 in stock"),
    ],
)
def test_a_refused_booking_changes_nothing(store, method, quantities, message):
    store.receive({"cube": 5})
    before = store.path.read_bytes()
    with pytest.raises(InputError, match=message):
        getattr(store, method)(quantities)
    assert store.path.read_bytes() == before


def test_a_repeated_reference_returns_the_first_booking(store):
    first = store.receive({"cube": 5}, reference="D1")
    assert store.receive({"cube": 5}, reference=" D1 ") == attrs.evolve(first, repeated=True)
    with pytest.raises(InputError, match=r"already booked, as entry 1 .* other quantities"):
        store.receive({"cube": 6}, reference="D1")
    assert store.status().stock["cube"] == 5


def test_deliveries_without_a_reference_are_all_booked_and_an_order_may_share_one(store):
    for reference in None, None, "7":
        store.receive({"cube": 2}, reference=reference)
    store.issue({"cube": 1}, reference="7")
    assert store.status().stock["cube"] == 5
    assert [(one.entry, one.kind) for one in store.ledger()][-2:] == [(3, "receipt"), (4, "issue")]


def test_a_weeks_stock_is_its_greatest_after_a_receipt(store):
    def day(number):
        return datetime.date(2024, 1, number)

    store.receive({"cube": 8}, date=day(1))
    store.issue({"cube": 6}, date=day(2))
    store.receive({"bar": 2}, date=day(5))
    store.issue({"bar": 1}, date=day(9))
    store.receive({"cube": 1}, date=day(19))
    weeks = {"2024-W01": {"cube": 8, "bar": 2}, "2024-W03": {"cube": 3, "bar": 1}}
    assert store.weekly_stocks() == weeks


def test_new_types_get_capacities_and_the_next_numbers(store):
    store.receive({"cube": 28})
    numbers = store.add([Box("die", 5, 5, 5)], [Container("bin", 10, 10, 10, quantity=2)])
    counts = store.capacities().counts
    assert numbers == range(6, 8)
    assert (counts["die", "large"], counts["cube", "bin"], counts["bar", "bin"]) == (64, 1, 0)
    assert lines(store.receive({"die": 7, "cube": 1})) == [(6, "cube", 1, 1), (7, "die", 7, 7)]


def test_given_capacities_serve_new_pairs_and_never_change_old_ones(store):
    store.add([Box("die", 5, 5, 5)], counts={("die", "large"): 50, ("cube", "large"): 1})
    counts = store.capacities().counts
    assert (counts["die", "large"], counts["die", "small"], counts["cube", "large"]) == (50, 32, 8)


def test_a_type_cannot_change(store):
    with pytest.raises(InputError, match="other sizes or rules"):
        store.add([Box("die", 5, 5, 5), Box("cube", 10, 10, 11, rotation="upright")])
    assert list(store.status().stock) == ["cube", "bar"]


def test_a_warehouse_keeps_its_strategy_and_can_draw_its_patterns(tmp_path, shop, das_sector):
    store = Warehouse.create(tmp_path / "w.db", capacities(shop.problem, "horizontal"))
    store.add([Box("tile", 12, 8, 10, rotation="upright")])
    assert store.capacities().pattern("tile", "small").summary.boxes == 2  # A pinwheel holds 4.


def test_too_many_compartments_are_refused_and_leave_no_file(tmp_path, figures):
    with pytest.raises(InputError, match="more than the limit of 1,000,000"):
        Warehouse.create(tmp_path / "w.db", figures([[1]], supply=[1_000_001]))
    assert not list(tmp_path.iterdir())


class Movements(stateful.RuleBasedStateMachine):
    """A storeman who only follows the lists must end with the shelves that the file describes."""

    quantities = st.dictionaries(st.sampled_from(["cube", "bar"]), st.integers(1, 12), min_size=1)
    references = st.sampled_from([None, None, "a", "b"])

    def __init__(self, shop):
        super().__init__()
        self.folder = tempfile.TemporaryDirectory()
        self.store = Warehouse.create(Path(self.folder.name) / "w.db", shop)
        self.shop, self.stock, self.booked = shop, Counter(), {}
        self.types = ["large"] * 2 + ["small"] * 3
        self.shelves = [Counter() for _ in self.types]

    def teardown(self):
        self.folder.cleanup()

    def capacity(self, index, box):
        return self.shop.counts[box, self.types[index]]

    def has_room(self, wanted):
        """Try every way to share the empty compartments between the two box types."""
        spare = {(0, 0)}
        for index, shelf in enumerate(self.shelves):
            cubes, bars = (self.capacity(index, box) - shelf[box] for box in ("cube", "bar"))
            ways = [(cubes, 0)] * (not shelf["bar"]) + [(0, bars)] * (not shelf["cube"])
            spare = {(a + c, b + d) for a, b in spare for c, d in ways}
        return any(a >= wanted["cube"] and b >= wanted["bar"] for a, b in spare)

    @stateful.rule(
        sign=st.sampled_from([1, -1]),
        wanted=quantities,
        reference=references,
        preview=st.booleans(),
    )
    def book(self, sign, wanted, reference, preview):
        method = self.store.receive if sign > 0 else self.store.issue
        earlier = self.booked.get((sign, reference)) if reference else None
        possible = self.has_room(Counter(wanted)) if sign > 0 else Counter(wanted) <= self.stock
        if not (earlier == wanted if earlier else possible):
            with pytest.raises(InputError):
                method(wanted, reference=reference, preview=preview)
            return
        booking = method(wanted, reference=reference, preview=preview)
        assert (booking.quantities, booking.repeated) == (wanted, bool(earlier))
        if not earlier and not preview:
            self.booked[sign, reference] = wanted
            self.stock.update({box: sign * count for box, count in wanted.items()})
            for move in booking.moves:
                self.shelves[move.compartment - 1][move.box] += sign * move.boxes
                assert self.shelves[move.compartment - 1][move.box] == move.holds >= 0

    @stateful.precondition(lambda self: len(self.types) < 8)
    @stateful.rule(kind=st.sampled_from(["large", "small"]))
    def extend(self, kind):
        self.store.add(compartments=[attrs.evolve(self.shop.problem.container(kind), quantity=1)])
        self.types.append(kind)
        self.shelves.append(Counter())

    @stateful.invariant()
    def nothing_is_lost_mixed_or_overfilled(self):
        status, part_filled = self.store.status(), Counter()
        assert Counter(status.stock) == self.stock == sum(self.shelves, Counter())
        for index, (shelf, one) in enumerate(zip(self.shelves, status.compartments, strict=True)):
            assert +shelf == ({one.box: one.boxes} if one.box else {})
            for box, count in (+shelf).items():
                assert count <= self.capacity(index, box)
                part_filled[box] += count < self.capacity(index, box)
        assert max(part_filled.values(), default=0) <= 1


def test_no_sequence_of_bookings_loses_a_box_mixes_types_or_overfills(shop):
    quick = settings(
        derandomize=True, database=None, deadline=None, max_examples=20, stateful_step_count=30
    )
    stateful.run_state_machine_as_test(lambda: Movements(shop), settings=quick)
