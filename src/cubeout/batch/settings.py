"""How every problem of a batch is packed. This is what travels to the workers."""

import functools
import math
from collections.abc import Mapping
from typing import Any

import attrs

from cubeout.api.files import from_dict
from cubeout.api.packing import pack
from cubeout.batch.stream import WorkersError
from cubeout.model import fields
from cubeout.model.arrangement import arranged_by
from cubeout.model.errors import CubeoutError, InputError, blaming, suggest
from cubeout.model.numbers import show, to_decimal
from cubeout.model.plan import Plan
from cubeout.model.problem import Problem
from cubeout.plugin.registry import Registry, origins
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
    #: In a worker, the `plugins` of the process that sent it.
    expected: Mapping[str, str] | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        import pickle

        sent = attrs.evolve(self, expected=self.expected or self.plugins)
        return _revived, (pickle.dumps(attrs.astuple(sent, recurse=False)),)

    @functools.cached_property
    def plugins(self) -> dict[str, str]:
        """Where each thing that may shape a plan comes from: any rule, and the strategy named."""
        rules = origins(self.registry, "constraints")
        found = {f"the constraint {name}": origin for name, origin in rules.items()}
        strategies = origins(self.registry, "strategies") if isinstance(self.strategy, str) else {}
        found |= {f"the strategy {n}": o for n, o in strategies.items() if n == self.strategy}
        return found

    def _compare_plugins(self) -> None:
        """Raise WorkersError in a worker that would not pack as its sender does."""
        if self.expected is None or self.expected == self.plugins:
            return
        for what in {**self.expected, **self.plugins}:
            here, there = self.expected.get(what), self.plugins.get(what)
            if here != there:
                ours, theirs = (f"from {each}" if each else "missing" for each in (here, there))
                raise WorkersError(
                    f"{what} is {ours} here, but {theirs} on a worker. "
                    "Install the same plugins everywhere."
                )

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
        self._compare_plugins()
        if isinstance(given, CubeoutError):
            return given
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
