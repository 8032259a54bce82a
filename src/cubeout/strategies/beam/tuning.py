"""The beam search's parameters. They were tuned on generated BR instances numbered above 100."""

import functools
from array import array

import attrs

#: As in the kernel's structs.pxd.
_CURVE = 1024
#: Making and indexing a block is worth it if the search has this much work for each.
_WORK_A_BLOCK = 20_000
_MOST_BLOCKS = 10_000
_FEWEST_BLOCKS = 400
#: With this many boxes a type, plain stacks are so many that only perfect joins are worth having.
_BOXES_A_TYPE = 6
NO_JOINS = 2.0


@functools.cache
def _curves(powers: tuple[float, float]) -> bytes:
    """Return x ** power at even steps from 0 to 1, for each power. None is 0: that means no fit."""
    points = (max(step / _CURVE, 0.01) ** power for power in powers for step in range(_CURVE + 1))
    return array("f", points).tobytes()


@attrs.frozen(kw_only=True)
class Tuning:
    """How blocks are made and scored. A pair is for before and after the load is `late` full."""

    min_fill: float = 0.98
    max_blocks: int = _MOST_BLOCKS
    late: float = 0.67
    count_power: tuple[float, float] = (0.40, 0.47)
    loss_power: tuple[float, float] = (2.66, 1.46)
    contact_power: tuple[float, float] = (3.70, 2.09)
    tolerance: tuple[float, float] = (0.014, 0.037)
    patience: int = 300
    flat_power: float = 0.0
    uneven: float = 1.0
    #: A bit for each axis along which spaces may be filled from the high end.
    corners: int = 0b111
    #: The weight of each axis in a corner's distance.
    pull: tuple[float, float, float] = (1.0, 1.0, 1.0)
    #: Each block's promise is lessened by up to this share, at random.
    noise: float = 0.0
    seed: int = 0

    @property
    def loss_curves(self) -> bytes:
        return _curves(self.loss_power)

    @property
    def contact_curves(self) -> bytes:
        return _curves(self.contact_power)


def dense(boxes: int, types: int, work: float, *, stops: bool, seed: int) -> Tuning:
    """Return the tuning that fills a container best with so much work."""
    return Tuning(
        min_fill=1.0 if boxes >= _BOXES_A_TYPE * types else 0.98,
        max_blocks=int(min(max(work / _WORK_A_BLOCK, _FEWEST_BLOCKS), _MOST_BLOCKS)),
        # Stops are loaded from the closed end, in walls.
        corners=0b110 if stops else 0b111,
        pull=(3.0, 1.0, 1.0) if stops else (1.0, 1.0, 1.0),
        noise=0.05 if seed else 0.0,
        seed=seed,
    )


def tidy(in_walls: bool) -> Tuning:
    """Return the tuning that keeps a light load together: in walls, or on a pallet in layers."""
    return Tuning(
        min_fill=NO_JOINS,
        max_blocks=_FEWEST_BLOCKS,
        corners=0,
        pull=(4.0, 0.1, 1.0) if in_walls else (0.1, 0.1, 1.0),
    )
