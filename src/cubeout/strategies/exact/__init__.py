"""The complete search for small orders."""

from cubeout.plugin.hooks import hookimpl
from cubeout.plugin.strategy import Strategy


@hookimpl
def cubeout_strategies() -> list[Strategy]:
    """Return the strategy ``exact``."""
    from cubeout.strategies.exact.strategy import ExactStrategy

    return [ExactStrategy()]
