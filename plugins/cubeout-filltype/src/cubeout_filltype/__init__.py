"""Size the carton that puts the most products in a container (Medinoğlu 2009)."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from cubeout_filltype.designing import design
    from cubeout_filltype.results import (
        Arrangement,
        Carton,
        Design,
        Designs,
        Loading,
        Section,
        Shipment,
    )
    from cubeout_filltype.shipping import orders
    from cubeout_filltype.study import CartonLimits, CurrentCarton, Item, Study

__all__ = [
    "Arrangement",
    "Carton",
    "CartonLimits",
    "CurrentCarton",
    "Design",
    "Designs",
    "Item",
    "Loading",
    "Section",
    "Shipment",
    "Study",
    "design",
    "orders",
]


def __getattr__(name: str) -> object:
    """Import a public name on first use: every ``cubeout`` command imports this package."""
    for module in ("study", "results", "designing", "shipping") if name in __all__ else ():
        names = vars(import_module(f"{__name__}.{module}"))
        if name in names:
            return names[name]
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
