"""Reports of a live warehouse: a booking, the status and the ledger."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

import attrs

from cubeout_warehouse.live.records import Booking, Status
from cubeout_warehouse.output.report import Cell, Chart, Report, Section
from cubeout_warehouse.wording import counted, quoted


def _booking_record(booking: Booking) -> dict[str, Any]:
    return {
        "kind": booking.kind,
        "entry": booking.entry,
        "reference": booking.reference,
        "date": booking.date.isoformat(),
        "quantities": booking.quantities,
        "moves": [attrs.asdict(move) for move in booking.moves],
    }


def booking_report(booking: Booking) -> Report:
    """Return a put-away or pick list."""
    title, verb, way = (
        ("Put-away list", "put", "into")
        if booking.kind == "receipt"
        else ("Pick list", "take", "from")
    )
    name = booking.kind.capitalize() + (
        f" {quoted(booking.reference)}" if booking.reference else ""
    )
    boxes = counted(sum(booking.quantities.values()), "box")
    lines = [
        f"{name} of {booking.date}: {boxes} {way} {counted(len(booking.moves), 'compartment')}."
    ]
    if booking.repeated:
        lines.append(f"Already booked as entry {booking.entry}, so not booked again.")
    elif booking.entry is None:
        lines.append("This is a preview: nothing is booked.")
    else:
        lines.append(f"Booked as entry {booking.entry}.")
    record = {
        "format": "cubeout.warehouse.booking/1",
        "repeated": booking.repeated,
        **_booking_record(booking),
    }
    rows: list[list[Cell]] = [
        [str(move.compartment), move.type, move.box, move.boxes, move.holds]
        for move in booking.moves
    ]
    section = Section(title, ["compartment", "type", "box", verb, "then holds"], rows)
    return Report(title, lines, record, [section])


def status_report(status: Status) -> Report:
    """Return the stock of each box type, the use of each compartment type, and the contents."""
    used = [one for one in status.compartments if one.box is not None]
    by_box = Counter(one.box for one in used)
    by_type = Counter(one.type for one in used)
    part_filled = {one.box: str(one.number) for one in used if one.boxes < one.capacity}
    rooms = status.problem.containers
    free = {room.id: (room.quantity or 0) - by_type[room.id] for room in rooms}
    record = {
        "format": "cubeout.warehouse.status/1",
        "units": attrs.asdict(status.problem.units),
        "stock": dict(status.stock),
        "compartments_used": len(used),
        "compartments_free": sum(free.values()),
        "free": free,
        "compartments": [attrs.asdict(one) for one in status.compartments],
    }
    line = (
        f"{counted(sum(status.stock.values()), 'box')} in {len(used):,} of "
        f"{counted(len(status.compartments), 'compartment')}."
    )
    bars = {"used": [by_type[room] for room in free], "free": list(free.values())}
    sections = [
        Section(
            "Stock",
            ["box", "quantity", "compartments", "part-filled"],
            [[box, n, by_box[box], part_filled.get(box)] for box, n in status.stock.items()],
        ),
        Section(
            "Compartment types",
            ["type", "used", "free"],
            [[room, by_type[room], count] for room, count in free.items()],
            chart=Chart(list(free), bars),
        ),
        Section(
            "Contents",
            ["compartment", "type", "box", "boxes", "capacity"],
            [[str(one.number), one.type, one.box, one.boxes, one.capacity] for one in used],
        ),
    ]
    return Report("Warehouse status", [line], record, sections)


def ledger_report(bookings: Sequence[Booking]) -> Report:
    """Return every entry, and every move."""
    record = {
        "format": "cubeout.warehouse.ledger/1",
        "entries": [_booking_record(booking) for booking in bookings],
    }
    entries: list[list[Cell]] = []
    moves: list[list[Cell]] = []
    for one in bookings:
        head: list[Cell] = [one.entry, one.date.isoformat(), one.kind, one.reference]
        entries.append([*head, sum(one.quantities.values()), len(one.moves)])
        moves.extend([*head, str(move.compartment), move.box, move.boxes] for move in one.moves)
    header = ["entry", "date", "kind", "reference"]
    sections = [
        Section("Entries", [*header, "boxes", "compartments"], entries),
        Section("Moves", [*header, "compartment", "box", "boxes"], moves),
    ]
    return Report("Ledger", [f"{counted(len(bookings), 'entry')}."], record, sections)
