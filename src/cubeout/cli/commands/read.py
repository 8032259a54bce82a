"""cubeout read"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import click

from cubeout.cli.options import problem_options
from cubeout.cli.outputs import check_not_input
from cubeout.cli.terminal import say
from cubeout.model.errors import InputError
from cubeout.plugin.registry import Registry

if TYPE_CHECKING:
    from cubeout.model.problem import Problem

#: A list that is given no containers is read as it would be for this one: with units.
_ANY_CONTAINER = "40hc"


def _say_cargo(problem: Problem) -> None:
    import attrs

    from cubeout.tables.cargo.totals import describe_cargo

    rows = [attrs.asdict(box, recurse=False) for box in problem.boxes]
    for line in describe_cargo(rows, (), problem.units):
        say(line)


def _without_containers(problem: Problem) -> str:
    from cubeout.schema.documents import unstructure
    from cubeout.schema.jsontext import format_json

    return format_json({k: v for k, v in unstructure(problem).items() if k != "containers"})


@click.command("read")
@click.argument("source", metavar="INPUT")
@click.option(
    "-o",
    "--output",
    metavar="OUT",
    help="Save the problem, as in problem.json. If no container is given, it is saved with none.",
)
@problem_options
@click.pass_obj
def command(registry: Registry, /, source: str, output: str | None, **reading: Any) -> None:
    """Show how INPUT is understood, without packing it.

    For a cargo list: the columns read and left out, the totals, and the rules found.
    """
    from cubeout.api.files import formats_for, render
    from cubeout.cli.inputs import options_taken, read_problem
    from cubeout.fileio import write_files
    from cubeout.formats.cargo.allowed import StandIn

    is_list = "column" in options_taken(source, reading["format"], registry)
    alone = is_list and not (reading["named"] or reading["listed"])
    if output is not None:
        writer = formats_for(output, "write_problem", None, registry)[0]
        check_not_input(output, source, *filter(None, [reading["listed"], reading["items"]]))
        if alone and writer.name != "json":
            raise InputError(f"{output}: this format needs containers. Pass --container 40hc")
    reading["named"] = (StandIn(_ANY_CONTAINER),) if alone else reading["named"]
    problem = read_problem(source, registry, note=say, **reading)
    if not is_list:
        _say_cargo(problem)
    if output is not None:
        text = _without_containers(problem) if alone else render(problem, output, None, registry)
        write_files({output: text})
        say(
            f"Wrote {output}"
            + (", with no containers: pack it with --container." if alone else ".")
        )
