"""Problems and plans to and from pandas data frames. pandas is imported only when they are used."""

from collections.abc import Callable, Mapping
from typing import Any

from cubeout.model.plan import Plan
from cubeout.model.problem import Problem

__all__ = ["from_frame", "to_frame"]


def to_frame(document: Problem | Plan, part: str | None = None, *, exact: bool = False) -> Any:
    """Return a part of a problem or a plan as a pandas data frame.

    Parameters
    ----------
    document
        The problem or the plan.
    part
        "boxes" (a problem's default) or "containers", whose headers carry the units, as in
        ``length_cm``; or of a plan, "placements" (its default) or "unpacked".
    exact
        Whether numbers stay decimals. By default they are floats, which keep 15 digits.

    Returns
    -------
    pandas.DataFrame
        A row for each box, container or placement. What does not suit a cell is left out: a
        container's obstacles, its contour and the boxes placed in it.

    Raises
    ------
    InputError
        The document has no such part.

    Examples
    --------
    >>> import cubeout
    >>> problem = cubeout.load_problem("docs/examples/van.json")
    >>> len(cubeout.to_frame(problem, "containers"))
    1
    """
    from cubeout.frames.writing import make_frame

    return make_frame(document, part, exact=exact)


def from_frame(
    frame: Any,
    containers: Any = None,
    *,
    problem: Problem | None = None,
    constraints: Mapping[str, Any] | None = None,
    note: Callable[[str], object] | None = None,
    **settings: Any,
) -> Any:
    """Return the :class:`Problem` in a data frame of boxes, or the :class:`Plan` in placements.

    Columns are recognised as in a cargo list, and messages count rows from 0.

    Parameters
    ----------
    frame
        A pandas data frame.
    containers
        For boxes: a data frame of containers, or what :func:`load` takes, such as ["40hc"].
    problem
        For placements: the problem that they answer. Check the plan with :func:`validate`.
    constraints
        For boxes: the settings of rules, as in :class:`Problem`.
    note
        Called with each line that says how the frame was read. By default they are logged.
    **settings
        As :func:`load` takes for a cargo list, such as ``length_unit="cm"``.

    Returns
    -------
    Problem or Plan
        A plan if `problem` is given.

    Raises
    ------
    InputError
        With every fault, each with its row and column.

    Examples
    --------
    >>> import cubeout, pandas
    >>> frame = pandas.DataFrame({"SKU": ["kettle"], "Size (cm)": ["60x40x30"], "Qty": [160]})
    >>> cubeout.from_frame(frame, ["20ft"]).box("kettle").quantity
    160
    """
    import logging

    from cubeout.frames.reading import read_plan, read_problem
    from cubeout.model.errors import InputError

    note = note or logging.getLogger("cubeout").info
    if problem is None:
        return read_problem(frame, containers, constraints or {}, settings, note)
    if containers is not None or constraints is not None:
        raise InputError("a plan's containers and constraints are those of its problem")
    return read_plan(frame, problem, settings, note)
