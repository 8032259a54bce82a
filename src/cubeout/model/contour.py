"""A container's cross-section: a convex polygon of (y, z) points."""

from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import TypeAlias

from cubeout.model import fields, limits
from cubeout.model.errors import InputError
from cubeout.model.numbers import show

Contour: TypeAlias = tuple[tuple[Decimal, Decimal], ...]
#: The points with a·y + b·z ≤ c.
HalfPlane: TypeAlias = tuple[Fraction, Fraction, Fraction]


def named(point: tuple[Decimal, Decimal]) -> str:
    """Return a point as a file has it."""
    return f"[{show(point[0])}, {show(point[1])}]"


def _point(value: Iterable[fields.Number]) -> tuple[Decimal, Decimal]:
    pair = fields.items(value)
    if len(pair) != 2 or any(isinstance(each, str) for each in pair):
        raise InputError(f"{show(value)} must be two numbers, y and z")
    return fields.amount(pair[0]), fields.amount(pair[1])


def read_contour(value: Iterable[Iterable[fields.Number]] | None) -> Contour | None:
    """Read the corners of a convex polygon, in either direction. The first may come again last."""
    if value is None:
        return None
    given = fields.items(value)
    if len(given) > limits.MAX_CONTOUR_POINTS:
        raise InputError(
            f"{len(given):,} points are more than the limit of {limits.MAX_CONTOUR_POINTS}"
        )
    points = tuple(map(_point, given))
    if len(points) > 1 and points[0] == points[-1]:
        points = points[:-1]
    for index, point in enumerate(points):
        if point in points[:index]:
            raise InputError(f"the point {named(point)} comes twice")
    planes = half_planes(points)
    if not any(a * Fraction(y) + b * Fraction(z) - c for a, b, c in planes for y, z in points):
        raise InputError(f"{show(value)} encloses no area; it needs three corners or more")
    for step in (
        2,
        None,
    ):  # A dent is named by its own corner; a ring that crosses itself has none.
        for index, (a, b, c) in enumerate(planes):
            others = [points[(index + step) % len(points)]] if step else points
            if any(a * Fraction(y) + b * Fraction(z) > c for y, z in others):
                raise InputError(
                    f"it is not convex at {named(points[(index + 1) % len(points)])}; list the "
                    "corners of a convex polygon in order"
                )
    return points


fields.describe(
    read_contour,
    type=["array", "null"],
    minItems=3,
    maxItems=limits.MAX_CONTOUR_POINTS,
    items={
        "type": "array",
        "minItems": 2,
        "maxItems": 2,
        "items": fields.amount.__dict__["schema"],
    },
)


@lru_cache(maxsize=256)
def half_planes(contour: Contour) -> tuple[HalfPlane, ...]:
    """Return the inner side of each edge."""
    points = [(Fraction(y), Fraction(z)) for y, z in contour]
    edges = list(zip(points, points[1:] + points[:1], strict=True))
    turn = 1 if sum(y0 * z1 - y1 * z0 for (y0, z0), (y1, z1) in edges) > 0 else -1
    return tuple(
        (turn * (z1 - z0), turn * (y0 - y1), turn * (y0 * z1 - y1 * z0))
        for (y0, z0), (y1, z1) in edges
    )


def span_at(contour: Contour, z: Fraction) -> tuple[Fraction, Fraction] | None:
    """Return the least and the greatest y inside the contour at a height, if any is."""
    planes = half_planes(contour)
    if not min(each for _, each in contour) <= z <= max(each for _, each in contour):
        return None
    return (
        max((c - b * z) / a for a, b, c in planes if a < 0),
        min((c - b * z) / a for a, b, c in planes if a > 0),
    )


def for_corner(contour: Contour, dy: Decimal, dz: Decimal) -> list[HalfPlane]:
    """Return the half-planes in which the lowest corner of a rectangle inside the contour lies."""
    wide, high = Fraction(dy), Fraction(dz)
    return [(a, b, c - (a > 0) * a * wide - (b > 0) * b * high) for a, b, c in half_planes(contour)]


@lru_cache(maxsize=4096)
def has_place(contour: Contour, dy: Decimal, dz: Decimal, within: tuple[Decimal, ...]) -> bool:
    """Return whether a rectangle fits with its lowest corner `within` (y0, y1, z0, z1)."""
    y0, y1, z0, z1 = map(Fraction, within)
    ring = [(y0, z0), (y1, z0), (y1, z1), (y0, z1)]
    for a, b, c in for_corner(contour, dy, dz):
        kept = []
        for (y, z), (to_y, to_z) in zip(ring, ring[1:] + ring[:1], strict=True):
            here, there = a * y + b * z - c, a * to_y + b * to_z - c
            if here <= 0:
                kept.append((y, z))
            if here * there < 0:
                share = here / (here - there)
                kept.append((y + share * (to_y - y), z + share * (to_z - z)))
        ring = kept
    return bool(ring)
