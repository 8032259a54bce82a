"""Limits on sums over the boxes in each container."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Any, NamedTuple

import attrs

from cubeout.constraints.base import Constraint
from cubeout.constraints.naming import boxes_by_name, unknown_name
from cubeout.model import fields
from cubeout.model.box import Box
from cubeout.model.errors import InputError, suggest
from cubeout.model.numbers import ZERO, show, to_decimal
from cubeout.model.plan import Plan
from cubeout.model.problem import Problem
from cubeout.primitives.resource import Resource

_SUMS = ("count", "weight", "volume", "value")
_META = "meta."


class Cap(NamedTuple):
    """One limit. `only_in` is the key ``in`` of a file."""

    of: str | None
    sum: str
    max: Decimal
    only_in: tuple[str, ...] | None

    def __str__(self) -> str:
        return f"the {self.sum} of {'the cargo' if self.of is None else show(self.of)}"


def _sum(value: object) -> str:
    if isinstance(value, str) and value.lower().startswith(_META) and value[len(_META) :]:
        return _META + value[len(_META) :]
    return fields.one_of(value, (*_SUMS, "meta.KEY"), "a sum")


def _most(value: fields.Number | None) -> Decimal:
    if value is None:
        raise InputError("it is missing")
    return fields.price(value)


def _cap(value: object, where: str) -> Cap:
    if not isinstance(value, Mapping):
        raise InputError(f"{where}: {show(value)} must be an object with max")
    readers = {"of": fields.optional_name, "sum": _sum, "max": _most, "in": fields.optional_names}
    for key in sorted(value.keys() - readers.keys()):
        raise InputError(f"{where}: {show(key)} is not a field. {suggest(key, readers)}")
    read: list[Any] = []
    for key, reader in readers.items():
        try:
            read.append(reader(value.get(key, "count" if key == "sum" else None)))
        except InputError as error:
            raise InputError(f"{where}.{key}: {error.messages[0]}") from None
    return Cap(*read)


def _caps(value: Any) -> tuple[Cap, ...]:
    return tuple(
        each if isinstance(each, Cap) else _cap(each, f"constraints.caps[{index}]")
        for index, each in enumerate(fields.items(value))
    )


fields.describe(
    _caps,
    type="array",
    items={
        "type": "object",
        "properties": {
            "of": fields.optional_name.__dict__["schema"],
            "sum": {"anyOf": [{"enum": list(_SUMS)}, {"type": "string", "pattern": r"^meta\.."}]},
            "max": fields.price.__dict__["schema"],
            "in": fields.optional_names.__dict__["schema"],
        },
        "required": ["max"],
        "additionalProperties": False,
    },
)


def _use(box: Box, what: str) -> Decimal:
    """Return what one box adds to a sum. Its `meta` may hold a number, or one as text."""
    if what in _SUMS:
        uses = Decimal(1), box.weight, box.volume, box.worth
        return uses[_SUMS.index(what)]
    value = box.meta.get(what.removeprefix(_META))
    if value is None or value == "":
        return ZERO
    if (amount := to_decimal(value)) < 0:
        raise InputError(f"{show(value)} must be 0 or more")
    return amount


def _capped(cap: Cap, problem: Problem, known: Mapping[str, list[str]]) -> list[Box]:
    return [*problem.boxes] if cap.of is None else [*map(problem.box, known.get(cap.of, ()))]


def _faults(
    cap: Cap, where: str, problem: Problem, known: Mapping[str, list[str]]
) -> Iterator[str]:
    if cap.of is not None and cap.of not in known:
        yield f"{where}.of: {unknown_name(cap.of, known)}"
    containers = [each.id for each in problem.containers]
    for name in cap.only_in or ():
        if name not in containers:
            yield f"{where}.in: {show(name)} is not a container. {suggest(name, containers)}"
    if cap.only_in == ():
        yield f"{where}.in: the list is empty; leave it out for a cap in every container"
    if cap.sum.startswith(_META):
        keys = sorted({_META + key for box in problem.boxes for key in box.meta})
        if cap.sum not in keys:
            yield f"{where}.sum: no box has {show(cap.sum)}. {suggest(cap.sum, keys)}"
        capped = {box.id for box in _capped(cap, problem, known)}
        for index, box in enumerate(problem.boxes):
            try:
                _ = box.id in capped and _use(box, cap.sum)
            except InputError as error:
                yield f"boxes[{index}].{cap.sum}: {error.messages[0]}, since {where} sums it"


@attrs.frozen
class Caps(Constraint):
    """Limits, in each container, on the count, weight, volume, value or ``meta.KEY`` of boxes."""

    name = "caps"
    stages = ("containers",)
    caps: tuple[Cap, ...] = attrs.field(converter=_caps)

    def restrictions(self, problem: Problem) -> Iterator[Resource]:
        known = boxes_by_name(problem)
        for cap in self.caps:
            yield Resource(
                {box.id: _use(box, cap.sum) for box in _capped(cap, problem, known)},
                cap.max if cap.only_in is None else dict.fromkeys(cap.only_in, cap.max),
                message=f"{cap} is {{total}}, and the cap in {{container}} is {{limit}}",
            )

    def verify(self, problem: Problem) -> None:
        known = boxes_by_name(problem)
        faults = [
            fault
            for index, cap in enumerate(self.caps)
            for fault in _faults(cap, f"constraints.caps[{index}]", problem, known)
        ]
        if faults:
            raise InputError(*faults)

    def reason(self, box: Box, plan: Plan) -> str:
        names = {None, box.id, box.group, *box.tags}
        own = [cap for cap in self.caps if cap.of in names and _use(box, cap.sum)]
        which = f"the cap of {show(own[0].max)} on {own[0]}" if len(own) == 1 else "a cap"
        return f"it would pass {which} (caps)"
