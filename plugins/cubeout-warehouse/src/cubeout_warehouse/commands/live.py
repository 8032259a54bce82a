"""The commands of a live warehouse: init, add, receive, issue, status and ledger."""

import datetime
from pathlib import Path
from typing import Any

import attrs
import click

import cubeout
import cubeout_warehouse as api
from cubeout import Box, Container, InputError
from cubeout_warehouse import inputs
from cubeout_warehouse.commands import options
from cubeout_warehouse.commands.request import Request
from cubeout_warehouse.commands.saving import change_and_show
from cubeout_warehouse.commands.terminal import tell
from cubeout_warehouse.live.database import check_new
from cubeout_warehouse.wording import counted, quoted


@click.command()
@click.argument("database")
@options.planning()
@options.objective
def init(database: str, objective: str, **given: Any) -> None:
    """Make an empty warehouse in the new file DATABASE."""
    request = Request.of(**given)
    check_new(Path(database))
    problem = request.problem(shelving=True)
    matrix = request.matrix(problem)
    compartments = sum(room.quantity or 0 for room in problem.containers)
    made = (
        f"Made a warehouse of {counted(compartments, 'compartment')}, for "
        f"{counted(len(problem.boxes), 'box type')}. It is empty: `receive` books stock."
    )
    change_and_show(
        lambda: api.Warehouse.create(database, matrix, objective, registry=request.registry),
        lambda _: click.echo(made),
        lambda _: made,
    )


@click.command()
@click.argument("database")
@options.types(required=False)
@options.capacity_column
@click.option("--more", is_flag=True, help="Add compartments of types that are there already.")
@options.cache
@cubeout.table_options
def add(more: bool, **given: Any) -> None:
    """Add box types, or empty compartments."""
    request = Request.of(**given)
    if not request.boxes and not request.compartments:
        raise InputError("there is nothing to add: give --boxes, --compartments or both")
    warehouse = request.warehouse()
    old = warehouse.status().problem
    settings = {**request.settings, "units": old.units}
    boxes: list[Box] = []
    rooms: list[Container] = []
    if request.boxes:
        defaults = {"rotation": request.rotation}
        boxes, _ = inputs.read_types(request.boxes, Box, defaults, tell, **settings)
    if request.compartments:
        rooms, _ = inputs.read_types(request.compartments, Container, {}, tell, **settings)
        inputs.check_quantities(request.compartments, rooms)
    known = {room.id for room in old.containers}
    if not more and (again := [room for room in rooms if room.id in known]):
        raise InputError(
            f"{request.compartments}: the warehouse already has the type {quoted(again[0].id)}. "
            f"Leave it out, or give --more to add another {again[0].quantity:,} of it."
        )
    new = {box.id for box in boxes} - {box.id for box in old.boxes}

    def added(numbers: range) -> str:
        span = f", numbered {numbers[0]} to {numbers[-1]}" if numbers else ""
        types = counted(len(new), "box type")
        return f"Added {types} and {counted(len(numbers), 'compartment')}{span}."

    change_and_show(
        lambda: warehouse.add(boxes, rooms, counts=request.counts()),
        lambda numbers: click.echo(added(numbers)),
        added,
    )


def _booked(booking: api.Booking) -> str | None:
    if booking.entry is None:
        return None
    return f"it is booked, and `ledger --entry {booking.entry} -o FILE` saves its list"


def _show_booking(request: Request, booking: api.Booking) -> None:
    try:
        request.deliver(booking, None)
    except InputError as error:
        if booking.entry is None:
            raise
        tell(f"warning: {error}")
        tell(f"warning: {_booked(booking)}")
        attrs.evolve(request, outputs=()).deliver(booking, None)


def _booking_command(name: str, text: str) -> click.Command:
    @click.command(name, help=text)
    @click.argument("database")
    @click.argument("table", metavar="FILE")
    @click.option(
        "--reference",
        metavar="TEXT",
        help="The delivery's or the order's reference. One that is booked is not booked again.",
    )
    @click.option(
        "--date",
        type=click.DateTime(["%Y-%m-%d"]),
        metavar="YYYY-MM-DD",
        help="The day in the ledger; today by default.",
    )
    @click.option("--preview", "--dry-run", is_flag=True, help="Make the list, and book nothing.")
    @cubeout.table_options
    @options.outputs
    def command(
        table: str, reference: str | None, date: datetime.date | None, preview: bool, **given: Any
    ) -> None:
        request = Request.of(table=table, **given)
        warehouse = request.warehouse()
        quantities = inputs.read_quantities(
            table, warehouse.status().stock, tell, **request.settings
        )
        book = warehouse.receive if name == "receive" else warehouse.issue
        change_and_show(
            lambda: book(quantities, reference=reference, date=date, preview=preview),
            lambda booking: _show_booking(request, booking),
            _booked,
        )

    return command


receive = _booking_command(
    "receive",
    "Book a delivery, and print its put-away list.\n\n"
    "FILE is a table of id and quantity. A delivery that does not fit is refused whole.",
)
issue = _booking_command(
    "issue",
    "Book an order, and print its pick list.\n\n"
    "FILE is a table of id and quantity. An order for more than the stock is refused whole.",
)


@click.command()
@click.argument("database")
@options.outputs
def status(**given: Any) -> None:
    """Show the stock, and the compartments in use."""
    request = Request.of(**given)
    request.deliver(request.warehouse().status(), ["Stock", "Compartment types"])


@click.command()
@click.argument("database")
@click.option("--entry", type=int, metavar="N", help="Show this entry's put-away or pick list.")
@options.outputs
def ledger(entry: int | None, **given: Any) -> None:
    """Show the receipts and issues."""
    request = Request.of(**given)
    bookings = request.warehouse().ledger()
    if entry is None:
        request.deliver(bookings, ["Entries"])
    elif 1 <= entry <= len(bookings):
        request.deliver(bookings[entry - 1], None)
    else:
        raise InputError(
            f"--entry: there is no {entry}; the ledger has {counted(len(bookings), 'entry')}"
        )


COMMANDS = (init, add, receive, issue, status, ledger)
