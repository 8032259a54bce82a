"""Something that boxes use up, of which a container has only so much."""

from collections.abc import Hashable, Iterator, Mapping
from decimal import Decimal
from typing import TYPE_CHECKING

import attrs

from cubeout.model.box import Box
from cubeout.model.container import Container
from cubeout.model.errors import InputError
from cubeout.model.fields import Number
from cubeout.model.numbers import EXACT, ZERO, show, tidy, to_decimal
from cubeout.model.placement import count_boxes
from cubeout.model.violation import Violation
from cubeout.primitives.base import Check, Primitive

if TYPE_CHECKING:
    from cubeout.primitives.layout import Layout


def _amount(value: Number) -> Decimal:
    amount = value if type(value) is Decimal else to_decimal(value)
    if amount < 0:
        raise InputError(f"{show(value)} must be 0 or more")
    return amount


def _amounts(value: Mapping[str, Number | None]) -> Mapping[str, Decimal]:
    return {name: _amount(amount) for name, amount in value.items() if amount is not None}


def _limit(value: Number | Mapping[str, Number | None]) -> Decimal | Mapping[str, Decimal]:
    return _amounts(value) if isinstance(value, Mapping) else _amount(value)


@attrs.frozen
class Resource(Primitive):
    """In each container, a sum over its boxes stays within a limit.

    Parameters
    ----------
    use : mapping of str to number
        What one box uses, by its id. One that is left out uses nothing.
    limit : number, or mapping of str to number
        The most for any container; or for each, by its id. One that is left out has no limit.
    message : str
        What a violation says, with ``{total}``, ``{limit}`` and ``{container}`` filled in.

    Examples
    --------
    >>> from cubeout import Resource
    >>> Resource({"battery": 1}, limit=2).limit
    Decimal('2')
    """

    use: Mapping[str, Decimal] = attrs.field(converter=_amounts, hash=False)
    limit: Decimal | Mapping[str, Decimal] = attrs.field(converter=_limit, hash=False)
    message: str = attrs.field(
        default="the boxes add up to {total}, and the limit of {container} is {limit}", kw_only=True
    )


def limit_of(resource: Resource, container: Container) -> Decimal | None:
    """Return how much a container has, or None for no limit."""
    limit = resource.limit
    return limit if isinstance(limit, Decimal) else limit.get(container.id)


class ResourceCheck(Check[Resource], kind=Resource):
    def _may_run_out(self, resource: Resource) -> bool:
        limits = [limit_of(resource, each) for each in self.problem.containers]
        least = min((limit for limit in limits if limit is not None), default=None)
        total = ZERO
        for box in self.problem.boxes if least is not None else ():
            if use := resource.use.get(box.id):
                if box.quantity is None:
                    return True
                total = EXACT.fma(use, box.quantity, total)
        return least is not None and total > least

    def binds(self) -> bool:
        return any(map(self._may_run_out, self.primitives))

    def row(self, box: Box) -> Hashable:
        return tuple(each.use.get(box.id, ZERO) for each in self.primitives)

    @property
    def is_positional(self) -> bool:
        return False

    def _excesses(self, counts: Mapping[str, int], container: Container) -> Iterator[str]:
        for each in self.primitives:
            limit, total = limit_of(each, container), ZERO
            for name, count in counts.items() if limit is not None else ():
                total = EXACT.fma(each.use.get(name, ZERO), count, total)
            if limit is not None and total > limit:
                words = each.message.replace("{total}", show(tidy(total)))
                yield words.replace("{limit}", show(limit)).replace(
                    "{container}", show(container.id)
                )

    def admits(self, counts: Mapping[str, int], container: Container) -> bool:
        return not any(self._excesses(counts, container))

    def in_load(self, layout: "Layout") -> Iterator[Violation]:
        yield from map(self.fault, self._excesses(count_boxes([layout.load]), layout.container))
