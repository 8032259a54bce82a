"""Problems that once got a wrong or a poor plan, each with its right value."""

import random
import re
from pathlib import Path

import attrs
import pytest
from tests.handmade import registry_with

import cubeout
from cubeout import Box, Constraint, Container, InputError, Problem, Registry, pack
from cubeout.strategies.beam.strategy import BeamStrategy

FAULTS = Path(__file__).parent / "faults"


def problem(name):
    return cubeout.load(FAULTS / f"{name}.json")


@pytest.mark.parametrize("strategy", [None, "beam"])
def test_a_group_and_loose_boxes_compete_by_value(strategy):
    assert pack(problem("group-beats-value"), strategy).summary.value == 25_000


def test_a_group_and_loose_boxes_compete_for_weight_too():
    boxes = [
        Box("scrap", 1, 1, 1, 10, 45, value=1, group="lot"),
        Box("gold", 1, 1, 1, 10, 50, value=100),
    ]
    plan = pack(Problem([Container("tray", 20, 20, 20, max_weight=500, quantity=1)], boxes))
    assert plan.summary.value == 5000


def test_more_container_types_cost_no_box():
    summary = pack(problem("many-container-types")).summary
    assert (summary.boxes, summary.containers) == (41, 1)


def test_a_short_time_limit_leaves_no_box_while_containers_remain():
    summary = pack(problem("short-time-limit"), time_limit=0.1).summary
    assert summary.boxes == 4000
    assert summary.containers <= 258


def test_many_overhangs_do_not_make_the_list_of_spaces_explode():
    chance = random.Random(1)
    ranges = (200, 600, 10), (200, 400, 10), (150, 400, 10)
    boxes = [
        Box(str(n), *(chance.randrange(*each) for each in ranges), 5 if n % 3 else 30, 64)
        for n in range(100)
    ]
    summary = pack(Problem([cubeout.equipment("20ft")], boxes), time_limit=1).summary
    assert (summary.boxes, summary.unpacked) == (6400, 0)


@pytest.mark.parametrize(
    ("name", "packed", "box", "words"),
    [
        ("reason-apart", 1, "bleach", "apart"),
        ("reason-group-weight", 0, "a", "weight"),
        ("reason-axles", 1, "a", "axles"),
        ("reason-max-load", 1, "a", "max_load"),
    ],
)
def test_the_reason_names_the_rule_that_keeps_a_box_out(name, packed, box, words):
    plan = pack(problem(name))
    assert plan.summary.boxes == packed
    assert re.search(words, {left.box: left.reason for left in plan.unpacked}[box])


def test_a_list_that_parts_a_box_from_its_own_group_is_refused():
    with pytest.raises(InputError, match="apart"):
        pack(problem("apart-own-group"))


def test_apart_takes_ids_that_are_numbers():
    summary = pack(problem("apart-numeric-ids")).summary
    assert (summary.boxes, summary.containers) == (2, 2)


def test_a_rule_that_tells_no_twins_apart_leaves_priority_checked(cli):
    result = cli("check", FAULTS / "empty-apart.plan.json")
    assert (result.exit_code, "priority" in result.stdout + result.stderr) == (1, True)


def test_twins_do_not_swap_places_against_an_implied_rule():
    @attrs.frozen
    class NoGlass(Constraint):
        name = "no_glass"

        @classmethod
        def implied(cls, problem):
            return cls()

        def check(self, load, problem):
            return ["no glass" for one in load.placements if one.box == "glass"]

    plan = pack(problem("implied-rule"), registry=registry_with(constraints=[NoGlass]))
    assert [one.box for load in plan.loads for one in load.placements] == ["brick"]


def test_a_blocked_engine_is_not_called_by_another(monkeypatch):
    calls, solve = [], BeamStrategy.solve
    monkeypatch.setattr(BeamStrategy, "solve", lambda *given: calls.append(1) or solve(*given))
    given = cubeout.load(FAULTS / "blocked-beam.json")
    assert pack(given, registry=Registry(blocked=["beam"], installed=False)).loads
    assert not calls
    pack(given, time_limit=0.5)
    assert calls
