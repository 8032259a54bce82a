"""cubeout pallet"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import partial
from typing import TYPE_CHECKING, Any

import click

from cubeout.cli.outputs import check_not_input
from cubeout.cli.terminal import say, say_table
from cubeout.fileio import write_files
from cubeout.model import fields
from cubeout.model.errors import InputError
from cubeout.model.numbers import plural, show
from cubeout.plugin.registry import Registry
from cubeout.tables.options import table_options

if TYPE_CHECKING:
    from cubeout.pallets.row import PalletChoice


#: Where a table is saved, rows past this many are counted, not printed.
_MOST_ROWS = 40
#: How many ids a sentence names.
_MOST_NAMED = 5


def _number(read: Any) -> Any:
    """Return a click callback that reads an option's number, naming the option if it is wrong."""

    def callback(_: object, option: click.Option, value: str | None) -> Decimal | None:
        try:
            return None if value is None else read(value)
        except InputError as error:
            raise error.at(option.opts[0]) from None

    return callback


def _cell(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | Decimal):
        return f"{Decimal(value):,f}"
    return "-" if value is None else str(value)


def _say_rows(rows: Sequence[PalletChoice], every: bool) -> None:
    columns = {"product": "<", "pallet": "<", "per_layer": ">"}
    if any(row.boxes is not None for row in rows):
        columns |= {"layers": ">", "boxes": ">"}
    columns |= {"waste_per_box": ">", "proven": "<"}
    if every:
        columns |= {"best": "<"}
    if any(row.current_pallet for row in rows):
        columns |= {"current_pallet": "<", "saving": ">"}
    cells = [[_cell(getattr(row, name)) for name in columns] for row in rows]
    say_table([[name.replace("_", " ") for name in columns], *cells], "".join(columns.values()))


def _named(ids: Sequence[str]) -> str:
    more = f" and {len(ids) - _MOST_NAMED:,} more" if len(ids) > _MOST_NAMED else ""
    return ", ".join(map(show, ids[:_MOST_NAMED])) + more


def _saving(chosen: Sequence[PalletChoice]) -> Iterator[str]:
    compared = [row for row in chosen if row.saving is not None]
    saved = sum(row.saving or 0 for row in compared)
    if saved:
        after = sum(row.waste_per_box or 0 for row in compared)
        moved = sum(row.pallet != row.current_pallet for row in compared)
        yield (
            f"Against the current pallets, {moved:,} of {len(compared):,} would change, for a "
            f"saving of {saved / (saved + after):.1%} of the waste a box."
        )
    elif compared:
        yield "Against the current pallets there is no saving: they are the best."


def _findings(rows: Sequence[PalletChoice], interlock: bool) -> Iterator[str]:
    chosen = [row for row in rows if row.best]
    proven = sum(row.proven for row in rows)
    yield (
        f"Chose a pallet for {plural(len(chosen), 'product')}; "
        f"{proven:,} of {plural(len(rows), 'count')} proven best."
    )
    if rows[0].units is not None:
        yield f"Waste is in {rows[0].units.length}² a box."
    yield from _saving(chosen)
    placed = {row.product for row in chosen}
    if misfits := list(dict.fromkeys(row.product for row in rows if row.product not in placed)):
        yield f"Too large or too heavy for every pallet: {_named(misfits)}."
    if interlock:
        columns = [row.product for row in chosen if not row.interlocked]
        yield f"Interlocked layers: {plural(len(chosen) - len(columns), 'product')}."
        if columns:
            yield f"In columns or in one layer: {_named(columns)}."


@click.command("pallet")
@click.argument("products", metavar="PRODUCTS")
@click.option(
    "--pallets",
    required=True,
    multiple=True,
    metavar="FILE|eur1|LxWxH",
    help="The pallets to choose from: a table, or a name or sizes as for `pack --pallet`, which "
    "may be repeated.",
)
@click.option("--all", "every", is_flag=True, help="A row for every pair of product and pallet.")
@click.option(
    "-o",
    "--output",
    "outputs",
    multiple=True,
    metavar="OUT",
    help="Save the rows (.csv, .tsv, .xlsx), or the chosen pallets as a picture or a plan "
    "(.html, .svg, .png, .glb, .json ...). May be repeated.",
)
@click.option(
    "--overhang",
    default="0",
    metavar="D",
    callback=_number(fields.amount),
    help="How far boxes may reach past each edge of a pallet.",
)
@click.option(
    "--max-height",
    metavar="H",
    callback=_number(fields.size),
    help="The height of the cargo on any pallet, deck not included.",
)
@click.option(
    "--max-weight",
    metavar="W",
    callback=_number(fields.amount),
    help="The weight of the cargo on any pallet.",
)
@click.option("--interlock", is_flag=True, help="Mirror or turn every other layer, to bind them.")
@click.option(
    "--min-support",
    default="0.75",
    show_default=True,
    metavar="F",
    callback=_number(fields.share),
    help="The share of an interlocked box's base that must rest on the layer below.",
)
@table_options
@click.pass_obj
def command(
    registry: Registry,
    /,
    products: str,
    pallets: tuple[str, ...],
    every: bool,
    outputs: tuple[str, ...],
    **options: Any,
) -> None:
    """Choose for each product the pallet that wastes the least area a box.

    PRODUCTS is a table with id, length and width, and perhaps height, weight and current_pallet.
    The pallets have id, length and width, and perhaps height and max_weight. Limits and results
    are in the units of PRODUCTS.
    """
    from cubeout.pallets.choice import choose_pallets
    from cubeout.pallets.outputs import check_suffix, contents

    for output in outputs:
        check_suffix(output, registry)
        check_not_input(output, products, *pallets)
    rows = choose_pallets(products, pallets, all=every, note=partial(say, error=True), **options)
    write_files(contents(rows, outputs, registry))
    shown = rows[:_MOST_ROWS] if outputs else rows
    _say_rows(shown, every)
    if len(shown) < len(rows):
        say(f"... and {len(rows) - len(shown):,} more")
    say()
    for line in _findings(rows, options["interlock"]):
        say(line)
