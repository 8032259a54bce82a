"""What the stacking and company rules refuse, and the features that keep them beside `pack`."""

import attrs
import pytest

import cubeout
from cubeout import Box, Container, InputError, Pallet, Placement, Problem, pack

VAN = Container("cool-van", 10, 10, 10)
CELL = Box("cell", 2, 2, 2, 1, 4, tags=["battery"], meta={"wh": 40})


@pytest.mark.parametrize(
    ("box", "constraints", "message"),
    [
        ({"containers": ["cool-vn"]}, {}, r"boxes\[0\]\.containers.*cool-vn.*cool-van"),
        ({"containers": []}, {}, r"boxes\[0\]\.containers.*empty"),
        ({}, {"apart": [["batery", "cell"]]}, "apart.*batery.*battery"),
        ({}, {"apart": [["battery", "cell"]]}, "apart.*both names"),
        ({}, {"caps": [{"of": "batery", "max": 2}]}, r"caps\[0\]\.of.*batery.*battery"),
        ({}, {"caps": [{"max": 2, "in": ["cool"]}]}, r"caps\[0\]\.in.*cool.*cool-van"),
        ({}, {"caps": [{"max": 2, "sum": "meta.whr"}]}, r"caps\[0\]\.sum.*meta\.wh"),
        ({}, {"caps": [{"max": -1}]}, r"caps\[0\]\.max.*-1"),
        ({}, {"caps": [{"of": "cell"}]}, r"caps\[0\]\.max.*missing"),
        ({}, {"heavy_below": 0.5}, "heavy_below.*0.5"),
        ({}, {"max_cog_offset": {"height": 1}}, "max_cog_offset.*height"),
        ({"max_layers": 0}, {}, "max_layers.*0"),
        ({"max_pressure": {"hieght": 1}}, {}, "max_pressure.*hieght"),
    ],
)
def test_a_rule_that_makes_no_sense_is_refused_with_its_place(box, constraints, message):
    with pytest.raises(InputError, match=message):
        pack(Problem([VAN], [attrs.evolve(CELL, **box)], constraints=constraints))


@pytest.mark.parametrize(
    ("box", "constraints", "count"),
    [
        ({}, {}, 125),
        ({"floor_only": True}, {}, 25),
        ({"max_layers": 3}, {}, 75),
        ({"max_pressure": 0.25}, {}, 50),
        ({"stack_class": "crate"}, {"heavy_below": True}, 125),
        ({}, {"caps": [{"sum": "meta.wh", "max": 100}]}, 2),
    ],
)
def test_capacity_and_the_choice_of_pallets_keep_the_rules(box, constraints, count):
    box = attrs.evolve(CELL, quantity=None, **box)
    assert cubeout.capacity(box, VAN, constraints=constraints).count == count
    (choice,) = cubeout.choose_pallets([box], [Pallet("p", 10, 10, 10)], constraints=constraints)
    assert choice.boxes == count


def test_the_choice_of_pallets_refuses_a_cap_on_an_unknown_tag():
    with pytest.raises(InputError, match=r"batery.*battery"):
        cubeout.choose_pallets([CELL], [VAN], constraints={"caps": [{"of": "batery", "max": 1}]})


def test_meta_reaches_the_saved_plan_untouched(tmp_path):
    meta = {"po": "004471", "price": 0.1, "lines": [1, {"a": None}], "formula": "=1+1"}
    van, box = attrs.evolve(VAN, meta=meta), attrs.evolve(CELL, meta=meta)
    cubeout.dump(pack(Problem([van], [box], meta=meta)), tmp_path / "plan.json")
    data = cubeout.to_dict(cubeout.load(tmp_path / "plan.json"))["problem"]
    assert data["meta"] == data["boxes"][0]["meta"] == data["containers"][0]["meta"] == meta


def test_boxes_in_place_count_towards_a_cap():
    van = Container("van", 9, 9, 9, placed=[Placement("cell", 0, 0, 0, 2, 2, 2)])
    caps = [{"of": "cell", "sum": "count", "max": 3}]
    problem = Problem([van], [Box("cell", 2, 2, 2, quantity=9)], constraints={"caps": caps})
    assert pack(problem, threads=1).summary.boxes == 3
