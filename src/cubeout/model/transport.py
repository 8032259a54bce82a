"""What sort of thing a container is, which decides the words for it and what is wise in it."""

from collections.abc import Sequence
from enum import Enum

from cubeout.model.container import Container
from cubeout.model.equipment import SEA_CONTAINERS
from cubeout.model.units import Units

#: In millimetres. A container this long is a vehicle or a sea container, so it has a door.
_WALK_IN_LENGTH = 2700
#: In cubic millimetres: a container below this size is a carton, which is packed in milliseconds.
CARTON = 300_000_000
#: In millimetres. Where no container is longer than this, the sizes are a puzzle's, in no unit.
_PUZZLE = 120


class Transport(Enum):
    """How a container travels."""

    #: Lifted by its corners, so it must be balanced.
    SEA = "sea"
    #: A trailer, lorry or van, which is loaded from the closed end.
    ROAD = "road"
    #: A carton, pallet or shelf: nobody walks into it.
    UNIT = "unit"


def are_cartons(containers: Sequence[Container], units: Units) -> bool:
    """Return whether some containers are those of a parcel order."""
    millimetre = units.convert(1, "mm")
    sides = (side for each in containers for side in (each.length, each.width, each.height))
    return any(side > _PUZZLE * millimetre for side in sides) and all(
        each.volume < CARTON * millimetre**3 and not each.arrange for each in containers
    )


def transport(container: Container, units: Units) -> Transport:
    """Return how `container` travels, as its size and its arrangement tell."""
    if container.length < units.convert(_WALK_IN_LENGTH, "mm"):
        return Transport.UNIT
    if container.id in SEA_CONTAINERS or container.arrange == "spread":
        return Transport.SEA
    return Transport.ROAD
