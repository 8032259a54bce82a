"""How long a cargo list of 100,000 rows takes to become a Problem.

    python tests/benchmarks/tables.py [--rows N]

Nearly every size and weight is different, which is the slowest case. The default run takes about
half a minute.
"""

import argparse
import random
import tempfile
import time
from decimal import Decimal
from pathlib import Path

import cubeout
from cubeout import format_table

HEADER = ["SKU", "Length (cm)", "Width (cm)", "Height (cm)", "Weight (kg)", "Qty", "This side up"]


def cargo(count):
    draw = random.Random(0)
    for number in range(count):
        sides = [Decimal(draw.randrange(1000, 12000)) / 100 for _ in range(3)]
        weight = Decimal(draw.randrange(100, 50000)) / 1000
        yield [f"SKU-{number:06}", *sides, weight, draw.randrange(1, 200), draw.random() < 0.5]


def typed(rows):
    """Return the list as a German planner's export: cp1252, semicolons, sizes in one cell."""
    lines = ["Packliste März", "", "Artikel;Maße (L x B x H);Gewicht;Anzahl;Aufrecht"]
    for name, length, width, height, weight, count, upright in rows:
        figures = f"{length} x {width} x {height} cm;{weight} kg;{count}".replace(".", ",")
        lines.append(f"{name};{figures};{'ja' if upright else 'nein'}")
    return "\r\n".join(lines).encode("cp1252")


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--rows", type=int, default=100_000)
    rows = list(cargo(parser.parse_args().rows))
    files = {
        "plain.csv": format_table(".csv", [HEADER, *rows]),
        "german.csv": typed(rows),
        "plain.xlsx": format_table(".xlsx", [HEADER, *rows]),
    }
    print(f"{'file':12}{'rows':>9}{'MB':>6}{'CPU s':>8}{'wall s':>8}")
    with tempfile.TemporaryDirectory() as folder:
        for name, data in files.items():
            path = Path(folder, name)
            path.write_bytes(data)
            cpu, wall = time.process_time(), time.perf_counter()
            problem = cubeout.load(path, containers=["40hc"])
            cpu, wall = time.process_time() - cpu, time.perf_counter() - wall
            read = [
                [b.id, b.length, b.width, b.height, b.weight, b.quantity] for b in problem.boxes
            ]
            if read != [row[:6] for row in rows]:
                raise SystemExit(f"{name} was misread")
            print(f"{name:12}{len(rows):9,}{len(data) / 1e6:6.1f}{cpu:8.2f}{wall:8.2f}")


if __name__ == "__main__":
    main()
