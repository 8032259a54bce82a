"""The engine for identical boxes."""

from cubeout.plugin.hooks import hookimpl
from cubeout.plugin.strategy import Strategy


@hookimpl
def cubeout_strategies() -> list[Strategy]:
    """Return the strategy. Its searches are loaded when it first runs."""
    from cubeout.strategies.partition.strategy import PartitionStrategy

    return [PartitionStrategy()]
