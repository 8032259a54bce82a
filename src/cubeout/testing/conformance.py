"""Tries a strategy on small problems, and lists every way in which it breaks its contract."""

import io
import threading
import time
from collections.abc import Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import redirect_stderr, redirect_stdout
from typing import Any

import attrs

from cubeout.api.packing import pack
from cubeout.model.errors import CubeoutError, UnsupportedError, suggest
from cubeout.model.plan import Plan
from cubeout.plugin.registry import Registry, registry_or_default
from cubeout.plugin.settings import read_options
from cubeout.plugin.strategy import Strategy
from cubeout.testing import trials
from cubeout.testing.trials import Trial

#: Seconds after which a search on a handful of boxes is taken to be endless, and is cancelled.
PATIENCE = 30.0
#: The time limit of a long problem, in seconds.
TIME_LIMIT = 0.1
#: Processor seconds that a search may run past its limit. A busy machine adds none.
GRACE = 2.0
#: How many of the problems that it took are packed again, to see that the plans are the same.
REPEATS = 6


class _EndlessError(Exception):
    """The strategy ran on until it was cancelled, so there is no point in more problems."""


@attrs.frozen
class _Candidate:
    """A strategy with its options."""

    strategy: Strategy
    options: Mapping[str, Any] | None
    registry: Registry

    def attempt(self, trial: Trial, **terms: Any) -> Plan | CubeoutError:
        """Return the plan, which is valid, or the error that `pack` raised."""
        cancel = threading.Event()
        alarm = threading.Timer(PATIENCE, cancel.set)
        terms = {"threads": 1, "cancel": cancel, **terms}
        alarm.start()
        try:
            plan = pack(
                trial.problem, self.strategy, options=self.options, registry=self.registry, **terms
            )
        except CubeoutError as error:
            return error
        finally:
            alarm.cancel()
        if cancel.is_set():
            raise _EndlessError(f"{trial.name}: it did not end by itself in {PATIENCE:g} s")
        return plan


def _declarations(strategy: Strategy, registry: Registry) -> Iterator[str]:
    if not (type(strategy).__doc__ or "").strip():
        yield "its class has no docstring, whose first line describes it to users"
    if isinstance(strategy.rules, str) and strategy.rules != "*":
        yield f'rules must be a collection of names, such as ("{strategy.rules}",)'
        return
    for rule in strategy.rules:
        if rule != "*" and rule not in registry.constraints:
            yield f'rules: "{rule}" is not a rule. {suggest(rule, registry.constraints)}'


def _claims(trial: Trial, plan: Plan) -> Iterator[str]:
    """Yield what the plan says, or fails to do, that a known plan disproves."""
    summary, bound = plan.summary, plan.bound
    most = summary.boxes if trial.boxes is None else trial.boxes
    if most and not summary.boxes:
        yield f"it packed nothing, and {most} fit"
    if plan.status == "optimal" and summary.boxes < most:
        yield f"it calls {summary.boxes} boxes optimal, and {most} fit"
    if bound and bound.boxes is not None and bound.boxes < most:
        yield f"its bound is {bound.boxes} boxes, and {most} fit"
    if bound and bound.value is not None and bound.value < summary.value:
        yield f"its bound is a value of {bound.value}, and its own plan has {summary.value}"
    if trial.containers is not None:
        enough = f"{trial.containers} hold everything"
        if plan.status == "optimal" and summary.containers > trial.containers:
            yield f"it calls {summary.containers} containers optimal, and {enough}"
        if bound and (bound.containers or 0) > trial.containers:
            yield f"its bound is {bound.containers} containers, and {enough}"


def _repeatability(candidate: _Candidate, taken: list[tuple[Trial, Plan]]) -> Iterator[str]:
    """Pack the fullest problems again, two at a time and each on two threads."""
    fullest = sorted(taken, key=lambda pair: -pair[1].summary.boxes)[:REPEATS]
    with ThreadPoolExecutor(2) as pool:
        again = list(pool.map(lambda pair: candidate.attempt(pair[0], threads=2), fullest))
    for (trial, plan), second in zip(fullest, again, strict=True):
        if isinstance(second, CubeoutError):
            yield f"{trial.name}, while another thread uses the strategy: {second}"
        elif second.loads != plan.loads:
            yield f"{trial.name}: the same problem and seed gave another plan the second time"


