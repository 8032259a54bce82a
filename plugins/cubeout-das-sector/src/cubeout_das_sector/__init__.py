"""The strategy das-sector: identical boxes on a shelf, by Das's sector heuristic."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal

import attrs

from cubeout import Strategy, UnsupportedError, hookimpl

if TYPE_CHECKING:
    from cubeout import Job, Plan, Problem


__all__: list[str] = []


@attrs.frozen
class Options:
    """The options of das-sector.

    Parameters
    ----------
    mode
        Seen from above, "horizontal" has every box's length along the container's, "vertical" has
        it across, and "mixed" uses sectors of both.
    """

    mode: Literal["vertical", "horizontal", "mixed"] = "mixed"


class DasSector(Strategy):
    """Identical boxes in sectors of rows and columns (Das 2005, Murthy 2012)."""

    name = "das-sector"
    rules = ("min_support", "max_weight", "door", "clearance", "priority", "value")
    options = Options

    def refusal(self, problem: Problem) -> str | None:
        types = sum(box.quantity != 0 for box in problem.boxes)
        if types > 1:
            return (
                f"das-sector packs one type of box, and this problem has {types:,}. "
                "Use the strategy beam."
            )
        return None

    def solve(self, problem: Problem, job: Job) -> Plan:
        from cubeout import fill_containers
        from cubeout_das_sector.shelving import shelve

        if job.options.mode == "vertical" and any(
            box.rotation == "fixed" and box.length != box.width and box.quantity != 0
            for box in problem.boxes
        ):
            raise UnsupportedError(
                'das-sector: the mode "vertical" turns the box, which the rotation "fixed" forbids'
            )
        return fill_containers(problem, job, shelve)


@hookimpl
def cubeout_strategies() -> list[Strategy]:
    """Add das-sector."""
    return [DasSector()]
