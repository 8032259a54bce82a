"""The ranking of layer thicknesses, which no plan shows directly."""

from itertools import permutations

from hypothesis import given, settings
from hypothesis import strategies as st

from cubeout_wall_building.kernel.stock import Stock


def ranking(boxes, height):
    ways = [
        (kind, *way)
        for kind, (sides, _) in enumerate(boxes)
        for way in permutations(sides)
        if way[1] <= height
    ]
    return Stock([(count, 0) for _, count in boxes], ways, 0).thicknesses()


def test_the_ranking_is_that_of_figure_3_4():
    boxes = [((70, 104, 24), 4), ((14, 104, 48), 2), ((40, 52, 36), 3)]
    published = [(24, 56), (36, 72), (52, 80), (40, 80), (70, 98), (48, 100), (14, 106)]
    assert ranking(boxes, 96) == published


@settings(derandomize=True, deadline=None, database=None, max_examples=60)
@given(st.lists(st.tuples(st.tuples(*[st.integers(1, 30)] * 3), st.integers(1, 9)), min_size=1))
def test_the_sweep_agrees_with_the_definition(boxes):
    def unevenness(thickness):
        return sum(count * min(abs(thickness - side) for side in own) for own, count in boxes)

    assert dict(ranking(boxes, 30)) == {side: unevenness(side) for own, _ in boxes for side in own}
