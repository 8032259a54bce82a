"""The strategy beasley-mip: layers solved by Beasley's grid model, on HiGHS."""

from __future__ import annotations

from typing import TYPE_CHECKING

import attrs

from cubeout import InputError, Strategy, hookimpl

if TYPE_CHECKING:
    from cubeout import Job, Plan, Problem


__all__: list[str] = []
#: With more types, nearly every point is a raster point, and no model is small enough.
MAX_TYPES = 50
#: HiGHS counts nodes in 32 bits.
MAX_NODES = 2**31 - 1


@attrs.frozen
class Options:
    """The options of beasley-mip.

    Parameters
    ----------
    nodes
        The nodes of branch and bound that a layer may take, where there is no time limit.
    """

    nodes: int = 100

    def __attrs_post_init__(self) -> None:
        if not 1 <= self.nodes <= MAX_NODES:
            raise InputError(f"nodes: {self.nodes} must be from 1 to {MAX_NODES:,}")


class BeasleyMip(Strategy):
    """Each layer as an integer program on raster points (Beasley 1985, Akman 2013)."""

    name = "beasley-mip"
    rules = ("min_support", "max_weight", "door", "clearance", "value")
    options = Options

    def refusal(self, problem: Problem) -> str | None:
        if len(problem.boxes) > MAX_TYPES:
            return (
                f"beasley-mip has a limit of {MAX_TYPES} types of box, and this problem has "
                f"{len(problem.boxes):,}. Use the strategy beam."
            )
        return None

    def solve(self, problem: Problem, job: Job) -> Plan:
        from cubeout import fill_containers
        from cubeout_beasley_mip.stacking import load

        return fill_containers(problem, job, load)


@hookimpl
def cubeout_strategies() -> list[Strategy]:
    """Add beasley-mip."""
    return [BeasleyMip()]
