"""Chooses among many loads by set covering on HiGHS.

The linear program's dual prices say which boxes are hard to place, and the beam search makes new
loads for those prices (column generation: Gilmore and Gomory, 1961; Zhu, Huang and Lim, 2012).
"""

import math
from collections import Counter
from collections.abc import Iterable, Sequence

import highspy
import numpy as np

from cubeout.instance.boxes import Counts
from cubeout.strategies.beam.multi.value_correction import ValueCorrection, take
from cubeout.strategies.beam.rounds import Pattern
from cubeout.toolkit.highs import HighsSolver, run_highs

#: Leaving a box out costs as much as this many of the dearest container.
_PENALTY = 10.0
#: The work counted for a linear program: so much a call, and so much for each entry in its matrix.
_LP_WORK, _LP_WORK_AN_ENTRY = 300_000, 1_000
#: The work counted for an integer program, likewise, and its nodes where there is no time limit.
_MIP_WORK, _MIP_WORK_AN_ENTRY, _MIP_NODES = 20_000_000, 50_000, 200
_TOLERANCE = 1e-6


def _within(pattern: Pattern, left: Counts) -> bool:
    return all(count <= left.get(item, 0) for item, count in pattern.counts.items())


class Pool:
    """Every different load that has been made."""

    def __init__(self, sequencer: ValueCorrection) -> None:
        self.sequencer, self.instance, self.meter = sequencer, sequencer.instance, sequencer.meter
        self.loads: dict[object, Pattern] = {}
        self._kinds = {bin.id: bin for bin in self.instance.bins}

    def add(self, patterns: Iterable[Pattern]) -> None:
        for pattern in patterns:
            if pattern.sound and pattern.counts:
                self.loads.setdefault((pattern.bin, *sorted(pattern.counts.items())), pattern)

    def _model(self, loads: Sequence[Pattern], left: Counts, used: Counter[str]) -> highspy.HighsLp:
        """Return the program: rows for types and containers, columns for loads and shortfalls."""
        bins, prices = self._kinds.values(), self.sequencer.prices
        rows: dict[object, int] = {key: row for row, key in enumerate([*left, *self._kinds])}
        starts, indexes = [0], list[int]()
        entries: list[float] = []
        for pattern in loads:
            useful = {rows[i]: min(n, left[i]) for i, n in pattern.counts.items() if i in left}
            indexes += [*useful, rows[pattern.bin.id]]
            entries += [*useful.values(), 1]
            starts.append(len(indexes))
        starts += range(len(indexes) + 1, len(indexes) + len(left) + 1)
        model = highspy.HighsLp()
        model.sense_ = highspy.ObjSense.kMaximize
        model.num_col_, model.num_row_ = len(loads) + len(left), len(rows)
        costs = [0.0 if each.bin.fixed else self.sequencer.price(each) for each in loads]
        model.col_cost_ = -np.array(costs + [_PENALTY * max(prices.values())] * len(left))
        model.col_lower_, model.col_upper_ = (
            np.zeros(model.num_col_),
            np.full(model.num_col_, np.inf),
        )
        model.row_lower_ = np.array([*left.values()] + [0] * len(bins), float)
        stocks = [math.inf if bin.stock is None else bin.stock - used[bin.id] for bin in bins]
        model.row_upper_ = np.array([math.inf] * len(left) + stocks)
        model.a_matrix_.start_ = starts
        model.a_matrix_.index_ = indexes + list(range(len(left)))
        model.a_matrix_.value_ = entries + [1] * len(left)
        return model

    def _relax(
        self, loads: Sequence[Pattern], left: Counts, used: Counter[str]
    ) -> tuple[list[float], list[float]] | None:
        """Return how often the linear program uses each load, and its price for each row."""
        model = self._model(loads, left, used)
        solver = HighsSolver(model, presolve="off")
        values, _, _ = solver.solve(self.meter.job)
        self.meter.charge(_LP_WORK + _LP_WORK_AN_ENTRY * len(model.a_matrix_.index_))
        if values is None or solver.duals is None:
            return None
        return values[: len(loads)], [abs(dual) for dual in solver.duals]

    def _generate(
        self, left: Counts, used: Counter[str], work: float, end: float
    ) -> list[tuple[float, Pattern]]:
        """Add loads while the prices call for them, and return how often each is used."""
        instance, sequencer = self.instance, self.sequencer
        bins = [bin for bin in instance.bins if bin.stock is None or used[bin.id] < bin.stock]
        while True:
            loads = [each for each in self.loads.values() if _within(each, left)]
            relaxed = self._relax(loads, left, used)
            if relaxed is None:
                return []
            duals = dict(zip([*left, *self._kinds], relaxed[1], strict=True))
            # Boxes without a price still fill the gaps, which makes a load useful more often.
            floor = _TOLERANCE * max(relaxed[1]) / instance.volumes[0] or _TOLERANCE
            values = [duals.get(i, 0) + floor * volume for i, volume in enumerate(instance.volumes)]
            known = len(self.loads)
            for bin in bins if self.meter.spent < end and self.meter.left else ():
                found = sequencer.fill(bin, left, work, values)
                gain = sum(duals[item] * count for item, count in found.counts.items())
                if gain > (sequencer.price(found) + duals[bin.id]) * (1 + _TOLERANCE):
                    self.add([found])
            if len(self.loads) == known:
                return list(zip(relaxed[0], loads, strict=True))

    def dive(self, work_a_load: float, work: float) -> list[Pattern]:
        """Return the start of a plan: settle the loads that are used most, and price again."""
        end = self.meter.spent + work
        left, used = dict(self.instance.demand), Counter[str]()
        plan: list[Pattern] = []
        while left and self.meter.spent < end and self.meter.left:
            usage = self._generate(left, used, work_a_load, (self.meter.spent + end) / 2)
            usage.sort(key=lambda pair: -pair[0])
            if not usage or usage[0][0] < _TOLERANCE:
                break
            for number, (share, pattern) in enumerate(usage):
                times = max(int(share + _TOLERANCE), number == 0)
                times = min(times, *(left.get(i, 0) // n for i, n in pattern.counts.items()))
                if times and (pattern.bin.stock or math.inf) >= used[pattern.bin.id] + times:
                    plan += [pattern] * times
                    used[pattern.bin.id] += times
                    take(left, pattern, times)
                elif number == 0:
                    return plan
        return plan

    def choose(self, work_a_load: float, share: float) -> list[Pattern]:
        """Return the start of a plan from the integer program, given `share` of the time left."""
        loads, left = list(self.loads.values()), dict(self.instance.demand)
        model = self._model(loads, left, Counter())
        kinds = highspy.HighsVarType
        model.integrality_ = [kinds.kInteger] * len(loads) + [kinds.kContinuous] * len(left)
        values, _, _ = run_highs(model, self.meter.job, nodes=_MIP_NODES, share=share)
        self.meter.charge(_MIP_WORK + _MIP_WORK_AN_ENTRY * sum(len(each.counts) for each in loads))
        plan: list[Pattern] = []
        surplus = []
        for pattern, times in zip(loads, values or (), strict=False):
            whole = min(round(times), *(left.get(i, 0) // n for i, n in pattern.counts.items()))
            if whole:
                plan += [pattern] * whole
                take(left, pattern, whole)
            surplus += [pattern] * (round(times) - whole)
        # Taking boxes out of a load could leave others unsupported, so it is packed afresh.
        for pattern in surplus:
            wanted = {i: min(n, left[i]) for i, n in pattern.counts.items() if i in left}
            smaller = self.sequencer.fill(pattern.bin, wanted, work_a_load)
            if smaller.counts and smaller.sound:
                plan.append(smaller)
                take(left, smaller)
        return plan
