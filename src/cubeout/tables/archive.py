"""A look into an xlsx or ods file before it is loaded.

The workbook library gives every cell up to the last one memory, so one stray value far from the
rest would end the process. It also reads an error such as #REF! as an empty cell, a formula that
was never calculated as empty or 0, and no merged cells in ods.
"""

import html
import io
import re
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from types import MappingProxyType
from typing import NamedTuple
from xml.etree import ElementTree

from cubeout.model.errors import InputError
from cubeout.tables.sheet import MAX_ROWS, MAX_UNPACKED_BYTES, UNSAVED, check_extent


class Findings(NamedTuple):
    """What the workbook library does not tell of a sheet."""

    #: Text for cells that it reads as empty, by their row and column from 0.
    patches: Mapping[tuple[int, int], str] = MappingProxyType({})
    hidden_rows: frozenset[int] = frozenset()
    merged: Sequence[tuple[tuple[int, int], tuple[int, int]]] = ()


_FILLED = re.compile(rb'<(?:\w{1,9}:)?c\s[^<>]*?\br=["\']([A-Z]{1,7})(\d{1,10})["\'][^<>]*+(?<!/)>')
#: A cell past column Z or row 199,999. A sheet with none is well within the limits.
_FAR = re.compile(rb'r="[A-Z](?:[A-Z]|[2-9]\d{5}|\d{7})')
_ERROR = re.compile(
    rb'<c r="([A-Z]{1,3})(\d{1,7})"[^<>]*? t="e"[^<>]*+>(?:<f[^<>]*+>(?:[^<]*+</f>)?)?<v>([^<]*+)'
)
_UNSAVED = re.compile(
    rb'<c r="([A-Z]{1,3})(\d{1,7})"([^<>]*+)><f([^<>]*+)>(?:(?<=/>)|[^<]*+</f>)'
    rb"(?:<v ?/>|<v>(0?)</v>)?</c>"
)
#: The last cell that an array formula fills.
_ARRAY_END = re.compile(rb't="array"[^<>]*? ref="\w+:([A-Z]{1,3})(\d{1,7})"')
#: A program that writes formulas without working them out sets this, and saves each result as 0.
_UNCALCULATED = re.compile(rb'fullCalcOnLoad="(?:1|true)"')
_HIDDEN = re.compile(rb'<row r="(\d{1,7})"[^<>]*? hidden="(?:1|true)"')
_ODS_TAG = re.compile(rb"<table:(table|table-row|(?:covered-)?table-cell)(?=[\s/>])([^<>]*+)>")
_ODS_NAME = re.compile(rb'table:name="([^"]*)"')
_ODS_SPAN = re.compile(rb'number-(rows|columns)-spanned="(\d{1,7})"')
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


def _survey_ods(xml: bytes) -> dict[str, Findings]:
    row = column = widest = 0
    found = {}
    patches: dict[tuple[int, int], str] = {}
    merged: list[tuple[tuple[int, int], tuple[int, int]]] = []
    for match in _ODS_TAG.finditer(xml):
        repeat = _ODS_REPEAT.search(match[2])
        count = int(repeat[1]) if repeat else 1
        if match[1] == b"table":
            row, widest, patches, merged = 0, 0, {}, []
            if name := _ODS_NAME.search(match[2]):
                found[html.unescape(name[1].decode())] = Findings(patches, merged=merged)
        elif match[1] == b"table-row":
            row, column = row + count, 0
        else:
            here, column = (row - 1, column), column + count
            if b"value" in match[2] or b"formula=" in match[2]:
                widest = max(widest, column)
                check_extent(row, widest)
                if b"value-type" not in match[2]:
                    patches[here] = UNSAVED
            if b"-spanned" in match[2]:
                span = {b"rows": 1, b"columns": 1, **dict(_ODS_SPAN.findall(match[2]))}
                last = here[0] + int(span[b"rows"]) - 1, here[1] + int(span[b"columns"]) - 1
                merged.append((here, last))
    return found


def _patches(xml: bytes, *, stale: bool) -> Iterator[tuple[tuple[int, int], str]]:
    for letters, row, text in _ERROR.findall(xml) if b't="e"' in xml else ():
        yield (int(row) - 1, _column(letters) - 1), text.decode(errors="replace")
    spare = MAX_ROWS  # Arrays may overlap, so the cells that they fill are counted.
    for letters, row, cell, formula, zero in _UNSAVED.findall(xml) if b"<f" in xml else ():
        # In a workbook that was calculated, a 0 and an empty text are results.
        if stale or not (zero or b't="str"' in cell):
            last = end[2] if (end := _ARRAY_END.search(formula)) else row
            for index in range(int(row) - 1, min(int(last), int(row) + spare)):
                yield (index, _column(letters) - 1), UNSAVED
            spare = max(0, spare - max(0, int(last) - int(row)))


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
    found: dict[str, Findings] = {}
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = [part for part in archive.infolist() if part.filename.endswith((".xml", ".rels"))]
        if sum(part.file_size for part in parts) > MAX_UNPACKED_BYTES:
            most = MAX_UNPACKED_BYTES // 2**20
            raise InputError(f"unpacked, the workbook is larger than the limit of {most} MiB")
        names = _sheet_files(archive)
        stale = bool(names and _UNCALCULATED.search(archive.read("xl/workbook.xml")))
        for part in parts:
            name = part.filename.rpartition("/")[2]
            if part.filename == "content.xml":
                found |= _survey_ods(archive.read(part))
            elif name in names or "worksheets/" in part.filename:
                xml = archive.read(part)
                _check_xlsx(xml)
                found[names.get(name, "")] = Findings(
                    dict(_patches(xml, stale=stale)), frozenset(map(int, _HIDDEN.findall(xml)))
                )
    return found
