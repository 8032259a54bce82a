"""The strategy chen-mip: a small order as one integer program, on HiGHS."""

from __future__ import annotations

from typing import TYPE_CHECKING

import attrs

from cubeout import InputError, Strategy, hookimpl

if TYPE_CHECKING:
    from cubeout import Job, Plan, Problem


__all__: list[str] = []
#: HiGHS counts nodes in 32 bits.
MAX_NODES = 2**31 - 1


@attrs.frozen
class Options:
    """The options of chen-mip.

    Parameters
    ----------
    nodes
        The nodes of branch and bound that each solve may take, where there is no time limit. By
        default, the more boxes, the fewer nodes.
    """

    nodes: int | None = None

    def __attrs_post_init__(self) -> None:
        if self.nodes is not None and not 1 <= self.nodes <= MAX_NODES:
            raise InputError(f"nodes: {self.nodes} must be from 1 to {MAX_NODES:,}")


class ChenMip(Strategy):
    """A small order as one integer program (Chen et al. 1995, Akman 2013)."""

    name = "chen-mip"
    rules = ("min_support", "max_weight", "door", "clearance", "priority", "value")
    options = Options

    def solve(self, problem: Problem, job: Job) -> Plan:
        from cubeout_chen_mip.search import Search

        return Search(problem, job).run()


@hookimpl
def cubeout_strategies() -> list[Strategy]:
    """Add chen-mip."""
    return [ChenMip()]
