# cython: infer_types=True
"""Which pieces must leave a load for a new box, whatever the geometry."""

import cython
from cython import address
from cython.cimports.cubeout.strategies.beam.kernel.structs import bit, i64, lowest_bit, u64
from cython.cimports.cubeout.strategies.beam.multi.kernel.structs import CargoP, ItemP, LoadP


def rivals_of(cargo: CargoP, load: LoadP, item: ItemP) -> u64:
    """Return the pieces that may not share a container with `item`."""
    rivals: u64 = 0
    for index in range(load.count if cargo.conflicts else 0):
        if cargo.items[load.pieces[index].item].sets & item.rivals:
            rivals |= bit(index)
    return rivals


def lightened(cargo: CargoP, load: LoadP, item: ItemP, ejected: u64) -> u64:
    """Return `ejected` and the further pieces that must go, cheapest first, for want of a resource.

    The box must be within every limit when it is alone.
    """
    for resource in range(cargo.resources):
        excess: i64 = load.used[resource] + item.uses[resource] - load.room.limits[resource]
        gone: u64 = ejected
        while gone and excess > 0:
            excess -= cargo.items[load.pieces[lowest_bit(gone)].item].uses[resource]
            gone &= gone - 1
        while excess > 0:
            cheapest: cython.int = -1
            least: cython.double = 0
            for index in range(load.count):
                other = address(cargo.items[load.pieces[index].item])
                if other.uses[resource] and not ejected & bit(index):
                    rate: cython.double = other.penalty / min(other.uses[resource], excess)
                    if cheapest < 0 or rate < least:
                        cheapest, least = index, rate
            ejected |= bit(cheapest)
            excess -= cargo.items[load.pieces[cheapest].item].uses[resource]
            cargo.work += 4 * load.count
    return ejected


def remove(load: LoadP, ejected: u64) -> cython.void:
    """Take some pieces out. The others keep their order."""
    kept: cython.int = 0
    for index in range(load.count):
        if not ejected & bit(index):
            load.pieces[kept] = load.pieces[index]
            kept += 1
    load.count = kept
