"""cubeout batch"""

from functools import partial
from pathlib import Path

import click

from cubeout.cli.options import arrange_option, parse_options, seed_option, strategy_options
from cubeout.cli.outputs import check_not_input
from cubeout.cli.terminal import say
from cubeout.model.errors import InputError
from cubeout.model.numbers import plural
from cubeout.plugin.registry import Registry

#: The shell's exit status for a command that Ctrl-C ended.
_INTERRUPTED = 130


@click.command("batch")
@click.argument("source", metavar="PROBLEMS.jsonl")
@click.option(
    "-o", "--output", "target", required=True, metavar="PLANS.jsonl", help="Where the plans go."
)
@click.option("--workers", type=int, metavar="N", help="Local processes. Default: one a core.")
@click.option("--dask", metavar="ADDRESS", help="Pack on the cluster with this scheduler instead.")
@click.option("--strategy", metavar="NAME", help="Default: the best fit for each problem.")
@strategy_options
@click.option("--time-limit", type=float, metavar="S", help="Seconds for each problem.")
@seed_option
@arrange_option
@click.option("--restart", is_flag=True, help="Discard an unfinished run instead of resuming it.")
@click.pass_obj
def command(
    registry: Registry,
    source: str,
    target: str,
    workers: int | None,
    dask: str | None,
    strategy: str | None,
    pairs: tuple[str, ...],
    time_limit: float | None,
    seed: int,
    arrange: str | None,
    restart: bool,
) -> None:
    """Pack many problems, one on each line, side by side.

    Plans are written in the same order. A bad line gets an error record, and the rest go on.
    If a run is stopped, the same command resumes it. "-" is standard input or output.
    """
    from cubeout.batch.cluster import dask_workers
    from cubeout.batch.journal import side_files
    from cubeout.batch.many import worker_count
    from cubeout.batch.run import is_stream, run_batch
    from cubeout.batch.settings import BatchSettings
    from cubeout.batch.stream import WorkersError
    from cubeout.batch.workers import local_workers
    from cubeout.cli.batching import watching

    note = partial(say, error=True)
    if dask is not None and workers is not None:
        raise InputError("--workers is for local processes, so it cannot go with --dask")
    if dask is not None and not dask.strip():
        raise InputError("--dask needs a scheduler's address, such as tcp://127.0.0.1:8786")
    check_not_input(target, source)
    for side_file in side_files(Path(target)):
        check_not_input(str(side_file), source)
    terms = BatchSettings(registry, strategy, time_limit, seed, parse_options(pairs), arrange)
    terms.check()
    try:
        with watching(source) as watch:
            tally = run_batch(
                source,
                target,
                terms,
                dask_workers(dask, note) if dask else local_workers(worker_count(workers)),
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
    plans, errors = tally.records - tally.errors, plural(tally.errors, "error")
    if not plans:
        raise InputError(
            f"{source}: no line gave a plan. Each must hold one whole problem in JSON."
        )
    say(f"Wrote {plural(plans, 'plan')} and {errors} to {target}.", error=is_stream(target))
