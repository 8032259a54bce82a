"""The best arrangements found so far for one cargo, and the check that each must pass."""

from cubeout.arrangement.cargo import Arranged, Cargo
from cubeout.arrangement.moves import heavy_low, slid, trimmed
from cubeout.model.placement import Load
from cubeout.strategies.beam.effort import Meter

#: The work of surveying a load: so much a call, and a box. Reviewing or checking it takes more.
_SURVEY, _SURVEY_A_BOX = 60_000, 8_000
_CHECK, _CHECK_A_BOX = 600_000, 15_000


class Shortlist:
    """Each load in it is better than the one before. Checks wait where they will likely pass."""

    def __init__(self, cargo: Cargo, meter: Meter, found: Load) -> None:
        self.cargo, self.meter = cargo, meter
        self._loads = [cargo.survey(found)]
        self._reviewed = False

    @property
    def best(self) -> Arranged:
        return self._loads[-1]

    def _charge(self, a_call: float, a_box: float) -> None:
        self.meter.charge(a_call + a_box * self.cargo.counts.total())

    def _keep_if_better(self, found: Arranged, *, sure: bool) -> bool:
        if not self._reviewed and self.meter.left:
            self._loads[-1], self._reviewed = self.cargo.reviewed(self.best), True
        if found.key >= self.best.key:
            return False
        if self._reviewed and not self.cargo.is_parcel:
            self._charge(_CHECK, _CHECK_A_BOX)
            found = self.cargo.reviewed(found)
        if found.key >= self.best.key or not (sure or self.cargo.context.passes(found.load)):
            return False
        self._loads.append(found)
        return True

    def _keep_slid(self, found: Arranged) -> bool:
        moved = slid(self.cargo, found)
        return self._keep_if_better(self.cargo.survey(moved) if moved else found, sure=False)

    def consider(self, found: Arranged, *, sure: bool) -> bool:
        """Keep a load, or the same layout a little changed, if it is the best so far."""
        kept, cargo = False, self.cargo
        if not cargo.container.placed:
            if cargo.leans(found.figures) and (turned := trimmed(cargo, found.load)):
                self._charge(2 * _SURVEY, 2 * _SURVEY_A_BOX)
                kept = self._keep_slid(cargo.survey(turned))
            changed = slid(cargo, found)
            if cargo.arrange == "height" and found.figures.high[2] <= self.best.figures.high[2]:
                changed = heavy_low(cargo, changed or found.load) or changed
            if changed:
                self._charge(_SURVEY, _SURVEY_A_BOX)
                kept |= self._keep_if_better(cargo.survey(changed), sure=cargo.context.movable)
        return (found is not self.best and self._keep_if_better(found, sure=sure)) or kept

    def offer(self, load: Load | None, *, sure: bool = True) -> bool:
        """Return whether a load is the best so far. It is `sure` if its maker keeps every rule."""
        if load is None:
            return False
        self._charge(_SURVEY, _SURVEY_A_BOX)
        return self.consider(self.cargo.survey(load), sure=sure)

    def winner(self) -> Load | None:
        """Return the best load that keeps every rule."""
        loads = (found.load for found in reversed(self._loads))
        return next(filter(self.cargo.context.passes, loads), None)
