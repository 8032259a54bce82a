"""An integer program, written a row at a time."""

import math
from collections import defaultdict
from collections.abc import Iterable

import highspy

#: A linear expression: pairs of a variable and its coefficient.
Terms = list[tuple[int, float]]


def times(factor: float, terms: Iterable[tuple[int, float]]) -> Terms:
    """Return an expression multiplied by a number."""
    return [(variable, factor * coefficient) for variable, coefficient in terms]


def total(variables: Iterable[int]) -> Terms:
    """Return the sum of some variables."""
    return [(variable, 1.0) for variable in variables]


def _merged(terms: Terms) -> dict[int, float]:
    merged: dict[int, float] = defaultdict(float)
    for variable, coefficient in terms:
        merged[variable] += coefficient
    return merged


class Program:
    """Variables that are at least 0, and rows that bound expressions from above."""

    def __init__(self) -> None:
        self._uppers: list[float] = []
        self._whole: list[bool] = []
        self._rows: list[tuple[dict[int, float], float]] = []

    def variable(self, upper: float = 1, *, whole: bool = True) -> int:
        """Add a variable, by default a binary one."""
        self._uppers.append(upper)
        self._whole.append(whole)
        return len(self._whole) - 1

    def at_most(self, left: Terms, right: Terms, slack: float = 0) -> None:
        """Require left <= right + slack."""
        self._rows.append((_merged(left + times(-1, right)), slack))

    def implies(self, binaries: list[int], left: Terms, right: Terms, most: float) -> None:
        """Require left <= right if all `binaries` are 1. It is never more than `most` above."""
        self.at_most(left + times(most, total(binaries)), right, most * len(binaries))

    def maximising(self, objective: Terms) -> highspy.HighsLp:
        """Return the program in HiGHS's form."""
        model = highspy.HighsLp()
        model.sense_ = highspy.ObjSense.kMaximize
        model.num_col_, model.num_row_ = len(self._whole), len(self._rows)
        gains = _merged(objective)
        model.col_cost_ = [gains[variable] for variable in range(len(self._whole))]
        model.col_lower_, model.col_upper_ = [0.0] * len(self._whole), self._uppers
        kinds = highspy.HighsVarType
        model.integrality_ = [kinds.kInteger if w else kinds.kContinuous for w in self._whole]
        model.row_lower_ = [-math.inf] * len(self._rows)
        model.row_upper_ = [limit for _, limit in self._rows]
        starts = [0]
        for row, _ in self._rows:
            starts.append(starts[-1] + len(row))
        matrix = model.a_matrix_
        matrix.format_, matrix.start_ = highspy.MatrixFormat.kRowwise, starts
        matrix.index_ = [variable for row, _ in self._rows for variable in row]
        matrix.value_ = [value for row, _ in self._rows for value in row.values()]
        return model
