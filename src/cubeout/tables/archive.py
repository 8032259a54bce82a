"""A look into an xlsx or ods file before it is loaded.

The workbook library gives every cell up to the last one memory, so one stray value far from the
rest would end the process. It also reads an error such as #REF! as an empty cell.
"""

import io
import re
import zipfile
from collections.abc import Iterator, Mapping
from types import MappingProxyType
from typing import NamedTuple
from xml.etree import ElementTree

from cubeout.model.errors import InputError
from cubeout.tables.sheet import MAX_UNPACKED_BYTES, check_extent


class Findings(NamedTuple):
    """What the workbook library does not tell of a sheet."""

    #: Text for cells that it reads as empty, by their row and column from 0.
    patches: Mapping[tuple[int, int], str] = MappingProxyType({})
    hidden_rows: frozenset[int] = frozenset()


_FILLED = re.compile(rb'<(?:\w{1,9}:)?c\s[^<>]*?\br=["\']([A-Z]{1,7})(\d{1,10})["\'][^<>]*+(?<!/)>')
#: A cell past column Z or row 199,999. A sheet with none is well within the limits.
_FAR = re.compile(rb'r="[A-Z](?:[A-Z]|[2-9]\d{5}|\d{7})')
_ERROR = re.compile(
    rb'<c r="([A-Z]{1,3})(\d{1,7})"[^<>]*? t="e"[^<>]*+>(?:<f[^<>]*+>(?:[^<]*+</f>)?)?<v>([^<]*+)'
)
_UNSAVED = re.compile(
    rb'<c r="([A-Z]{1,3})(\d{1,7})"(?: s="\d+")?><f>[^<]*+</f>(?:<v ?/>|<v></v>)?</c>'
)
_HIDDEN = re.compile(rb'<row r="(\d{1,7})"[^<>]*? hidden="(?:1|true)"')
_ODS_TAG = re.compile(rb"<table:(table|table-row|(?:covered-)?table-cell)(?=[\s/>])([^<>]*+)>")
_ODS_REPEAT = re.compile(rb'-repeated=["\'](\d{1,18})')


def _column(letters: bytes) -> int:
    """Return a column's number from 1."""
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))


def _check_xlsx(xml: bytes) -> None:
    if not _FAR.search(xml) and b"r='" not in xml:
        return
    columns, last = set(), 0
    for match in _FILLED.finditer(xml):
        columns.add(match[1])
        if (row := int(match[2])) > last:
            last = row
    check_extent(last, max(map(_column, columns), default=0))


def _check_ods(xml: bytes) -> None:
    row = column = widest = 0
    for match in _ODS_TAG.finditer(xml):
        repeat = _ODS_REPEAT.search(match[2])
        count = int(repeat[1]) if repeat else 1
        if match[1] == b"table":
            row = widest = 0
        elif match[1] == b"table-row":
            row, column = row + count, 0
        else:
            column += count
            if b"value" in match[2]:
                widest = max(widest, column)
                check_extent(row, widest)


def _patches(xml: bytes) -> Iterator[tuple[tuple[int, int], str]]:
    for letters, row, text in _ERROR.findall(xml) if b't="e"' in xml else ():
        yield (int(row) - 1, _column(letters) - 1), text.decode(errors="replace")
    for letters, row in _UNSAVED.findall(xml) if b"<f>" in xml else ():
        yield (int(row) - 1, _column(letters) - 1), "a formula with no saved result"


def _sheet_files(archive: zipfile.ZipFile) -> dict[str, str]:
    """Return the name of each sheet of an xlsx file, by the last part of its file's path."""
    try:
        links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
        book = ElementTree.fromstring(archive.read("xl/workbook.xml"))
    except KeyError:
        return {}
    files = {link.get("Id"): link.get("Target", "").rpartition("/")[2] for link in links}
    return {
        files.get(value, ""): sheet.get("name", "")
        for sheet in book.iterfind(".//{*}sheet")
        for key, value in sheet.items()
        if key.endswith("}id")
    }


def survey(data: bytes) -> dict[str, Findings]:
    """Return the findings by sheet, or raise InputError if the file is past a limit."""
    found = {}
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = [part for part in archive.infolist() if part.filename.endswith((".xml", ".rels"))]
        if sum(part.file_size for part in parts) > MAX_UNPACKED_BYTES:
            most = MAX_UNPACKED_BYTES // 2**20
            raise InputError(f"unpacked, the workbook is larger than the limit of {most} MiB")
        names = _sheet_files(archive)
        for part in parts:
            name = part.filename.rpartition("/")[2]
            if part.filename == "content.xml":
                _check_ods(archive.read(part))
            elif name in names or "worksheets/" in part.filename:
                xml = archive.read(part)
                _check_xlsx(xml)
                found[names.get(name, "")] = Findings(
                    dict(_patches(xml)), frozenset(map(int, _HIDDEN.findall(xml)))
                )
    return found
