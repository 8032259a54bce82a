"""The strategy bottom-left: one box at a time, by the bottom-left or bottom-left-fill rule."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal

import attrs

from cubeout import Strategy, hookimpl

if TYPE_CHECKING:
    from cubeout import Job, Plan, Problem


__all__: list[str] = []
#: Every type is tried at every level, so time grows with the square of their number.
MAX_TYPES = 1_000


@attrs.frozen
class Options:
    """The options of bottom-left.

    Parameters
    ----------
    rule
        "slide" moves each box in from the far corner until it is stuck (BL). "fill" gives it the
        lowest place, even in a hole (BLF).
    order
        "largest" takes boxes by falling volume, and "given" in the problem's order.
    """

    rule: Literal["fill", "slide"] = "fill"
    order: Literal["largest", "given"] = "largest"


class BottomLeft(Strategy):
    """One box at a time, by the bottom-left or bottom-left-fill rule (Akman 2013)."""

    name = "bottom-left"
    rules = ("min_support", "max_weight", "door", "clearance", "priority", "value")
    options = Options

    def refusal(self, problem: Problem) -> str | None:
        if len(problem.boxes) > MAX_TYPES:
            return (
                f"bottom-left has a limit of {MAX_TYPES:,} types of box, and this problem has "
                f"{len(problem.boxes):,}. Use the strategy beam."
            )
        return None

    def solve(self, problem: Problem, job: Job) -> Plan:
        from cubeout import fill_containers
        from cubeout_bottom_left.levels import load

        support = float(problem.min_support)
        return fill_containers(problem, job, lambda hold, share: load(hold, support, job, share))


@hookimpl
def cubeout_strategies() -> list[Strategy]:
    """Add bottom-left."""
    return [BottomLeft()]
