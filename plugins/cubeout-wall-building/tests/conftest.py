"""Fixtures of the plugin's tests."""

from pathlib import Path

import pytest

SHARED = Path(__file__).resolve().parents[4] / "shared" / "data"


@pytest.fixture
def air_pallet():
    """The folder of Baltacıoğlu's sets, which lies beside the checkout."""
    if not SHARED.is_dir():
        pytest.skip("needs the reference data in ../shared/data, which is not in the repository")
    return SHARED / "air-pallet"
