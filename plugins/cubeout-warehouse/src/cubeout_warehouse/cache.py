"""Keeps patterns between runs. Whatever goes wrong here costs time, never a result.

A key names everything that an entry depends on, so a stale entry is never asked for. An entry is
sealed with a digest of its key and its text, so a damaged one counts as missing.
"""

import hashlib
import json
import logging
import os
import sqlite3
import sys
from collections.abc import Callable, Iterable, Mapping
from contextlib import closing, suppress
from pathlib import Path
from typing import Any

logger = logging.getLogger("cubeout.warehouse")
#: The number changes with the layout of the file, so that releases do not share one.
_FILE = "patterns-1.sqlite"
#: A cache larger than this is begun again, so that it cannot grow for ever.
_MOST_BYTES = 256 * 2**20
#: Another process holds the cache for milliseconds; past this, working without it is quicker.
_WAIT_SECONDS = 2
_TABLE = "CREATE TABLE IF NOT EXISTS entries (key BLOB PRIMARY KEY, text, seal) WITHOUT ROWID"
_DAMAGED = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_ERROR)


def default_folder() -> Path | None:
    """Return where this user's caches go, or None if the user has no home."""
    given = os.environ.get("LOCALAPPDATA" if sys.platform == "win32" else "XDG_CACHE_HOME")
    try:
        usual = "Library/Caches" if sys.platform == "darwin" else ".cache"
        return (Path(given) if given else Path.home() / usual) / "cubeout-warehouse"
    except RuntimeError:
        return None


def digest(*parts: str | bytes) -> bytes:
    """Return a key for `parts`."""
    return hashlib.blake2b(ascii(parts).encode(), digest_size=16).digest()


class Cache:
    """JSON values by key, in a folder. With no folder it keeps nothing."""

    def __init__(self, folder: str | os.PathLike[str] | None) -> None:
        self._path = None if folder is None else Path(folder) / _FILE

    def read(self, keys: Iterable[bytes]) -> dict[bytes, Any]:
        """Return the sound entries among `keys`."""
        found = {}

        def fetch(connection: sqlite3.Connection) -> None:
            connection.execute("BEGIN")
            for key in keys:
                query = "SELECT CAST(text AS BLOB), CAST(seal AS BLOB) FROM entries WHERE key = ?"
                row = connection.execute(query, (key,)).fetchone()
                if row and row[1] == digest(key, row[0]):
                    found[key] = json.loads(row[0])

        self._attempt(fetch)
        return found

    def write(self, entries: Mapping[bytes, Any]) -> None:
        """Keep `entries`, if that can be done."""

        def store(connection: sqlite3.Connection) -> None:
            texts = ((key, json.dumps(value).encode()) for key, value in entries.items())
            rows = ((key, text, digest(key, text)) for key, text in texts)
            connection.executemany("INSERT OR REPLACE INTO entries VALUES (?, ?, ?)", rows)

        if entries:
            self._attempt(store)

    def _attempt(self, work: Callable[[sqlite3.Connection], None]) -> None:
        if self._path is None:
            return
        try:
            self._path.parent.mkdir(parents=True, exist_ok=True)
            if self._path.exists() and self._path.stat().st_size > _MOST_BYTES:
                self._path.unlink()
            connection = sqlite3.connect(self._path, timeout=_WAIT_SECONDS)
            with closing(connection), connection:
                connection.execute("PRAGMA synchronous = OFF")  # The seals catch a torn write.
                connection.execute(_TABLE)
                work(connection)
        except (OSError, sqlite3.Error) as error:
            logger.info("working without the cache %s: %s", self._path, error)
            if getattr(error, "sqlite_errorcode", None) in _DAMAGED:
                with suppress(OSError):
                    self._path.unlink()
