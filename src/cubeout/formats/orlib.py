"""The container-loading files of OR-Library.

A file has the number of instances, then for each: its number (and perhaps a seed); the container;
the number of box types; and for each type ``id length flag width flag height flag count``, where a
flag is 1 if that side may be vertical.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from cubeout.model.box import Box
from cubeout.model.container import Container
from cubeout.model.errors import InputError
from cubeout.model.numbers import show
from cubeout.model.problem import Problem
from cubeout.plugin.format import Format, Source

_OPENING = re.compile(r"\s*\d+[ \t]*[\r\n]\s*\d+([ \t]+\d+)?[ \t]*[\r\n]")
_SIDES = ("length", "width", "height")


class _Line(NamedTuple):
    number: int
    values: list[int]


class _Instance(NamedTuple):
    container: _Line
    boxes: list[_Line]

    def overflows(self) -> bool:
        """Return whether the cargo is more than two containers' worth."""
        length, width, height = self.container.values
        cargo = sum(v[1] * v[3] * v[5] * v[7] for _, v in self.boxes)
        return cargo > 2 * length * width * height


def _instances(text: str) -> Iterator[_Instance]:
    rows = enumerate(text.replace("\x1a", "").splitlines(), 1)
    lines = ((number, row.split()) for number, row in rows if row.strip())

    def take(what: str, *counts: int) -> _Line:
        number, words = next(lines, (0, []))
        if not words:
            raise InputError(f"the file ends too early, as if cut off: {what} should follow")
        for word in words:
            if not re.fullmatch(r"[0-9]{1,18}", word):
                raise InputError(f"line {number}: {show(word)} is not a whole number of 0 or more")
        if len(words) not in counts:
            raise InputError(
                f"line {number}: {what} should be {counts[0]} numbers, not {len(words)}"
            )
        return _Line(number, [int(word) for word in words])

    for _ in range(take("the number of instances", 1).values[0]):
        take("an instance's number and seed", 2, 1)
        container = take("the container's sizes", 3)
        types = take("the number of box types", 1).values[0]
        yield _Instance(container, [take("a box type", 8) for _ in range(types)])
    for number, _ in lines:
        raise InputError(f"line {number}: the file goes on after the instances that it announces")


def _box(line: _Line) -> Box:
    name, *sides, count = line.values
    flags = sides[1::2]
    try:
        if not set(flags) <= {0, 1}:
            raise InputError(f"the flag {max(flags)} must be 0 or 1")
        vertical = [side for side, flag in zip(_SIDES, flags, strict=True) if flag]
        rotation = "any" if all(flags) else vertical
        return Box(name, sides[0], sides[2], sides[4], quantity=count, rotation=rotation)
    except InputError as error:
        raise error.at(f"line {line.number}") from None


class OrLibraryFormat(Format):
    """Container-loading instances from OR-Library."""

    name = "orlib"
    suffixes = (".txt",)
    options = ("instance",)

    def recognises(self, source: Source) -> bool:
        return _OPENING.match(source.text) is not None

    def read(self, source: Source) -> Problem:
        instances = list(_instances(source.text))
        count = len(instances)
        if not count:
            raise InputError("it holds no instances")
        wanted = source.options.get("instance", 1 if count == 1 else None)
        if wanted is None:
            raise InputError(f"it holds {count} instances; choose one with --instance, from 1")
        if type(wanted) is not int or not 1 <= wanted <= count:
            raise InputError(f"instance {show(wanted)} must be from 1 to {count}")
        chosen = instances[wanted - 1]
        # The format does not say whether a set is for filling one container or for counting them.
        several = 2 * sum(instance.overflows() for instance in instances) > count
        if several:
            source.note("Most cargoes in this file need several containers, so any number is used.")
        length, width, height = chosen.container.values
        try:
            container = Container("container", length, width, height, None, None if several else 1)
        except InputError as error:
            raise error.at(f"line {chosen.container.number}") from None
        boxes = [_box(line) for line in chosen.boxes]
        return Problem([container], boxes, constraints={"min_support": 0})
