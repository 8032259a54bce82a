"""Saves any result, in the format that the file's suffix names."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import TypeAlias

import cubeout
from cubeout import InputError, Registry
from cubeout_warehouse.allocation import Allocation
from cubeout_warehouse.analysis import Analysis
from cubeout_warehouse.live.records import Booking, Status
from cubeout_warehouse.matrix import Capacities
from cubeout_warehouse.output import bookings, comparison, planning
from cubeout_warehouse.output.page import page_html
from cubeout_warehouse.output.report import Report
from cubeout_warehouse.procurement import Procurement
from cubeout_warehouse.wording import quoted

Result: TypeAlias = (
    Capacities | Allocation | Procurement | Analysis | Booking | Status | Sequence[Booking]
)
SUFFIXES = (".json", ".csv", ".tsv", ".xlsx", ".html", ".htm")


def report_of(result: Result) -> Report:
    """Return the report of any result."""
    match result:
        case Capacities():
            return planning.capacities_report(result)
        case Allocation():
            return planning.allocation_report(result)
        case Procurement():
            return planning.procurement_report(result)
        case Analysis():
            return comparison.analysis_report(result)
        case Booking():
            return bookings.booking_report(result)
        case Status():
            return bookings.status_report(result)
        case [*entries] if all(isinstance(entry, Booking) for entry in entries):
            return bookings.ledger_report(entries)
    raise InputError(f"a {type(result).__name__} is not a result of cubeout_warehouse")


def suffix_of(path: str | os.PathLike[str]) -> str:
    """Return the suffix of a file that a result can be saved in, or raise InputError."""
    suffix = Path(path).suffix.lower()
    if suffix not in SUFFIXES:
        raise InputError(
            f"{path}: this result cannot be saved with the suffix {quoted(suffix)}. "
            f"Known: {', '.join(SUFFIXES)}."
        )
    return suffix


def render(report: Report, path: str | os.PathLike[str], registry: Registry | None) -> bytes | str:
    """Return the content of a file."""
    suffix = suffix_of(path)
    if suffix == ".json":
        return cubeout.format_record(report.record)
    if suffix in (".html", ".htm"):
        return page_html(report, registry)
    sheets = {section.title: [section.header, *section.rows] for section in report.sections}
    sheets["Summary"] = [[report.title], *([line] for line in report.lines)]
    return cubeout.format_table(path, sheets)


def save(result: Result, path: str | os.PathLike[str], *, registry: Registry | None = None) -> None:
    """Save a result. The file is written whole or not at all.

    Parameters
    ----------
    result
        Capacities, an allocation, a procurement, an analysis, a booking, a status or a ledger.
    path
        The file: .json, .xlsx or .html for all of the result, .csv or .tsv for its first table.
    registry
        The plugins whose format "svg" draws patterns in a page.

    Raises
    ------
    cubeout.InputError
        The name has another ending, or the file cannot be written.
    """
    cubeout.write_files({path: render(report_of(result), path, registry)})
