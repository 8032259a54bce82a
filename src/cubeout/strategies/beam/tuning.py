"""The beam search's parameters.

They were fitted by simultaneous perturbation on generated BR instances numbered above 100.
"""

import functools
import math
from array import array

import attrs

#: As in the kernel's structs.pxd.
_CURVE = 1024
#: Making and indexing a block is worth it if the search has this much work for each.
_WORK_A_BLOCK = 25_000
_MOST_BLOCKS = 30_000
_FEWEST_BLOCKS = 400
#: No block is this full, so none are joined.
_NO_JOINS = 2.0


@functools.cache
def _curve(quarters: int) -> bytes:
    """Return a power of x at even steps from 0 to 1. No point is 0, which would mean no fit."""
    points = (max(step / _CURVE, 0.01) ** (quarters / 4) for step in range(_CURVE + 1))
    return array("f", points).tobytes()


@functools.cache
def _curves(powers: tuple[float, float]) -> bytes:
    """Return both curves. The cache also keeps them alive for the kernel, which points at them."""
    return b"".join(_curve(round(4 * power)) for power in powers)


@attrs.frozen(kw_only=True)
class Tuning:
    """How blocks are made and scored. A pair is for before and after the load is `late` full."""

    #: The least share of a joined block that boxes fill.
    min_fill: float = _NO_JOINS
    max_blocks: int = _FEWEST_BLOCKS
    late: float = 0.7
    #: The powers, in a score, of one over the number of boxes; of a box's base; of the share of
    #: the space that is kept; and of contact.
    count_power: tuple[float, float] = (0.2, 0.2)
    flat_power: float = 0.25
    loss_power: tuple[float, float] = (2.5, 1.5)
    contact_power: tuple[float, float] = (3.0, 2.0)
    #: The power of the share of a space's height that the block fills or can carry.
    bearing_power: tuple[float, float] = (2.5, 1.5)
    #: Under stops, the next one's boxes may start once the stops so far have had their part of
    #: this fill.
    quota_fill: float = math.inf
    #: The fill to expect of the stops that are still to come; and the share of the height that
    #: they can reach which a block must fill or carry, to take floor from them.
    late_fill: float = 0.9
    tail_fill: float = 0.0
    #: A neighbour counts as touching within this share of the block's size.
    tolerance: tuple[float, float] = (0.02, 0.06)
    #: What a score keeps if the block's top is level with no neighbour's.
    uneven: float = 1.0
    #: Blocks still looked at for each one wanted, once enough are found.
    patience: int = 300
    #: A bit for each axis along which spaces may be filled from the high end.
    corners: int = 0
    #: The weight of each axis in a corner's distance.
    pull: tuple[float, float, float] = (1.0, 1.0, 1.0)
    #: Each block's promise is lessened by up to this share, at random.
    noise: float = 0.0
    seed: int = 0

    @property
    def loss_curves(self) -> bytes:
        return _curves(self.loss_power)

    @property
    def bearing_curves(self) -> bytes:
        return _curves(self.bearing_power)

    @property
    def contact_curves(self) -> bytes:
        return _curves(self.contact_power)


def dense(types: int, support: float, work: float, *, stops: bool, seed: int) -> Tuning:
    """Return the tuning that fills a container best, for a cargo, a support rule and an effort."""
    # 0 at 20 types; -1.6 at 3 or fewer, and 1.3 at 100 or more.
    variety = (math.log(min(max(types, 3), 100)) - 3) / 1.2
    carried = round(min(support, 1.0) ** 2, 1)

    def fitted(free: float, free_slope: float, full: float, full_slope: float) -> float:
        """Blend the fits for no support and for full support, each a line in variety."""
        return (1 - carried) * (free + free_slope * variety) + carried * (
            full + full_slope * variety
        )

    rise = math.exp(fitted(0.16, 0.5, 1.9, 0.48))
    return Tuning(
        min_fill=min(fitted(0.983, -0.004, 0.987, -0.008), 1.0),
        max_blocks=int(min(max(work / _WORK_A_BLOCK, _FEWEST_BLOCKS), _MOST_BLOCKS)),
        count_power=(fitted(0.22, -0.1, 0.2, -0.06), fitted(0.5, -0.03, 0.2, -0.04)),
        flat_power=fitted(0.23, 0.04, 0.34, -0.01),
        loss_power=(fitted(2.5, -0.34, 3.5, -0.5), fitted(1.3, -0.55, 1.9, -0.26)),
        contact_power=(fitted(4.1, -0.25, 1.5, 0.0), fitted(2.5, -0.2, 0.8, -0.3)),
        tolerance=(fitted(0.02, 0.004, 0.028, 0.005), fitted(0.064, 0.012, 0.075, 0.0)),
        uneven=min(fitted(1.0, 0.0, 0.84, 0.08), 1.0),
        # Stops are loaded from the closed end.
        corners=0b110 if stops else 0b111,
        pull=(2.0, 1.0, 1.0) if stops else (1.2, 1.0, rise),
        noise=0.05 if seed else 0.0,
        seed=seed,
    )


def tidy(in_walls: bool) -> Tuning:
    """Return the tuning that keeps a light load together: in walls, or on a pallet in layers."""
    return Tuning(pull=(4.0, 0.1, 1.0) if in_walls else (0.1, 0.1, 1.0))


def _times(pair: tuple[float, float], early: float, late: float) -> tuple[float, float]:
    return pair[0] * early, pair[1] * late


def sharing_stops(tuning: Tuning) -> Tuning:
    """Return a tuning for stops whose boxes just fail to fit: each leaves out its awkward ones.

    Otherwise the last stop's odd boxes take room that the first stop's would fill better.
    """
    return attrs.evolve(
        tuning,
        quota_fill=0.76,
        tail_fill=0.77,
        late=0.5,
        patience=100,
        count_power=(tuning.count_power[0] - 0.2, tuning.count_power[1] - 0.28),
        flat_power=tuning.flat_power + 0.3,
        loss_power=_times(tuning.loss_power, 0.45, 0.28),
        contact_power=_times(tuning.contact_power, 0.83, 0.6),
        bearing_power=(5.75, 4.0),
        tolerance=_times(tuning.tolerance, 4.3, 0.8),
        uneven=1.0,
        pull=(2.8, 1.0, 3.4),
    )


def under_bearing(tuning: Tuning) -> Tuning:
    """Return a tuning for boxes that bear only so much: the strong go in first, and low."""
    return attrs.evolve(
        tuning,
        late=0.6,
        count_power=(tuning.count_power[0] - 0.07, tuning.count_power[1] - 0.13),
        flat_power=tuning.flat_power + 0.08,
        loss_power=_times(tuning.loss_power, 0.8, 0.7),
        contact_power=_times(tuning.contact_power, 0.87, 0.75),
        bearing_power=(4.75, 1.75),
        tolerance=_times(tuning.tolerance, 1.45, 0.9),
        uneven=min(tuning.uneven + 0.14, 1.0),
        pull=(0.8 * tuning.pull[0], 1.0, 1.4 * tuning.pull[2]),
    )


def in_layers(tuning: Tuning) -> Tuning:
    """Return a tuning that fills each level before the next."""
    return attrs.evolve(tuning, pull=(*tuning.pull[:2], 1000.0))
