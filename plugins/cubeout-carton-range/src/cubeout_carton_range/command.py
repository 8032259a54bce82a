"""The command ``cubeout cartons``. Its work is imported only when it runs."""

import re
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from decimal import Decimal, DecimalException
from pathlib import Path
from typing import Any

import click

import cubeout

#: Wrong orders past this many are only counted.
_MOST_ERRORS = 5
#: Orders are read with some container. One with no unit leaves them in their own.
_ANY_CARTON = "1x1x1"
_UNITS = {"length": ("mm", "cm", "m", "in", "ft"), "weight": ("g", "kg", "lb")}


def _note(line: str) -> None:
    click.echo(cubeout.legible(line), err=True)


@contextmanager
def _progress() -> Iterator[Callable[[float, str], object]]:
    """Yield a callback that draws a bar at a terminal, and otherwise prints each step."""
    if not sys.stderr.isatty():
        yield lambda done, words: _note(f"{done:4.0%} {words}")
        return
    from rich import console, progress

    columns = progress.BarColumn(20), progress.TimeElapsedColumn(), "{task.description}"
    with progress.Progress(*columns, console=console.Console(stderr=True), transient=True) as bar:
        task = bar.add_task("", total=1)
        yield lambda done, words: bar.update(task, completed=done, description=words)


def _sound(orders: "cubeout.Orders") -> "Iterator[cubeout.Problem]":
    wrong = 0
    for order in orders:
        if isinstance(order, cubeout.Problem):
            yield order
        elif (wrong := wrong + 1) <= _MOST_ERRORS:
            _note(f"order {order.order}: {order.messages[0]}")
    if wrong:
        _note(f"Passed over for their errors: {wrong:,} of {len(orders):,} orders.")


def _products(items: str | None, units: "cubeout.Units", settings: Any) -> "list[cubeout.Box]":
    """Return all the products of an item master, if it can be read whole."""
    if items is None:
        return []
    try:
        rows = cubeout.read_table(items, cubeout.Box, units=units, unitless=True, **settings).rows
        return [cubeout.Box(**row) for row in rows]
    except cubeout.InputError as error:
        _note(f"Only products that were ordered are made sure to fit. {error.messages[0]}")
        return []


def _say_table(rows: Sequence[Sequence[str]]) -> None:
    cells = [[cubeout.legible(cell) for cell in row] for row in rows]
    first, *widths = (max(map(len, column)) for column in zip(*cells, strict=True))
    click.echo()
    for name, *rest in cells:
        click.echo("  ".join([name.ljust(first), *map(str.rjust, rest, widths)]).rstrip())


@click.command("cartons")
@click.argument("source", metavar="ORDERS")
@click.option("--items", metavar="FILE", help="A table of each product's sizes, weight and rules.")
@click.option("--count", type=int, required=True, metavar="K", help="How many cartons to choose.")
@click.option("--containers", "today", metavar="FILE", help="Today's cartons, to compare with.")
@click.option(
    "--keep", multiple=True, metavar="ID", help="One of today's to keep. May be repeated."
)
@click.option("--catalogue", metavar="FILE", help="Choose from these cartons, not from any size.")
@click.option("--rate", metavar="FILE", help="A carrier's rate: seek the least price, not volume.")
@click.option(
    "-o",
    "--output",
    "outputs",
    multiple=True,
    metavar="OUT",
    help="Save the range (.json), or a page with the saving against K (.html). May be repeated.",
)
@click.option("--step", metavar="SIZE", help="New sides are multiples of this, such as 5mm.")
@click.option("--max-weight", metavar="W", help="The most that a new carton holds, such as 20kg.")
@click.option(
    "--split",
    type=float,
    default=0.0075,
    show_default=True,
    metavar="F",
    help="By volume, the parcels allowed beyond one an order, as a share of the orders.",
)
@click.option("--min-support", metavar="F", help="As for `cubeout pack`.")
@click.option("--time-limit", type=float, metavar="S", help="Seconds to pack each order judged on.")
@click.option("--seed", type=int, default=0, metavar="N", help="The seed of random choices.")
@cubeout.table_options
@click.pass_obj
def cartons(
    registry: "cubeout.Registry",
    /,
    source: str,
    items: str | None,
    today: str | None,
    catalogue: str | None,
    rate: str | None,
    outputs: tuple[str, ...],
    min_support: str | None,
    **rest: Any,
) -> None:
    """Choose the carton sizes that suit past orders.

    ORDERS is a table with a column of orders, as for `cubeout batch`. The range ships them in the
    least volume, or at the least price. It is judged on orders that it was not chosen from.
    """
    from cubeout_carton_range import choosing, wording
    from cubeout_carton_range.outputs import dump_range, writer_for

    inputs = {Path(name).resolve() for name in (source, items, today, catalogue, rate) if name}
    for output in outputs:
        writer_for(output)
        if Path(output).resolve() in inputs:
            raise cubeout.InputError(f"{output}: this is an input; choose another name")
    names = "count", "keep", "step", "max_weight", "split", "time_limit", "seed"
    terms = {name: rest.pop(name) for name in names}
    rules = {} if min_support is None else {"min_support": _share(min_support)}
    first = today or catalogue
    orders = cubeout.load_orders(
        source,
        Path(first) if first else _ANY_CARTON,
        items=items,
        constraints=rules,
        note=_note,
        **rest,
    )
    for name, flag, kind in ("step", "--step", "length"), ("max_weight", "--max-weight", "weight"):
        terms[name] = _measure(flag, terms[name], orders.units, kind)
    listed = orders.with_containers(Path(catalogue)) if today and catalogue else orders
    products = _products(items, orders.units, rest)
    with _progress() as progress:
        found = choosing.choose_range(
            _sound(orders),
            today=orders.containers if today else (),
            catalogue=listed.containers if catalogue else None,
            rate=None if rate is None else cubeout.load_rate(rate, orders.units),
            products=products,
            progress=progress,
            registry=registry,
            **terms,
        )
    dump_range(found, *outputs)
    for line in wording.findings(found):
        click.echo(line)
    _say_table(wording.carton_rows(found.chosen, found.units))
    _say_table(wording.trial_rows(found))


def _share(text: str) -> Decimal:
    with suppress(DecimalException):
        if 0 <= Decimal(text) <= 1:
            return Decimal(text)
    raise cubeout.InputError(f'--min-support: "{text}" must be a number from 0 to 1')


def _measure(flag: str, text: str | None, units: "cubeout.Units", kind: str) -> Decimal | None:
    """Return a figure such as "20kg" in the orders' units. With no unit, it is in those already."""
    if text is None:
        return None
    known, match = _UNITS[kind], re.fullmatch(r"\s*(\d+\.?\d*|\.\d+)\s*([a-z]*)\s*", text.lower())
    if not match or match[2] not in ("", *known) or not Decimal(match[1]):
        raise cubeout.InputError(
            f'{flag}: "{text}" must be a number above 0, perhaps with a unit: {", ".join(known)}'
        )
    return units.convert(match[1], match[2] or getattr(units, kind))


@cubeout.hookimpl
def cubeout_commands() -> list[click.Command]:
    """Add ``cubeout cartons``."""
    return [cartons]
