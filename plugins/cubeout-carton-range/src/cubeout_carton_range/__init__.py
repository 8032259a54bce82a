"""Choose the carton sizes that ship past orders in the least volume, or at the least price."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from cubeout_carton_range.choosing import choose_range
    from cubeout_carton_range.outputs import dump_range
    from cubeout_carton_range.results import CartonRange, Trial

__all__ = ["CartonRange", "Trial", "choose_range", "dump_range"]


def __getattr__(name: str) -> object:
    """Import a public name on first use: every ``cubeout`` command imports this package."""
    for module in ("results", "choosing", "outputs") if name in __all__ else ():
        names = vars(import_module(f"{__name__}.{module}"))
        if name in names:
            return names[name]
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
