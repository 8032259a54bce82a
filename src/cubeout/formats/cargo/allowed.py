"""Matches the containers that a cargo list allows to those that are given beside it."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cache
from typing import Any

import attrs

from cubeout.model.container import Container
from cubeout.model.equipment import equipment
from cubeout.model.errors import InputError, suggest
from cubeout.model.numbers import show
from cubeout.tables.result import Table


class StandIn(str):
    """A container's name that also stands for each one that a list allows, to read it alone."""


def stand_ins(table: Table, container: Container) -> list[Container]:
    """Return a container under its own id, and under each other that the rows allow."""
    names = {name: None for row in table.rows for name in row.get("containers", ())}
    return [attrs.evolve(container, id=name) for name in {container.id: None, **names}]


def rows_with_ids(table: Table, containers: Sequence[Container]) -> Iterator[Mapping[str, Any]]:
    """Yield the rows, with each allowed container under its id: "40HC" is 40hc."""
    ids = [container.id for container in containers]
    known = {name.casefold(): name for name in ids} | {name: name for name in ids}

    @cache
    def own(name: str) -> str:
        found = known.get(name) or known.get(name.casefold())
        with suppress(InputError):
            found = found or known.get(equipment(name).id)
        if found is None:
            raise InputError(
                f"{show(name)} is not one of the containers. {suggest(name, ids)} If the column "
                "does not say where boxes may go, pass --column containers="
            )
        return found

    for index, row in enumerate(table.rows):
        try:
            names = tuple(dict.fromkeys(map(own, row.get("containers", ()))))
        except InputError as error:
            raise error.at(table.place(index, "containers")) from None
        yield {**row, "containers": names} if names else row
