"""Lets the checks of priority and value see the boxes on pallets."""

from collections.abc import Hashable, Sequence
from itertools import islice

from cubeout.model.box import Box
from cubeout.model.placement import Load, trusted_load
from cubeout.model.stages import built_name, built_pallets
from cubeout.stages.loads import LoadCheck
from cubeout.stages.rooms import Rooms
from cubeout.validation.validator import check_load


class Bundles:
    """A plan as one list for each container: what is in it, and then what is on its pallets.

    Twins may swap places within these lists. It answers for the rules whether a swap is allowed.
    """

    def __init__(self, rooms: Rooms, pallets: Sequence[Load], loads: Sequence[Load]) -> None:
        self._rooms, self._loads = rooms, loads
        self._cargo = {built_name(cargo, n): cargo for n, cargo in enumerate(pallets, 1)}
        #: Their `container` is the index of the load.
        self.lists = [
            trusted_load(str(index), (one for part in self._parts(load) for one in part.placements))
            for index, load in enumerate(loads)
        ]

    def _names(self, load: Load) -> list[str]:
        return [one.box for one in load.placements if one.box in self._cargo]

    def _parts(self, load: Load) -> list[Load]:
        return [load, *map(self._cargo.__getitem__, self._names(load))]

    def split(self, bundle: Load) -> tuple[Load, dict[str, Load]]:
        """Return the load that a list stands for, and its pallets' cargo by their names."""
        rest = iter(bundle.placements)
        load, *cargoes = (
            trusted_load(part.container, islice(rest, len(part.placements)))
            for part in self._parts(self._loads[int(bundle.container)])
        )
        return load, dict(zip(self._names(load), cargoes, strict=True))

    def row(self, box: Box) -> Hashable:
        """Return a key that is equal for boxes which no primitive of either stage tells apart."""
        return self._rooms.staging.final.row(box), self._rooms.rules.row(box)

    def accepts(self, load: Load) -> bool:
        """Return whether a container and its pallets keep every rule with the boxes in a list."""
        if load == self.lists[int(load.container)]:
            return True
        rooms, staging = self._rooms, self._rooms.staging
        outer, cargoes = self.split(load)
        for cargo in set(cargoes.values()):
            kinds = {staging.shared(staging.problem.box(one.box)) for one in cargo.placements}
            if len(kinds) > 1 or any(check_load(cargo, rooms.rules.problem, rooms.rules)):
                return False
        built = built_pallets(staging.problem, list(cargoes.values())).values()
        named = {name: each.named(name) for name, each in zip(cargoes, built, strict=True)}
        return not LoadCheck(rooms, named).violations(outer)
