"""Which strategy takes a problem, and which others it may hand a part to."""

from collections.abc import Callable, Sequence

import attrs

from cubeout.constraints.base import Constraint
from cubeout.model.errors import InputError, PluginError, UnsupportedError, blaming, suggest
from cubeout.model.numbers import show
from cubeout.model.parcel import with_size
from cubeout.model.plan import Plan
from cubeout.model.problem import Problem
from cubeout.model.size import MadeToSize
from cubeout.model.violation import Violation
from cubeout.plugin.job import Job, shortened
from cubeout.plugin.registry import Registry
from cubeout.plugin.settings import binding_constraints, read_options
from cubeout.plugin.strategy import Strategy, refusal

#: The engines that may be chosen unasked, the most specialised first, and those that each may call.
PORTFOLIO = {"partition": ("exact", "beam"), "exact": ("beam",), "beam": ()}


def refuse_invalid(strategy: str, violations: Sequence[Violation]) -> None:
    """Raise PluginError if a strategy's plan has violations."""
    if violations:
        more = f" (and {len(violations) - 1:,} more)" if len(violations) > 1 else ""
        raise PluginError(
            f"the strategy {strategy} returned an invalid plan: {violations[0]}{more}"
        )


@attrs.frozen
class Portfolio:
    """Chooses and runs the strategies of a registry. `callers` are those waiting for a plan."""

    registry: Registry
    callers: tuple[str, ...] = ()
    #: Returns the rules of a part of the problem, where they are not just those that it states.
    rules_of: Callable[[Problem], tuple[Constraint, ...]] | None = None
    #: The names of rules whose violations the caller will mend.
    wished: frozenset[str] = frozenset()

    def _rules(self, part: Problem) -> tuple[Constraint, ...]:
        if self.rules_of is not None:
            return self.rules_of(part)
        return binding_constraints(part, self.registry, part=True)

    def choose(
        self, wanted: str | Strategy | None, problem: Problem, rules: Sequence[Constraint]
    ) -> Strategy:
        """Return the strategy named, or else the first engine that takes the problem."""
        known = self.registry.strategies
        if wanted is None:
            candidates = [known[name] for name in PORTFOLIO if name in known]
        elif isinstance(wanted, Strategy):
            candidates = [wanted]
        elif isinstance(wanted, str) and wanted in known:
            candidates = [known[wanted]]
        else:
            raise InputError(f"strategy: {show(wanted)} is not installed. {suggest(wanted, known)}")
        reason: str | None = "every built-in strategy is blocked; name another"
        for strategy in candidates:
            reason = refusal(strategy, problem, rules)
            if not reason:
                return strategy
        raise UnsupportedError(reason)

    def run(self, strategy: Strategy, problem: Problem, job: Job, *, check: bool = True) -> Plan:
        """Return the strategy's plan, named, and with `check` validated."""
        who = f"the strategy {strategy.name}"
        inner = attrs.evolve(self, callers=(*self.callers, strategy.name))

        def solve(part: Problem, job: Job) -> Plan:
            with blaming(who):
                return strategy.solve(part, attrs.evolve(job, delegate=inner.delegate))

        uncut = any(type(each.made_to_size) is MadeToSize for each in problem.containers)
        if uncut and strategy.name in PORTFOLIO:
            from cubeout.cutting.planning import Cutter

            own = attrs.evolve(job, delegate=self.delegate)
            plan = Cutter(problem, own, solve, self._rules).plan()
        else:
            plan = solve(problem, job)
        if not isinstance(plan, Plan):
            raise PluginError(f"{who} returned a {type(plan).__name__}, not a Plan")
        plan = attrs.evolve(plan, problem=problem, pallets=(), strategy=strategy.name)
        if check:
            self._check(plan, job)
        if uncut:
            plan = attrs.evolve(plan, loads=[with_size(problem, load) for load in plan.loads])
        return plan

    def _check(self, plan: Plan, job: Job) -> None:
        from cubeout.validation.validator import check_plan

        found = check_plan(plan, job.constraints)
        refuse_invalid(plan.strategy, [each for each in found if each.rule not in self.wished])

    def run_and_arrange(
        self, strategy: Strategy, problem: Problem, job: Job, *, named: bool
    ) -> Plan:
        """Return the strategy's plan, arranged and validated.

        One that the user `named` keeps its layout unless the problem asks for another.
        """
        from cubeout.arrangement.planning import Arranger

        arranger = Arranger(problem, job, defaults=not named)
        # An engine of our own is trusted until its plan is arranged, to be validated once.
        found = self.run(strategy, problem, shortened(job, arranger.search_share), check=named)
        if arranged := arranger.arrange(found):
            return arranged
        if not named:
            self._check(found, job)
        return found

    def delegate(self, name: str | None, problem: Problem, job: Job) -> Plan | None:
        """Answer :meth:`Job.delegate`. An engine's answer to another is validated with the last."""
        known, caller = self.registry.strategies, self.callers[-1] if self.callers else ""
        names = [
            each
            for each in (PORTFOLIO if name is None else [name])
            if each in PORTFOLIO.get(caller, known) and each in known and each not in self.callers
        ]
        rules = self._rules(problem) if names else ()
        for strategy in map(known.__getitem__, names):
            if not refusal(strategy, problem, rules):
                job = attrs.evolve(job, options=read_options(strategy, None), constraints=rules)
                try:
                    return self.run(strategy, problem, job, check=caller not in PORTFOLIO)
                except UnsupportedError:
                    return None
        return None
