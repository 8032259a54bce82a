"""The rules that bind in one problem, with their primitives gathered once."""

from collections.abc import Hashable, Iterable, Iterator
from itertools import islice
from typing import Any, Self, TypeVar

from cubeout.constraints.base import Constraint, checks_of, disallowed, overrides
from cubeout.model.box import Box
from cubeout.model.errors import blaming
from cubeout.model.placement import Load
from cubeout.model.problem import Problem
from cubeout.model.violation import Violation
from cubeout.primitives.base import Check, Primitive

_P = TypeVar("_P", bound=Primitive)
#: A check stops at this many for one load: n boxes in one spot overlap in n² ways.
MAX_VIOLATIONS = 1000


def violations_in(found: Iterable[str | Violation] | None, rule: str = "") -> list[Violation]:
    """Return what a check gave, be it messages or violations, up to the most that are reported."""
    return [
        each if isinstance(each, Violation) else Violation(rule, str(each))
        for each in islice([found] if isinstance(found, str) else found or (), MAX_VIOLATIONS)
    ]


class RuleSet(tuple[Constraint, ...]):
    """A tuple of rules that knows their problem. Given one for the same problem, it is that one.

    Attributes
    ----------
    checks
        The checks of the primitives that bind.
    callbacks
        The rules that judge loads in Python.
    """

    problem: Problem
    checks: list[Check[Any]]
    callbacks: list[Constraint]

    def __new__(cls, problem: Problem, rules: Iterable[Constraint]) -> Self:
        if isinstance(rules, cls) and rules.problem is problem:
            return rules
        return cls.with_checks(problem, [(rule, binding_checks(rule, problem)) for rule in rules])

    @classmethod
    def with_checks(
        cls, problem: Problem, rules: list[tuple[Constraint, list[Check[Any]]]]
    ) -> Self:
        """Return the set of some rules whose checks are already made."""
        self = tuple.__new__(cls, (rule for rule, _ in rules))
        self.problem = problem
        self.checks = [check for _, checks in rules for check in checks]
        self.callbacks = [r for r in self if overrides(r, "check") or overrides(r, "allows")]
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return tuple, (tuple(self),)

    def without(self, rules: Iterable[Constraint]) -> "RuleSet":
        """Return the set with some rules lifted."""
        names = {rule.name for rule in rules}
        return self.with_checks(
            self.problem,
            [
                (r, [c for c in self.checks if c.rule == r.name])
                for r in self
                if r.name not in names
            ],
        )

    def of(self, kind: type[_P]) -> list[_P]:
        """Return the primitives of one kind."""
        return [
            p for each in self.checks if type(each.primitives[0]) is kind for p in each.primitives
        ]

    def row(self, box: Box) -> Hashable:
        """Return a key that is equal for boxes of equal sizes which no primitive tells apart."""
        if any(overrides(rule, "check_plan") for rule in self):
            return box.id
        return box.weight, *(each.row(box) for each in self.checks)

    def objections(self, load: Load, *, finished: bool = True) -> Iterator[Violation]:
        """Yield what the rules in Python find in a load, or in a step towards one."""
        for rule in self.callbacks:
            with blaming(f"the constraint {rule.name}"):
                found = violations_in(disallowed(rule, load, self.problem))
                if overrides(rule, "check") and (finished or rule.incremental):
                    found += violations_in(rule.check(load, self.problem), rule.name)
            yield from found

    def accepts(self, load: Load, *, finished: bool = True) -> bool:
        """Return whether the rules in Python accept a load, or a step towards one."""
        return next(self.objections(load, finished=finished), None) is None


def binding_checks(rule: Constraint, problem: Problem) -> list[Check[Any]]:
    """Return the checks of those of a rule's primitives that some plan could fail."""
    return [each for each in checks_of(rule, problem) if each.binds()]
