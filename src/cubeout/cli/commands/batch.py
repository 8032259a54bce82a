"""cubeout batch"""

from functools import partial
from pathlib import Path
from typing import Any

import click

from cubeout.cli.options import (
    arrange_option,
    order_options,
    parse_options,
    seed_option,
    strategy_options,
)
from cubeout.cli.outputs import check_not_input
from cubeout.cli.terminal import say
from cubeout.model.errors import InputError
from cubeout.model.numbers import plural
from cubeout.plugin.registry import Registry

#: The shell's exit status for a command that Ctrl-C ended.
_INTERRUPTED = 130


@click.command("batch")
@click.argument("source", metavar="INPUT")
@click.option(
    "-o",
    "--output",
    "outputs",
    required=True,
    multiple=True,
    metavar="OUT",
    help="Where the plans go, as JSON Lines. A name in .xlsx or .csv gets a summary instead, with "
    "a row for each parcel. Give it twice for both.",
)
@click.option("--workers", type=int, metavar="N", help="Local processes. Default: one a core.")
@click.option("--dask", metavar="ADDRESS", help="Pack on the cluster with this scheduler instead.")
@click.option("--strategy", metavar="NAME", help="Default: the best fit for each problem.")
@strategy_options
@click.option("--time-limit", type=float, metavar="S", help="Seconds for each problem.")
@seed_option
@arrange_option
@order_options
@click.option("--restart", is_flag=True, help="Discard an unfinished run instead of resuming it.")
@click.pass_obj
def command(
    registry: Registry,
    /,
    source: str,
    outputs: tuple[str, ...],
    workers: int | None,
    dask: str | None,
    strategy: str | None,
    pairs: tuple[str, ...],
    time_limit: float | None,
    seed: int,
    arrange: str | None,
    restart: bool,
    **reading: Any,
) -> None:
    """Pack many orders side by side.

    INPUT is a table with a column of orders, or JSON Lines with a problem on each line.
    Plans are written in the same order. A bad order gets an error record, and the rest go on.
    If a run is stopped, the same command resumes it. "-" is standard input or output.
    """
    from cubeout.batch.cluster import dask_workers
    from cubeout.batch.journal import side_files
    from cubeout.batch.many import worker_count
    from cubeout.batch.run import is_stream, run_batch
    from cubeout.batch.settings import BatchSettings
    from cubeout.batch.sources import open_source
    from cubeout.batch.stream import WorkersError
    from cubeout.batch.summary import SUFFIXES
    from cubeout.batch.workers import local_workers
    from cubeout.cli.batching import watching

    note = partial(say, error=True)
    if dask is not None and workers is not None:
        raise InputError("--workers is for local processes, so it cannot go with --dask")
    if dask is not None and not dask.strip():
        raise InputError("--dask needs a scheduler's address, such as tcp://127.0.0.1:8786")
    summaries = [each for each in outputs if each.lower().endswith(SUFFIXES)]
    kept = [each for each in outputs if each not in summaries][-1:]
    target = kept[0] if kept else f"{summaries[0]}.plans"
    if summaries and is_stream(target):
        raise InputError(f"{summaries[0]}: a summary needs the plans in a file, not in {target}")
    for output in *summaries, target, *map(str, side_files(Path(target))):
        check_not_input(output, source, *filter(None, [reading["listed"], reading["items"]]))
    terms = BatchSettings(registry, strategy, time_limit, seed, parse_options(pairs), arrange)
    terms.check()
    count = worker_count(workers)
    try:
        opened = open_source(source, note=note, **reading)
        with watching(opened) as watch:
            tally = run_batch(
                opened,
                target,
                terms,
                dask_workers(dask, note) if dask else local_workers(count),
                summaries=summaries,
                restart=restart,
                resuming=lambda done: note(f"Resuming after {plural(done.records, 'problem')}."),
                watch=watch,
            )
    except WorkersError as error:
        if is_stream(target):
            raise
        raise WorkersError(f"{error}\nThe same command resumes.") from None
    except KeyboardInterrupt:
        note("Interrupted." if is_stream(target) else "Interrupted. The same command resumes.")
        raise click.exceptions.Exit(_INTERRUPTED) from None
    if not kept:
        Path(target).unlink()
    plans, errors = tally.records - tally.errors, plural(tally.errors, "error")
    if not plans and opened.orders:
        raise InputError(f"{source}: no order gave a plan.")
    if not plans:
        raise InputError(
            f"{source}: no line gave a plan. Each must hold one whole problem in JSON."
        )
    names = ", ".join([*kept, *summaries])
    say(f"Wrote {plural(plans, 'plan')} and {errors} to {names}.", error=is_stream(target))
    if tally.short:
        note(f"Boxes are left out of {plural(tally.short, 'plan')}.")
