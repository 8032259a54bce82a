"""`cubeout warehouse`, and the files that it writes."""

import json
import os
import signal
import subprocess
import sys
import zipfile
from contextlib import contextmanager
from pathlib import Path

import pytest

import cubeout
import cubeout_warehouse
from cubeout_warehouse.commands import saving

HOSTILE = ["</td><script>alert(1)</script>", "=1+1", "../up\x1b[2J"]


def printed(result):
    assert result.exit_code == 0, result.output
    return json.loads(result.stdout)


def write(name, text):
    Path(name).write_text(text, "utf-8")


def test_allocate_writes_the_promised_fields(cli):
    result = cli("allocate TABLES --objective volume -o out.json")
    record = json.loads(Path("out.json").read_text())
    assert "Optimal" in result.stdout
    assert (record["volume_used"], record["status"]) == (20_000, "optimal")
    assert record["compartments_used"] == sum(one["compartments"] for one in record["allocations"])
    assert list(record["allocations"][0]) == [
        "box",
        "compartment",
        "compartments",
        "capacity",
        "boxes",
    ]


def test_a_shortage_is_stated_with_the_shelving_that_would_mend_it(cli):
    write("boxes.csv", "id,length_cm,width_cm,height_cm,quantity\ncube,10,10,10,37\n")
    result = cli("allocate TABLES -o out.json")
    assert "room is short by 9 boxes. No allocation leaves out fewer." in result.stdout
    assert result.stdout.split()[-4:] == ["cube", "9", "2", "3"]
    assert json.loads(Path("out.json").read_text())["short"] == [{"box": "cube", "quantity": 9}]


def test_tables_may_differ_in_units_and_be_saved_by_a_spreadsheet(cli):
    text = "Regale\n\nArtikel;Länge (m);Breite (m);Höhe (m);Anzahl\nlarge;0,2;0,2;0,2;5\n"
    Path("shelves.csv").write_text(text, "utf-8-sig")
    assert printed(cli("allocate TABLES --json"))["volume_used"] == 3 * 8000


def test_sizes_without_a_unit_are_settled_by_the_flag(cli):
    write("boxes.csv", "id,length,width,height,quantity\ncube,10,10,10,9\n")
    assert "--length-unit" in cli("allocate TABLES").stderr
    assert printed(cli("allocate TABLES --length-unit cm --json"))["compartments_used"] == 2


def test_boxes_stand_upright_unless_told_otherwise(cli):
    write("boxes.csv", "id,length_cm,width_cm,height_cm\ntall,10,10,20\n")
    for flag, expected in ("", [4, 0]), ("--rotation any", [4, 2]):
        found = printed(cli(f"capacities TABLES --json {flag}"))["capacities"]
        assert [one["capacity"] for one in found] == expected


@pytest.mark.parametrize("name", ["matrix.csv", "matrix.xlsx"])
def test_a_saved_matrix_can_be_read_back(cli, name):
    cli(f"capacities TABLES -o {name}")
    given = printed(cli(f"capacities TABLES --capacities {name} --json"))["capacities"]
    assert [(one["capacity"], one["proven"]) for one in given] == [(n, False) for n in (8, 4, 4, 2)]


def test_each_pattern_is_drawn(cli):
    cli("capacities TABLES -o all.html --pictures plans --picture-format json")
    cli("capacities TABLES --box bar --compartment small -o one.svg -o one.png")
    assert Path("all.html").read_text("utf-8").count("<svg") == 4
    assert cubeout.load("plans/cube_in_large.json").summary.boxes == 8
    assert len(list(Path("plans").iterdir())) == 4
    assert Path("one.svg").read_text("utf-8").startswith("<svg")
    assert Path("one.png").read_bytes().startswith(b"\x89PNG")


