"""Parcels under a carrier's rate."""

import json
import random
from decimal import Decimal

import attrs
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from tests.parcels import brute
from tests.parcels.orders import random_order
from tests.trade.test_cases import CASES, EXPECTED

import cubeout
from cubeout import (
    Band,
    Box,
    Container,
    InputError,
    Load,
    Pallet,
    Placement,
    Plan,
    Problem,
    Rate,
    Size,
    Surcharge,
    UnsupportedError,
    pack,
    validate,
)

BANDS = [Band(2, "5.4"), Band(10, "8.9"), Band("31.5", "16.5")]
CM = {"length": "cm"}


@pytest.mark.parametrize("name", [name for name in EXPECTED if name.startswith("parcel-")])
def test_a_case_is_proven_and_its_plan_can_be_saved(name):
    plan = pack(cubeout.load(CASES / f"{name}.json"))
    assert plan.status == "optimal"
    assert cubeout.from_dict(cubeout.to_dict(plan)) == plan


@settings(max_examples=80, deadline=None, derandomize=True)
@given(st.integers(0, 10**6), st.booleans())
def test_the_price_is_that_of_exhaustive_search(seed, rising):
    problem = random_order(random.Random(seed), 6, rising=rising)
    best = brute.best(problem)
    assert brute.rank(pack(problem)) == best
    plan = pack(problem, "beam", threads=1)
    assert brute.rank(plan) == best if plan.status == "optimal" else brute.rank(plan) <= best
    if best[0] == sum(box.volume * box.quantity for box in problem.boxes):
        assert (plan.bound.cost or 0) <= -best[1]


def test_sides_are_rounded_before_the_volume_is_divided():
    rate = Rate([Band(70, 1)], divisor=139, round_size=1, round_weight=1)
    assert rate.billed_weight(map(Decimal, ("11.1", "8.5", "6.2")), Decimal(2)) == 6


@pytest.mark.parametrize(
    ("on", "measure"),
    [("longest_side", 40), ("second_side", 30), ("length_plus_girth", 140), ("gross_weight", 2)],
)
def test_a_surcharge_is_due_only_above_its_figure(on, measure):
    def price(over):
        rate = Rate(BANDS, surcharges=[Surcharge(on, over, 10)])
        return Container("carton", 20, 40, 30, cost=1, tare="0.5", rate=rate).price(Decimal("1.5"))

    assert (price(measure), price(measure - 0.01)) == (Decimal("6.4"), Decimal("16.4"))


def test_a_summary_has_the_gross_and_the_billed_weight():
    rate = Rate(BANDS, divisor=5000, round_size=1, round_weight="0.5")
    carton = Container("m", 40, 30, 20, cost=1, tare="0.35", outer=Size(40.6, 31, 21), rate=rate)
    (load,) = pack(Problem([carton], [Box("book", 20, 10, 5, 1)], CM)).summary.loads
    assert (load.gross_weight, load.billed_weight, load.cost) == tuple(
        map(Decimal, ("1.35", "5.5", "9.9"))
    )


def test_a_large_order_is_split_at_the_cheapest_band():
    # No parcel costs less than 1 a kilogram, which only the second band reaches.
    rate = Rate([Band(2, 4), Band(10, 10), Band(30, 60)])
    problem = Problem([Container("c", 50, 40, 30, rate=rate)], [Box("tin", 10, 10, 10, 1, 200)], CM)
    plan = pack(problem)
    assert (plan.summary.cost, plan.summary.containers, plan.bound.cost) == (200, 20, 200)


def test_the_bands_of_a_carton_share_its_stock():
    rate = Rate([Band(2, 4), Band(10, 10), Band(30, 60)])
    carton = Container("c", 50, 40, 30, quantity=3, rate=rate)
    plan = pack(Problem([carton], [Box("tin", 10, 10, 10, 1, 50)], CM))
    assert (plan.summary.boxes, plan.summary.cost) == (50, 80)


