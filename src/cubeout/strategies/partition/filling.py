"""The search for the most boxes in one container, in stages that each cost more than the last."""

from collections.abc import Iterator

from cubeout.model import limits
from cubeout.strategies.partition import slabs
from cubeout.strategies.partition.blocks import Block, boxes_in
from cubeout.strategies.partition.ceilings import rounded_bound, volume_bound
from cubeout.strategies.partition.cuboids import best_cuts
from cubeout.strategies.partition.hold import Hold
from cubeout.strategies.partition.layer import Stop
from cubeout.strategies.partition.resting import Terraces

#: A first try at a layer gets this share of the work: enough for nearly all everyday sizes.
_GLANCE = 200
#: The three-dimensional cuts get this share, and so do the up to nine layers of a mixed load.
_CUTS, _LAYERS = 2, 20
#: A load too large to list gets this share: its last few boxes in a million matter to no one.
_UNLISTED = 10


class Filling:
    """The best load so far of one container, and what is proven of it.

    Parameters
    ----------
    wanted
        A count past which more boxes are of no use, if there is one.
    work
        The steps for one hard layer. The whole search takes at most about as many.

    Attributes
    ----------
    boxes, blocks
        The count, and blocks with at least that many. Their lowest boxes are the load.
    bound
        No load has more, or none needs to.
    complete
        Whether every pattern of the only kind that can be best was tried.
    """

    def __init__(self, hold: Hold, wanted: int | None, work: int, stop: Stop = None) -> None:
        self.hold, self.work, self.stop = hold, work, stop
        self.blocks: list[Block] = []
        self.boxes = self.bound = 0
        self.complete = False
        self._stages = self._search()
        if not hold.ways:
            return
        self.bound = hold.room[0] * hold.room[1] * hold.room[2]
        for limit in (wanted, hold.payload):
            self._limit(self.bound if limit is None else limit)
        for way in hold.ways:
            self._offer([slabs.grid_of(way, hold.room).repeated(2, 0, hold.tiers(way[2]))])
        if self.boxes > limits.MAX_PLACEMENTS:
            self.work //= _UNLISTED
        if not self.proven:
            self._limit(volume_bound(hold))

    @property
    def proven(self) -> bool:
        """Whether the count meets the bound."""
        return self.boxes >= self.bound

    def advance(self) -> bool:
        """Run the next stage, and return whether there was one worth running."""
        if self.proven or self.complete or (self.stop is not None and self.stop()):
            return False
        return next(self._stages, False)

    def _limit(self, bound: int) -> None:
        self.bound = min(self.bound, bound)

    def _offer(self, blocks: list[Block]) -> None:
        boxes = min(boxes_in(blocks), self.bound)
        if boxes > self.boxes:
            self.boxes, self.blocks = boxes, blocks

    def _try_slabs(self, axis: int, work: int) -> None:
        hold = self.hold
        found = slabs.best_slabs(hold, axis, work, self.stop)
        self._limit(slabs.slab_bound(hold, found, axis))
        if axis == 2:
            for layer in found:
                self._offer(slabs.columns(hold, layer))
            unburdened = hold.tiers(found[0].thickness) == hold.room[2] // found[0].thickness
            self.complete = hold.is_flat and found[0].complete and unburdened
        if self.proven or hold.is_flat:
            return
        if hold.is_free:
            self._offer(slabs.mixed(hold, found, axis))
        elif axis == 2 and hold.bearing is None:
            self._offer(Terraces(hold, found, work // _LAYERS, self.stop).search(self.boxes))

    def _search(self) -> Iterator[bool]:
        hold, glance = self.hold, self.work // _GLANCE
        self._try_slabs(2, glance)
        yield True
        if hold.is_flat:
            self._try_slabs(2, self.work)
            yield True
            return
        for axis in (0, 1):
            self._try_slabs(axis, glance if hold.is_free else 0)
            yield True
        self._limit(rounded_bound(hold))
        yield True
        for work in (glance, self.work // _CUTS):
            self._offer(best_cuts(hold, self.boxes, work, self.stop))
            yield True
        for axis in (2, 0, 1) if hold.is_free else (2,):
            self._try_slabs(axis, self.work // _LAYERS)
            yield True
