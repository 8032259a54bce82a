"""A batch from file to file."""

import io
import sys
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, closing
from functools import partial
from itertools import chain
from pathlib import Path
from typing import Any, cast

from cubeout.batch.journal import Journal, Output, Tally
from cubeout.batch.lines import Line, Record, error_record, pack_line, read_lines
from cubeout.batch.settings import BatchSettings
from cubeout.batch.stream import in_order
from cubeout.batch.workers import Workers
from cubeout.model.errors import CubeoutError, InputError

#: The name of standard input and of standard output.
STANDARD = "-"


def _why(error: OSError) -> str:
    return (error.strerror or str(error)).lower()


def _lines(source: str) -> Iterator[Line]:
    try:
        raw = sys.stdin.buffer if source == STANDARD else io.FileIO(source)
        with io.BufferedReader(cast("Any", raw)) as file:
            yield from read_lines(file)
    except OSError as error:
        raise InputError(f"{source}: cannot be read: {_why(error)}") from None
    except InputError as error:
        raise error.at(source) from None


def is_stream(target: str) -> bool:
    """Return whether the output is a pipe or a device, which cannot be replaced or resumed."""
    return target == STANDARD or (Path(target).exists() and not Path(target).is_file())


def _output(target: str, terms: BatchSettings, restart: bool, stack: ExitStack) -> Output:
    if target == STANDARD:
        return Output(sys.stdout.buffer)
    if is_stream(target):
        return Output(stack.enter_context(Path(target).open("wb")))
    options = [terms.strategy, terms.time_limit, terms.seed, terms.options]
    options += [terms.arrange] if terms.arrange else []  # Older journals have no place for it.
    return Journal(Path(target), options, restart=restart)


def run_batch(
    source: str,
    target: str,
    terms: BatchSettings,
    workers: AbstractContextManager[Workers],
    *,
    restart: bool,
    resuming: Callable[[Tally], object],
    watch: Callable[[Line, Record, Tally], object],
) -> Tally:
    """Write a record for each line of `source` to `target`, going on from any unfinished run.

    `resuming` is called if there is such a run, and `watch` after each new record.
    """
    try:
        with ExitStack() as stack:
            lines = stack.enter_context(closing(cast("Any", _lines(source))))
            first = next(lines, None)
            if first is None:
                raise InputError(f"{source}: the file is empty")
            lines, finished = chain([first], lines), False
            output = _output(target, terms, restart, stack)
            stack.callback(lambda: output.close(finished=finished))
            output.resume(lines)
            if output.tally.records:
                resuming(output.tally)
            pairs = in_order(partial(pack_line, terms), lines, *stack.enter_context(workers))
            for line, result in stack.enter_context(closing(pairs)):
                record = error_record(line, result) if isinstance(result, CubeoutError) else result
                output.write(line, record)
                watch(line, record, output.tally)
            finished = True
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"{target}: cannot be written: {_why(error)}") from None
    return output.tally
