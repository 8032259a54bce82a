"""Lays books, sheets and other flat boxes in a carton as a packer would: in one pile."""

from decimal import Decimal

from cubeout.arrangement.cargo import Cargo
from cubeout.instance.model import FLAT, MOSTLY
from cubeout.model.numbers import ZERO, tidy
from cubeout.model.placement import Load, trusted_load, trusted_placement


def _takes_a_layer(sides: list[Decimal], floor: list[Decimal]) -> bool:
    """Return whether a box is flat, and too wide to lie beside its like. All sides are sorted."""
    (thin, narrow, long), (width, length) = sides, floor
    across = 2 * narrow <= length and long <= width
    return FLAT * thin <= narrow and not (across or narrow + long <= length or 2 * narrow <= width)


def flat_pile(cargo: Cargo) -> Load | None:
    """Return a parcel's boxes in one pile, the widest lowest, if little else could lie lower."""
    container = cargo.container
    if not cargo.is_parcel or container.placed or cargo.context.unloading:
        return None
    floor, layers = sorted((container.length, container.width)), []
    if not any(_takes_a_layer(sorted(box.outer), floor) for box in cargo.boxes):
        return None
    for box in cargo.boxes:
        sides = sorted(box.outer)
        ways = (way for way in box.orientations if way.dz == sides[0])
        way = next((w for w in ways if w.dx <= container.length and w.dy <= container.width), None)
        if way is None or box.nesting:
            return None
        turn = -way.dx * way.dy, -cargo.masses[box.id] / float(way.dz), box.id
        layers.append((turn, way, cargo.counts[box.id], _takes_a_layer(sides, floor)))
    height = sum(way.dz * count for _, way, count, _ in layers)
    needed = sum(way.dz * count for _, way, count, alone in layers if alone)
    if height > container.height or float(needed) < MOSTLY * float(height):
        return None
    placements, z = [], ZERO
    for (_, _, name), way, count, _ in sorted(layers):
        for _ in range(count):
            placements.append(trusted_placement(name, ZERO, ZERO, z, way.dx, way.dy, way.dz))
            z = tidy(z + way.dz)
    load = trusted_load(container.id, placements)
    return load if cargo.context.passes(load) else None
