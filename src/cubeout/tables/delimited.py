"""Text files of separated values: their encodings and separators."""

import csv
import io
import re
from collections import Counter, deque
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from itertools import islice

import attrs

from cubeout.fileio import decode
from cubeout.model.errors import InputError
from cubeout.tables.labels import parse_label
from cubeout.tables.sheet import MAX_CELLS, MAX_ROWS, Sheet, check_cells, check_extent

#: In order of preference: a comma is the likeliest to be part of a value.
SEPARATORS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas"}
#: What spreadsheets save in the languages whose headers are known. The first is the commonest.
_CODE_PAGES = ("cp1252", "gb18030", "big5", "mac_roman", "cp850")
#: The header is within this many characters of the start.
_OPENING = 20_000
_SAMPLE_LINES = 100
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*(?=[\r\n])', re.IGNORECASE)
#: Western text has an accent or two inside a Latin word. Other scripts read as cp1252 do not.
_WESTERN = re.compile(
    r"(?<=[A-Za-z])(?:[ß-ÿœ]{1,2}|[À-ÝŒ]{1,2})|(?:[À-ÝŒ]|[ß-ÿœ]{1,2})(?=[A-Za-z])"
    r"|(?<![^\x00-\x7f])[àØø×°ºµ²³½¼¾®©™€£–—\u2018’“”\xa0](?![^\x00-\x7f])"
)


def looks_western(text: str) -> bool:
    """Return whether text that was read as cp1252 is what a Western writer would type."""
    return _WESTERN.sub("", text).isascii()


def _known_words(text: str) -> int:
    """Count the header words in the opening that are outside ASCII."""
    runs = re.findall(r"[^\W\d_]+", text[:_OPENING])
    labels = (parse_label(run) for run in set(runs) if not run.isascii())
    return sum(bool(label.tags) and not label.vague for label in labels)


def _decode(data: bytes, encoding: str | None) -> tuple[str, str, bool]:
    """Return the text, its encoding if that is not Unicode, and whether that is in doubt."""
    try:
        # A mark at the start outranks the flag, which may be meant for a command's other file.
        if encoding is None or data.startswith((b"\xef\xbb\xbf", b"\xff\xfe", b"\xfe\xff")):
            return decode(data), "", False
        return data.decode(encoding), encoding, False
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(f"line {line} is not in the encoding {encoding}") from None
    except InputError as error:
        fault = InputError(f"{error}, or name its encoding, as in --encoding cp1251")
    texts = {}
    for page in _CODE_PAGES:
        with suppress(UnicodeError):
            texts[page] = data.decode(page)
    best = max(texts, key=lambda page: _known_words(texts[page]))
    if _known_words(texts[best]):
        return texts[best], best, False
    mended = data.decode(errors="replace")
    broken = mended.count("\ufffd")
    sound = len(mended) - len(mended.encode("ascii", "ignore")) - broken
    if sound >= broken or b"\x00" in data[:_OPENING]:
        raise fault
    return data.decode("cp1252", "replace"), "cp1252", True


def _separator(text: str) -> str:
    """Return the separator that splits the most lines into the same number of cells."""

    def agreeing(separator: str) -> int:
        lines = io.StringIO(text[:_OPENING], newline="")
        rows = islice(csv.reader(lines, delimiter=separator, skipinitialspace=True), _SAMPLE_LINES)
        return max(Counter(len(row) for row in rows if len(row) > 1).values(), default=0)

    return max(SEPARATORS, key=agreeing)


def _lines(text: str) -> Iterator[str]:
    """Yield a text's lines. StringIO takes four bytes a letter, so it gets a part at a time."""
    start = 0
    while start < len(text):
        stop = text.find("\n", start + _OPENING) + 1 or len(text)
        yield from io.StringIO(text[start:stop], newline="")
        start = stop


def _rows(text: str, separator: str) -> Iterator[list[str]]:
    split = partial(csv.reader, delimiter=separator, skipinitialspace=True)
    loose = False
    try:
        deque(split(_lines(text), strict=True) if '"' in text else (), maxlen=0)
    except csv.Error:
        loose = True
    done = 0
    try:
        for row in split(_lines(text)):
            # Loose quotes, as in "Big" box, are harmless unless they swallow the next line.
            if loose and any("\n" in cell or "\r" in cell for cell in row):
                raise csv.Error
            done += 1
            yield list(map(str.strip, row))
    except csv.Error:
        raise InputError(
            f"row {done + 1}: a quotation mark is not closed, or a cell is longer than the "
            f"limit of {csv.field_size_limit():,} characters"
        ) from None


def _opened(data: bytes, encoding: str | None) -> tuple[str, Sheet]:
    """Return a file's text, and a sheet with no rows that says how it was read."""
    text, page, doubtful = _decode(data, encoding)
    if re.match(r"(?i)\s*<(!doctype|html|\?xml|table|meta)", text):
        raise InputError("this is a web page or XML; open it in a spreadsheet and save it as xlsx")
    text = text.rstrip("\x1a")  # DOS programs end a file with it.
    if (declared := _DECLARED.match(text)) and declared[1] in SEPARATORS:
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = _separator(text)
    return text, Sheet([], separator=separator, encoding=page, doubtful=doubtful)


def read_text(data: bytes, encoding: str | None) -> Sheet:
    """Return the cells of a CSV or TSV file."""
    text, sheet = _opened(data, encoding)
    check_cells(text.count(sheet.separator))  # Before one endless line is split.
    rows: list[list[str]] = []
    widest = 0
    for row in _rows(text, sheet.separator):
        if len(row) > widest or not len(rows) % 1000 or len(rows) >= MAX_ROWS:
            widest = max(widest, len(row))
            check_extent(len(rows) + 1, widest)
        rows.append(row)
    return attrs.evolve(sheet, rows=rows)


def stream_text(data: bytes, encoding: str | None) -> tuple[Sheet, Iterator[list[str]]]:
    """Return a sheet with no rows, and the rows one by one, however many there are."""
    text, sheet = _opened(data, encoding)
    if text.count(sheet.separator) > MAX_CELLS:
        check_cells(max(line.count(sheet.separator) for line in _lines(text)))
    return sheet, _rows(text, sheet.separator)
