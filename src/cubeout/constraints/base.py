"""What a rule is."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from operator import attrgetter
from typing import TYPE_CHECKING, Any, ClassVar, Self

import attrs

from cubeout.model.attributes import Field
from cubeout.model.violation import Violation
from cubeout.primitives.base import Check, Primitive

if TYPE_CHECKING:
    from cubeout.model.box import Box
    from cubeout.model.container import Container
    from cubeout.model.placement import Load, Placement
    from cubeout.model.plan import Plan
    from cubeout.model.problem import Problem
    from cubeout.model.units import Units


class Constraint:
    """A rule that every load must keep. Subclass it as an attrs class.

    Its attrs fields are its setting, read from the problem's ``constraints`` under its `name`. The
    setting of a class with one field may be that field's value alone; with none, ``true``.

    State the rule in one of three ways, from the quickest to the most general: as
    :meth:`restrictions`, which run in the compiled engines; as :meth:`allows`, which judges one box
    where it stands; or as :meth:`check`, which judges a load. The validator runs it on every plan,
    and the built-in engines steer by it.
    """

    #: The key in the problem's ``constraints``, and the rule's name in violations.
    name: ClassVar[str]
    #: Whether a load that fails :meth:`check` still fails as boxes are added, as with a height
    #: limit. The search then checks each step. Otherwise it checks only finished loads.
    incremental: ClassVar[bool] = True
    #: The values that it reads from each box. A rule with these and no setting needs no naming.
    box_fields: ClassVar[Collection[Field]] = ()
    #: The values that it reads from each container.
    container_fields: ClassVar[Collection[Field]] = ()
    #: Where it holds in a problem with pallets: on "pallets", in "containers", or both.
    stages: ClassVar[Collection[str]] = ("pallets", "containers")

    @classmethod
    def implied(cls, problem: Problem) -> Self | None:
        """Return the rule that holds where the problem does not name it, or None.

        By default, a rule that has fields and needs no setting holds wherever a field is set.
        """
        for fields, items in (
            (cls.box_fields, problem.boxes),
            (cls.container_fields, problem.containers),
        ):
            for field in fields:
                if _is_set(field.name, items):
                    return None if _needs_setting(cls) else cls()
        return None

    def verify(self, problem: Problem) -> None:
        """Raise :class:`InputError` if the rule names what `problem` lacks, or no plan can keep it.

        It is called for the user's own problem, and not for the parts that engines make of it.
        """

    def restrictions(self, problem: Problem) -> Iterable[Primitive]:
        """Return the primitives that the rule is made of, such as :class:`HeightRange`."""
        return ()

    def allows(self, placement: Placement, container: Container, problem: Problem) -> bool:
        """Return whether one box may be where it is, whatever else the container holds."""
        return True

    def binds(self, problem: Problem) -> bool:
        """Return False if no plan can break the rule, so that any strategy may be used."""
        return not is_declared(self) or any(each.binds() for each in checks_of(self, problem))

    def check(self, load: Load, problem: Problem) -> Iterable[str | Violation]:
        """Yield a message for each way in which `load` breaks the rule."""
        if checks := checks_of(self, problem):
            from cubeout.primitives.layout import Layout

            layout = Layout(load, problem)
            for each in checks:
                yield from each.in_load(layout)
        yield from disallowed(self, load, problem)

    def check_plan(self, plan: Plan) -> Iterable[str | Violation]:
        """Yield a message for each fault that no single load shows. The search is not steered."""
        for each in checks_of(self, plan.problem):
            yield from each.in_plan(plan, _UnknownRules())

    def reason(self, box: Box, plan: Plan) -> str:
        """Return the words for ``plan.unpacked``, where this rule is what keeps `box` out."""
        return f"the rule {self.name} keeps it out"

    def label(self, box: Box, units: Units) -> str | None:
        """Return a few words that tell a loader what the rule asks of `box`, or None."""
        return None

    def _verify_for_packing(self, problem: Problem) -> None:
        """Refuse a setting that `verify` must pass, because files that hold it still open."""

    def _is_extended(self, problem: Problem) -> bool:
        """Return whether it is set in a newer form than a strategy that names it can know."""
        return False


class _UnknownRules:
    """Stands for the other rules where one is asked alone: any of a box's fields may matter."""

    def row(self, box: Box) -> Box:
        return attrs.evolve(box, id="-", quantity=1, priority=0, value=None)

    def accepts(self, load: Load) -> bool:
        return True


def _is_set(name: str, items: Sequence[Box] | Sequence[Container]) -> bool:
    """Return whether some box or container has a field at another value than its default."""
    field = getattr(attrs.fields(type(items[0])), name, None)
    if not isinstance(field, attrs.Attribute):
        return any(name in attributes for attributes in map(attrgetter("attributes"), items))
    return list(map(attrgetter(name), items)).count(field.default) < len(items)


def _needs_setting(cls: Any) -> bool:
    return any(field.init and field.default is attrs.NOTHING for field in attrs.fields(cls))


def has_setting(cls: type[Constraint]) -> bool:
    """Return whether a problem may name the rule in ``constraints``."""
    own = any(field.init for field in attrs.fields(cls))  # type: ignore[arg-type]
    return own or not (cls.box_fields or cls.container_fields)


def overrides(rule: Constraint, method: str) -> bool:
    """Return whether a rule has a method of its own."""
    return getattr(type(rule), method) is not getattr(Constraint, method)


def is_declared(rule: Constraint) -> bool:
    """Return whether a rule is made of primitives alone."""
    return not (
        overrides(rule, "check") or overrides(rule, "allows") or overrides(rule, "check_plan")
    )


def checks_of(rule: Constraint, problem: Problem) -> list[Check[Any]]:
    """Return the checks of a rule's primitives, one for each kind."""
    kinds: dict[type, list[Primitive]] = {}
    for primitive in rule.restrictions(problem) or ():
        if type(primitive) not in Check.of_kind:
            raise TypeError(f"its restrictions hold a {type(primitive).__name__}, not a primitive")
        kinds.setdefault(type(primitive), []).append(primitive)
    return [Check.of_kind[kind](rule.name, found, problem) for kind, found in kinds.items()]


def disallowed(rule: Constraint, load: Load, problem: Problem) -> Iterator[Violation]:
    """Yield a violation for each placement that a rule's `allows` refuses."""
    if overrides(rule, "allows"):
        # Every start of the command imports this module, and only a run needs the model.
        from cubeout.model.parcel import as_used
        from cubeout.model.placement import describe

        container = as_used(problem, load)
        for index, one in enumerate(load.placements):
            if not rule.allows(one, container, problem):
                yield Violation(rule.name, f"{describe(one)} may not be there", placements=(index,))
