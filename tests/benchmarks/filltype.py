"""The plugin cubeout-filltype beside the figures of Medinoğlu (2009).

    python -m tests.benchmarks.filltype

It takes about 3 s, and needs ../shared/data. Seconds are the CPU time of the whole command.
"""

import csv
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

CUPS = Path(__file__).resolve().parents[3] / "shared" / "data" / "cups"
PATTERNS = ("strips", "free")
#: The section lengths of the thesis's table 4.19.
SECTIONS = {
    "straight": 1398,
    "star": 1782,
    "200cc-1": 1560,
    "180cc-2": 2112,
    "180cc-1": 1126,
    "200cc-2": 918,
}


def run(command, pattern):
    """Run a command on its published input, print its time, and return its result."""
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder) / "out.json"
        arguments = [command, CUPS / f"{command}.json", "--pattern", pattern, "-o", out]
        before = sum(os.times()[2:4])
        subprocess.run(
            [sys.executable, "-m", "cubeout", "filltype", *arguments],
            check=True,
            stdout=subprocess.DEVNULL,
        )
        print(f"{command} --pattern {pattern}: {sum(os.times()[2:4]) - before:.2f} s")
        return json.loads(out.read_text(encoding="utf-8"))


def designs():
    strips, free = (run("design", pattern)["items"] for pattern in PATTERNS)
    rows = csv.DictReader((CUPS / "published.csv").read_text().splitlines())
    names = ("today", "reference", "strips", "reference", "free", "reference")
    print("cup     ", *(f"{name:>10}" for name in names))
    for row, in_strips, in_free in zip(rows, strips, free, strict=True):
        counts = (
            *(in_strips["current"]["total_items"], row["current_carton"]),
            *(in_strips["total_items"], row["best_carton_in_strips"]),
            *(in_free["total_items"], row["best_carton_free_pattern"]),
        )
        print(f"{row['item']:8}", *(f"{int(count):10,}" for count in counts))


def orders():
    results = {pattern: run("orders", pattern)["sections"] for pattern in PATTERNS}
    print("pattern  container  order     section  published     cups")
    for pattern, sections in results.items():
        for each in sections:
            print(
                f"{pattern:8} {each['container']:9}  {each['id']:8} {each['section_length']:8} "
                f"{SECTIONS[each['id']]:10} {each['total_items']:8,}"
            )


if __name__ == "__main__":
    if not CUPS.is_dir():
        sys.exit("This needs ../shared/data/cups, which is not in the repository.")
    designs()
    print()
    orders()
