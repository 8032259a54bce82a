"""cubeout strategies"""

from typing import Any

import attrs
import click

from cubeout.cli.terminal import say
from cubeout.model.numbers import show
from cubeout.plugin.registry import Registry
from cubeout.plugin.strategy import Strategy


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


def _rules(strategy: Strategy) -> str:
    """Return the rules that a strategy keeps, by name and by what they are made of."""
    if "*" in strategy.rules:
        return "all"
    parts = [", ".join(sorted(strategy.rules))] if strategy.rules else []
    if strategy.primitives:
        parts.append(f"any made of {', '.join(kind.__name__ for kind in strategy.primitives)}")
    return "; ".join([*parts, *["checks in Python"] * strategy.checks]) or "none"


@click.command("strategies")
@click.pass_obj
def command(registry: Registry) -> None:
    """List the installed strategies, with their rules and options."""
    from cubeout.api.portfolio import PORTFOLIO

    for name, strategy in registry.strategies.items():
        description = (strategy.__doc__ or "").strip().partition("\n")[0]
        say(f"{name}  {description}")
        say(f"    rules: {_rules(strategy)}")
        if calls := PORTFOLIO.get(name):
            say(f"    may call: {', '.join(calls)}")
        if strategy.options is not None:
            options = [_option(field) for field in attrs.fields(strategy.options) if field.init]
            say(f"    options: {', '.join(options)}")
    defaults = ", ".join(name for name in PORTFOLIO if name in registry.strategies)
    say(f"With none named, the first that takes the problem runs: {defaults}.")
