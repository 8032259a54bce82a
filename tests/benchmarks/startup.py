"""The time that short commands take, start to end. It takes twenty seconds.

python -m tests.benchmarks.startup
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

import cubeout
from cubeout import Box, Container, Problem


def main():
    boxes = [Box(n, 60 + 25 * n, 130 - 10 * n, 40 + 7 * n) for n in range(5)]
    cartons = Container("small", 200, 150, 100), Container("large", 300, 220, 160)
    with tempfile.TemporaryDirectory() as folder:
        order = Path(folder, "order.json")
        cubeout.dump(Problem(cartons, boxes), order)
        for label, arguments in {
            "python alone": ["-c", ""],
            "import cubeout": ["-c", "import cubeout"],
            "import, and use Problem": ["-c", "from cubeout import Problem, pack"],
            "cubeout --help": ["-m", "cubeout", "--help"],
            "cubeout pack, five items": ["-m", "cubeout", "pack", order],
        }.items():
            times = []
            for _ in range(21):
                started = time.perf_counter()
                subprocess.run([sys.executable, *arguments], check=True, capture_output=True)
                times.append(time.perf_counter() - started)
            print(f"{label:<26}{median(times) * 1000:5.0f} ms")


if __name__ == "__main__":
    main()
