"""Containers, trailers and pallets by name, with typical sizes."""

import re
from decimal import ROUND_FLOOR, Decimal
from functools import lru_cache
from typing import Any, ClassVar, NamedTuple

import attrs

from cubeout.model.container import Container, Door
from cubeout.model.errors import InputError, suggest
from cubeout.model.numbers import EXACT, show, tidy
from cubeout.model.units import Units


class _Spec(NamedTuple):
    inside: tuple[int, int, int]
    payload: int | None
    door: tuple[int, int] | None = None
    length_unit: str = "mm"
    weight_unit: str = "kg"
    contour: tuple[tuple[int, int], ...] | None = None
    tare: int = 0


#: A pallet has no height of its own: these keep deck and cargo to the usual 1800 mm or 72 in.
EQUIPMENT = {
    "20ft": _Spec((5896, 2350, 2393), 28180, (2340, 2274)),
    "40ft": _Spec((12032, 2350, 2392), 26730, (2340, 2274)),
    "40hc": _Spec((12032, 2350, 2697), 26540, (2340, 2580)),
    "45hc": _Spec((13556, 2347, 2696), 25660, (2340, 2580)),
    "13.6m": _Spec((13620, 2480, 2700), 24000),
    "53ft": _Spec((630, 100, 108), 45000, None, "in", "lb"),
    "eur1": _Spec((1200, 800, 1656), 1500),
    "eur2": _Spec((1200, 1000, 1638), 1250),
    "gma": _Spec((48, 40, 66), None, None, "in", "lb"),
    "463l": _Spec((104, 84, 96), 10000, None, "in", "lb"),
    # Contours and weights: Brandt's air cargo load planning data (ACLPP).
    "ld3": _Spec(
        (1440, 1950, 1530),
        1518,
        contour=((0, 0), (1500, 0), (1950, 500), (1950, 1530), (0, 1530)),
        tare=70,
    ),
    "pmc-lower": _Spec(
        (2430, 4050, 1530),
        4972,
        contour=((440, 0), (3610, 0), (4050, 500), (4050, 1530), (0, 1530), (0, 500)),
        tare=130,
    ),
    "pmc-md11": _Spec(
        (3170, 2430, 2440),
        6673,
        contour=((0, 0), (2430, 0), (2430, 1576), (1750, 2440), (0, 2440)),
        tare=130,
    ),
}
SEA_CONTAINERS = ("20ft", "40ft", "40hc", "45hc")
#: The height of each empty pallet, in its own unit.
_DECKS = {"eur1": 144, "eur2": 162, "gma": 6}
_ALIASES = {
    "20": "20ft",
    "20gp": "20ft",
    "40": "40ft",
    "40gp": "40ft",
    "40hq": "40hc",
    "45hq": "45hc",
    "13.6mtrailer": "13.6m",
    "53fttrailer": "53ft",
    "eur": "eur1",
    "euro": "eur1",
    "ake": "ld3",
    "pmclower": "pmc-lower",
    "pmcmd11": "pmc-md11",
}
_SIDE = r"(\d{1,12}(?:\.\d{1,18})?)"
_SIZES = re.compile(rf"{_SIDE}[x×*]{_SIDE}[x×*]{_SIDE}(mm|cm|m|in|ft)?")
#: A converted limit is rounded down to this, so that the real container is never smaller.
_PLACE = Decimal("0.000001")
_UNMEASURED = frozenset({"id", "quantity", "cost", "arrange", "meta"})


def deck_height(name: str, units: Units) -> Decimal:
    """Return the height of a named pallet when it is empty; 0 for any other name."""
    if name not in _DECKS:
        return Decimal(0)
    return tidy(
        units.convert(_DECKS[name], EQUIPMENT[name].length_unit).quantize(_PLACE, None, EXACT)
    )


def _fields(container: Container) -> dict[str, Any]:
    return {field.name: getattr(container, field.name) for field in attrs.fields(Container)}


