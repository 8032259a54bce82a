"""JSON Lines: a problem on each line in, and a plan or an error on each line out."""

import io
from collections.abc import Iterator
from itertools import count
from typing import Any, NamedTuple

from cubeout.batch.settings import BatchSettings
from cubeout.fileio import encoding_of
from cubeout.model import limits
from cubeout.model.errors import CubeoutError, InputError, OrderError
from cubeout.schema.documents import unstructure
from cubeout.schema.jsontext import format_json, parse_json

ERROR_FORMAT = "cubeout.error/1"
#: JSON allows these inside text, but some readers of lines break at them.
_BREAKS = "\x85\u2028\u2029"


class Line(NamedTuple):
    """A line of input that is not blank, or an order of a table and the number of its row."""

    number: int
    #: None if it is past the limit. For an order, text that changes whenever the order does.
    text: str | None
    #: What to pack, or the error in its place, if that is not just what the text holds.
    given: object = None
    order: str | None = None


class Record(NamedTuple):
    """A line of output, and its error if it is not a plan."""

    data: bytes
    error: str | None = None
    #: Whether it is a plan that leaves boxes out.
    short: bool = False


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


def parse_line(text: str | None) -> Any:
    """Return the data on a line, or raise InputError."""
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


def error_data(error: CubeoutError, line: Line | None = None) -> dict[str, Any]:
    """Return what the record of an error holds."""
    number, order = (line.number, line.order) if line else (None, None)
    if isinstance(error, OrderError):
        number, order = error.row, error.order
    data = {"format": ERROR_FORMAT, "line": number, "order": order, "error": str(error)}
    return {key: value for key, value in data.items() if value is not None}


def error_record(line: Line, error: CubeoutError) -> Record:
    """Return the record of a line that has no plan."""
    return Record(_encoded(error_data(error, line)), str(error))


def pack_line(terms: BatchSettings, line: Line) -> Record:
    """Return a line's record. Workers do all of this, so that the parent only moves bytes."""
    try:
        result = terms.pack(parse_line(line.text) if line.given is None else line.given)
    except InputError as error:
        result = error
    if isinstance(result, CubeoutError):
        return error_record(line, result)
    return Record(_encoded(unstructure(result)), short=bool(result.unpacked))
