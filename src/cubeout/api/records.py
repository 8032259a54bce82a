"""JSON files of a plugin's own, read and written as strictly and exactly as ours."""

from pathlib import Path
from typing import TypeVar

from cubeout.fileio import PathLike, decode, read_file
from cubeout.model.errors import InputError
from cubeout.model.rate import Rate
from cubeout.model.units import Units
from cubeout.schema.jsontext import format_json, parse_json

_T = TypeVar("_T")


def read_record(path: PathLike, cls: type[_T]) -> _T:
    """Return a JSON file as an instance of an attrs class.

    Nothing is coerced and unknown keys are refused.

    Parameters
    ----------
    path
        The file.
    cls
        The class. It may raise InputError itself, with messages that begin with the field's name.

    Returns
    -------
    object
        An instance of `cls`.

    Raises
    ------
    InputError
        With every fault, each with its path.
    """
    from cubeout.schema.reading import structure

    data = read_file(path)
    try:
        return structure(parse_json(decode(data)), cls)
    except InputError as error:
        raise error.at(path) from None


def format_record(data: object) -> str:
    """Return dicts, lists and numbers as JSON text, with decimals as exact JSON numbers.

    Parameters
    ----------
    data
        Dicts, lists, text, numbers and None.

    Returns
    -------
    str
        JSON that ends with a new line.
    """
    return format_json(data)


def load_rate(path: PathLike, units: Units | None = None) -> Rate:
    """Read a carrier's rate from a JSON file.

    Parameters
    ----------
    path
        The file. It holds what a container's `rate` does, and perhaps `units` and `meta`.
    units
        The units of the result, and of a file that states none; mm and kg if left out.

    Returns
    -------
    Rate
        The rate, in `units`.

    Raises
    ------
    InputError
        With every fault, each with its path.

    Examples
    --------
    >>> import cubeout
    >>> text = '{"units": {"weight": "g"}, "bands": [{"up_to": 2000, "price": 5.4}]}'
    >>> cubeout.write_files({"rate.json": text})
    >>> print(cubeout.load_rate("rate.json").bands[0].up_to)
    2
    """
    from cubeout.tables.cartons import read_rate_file

    return read_rate_file(Path(path), units or Units(), units or Units())
