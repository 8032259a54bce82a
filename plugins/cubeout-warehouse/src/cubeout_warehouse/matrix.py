"""The matrix of capacities: box types by compartment types."""

import os
from collections.abc import Iterator, Mapping
from itertools import product
from typing import Any

import attrs

from cubeout import Box, Container, InputError, Plan, Problem, Registry
from cubeout_warehouse.checks import check_pairs, count_fault
from cubeout_warehouse.patterns import Patterns
from cubeout_warehouse.wording import EXACT, quoted, unknown


def capacity_fault(count: int, box: Box, compartment: Container) -> str | None:
    """Return why a compartment cannot hold `count` of a box, or None."""
    if fault := count_fault(count):
        return fault
    if EXACT.multiply(box.volume, int(count)) > compartment.volume:
        return f"{count:,} of {quoted(box.id)} have more volume than {quoted(compartment.id)}"
    return None


def _check_problem(problem: Problem) -> None:
    if not isinstance(problem, Problem):
        raise InputError(f"problem: a Problem is needed, not a {type(problem).__name__}")
    check_pairs(len(problem.boxes), len(problem.containers))
    for compartment in problem.containers:
        if compartment.placed:
            raise InputError(f"compartment {quoted(compartment.id)}: it must be empty at first")


def _copy(counts: Mapping[tuple[str, str], int]) -> Mapping[tuple[str, str], int]:
    return dict(counts)


@attrs.frozen
class Capacities:
    """How many boxes of each type one compartment of each type holds.

    :func:`capacities` works them out; build one yourself from figures that you already have.

    Parameters
    ----------
    problem
        The box types, and the compartment types as its containers.
    counts
        The capacity of every pair, by ``(box id, compartment id)``; 0 where none fits.
    proven
        The pairs for which no pattern holds more.
    """

    problem: Problem = attrs.field(repr=False)
    counts: Mapping[tuple[str, str], int] = attrs.field(converter=_copy, hash=False)
    proven: frozenset[tuple[str, str]] = attrs.field(default=frozenset(), repr=False, kw_only=True)
    _patterns: Patterns | None = attrs.field(default=None, init=False, eq=False, repr=False)

    def __attrs_post_init__(self) -> None:
        _check_problem(self.problem)
        faults = list(self._faults())
        if faults:
            raise InputError(*faults)

    def _faults(self) -> Iterator[str]:
        for box, compartment in product(self.problem.boxes, self.problem.containers):
            count = self.counts.get((box.id, compartment.id))
            fault = "none is given" if count is None else capacity_fault(count, box, compartment)
            if fault:
                yield f"capacity of {quoted(compartment.id)} for {quoted(box.id)}: {fault}"

    def _pair(self, box: str, compartment: str) -> tuple[Box, Container]:
        try:
            return self.problem.box(box), self.problem.container(compartment)
        except KeyError:
            boxes = [each.id for each in self.problem.boxes]
            if box not in boxes:
                raise InputError(unknown(box, "box", boxes)) from None
            known = (each.id for each in self.problem.containers)
            raise InputError(unknown(compartment, "compartment type", known)) from None

    def utilisation(self, box: str, compartment: str) -> float:
        """Return the share of a full compartment's volume that its boxes take."""
        one, room = self._pair(box, compartment)
        return int(self.counts[box, compartment]) * float(one.volume) / float(room.volume)

    def pattern(self, box: str, compartment: str) -> Plan:
        """Return the plan of one full compartment. :func:`cubeout.dump` draws it.

        Capacities that were given as figures have no patterns, and raise an InputError.
        """
        pair = self._pair(box, compartment)
        if self._patterns is None:
            raise InputError("these capacities were given as figures, so they have no patterns")
        return self._patterns.plan(pair, self.counts[box, compartment])


def patterns_of(matrix: Capacities) -> Patterns | None:
    """Return what made a matrix, or None if it was given as figures."""
    return matrix._patterns


def with_patterns(matrix: Capacities, patterns: Patterns | None) -> Capacities:
    """Tell a new matrix what made it."""
    object.__setattr__(matrix, "_patterns", patterns)
    return matrix


def capacities(
    problem: Problem,
    strategy: str | None = None,
    *,
    options: Mapping[str, Any] | None = None,
    cache: str | os.PathLike[str] | None = None,
    registry: Registry | None = None,
) -> Capacities:
    """Return the capacity of each compartment type for each box type.

    Parameters
    ----------
    problem
        The box types, and the compartment types as its containers. Each box turns as its
        `rotation` allows: :func:`read_site` makes that "upright", but :class:`cubeout.Box` "any".
    strategy
        An installed strategy, or one of Das's "vertical", "horizontal" and "mixed". By default,
        "best": the core's search for identical boxes.
    options
        The strategy's own options.
    cache
        A folder in which to keep patterns between calls. It may be damaged or unwritable.
    registry
        The plugins to use; the installed ones by default.

    Returns
    -------
    Capacities
        A count for every pair.

    Raises
    ------
    cubeout.InputError
        The strategy or one of its options is unknown.
    """
    _check_problem(problem)
    patterns = Patterns(problem, strategy, options, cache, registry)
    pairs = list(product(problem.boxes, problem.containers))
    names = [(box.id, compartment.id) for box, compartment in pairs]
    found = dict(zip(names, patterns.counts(pairs), strict=True))
    counts = {name: count.boxes for name, count in found.items()}
    proven = frozenset(name for name, count in found.items() if count.proven)
    return with_patterns(Capacities(problem, counts, proven=proven), patterns)
