"""The part of the file that bookings change: the compartments and the ledger."""

import datetime
import sqlite3
from collections import Counter
from collections.abc import Iterator
from itertools import groupby

from cubeout_warehouse.live.records import Booking, Compartment, Move

_MOVES = """
    SELECT compartment, type, moves.box, moves.boxes, holds
    FROM moves JOIN compartments ON number = compartment
    WHERE entry = ? ORDER BY compartment
"""
_FILL = """
    UPDATE compartments SET box = :box, boxes = :holds, capacity = (
        SELECT capacity FROM capacities WHERE box = :box AND type = compartments.type
    ) WHERE number = :number
"""
_EMPTY = "UPDATE compartments SET box = NULL, boxes = 0, capacity = 0 WHERE number = :number"
_CHANGES = """
    SELECT number, kind, date, box, sum(boxes) FROM entries JOIN moves ON entry = number
    GROUP BY number, box ORDER BY number
"""


def read_compartments(connection: sqlite3.Connection) -> list[Compartment]:
    """Return every compartment, by number."""
    query = "SELECT number, type, box, boxes, capacity FROM compartments ORDER BY number"
    return [Compartment(*row) for row in connection.execute(query)]


def read_bookings(connection: sqlite3.Connection, **wanted: object) -> Iterator[Booking]:
    """Yield the entries whose columns have the `wanted` values, the oldest first."""
    where = "".join(f" AND {column} = :{column}" for column in wanted)
    query = f"SELECT number, kind, reference, date FROM entries WHERE 1{where} ORDER BY number"
    for number, kind, reference, date in connection.execute(query, wanted).fetchall():
        yield Booking(
            kind=kind,
            entry=number,
            reference=reference,
            date=datetime.date.fromisoformat(date),
            moves=tuple(Move(*row) for row in connection.execute(_MOVES, (number,))),
        )


def book(connection: sqlite3.Connection, booking: Booking) -> int:
    """Make a booking's moves, in their order, and return its number in the ledger."""
    now = datetime.datetime.now(datetime.UTC).isoformat(timespec="seconds")
    entry: int = connection.execute("SELECT coalesce(max(number), 0) + 1 FROM entries").fetchone()[
        0
    ]
    connection.execute(
        "INSERT INTO entries VALUES (?, ?, ?, ?, ?)",
        (entry, booking.kind, booking.reference, booking.date.isoformat(), now),
    )
    for move in booking.moves:
        values = {"number": move.compartment, "box": move.box, "holds": move.holds}
        connection.execute(_FILL if move.holds else _EMPTY, values)
        connection.execute(
            "INSERT INTO moves VALUES (?, ?, ?, ?, ?)",
            (entry, move.compartment, move.box, move.boxes, move.holds),
        )
    return entry


def weekly_stocks(connection: sqlite3.Connection) -> dict[str, dict[str, int]]:
    """Return each box type's greatest stock after a receipt, for each week that has one."""
    stock: Counter[str] = Counter()
    weeks: dict[str, Counter[str]] = {}
    for (_, kind, date), rows in groupby(connection.execute(_CHANGES), lambda row: row[:3]):
        for *_, box, boxes in rows:
            stock[box] += boxes if kind == "receipt" else -boxes
        if kind == "receipt":
            year, week, _ = datetime.date.fromisoformat(date).isocalendar()
            name = f"{year}-W{week:02}"
            weeks[name] = weeks.get(name, Counter()) | stock
    return {name: dict(weeks[name]) for name in sorted(weeks)}
