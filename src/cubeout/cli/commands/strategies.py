"""cubeout strategies"""

import attrs
import click

from cubeout.cli.terminal import say
from cubeout.plugin.registry import Registry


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
            options = [
                f"{field.name}={getattr(field.default, 'value', field.default)}"
                if not isinstance(field.default, attrs.Factory)  # type: ignore[arg-type]
                else field.name
                for field in attrs.fields(strategy.options)
            ]
            say(f"    options: {', '.join(options)}")
