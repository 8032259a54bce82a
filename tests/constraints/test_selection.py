"""The rules on which boxes go, and with which: groups, apart, priority, value, and a plugin's."""

from decimal import Decimal
from typing import ClassVar

import attrs
import pytest
from tests.handmade import BIN, CUBE, at, broken, plan_of, registry_with

import cubeout
from cubeout import Box, Constraint, InputError, Load, Plan, PluginError, Problem

BED = [Box("frame", 2, 2, 2, group="bed"), Box("slats", 2, 2, 2, group="bed")]
BLEACH = Box("bleach", 2, 2, 2)


def spread(boxes, *loads, **constraints):
    """Return a plan with a load for each list of boxes."""
    rows = [Load("bin", [at(box, 2 * n, 0, 0) for n, box in enumerate(load)]) for load in loads]
    return Plan(Problem([BIN], boxes, constraints=constraints), rows)


def test_a_group_travels_whole_or_not_at_all():
    assert broken(spread(BED, BED)) == broken(spread(BED)) == []
    assert broken(spread(BED, BED[:1])) == ["group"]
    assert broken(spread(BED, BED[:1], BED[1:])) == ["group", "group"]


@pytest.mark.parametrize("name", ["frame", "bed"])
def test_boxes_and_groups_that_must_be_apart_share_no_container(name):
    boxes, rule = [*BED, BLEACH], {"apart": [[name, "bleach"]]}
    assert broken(spread(boxes, BED, [BLEACH], **rule)) == []
    assert broken(spread(boxes, boxes, **rule)) == ["apart"]


def test_a_misspelt_name_in_apart_is_refused():
    with pytest.raises(InputError, match=r'constraints\.apart: "bleech" .* mean "bleach"'):
        cubeout.validate(spread([*BED, BLEACH], apart=[["bed", "bleech"]]))


@pytest.mark.parametrize("field", ["priority", "value"])
def test_a_lesser_box_may_not_take_the_place_of_its_better_twin(field):
    better, lesser = Box("better", 2, 2, 2, **{field: 9}), Box("lesser", 2, 2, 2, **{field: 1})
    assert broken(spread([better, lesser], [better])) == []
    assert broken(spread([better, lesser], [lesser])) == [field]
    larger = attrs.evolve(better, length=3)
    assert broken(spread([larger, lesser], [lesser])) == []


@attrs.frozen
class Ceiling(Constraint):
    name: ClassVar[str] = "ceiling"
    height: Decimal

    def check(self, load, problem):
        for one in load.placements:
            if (one.z + one.dz) / self.height > 1:
                yield f"{one.box} is too high"


def check_tower(setting):
    tower = plan_of([at(CUBE, 0, 0, 0), at(CUBE, 0, 0, 2)], ceiling=setting)
    return list(map(str, cubeout.validate(tower, registry=registry_with(constraints=[Ceiling]))))


@pytest.mark.parametrize("setting", [3.5, {"height": 3.5}])
def test_a_plugins_constraint_is_read_and_checked(setting):
    assert check_tower(setting) == ["ceiling: loads[0]: cube is too high"]
    assert check_tower(4) == []


def test_a_bad_setting_of_a_plugins_constraint_has_its_path():
    with pytest.raises(InputError, match=r'^constraints\.ceiling: "low" is not a number$'):
        check_tower("low")


def test_a_constraint_that_raises_is_named():
    with pytest.raises(PluginError, match="the constraint ceiling failed: DivisionByZero"):
        check_tower(0)


def test_a_constraint_that_no_plugin_adds_is_refused_not_ignored():
    with pytest.raises(InputError, match=r"constraints\.ceiling is not a constraint"):
        cubeout.validate(plan_of([], ceiling=3), registry=registry_with())
