"""JSON Lines: a problem on each line in, and a plan or an error on each line out."""

import io
from collections.abc import Iterator
from itertools import count
from typing import Any, NamedTuple

from cubeout.batch.settings import BatchSettings
from cubeout.fileio import encoding_of
from cubeout.model import limits
from cubeout.model.errors import CubeoutError, InputError
from cubeout.schema.documents import unstructure
from cubeout.schema.jsontext import format_json, parse_json

ERROR_FORMAT = "cubeout.error/1"
#: JSON allows these inside text, but some readers of lines break at them.
_BREAKS = "\x85\u2028\u2029"


class Line(NamedTuple):
    """A line of input that is not blank. Its text is None if it is past the limit."""

    number: int
    text: str | None


class Record(NamedTuple):
    """A line of output, and its error if it is not a plan."""

    data: bytes
    error: str | None = None


def read_lines(file: "io.BufferedReader[Any]") -> Iterator[Line]:
    """Yield the lines of a file in any of Unicode's encodings. A bad byte spoils only its line."""
    encoding = encoding_of(file.peek(4)[:4])
    errors = "surrogateescape" if encoding.startswith("utf-8") else "surrogatepass"
    text, most = io.TextIOWrapper(file, encoding, errors), limits.MAX_FILE_BYTES
    for number in count(1):
        try:
            line = text.readline(most + 1)
            if len(line) > most:
                while line and not line.endswith("\n"):
                    line = text.readline(io.DEFAULT_BUFFER_SIZE)
                yield Line(number, None)
            elif not line:
                return
            elif kept := line.lstrip("\ufeff").rstrip():  # Joined files have a mark in the middle.
                yield Line(number, kept)
        except UnicodeError:
            raise InputError(f"the file is not {encoding.upper()} throughout") from None


def _parse(text: str | None) -> Any:
    if text is None:
        raise InputError(f"it is longer than the limit of {limits.MAX_FILE_BYTES // 2**20} MiB")
    try:
        text.encode()
        return parse_json(text)
    except UnicodeError as error:
        raise InputError(f"column {error.args[2] + 1}: not UTF-8; save the file as UTF-8") from None
    except InputError as error:
        raise InputError(str(error).removeprefix("line 1, ")) from None


def _encoded(data: object) -> bytes:
    text = format_json(data, one_line=True)
    for mark in _BREAKS:
        text = text.replace(mark, f"\\u{ord(mark):04x}")
    return text.encode(errors="backslashreplace") + b"\n"


def error_record(line: Line, error: CubeoutError) -> Record:
    """Return the record of a line that has no plan."""
    data = {"format": ERROR_FORMAT, "line": line.number, "error": str(error)}
    return Record(_encoded(data), str(error))


def pack_line(terms: BatchSettings, line: Line) -> Record:
    """Return a line's record. Workers do all of this, so that the parent only moves bytes."""
    try:
        result = terms.pack(_parse(line.text))
    except InputError as error:
        result = error
    if isinstance(result, CubeoutError):
        return error_record(line, result)
    return Record(_encoded(unstructure(result)))
