"""The strategy knapsack-strips: a container loaded in strips that knapsacks choose."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal

import attrs

from cubeout import InputError, Strategy, hookimpl

if TYPE_CHECKING:
    from cubeout import Hold, Job, Plan, Problem


__all__: list[str] = []
#: Pairing compares every type with every other, for each wall.
MAX_TYPES = 200
#: Ranked sizes beyond this many are of little promise, and each multiplies the work.
MAX_BRANCHES = 32


@attrs.frozen
class Options:
    """The options of knapsack-strips.

    Parameters
    ----------
    direction
        For identical boxes: whether strips run along the container's "length", as in the paper,
        its "width", or whichever is "best".
    branches
        For mixed boxes: how many wall depths and strip widths are tried at each step.
    """

    direction: Literal["length", "width", "best"] = "length"
    branches: int = 4

    def __attrs_post_init__(self) -> None:
        if not 1 <= self.branches <= MAX_BRANCHES:
            raise InputError(f"branches: {self.branches} must be from 1 to {MAX_BRANCHES}")


class KnapsackStrips(Strategy):
    """Strips chosen by knapsack, in layers or walls (Medinoğlu 2009, Pisinger 2002)."""

    name = "knapsack-strips"
    rules = ("min_support", "max_weight", "door", "clearance")
    options = Options

    def refusal(self, problem: Problem) -> str | None:
        if len(problem.boxes) > MAX_TYPES:
            return (
                f"knapsack-strips has a limit of {MAX_TYPES} types of box, and this problem has "
                f"{len(problem.boxes):,}. Use the strategy beam."
            )
        return None

    def solve(self, problem: Problem, job: Job) -> Plan:
        from cubeout import fill_containers
        from cubeout_knapsack_strips import identical, walls

        def fill(hold: Hold, share: Job) -> Hold:
            if len(hold.boxes) == 1:
                return identical.load(hold, job.options.direction)
            return walls.load(hold, problem.min_support.as_integer_ratio(), job, share)

        return fill_containers(problem, job, fill)


@hookimpl
def cubeout_strategies() -> list[Strategy]:
    """Add knapsack-strips."""
    return [KnapsackStrips()]
