"""The loading steps of cylinders and nests."""

from itertools import product

import pytest
from tests.shapes.problems import with_shapes

import cubeout
from cubeout import Box, Load, Placement, Plan, Problem, equipment
from cubeout.reports.contents import Contents


def test_staggered_rows_are_two_blocks():
    rows = [(520 * row, 313 * (row % 2) + 626 * n) for row in range(6) for n in range(4 - row % 2)]
    drums = [Placement("drum", x, y, 0, 600, 600, 880) for x, y in rows]
    problem = Problem([equipment("13.6m")], [Box("drum", 600, 600, 880, 1, 21, shape="cylinder")])
    (section,) = Contents(Plan(problem, [Load("13.6m", drums)])).sections
    found = [(block.counts, block.pitch(0), block.pitch(1)) for block in section.blocks]
    assert found == [((3, 4, 1), 1040, 626), ((3, 3, 1), 1040, 626)]


@pytest.mark.parametrize("seed", range(12))
def test_the_blocks_of_the_steps_give_every_box_its_place(seed):
    plan = cubeout.pack(with_shapes(seed, 60), time_limit=0.03, threads=1)
    for section in Contents(plan).sections:
        places = [
            (block.box, *(block.low[n] + at[n] * block.pitch(n) for n in range(3)))
            for block in section.blocks
            for at in product(*map(range, block.counts))
        ]
        assert sorted(places) == sorted((p.box, p.x, p.y, p.z) for p in section.load.placements)
