"""Our own constraints, formats and strategies, added through the same hooks as anyone's."""

from cubeout.constraints.base import Constraint
from cubeout.plugin.format import Format
from cubeout.plugin.hooks import hookimpl
from cubeout.plugin.strategy import Strategy


@hookimpl
def cubeout_constraints() -> list[type[Constraint]]:
    """Return the built-in rules."""
    from cubeout.constraints import (
        apart,
        axles,
        balance,
        bearing,
        caps,
        clearance,
        containers,
        door,
        floor_only,
        gross_weight,
        heavy_below,
        layers,
        made_to_size,
        placed,
        preference,
        pressure,
        rate,
        shapes,
        stack_class,
        stops,
        support,
        together,
        weight,
    )

    return [
        support.MinSupport,
        weight.MaxWeight,
        gross_weight.MaxGrossWeight,
        rate.CarrierRate,
        made_to_size.CutToSize,
        bearing.MaxLoad,
        layers.MaxLayers,
        pressure.MaxPressure,
        stack_class.StackClass,
        heavy_below.HeavyBelow,
        floor_only.FloorOnly,
        containers.OnlyIn,
        caps.Caps,
        stops.Stops,
        balance.MaxCogOffset,
        axles.AxleLoads,
        door.DoorSize,
        clearance.KeepClearance,
        shapes.AvoidObstacles,
        shapes.KeepContour,
        shapes.Shape,
        shapes.Nesting,
        placed.AlreadyPlaced,
        together.Group,
        apart.Apart,
        preference.Priority,
        preference.Value,
    ]


@hookimpl
def cubeout_formats() -> list[Format]:
    """Return the core's formats."""
    from cubeout.formats.jsonfile import JsonFormat
    from cubeout.formats.orlib import OrLibraryFormat

    return [JsonFormat(), OrLibraryFormat()]


@hookimpl
def cubeout_strategies() -> list[Strategy]:
    """Return the built-in engines."""
    from cubeout.strategies.beam.strategy import BeamStrategy

    return [BeamStrategy()]
