"""cubeout compare"""

from __future__ import annotations

import time
from typing import TYPE_CHECKING, Any, NamedTuple

import attrs
import click

from cubeout.cli.options import (
    parse_options,
    problem_options,
    seed_option,
    strategy_options,
    threads_option,
)
from cubeout.cli.running import interruptible, progress_bar
from cubeout.cli.terminal import say, say_cause, say_table
from cubeout.model.errors import InputError, PluginError, UnsupportedError, suggest
from cubeout.model.numbers import show
from cubeout.plugin.registry import Registry

if TYPE_CHECKING:
    from cubeout.model.plan import Plan


class _Run(NamedTuple):
    strategy: str
    seconds: float
    outcome: Plan | PluginError


def _rank(run: _Run) -> tuple[Any, ...]:
    """Return a key that is greater for the better plan and, among equals, the quicker."""
    from cubeout.model.objective import plan_key

    if isinstance(run.outcome, PluginError):
        return ()
    plan = run.outcome
    return *plan_key(plan.problem, plan.pallets, plan.loads), -run.seconds


def _row(run: _Run) -> list[str]:
    name, seconds, plan = run
    if isinstance(plan, PluginError):
        verdict = "invalid" if "returned an invalid plan" in str(plan) else "failed"
        return [name, *"-----", f"{seconds:.3f}", verdict]
    summary = plan.summary
    return [
        name,
        f"{summary.boxes:,}",
        f"{summary.unpacked:,}",
        f"{summary.containers:,}",
        f"{summary.utilisation:.2%}",
        f"{summary.cost:,f}" if summary.cost else "-",
        f"{seconds:.3f}",
        "valid, optimal" if plan.status == "optimal" else "valid",
    ]


def _say_results(runs: list[_Run], refusals: list[str]) -> None:
    head = ["strategy", "boxes", "left", "containers", "fill", "cost", "seconds", "plan"]
    say_table([head, *map(_row, sorted(runs, key=_rank, reverse=True))], "<>>>>>><")
    failures = [str(run.outcome) for run in runs if isinstance(run.outcome, PluginError)]
    for title, lines in ("Failed:", failures), ("Not run:", refusals):
        if lines:
            say()
            say(title)
        for line in lines:
            say(f"  {line}")


def _deal(given: dict[str, Any], names: list[str], registry: Registry) -> dict[str, dict[str, Any]]:
    """Return the options for each strategy that has some of them. Some strategy must take each."""
    from cubeout.plugin.settings import read_options

    strategies = [registry.strategies[name] for name in names if name in registry.strategies]
    known = {each.name: attrs.fields_dict(each.options) for each in strategies if each.options}
    dealt = {name: {k: v for k, v in given.items() if k in keys} for name, keys in known.items()}
    faults: dict[str, InputError] = {}
    for name in filter(dealt.get, dealt):
        try:
            read_options(registry.strategies[name], dealt[name])
        except InputError as error:
            faults[name] = error
    for key in given if len(strategies) == len(names) else ():
        takers = [name for name in dealt if key in dealt[name]]
        if not takers:
            hint = suggest(key, {each for keys in known.values() for each in keys}) if known else ""
            raise InputError(f"--option: no strategy here has {show(key)}. {hint}".rstrip())
        if all(name in faults for name in takers):
            raise faults[takers[0]]
    return {name: options for name, options in dealt.items() if options}


@click.command("compare")
@click.argument("source", metavar="INPUT")
@click.option(
    "--strategy", "names", multiple=True, metavar="NAME", help="Only this one. May be repeated."
)
@click.option(
    "--time-limit", type=float, default=2.0, metavar="S", help="Seconds for each. Default: 2."
)
@strategy_options
@threads_option
@seed_option
@problem_options
@click.pass_obj
def command(
    registry: Registry,
    /,
    source: str,
    names: tuple[str, ...],
    time_limit: float,
    pairs: tuple[str, ...],
    threads: int | None,
    seed: int,
    **reading: Any,
) -> None:
    """Pack INPUT with every strategy that takes it, and list them, best first.

    An --option goes to each strategy that has it. Ctrl-C shows the results so far.
    """
    import cubeout.validation.validator  # noqa: F401 (or the first strategy's time would hold it)
    from cubeout.api.packing import pack
    from cubeout.batch.settings import BatchSettings
    from cubeout.cli.inputs import read_problem

    chosen = list(dict.fromkeys(names or registry.strategies))
    options = _deal(parse_options(pairs), chosen, registry)
    for name in names:
        BatchSettings(registry, name, time_limit, seed, options.get(name)).check()
    problem = read_problem(source, registry, **reading)
    runs, refusals = [], []
    with interruptible() as cancel:
        for name in chosen:
            if cancel.is_set():
                refusals.append(f"{name}: interrupted")
                continue
            outcome: Plan | PluginError
            with progress_bar() as progress:
                terms: Any = {"progress": progress, "cancel": cancel, "registry": registry}
                terms["options"] = options.get(name)
                started = time.perf_counter()
                try:
                    outcome = pack(problem, name, time_limit, threads, seed, **terms)
                except PluginError as error:
                    say_cause(error)
                    outcome = error
                except (UnsupportedError, InputError) as error:
                    if isinstance(error, InputError) and not str(error).startswith("options"):
                        raise  # Only a missing option is one strategy's own affair.
                    reason = str(error).splitlines()[0]
                    refusals.append(reason if reason.startswith(name) else f"{name}: {reason}")
                    continue
                runs.append(_Run(name, time.perf_counter() - started, outcome))
    if not runs:
        raise InputError(f"{source}: no strategy takes this problem.", *refusals)
    _say_results(runs, refusals)
