"""Arranging never packs less, costs more or breaks a rule."""

from collections import Counter

import attrs
from hypothesis import given, settings
from hypothesis import strategies as st
from tests.arrangement.shipments import weights
from tests.shapes.problems import with_shapes
from tests.strategies.problems import quickly, ruled_problems

import cubeout


class Replay(cubeout.Strategy):
    """Returns loads that were found before, so that only arranging can change them."""

    name, rules = "replay", ("*",)

    def __init__(self, loads):
        self.loads = loads

    def solve(self, problem, job):
        return cubeout.Plan(problem, self.loads)


def packed(plan):
    return Counter(one.box for load in plan.loads for one in load.placements)


def price(plan):
    return plan.summary.cost, plan.summary.containers, plan.summary.container_volume


@settings(max_examples=80)
@given(
    ruled_problems() | st.integers(0, 10**6).map(with_shapes),
    st.sampled_from(["length", "height", "spread"]),
    st.sampled_from(["mm", "ft", "m"]),
    st.sampled_from([None, "even_weight"]),
)
def test_arranging_keeps_the_boxes_the_price_and_the_rules(problem, arrange, unit, split):
    problem = attrs.evolve(problem, pallets=(), units=cubeout.Units(unit))
    found = quickly(problem, time_limit=0.03)
    containers = [attrs.evolve(each, arrange=arrange) for each in problem.containers]
    asked = attrs.evolve(problem, containers=containers, split=split)
    arranged = quickly(asked, Replay(found.loads), time_limit=0.1)
    assert not cubeout.validate(arranged)
    assert packed(arranged) == packed(found)
    assert price(arranged) <= price(found)
    if split and found.loads:
        assert max(weights(problem, arranged.loads)) <= max(weights(problem, found.loads))
