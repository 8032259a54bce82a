"""Run a warehouse that keeps one box type in each compartment (Das 2005; Murthy 2012).

The names here are the public interface. Each is imported when it is first used, so that having this
plugin installed does not slow the `cubeout` command.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from cubeout_warehouse.allocation import Allocation, Assignment, allocate
    from cubeout_warehouse.analysis import Analysis, Benefit, PairUse, Ranking, analyse
    from cubeout_warehouse.inputs import read_capacities, read_site
    from cubeout_warehouse.live.records import Booking, Compartment, Move, Status
    from cubeout_warehouse.live.warehouse import Warehouse
    from cubeout_warehouse.matrix import Capacities, capacities
    from cubeout_warehouse.output.files import save
    from cubeout_warehouse.procurement import Procurement, procure

__version__ = "0.1.0"
__all__ = [
    "Allocation",
    "Analysis",
    "Assignment",
    "Benefit",
    "Booking",
    "Capacities",
    "Compartment",
    "Move",
    "PairUse",
    "Procurement",
    "Ranking",
    "Status",
    "Warehouse",
    "allocate",
    "analyse",
    "capacities",
    "procure",
    "read_capacities",
    "read_site",
    "save",
]
_MODULES = {
    "allocation": ("Allocation", "Assignment", "allocate"),
    "analysis": ("Analysis", "Benefit", "PairUse", "Ranking", "analyse"),
    "inputs": ("read_capacities", "read_site"),
    "live.records": ("Booking", "Compartment", "Move", "Status"),
    "live.warehouse": ("Warehouse",),
    "matrix": ("Capacities", "capacities"),
    "output.files": ("save",),
    "procurement": ("Procurement", "procure"),
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        for module, names in _MODULES.items():
            if name in names:
                return getattr(import_module(f"{__name__}.{module}"), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
