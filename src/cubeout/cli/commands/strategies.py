"""cubeout strategies"""

from typing import Any

import attrs
import click

from cubeout.cli.terminal import say
from cubeout.model.numbers import show
from cubeout.plugin.registry import Registry


def _option(field: "attrs.Attribute[Any]") -> str:
    """Return an option as --option takes it, with its default."""
    if field.default is attrs.NOTHING:
        return f"{field.name} (required)"
    if isinstance(field.default, attrs.Factory):  # type: ignore[arg-type]
        return field.name
    default = getattr(field.default, "value", field.default)
    if isinstance(default, tuple):
        return f"{field.name}=[{', '.join(map(show, default))}]"
    return f"{field.name}={default if isinstance(default, str) else show(default)}"


@click.command("strategies")
@click.pass_obj
def command(registry: Registry) -> None:
    """List the installed strategies, with their rules and options."""
    for name, strategy in registry.strategies.items():
        description = (strategy.__doc__ or "").strip().partition("\n")[0]
        rules = "all" if "*" in strategy.rules else ", ".join(sorted(strategy.rules)) or "none"
        say(f"{name}  {description}")
        say(f"    rules: {rules}")
        if strategy.options is not None:
            options = [_option(field) for field in attrs.fields(strategy.options) if field.init]
            say(f"    options: {', '.join(options)}")
