"""The output of a batch while it is being made, kept so that a killed run can resume.

Records go to ``OUT.part``, which becomes ``OUT`` when all are there. ``OUT.resume`` says how much
of it is safely on disk, and holds a digest of the options and of the lines that this answers.
"""

import hashlib
import json
import os
import shutil
import sys
import time
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import BinaryIO

import attrs

from cubeout.api.records import read_record
from cubeout.batch.lines import Line, Record
from cubeout.fileio import write_files
from cubeout.model.errors import InputError

#: A kill loses at most this many seconds of finished work. Each save waits for the disk.
_SAVE_SECONDS = 0.5


@attrs.define
class Tally:
    """How far a run has come."""

    records: int = 0
    errors: int = 0
    size: int = 0
    digest: str = ""
    #: How many plans leave boxes out.
    short: int = 0


class Output:
    """Where records go, if that is a pipe or a device. Such a run cannot resume."""

    def __init__(self, file: BinaryIO) -> None:
        self.tally = Tally()
        self._file = file

    def resume(self, lines: Iterator[Line]) -> None:
        """Take from `lines` those that an earlier run answered."""

    def write(self, line: Line, record: Record) -> None:
        """Add the record that answers the next line."""
        self._file.write(record.data)
        self.tally.records += 1
        self.tally.errors += record.error is not None
        self.tally.short += record.short
        self.tally.size += len(record.data)

    def close(self, *, finished: bool) -> None:
        """Put what was written in its place."""
        self._file.flush()


def _lock(file: BinaryIO, target: Path) -> None:
    """Keep a second run out. The system drops the lock when its holder ends, however it ends."""
    try:
        if sys.platform == "win32":
            import msvcrt

            file.seek(0)
            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        file.close()
        raise InputError(f"{target}: another run is writing it") from None
    except OSError:
        pass  # Some network file systems have no locks.


def side_files(target: Path) -> tuple[Path, Path]:
    """Return where the records, and the tally, are kept until the run ends."""
    real = target.resolve()
    return real.with_name(f"{real.name}.part"), real.with_name(f"{real.name}.resume")


class Journal(Output):
    """A file of records, which appears whole or not at all."""

    def __init__(self, target: Path, options: object, *, restart: bool) -> None:
        self._target = target
        self._part, self._state = side_files(target)
        super().__init__(self._part.open("ab"))
        _lock(self._file, target)
        if restart:
            self._state.unlink(missing_ok=True)
        self._digest = hashlib.sha256(json.dumps(options, sort_keys=True, default=str).encode())
        self._saved = time.monotonic()
        self._written = 0

    def _answered(self, line: Line) -> None:
        self._digest.update(f"{line.number} {line.text}\n".encode(errors="surrogatepass"))

    def resume(self, lines: Iterator[Line]) -> None:
        """Take from `lines` those that an earlier run answered, which must be unchanged."""
        held = self._part.stat().st_size
        if held and self._state.exists():
            advice = "Add --restart to discard it."
            try:
                tally = read_record(self._state, Tally)
            except InputError:
                tally = None
            if tally is None or not 0 <= tally.records <= tally.size <= held:
                raise InputError(f"{self._target}: an unfinished run is damaged. {advice}")
            for line in islice(lines, tally.records):
                self._answered(line)
            if self._digest.hexdigest() != tally.digest:
                raise InputError(
                    f"{self._target}: an unfinished run had other input or options. {advice}"
                )
            self.tally = tally
        else:
            self._state.unlink(missing_ok=True)
        self._file.truncate(self.tally.size)

    def write(self, line: Line, record: Record) -> None:
        """Add the record that answers the next line, and now and then save the tally."""
        super().write(line, record)
        self._answered(line)
        self._written += 1
        if self._written == 1 or time.monotonic() - self._saved >= _SAVE_SECONDS:
            self._save()

    def saved(self) -> Path:
        """Put all the records so far on disk, and return their file."""
        self._save()
        return self._part

    def _save(self) -> None:
        self._file.flush()
        os.fsync(self._file.fileno())
        self.tally.digest = self._digest.hexdigest()
        write_files({self._state: json.dumps(attrs.asdict(self.tally))})
        self._saved = time.monotonic()

    def close(self, *, finished: bool) -> None:
        """Make the output file if every line is answered; else leave the run to be resumed.

        A run that stops keeps its last saved tally: it may have stopped halfway through a record.
        """
        with self._file:
            if finished:
                self._save()
        if finished:
            if self._target.exists():
                shutil.copymode(self._target, self._part)
            self._part.replace(self._target.resolve())
            self._state.unlink()
        elif not self._part.stat().st_size:
            self._part.unlink()
