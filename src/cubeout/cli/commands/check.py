"""cubeout check"""

import click

from cubeout.cli.terminal import say
from cubeout.model.numbers import plural
from cubeout.plugin.registry import Registry


@click.command("check")
@click.argument("source", metavar="PLAN")
@click.pass_obj
def command(registry: Registry, source: str) -> None:
    """Check a plan against its problem's rules.

    Exits with 1 if it breaks any. A valid plan may still get warnings, of what a loader would
    object to.
    """
    from cubeout.api.checking import validate
    from cubeout.api.files import load_plan
    from cubeout.cli.summary import warning_lines
    from cubeout.reports.contents import Contents

    plan = load_plan(source, registry=registry)
    violations = validate(plan, registry=registry)
    for violation in violations:
        say(str(violation))
    if violations:
        say(f"{source}: {plural(len(violations), 'violation')}.")
        raise click.exceptions.Exit(1)
    for line in warning_lines(Contents(plan)):
        say(line)
    summary = plan.summary
    say(
        f"{source}: valid. {plural(summary.boxes, 'box', 'boxes')} in "
        f"{plural(summary.containers, 'container')}, {summary.utilisation:.2%} full."
    )
