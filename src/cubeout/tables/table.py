"""The public face of tables."""

from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from typing import Any

import attrs

from cubeout.fileio import PathLike, read_file
from cubeout.model.box import Box
from cubeout.model.container import Container
from cubeout.model.units import Units
from cubeout.tables.result import Table


def read_table(
    path: PathLike,
    required: Mapping[str, str] | type[Box] | type[Container],
    optional: Mapping[str, str] | None = None,
    *,
    others: str | None = None,
    units: Units | None = None,
    unitless: bool = False,
    **settings: Any,
) -> Table:
    """Read a CSV, TSV, xlsx, xls or ods file as people save it.

    Parameters
    ----------
    path
        The file.
    required
        The kind of each column by its name: "text", "length", "weight", "count", "number" or
        "flag". A name such as "box|id" has alternatives, and the first is the key. Or the class
        :class:`Box` or :class:`Container`: each row is then the keyword arguments of one.
    optional
        Columns that may be absent or have empty cells.
    others
        The kind of all other columns, whose keys are their headers. By default they are ignored.
    units
        The units to convert to. By default the file's own.
    unitless
        Whether to take lengths and weights that have no unit as they stand, or refuse them.
    **settings
        What settles an ambiguous file, as :func:`table_options` gives it: ``length_unit``,
        ``weight_unit``, ``decimal``, ``encoding``, ``sheet`` and ``column``.

    Returns
    -------
    Table
        The rows, and how they were read.

    Raises
    ------
    InputError
        With every fault, each with its row and column.

    Examples
    --------
    >>> from cubeout import read_table
    >>> table = read_table("docs/examples/cargo.csv", {"id": "text", "height": "length"})
    >>> table.rows[0], table.units.length
    ({'id': 'KT-100', 'height': Decimal('30')}, 'cm')
    """
    from cubeout.tables.column_spec import ColumnSpec, Settings
    from cubeout.tables.reader import read_bytes

    bare = ("length", "weight") if unitless else ()
    request = ColumnSpec.of(required, optional, others=others, units=units, bare=bare, shared=True)
    read = partial(read_bytes, str(path), read_file(path), settings=Settings.of(settings))
    table = read(request)
    if required is Container and "rate" in table.columns:
        from cubeout.tables.cartons import rates_of

        # A rate that states no units is in those of the file.
        stated = read(attrs.evolve(request, units=None)) if units else table
        for row, rate in zip(table.rows, rates_of(stated, table.units), strict=True):
            row.update({"rate": rate} if rate else {})
    return table


def format_table(
    path: PathLike, rows: Iterable[Sequence[object]] | Mapping[str, Iterable[Sequence[object]]]
) -> bytes:
    """Return the content of a table file, in which no text can run as a formula.

    Parameters
    ----------
    path
        A name that ends in .csv, .tsv or .xlsx. Nothing is written to it.
    rows
        The header and then the rows, of text, numbers, booleans and None. Or those of several
        sheets by name, of which CSV and TSV hold only the first.

    Returns
    -------
    bytes
        For :func:`write_files`.

    Raises
    ------
    InputError
        The name has another ending.

    Examples
    --------
    >>> from cubeout import format_table
    >>> format_table(".csv", [["id", "boxes"], ["=1+1", 3]])
    b"id,boxes\\r\\n'=1+1,3\\r\\n"
    """
    from cubeout.tables.writer import format_sheets

    return format_sheets(str(path), rows if isinstance(rows, Mapping) else {"Sheet1": rows})