def test_a_week_in_a_live_warehouse(cli):
    write("in.csv", "id,quantity\ncube,5\nbar,3\ncube,6\n")
    write("out.csv", "SKU;Qty\ncube;8\n")
    assert cli("init w.db TABLES").exit_code == 0
    assert "preview" in cli("receive w.db in.csv --preview").stdout
    assert printed(cli("status w.db --json"))["stock"] == {"cube": 0, "bar": 0}
    assert "Put-away list" in cli("receive w.db in.csv --reference D1 --date 2024-01-05").stdout
    assert "not booked again" in cli("receive w.db in.csv --reference D1").stdout
    assert "Pick list" in cli("issue w.db out.csv -o pick.csv").stdout
    assert printed(cli("status w.db --json"))["stock"] == {"cube": 3, "bar": 3}
    cli("ledger w.db --entry 2 -o again.csv")
    assert Path("again.csv").read_bytes() == Path("pick.csv").read_bytes()
    assert [one["kind"] for one in printed(cli("ledger w.db --json"))["entries"]] == [
        "receipt",
        "issue",
    ]
    [week] = printed(cli("procure w.db --json"))["weeks"]
    assert (week["week"], week["compartments_used"]) == ("2024-W01", 3)
    assert printed(cli("capacities w.db --box bar --json"))["capacities"][0]["capacity"] == 4


def test_known_compartment_types_are_only_added_on_request(cli):
    cli("init w.db TABLES")
    write("boxes.csv", "id,length_mm,width_mm,height_mm\ncube,100,100,100\ndie,50,50,50\n")
    assert "give --more" in cli("add w.db TABLES").stderr
    added = cli("add w.db TABLES --more").stdout
    assert added == "Added 1 box type and 5 compartments, numbered 6 to 10.\n"


def test_a_booking_stands_and_says_so_when_its_list_cannot_be_saved(cli, monkeypatch):
    def full(contents):
        if contents:
            raise cubeout.InputError("list.csv: cannot be written: no space left on device")

    cli("init w.db TABLES")
    monkeypatch.setattr(cubeout, "write_files", full)
    result = cli("receive w.db boxes.csv -o list.csv")
    assert result.exit_code == 0
    assert "Booked as entry 1" in result.stdout
    assert "ledger --entry 1" in result.stderr


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
def test_exit_0_means_saved_even_when_nothing_can_be_printed(cli, store):
    def run(line, stdout, stderr):
        command = [sys.executable, "-m", "cubeout", "warehouse", *line.split()]
        return subprocess.run(command, stdout=stdout, stderr=stderr, text=True)

    reader, closed_pipe = os.pipe()
    os.close(reader)
    with Path("/dev/full").open("w") as full:
        received = run("receive shop.db boxes.csv", full, subprocess.PIPE)
        assert (received.returncode, store.status().stock) == (0, {"cube": 9, "bar": 3})
        assert "it is booked" in received.stderr
        assert run("issue shop.db boxes.csv --preview", full, subprocess.DEVNULL).returncode
        issued = run("issue shop.db boxes.csv --json", closed_pipe, subprocess.DEVNULL)
        assert (issued.returncode, store.status().stock) == (0, {"cube": 0, "bar": 0})
        added = run("add shop.db --compartments shelves.csv --more", full, subprocess.DEVNULL)
        assert (added.returncode, len(store.status().compartments)) == (0, 10)
    os.close(closed_pipe)


def test_ctrl_c_as_a_booking_is_saved_comes_too_late(cli, store, monkeypatch):
    guard, pressed = saving._Interrupts.saving, []

    @contextmanager
    def watched(self):
        with guard(self):
            yield
            pressed.append("COMMIT")
            signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr(saving._Interrupts, "saving", watched)
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        result = cli("receive shop.db boxes.csv")
    finally:
        signal.signal(signal.SIGINT, previous)
    assert (pressed, result.exit_code, len(store.ledger())) == (["COMMIT"], 0, 1)


@pytest.mark.parametrize(
    "weeks",
    [
        "id,w1,w2\ncube,8,40\nbar,4,\n",
        "id,Description,w1,w2,Total\ncube,Red,8,40,48\nbar,Blue,4,0,4\n",
        "week,id,quantity\nw1,cube,8\nw1,bar,4\nw2,cube,40\n",
    ],
)
def test_weekly_stocks_may_be_columns_or_rows(cli, weeks):
    write("weeks.csv", weeks)
    record = printed(cli("procure TABLES --weeks weeks.csv --limit 5 --limit small=0 --json"))
    assert [week["compartments_used"] for week in record["weeks"]] == [2, 5]
    assert (record["buy"], record["buy_sparing"]) == (
        {"large": 3, "small": 0},
        {"large": 2, "small": 0},
    )


