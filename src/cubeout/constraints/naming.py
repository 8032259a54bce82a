"""The names by which rules speak of boxes: their ids, their groups and their tags."""

from collections.abc import Iterable

from cubeout.model.errors import suggest
from cubeout.model.numbers import show
from cubeout.model.problem import Problem


def boxes_by_name(problem: Problem) -> dict[str, list[str]]:
    """Return the ids of the boxes that go by each name."""
    known: dict[str, list[str]] = {}
    for box in problem.boxes:
        for name in dict.fromkeys((box.id, box.group or box.id, *box.tags)):
            known.setdefault(name, []).append(box.id)
    return known


def unknown_name(name: str, known: Iterable[str]) -> str:
    """Return the message for a name that no box goes by."""
    return f"{show(name)} is not a box, a group or a tag. {suggest(name, sorted(known))}"
