"""Settings and fixtures of the whole suite."""

from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings

from cubeout.cli.main import main

settings.register_profile(
    "quick",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=50,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("quick")

SHARED = Path(__file__).resolve().parents[2] / "shared" / "data"


@pytest.fixture
def shared():
    """The folder of reference data that lies beside the checkout."""
    if not SHARED.is_dir():
        pytest.skip("needs the reference data in ../shared/data, which is not in the repository")
    return SHARED


@pytest.fixture
def cli():
    """Run the command in this process; the result has exit_code, stdout and stderr."""
    return lambda *args: CliRunner().invoke(main, list(map(str, args)), catch_exceptions=False)
