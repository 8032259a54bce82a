"""Chooses among many loads by set covering on HiGHS.

The linear program's dual prices say which boxes are hard to place, and the beam search makes new
loads for those prices (column generation: Gilmore and Gomory, 1961; Zhu, Huang and Lim, 2012).
"""

import math
from collections import Counter
from collections.abc import Iterable, Sequence

import highspy
import numpy as np

from cubeout.plugin.highs import run_highs
from cubeout.strategies.beam.cargo import Counts, Hold
from cubeout.strategies.beam.rounds import Filling
from cubeout.strategies.fleet.sequence import Sequencer, take

#: Leaving a box out costs as much as this many of the dearest container.
_PENALTY = 10.0
#: The work counted for a linear program: so much a call, and so much for each entry in its matrix.
_LP_WORK, _LP_WORK_AN_ENTRY = 300_000, 1_000
#: The work counted for an integer program, likewise, and its nodes where there is no time limit.
_MIP_WORK, _MIP_WORK_AN_ENTRY, _MIP_NODES = 20_000_000, 50_000, 200
_TOLERANCE = 1e-6


def _within(filling: Filling, left: Counts) -> bool:
    return all(count <= left.get(item, 0) for item, count in filling.counts.items())


class Pool:
    """Every different load that has been made."""

    def __init__(self, sequencer: Sequencer) -> None:
        self.sequencer, self.cargo, self.meter = sequencer, sequencer.cargo, sequencer.meter
        self.loads: dict[object, Filling] = {}

    def add(self, fillings: Iterable[Filling]) -> None:
        for filling in fillings:
            if filling.sound and filling.counts:
                self.loads.setdefault((filling.hold, *sorted(filling.counts.items())), filling)

    def _model(
        self, loads: Sequence[Filling], left: Counts, used: Counter[Hold]
    ) -> highspy.HighsLp:
        """Return the program: rows for types and containers, columns for loads and shortfalls."""
        holds, prices = self.cargo.holds, self.sequencer.prices
        rows: dict[object, int] = {key: row for row, key in enumerate([*left, *holds])}
        starts, indexes = [0], list[int]()
        entries: list[float] = []
        for filling in loads:
            useful = {rows[i]: min(n, left[i]) for i, n in filling.counts.items() if i in left}
            indexes += [*useful, rows[filling.hold]]
            entries += [*useful.values(), 1]
            starts.append(len(indexes))
        starts += range(len(indexes) + 1, len(indexes) + len(left) + 1)
        model = highspy.HighsLp()
        model.sense_ = highspy.ObjSense.kMaximize
        model.num_col_, model.num_row_ = len(loads) + len(left), len(rows)
        costs = [0.0 if each.hold.fixed else prices[each.hold] for each in loads]
        model.col_cost_ = -np.array(costs + [_PENALTY * max(prices.values())] * len(left))
        model.col_lower_, model.col_upper_ = (
            np.zeros(model.num_col_),
            np.full(model.num_col_, np.inf),
        )
        model.row_lower_ = np.array([*left.values()] + [0] * len(holds), float)
        stocks = [math.inf if hold.stock is None else hold.stock - used[hold] for hold in holds]
        model.row_upper_ = np.array([math.inf] * len(left) + stocks)
        model.a_matrix_.start_ = starts
        model.a_matrix_.index_ = indexes + list(range(len(left)))
        model.a_matrix_.value_ = entries + [1] * len(left)
        return model

    def _relax(
        self, loads: Sequence[Filling], left: Counts, used: Counter[Hold]
    ) -> tuple[list[float], list[float]] | None:
        """Return how often the linear program uses each load, and its price for each row."""
        solver = highspy.Highs()
        solver.setOptionValue("output_flag", False)
        solver.setOptionValue("presolve", "off")
        solver.setOptionValue("time_limit", self.meter.job.time_left() or math.inf)
        solver.passModel(self._model(loads, left, used))
        solver.run()
        self.meter.charge(_LP_WORK + _LP_WORK_AN_ENTRY * solver.getNumNz())
        if solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return None
        solution = solver.getSolution()
        return solution.col_value[: len(loads)], [abs(dual) for dual in solution.row_dual]

    def _generate(
        self, left: Counts, used: Counter[Hold], work: float, end: float
    ) -> list[tuple[float, Filling]]:
        """Add loads while the prices call for them, and return how often each is used."""
        cargo, sequencer = self.cargo, self.sequencer
        holds = [hold for hold in cargo.holds if hold.stock is None or used[hold] < hold.stock]
        while True:
            loads = [each for each in self.loads.values() if _within(each, left)]
            relaxed = self._relax(loads, left, used)
            if relaxed is None:
                return []
            duals = dict(zip([*left, *cargo.holds], relaxed[1], strict=True))
            # Boxes without a price still fill the gaps, which makes a load useful more often.
            floor = _TOLERANCE * max(relaxed[1]) / cargo.volumes[0] or _TOLERANCE
            values = [duals.get(i, 0) + floor * volume for i, volume in enumerate(cargo.volumes)]
            known = len(self.loads)
            for hold in holds if self.meter.spent < end and self.meter.left else ():
                found = sequencer.fill(hold, left, work, values)
                gain = sum(duals[item] * count for item, count in found.counts.items())
                if gain > (sequencer.prices[hold] + duals[hold]) * (1 + _TOLERANCE):
                    self.add([found])
            if len(self.loads) == known:
                return list(zip(relaxed[0], loads, strict=True))

    def dive(self, work_a_load: float, work: float) -> list[Filling]:
        """Return the start of a plan: settle the loads that are used most, and price again."""
        end = self.meter.spent + work
        left, used = dict(self.cargo.demand), Counter[Hold]()
        plan: list[Filling] = []
        while left and self.meter.spent < end and self.meter.left:
            usage = self._generate(left, used, work_a_load, (self.meter.spent + end) / 2)
            usage.sort(key=lambda pair: -pair[0])
            if not usage or usage[0][0] < _TOLERANCE:
                break
            for number, (share, filling) in enumerate(usage):
                times = max(int(share + _TOLERANCE), number == 0)
                times = min(times, *(left.get(i, 0) // n for i, n in filling.counts.items()))
                if times and (filling.hold.stock or math.inf) >= used[filling.hold] + times:
                    plan += [filling] * times
                    used[filling.hold] += times
                    take(left, filling, times)
                elif number == 0:
                    return plan
        return plan

    def choose(self, work_a_load: float, share: float) -> list[Filling]:
        """Return the start of a plan from the integer program, given `share` of the time left."""
        loads, left = list(self.loads.values()), dict(self.cargo.demand)
        model = self._model(loads, left, Counter())
        kinds = highspy.HighsVarType
        model.integrality_ = [kinds.kInteger] * len(loads) + [kinds.kContinuous] * len(left)
        values, _, _ = run_highs(model, self.meter.job, nodes=_MIP_NODES, share=share)
        self.meter.charge(_MIP_WORK + _MIP_WORK_AN_ENTRY * sum(len(each.counts) for each in loads))
        plan: list[Filling] = []
        surplus = []
        for filling, times in zip(loads, values or (), strict=False):
            whole = min(round(times), *(left.get(i, 0) // n for i, n in filling.counts.items()))
            if whole:
                plan += [filling] * whole
                take(left, filling, whole)
            surplus += [filling] * (round(times) - whole)
        # Taking boxes out of a load could leave others unsupported, so it is packed afresh.
        for filling in surplus:
            wanted = {i: min(n, left[i]) for i, n in filling.counts.items() if i in left}
            smaller = self.sequencer.fill(filling.hold, wanted, work_a_load)
            if smaller.counts and smaller.sound:
                plan.append(smaller)
                take(left, smaller)
        return plan
