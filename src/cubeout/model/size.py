"""The three sizes of a carton, and which of them are cut to the cargo."""

from collections.abc import Iterable, Iterator
from decimal import Decimal

import attrs

from cubeout.model import fields
from cubeout.model.errors import InputError
from cubeout.model.numbers import EXACT

SIDES = ("length", "width", "height")


@attrs.frozen(field_transformer=fields.named)
class Size:
    """Three sizes.

    Parameters
    ----------
    length, width, height : length
        Along x, y and z.
    """

    length: Decimal = attrs.field(converter=fields.extent)
    width: Decimal = attrs.field(converter=fields.extent)
    height: Decimal = attrs.field(converter=fields.extent)

    def __iter__(self) -> Iterator[Decimal]:
        return iter((self.length, self.width, self.height))

    @property
    def volume(self) -> Decimal:
        """The product of the three."""
        return EXACT.multiply(EXACT.multiply(self.length, self.width), self.height)


def _sides(values: Iterable[str]) -> tuple[str, ...]:
    named = {fields.one_of(value, SIDES, "a side") for value in fields.items(values)}
    if not named:
        raise InputError("there must be at least one")
    return tuple(side for side in SIDES if side in named)


fields.describe(_sides, type="array", minItems=1, items={"enum": list(SIDES)})


@attrs.frozen(field_transformer=fields.named)
class MadeToSize:
    """How a carton is cut down to its cargo. The container's own sizes are the largest.

    Parameters
    ----------
    sides
        Those of "length", "width" and "height" that are cut; all three, if left out.
    step : length or None
        A side that is cut is a multiple of this, inside.
    """

    sides: tuple[str, ...] = attrs.field(default=SIDES, converter=_sides)
    step: Decimal | None = attrs.field(default=None, converter=fields.optional_size)


@attrs.frozen
class Catalogue(MadeToSize):
    """Stands for `made_to_size` where an engine is to choose among some sizes alone."""

    sizes: tuple[Size, ...] = attrs.field(kw_only=True)
