"""Every kind of primitive."""

from cubeout.primitives.allowed import Allowed
from cubeout.primitives.balance import AxleLimits, Balance
from cubeout.primitives.base import Primitive
from cubeout.primitives.bearing import Bearing
from cubeout.primitives.height import HeightRange
from cubeout.primitives.parcel import Cut, Priced
from cubeout.primitives.preference import Preference
from cubeout.primitives.resource import Resource
from cubeout.primitives.resting import RestsOn, Support
from cubeout.primitives.room import Gaps, InPlace
from cubeout.primitives.shapes import Cylinders, InContour, Nests, Obstacles
from cubeout.primitives.sharing import Conflict, Together
from cubeout.primitives.unloading import UnloadOrder

PRIMITIVES: tuple[type[Primitive], ...] = (
    Allowed,
    AxleLimits,
    Balance,
    Bearing,
    Conflict,
    Cut,
    Cylinders,
    Gaps,
    HeightRange,
    InContour,
    InPlace,
    Nests,
    Obstacles,
    Preference,
    Priced,
    Resource,
    RestsOn,
    Support,
    Together,
    UnloadOrder,
)
