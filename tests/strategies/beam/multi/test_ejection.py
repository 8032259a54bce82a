import random

import pytest
from tests.benchmarks import bins

import cubeout
from cubeout import Box, Container, Problem
from cubeout.strategies.beam.multi import planning, search

FLOATING = {"min_support": 0}


def cut(chance, size, pieces):
    """Return the sizes of some pieces that together make up a cuboid."""
    found = [list(size)]
    while len(found) < pieces:
        piece = max(found, key=max)
        axis = piece.index(max(piece))
        found.append(piece.copy())
        found[-1][axis] = chance.randint(piece[axis] // 4, piece[axis] * 3 // 4)
        piece[axis] -= found[-1][axis]
    return found


@pytest.mark.parametrize("seed", range(3))
def test_the_pieces_of_twelve_bins_go_back_into_twelve(seed):
    chance = random.Random(seed)
    sizes = [size for _ in range(12) for size in cut(chance, (95, 95, 95), 5)]
    plan = cubeout.pack(bins.problem([100] * 3, sizes))
    assert len(plan.loads) <= 12


def test_unlike_boxes_reach_their_lower_bound():
    plan = cubeout.pack(bins.problem(*bins.generate(1, 50, 2)), seed=1)
    assert (plan.status, len(plan.loads)) == ("optimal", plan.bound.containers)


def test_the_plan_is_the_same_at_any_number_of_threads():
    problem = bins.problem(*bins.generate(7, 60, 1))
    assert cubeout.pack(problem, threads=1) == cubeout.pack(problem, threads=2)


@pytest.mark.parametrize("seed", range(12))
def test_moved_boxes_keep_payloads_stocks_conflicts_and_rotations(seed, monkeypatch):
    chance, asked, suits = random.Random(seed), [], search.suits
    monkeypatch.setattr(search, "suits", lambda *given: asked.append(suits(*given)) or asked[-1])
    monkeypatch.setattr(planning, "_effort", lambda _: 6e7)
    boxes = [
        Box(
            f"b{n}",
            *(chance.randint(10, 60) for _ in range(3)),
            chance.randint(0, 30),
            chance.randint(1, 2),
            chance.choice(["any", "upright", "fixed"]),
        )
        for n in range(45)
    ]
    containers = [
        Container("large", 90, 80, 70, 150, cost=10),
        Container("small", 60, 60, 60, 90, quantity=2, cost=4),
    ]
    apart = [[f"b{2 * n}", f"b{2 * n + 1}"] for n in range(10)]
    problem = Problem(containers[: 1 + seed % 2], boxes, constraints={**FLOATING, "apart": apart})
    plan = cubeout.pack(problem)
    assert not plan.unpacked
    assert not cubeout.validate(plan)
    assert any(asked) or plan.status == "optimal"
