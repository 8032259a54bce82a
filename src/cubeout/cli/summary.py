"""The summary of a plan that commands print."""

from __future__ import annotations

from decimal import Decimal
from typing import TYPE_CHECKING

from cubeout.cli.terminal import say, say_table
from cubeout.model.numbers import plural, show, size

if TYPE_CHECKING:
    from cubeout.model.plan import Plan
    from cubeout.model.summary import LoadSummary
    from cubeout.model.units import Units
    from cubeout.reports.contents import Contents, Section


#: Rows past this many are counted, not printed; the plan file has them all.
_MOST_ROWS = 40
_MOST_WARNINGS = 20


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


def _say_parcels(loads: list[tuple[int, LoadSummary]], units: Units) -> None:
    """Print the figures that a carrier and a carton cutter need, where some load has them."""
    from cubeout.reports.words import sizes

    def weighed(weight: Decimal | None) -> str:
        return f"{size(weight)} {units.weight}" if weight else "-"

    has_gross = any(x.gross_weight != x.weight or x.billed_weight for _, x in loads)
    columns = {
        "gross weight": [weighed(x.gross_weight) for _, x in loads if has_gross],
        "billed weight": [weighed(x.billed_weight) for _, x in loads],
        "cut to": [sizes(x.size, units.length) if x.size else "-" for _, x in loads],
    }
    if shown := [[head, *cells] for head, cells in columns.items() if set(cells) - {"-"}]:
        numbers = ["#", *(str(number) for number, _ in loads)]
        say()
        say_table(list(map(list, zip(numbers, *shown, strict=True))), ">" * (len(shown) + 1))


def _say_loads(stage: list[Section], units: Units) -> None:
    """Print what each load of a stage holds, and then how much of its container that takes."""
    from cubeout.reports.contents import in_order
    from cubeout.reports.extents import by_quarter

    loads = in_order(stage)
    if not loads:
        return
    shown = loads[:_MOST_ROWS]
    head = ["#", stage[0].noun.lower(), "boxes", "volume", "weight", "centre of gravity", "cost"]
    say()
    say_table([head, *(_row(n, section.summary, units) for n, section in shown)], "><>>><>")
    head = ["#", "used length", "used height"]
    rows = [[str(n), section.used_length, section.used_height] for n, section in shown]
    if any(section.has_door and section.summary.weight for _, section in shown):
        head.append("weight by quarter, closed end first")
        for row, (_, section) in zip(rows, shown, strict=True):
            row.append(by_quarter(section.load, section.stage.problem) or "-")
    say()
    say_table([head, *rows], ">>><"[: len(head)])
    _say_parcels([(n, section.summary) for n, section in shown], units)
    if len(loads) > _MOST_ROWS:
        say(f"... and {len(loads) - _MOST_ROWS:,} more")


def _proof(plan: Plan) -> str:
    """Return what "optimal" means for this plan, which is less than a reader may think."""
    if not plan.loads:
        return "Proven: nothing can be packed."
    priced = any(each.cost or each.rate for each in plan.problem.containers)
    cheaper = "at a lower cost" if priced else "in fewer containers"
    if not priced and len(plan.loads) == 1:
        cheaper = "in a smaller container"
    if plan.unpacked or any(box.quantity is None for box in plan.problem.boxes):
        ranked = len({box.priority for box in plan.problem.boxes}) > 1
        valued = any(box.value is not None for box in plan.problem.boxes)
        more = f"more {'value' if valued else 'volume'}{' by priority' if ranked else ''}"
        claim = f"no plan packs {more}, or as much {cheaper}"
    else:
        claim = f"no plan packs every box {cheaper}"
    return f"Proven: {claim}. A better layout may exist."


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


def warning_lines(contents: Contents) -> list[str]:
    """Return a heading and the warnings, once for loads that are alike; nothing if none."""
    found = [(section, each) for section in contents.sections for each in section.cautions]
    lines = ["Warnings:"] if found else []
    advised = set()
    for section, caution in found[:_MOST_WARNINGS]:
        lines.append(f"  {section.label}, {caution.kind}: {caution.message}")
        if caution.advice not in advised:
            advised.add(caution.advice)
            lines.append(f"    {caution.advice}")
    if len(found) > _MOST_WARNINGS:
        lines.append(f"  ... and {len(found) - _MOST_WARNINGS:,} more, in the page and workbook")
    return lines


def say_summary(plan: Plan) -> None:
    """Print what was packed, each load's figures, why any box was left out, and any warnings."""
    from cubeout.reports.contents import Contents

    contents = Contents(plan)
    summary = plan.summary
    total = summary.boxes + summary.unpacked
    packed = f"{summary.boxes:,} of " if summary.unpacked else ""
    cost = f", cost {_number(summary.cost)}" if summary.cost else ""
    say(
        f"Packed {packed}{plural(total, 'box', 'boxes')} in "
        f"{plural(summary.containers, 'container')}: {summary.utilisation:.2%} full{cost}."
    )
    say(_verdict(plan))
    if plan.status == "optimal":
        say(_proof(plan))
    for stage in contents.stages:
        _say_loads(stage, contents.units)
    if plan.unpacked:
        say()
        say("Left out:")
    for left in plan.unpacked[:_MOST_ROWS]:
        count = "none packed" if left.quantity is None else f"{left.quantity:,} left"
        say(f"  {left.box} ({count}): {left.reason}")
    if len(plan.unpacked) > _MOST_ROWS:
        say(f"  ... and {len(plan.unpacked) - _MOST_ROWS:,} more types")
    if warnings := warning_lines(contents):
        for line in ("", *warnings):
            say(line)