@pytest.mark.usefixtures("das_sector")
def test_analyse_writes_tables_and_a_page_with_charts(cli):
    record = printed(cli("analyse TABLES --box-value 2 -o a.html -o a.xlsx -o a.csv --json"))
    layouts = [one["layout"] for one in record["rankings"]]
    assert layouts == ["vertical", "horizontal", "selective", "mixed", "best"]
    assert Path("a.html").read_text("utf-8").count('<figure class="chart"') == 2
    assert len(Path("a.csv").read_text("utf-8").splitlines()) == 1 + 4 * 4
    with zipfile.ZipFile("a.xlsx") as book:
        assert b"Cost and benefit" in book.read("xl/workbook.xml")


def test_users_text_stays_text(cli):
    rows = "".join(f"{name},10,10,10,1\n" for name in HOSTILE)
    for table in "boxes.csv", "shelves.csv":
        write(table, "id,length_cm,width_cm,height_cm,quantity\n" + rows)
    results = [
        cli("allocate TABLES -o a.html -o a.csv"),
        cli("capacities TABLES -o b.html --pictures drawn"),
        cli("init w.db TABLES"),
        cli("receive w.db boxes.csv -o c.html --reference", "'); DROP TABLE moves; <script>"),
        cli("status w.db -o d.html"),
        cli("ledger w.db -o e.html"),
    ]
    assert all(one.exit_code == 0 and "\x1b" not in one.output for one in results)
    assert all("<script" not in Path(f"{page}.html").read_text("utf-8") for page in "abcde")
    assert "\n'=1+1," in Path("a.csv").read_text("utf-8")
    assert len(list(Path("drawn").iterdir())) == 9
    assert printed(cli("status w.db --json"))["stock"] == dict.fromkeys(HOSTILE, 1)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("receive shop.db bad.csv", 'bad.csv, row 3, column "id": "cub" is not a known box'),
        ("issue shop.db boxes.csv", "9 asked for, but only 0 in stock"),
        ("receive shop.db boxes.csv -o list.pdf", 'cannot be saved with the suffix ".pdf"'),
        ("receive shop.db boxes.csv -o none/list.csv", "there is no folder none"),
        ("receive shop.db boxes.csv -o boxes.csv", "this is an input"),
        ("receive boxes.csv shop.db", "not a cubeout warehouse"),
        ("init shop.db TABLES", "already exists"),
        ("init new.db --boxes boxes.csv --compartments bare.csv", "needs a column of quantities"),
        ("allocate --boxes bare.csv --compartments shelves.csv", "needs a column of quantities"),
        ("allocate TABLES --capacities bad.csv --strategy mixed", "nothing to do"),
        ("allocate TABLES --option mode=mixed", "belong to a strategy"),
        ("capacities TABLES -o all.svg", "a picture shows one pattern"),
        ("capacities TABLES --box cub", 'Did you mean "cube"'),
        ("capacities", "both --boxes and --compartments are needed"),
        ("procure TABLES", "weekly stocks are needed"),
        ("procure shop.db", "no receipts yet"),
        ("procure shop.db --weeks boxes.csv --limit many", "must be N or ID=N"),
        ("ledger shop.db --entry 1", "the ledger has 0 entries"),
        ("add shop.db", "nothing to add"),
    ],
)
@pytest.mark.usefixtures("store")
def test_bad_input_gets_a_message_and_changes_no_file(cli, line, message):
    write("bad.csv", "id,quantity\nbar,1\ncub,2\n")
    write("bare.csv", "id,length_cm,width_cm,height_cm\nx,10,10,10\n")
    before = {path: path.read_bytes() for path in Path().glob("*.*")}
    result = cli(line)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr
    assert {path: path.read_bytes() for path in Path().glob("*.*")} == before


def test_save_takes_any_result_and_nothing_else(tmp_path, store):
    cubeout_warehouse.save(store.receive({"cube": 2}), tmp_path / "list.json")
    assert json.loads((tmp_path / "list.json").read_text())["quantities"] == {"cube": 2}
    with pytest.raises(cubeout.InputError, match="a dict is not a result"):
        cubeout_warehouse.save({}, tmp_path / "list.json")


def test_every_public_name_exists_and_the_hook_imports_none_of_them():
    assert all(getattr(cubeout_warehouse, name).__doc__ for name in cubeout_warehouse.__all__)
    script = (
        "import sys, cubeout_warehouse.plugin as plugin; plugin.cubeout_commands();"
        "heavy = {'numpy', 'highspy', 'sqlite3', 'cubeout_warehouse.matrix'};"
        "sys.exit(bool(heavy & {*sys.modules}))"
    )
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
