"""cubeout pack"""

from typing import Any

import click

from cubeout.cli.options import (
    parse_options,
    problem_options,
    seed_option,
    strategy_options,
    threads_option,
)
from cubeout.cli.outputs import check_not_input, check_outputs, write_outputs
from cubeout.cli.running import interruptible, progress_bar
from cubeout.cli.summary import say_summary
from cubeout.cli.terminal import say
from cubeout.plugin.registry import Registry


@click.command("pack")
@click.argument("source", metavar="INPUT")
@click.option(
    "-o",
    "--output",
    "outputs",
    multiple=True,
    metavar="OUT",
    help="Save the plan, in the format that the suffix names. May be repeated.",
)
@click.option("--strategy", metavar="NAME", help="See `cubeout strategies`. Default: the best fit.")
@strategy_options
@click.option(
    "--time-limit",
    type=float,
    metavar="S",
    help="Seconds to search. Default: a fixed effort, which gives the same plan every time.",
)
@threads_option
@seed_option
@problem_options
@click.pass_obj
def command(
    registry: Registry,
    /,
    source: str,
    outputs: tuple[str, ...],
    strategy: str | None,
    pairs: tuple[str, ...],
    time_limit: float | None,
    threads: int | None,
    seed: int,
    **reading: Any,
) -> None:
    """Pack the boxes in INPUT and print a summary.

    Ctrl-C stops the search and keeps the best plan so far.
    """
    from cubeout.api.packing import pack
    from cubeout.cli.inputs import read_problem

    check_outputs(outputs, source, registry)
    for output in outputs:
        check_not_input(output, *filter(None, [reading["listed"], reading["items"]]))
    problem = read_problem(source, registry, **reading)
    with interruptible() as cancel:
        with progress_bar() as progress:
            plan = pack(
                problem,
                strategy,
                time_limit,
                threads,
                seed,
                options=parse_options(pairs),
                progress=progress,
                cancel=cancel,
                registry=registry,
            )
        if cancel.is_set():
            say("Interrupted: this is the best plan so far.", error=True)
        write_outputs(plan, outputs, registry)
    say_summary(plan)
