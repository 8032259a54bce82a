"""Fixtures of the warehouse's tests."""

from pathlib import Path

import pytest
from click.testing import CliRunner

from cubeout import Box, Container, Problem, Registry, Units
from cubeout.cli.main import main
from cubeout_warehouse import Capacities, Warehouse, read_site

ROOT = Path(__file__).resolve().parents[3]


@pytest.fixture(autouse=True)
def _private_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("CUBEOUT_WAREHOUSE_CACHE", str(tmp_path / "cache"))


@pytest.fixture(scope="session")
def examples():
    """The folder with the tables of Das (2005)."""
    folder = ROOT / "docs" / "examples" / "warehouse"
    if not folder.is_dir():
        pytest.skip("needs docs/examples/warehouse, from the repository")
    return folder


@pytest.fixture(scope="session")
def footwear(examples):
    return read_site(examples / "boxes.csv", examples / "compartments.csv")


@pytest.fixture(scope="session")
def das_sector():
    if "das-sector" not in Registry().strategies:
        pytest.skip("needs the plugin cubeout-das-sector")


@pytest.fixture(scope="session")
def figures():
    """Make Capacities from rows of figures. Boxes are b0, b1 ...; compartments c0, c1 ..."""

    def make(rows, stock=None, supply=None, sizes=None, costs=None):
        kinds = range(len(rows[0]))
        boxes = [Box(f"b{i}", 1, 1, 1, quantity=stock and stock[i]) for i in range(len(rows))]
        rooms = [
            Container(
                f"c{j}",
                sizes[j] if sizes else 1000,
                1000,
                1000,
                quantity=supply and supply[j],
                cost=costs[j] if costs else 0,
            )
            for j in kinds
        ]
        counts = {(f"b{i}", f"c{j}"): row[j] for i, row in enumerate(rows) for j in kinds}
        return Capacities(Problem(rooms, boxes), counts)

    return make


@pytest.fixture(scope="session")
def shop():
    """Compartments 1 and 2 hold 8 cubes or 4 bars; 3 to 5 hold 4 cubes or 2 bars."""
    boxes = [
        Box("cube", 10, 10, 10, rotation="upright"),
        Box("bar", 20, 10, 10, rotation="upright"),
    ]
    rooms = [Container("large", 20, 20, 20, quantity=2), Container("small", 20, 20, 10, quantity=3)]
    counts = {("cube", "large"): 8, ("cube", "small"): 4, ("bar", "large"): 4, ("bar", "small"): 2}
    return Capacities(Problem(rooms, boxes, Units("cm")), counts)


@pytest.fixture
def store(tmp_path, shop):
    return Warehouse.create(tmp_path / "shop.db", shop)


@pytest.fixture
def cli(tmp_path, monkeypatch):
    """Run `cubeout warehouse ...` in a folder that has the shop's tables."""
    monkeypatch.chdir(tmp_path)
    head = "id,length_cm,width_cm,height_cm,quantity\n"
    Path("boxes.csv").write_text(head + "cube,10,10,10,9\nbar,20,10,10,3\n")
    Path("shelves.csv").write_text(head + "large,20,20,20,2\nsmall,20,20,10,3\n")

    def run(line, *more):
        words = line.replace("TABLES", "--boxes boxes.csv --compartments shelves.csv").split()
        return CliRunner().invoke(main, ["warehouse", *words, *map(str, more)])

    return run
