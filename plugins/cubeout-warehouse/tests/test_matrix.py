"""Capacities, their patterns, and the cache."""

import csv
import sqlite3
from contextlib import closing
from pathlib import Path

import attrs
import pytest

import cubeout
from cubeout import Box, Container, InputError, Load, Placement, Plan, Problem, Registry
from cubeout_warehouse import Capacities, capacities, read_capacities

SHARED = Path(__file__).resolve().parents[4] / "shared" / "data" / "footwear"
PINWHEEL = Problem([Container("shelf", 5, 5, 2)], [Box("tile", 3, 2, 1, rotation="upright")])


class Corner(cubeout.Strategy):
    """Puts one box in the corner, and counts its calls."""

    name = "corner"
    rules = ("min_support",)
    calls = 0

    def solve(self, problem, job):
        self.calls += 1
        box = problem.boxes[0]
        return Plan(
            problem, [Load(problem.containers[0].id, [Placement(box.id, 0, 0, 0, *box.outer)])]
        )

    @cubeout.hookimpl
    def cubeout_strategies(self):
        return [self]


@pytest.fixture
def corner():
    return Corner()


@pytest.fixture
def count(corner, tmp_path):
    """Find and draw one pattern with the strategy above and a cache."""
    registry = Registry([corner], installed=False)

    def run(problem=PINWHEEL, cache=tmp_path / "kept"):
        matrix = capacities(problem, "corner", cache=cache, registry=registry)
        [pair] = matrix.counts
        return matrix.counts[pair], matrix.pattern(*pair).summary.boxes

    return run


def test_the_footwear_capacities_are_the_proven_optima(footwear):
    if not SHARED.is_dir():
        pytest.skip("needs the reference data in ../shared/data, which is not in the repository")
    with (SHARED / "published-capacities.csv").open() as file:
        optima = {(r["box"], r["compartment"]): int(r["optimum"]) for r in csv.DictReader(file)}
    matrix = capacities(footwear)
    assert matrix.counts == optima
    assert matrix.proven == set(optima)


@pytest.mark.usefixtures("das_sector")
def test_dass_layouts_give_the_first_figures_of_his_table(footwear):
    one = attrs.evolve(footwear, boxes=footwear.boxes[:1], containers=footwear.containers[3:4])
    found = [
        capacities(one, mode).counts["B01", "CS-4"] for mode in ("vertical", "horizontal", "mixed")
    ]
    assert found == [180, 240, 250]


def test_a_pattern_is_a_valid_plan_of_the_capacity():
    matrix = capacities(PINWHEEL)
    plan = matrix.pattern("tile", "shelf")
    assert matrix.counts["tile", "shelf"] == plan.summary.boxes == 8
    assert cubeout.validate(plan) == []
    assert matrix.utilisation("tile", "shelf") == pytest.approx(48 / 50)


def test_a_weight_limit_lowers_the_capacity():
    problem = Problem(
        [Container("shelf", 9, 9, 9, max_weight=10)], [Box("lead", 1, 1, 1, weight=3)]
    )
    assert capacities(problem).counts == {("lead", "shelf"): 3}


def test_a_pattern_is_computed_once_whatever_its_names(count, corner):
    renamed = attrs.evolve(PINWHEEL, boxes=[attrs.evolve(PINWHEEL.boxes[0], id="other")])
    assert count() == count() == count(renamed) == (1, 1)
    assert corner.calls == 1


def test_new_sizes_rules_or_releases_are_not_served_from_the_cache(count, corner, monkeypatch):
    count()
    count(attrs.evolve(PINWHEEL, boxes=[attrs.evolve(PINWHEEL.boxes[0], length=4)]))
    count(attrs.evolve(PINWHEEL, containers=[Container("shelf", 5, 5, 3)]))
    count(attrs.evolve(PINWHEEL, constraints={"min_support": 1}))
    monkeypatch.setattr(cubeout, "__version__", "99")
    count()
    assert corner.calls == 5


def test_an_altered_entry_is_not_believed(count, corner, tmp_path):
    count()
    [file] = (tmp_path / "kept").iterdir()
    with closing(sqlite3.connect(file)) as connection, connection:
        connection.execute("UPDATE entries SET text = CAST('[7, true]' AS BLOB)")
    assert count() == (1, 1)
    assert corner.calls == 2


@pytest.mark.parametrize("damage", [lambda data: b"junk" * 500, lambda data: data[:5000]])
def test_a_damaged_cache_is_begun_again(count, corner, tmp_path, damage):
    count()
    [file] = (tmp_path / "kept").iterdir()
    file.write_bytes(damage(file.read_bytes()))
    assert count() == count() == (1, 1)
    assert corner.calls == 2


def test_a_cache_that_cannot_be_written_changes_nothing(count, tmp_path):
    (tmp_path / "file").write_text("mine")
    assert count(cache=tmp_path / "file") == count(cache=tmp_path / "file" / "in") == (1, 1)
    assert (tmp_path / "file").read_text() == "mine"


def test_an_unknown_strategy_is_named():
    with pytest.raises(InputError, match='Did you mean "vertical"'):
        capacities(PINWHEEL, "verticle")


def test_dass_layouts_name_the_plugin_that_they_need():
    with pytest.raises(InputError, match="cubeout-das-sector"):
        capacities(PINWHEEL, "mixed", registry=Registry(installed=False))


@pytest.mark.parametrize(
    ("counts", "message"),
    [
        ({}, "none is given"),
        ({("tile", "shelf"): 9}, "more volume"),
        ({("tile", "shelf"): 2.5}, "whole"),
    ],
)
def test_impossible_figures_are_refused(counts, message):
    with pytest.raises(InputError, match=message):
        Capacities(PINWHEEL, counts)


def test_figures_have_no_patterns(shop):
    with pytest.raises(InputError, match="given as figures"):
        shop.pattern("cube", "large")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("box,compartment,a,b\ntile,shelf,1,2\n", "choose one with --capacity-column"),
        ("box,compartment,a\ntile,shelf,1\ntile,shelf,2\n", "row 3.* is repeated"),
        ("box,shelf,other\ntile,,1\n", "row 2.*the cell is empty"),
        ("box,other\ntile,1\n", 'given.csv: capacity of "shelf" for "tile": none is given'),
    ],
)
def test_a_bad_table_of_capacities_is_refused(tmp_path, text, message):
    (tmp_path / "given.csv").write_text(text)
    with pytest.raises(InputError, match=message):
        read_capacities(tmp_path / "given.csv", PINWHEEL)
