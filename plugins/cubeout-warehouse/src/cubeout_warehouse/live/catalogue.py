"""The part of the file that seldom changes: settings, types and capacities."""

import json
import sqlite3
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

import cubeout
from cubeout import InputError, Problem, Registry
from cubeout_warehouse.matrix import Capacities, patterns_of

#: Each compartment is a row, and a booking reads them all: this many take some seconds.
MAX_COMPARTMENTS = 1_000_000
_TYPES = {"boxes": "box_types", "containers": "compartment_types"}


def _parsed(text: str) -> Any:
    try:
        return json.loads(text, parse_float=Decimal)
    except (TypeError, ValueError):
        raise sqlite3.DataError("a definition or a setting in it is not JSON") from None


def read_settings(connection: sqlite3.Connection) -> dict[str, Any]:
    """Return the settings by name."""
    rows = connection.execute("SELECT name, value FROM settings")
    return {name: _parsed(value) for name, value in rows}


def write_settings(connection: sqlite3.Connection, matrix: Capacities, objective: str) -> None:
    """Record the units, the rules, and how capacities and allocations are to be found."""
    document, patterns = cubeout.to_dict(matrix.problem, exact=True), patterns_of(matrix)
    settings = {
        "units": {"length": matrix.problem.units.length, "weight": matrix.problem.units.weight},
        "constraints": document.get("constraints", {}),
        "objective": objective,
        "strategy": patterns.strategy if patterns else None,
        "options": patterns.options if patterns else {},
        "figures_only": patterns is None,
    }
    rows = [(name, cubeout.format_record(value).strip()) for name, value in settings.items()]
    connection.executemany("INSERT INTO settings VALUES (?, ?)", rows)


def read_problem(connection: sqlite3.Connection, registry: Registry | None) -> Problem:
    """Return the types. A compartment type has its quantity, and a box type has none."""
    settings = read_settings(connection)
    document = {"units": settings.get("units"), "constraints": settings.get("constraints")}
    counts = dict(connection.execute("SELECT type, count(*) FROM compartments GROUP BY type"))
    for part, table in _TYPES.items():
        rows = connection.execute(f"SELECT id, definition FROM {table} ORDER BY position")
        document[part] = [
            {**_parsed(text), "quantity": counts.get(name, 0) if part == "containers" else None}
            for name, text in rows
        ]
    problem: Problem = cubeout.from_dict(document, registry=registry)
    return problem


def read_matrix(connection: sqlite3.Connection, problem: Problem) -> Capacities:
    """Return the capacities that are recorded."""
    rows = connection.execute("SELECT box, type, capacity, proven FROM capacities").fetchall()
    counts = {(box, kind): capacity for box, kind, capacity, _ in rows}
    return Capacities(problem, counts, proven=frozenset(row[:2] for row in rows if row[3]))


def write_types(connection: sqlite3.Connection, matrix: Capacities) -> None:
    """Record the types and the capacities that are new. Those already there never change."""
    document = cubeout.to_dict(matrix.problem, exact=True)
    for part, table in _TYPES.items():
        for item in document[part]:
            definition = {key: value for key, value in item.items() if key != "quantity"}
            connection.execute(
                f"INSERT INTO {table} (id, definition) VALUES (?, ?) ON CONFLICT DO NOTHING",
                (item["id"], cubeout.format_record(definition).strip()),
            )
    pairs = [(b.id, c.id) for b in matrix.problem.boxes for c in matrix.problem.containers]
    connection.executemany(
        "INSERT INTO capacities VALUES (?, ?, ?, ?) ON CONFLICT DO NOTHING",
        ((*pair, int(matrix.counts[pair]), pair in matrix.proven) for pair in pairs),
    )


def add_compartments(connection: sqlite3.Connection, counts: Mapping[str, int]) -> range:
    """Add empty compartments, counted by type, and return their numbers."""
    last = connection.execute("SELECT coalesce(max(number), 0) FROM compartments").fetchone()[0]
    total = last + sum(counts.values())
    if total > MAX_COMPARTMENTS:
        raise InputError(f"{total:,} compartments are more than the limit of {MAX_COMPARTMENTS:,}")
    rows = ((kind,) for kind, count in counts.items() for _ in range(count))
    connection.executemany("INSERT INTO compartments (type) VALUES (?)", rows)
    return range(last + 1, total + 1)
