"""Fixtures of the plugin's tests."""

from pathlib import Path

import pytest

from cubeout import Container
from cubeout_filltype import CartonLimits, Item, Study

SHARED = Path(__file__).resolve().parents[4] / "shared" / "data"
#: Medinoğlu (2009), tables 4.3 and 4.14: diameter, height, step, weight, quantity and priority.
CUPS = {
    "200cc-1": (76, 80, 7, 0.00961, 150_000, 0),
    "200cc-2": (74, 78, 6.5, 0.01165, 100_000, 0),
    "180cc-1": (79, 71, 6.5, 0.00991, 100_000, 0),
    "180cc-2": (74, 69, 6.5, 0.00935, 120_000, 0),
    "straight": (72, 81, 6.5, 0.00978, 150_000, 2),
    "star": (73, 83, 7, 0.00925, 180_000, 1),
}
FIELDS = ("diameter", "height", "nesting_step", "weight", "quantity", "priority")


@pytest.fixture
def cups():
    """The folder of the thesis's inputs and results, which lies beside the checkout."""
    if not SHARED.is_dir():
        pytest.skip("needs the reference data in ../shared/data, which is not in the repository")
    return SHARED / "cups"


@pytest.fixture(scope="session")
def thesis():
    """The thesis's six orders, its carton limits and its 20 ft container."""
    return Study(
        container=Container("20ft", 5880, 2330, 2380, 21800),
        carton=CartonLimits(
            length=(450, 650), width=(250, 450), height=(250, 450), wall=5, tare=0.5, max_weight=20
        ),
        items=[Item(name, **dict(zip(FIELDS, row, strict=True))) for name, row in CUPS.items()],
    )
