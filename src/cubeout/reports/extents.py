"""How much of a container a load takes, and where its weight lies, as every report words it."""

from collections import Counter
from decimal import ROUND_CEILING, Decimal

from cubeout.model.numbers import EXACT, tidy
from cubeout.model.parcel import as_used
from cubeout.model.placement import Load
from cubeout.model.problem import Problem
from cubeout.model.units import Units

#: Hauliers price a part load by the floor that it takes, rounded up to this.
_BILLED_PLACE = Decimal("0.01")


def floor_unit(units: Units) -> str:
    """Return what hauliers call a length of a trailer's floor, where these units are used."""
    return "linear feet" if units.length in ("in", "ft") else "loading metres"


def floor_length(used_length: Decimal, units: Units) -> Decimal:
    """Return a length in `floor_unit`."""
    billed = Units("ft" if units.length in ("in", "ft") else "m")
    length = billed.convert(used_length, units.length)
    return tidy(length.quantize(_BILLED_PLACE, ROUND_CEILING, EXACT))


def weight_along(load: Load, problem: Problem, parts: int) -> list[float]:
    """Return the weight in each of so many equal parts of the length, from the closed end.

    A box's weight lies evenly along it. What is past an end counts in the part at that end.
    """
    pitch = float(as_used(problem, load).length) / parts
    weights = [0.0] * parts
    for (name, x, dx), count in Counter((at.box, at.x, at.dx) for at in load.placements).items():
        weight = float(problem.box(name).weight) * count
        start, span = float(x) / pitch, float(dx) / pitch
        done = 0.0
        for part in range(min(max(int(start), 0), parts - 1), parts):
            share = 1.0 if part == parts - 1 else min(1.0, max(0.0, (part + 1 - start) / span))
            weights[part] += weight * (share - done)
            if (done := share) == 1:
                break
    return weights


def by_quarter(load: Load, problem: Problem) -> str:
    """Return each quarter's share of the weight, as "30% 26% 24% 20%"; nothing if there is none."""
    weights = weight_along(load, problem, 4)
    total = sum(weights)
    return " ".join(f"{weight / total:.0%}" for weight in weights) if total else ""
