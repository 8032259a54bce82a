"""What a box must rest on: enough of it, and the right kind of box."""

from collections.abc import Hashable, Iterator, Mapping
from decimal import Decimal
from typing import TYPE_CHECKING, Any

import attrs

from cubeout.model import fields
from cubeout.model.box import Box
from cubeout.model.numbers import EXACT, ZERO, show, tidy, to_decimal
from cubeout.model.violation import Violation
from cubeout.primitives.base import Check, Primitive

if TYPE_CHECKING:
    from cubeout.primitives.layout import Layout


@attrs.frozen
class Support(Primitive):
    """Every box rests on the floor or on boxes with at least a share of its base.

    Parameters
    ----------
    share : share
        From 0 to 1.
    """

    share: Decimal = attrs.field(converter=fields.share)


def _numbers(value: Mapping[str, Any]) -> Mapping[str, Decimal]:
    return {name: to_decimal(number) for name, number in value.items() if number is not None}


@attrs.frozen(kw_only=True)
class RestsOn(Primitive):
    """Which box may rest on which. One rests on another if they touch over some area.

    Parameters
    ----------
    classes : mapping of str to hashable
        By box's id, its class. A box rests only on its own class; those left out are one class.
    keys, limits : mapping of str to number
        A box rests on another only if its key is no greater than that one's limit. A key that is
        left out is 0, and a box without a limit carries any.
    message : str
        What a violation says after naming the two.

    Examples
    --------
    >>> from cubeout import RestsOn
    >>> weights = {"tins": 18, "crisps": 2}
    >>> RestsOn(keys=weights, limits=weights).limits["crisps"]
    Decimal('2')
    """

    classes: Mapping[str, Hashable] = attrs.field(factory=dict, hash=False)
    keys: Mapping[str, Decimal] = attrs.field(factory=dict, converter=_numbers, hash=False)
    limits: Mapping[str, Decimal] = attrs.field(factory=dict, converter=_numbers, hash=False)
    message: str = "which may not carry it"


class SupportCheck(Check[Support], kind=Support):
    def binds(self) -> bool:
        return any(each.share for each in self.primitives)

    def in_load(self, layout: "Layout") -> Iterator[Violation]:
        from cubeout.primitives.footprints import ROUNDING

        share = max(each.share for each in self.primitives)
        base, resting = layout.base_area, layout.resting_area
        needed, whole = share.as_integer_ratio()
        for index in ((layout.low[:, 2] > 0) & (resting < base)).nonzero()[0].tolist():
            held, area = resting.item(index), base.item(index)
            if held * whole < needed * area * (1 if isinstance(held, int) else 1 - ROUNDING):
                yield self.fault(
                    f"{layout.name(index)} has support under {held * 10000 // area / 100:g}% of "
                    f"its base, and needs {show(tidy(EXACT.multiply(share, 100)))}%",
                    index,
                )


def may_rest(rule: RestsOn, upper: str, lower: str) -> bool:
    """Return whether one box may rest on another, given their ids."""
    limit = rule.limits.get(lower)
    alike = rule.classes.get(upper) == rule.classes.get(lower)
    return alike and (limit is None or rule.keys.get(upper, ZERO) <= limit)


class RestsOnCheck(Check[RestsOn], kind=RestsOn):
    def binds(self) -> bool:
        boxes = self.problem.boxes
        return any(
            (each.classes and len({each.classes.get(box.id) for box in boxes}) > 1)
            or (each.limits and min(each.limits.values()) < max([ZERO, *each.keys.values()]))
            for each in self.primitives
        )

    def row(self, box: Box) -> Hashable:
        return tuple(
            (each.classes.get(box.id), each.keys.get(box.id, ZERO), each.limits.get(box.id))
            for each in self.primitives
        )

    def in_load(self, layout: "Layout") -> Iterator[Violation]:
        uppers, lowers, _ = layout.contacts
        for each in self.primitives:
            for upper, lower in zip(uppers.tolist(), lowers.tolist(), strict=True):
                if not may_rest(each, layout.boxes[upper].id, layout.boxes[lower].id):
                    message = f"{layout.name(upper)} rests on {layout.name(lower)}, {each.message}"
                    yield self.fault(message, upper, lower)
