"""What sort of thing a container is, which decides the words for it and what is wise in it."""

from enum import Enum

from cubeout.model.container import Container
from cubeout.model.equipment import SEA_CONTAINERS
from cubeout.model.units import Units

#: In millimetres. A container this long is a vehicle or a sea container, so it has a door.
_WALK_IN_LENGTH = 2700


class Transport(Enum):
    """How a container travels."""

    #: Lifted by its corners, so it must be balanced.
    SEA = "sea"
    #: A trailer, lorry or van, which is loaded from the closed end.
    ROAD = "road"
    #: A carton, pallet or shelf: nobody walks into it.
    UNIT = "unit"


def transport(container: Container, units: Units) -> Transport:
    """Return how `container` travels, as its size and its arrangement tell."""
    if container.length < units.convert(_WALK_IN_LENGTH, "mm"):
        return Transport.UNIT
    if container.id in SEA_CONTAINERS or container.arrange == "spread":
        return Transport.SEA
    return Transport.ROAD
