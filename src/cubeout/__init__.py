"""Pack boxes into cartons, pallets, containers and shelves.

The names here, and those in :mod:`cubeout.testing`, are the public interface. Every other module
is private, and may change.
"""

from cubeout.api.checking import validate
from cubeout.api.files import dump, from_dict, load, to_dict
from cubeout.api.packing import pack
from cubeout.api.records import format_record, read_record
from cubeout.batch import pack_many
from cubeout.constraints.base import Constraint
from cubeout.frames import from_frame, to_frame
from cubeout.model.box import Box, Orientation
from cubeout.model.container import Axles, Clearance, Container, Door
from cubeout.model.equipment import equipment
from cubeout.model.errors import (
    CubeoutError,
    InputError,
    PluginError,
    PluginWarning,
    UnsupportedError,
)
from cubeout.model.grid import Grid
from cubeout.model.leftovers import Unpacked
from cubeout.model.pallet import Pallet
from cubeout.model.placement import Load, Placement
from cubeout.model.plan import Bound, Plan
from cubeout.model.problem import Problem
from cubeout.model.summary import LoadSummary, Summary
from cubeout.model.units import Units
from cubeout.model.violation import Violation
from cubeout.pallets.choice import PalletChoice, choose_pallets
from cubeout.pallets.counts import Capacity, Layer, best_layer, capacity
from cubeout.plugin.files import write_files
from cubeout.plugin.filling import fill_containers
from cubeout.plugin.format import Format, Source
from cubeout.plugin.highs import run_highs
from cubeout.plugin.hold import Hold
from cubeout.plugin.hooks import hookimpl
from cubeout.plugin.job import Job, Progress
from cubeout.plugin.registry import Registry
from cubeout.plugin.strategy import Strategy
from cubeout.tables import Table, format_table, read_table, table_options

__version__ = "0.1.0"
__all__ = [
    "Axles",
    "Bound",
    "Box",
    "Capacity",
    "Clearance",
    "Constraint",
    "Container",
    "CubeoutError",
    "Door",
    "Format",
    "Grid",
    "Hold",
    "InputError",
    "Job",
    "Layer",
    "Load",
    "LoadSummary",
    "Orientation",
    "Pallet",
    "PalletChoice",
    "Placement",
    "Plan",
    "PluginError",
    "PluginWarning",
    "Problem",
    "Progress",
    "Registry",
    "Source",
    "Strategy",
    "Summary",
    "Table",
    "Units",
    "Unpacked",
    "UnsupportedError",
    "Violation",
    "best_layer",
    "capacity",
    "choose_pallets",
    "dump",
    "equipment",
    "fill_containers",
    "format_record",
    "format_table",
    "from_dict",
    "from_frame",
    "hookimpl",
    "load",
    "pack",
    "pack_many",
    "read_record",
    "read_table",
    "run_highs",
    "table_options",
    "to_dict",
    "to_frame",
    "validate",
    "write_files",
]
