"""The search for the most boxes in one container, in stages that each cost more than the last."""

from collections.abc import Iterator

from cubeout.model import limits
from cubeout.strategies.partition import slabs
from cubeout.strategies.partition.blocks import Block, boxes_in
from cubeout.strategies.partition.cuboids import best_cuts
from cubeout.strategies.partition.identical_instance import IdenticalInstance
from cubeout.strategies.partition.layer import Stop
from cubeout.strategies.partition.resting import Terraces
from cubeout.strategies.partition.upper_bounds import rounded_bound, volume_bound

#: A first try at a layer gets this share of the work: enough for nearly all everyday sizes.
_GLANCE = 200
#: The three-dimensional cuts get this share, and so do the up to nine layers of a mixed load.
_CUTS, _LAYERS = 2, 20
#: A load too large to list gets this share: its last few boxes in a million matter to no one.
_UNLISTED = 10


class CapacitySearch:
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

    def __init__(
        self, instance: IdenticalInstance, wanted: int | None, work: int, stop: Stop = None
    ) -> None:
        self.instance, self.work, self.stop = instance, work, stop
        self.blocks: list[Block] = []
        self.boxes = self.bound = 0
        self.complete = False
        self._stages = self._search()
        if not instance.orientations:
            return
        self.bound = instance.room[0] * instance.room[1] * instance.room[2]
        for limit in (wanted, instance.payload):
            self._limit(self.bound if limit is None else limit)
        for orientation in instance.orientations:
            self._offer(
                [
                    slabs.grid_of(orientation, instance.room).repeated(
                        2, 0, instance.tiers(orientation[2])
                    )
                ]
            )
        if self.boxes > limits.MAX_PLACEMENTS:
            self.work //= _UNLISTED
        if not self.proven:
            self._limit(volume_bound(instance))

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
        instance = self.instance
        found = slabs.best_slabs(instance, axis, work, self.stop)
        self._limit(slabs.slab_bound(instance, found, axis))
        if axis == 2:
            for layer in found:
                self._offer(slabs.columns(instance, layer))
            unburdened = (
                instance.tiers(found[0].thickness) == instance.room[2] // found[0].thickness
            )
            self.complete = instance.is_flat and found[0].complete and unburdened
        if self.proven or instance.is_flat:
            return
        if instance.is_free:
            self._offer(slabs.mixed(instance, found, axis))
        elif axis == 2 and not instance.in_columns:
            self._offer(Terraces(instance, found, work // _LAYERS, self.stop).search(self.boxes))

    def _search(self) -> Iterator[bool]:
        instance, glance = self.instance, self.work // _GLANCE
        self._try_slabs(2, glance)
        yield True
        if instance.is_flat:
            self._try_slabs(2, self.work)
            yield True
            return
        for axis in (0, 1):
            self._try_slabs(axis, glance if instance.is_free else 0)
            yield True
        self._limit(rounded_bound(instance))
        yield True
        for work in (glance, self.work // _CUTS):
            self._offer(best_cuts(instance, self.boxes, work, self.stop))
            yield True
        for axis in (2, 0, 1) if instance.is_free else (2,):
            self._try_slabs(axis, self.work // _LAYERS)
            yield True
