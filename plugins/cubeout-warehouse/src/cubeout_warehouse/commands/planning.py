"""The commands that plan: capacities, allocate, procure and analyse."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import attrs
import click

import cubeout
import cubeout_warehouse as api
from cubeout import InputError, Problem
from cubeout_warehouse import inputs
from cubeout_warehouse.commands import options, pictures
from cubeout_warehouse.commands.request import Request
from cubeout_warehouse.commands.terminal import tell
from cubeout_warehouse.output.files import SUFFIXES
from cubeout_warehouse.patterns import DAS_MODES
from cubeout_warehouse.wording import quoted


def _matrix_from_either(request: Request, *, shelving: bool = False) -> api.Capacities:
    """Return the capacities of the database, if one is named, or else of the tables."""
    if not request.database:
        return request.matrix(request.problem(shelving=shelving))
    if request.boxes or request.compartments or request.capacities or request.strategy:
        raise InputError(f"{request.database}: it has its own types and capacities; give no others")
    return request.warehouse().capacities()


@click.command()
@click.argument("database", required=False)
@options.planning(required=False)
@click.option("--box", "only_boxes", multiple=True, metavar="ID", help="Only this box type.")
@click.option(
    "--compartment", "only_rooms", multiple=True, metavar="ID", help="Only this compartment type."
)
@click.option("--pictures", "folder", metavar="FOLDER", help="Draw every pattern in this folder.")
@click.option(
    "--picture-format",
    default="svg",
    show_default=True,
    metavar="SUFFIX",
    help="The kind of file for --pictures: svg, png, html, gltf, json or any other for a plan.",
)
@options.outputs
def capacities(
    only_boxes: tuple[str, ...],
    only_rooms: tuple[str, ...],
    folder: str | None,
    picture_format: str,
    outputs: tuple[str, ...],
    **given: Any,
) -> None:
    """Find how many boxes of each type fit each compartment.

    The types come from --boxes and --compartments, or from DATABASE. An .html output has a picture
    of each pattern. For one pair, the output may also be a picture, such as .svg or .png.
    """
    drawings = [output for output in outputs if Path(output).suffix.lower() not in SUFFIXES]
    request = Request.of(outputs=tuple(each for each in outputs if each not in drawings), **given)
    writers = {output: pictures.format_for(output, request.registry) for output in drawings}
    for output in drawings:
        request.check_path(Path(output))
    suffix = f".{picture_format.lstrip('.')}"
    writer = pictures.format_for(suffix, request.registry) if folder else None
    if request.database:
        matrix = pictures.part_of(_matrix_from_either(request), only_boxes, only_rooms)
    else:
        matrix = request.matrix(pictures.narrowed(request.problem(), only_boxes, only_rooms))
    more = {Path(path): pictures.draw_only(matrix, path, each) for path, each in writers.items()}
    if folder and writer:
        more |= {
            Path(folder, name): data for name, data in pictures.draw_all(matrix, suffix, writer)
        }
        try:
            Path(folder).mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"{folder}: the folder cannot be made: {error.strerror}") from None
    request.deliver(matrix, ["Capacities"], more)


@click.command()
@options.planning()
@options.objective
@options.effort
@options.outputs
def allocate(objective: str, gap: float, time_limit: float | None, **given: Any) -> None:
    """Choose the compartments that take a stock.

    If the stock cannot fit, the status is "short", and the result says by how much.
    """
    request = Request.of(**given)
    matrix = request.matrix(request.problem(stock=True))
    result = api.allocate(matrix, objective, gap=gap, time_limit=time_limit)
    request.deliver(result, ["Allocations", "Compartments", "Short"])


def _limits(given: Sequence[str], problem: Problem) -> dict[str, int]:
    general, particular = {}, {}
    for text in given:
        name, _, number = text.rpartition("=")
        if not (number.isdecimal() and len(number) < 20):
            raise InputError(f"--limit: {quoted(text)} must be N or ID=N, with a whole number")
        if name:
            particular[name] = int(number)
        else:
            general = {room.id: int(number) for room in problem.containers}
    return general | particular


@click.command()
@click.argument("database", required=False)
@click.option(
    "--weeks",
    "table",
    metavar="FILE",
    help="A table of stocks: id and a column for each week, or rows of week, id and quantity.",
)
@click.option(
    "--limit",
    "limits",
    multiple=True,
    metavar="[ID=]N",
    help="Buy at most N of this compartment type, or of each. May be repeated.",
)
@options.planning(required=False)
@options.objective
@options.effort
@options.outputs
def procure(
    limits: tuple[str, ...], objective: str, gap: float, time_limit: float | None, **given: Any
) -> None:
    """Find which compartments to buy, from weekly stocks.

    Give DATABASE, whose ledger has the stocks unless --weeks does; or --boxes, --compartments and
    --weeks. A compartment type with the quantity 0 is one that is on offer.
    """
    request = Request.of(**given)
    if not request.table and not request.database:
        raise InputError("the weekly stocks are needed: give --weeks FILE, or a database")
    matrix = _matrix_from_either(request, shelving=True)
    if request.table:
        boxes = {box.id for box in matrix.problem.boxes}
        weeks = inputs.read_weeks(request.table, boxes, tell, **request.settings)
    elif not (weeks := request.warehouse().weekly_stocks()):
        raise InputError(f"{request.database}: its ledger has no receipts yet; give --weeks FILE")
    most = _limits(limits, matrix.problem)
    result = api.procure(matrix, weeks, objective, limits=most, gap=gap, time_limit=time_limit)
    request.deliver(result, ["Purchase", "Weeks"])


@click.command()
@options.types()
@options.cache
@cubeout.table_options
@click.option(
    "--strategy",
    "strategies",
    multiple=True,
    metavar="NAME",
    help="A layout to compare, today's first. May be repeated. By default: vertical, "
    "horizontal, mixed and best; or each column of --capacities.",
)
@click.option("--box-value", type=click.FloatRange(0), metavar="F", help="The value of one box.")
@click.option(
    "--shelf-cost",
    type=click.FloatRange(0),
    metavar="F",
    help="The price of shelving: a cubic foot if sizes are in inches or feet, else a cubic metre.",
)
@options.outputs
def analyse(
    strategies: tuple[str, ...], box_value: float | None, shelf_cost: float | None, **given: Any
) -> None:
    """Compare layouts, and rank the compartment types."""
    request = Request.of(strategy=next(iter(strategies), None), **given)
    problem = request.problem(stock=True, shelving=True)
    if path := request.capacities:
        sets = inputs.read_counts(path, tell, **request.settings)
        layouts = {name: inputs.matrix_from(path, problem, each) for name, each in sets.items()}
    else:
        layouts = {
            name: attrs.evolve(request, strategy=name).matrix(problem)
            for name in strategies or (*DAS_MODES, "best")
        }
    result = api.analyse(layouts, box_value=box_value, shelf_cost=shelf_cost)
    request.deliver(result, ["Ranking", "Cost and benefit", "Compartments needed"])


COMMANDS = (capacities, allocate, procure, analyse)