def test_an_even_split_never_raises_the_price():
    carton = Container("c", 50, 40, 30, rate=Rate([Band(2, 4), Band(10, 10)]))
    plan = pack(Problem([carton], [Box("tin", 10, 10, 10, 1, 12)], CM, split="even_weight"))
    assert plan.summary.cost == 14


@pytest.mark.parametrize(
    ("changes", "rule", "message"),
    [
        ({"tare": 1, "max_gross_weight": 5}, "max_gross_weight", "leaves 4 kg after its tare"),
        ({"tare": 1, "rate": Rate([Band(5, 1)])}, "rate", "billed as 5.5 kg"),
        ({"rate": Rate([Band(5, 1)], divisor=100)}, "rate", "billed as 10 kg"),
    ],
)
def test_the_validator_finds_a_parcel_past_its_limit(changes, rule, message):
    problem = Problem([Container("c", 10, 10, 10, **changes)], [Box("b", 1, 1, 1, "4.5")])
    (found,) = validate(Plan(problem, [Load("c", [Placement("b", 0, 0, 0, 1, 1, 1)])]))
    assert found.rule == rule
    assert message in found.message


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"tare": 1, "max_gross_weight": 3}, "takes a weight above 2 kg"),
        ({"rate": Rate([Band(5, 1)], divisor=100)}, "billed as 10 kg, and the rate ends at 5 kg"),
        ({"quantity": 1, "max_gross_weight": 5}, "the gross weight limit is reached"),
        ({"quantity": 1, "rate": Rate([Band(5, 1)])}, "past the last band"),
    ],
)
def test_a_box_that_is_left_out_has_its_reason(changes, reason):
    plan = pack(Problem([Container("c", 10, 10, 10, **changes)], [Box("b", 1, 1, 1, 3, 2)]))
    assert reason in plan.unpacked[0].reason


def test_a_strategy_that_knows_no_rates_is_refused():
    problem = Problem([Container("c", 9, 9, 9, rate=Rate(BANDS))], [Box("b", 1, 1, 1)])
    with pytest.raises(UnsupportedError, match="partition cannot keep the rule rate"):
        pack(problem, "partition")


def test_capacity_stops_at_the_last_band():
    carton = Container("c", 10, 10, 10, tare="1.5", rate=Rate(BANDS, round_weight=1))
    assert cubeout.capacity(Box("b", 1, 1, 1, 1), carton).count == 29


def test_a_rate_counts_the_pallets_that_a_container_holds():
    van = Container("van", 40, 10, 12, tare=5, rate=Rate([Band(30, 10), Band(100, 50)]))
    pallet = Pallet("p", 10, 10, 10, deck=1, tare=3)
    plan = pack(Problem([van], [Box("b", 10, 10, 5, 10, 4)], pallets=[pallet]))
    assert [(load.gross_weight, load.cost) for load in plan.summary.loads] == [(28, 10)] * 2


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"rate": {"bands": []}}, "rate.bands: there must be at least one"),
        (
            {"rate": {"bands": [{"up_to": 2, "price": 1}, {"up_to": 2, "price": 3}]}},
            r"bands\[1\].up_to: 2 must be above",
        ),
        ({"rate": {"bands": [{"up_to": 2, "price": 1}], "divisor": 0}}, "divisor: 0 must be above"),
        ({"tare": 3, "max_gross_weight": 2}, "2 must be at least the tare, 3"),
        ({"outer": {"length": 9, "width": 8, "height": 9}}, "outer.width: 8 must be at least"),
        ({"made_to_size": {"sides": ["hight"]}}, 'Did you mean "height"'),
    ],
)
def test_bad_input_says_what_is_wrong(changes, message):
    sizes = {"length": 9, "width": 9, "height": 9}
    data = {"containers": [{"id": "c", **sizes, **changes}], "boxes": [{"id": "b", **sizes}]}
    with pytest.raises(InputError, match=message):
        cubeout.from_dict(data)


