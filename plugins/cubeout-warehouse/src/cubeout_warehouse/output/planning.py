"""Reports of capacities, allocations and procurements."""

from collections.abc import Iterator, Mapping

import attrs

from cubeout import Problem
from cubeout_warehouse.allocation import Allocation, total
from cubeout_warehouse.matrix import Capacities
from cubeout_warehouse.output.report import Cell, Chart, Report, Section, grid, percent
from cubeout_warehouse.procurement import Procurement
from cubeout_warehouse.wording import counted, volume_text


def capacities_report(matrix: Capacities) -> Report:
    """Return the matrix, with each pair's utilisation."""
    boxes = [box.id for box in matrix.problem.boxes]
    rooms = [room.id for room in matrix.problem.containers]
    pairs = [(box, room) for box in boxes for room in rooms]
    counts = {pair: int(matrix.counts[pair]) for pair in pairs}
    shares = {pair: matrix.utilisation(*pair) for pair in pairs}
    record = {
        "format": "cubeout.warehouse.capacities/1",
        "capacities": [
            {
                "box": pair[0],
                "compartment": pair[1],
                "capacity": counts[pair],
                "proven": pair in matrix.proven,
                "utilisation": round(shares[pair], 6),
            }
            for pair in pairs
        ],
    }
    line = (
        f"{counted(len(boxes), 'box type')} in {counted(len(rooms), 'compartment type')}: "
        f"{len(matrix.proven):,} of {len(pairs):,} capacities are proven to be the most that fit."
    )
    sections = [
        Section("Capacities", ["box", *rooms], grid(boxes, rooms, lambda *pair: counts[pair])),
        Section(
            "Utilisation",
            ["% full", *rooms],
            grid(boxes, rooms, lambda *pair: percent(shares[pair])),
            "The percentage of a full compartment that its boxes fill.",
            shaded=True,
        ),
    ]
    drawn = [pair for pair in pairs if counts[pair]]
    return Report("Capacities", [line], record, sections, matrix, drawn)


def _verdict(result: Allocation) -> Iterator[str]:
    units = result.capacities.problem.units
    if result.short:
        short = sum(result.short.values())
        proof = (
            "No allocation leaves out fewer."
            if result.least_short >= short
            else f"Any allocation leaves out at least {result.least_short:,}."
            if result.least_short
            else "It is not proven that they cannot fit."
        )
        verdict = "does not fit" if result.least_short else "could not be fitted"
        yield f"The stock {verdict}: room is short by {counted(short, 'box')}. {proof}"
    elif result.status == "optimal":
        yield f"Optimal: no allocation with these capacities has a lower {result.objective}."
    else:
        bound = f"{result.bound:,.2f}".removesuffix(".00")
        bound = volume_text(result.bound, units) if result.objective == "volume" else bound
        yield (
            f"Feasible, with a gap of {max(result.gap, 1e-5):.3%}: "
            f"no allocation with these capacities has a {result.objective} below {bound}."
        )


