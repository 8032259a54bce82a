"""Stage 1 of Murthy (2012, §4.3): the most boxes of one type in one compartment, and how."""

import inspect
import json
import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import attrs

import cubeout
from cubeout import Box, Container, InputError, Load, Placement, Plan, Problem, Registry
from cubeout_warehouse.cache import Cache, digest
from cubeout_warehouse.wording import quoted, unknown

#: Das's layouts, which are modes of the strategy das-sector.
DAS_MODES = ("vertical", "horizontal", "mixed")
#: Every pair gets the first effort, a millisecond or two at most. Those still unproven get the
#: greatest of the others that keeps their sum within the budget, which is some ten seconds.
_FIRST_EFFORT = 0.001
_MORE_EFFORTS = (1.0, 0.1, 0.01)
_EFFORT_BUDGET = 10

Pair = tuple[Box, Container]


class Count(NamedTuple):
    """A capacity, and whether no pattern holds more."""

    boxes: int
    proven: bool


def _stamp(function: Any) -> str:
    """Return a text that changes when the package that defines `function` is installed anew."""
    try:
        return str(Path(inspect.getfile(function)).stat().st_mtime_ns)
    except (OSError, TypeError):
        return ""


def _shape(item: Box | Container) -> str:
    """Return all that a pattern depends on: types that differ only in name share one."""
    skipped = ("id", "quantity", "cost", "value", "priority", "stop", "group")
    return repr(attrs.asdict(item, filter=lambda field, _: field.name not in skipped))


class Patterns:
    """Finds patterns with one strategy, or with the core's counting if none is named."""

    def __init__(
        self,
        problem: Problem,
        strategy: str | None,
        options: Mapping[str, Any] | None,
        cache: str | os.PathLike[str] | None,
        registry: Registry | None,
    ) -> None:
        strategy = None if strategy == "best" else strategy
        if options and strategy is None:
            raise InputError("options: they belong to a strategy, so name one")
        self.problem, self.registry = problem, registry
        self.strategy, self.options = strategy, dict(options or {})
        # The core's counting keeps the rules of the box and of the compartment, and min_support.
        self._by_packing = bool(strategy or set(problem.constraints) - {"min_support"})
        self._cache = Cache(cache)
        self._boxes = {box.id: _shape(box) for box in problem.boxes}
        self._compartments = {each.id: _shape(each) for each in problem.containers}

    def _call(self) -> tuple[str | None, dict[str, Any]]:
        """Return the strategy and the options to give to `pack`."""
        if self.strategy in DAS_MODES:
            return "das-sector", {**self.options, "mode": self.strategy}
        return self.strategy, self.options

    def _method(self) -> bytes:
        """Return a digest of everything but the pair that a pattern depends on."""
        name, options = self._call()
        code: Any = cubeout.capacity
        if name is not None:
            self.registry = self.registry or Registry()
            known = self.registry.strategies
            if name == "das-sector" and name not in known:
                raise InputError("Das's patterns need the plugin cubeout-das-sector; install it")
            if name not in known:
                raise InputError(f"strategy: {unknown(name, 'strategy', [*known, *DAS_MODES])}")
            code = type(known[name])
        settings = json.dumps([name, options, self.problem.constraints], default=str)
        return digest(cubeout.__version__, _stamp(code), settings)

    def _key(self, method: bytes, purpose: str, pair: Pair) -> bytes:
        return digest(method, purpose, self._boxes[pair[0].id], self._compartments[pair[1].id])

    def _alone(self, pair: Pair, quantity: int | None) -> Problem:
        """Return the problem of filling one compartment."""
        box = attrs.evolve(pair[0], quantity=quantity, group=None, value=None)
        compartment = attrs.evolve(pair[1], quantity=1, arrange="none")
        return attrs.evolve(self.problem, boxes=[box], containers=[compartment])

    def _pack(self, pair: Pair, quantity: int | None) -> Plan:
        name, options = self._call()
        try:
            return cubeout.pack(
                self._alone(pair, quantity), name, options=options or None, registry=self.registry
            )
        except cubeout.UnsupportedError as error:
            place = f"box {quoted(pair[0].id)} in compartment {quoted(pair[1].id)}"
            raise cubeout.UnsupportedError(f"{place}: {error}") from None

    def counts(self, pairs: Sequence[Pair]) -> list[Count]:
        """Return the capacity of each pair of the problem's types."""
        if self._by_packing:
            return self._counts(pairs, None)
        found = self._counts(pairs, _FIRST_EFFORT)
        unproven = [index for index, count in enumerate(found) if not count.proven]
        effort = next((e for e in _MORE_EFFORTS if e * len(unproven) <= _EFFORT_BUDGET), None)
        if effort is not None:
            again = self._counts([pairs[index] for index in unproven], effort)
            for index, count in zip(unproven, again, strict=True):
                found[index] = max(found[index], count)
        return found

    def _counts(self, pairs: Sequence[Pair], effort: float | None) -> list[Count]:
        """Count with `effort`, or if that is None, by making each pattern."""
        method, support = self._method(), self.problem.min_support
        keys = [self._key(method, f"count {effort}", pair) for pair in pairs]
        known = self._cache.read(set(keys))
        new: dict[bytes, Any] = {}
        try:
            for key, pair in zip(keys, pairs, strict=True):
                if key in known:
                    continue
                if not pair[1].orientations(pair[0]):
                    count = Count(0, proven=True)
                elif effort is None:
                    plan = self._pack(pair, None)
                    count = Count(plan.summary.boxes, plan.status == "optimal")
                    new[self._key(method, f"pattern {count.boxes}", pair)] = _corners(plan)
                else:
                    found = cubeout.capacity(*pair, min_support=support, effort=effort)
                    count = Count(found.count, found.proven)
                known[key] = new[key] = count
        finally:
            self._cache.write(new)  # An interrupted run keeps what it had found.
        return [Count(*known[key]) for key in keys]

    def plan(self, pair: Pair, count: int) -> Plan:
        """Return a valid pattern of `count` boxes."""
        key = self._key(self._method(), f"pattern {count}", pair)
        problem = self._alone(pair, count)
        corners = self._cache.read([key]).get(key)
        if corners is not None:
            plan = self._listed(problem, corners)
            if not plan.unpacked and not cubeout.validate(plan, registry=self.registry):
                return plan
        corners = _corners(self._pack(pair, None if self._by_packing else count))
        if len(corners) != count:
            raise InputError(
                f"box {quoted(pair[0].id)} in compartment {quoted(pair[1].id)}: the strategy now "
                f"gives {len(corners):,} boxes, so the pattern of {count:,} cannot be drawn"
            )
        self._cache.write({key: corners})
        return self._listed(problem, corners)

    def _listed(self, problem: Problem, corners: Sequence[Sequence[str]]) -> Plan:
        placements = [Placement(problem.boxes[0].id, *corner) for corner in corners]
        loads = [Load(problem.containers[0].id, placements)] if placements else []
        return Plan(problem, loads, strategy=self._call()[0] or "partition")


def _corners(plan: Plan) -> list[list[str]]:
    """Return the corner and the extent of each box."""
    return [
        [str(value) for value in (one.x, one.y, one.z, one.dx, one.dy, one.dz)]
        for load in plan.loads
        for one in load.placements
    ]
