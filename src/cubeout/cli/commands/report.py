"""cubeout report"""

import click

from cubeout.cli.outputs import check_outputs, write_outputs
from cubeout.cli.terminal import say
from cubeout.model.errors import InputError
from cubeout.model.numbers import plural
from cubeout.plugin.registry import Registry

#: Enough to show what is wrong; `cubeout check` lists the rest.
_MOST_VIOLATIONS = 10


@click.command("report")
@click.argument("source", metavar="PLAN")
@click.option(
    "-o",
    "--output",
    "outputs",
    multiple=True,
    required=True,
    metavar="OUT",
    help="A file to write: .html, .svg, .png, .csv, .xlsx, .gltf or .glb. May be repeated.",
)
@click.pass_obj
def command(registry: Registry, source: str, outputs: tuple[str, ...]) -> None:
    """Turn a saved plan into a page, a picture, a load list or a 3D scene.

    The plan is checked first. If it breaks a rule, nothing is written.
    """
    from cubeout.api.checking import validate
    from cubeout.api.files import load_plan

    check_outputs(outputs, source, registry)
    plan = load_plan(source, registry=registry)
    if violations := validate(plan, registry=registry):
        raise InputError(
            *map(str, violations[:_MOST_VIOLATIONS]),
            f"the plan has {plural(len(violations), 'violation')}, so nothing was written. "
            "`cubeout check` lists them all.",
        ).at(source)
    write_outputs(plan, outputs, registry)
    say(f"{source}: valid. Wrote {', '.join(dict.fromkeys(outputs))}.")
