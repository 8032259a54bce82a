"""What a primitive is, and what its check offers."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, ClassVar, Generic, Protocol, TypeVar

from cubeout.model.violation import Violation

if TYPE_CHECKING:
    from cubeout.model.box import Box
    from cubeout.model.container import Container
    from cubeout.model.placement import Load
    from cubeout.model.plan import Plan
    from cubeout.model.problem import Problem
    from cubeout.primitives.layout import Layout


class Primitive:
    """A kind of restriction that the engines keep at full speed. Rules are made of these."""


_P = TypeVar("_P", bound=Primitive)


class Rules(Protocol):
    """All the rules of a problem, as far as a check needs to know of the others."""

    def row(self, box: Box) -> Hashable:
        """Return a key that is equal for boxes which no primitive tells apart."""

    def accepts(self, load: Load) -> bool:
        """Return whether the rules that are written in Python accept a load."""


class Check(Generic[_P]):
    """The exact check of one rule's primitives of one kind, in one problem."""

    #: The check of each kind of primitive. Subclasses enter themselves.
    of_kind: ClassVar[dict[type, type[Check[Any]]]] = {}
    #: Whether a load that fails stays failed as boxes are added.
    incremental: ClassVar[bool] = True

    def __init_subclass__(cls, kind: type[Primitive]) -> None:
        Check.of_kind[kind] = cls

    def __init__(self, rule: str, primitives: Sequence[_P], problem: Problem) -> None:
        self.rule, self.primitives, self.problem = rule, primitives, problem

    def binds(self) -> bool:
        """Return False if no plan can fail."""
        return True

    def row(self, box: Box) -> Hashable:
        """Return all that these primitives see of a box, beyond its sizes and weight."""
        return None

    @property
    def is_positional(self) -> bool:
        """Whether it matters where in a load the boxes are. If not, `admits` tells all."""
        return type(self).in_load is not Check.in_load

    def admits(self, counts: Mapping[str, int], container: Container) -> bool:
        """Return False if so many of each box cannot be in `container`, wherever they lie."""
        return True

    def in_load(self, layout: Layout) -> Iterator[Violation]:
        """Yield the violations in a load."""
        yield from ()

    def in_plan(self, plan: Plan, rules: Rules) -> Iterator[Violation]:
        """Yield the violations that no single load shows."""
        yield from ()

    def fault(self, message: str, *placements: int) -> Violation:
        """Return a violation of the rule."""
        return Violation(self.rule, message, placements=tuple(map(int, placements)))


def ids(value: str | Iterable[str]) -> tuple[str, ...]:
    """Read one id, or several."""
    return (value,) if isinstance(value, str) else tuple(dict.fromkeys(value))


def optional_ids(value: str | Iterable[str] | None) -> tuple[str, ...] | None:
    """Read one id, several, or None for all."""
    return None if value is None else ids(value)


def by_box(primitives: Iterable[Any]) -> dict[str, list[Any]]:
    """Return, for each box that some primitives name in `boxes`, those that do."""
    named: dict[str, list[Any]] = {}
    for primitive in primitives:
        for name in primitive.boxes:
            named.setdefault(name, []).append(primitive)
    return named