@pytest.fixture
def shop(tmp_path):
    """A case as a shop keeps it: an order, a table of cartons, and the rate beside that."""
    case = json.loads((CASES / "parcel-two-medium-beat-one-bulky.json").read_text())
    (tmp_path / "rate.json").write_text(json.dumps(case["containers"][0]["rate"]))
    (tmp_path / "cartons.csv").write_text(
        "Carton,Inside length (cm),Inside width (cm),Inside height (cm),Outside length (cm),"
        "Outside width (cm),Outside height (cm),Empty weight (kg),Price,Rate\n"
        "small,30,20,15,30.6,20.6,15.6,0.2,0.4,rate.json\n"
        "medium,40,30,20,40.6,30.6,20.6,0.35,0.7,rate.json\n"
        "large,60,40,40,61,41,41,0.9,1.2,rate.json\n"
    )
    return tmp_path


@pytest.mark.parametrize(("length", "weight"), [("cm", "kg"), ("mm", "g"), ("in", "lb")])
def test_a_table_of_cartons_gives_the_same_price_in_any_units(shop, length, weight):
    units = cubeout.Units(length, weight)
    # A hair is taken off, so that the boxes still fit when inches are rounded.
    boxes = [
        {"id": name, "quantity": count, "weight": round(units.convert(kg, "kg"), 6)}
        | {
            side: round(units.convert(cm - 0.01, "cm"), 6)
            for side, cm in zip(brute.SIDES, sides, strict=True)
        }
        for name, sides, kg, count in (("c", (30, 20, 10), 0.4, 5), ("w", (20, 10, 5), 2.2, 4))
    ]
    order = shop / "order.json"
    order.write_text(json.dumps({"units": attrs.asdict(units), "boxes": boxes}, default=float))
    plan = pack(cubeout.load(order, containers=shop / "cartons.csv"))
    assert plan.summary.cost == Decimal("15.8")


def test_rows_of_cartons_are_those_of_the_problem_file(shop):
    expected = cubeout.load(CASES / "parcel-two-medium-beat-one-bulky.json").containers
    rows = cubeout.read_table(shop / "cartons.csv", Container).rows
    assert tuple(Container(**row) for row in rows) == expected


def test_a_rate_may_state_its_own_units(tmp_path):
    rate = {"units": {"length": "cm"}, "divisor": 5000, "round_size": 1, "round_weight": 0.5}
    (tmp_path / "rate.json").write_text(json.dumps({**rate, "bands": [{"up_to": 6, "price": 7}]}))
    units = cubeout.Units("in", "lb")
    found = cubeout.load_rate(tmp_path / "rate.json", units)
    # 50 × 30 × 20 cm is billed as exactly 6 kg.
    prices = [
        found.price([units.convert(side, "cm") for side in (longest, 30, 20)], Decimal(1))
        for longest in (50, "50.001")
    ]
    assert prices == [7, None]


def test_a_missing_rate_names_its_row(shop):
    (shop / "rate.json").unlink()
    with pytest.raises(InputError, match=r'cartons.csv, row 2, column "Rate": .*rate.json'):
        cubeout.read_table(shop / "cartons.csv", Container)


def test_a_column_of_figures_headed_rate_is_the_cost(tmp_path):
    (tmp_path / "vans.csv").write_text("id,Outer L (m),Outer W (m),Outer H (m),Rate\nv,3,2,2,120\n")
    (row,) = cubeout.read_table(tmp_path / "vans.csv", Container).rows
    assert Container(**row) == Container("v", 3, 2, 2, cost=120)


@pytest.mark.parametrize("name", ["pay-the-long-surcharge-once", "made-to-size-near-a-cube"])
def test_cartons_come_back_from_a_data_frame(name):
    pytest.importorskip("pandas")
    problem = cubeout.load(CASES / f"parcel-{name}.json")
    frames = cubeout.to_frame(problem), cubeout.to_frame(problem, "containers")
    assert cubeout.from_frame(frames[0], containers=frames[1]).containers == problem.containers
