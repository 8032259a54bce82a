"""The strategy as cubeout sees it. The search is imported when it is first used."""

from __future__ import annotations

from decimal import Decimal
from functools import partial
from typing import TYPE_CHECKING

import attrs

from cubeout import InputError, Strategy

if TYPE_CHECKING:
    from cubeout import Job, Plan, Problem

#: The thesis stops at 5,000 boxes. Past this many types, setting up alone takes seconds.
MAX_BOX_TYPES = 10_000


@attrs.frozen(kw_only=True)
class Options:
    """When to stop before every iteration has been tried.

    Parameters
    ----------
    iterations
        The most iterations for one container. The most promising come first.
    good_enough : share
        Stop once this share of a container's room is filled, above 0 and up to 1.
    """

    iterations: int | None = None
    good_enough: Decimal = Decimal(1)

    def __attrs_post_init__(self) -> None:
        if self.iterations is not None and self.iterations < 1:
            raise InputError(f"iterations: {self.iterations} must be 1 or more")
        if not 0 < self.good_enough <= 1:
            raise InputError(f"good_enough: {self.good_enough} must be above 0 and at most 1")


class WallBuilding(Strategy):
    """Walls and layers, each filled gap by gap (Baltacıoğlu 2001)."""

    name = "wall-building"
    rules = ("max_weight", "door", "clearance")
    options = Options

    def refusal(self, problem: Problem) -> str | None:
        """Refuse a problem with too many types of box."""
        if len(problem.boxes) > MAX_BOX_TYPES:
            return (
                f"{self.name} takes at most {MAX_BOX_TYPES:,} types of box, not "
                f"{len(problem.boxes):,}. Use the strategy beam."
            )
        return None

    def solve(self, problem: Problem, job: Job) -> Plan:
        """Fill one container after another."""
        from cubeout import fill_containers
        from cubeout_wall_building.iterations import fill

        return fill_containers(problem, job, partial(fill, problem))
