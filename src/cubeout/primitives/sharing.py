"""Which boxes must share a container, and which must not."""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Mapping
from functools import cached_property
from typing import TYPE_CHECKING

import attrs

from cubeout.model.box import Box
from cubeout.model.container import Container
from cubeout.model.numbers import show
from cubeout.model.placement import count_boxes
from cubeout.model.plan import Plan
from cubeout.model.violation import Violation
from cubeout.primitives.base import Check, Primitive, Rules, ids

if TYPE_CHECKING:
    from cubeout.primitives.layout import Layout


def _sets(value: Mapping[str, Iterable[str]]) -> Mapping[str, tuple[str, ...]]:
    return {name: ids(boxes) for name, boxes in value.items()}


@attrs.frozen
class Conflict(Primitive):
    """No container holds boxes from two of some sets.

    Parameters
    ----------
    sets : mapping of str to iterable of str
        Each set's name, for messages, and its boxes' ids.

    Examples
    --------
    >>> from cubeout import Conflict
    >>> Conflict({"food": ["rice", "flour"], "chemicals": ["bleach"]}).sets["food"]
    ('rice', 'flour')
    """

    sets: Mapping[str, tuple[str, ...]] = attrs.field(converter=_sets, hash=False)


@attrs.frozen
class Together(Primitive):
    """Every one of some boxes travels in one container, or all are left out.

    Parameters
    ----------
    boxes : str or iterable of str
        The boxes' ids. Each must have a quantity.
    name : str
        What messages call them.

    Examples
    --------
    >>> from cubeout import Together
    >>> Together(["bed", "slats"], "order 17").name
    'order 17'
    """

    boxes: tuple[str, ...] = attrs.field(converter=ids)
    name: str = ""


class ConflictCheck(Check[Conflict], kind=Conflict):
    @cached_property
    def _memberships(self) -> dict[str, list[tuple[int, str]]]:
        """By box, the number of each conflict that names it, and the name of its set there."""
        found: dict[str, list[tuple[int, str]]] = {}
        for number, conflict in enumerate(self.primitives):
            sets = {name: boxes for name, boxes in conflict.sets.items() if boxes}
            for name, boxes in sets.items() if len(sets) > 1 else ():
                for box in boxes:
                    found.setdefault(box, []).append((number, name))
        return found

    def binds(self) -> bool:
        return bool(self._memberships)

    def row(self, box: Box) -> Hashable:
        return tuple(self._memberships.get(box.id, ()))

    @property
    def is_positional(self) -> bool:
        return False

    def _clashes(self, boxes: Iterable[str]) -> Iterator[str]:
        met: dict[int, set[str]] = {}
        for box in boxes:
            for number, name in self._memberships.get(box, ()):
                met.setdefault(number, set()).add(name)
        for number in sorted(number for number in met if len(met[number]) > 1):
            first, second, *_ = (n for n in self.primitives[number].sets if n in met[number])
            yield f"{show(first)} and {show(second)} must travel apart"

    def admits(self, counts: Mapping[str, int], container: Container) -> bool:
        return not any(self._clashes(counts))

    def in_load(self, layout: "Layout") -> Iterator[Violation]:
        yield from map(self.fault, self._clashes(count_boxes([layout.load])))


class TogetherCheck(Check[Together], kind=Together):
    @cached_property
    def _memberships(self) -> dict[str, list[int]]:
        found: dict[str, list[int]] = {}
        for number, each in enumerate(self.primitives):
            for box in each.boxes:
                found.setdefault(box, []).append(number)
        return found

    def binds(self) -> bool:
        return bool(self._memberships)

    def row(self, box: Box) -> Hashable:
        return box.id if box.id in self._memberships else None

    def in_plan(self, plan: Plan, rules: Rules) -> Iterator[Violation]:
        sizes: Counter[int] = Counter()
        for box in self.problem.boxes:
            sizes.update(dict.fromkeys(self._memberships.get(box.id, ()), box.quantity or 0))
        for index, load in enumerate(plan.loads):
            held: Counter[int] = Counter()
            for name, count in count_boxes([load]).items():
                held.update(dict.fromkeys(self._memberships.get(name, ()), count))
            for number, count in held.items():
                if count < sizes[number]:
                    each = self.primitives[number]
                    yield Violation(
                        self.rule,
                        f"it holds {count} of the {sizes[number]} boxes of the group "
                        f"{show(each.name or each.boxes[0])}, which must travel together",
                        load=index,
                    )
