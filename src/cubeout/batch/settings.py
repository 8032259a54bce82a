"""How every problem of a batch is packed. This is what travels to the workers."""

import functools
import math
from collections.abc import Mapping
from typing import Any

import attrs

from cubeout.api.files import from_dict
from cubeout.api.packing import pack
from cubeout.model import fields
from cubeout.model.arrangement import arranged_by
from cubeout.model.errors import CubeoutError, InputError, blaming, suggest
from cubeout.model.numbers import show, to_decimal
from cubeout.model.plan import Plan
from cubeout.model.problem import Problem
from cubeout.plugin.registry import Registry
from cubeout.plugin.settings import read_options
from cubeout.plugin.strategy import Strategy


@functools.lru_cache(maxsize=4)
def _revived(pickled: bytes) -> "BatchSettings":
    """Return the terms in a worker, which then loads its plugins once, not for each task."""
    import pickle

    return BatchSettings(*pickle.loads(pickled))


@attrs.frozen
class BatchSettings:
    """The arguments of :func:`pack` that a batch shares."""

    registry: Registry
    strategy: str | Strategy | None
    time_limit: float | None
    seed: int
    options: Mapping[str, Any] | None
    arrange: str | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        import pickle

        return _revived, (pickle.dumps(attrs.astuple(self, recurse=False)),)

    def check(self) -> None:
        """Raise InputError once, now, for an argument that would fail every problem."""
        strategy, known = self.strategy, self.registry.strategies
        if isinstance(strategy, str) and strategy in known:
            strategy = known[strategy]
        if isinstance(strategy, Strategy):
            read_options(strategy, self.options)
        elif strategy is not None:
            hint = suggest(strategy, known)
            raise InputError(f"strategy: {show(strategy)} is not installed. {hint}")
        fields.whole_argument("seed", self.seed, -(2**63), 2**64)
        try:
            if self.time_limit not in (None, math.inf) and to_decimal(self.time_limit) <= 0:
                raise InputError(f"{show(self.time_limit)} must be above 0")
        except InputError as error:
            raise error.at("time_limit") from None

    def pack(self, given: object) -> Plan | CubeoutError:
        """Return the plan for a problem or its plain data, or the error that it comes to."""
        try:
            with blaming("packing"):
                found: Any = given
                if not isinstance(found, Problem | Plan):
                    found = from_dict(found, registry=self.registry)
                return pack(
                    arranged_by(found.problem if isinstance(found, Plan) else found, self.arrange),
                    self.strategy,
                    self.time_limit,
                    threads=1,  # The problems themselves keep the cores busy.
                    seed=self.seed,
                    options=self.options,
                    registry=self.registry,
                )
        except CubeoutError as error:
            return error
