"""Pack boxes into cartons, pallets, containers and shelves.

The names here, and those in :mod:`cubeout.testing`, are the public interface. Every other module
is private, and may change. Each name is imported on first use, to keep the command quick to start.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from cubeout.model.display import displays as _displays

if TYPE_CHECKING:
    from cubeout.api.checking import validate
    from cubeout.api.files import dump, from_dict, load, load_plan, load_problem, to_dict
    from cubeout.api.packing import pack
    from cubeout.api.records import format_record, load_rate, read_record
    from cubeout.batch import pack_many
    from cubeout.batch.orders import Orders, load_orders
    from cubeout.batch.summary import dump_summary
    from cubeout.constraints.base import Constraint
    from cubeout.fileio import write_files
    from cubeout.frames import from_frame, to_frame
    from cubeout.model.attributes import Field
    from cubeout.model.box import Box, Orientation
    from cubeout.model.caution import Caution
    from cubeout.model.container import Axles, Clearance, Container, Door
    from cubeout.model.equipment import equipment
    from cubeout.model.errors import (
        CubeoutError,
        InputError,
        OrderError,
        PluginError,
        PluginWarning,
        UnsupportedError,
    )
    from cubeout.model.grid import Grid
    from cubeout.model.leftovers import Unpacked
    from cubeout.model.objective import Objective
    from cubeout.model.obstacle import Obstacle
    from cubeout.model.pallet import Pallet
    from cubeout.model.placement import Load, Placement
    from cubeout.model.plan import Bound, Plan
    from cubeout.model.problem import Problem
    from cubeout.model.rate import Band, Rate, Surcharge
    from cubeout.model.size import MadeToSize, Size
    from cubeout.model.summary import LoadSummary, Summary
    from cubeout.model.text import legible
    from cubeout.model.units import Units
    from cubeout.model.violation import Violation
    from cubeout.pallets.choice import choose_pallets
    from cubeout.pallets.counts import Capacity, Layer, best_layer, capacity
    from cubeout.pallets.row import PalletChoice
    from cubeout.plugin.format import Format, Source
    from cubeout.plugin.hooks import hookimpl
    from cubeout.plugin.job import Job, Progress
    from cubeout.plugin.registry import Registry
    from cubeout.plugin.strategy import Strategy
    from cubeout.primitives.allowed import Allowed
    from cubeout.primitives.balance import Balance
    from cubeout.primitives.bearing import Bearing
    from cubeout.primitives.height import HeightRange
    from cubeout.primitives.resource import Resource
    from cubeout.primitives.resting import RestsOn, Support
    from cubeout.primitives.sharing import Conflict, Together
    from cubeout.primitives.unloading import UnloadOrder
    from cubeout.reviews.reviewing import review
    from cubeout.tables.options import table_options
    from cubeout.tables.result import Table
    from cubeout.tables.table import format_table, read_table
    from cubeout.toolkit.filling import fill_containers
    from cubeout.toolkit.highs import HighsSolver, run_highs
    from cubeout.toolkit.hold import Hold

__version__ = "0.1.0"
__all__ = [
    "Allowed",
    "Axles",
    "Balance",
    "Band",
    "Bearing",
    "Bound",
    "Box",
    "Capacity",
    "Caution",
    "Clearance",
    "Conflict",
    "Constraint",
    "Container",
    "CubeoutError",
    "Door",
    "Field",
    "Format",
    "Grid",
    "HeightRange",
    "HighsSolver",
    "Hold",
    "InputError",
    "Job",
    "Layer",
    "Load",
    "LoadSummary",
    "MadeToSize",
    "Objective",
    "Obstacle",
    "OrderError",
    "Orders",
    "Orientation",
    "Pallet",
    "PalletChoice",
    "Placement",
    "Plan",
    "PluginError",
    "PluginWarning",
    "Problem",
    "Progress",
    "Rate",
    "Registry",
    "Resource",
    "RestsOn",
    "Size",
    "Source",
    "Strategy",
    "Summary",
    "Support",
    "Surcharge",
    "Table",
    "Together",
    "Units",
    "UnloadOrder",
    "Unpacked",
    "UnsupportedError",
    "Violation",
    "best_layer",
    "capacity",
    "choose_pallets",
    "dump",
    "dump_summary",
    "equipment",
    "fill_containers",
    "format_record",
    "format_table",
    "from_dict",
    "from_frame",
    "hookimpl",
    "legible",
    "load",
    "load_orders",
    "load_plan",
    "load_problem",
    "load_rate",
    "pack",
    "pack_many",
    "read_record",
    "read_table",
    "review",
    "run_highs",
    "table_options",
    "to_dict",
    "to_frame",
    "validate",
    "write_files",
]
_HOMES = {
    "api.checking": "validate",
    "api.files": "dump from_dict load load_plan load_problem to_dict",
    "api.packing": "pack",
    "api.records": "format_record load_rate read_record",
    "batch": "pack_many",
    "batch.orders": "Orders load_orders",
    "batch.summary": "dump_summary",
    "constraints.base": "Constraint",
    "fileio": "write_files",
    "frames": "from_frame to_frame",
    "model.attributes": "Field",
    "model.box": "Box Orientation",
    "model.caution": "Caution",
    "model.container": "Axles Clearance Container Door",
    "model.equipment": "equipment",
    "model.errors": "CubeoutError InputError OrderError PluginError PluginWarning UnsupportedError",
    "model.grid": "Grid",
    "model.leftovers": "Unpacked",
    "model.objective": "Objective",
    "model.obstacle": "Obstacle",
    "model.pallet": "Pallet",
    "model.placement": "Load Placement",
    "model.plan": "Bound Plan",
    "model.problem": "Problem",
    "model.rate": "Band Rate Surcharge",
    "model.size": "MadeToSize Size",
    "model.summary": "LoadSummary Summary",
    "model.text": "legible",
    "model.units": "Units",
    "model.violation": "Violation",
    "pallets.choice": "choose_pallets",
    "pallets.counts": "Capacity Layer best_layer capacity",
    "pallets.row": "PalletChoice",
    "plugin.format": "Format Source",
    "plugin.hooks": "hookimpl",
    "plugin.job": "Job Progress",
    "plugin.registry": "Registry",
    "plugin.strategy": "Strategy",
    "reviews.reviewing": "review",
    "primitives.allowed": "Allowed",
    "primitives.balance": "Balance",
    "primitives.bearing": "Bearing",
    "primitives.height": "HeightRange",
    "primitives.resource": "Resource",
    "primitives.resting": "RestsOn Support",
    "primitives.sharing": "Conflict Together",
    "primitives.unloading": "UnloadOrder",
    "tables.options": "table_options",
    "tables.result": "Table",
    "tables.table": "format_table read_table",
    "toolkit.filling": "fill_containers",
    "toolkit.highs": "HighsSolver run_highs",
    "toolkit.hold": "Hold",
}


def _display(plan: "Plan") -> dict[str, str]:
    from cubeout.reports.notebook import mimebundle

    return mimebundle(plan)


_displays.append(_display)

if not TYPE_CHECKING:  # A type checker should still catch a misspelt name.

    def __getattr__(name: str) -> object:
        for module, names in _HOMES.items():
            if name in names.split():
                globals()[name] = found = getattr(import_module(f"cubeout.{module}"), name)
                return found
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
