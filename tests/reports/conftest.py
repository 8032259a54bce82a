"""Fixtures of the reports' tests."""

import pytest

import cubeout


@pytest.fixture
def saved(tmp_path):
    """Save a plan in the format that a suffix names, and return the file's path."""

    def save(plan, suffix, **options):
        path = tmp_path / f"plan{suffix}"
        cubeout.dump(plan, path, **options)
        return path

    return save