def _stopping(candidate: _Candidate, fallback: Trial) -> Iterator[str]:
    """Try a time limit, and a cancelled call, on the largest problem that the strategy takes."""
    cancelled = threading.Event()
    cancelled.set()
    for trial in (*trials.long_trials(), fallback):
        for how, terms in (
            (f"a time limit of {TIME_LIMIT} s", {"time_limit": TIME_LIMIT}),
            ("cancel set", {"cancel": cancelled}),
        ):
            started = time.process_time()
            outcome = candidate.attempt(trial, **terms)
            spent = time.process_time() - started
            if isinstance(outcome, UnsupportedError):
                break
            if isinstance(outcome, CubeoutError):
                yield f"{trial.name}, with {how}: {outcome}"
            elif spent > TIME_LIMIT + GRACE:
                yield f"{trial.name}, with {how}: it ran for {spent:.1f} s. Poll job.should_stop()."
        else:
            return


def _behaviour(candidate: _Candidate) -> Iterator[str]:
    taken: list[tuple[Trial, Plan]] = []
    refusals = []
    for trial in (*trials.plain_trials(), *trials.rule_trials()):
        outcome = candidate.attempt(trial)
        if isinstance(outcome, UnsupportedError):
            refusals.append(outcome)
        elif isinstance(outcome, CubeoutError):
            yield f"{trial.name}: {outcome}"
        else:
            taken.append((trial, outcome))
            yield from (f"{trial.name}: {fault}" for fault in _claims(trial, outcome))
    packed = [trial for trial, plan in taken if plan.summary.boxes]
    if packed:
        yield from _repeatability(candidate, taken)
        yield from _stopping(candidate, packed[0])
    else:
        why = f" Its first refusal: {refusals[0]}" if refusals else ""
        yield f"it packed no box in any problem, and refused {len(refusals)}.{why}"


def check_strategy(
    strategy: str | Strategy | type[Strategy],
    options: Mapping[str, Any] | None = None,
    *,
    registry: Registry | None = None,
) -> None:
    """Raise AssertionError, listing every fault, unless a strategy keeps its contract.

    It packs about forty tiny problems: rotations, decimals, quantities, several containers, and one
    or more for each rule that it declares. It may refuse any of them, but not all. It must:

    - return a valid plan, which is not empty where a box fits;
    - claim no optimum or bound that a known plan beats;
    - give the same plan again, on more threads and while another thread uses it;
    - end by itself, stop at a time limit or when cancelled, and print nothing.

    Parameters
    ----------
    strategy
        The name of an installed strategy, which also tries its entry point; or one, or its class.
    options
        The strategy's own options, by name.
    registry
        Where to find the strategy and the rules that it names; the installed plugins by default.

    Raises
    ------
    AssertionError
        It lists every fault.

    Examples
    --------
    >>> from cubeout.testing import check_strategy
    >>> check_strategy("partition")
    """
    registry = registry_or_default(registry)
    if isinstance(strategy, str):
        known = registry.strategies
        if strategy not in known:
            raise AssertionError(
                f'no strategy "{strategy}" is installed. {suggest(strategy, known)}'
            )
        strategy = known[strategy]
    elif isinstance(strategy, type):
        strategy = strategy()
    if not isinstance(strategy, Strategy) or not isinstance(getattr(strategy, "name", None), str):
        raise AssertionError(f"{strategy!r} is not a Strategy with a name")
    read_options(strategy, options)  # Wrong options are the caller's fault: an InputError.
    faults = list(_declarations(strategy, registry))
    candidate = _Candidate(strategy, options, Registry([trials], installed=False))
    with redirect_stdout(io.StringIO()) as printed, redirect_stderr(printed):
        try:
            for fault in _behaviour(candidate):
                faults.append(fault)
        except _EndlessError as error:
            faults.append(str(error))
    if printed.getvalue():
        faults.append(f"it printed {printed.getvalue()[:60]!r}. Use logging or job.report().")
    if faults:
        raise AssertionError("\n- ".join([f"{strategy.name} does not conform:", *faults]))
