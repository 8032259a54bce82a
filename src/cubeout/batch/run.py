"""A batch from file to file."""

import sys
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, ExitStack, closing
from functools import partial
from itertools import chain
from pathlib import Path

from cubeout.batch.journal import Journal, Output, Tally
from cubeout.batch.lines import Line, Record, error_record, pack_line
from cubeout.batch.settings import BatchSettings
from cubeout.batch.sources import STANDARD, Source
from cubeout.batch.stream import in_order
from cubeout.batch.summary import summarise_file
from cubeout.batch.workers import Workers
from cubeout.fileio import why
from cubeout.model.errors import CubeoutError, InputError


def is_stream(target: str) -> bool:
    """Return whether the output is a pipe or a device, which cannot be replaced or resumed."""
    return target == STANDARD or (Path(target).exists() and not Path(target).is_file())


def _output(
    source: Source, target: str, terms: BatchSettings, restart: bool, stack: ExitStack
) -> Output:
    if target == STANDARD:
        return Output(sys.stdout.buffer)
    if is_stream(target):
        return Output(stack.enter_context(Path(target).open("wb")))
    options = [terms.strategy, terms.time_limit, terms.seed, terms.options]
    options += [terms.arrange] if terms.arrange else []  # Older journals have no place for it.
    return Journal(Path(target), [*options, *source.options], restart=restart)


def run_batch(
    source: Source,
    target: str,
    terms: BatchSettings,
    workers: AbstractContextManager[Workers],
    *,
    summaries: Sequence[str],
    restart: bool,
    resuming: Callable[[Tally], object],
    watch: Callable[[Line, Record, Tally], object],
) -> Tally:
    """Write a record for each line of `source` to `target`, going on from any unfinished run.

    `resuming` is called if there is such a run, and `watch` after each new record. The run is
    unfinished until the `summaries` are written, so no plan is lost if one cannot be.
    """
    try:
        with ExitStack() as stack:
            rest = stack.enter_context(closing(source.lines))
            first = next(rest, None)
            if first is None:
                raise InputError(f"{source.name}: the file is empty")
            lines, finished = chain([first], rest), False
            output = _output(source, target, terms, restart, stack)
            stack.callback(lambda: output.close(finished=finished))
            output.resume(lines)
            if output.tally.records:
                resuming(output.tally)
            pairs = in_order(partial(pack_line, terms), lines, *stack.enter_context(workers))
            for line, result in stack.enter_context(closing(pairs)):
                record = error_record(line, result) if isinstance(result, CubeoutError) else result
                output.write(line, record)
                watch(line, record, output.tally)
            if summaries and isinstance(output, Journal):
                summarise_file(output.saved(), summaries)
            finished = True
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"{target}: cannot be written: {why(error)}") from None
    return output.tally
