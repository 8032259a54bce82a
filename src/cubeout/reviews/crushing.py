"""Whether heavy boxes stand on light ones."""

import numpy as np

from cubeout.model.caution import Caution
from cubeout.model.numbers import plural
from cubeout.reviews.cargo import Cargo

#: Mixed cargo always has somewhat heavier boxes on lighter ones. To be worth a warning, a box must
#: put this many times the other's weight on it, at least so many kilograms, and be so much denser.
_TIMES_THE_WEIGHT, _LEAST_WEIGHT, _TIMES_AS_DENSE = 3, 5, 2


def heavy_on_light(cargo: Cargo) -> Caution | None:
    """Warn of boxes that rest on far lighter ones, unless those say what they bear."""
    weights = cargo.weights
    known = weights[weights > 0]
    if not len(known) or known.max() < max(_LEAST_WEIGHT, _TIMES_THE_WEIGHT * known.min()):
        return None
    upper, lower, area = cargo.layout.contacts
    passed = weights[upper] * area.astype(float) / cargo.layout.resting_area[upper].astype(float)
    density = weights / cargo.volumes
    at_risk = (weights > 0) & np.array([box.max_load is None for box in cargo.layout.boxes])
    heavy = np.flatnonzero(
        at_risk[lower]
        & (passed >= np.maximum(_LEAST_WEIGHT, _TIMES_THE_WEIGHT * weights[lower]))
        & (density[upper] >= _TIMES_AS_DENSE * density[lower])
    )
    if not len(heavy):
        return None
    worst = heavy[(passed[heavy] / weights[lower[heavy]]).argmax()]
    top, bottom = upper[worst], lower[worst]
    tops = np.unique(upper[heavy])
    return Caution(
        "heavy_on_light",
        f"{plural(len(tops), 'box rests on a far lighter one', 'boxes rest on far lighter ones')}: "
        f"{cargo.name(top)}, {cargo.weight(weights[top])}, "
        f"on {cargo.name(bottom)}, {cargo.weight(weights[bottom])}.",
        "Check that the light boxes bear it, and give them a max_load.",
        placements=tuple(tops.tolist()),
    )
