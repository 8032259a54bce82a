"""The summary of a plan that commands print."""

from __future__ import annotations

from decimal import Decimal
from typing import TYPE_CHECKING

from cubeout.cli.terminal import say, say_table
from cubeout.model.numbers import plural, show

if TYPE_CHECKING:
    from cubeout.model.plan import Plan
    from cubeout.model.summary import LoadSummary
    from cubeout.model.units import Units


#: Rows past this many are counted, not printed; the plan file has them all.
_MOST_ROWS = 40


def _number(value: Decimal | float) -> str:
    return f"{value:,.2f}".rstrip("0").rstrip(".")


def _row(number: int, load: LoadSummary, units: Units) -> list[str]:
    weight = f"{_number(load.weight)} {units.weight}" if load.weight else "-"
    if load.weight and load.weight_use is not None:
        weight += f" ({load.weight_use:.0%})"
    centre = ", ".join(f"{value:.5g}" for value in load.centre_of_gravity or ())
    return [
        str(number),
        load.container,
        f"{load.boxes:,}",
        f"{load.utilisation:.2%}",
        weight,
        f"{centre} {units.length}" if centre else "-",
        _number(load.cost) if load.cost else "-",
    ]


def _say_loads(plan: Plan, what: str) -> None:
    loads = plan.summary.loads
    if not loads:
        return
    rows = [_row(n, load, plan.problem.units) for n, load in enumerate(loads[:_MOST_ROWS], 1)]
    say()
    say_table(
        [["#", what, "boxes", "volume", "weight", "centre of gravity", "cost"], *rows], "><>>><>"
    )
    if len(loads) > _MOST_ROWS:
        say(f"... and {len(loads) - _MOST_ROWS:,} more")


def _verdict(plan: Plan) -> str:
    bound, summary = plan.bound, plan.summary
    known = []
    if bound is not None and plan.status != "optimal":
        if bound.boxes is not None and bound.boxes > summary.boxes:
            known.append(f"at most {plural(bound.boxes, 'box', 'boxes')} fit")
        if bound.containers and not summary.unpacked:
            known.append(f"at least {plural(bound.containers, 'container')} needed")
        if bound.cost and not summary.unpacked:
            known.append(f"no plan costs less than {show(bound.cost)}")
    return "; ".join([f"Strategy {plan.strategy}: {plan.status}, checked", *known]) + "."


def say_summary(plan: Plan) -> None:
    """Print what was packed, each load's figures, and why any box was left out."""
    summary = plan.summary
    total = summary.boxes + summary.unpacked
    packed = f"{summary.boxes:,} of " if summary.unpacked else ""
    cost = f", cost {_number(summary.cost)}" if summary.cost else ""
    say(
        f"Packed {packed}{plural(total, 'box', 'boxes')} in "
        f"{plural(summary.containers, 'container')}: {summary.utilisation:.2%} full{cost}."
    )
    say(_verdict(plan))
    stages = plan.stages
    for stage in stages:
        _say_loads(stage, "container" if stage is stages[-1] else "pallet")
    if plan.unpacked:
        say()
        say("Left out:")
    for left in plan.unpacked[:_MOST_ROWS]:
        count = "none packed" if left.quantity is None else f"{left.quantity:,} left"
        say(f"  {left.box} ({count}): {left.reason}")
    if len(plan.unpacked) > _MOST_ROWS:
        say(f"  ... and {len(plan.unpacked) - _MOST_ROWS:,} more types")
