"""The report of Das's analysis."""

from collections.abc import Iterator

import attrs

from cubeout_warehouse.analysis import Analysis, Benefit
from cubeout_warehouse.output.report import Cell, Chart, Report, Section, grid, percent, rounded
from cubeout_warehouse.wording import counted


def _ranking(result: Analysis) -> Section:
    rooms = list(result.rankings[-1].utilisation)
    shares = {each.layout: each.utilisation for each in result.rankings}
    rows = grid(rooms, list(shares), lambda room, layout: percent(shares[layout][room]))
    return Section(
        "Ranking",
        ["compartment", *shares],
        [*rows, ["overall", *(percent(each.overall) for each in result.rankings)]],
        "The percentage of a full compartment that boxes fill, as a mean over the box types; the "
        "best type for the last layout is first. It ignores the quantities in stock.",
        Chart(
            rooms, {name: [100 * one[r] for r in rooms] for name, one in shares.items()}, "%", 100
        ),
    )


def _benefit_row(one: Benefit) -> list[Cell]:
    return [
        one.layout,
        ", ".join(one.against),
        one.compartments_saved,
        percent(one.utilisation),
        one.boxes_possible,
        one.boxes_gained,
        rounded(one.stock_value),
        rounded(one.shelving_saved),
    ]


def _benefits(result: Analysis) -> Iterator[Section]:
    header = ["layout", "against", "compartments saved", "utilisation %", "boxes possible"]
    header += ["boxes gained", "stock value", "shelving saved"]
    rows = [_benefit_row(one) for one in result.benefits]
    kept = [n for n in range(len(header)) if any(row[n] is not None for row in rows)]
    yield Section(
        "Cost and benefit",
        [header[n] for n in kept],
        [[row[n] for n in kept] for row in rows],
        "Das's estimates, which average over the compartment types. Each layout is set against "
        "the best, for each box type, of those that it replaces.",
    )
    needed = [one.compartments_allocated for one in result.benefits]
    yield Section(
        "Compartments needed",
        ["layout", "compartments", "boxes short"],
        [[one.layout, one.compartments_allocated, one.boxes_short] for one in result.benefits],
        "Murthy's measure: the fewest compartments found that hold this stock. Where it disagrees "
        "with the estimates, trust this.",
        Chart([one.layout for one in result.benefits], {"compartments": needed}),
    )


def _pairs(result: Analysis) -> Section:
    header = ["box", "compartment", "layout", "capacity", "utilisation %", "empty %"]
    header += [f"empty {result.problem.units.length}³", "utilisation gain %", "empty reduction %"]
    rows: list[list[Cell]] = [
        [
            one.box,
            one.compartment,
            one.layout,
            one.capacity,
            percent(one.utilisation),
            percent(1 - one.utilisation),
            rounded(one.empty_volume),
            percent(one.utilisation_gain),
            percent(one.empty_reduction),
        ]
        for one in result.pairs
    ]
    note = "The gain and the reduction are against the best of the layouts above, for that pair."
    return Section("Pairs", header, rows, note)


def _heat_map(result: Analysis) -> Section:
    last = result.pairs[-1].layout
    shares = {(p.box, p.compartment): p.utilisation for p in result.pairs if p.layout == last}
    rooms = [room.id for room in result.problem.containers]
    boxes = (box.id for box in result.problem.boxes)
    return Section(
        "Utilisation",
        ["box", *rooms],
        grid(boxes, rooms, lambda *pair: percent(shares[pair])),
        f"The percentage of a full compartment that its boxes fill, in the {last} layout.",
        shaded=True,
    )


def analysis_report(result: Analysis) -> Report:
    """Return each pair's figures, the ranking of compartment types, and the cost and benefit."""
    record = {
        "format": "cubeout.warehouse.analysis/1",
        "units": attrs.asdict(result.problem.units),
        "utilisation": result.utilisation,
        "rankings": [attrs.asdict(one) for one in result.rankings],
        "benefits": [
            {**attrs.asdict(one), "against": list(one.against)} for one in result.benefits
        ],
        "pairs": [attrs.asdict(one) for one in result.pairs],
    }
    today = result.benefits[0]
    best = min(result.benefits, key=lambda one: (one.boxes_short, one.compartments_allocated))
    lines = [f"The stock fills {result.utilisation:.2%} of the warehouse."]
    for one in dict.fromkeys([today, best]):
        short = f", and is {counted(one.boxes_short, 'box')} short" if one.boxes_short else ""
        needs = counted(one.compartments_allocated, "compartment")
        lines.append(f"With the {one.layout} layout it needs {needs}{short}.")
    sections = [_pairs(result), _ranking(result), *_benefits(result), _heat_map(result)]
    return Report("Warehouse analysis", lines, record, sections)
