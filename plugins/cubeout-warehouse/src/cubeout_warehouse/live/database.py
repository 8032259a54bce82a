"""The file: making it, knowing it, and changing it whole or not at all."""

import os
import sqlite3
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, closing, contextmanager, nullcontext
from contextvars import ContextVar
from importlib.resources import files
from pathlib import Path
from typing import Any

from cubeout import InputError, write_files

#: "CbWh" in ASCII. SQLite keeps it in the header, to tell one program's files from another's.
APPLICATION_ID = 0x43625768
#: The format that this release writes, kept in the header as SQLite's user_version.
VERSION = 1
#: A booking holds the file while it allocates, which takes seconds; several may be in the queue.
_WAIT_SECONDS = 120
#: SQLite waits in C, where Ctrl-C is not heard, so it waits for this long at a time.
_PAUSE_SECONDS = 0.1
_FOREIGN = "this is not a cubeout warehouse; it is left as it was"
_REASONS = {
    sqlite3.SQLITE_BUSY: f"another program has held it for {_WAIT_SECONDS} s; try again",
    sqlite3.SQLITE_NOTADB: _FOREIGN,
    sqlite3.SQLITE_CORRUPT: "the file is damaged; restore a copy",
    sqlite3.SQLITE_READONLY: "it or its folder is read-only",
}
#: Each try at saving a change runs within this, so that a command can tell whether it was saved.
saving: ContextVar[Callable[[], AbstractContextManager[object]]] = ContextVar(
    "saving", default=nullcontext
)


def _code(error: sqlite3.Error) -> int:
    """Return SQLite's primary result code."""
    return getattr(error, "sqlite_errorcode", 0) & 0xFF


class _Connection(sqlite3.Connection):
    """A connection that tries a statement again while another program holds the file."""

    def execute(self, sql: str, parameters: Any = (), /) -> sqlite3.Cursor:
        deadline = time.monotonic() + _WAIT_SECONDS
        guard = saving.get() if sql == "COMMIT" and self.total_changes else nullcontext
        while True:
            try:
                with guard():
                    return super().execute(sql, parameters)
            except sqlite3.OperationalError as error:
                if _code(error) != sqlite3.SQLITE_BUSY or time.monotonic() > deadline:
                    raise


def _address(uri: str) -> str:
    """Return a file's URI as SQLite takes it: the server of a Windows share is part of the path."""
    return uri if uri.startswith("file:///") else uri.replace("file://", "file:////", 1)


def _connect(path: Path, how: str) -> closing[_Connection]:
    address = f"{_address(path.absolute().as_uri())}?{how}"
    return closing(
        sqlite3.connect(
            address, timeout=_PAUSE_SECONDS, isolation_level=None, factory=_Connection, uri=True
        )
    )


def _check_format(connection: sqlite3.Connection, path: Path) -> None:
    owner = connection.execute("PRAGMA application_id").fetchone()[0]
    version = connection.execute("PRAGMA user_version").fetchone()[0]
    if owner != APPLICATION_ID or version < 1:
        raise InputError(f"{path}: {_FOREIGN}")
    if version > VERSION:
        raise InputError(
            f"{path}: its format is version {version}, and this release reads up to {VERSION}; "
            "it is left as it was. Install a newer cubeout-warehouse."
        )


def _check_untouched(path: Path) -> None:
    """Refuse a foreign or newer file. An ordinary look would replay or remove its journals."""
    if not path.is_file():
        raise InputError(f"{path}: there is no such file. `cubeout warehouse init` makes one.")
    with _connect(path, "mode=ro&immutable=1") as connection:
        # This reads the header of a file whose length is wrong, as it is after a crash.
        connection.execute("PRAGMA writable_schema = ON")
        try:
            _check_format(connection, path)
        except sqlite3.Error as error:
            if _code(error) != sqlite3.SQLITE_CORRUPT:  # Its journal may yet mend it.
                raise


@contextmanager
def transaction(path: Path, *, write: bool = False) -> Iterator[sqlite3.Connection]:
    """Yield a connection that sees one state of the file, and with `write`, is its only writer.

    Changes are saved if the block ends normally. SQLite undoes those of a process that is killed.
    """
    try:
        _check_untouched(path)
        with _connect(path, "mode=rw") as connection:
            connection.execute("PRAGMA foreign_keys = ON")
            connection.execute("PRAGMA trusted_schema = OFF")
            connection.execute("PRAGMA synchronous = EXTRA")
            connection.execute("BEGIN IMMEDIATE" if write else "BEGIN")
            _check_format(connection, path)
            yield connection
            connection.execute("COMMIT")
    except sqlite3.Error as error:
        reason = _REASONS.get(_code(error), f"the database failed: {error}")
        raise InputError(f"{path}: {reason}") from None


def check_new(path: Path) -> None:
    """Raise InputError if a warehouse cannot be made at `path`."""
    if os.path.lexists(path):
        raise InputError(f"{path}: the file already exists, and is left as it was")
    if not path.absolute().parent.is_dir():
        raise InputError(f"{path}: cannot be written: there is no folder {path.parent}")
    for journal in (f"{path}-journal", f"{path}-wal"):
        if os.path.lexists(journal):  # SQLite would play it into the new file.
            raise InputError(f"{journal}: this is left from an earlier database; move it away")


def create(path: Path, fill: Callable[[sqlite3.Connection], None]) -> None:
    """Make a file with what `fill` inserts. It appears complete, and never replaces another."""
    check_new(path)
    with closing(sqlite3.connect(":memory:")) as connection:
        connection.execute(f"PRAGMA application_id = {APPLICATION_ID}")
        connection.execute(f"PRAGMA user_version = {VERSION}")
        connection.executescript((files(__package__) / "schema.sql").read_text("utf-8"))
        with connection:
            fill(connection)
        content = connection.serialize()
    draft = path.with_name(f".{path.name[:100]}.{os.urandom(4).hex()}.new")
    try:
        write_files({draft: content})
        try:
            path.hardlink_to(draft)
        except OSError:  # Another was quicker, or the file system has no links.
            check_new(path)
            draft.rename(path)
    except InputError as error:
        raise InputError(str(error).replace(str(draft), str(path))) from None
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from None
    finally:
        draft.unlink(missing_ok=True)