class _Measured(Container):
    """A container whose figures are in known units.

    Its class holds them, so that they outlast `attrs.evolve` and are no field of any file.
    """

    __slots__ = ()
    #: The arguments of `equipment` that made it.
    origin: ClassVar[tuple[str, Units | None]]

    def __eq__(self, other: object) -> bool:
        return _fields(self) == _fields(other) if isinstance(other, Container) else NotImplemented

    def __ne__(self, other: object) -> bool:
        return not self == other

    __hash__ = Container.__hash__

    def __reduce__(self) -> tuple[Any, ...]:
        return _measured, (self.origin, _fields(self))


@lru_cache(maxsize=256)
def _class_of(origin: tuple[str, Units | None]) -> type[Container]:
    return type("Container", (_Measured,), {"__slots__": (), "origin": origin})


def _measured(origin: tuple[str, Units | None], values: dict[str, Any]) -> Container:
    return _class_of(origin)(**values)


def in_units(container: Container, units: Units) -> Container:
    """Return a container for use in `units`. Only one from `equipment` can be in others."""
    if not isinstance(container, _Measured):
        return container
    name, stated = container.origin
    made, wanted = (_fields(_look_up(name, each)) for each in (stated or Units(), units))
    given = _fields(container)
    if made == wanted:
        return Container(**given)
    # Which units were meant for a figure that was changed cannot be told.
    if stated is None and all(given[key] == made[key] for key in given.keys() - _UNMEASURED):
        return Container(**{**wanted, **{key: given[key] for key in _UNMEASURED}})
    own = stated or Units()
    raise InputError(
        f"{show(container.id)} is in {own.length} and {own.weight}, and the boxes are in "
        f"{units.length} and {units.weight}. Give equipment() and the boxes the same units"
    )


def equipment(name: str, units: Units | None = None) -> Container:
    """Return a container by its name, or from its inside sizes.

    Change a figure with :func:`attrs.evolve`: carriers differ by a few millimetres.

    Parameters
    ----------
    name
        20ft, 40ft, 40hc, 45hc, 13.6m, 53ft, eur1, eur2, gma, 463l, ld3, pmc-lower or
        pmc-md11; or sizes such as "320x170x180" or "3.2x1.7x1.8m".
    units
        The units of the result, and of sizes given without one; mm and kg if left out. A
        problem in other units converts the result if this was left out and no measure has been
        changed, and otherwise refuses it.

    Returns
    -------
    Container
        With its door and weight limit, if it is named, and in any number.

    Raises
    ------
    InputError
        The name is unknown. The message suggests the nearest.

    Examples
    --------
    >>> from cubeout import Units, equipment
    >>> equipment("40hc", Units("cm")).length
    Decimal('1203.2')
    """
    found = _look_up(name, units or Units())
    sizes = _SIZES.fullmatch(found.id)
    return found if sizes and not sizes[4] else _measured((found.id, units), _fields(found))


def _look_up(name: str, target: Units) -> Container:
    def convert(value: int | str, unit: str) -> Decimal:
        converted = target.convert(value, unit)
        if unit in (target.length, target.weight):
            return converted
        return tidy(converted.quantize(_PLACE, ROUND_FLOOR, EXACT))

    key = re.sub(r"[\s'_]|(?<=\w)-", "", name.lower())
    if sizes := _SIZES.fullmatch(key):
        length, width, height = (convert(sizes[i], sizes[4] or target.length) for i in (1, 2, 3))
        return Container(key, length, width, height)
    key = _ALIASES.get(key, key)
    if key not in EQUIPMENT:
        raise InputError(
            f"{show(name)} is neither sizes such as 320x170x180 nor a known container. "
            f"{suggest(key, EQUIPMENT)}"
        )
    spec = EQUIPMENT[key]
    length, width, height = (convert(side, spec.length_unit) for side in spec.inside)
    return Container(
        key,
        length,
        width,
        height,
        max_weight=spec.payload and convert(spec.payload, spec.weight_unit),
        door=Door(*(convert(side, spec.length_unit) for side in spec.door)) if spec.door else None,
        contour=spec.contour
        and [[convert(at, spec.length_unit) for at in point] for point in spec.contour],
        tare=convert(spec.tare, spec.weight_unit),
    )
