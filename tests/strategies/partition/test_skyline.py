"""The exhaustive proof. Users reach it only with counts that fail, so it is tried here alone."""

import pytest

from cubeout.strategies.partition.kernel.meter import Meter
from cubeout.strategies.partition.kernel.rectangles import Rectangles
from cubeout.strategies.partition.kernel.skyline import rules_out


def is_ruled_out(sizes, boxes, work=10**8):
    return rules_out(Rectangles(*sizes, Meter(0, None)), boxes, Meter(work, None))


@pytest.mark.parametrize(
    ("sizes", "most"),
    [((5, 5, 3, 2), 4), ((14, 13, 4, 3), 14), ((22, 16, 5, 3), 23), ((43, 26, 7, 3), 53)],
)
def test_only_counts_above_the_published_optimum_are_ruled_out(sizes, most):
    assert not is_ruled_out(sizes, most)
    assert is_ruled_out(sizes, most + 1)


def test_nothing_is_proven_when_the_work_runs_out():
    assert not is_ruled_out((14, 13, 4, 3), 15, work=100)
