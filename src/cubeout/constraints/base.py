"""What a constraint is."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, ClassVar, Self

from cubeout.model.violation import Violation

if TYPE_CHECKING:
    from cubeout.constraints.layout import Layout
    from cubeout.model.placement import Load
    from cubeout.model.plan import Plan
    from cubeout.model.problem import Problem


class Constraint:
    """A rule that every load must keep. Subclass it as an attrs class.

    Its fields are its setting, read from the problem's ``constraints`` under its `name`. The
    setting of a class with one field may be that field's value alone; with none, ``true``.
    The validator runs it on every plan, and the built-in search steers by it.
    """

    #: The key in the problem's ``constraints``, and the rule's name in violations.
    name: ClassVar[str]
    #: Whether a load that breaks the rule stays broken as boxes are added, as with a height
    #: limit. The search then checks each step. Otherwise it checks only finished loads.
    incremental: ClassVar[bool] = True

    @classmethod
    def implied(cls, problem: Problem) -> Self | None:
        """Return the rule that holds where the problem does not name it; by default, none."""
        return None

    def binds(self, problem: Problem) -> bool:
        """Return False if no plan can break the rule, so that any strategy may be used."""
        return True

    def check(self, load: Load, problem: Problem) -> Iterable[str | Violation]:
        """Yield a message for each way in which `load` breaks the rule."""
        return ()

    def check_plan(self, plan: Plan) -> Iterable[str | Violation]:
        """Yield a message for each fault that no single load shows. The search is not steered."""
        return ()


class BuiltIn(Constraint):
    """A rule of our own. These share one :class:`Layout` of each load."""

    def inspect(self, layout: Layout) -> Iterator[Violation]:
        """Yield the violations in a load."""
        yield from ()

    def check(self, load: Load, problem: Problem) -> Iterable[Violation]:
        """Yield the violations in a load."""
        from cubeout.constraints.layout import Layout

        return self.inspect(Layout(load, problem))

    def fault(self, message: str, *placements: int) -> Violation:
        """Return a violation of this rule."""
        return Violation(self.name, message, placements=tuple(map(int, placements)))


class FromFields(BuiltIn):
    """A rule that fields of boxes or containers call for. It has no setting of its own."""

    @classmethod
    def implied(cls, problem: Problem) -> Self | None:
        """Return the rule, which :meth:`binds` may still set aside."""
        return cls()
