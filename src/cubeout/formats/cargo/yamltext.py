"""YAML text with exact decimals.

The data is built from the parser's events, since PyYAML's own loaders follow YAML 1.1, in which
the id 00731 is the octal number 473 and the id NO is false. Here only JSON's numbers and words
are anything but text, and limits are kept as the file is read.
"""

import re
from decimal import Decimal, InvalidOperation
from typing import Any, NamedTuple

import yaml

from cubeout.model import limits
from cubeout.model.errors import InputError
from cubeout.model.numbers import show

#: Parsing takes about a quarter of a second a megabyte.
MAX_CHARACTERS = 32 * 2**20
#: Values that aliases may add: ten shared fields for each of 100,000 boxes.
MAX_ALIASED = 2_000_000
_NUMBER = re.compile(r"[-+]?(?:(?:0|[1-9][0-9]*)(\.[0-9]*)?|(\.[0-9]+))([eE][-+]?[0-9]+)?")
_WORDS = {"": None, "~": None, "null": None, "true": True, "false": False}
#: The values of these keys are names, even where they look like numbers, as 1.10 does.
_NAMES = ("id", "box", "container", "group")
_TEXT_TAG = "tag:yaml.org,2002:str"


class _Node(NamedTuple):
    value: Any
    #: How many values it holds, and how many levels, with aliases written out.
    size: int = 1
    depth: int = 0


def _fault(event: Any, message: str) -> InputError:
    mark = event.start_mark
    return InputError(f"line {mark.line + 1}, column {mark.column + 1}: {message}")


def _scalar(event: Any, *, name: bool) -> Any:
    text = event.value
    if event.style or event.tag == _TEXT_TAG:
        return text
    if text.lower() in _WORDS:
        return text if name and _WORDS[text.lower()] is not None else _WORDS[text.lower()]
    if name or not (match := _NUMBER.fullmatch(text)):
        return text
    try:
        return Decimal(text) if any(match.groups()) or len(text) > 40 else int(text)
    except InvalidOperation:
        raise _fault(event, f"the number {text[:40]} is out of range") from None


class _Builder:
    """Builds one document's data from its events."""

    def __init__(self, text: str) -> None:
        self._events = yaml.parse(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader))
        self._anchors: dict[str, _Node] = {}
        self._aliased = 0

    def document(self) -> Any:
        found: list[Any] = []
        for event in self._events:
            if isinstance(event, yaml.DocumentStartEvent):
                value = self._node(next(self._events), 0).value
                if value is not None and found:
                    raise _fault(event, "a second document begins; a file holds one problem")
                found += [] if value is None else [value]
        if not found:
            raise InputError("the file is empty")
        return found[0]

    def _node(self, event: Any, level: int, *, name: bool = False) -> _Node:
        if isinstance(event, yaml.AliasEvent):
            node = self._alias(event)
        elif event.tag not in (None, _TEXT_TAG):
            raise _fault(event, f"the tag {show(event.tag)} is not read; remove it")
        elif isinstance(event, yaml.ScalarEvent):
            node = _Node(_scalar(event, name=name))
        elif level >= limits.MAX_NESTING:
            node = _Node(None, depth=1)
        elif isinstance(event, yaml.SequenceStartEvent):
            node = self._sequence(level + 1)
        else:
            node = self._mapping(level + 1)
        if level + node.depth > limits.MAX_NESTING:
            most = limits.MAX_NESTING
            raise _fault(event, f"the nesting is deeper than the limit of {most} levels")
        if event.anchor is not None:
            self._anchors[event.anchor] = node
        return node

    def _alias(self, event: Any) -> _Node:
        node = self._anchors.get(event.anchor)
        if node is None:
            raise _fault(event, f"the alias {show(event.anchor)} has no finished anchor above it")
        self._aliased += node.size
        if self._aliased > MAX_ALIASED:
            raise _fault(event, f"aliases add more than the limit of {MAX_ALIASED:,} values")
        return node

    def _sequence(self, level: int) -> _Node:
        values, size, depth = [], 1, 0
        while not isinstance(event := next(self._events), yaml.SequenceEndEvent):
            node = self._node(event, level)
            values.append(node.value)
            size, depth = size + node.size, max(depth, node.depth)
        return _Node(values, size, depth + 1)

    def _mapping(self, level: int) -> _Node:
        values: dict[str, Any] = {}
        merged: dict[str, Any] = {}
        size, depth = 1, 0
        while not isinstance(event := next(self._events), yaml.MappingEndEvent):
            if not isinstance(event, yaml.ScalarEvent):
                raise _fault(event, "a key must be text")
            key = event.value
            node = self._node(next(self._events), level, name=key in _NAMES)
            size, depth = size + node.size, max(depth, node.depth)
            if key == "<<":
                for other in node.value if isinstance(node.value, list) else [node.value]:
                    if not isinstance(other, dict):
                        raise _fault(event, f"<< must merge a mapping, not {show(other)}")
                    merged = other | merged
            elif key in values:
                raise _fault(event, f"the key {show(key)} is repeated in one mapping")
            else:
                values[key] = node.value
        return _Node(merged | values, size, depth + 1)


def parse_yaml(text: str) -> Any:
    """Return the data in YAML text, with fractions as decimals, or raise InputError."""
    if len(text) > MAX_CHARACTERS:
        raise InputError(f"YAML is limited to {MAX_CHARACTERS // 2**20} MiB; use JSON or a table")
    try:
        return _Builder(text).document()
    except yaml.MarkedYAMLError as error:
        mark = error.problem_mark
        place = f"line {mark.line + 1}, column {mark.column + 1}: " if mark else ""
        line = "".join(text.splitlines()[mark.line : mark.line + 1]) if mark else ""
        why = "indent with spaces, not tabs" if line.startswith("\t") else error.problem
        raise InputError(f"{place}not valid YAML: {why}") from None
    except yaml.YAMLError as error:
        raise InputError(f"not valid YAML: {str(error).splitlines()[0]}") from None
