"""What a strategy is."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Collection, Sequence
from typing import TYPE_CHECKING, ClassVar

from cubeout.constraints.base import Constraint, is_declared
from cubeout.model.errors import blaming

if TYPE_CHECKING:
    from cubeout.constraints.ruleset import RuleSet
    from cubeout.model.plan import Plan
    from cubeout.model.problem import Problem
    from cubeout.plugin.job import Job


class Strategy(ABC):
    """A way of packing. The first line of a subclass's docstring describes it to users.

    One instance serves every call, from any thread, so keep no state on it.
    """

    #: What users pass as ``strategy``.
    name: ClassVar[str]
    #: The names of the rules that it keeps, such as "min_support" and "max_weight"; "*" stands
    #: for all. :func:`pack` refuses it a problem in which another rule binds. Every strategy must
    #: keep to quantities and to each box's `orientations`.
    rules: ClassVar[Collection[str]] = ()
    #: The kinds of primitive that it keeps, such as :class:`Resource`. It then takes any rule that
    #: is made of these, whatever its name, and "*" above stands for no more than that.
    primitives: ClassVar[Collection[type]] = ()
    #: Whether it also keeps rules that are written as Python checks, given `primitives`.
    checks: ClassVar[bool] = False
    #: An attrs class whose fields are its options, if it has any.
    options: ClassVar[type | None] = None

    def refusal(self, problem: Problem) -> str | None:
        """Return why it cannot take `problem`, as a sentence that names the limit, or None."""
        return None

    @abstractmethod
    def solve(self, problem: Problem, job: Job) -> Plan:
        """Return ``Plan(problem, loads)``, with a `status` and a `bound` if anything is proven.

        It may raise :class:`UnsupportedError`. :func:`pack` validates the plan and names it.
        """


def unkept(strategy: Strategy, rules: RuleSet) -> Constraint | None:
    """Return the first of the rules that a strategy does not say that it keeps, or None."""
    if "*" in strategy.rules and not strategy.primitives:
        return None
    kinds = set(strategy.primitives)
    beyond = {each.rule for each in rules.checks if type(each.primitives[0]) not in kinds}
    for rule in rules:
        kept = rule.name not in beyond and (strategy.checks or is_declared(rule))
        if not kept and (rule.name not in strategy.rules or rule._is_extended(rules.problem)):
            return rule
    return None


def refusal(strategy: Strategy, problem: Problem, rules: Sequence[Constraint]) -> str | None:
    """Return why `strategy` cannot take `problem`, whose binding rules are `rules`, or None."""
    from cubeout.constraints.ruleset import RuleSet

    rule = unkept(strategy, RuleSet(problem, rules))
    if rule is not None and rule.name == "min_support":
        return (
            f"{strategy.name} cannot keep min_support {problem.min_support:f}. "
            "Use --min-support 0, or the strategy beam."
        )
    if rule is not None:
        return f"{strategy.name} cannot keep the rule {rule.name}. Use the strategy beam."
    with blaming(f"the strategy {strategy.name}"):
        reason = strategy.refusal(problem)
    return reason if not reason or strategy.name in reason else f"{strategy.name}: {reason}"
