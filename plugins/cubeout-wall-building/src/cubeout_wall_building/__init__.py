"""Baltacıoğlu's (2001) wall and layer building heuristic, and his text format, for cubeout."""

import cubeout
from cubeout_wall_building.strategy import Options, WallBuilding

__all__ = ["Options", "WallBuilding"]


@cubeout.hookimpl
def cubeout_strategies() -> list[cubeout.Strategy]:
    """Add the strategy ``wall-building``."""
    return [WallBuilding()]


@cubeout.hookimpl
def cubeout_formats() -> list[cubeout.Format]:
    """Add the format ``air-pallet``."""
    from cubeout_wall_building.textfile import AirPalletFormat

    return [AirPalletFormat()]
