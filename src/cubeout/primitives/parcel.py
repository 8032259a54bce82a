"""What makes a container's price depend on its load: a rate, and sides that are cut."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import TYPE_CHECKING

import attrs

from cubeout.model.container import Container
from cubeout.model.numbers import EXACT, ZERO, show
from cubeout.model.parcel import cargo_weight, fixed_reach
from cubeout.model.size import SIDES
from cubeout.model.violation import Violation
from cubeout.primitives.base import Check, Primitive

if TYPE_CHECKING:
    from cubeout.primitives.layout import Layout


@attrs.frozen
class Priced(Primitive):
    """A load is priced by its container's `rate`, and its billed weight is within the last band."""


@attrs.frozen
class Cut(Primitive):
    """A load's `size` is one that its container's `made_to_size` allows."""


class PricedCheck(Check[Priced], kind=Priced):
    def binds(self) -> bool:
        return any(each.rate for each in self.problem.containers)

    def admits(self, counts: Mapping[str, int], container: Container) -> bool:
        if container.rate is None:
            return True
        weight = ZERO
        for name, count in counts.items():
            weight = EXACT.fma(self.problem.box(name).weight, count, weight)
        sides = (ZERO,) * 3 if container.made_to_size else container.outside
        return container.rate.price(sides, EXACT.add(container.tare, weight)) is not None

    def in_load(self, layout: "Layout") -> Iterator[Violation]:
        container, unit = layout.container, self.problem.units.weight
        if rate := container.rate:
            gross = EXACT.add(container.tare, cargo_weight(self.problem, layout.load))
            billed, last = rate.billed_weight(container.outside, gross), rate.bands[-1].up_to
            if billed > last:
                yield self.fault(
                    f"it is billed as {show(billed)} {unit}, and the rate of "
                    f"{show(container.id)} ends at {show(last)} {unit}"
                )


class CutCheck(Check[Cut], kind=Cut):
    def binds(self) -> bool:
        return any(each.made_to_size for each in self.problem.containers)

    def in_load(self, layout: "Layout") -> Iterator[Violation]:
        container = self.problem.container(layout.load.container)
        made, unit = container.made_to_size, self.problem.units.length
        for side in SIDES if made and layout.load.size else ():
            size: Decimal = getattr(layout.load.size, side)
            own = getattr(container, side)
            if made is None or size == own:
                continue
            said = f"its {side} is {show(size)} {unit}"
            if size > own or side not in made.sides:
                limit = "at most" if side in made.sides else "not cut from"
                yield self.fault(f"{said}, and that of {show(container.id)} is {limit} {show(own)}")
            elif size < (reach := fixed_reach(container, side)):
                yield self.fault(f"{said}, and its obstacles or its contour reach {show(reach)}")
            elif made.step and EXACT.remainder(size, made.step):
                yield self.fault(f"{said}, which is not a multiple of {show(made.step)}")
