"""The summaries that the commands print."""

from collections.abc import Sequence

from rich.console import Console
from rich.table import Table
from rich.text import Text

from cubeout import legible
from cubeout_filltype.results import Designs, Loading, Shipment

#: Wide enough that no row is ever folded.
_WIDTH = 1000


def _print(title: str, header: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    table = Table(box=None, pad_edge=False)
    for name in header:
        table.add_column(name, justify="left" if name == "item" else "right")
    for row in rows:
        # An id is shown, never obeyed: neither as markup nor as a terminal's control codes.
        table.add_row(*(Text(legible(cell)) for cell in row))
    Console(width=_WIDTH, highlight=False).print(Text(title), "", table, sep="\n")


def _cells(loading: Loading) -> list[str]:
    carton = loading.carton
    return [
        f"{carton.length:f} × {carton.width:f} × {carton.height:f}",
        f"{carton.items:,}",
        f"{loading.cartons:,}",
        f"{loading.total_items:,}",
    ]


def _header(unit: str) -> list[str]:
    return [f"carton ({unit})", "holds", "cartons", "items"]


def say_designs(result: Designs) -> None:
    """Print each item's best carton beside today's."""
    rows = [
        [
            each.id,
            *_cells(each.best),
            f"{each.best.utilisation:.1%}",
            f"{each.current.total_items:,}" if each.current else "-",
            "-" if each.gain is None else f"{each.gain:+.1%}",
        ]
        for each in result.items
    ]
    header = ["item", *_header(result.plan.problem.units.length), "full", "today", "gain"]
    _print("The carton that puts the most in one container; every load is checked.", header, rows)


def say_shipment(result: Shipment) -> None:
    """Print each section."""
    unit, loads = result.plan.problem.units.length, result.plan.summary.loads
    rows = [
        [
            str(each.container),
            each.id + (" (cut)" if each.cut else ""),
            f"{'across ' if each.direction == 'across' else ''}{each.section_length:f}",
            *_cells(each.loading),
        ]
        for each in result.sections
    ]
    containers = "1 container," if len(loads) == 1 else f"{len(loads):,} containers, the last"
    title = f"The orders take {containers} {loads[-1].utilisation:.1%} full; every load is checked."
    _print(title, ["container", "item", f"section ({unit})", *_header(unit)], rows)