def _shortage(result: Allocation) -> Section:
    rooms = [room.id for room in result.capacities.problem.containers]

    def needed(box: str, room: str) -> int | None:
        capacity = int(result.capacities.counts[box, room])
        return -(-result.short[box] // capacity) if capacity else None

    return Section(
        "Short",
        ["box", "boxes short", *(f"more {room}" for room in rooms)],
        [[box, left, *(needed(box, room) for room in rooms)] for box, left in result.short.items()],
        "Any one of the numbers of compartments in a row would hold those boxes. "
        "A cell is empty where the box does not fit.",
    )


def allocation_report(result: Allocation) -> Report:
    """Return who takes what, the use of each compartment type, and any shortage."""
    problem, used = result.capacities.problem, result.used
    stored = sum(line.boxes for line in result.allocations)
    filled = sum(line.boxes * float(problem.box(line.box).volume) for line in result.allocations)
    share = filled / float(result.volume_used) if stored else 0.0
    record = {
        "format": "cubeout.warehouse.allocation/1",
        "units": attrs.asdict(problem.units),
        "objective": result.objective,
        "status": result.status,
        "compartments_used": result.compartments_used,
        "volume_used": result.volume_used,
        "cost": total(problem, used, "cost"),
        "utilisation": round(share, 6),
        "bound": result.bound,
        "gap": result.gap,
        "boxes_short": sum(result.short.values()),
        "least_short": result.least_short,
        "short": [{"box": box, "quantity": left} for box, left in result.short.items()],
        "used": used,
        "allocations": [attrs.asdict(line) for line in result.allocations],
    }
    lines = [
        f"{counted(stored, 'box')} in {counted(result.compartments_used, 'compartment')} "
        f"({volume_text(result.volume_used, problem.units)}): {share:.2%} full.",
        *_verdict(result),
    ]
    sections = [
        Section(
            "Allocations",
            ["box", "compartment", "compartments", "capacity", "boxes"],
            [attrs.astuple(line) for line in result.allocations],
        ),
        Section(
            "Compartments",
            ["compartment", "used", "available"],
            [[room.id, used[room.id], room.quantity] for room in problem.containers],
            chart=Chart(list(used), {"used": list(used.values())}),
        ),
        *([_shortage(result)] if result.short else []),
    ]
    pairs = [(line.box, line.compartment) for line in result.allocations]
    return Report("Allocation", lines, record, sections, result.capacities, pairs)


def _purchase(problem: Problem, counts: Mapping[str, int]) -> str:
    if not any(counts.values()):
        return "buy nothing"
    volume = volume_text(total(problem, counts, "volume"), problem.units)
    cost = total(problem, counts, "cost")
    price = f", at a cost of {cost:,.2f}" if cost else ""
    return f"buy {counted(sum(counts.values()), 'compartment')} ({volume}){price}"


def procurement_report(result: Procurement) -> Report:
    """Return what to buy, and what each week needs."""
    problem = next(iter(result.weeks.values())).capacities.problem
    rooms = list(result.existing)
    used = {name: week.used for name, week in result.weeks.items()}
    short = {name: sum(week.short.values()) for name, week in result.weeks.items()}
    peak = {room: max(counts[room] for counts in used.values()) for room in rooms}
    columns = {
        "existing": result.existing,
        "peak": peak,
        "buy": result.buy,
        "buy_sparing": result.buy_sparing,
    }
    weeks = [
        {
            "week": name,
            "status": week.status,
            "gap": week.gap,
            "compartments_used": week.compartments_used,
            "volume_used": week.volume_used,
            "boxes_short": short[name],
            "used": used[name],
        }
        for name, week in result.weeks.items()
    ]
    record = {"format": "cubeout.warehouse.procurement/1", **columns, "weeks": weeks}
    lines = [
        "To give every week its best allocation (Murthy's rule), "
        f"{_purchase(problem, result.buy)}.",
        f"To use what is there first, {_purchase(problem, result.buy_sparing)}.",
    ]
    if lacking := [count for count in short.values() if count]:
        lines.append(
            f"Even so, room is short in {counted(len(lacking), 'week')}, "
            f"by up to {counted(max(lacking), 'box')}."
        )
    rows: list[list[Cell]] = [
        [name, *used[name].values(), week.compartments_used, short[name], week.status]
        for name, week in result.weeks.items()
    ]
    bars = {"existing": list(result.existing.values()), "peak": list(peak.values())}
    sections = [
        Section(
            "Purchase",
            ["compartment", *columns],
            grid(rooms, list(columns), lambda room, column: columns[column][room]),
            "The peak is the most that any week's best allocation uses.",
            Chart(rooms, bars),
        ),
        Section(
            "Weeks",
            ["week", *rooms, "compartments", "boxes short", "status"],
            rows,
            chart=Chart(list(used), {"compartments": [sum(n.values()) for n in used.values()]}),
        ),
    ]
    return Report("Procurement", lines, record, sections)
