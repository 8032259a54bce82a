"""The file: crashes, races, and its format."""

import datetime
import signal
import sqlite3
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from pathlib import Path, PureWindowsPath

import pytest

from cubeout import InputError
from cubeout_warehouse import Warehouse, capacities
from cubeout_warehouse.live import database

VERSION_1 = Path(__file__).parent / "fixtures" / "version-1.sql"
#: Books 1,500 boxes, and waits to be killed just before it commits. With a cache of one page,
#: SQLite has by then written much of the booking into the file.
DOOMED = """
import sqlite3, sys
from cubeout_warehouse import Warehouse

store, connect = Warehouse(sys.argv[1]), sqlite3.connect

def watch(statement):
    if statement == "COMMIT":
        print("ready", flush=True)
        sys.stdin.read()

def watched(*args, **kwargs):
    connection = connect(*args, **kwargs)
    connection.execute("PRAGMA cache_size = 1")
    connection.set_trace_callback(watch)
    return connection

sqlite3.connect = watched
getattr(store, sys.argv[2])({"b0": 1500}, reference="doomed")
"""
#: Takes one box at a time until none is left, and prints how many it got.
GREEDY = """
import sys
from cubeout import InputError
from cubeout_warehouse import Warehouse

store, taken = Warehouse(sys.argv[1]), 0
print("ready", flush=True)
sys.stdin.readline()
try:
    while True:
        taken += store.issue({"cube": 1}).quantities["cube"]
except InputError as error:
    assert "only 0 in stock" in str(error), error
print(taken)
"""


def start(script, *arguments):
    command = [sys.executable, "-c", script, *map(str, arguments)]
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)


def execute(path, script):
    with closing(sqlite3.connect(path)) as connection:
        connection.executescript(script)


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize(("method", "after"), [("receive", 3000), ("issue", 0)])
def test_a_booking_that_is_killed_half_written_did_not_happen(tmp_path, figures, method, after):
    store = Warehouse.create(tmp_path / "w.db", figures([[1]], supply=[3000]))
    store.receive({"b0": 1500})
    status, before = store.status(), store.path.read_bytes()
    with start(DOOMED, store.path, method) as process:
        ready = process.stdout.readline()
        process.kill()
    assert ready == "ready\n"
    assert store.path.read_bytes() != before
    assert (store.status(), len(store.ledger())) == (status, 1)
    assert not getattr(store, method)({"b0": 1500}, reference="doomed").repeated
    assert store.status().stock == {"b0": after}


def test_two_processes_never_issue_the_same_box(store):
    store.receive({"cube": 28})
    with start(GREEDY, store.path) as first, start(GREEDY, store.path) as second:
        assert [first.stdout.readline(), second.stdout.readline()] == ["ready\n"] * 2
        for process in first, second:
            print(file=process.stdin, flush=True)
        taken = [int(process.stdout.read()) for process in (first, second)]
    assert (sum(taken), store.status().stock["cube"], len(store.ledger())) == (28, 0, 29)


def test_one_delivery_sent_by_many_threads_is_booked_once(store):
    with ThreadPoolExecutor(6) as pool:
        bookings = list(pool.map(lambda _: store.receive({"cube": 3}, reference="D1"), range(6)))
    assert sorted(one.repeated for one in bookings) == [False] + [True] * 5
    assert store.status().stock["cube"] == 3


def test_deliveries_that_race_for_the_last_room_are_booked_or_refused_whole(store):
    def deliver(box):
        with suppress(InputError):
            return store.receive({box: {"cube": 20, "bar": 10}[box]})

    with ThreadPoolExecutor(2) as pool:
        [booked] = filter(None, pool.map(deliver, ["cube", "bar"]))
    assert store.status().stock == {"cube": 0, "bar": 0, **booked.quantities}


def test_a_file_of_version_1_opens_and_takes_bookings(tmp_path):
    execute(tmp_path / "old.db", VERSION_1.read_text("utf-8"))
    store = Warehouse(tmp_path / "old.db")
    assert store.status().stock == {"cube": 9, "bär": 3}
    assert str(store.capacities().problem.container("large").height) == "20.5"
    assert store.capacities().pattern("cube", "large").summary.boxes == 8
    assert [(one.kind, one.reference, one.date, one.quantities) for one in store.ledger()] == [
        ("receipt", "D-1", datetime.date(2026, 1, 2), {"cube": 11, "bär": 3}),
        ("issue", None, datetime.date(2026, 1, 5), {"cube": 2}),
    ]
    assert store.receive({"cube": 11, "bär": 3}, reference="D-1").repeated
    store.receive({"cube": 5})
    store.issue({"bär": 3})
    assert store.status().stock == {"cube": 14, "bär": 0}


def test_the_format_does_not_change_without_its_version(tmp_path, store):
    def layout(path):
        with closing(sqlite3.connect(path)) as connection:
            version = connection.execute("PRAGMA user_version").fetchone()
            return version, set(connection.execute("SELECT name, sql FROM sqlite_master"))

    execute(tmp_path / "old.db", VERSION_1.read_text("utf-8"))
    assert layout(store.path) == layout(tmp_path / "old.db")


def test_a_newer_file_is_refused_untouched(tmp_path, store):
    execute(store.path, "PRAGMA journal_mode = WAL; PRAGMA user_version = 2")
    before = contents(tmp_path)
    with pytest.raises(InputError, match="version 2, and this release reads up to 1"):
        store.receive({"cube": 1})
    assert contents(tmp_path) == before


@pytest.mark.parametrize("kind", ["text", "empty", "sqlite"])
def test_a_foreign_file_is_refused_untouched(tmp_path, shop, kind):
    path = tmp_path / "other.db"
    path.write_text("id,quantity\n" * 50 if kind == "text" else "")
    if kind == "sqlite":
        execute(path, "PRAGMA user_version = 1; CREATE TABLE settings (name, value)")
        (tmp_path / "other.db-journal").write_text("left by its owner")
    before = contents(tmp_path)
    with pytest.raises(InputError, match="not a cubeout warehouse"):
        Warehouse(path)
    with pytest.raises(InputError, match="already exists"):
        Warehouse.create(path, shop)
    assert contents(tmp_path) == before


def test_a_missing_file_is_not_made_by_looking(tmp_path):
    with pytest.raises(InputError, match="no such file"):
        Warehouse(tmp_path / "none.db")
    assert not contents(tmp_path)


def test_an_old_journal_cannot_spoil_a_new_file(tmp_path, shop):
    (tmp_path / "w.db-journal").write_text("old")
    with pytest.raises(InputError, match="left from an earlier database"):
        Warehouse.create(tmp_path / "w.db", shop)


def test_a_file_that_is_cut_short_is_called_damaged(store):
    store.path.write_bytes(store.path.read_bytes()[:9000])
    with pytest.raises(InputError, match="damaged"):
        store.status()


def test_a_name_may_have_characters_that_addresses_use(tmp_path, shop):
    store = Warehouse.create(tmp_path / "a #1 50% é.db", shop)
    store.receive({"cube": 1})
    assert list(contents(tmp_path)) == ["a #1 50% é.db"]


@pytest.mark.parametrize(
    ("path", "address"),
    [
        (PureWindowsPath(r"\\server\share\store.db"), "file:////server/share/store.db"),
        (PureWindowsPath(r"C:\data\store.db"), "file:///C:/data/store.db"),
    ],
)
@pytest.mark.filterwarnings("ignore:pathlib.PurePath.as_uri:DeprecationWarning")
def test_the_address_of_a_windows_file_names_no_authority(path, address):
    assert database._address(path.as_uri()) == address


def test_sqlite_is_given_only_the_file_by_position(tmp_path, shop, monkeypatch):
    connect = sqlite3.connect
    # The signature of Python 3.15.
    monkeypatch.setattr(sqlite3, "connect", lambda name, /, **given: connect(name, **given))
    store = Warehouse.create(tmp_path / "w.db", capacities(shop.problem, cache=tmp_path / "cache"))
    assert store.receive({"cube": 1}).entry == 1


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
@pytest.mark.parametrize(
    "hold", ["BEGIN IMMEDIATE", "BEGIN EXCLUSIVE", "BEGIN; SELECT * FROM settings"]
)
def test_ctrl_c_ends_the_wait_for_another_program(cli, store, hold):
    main = threading.main_thread().ident
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    press = threading.Timer(0.5, signal.pthread_kill, [main, signal.SIGINT])
    with closing(sqlite3.connect(store.path)) as other:
        other.executescript(hold)
        press.start()
        try:
            result = cli("receive shop.db boxes.csv")
        finally:
            press.cancel()
            signal.signal(signal.SIGINT, previous)
    assert "Aborted" in result.stderr
    assert (result.exit_code, store.ledger()) == (1, [])


@pytest.mark.parametrize("hold", ["BEGIN EXCLUSIVE", "BEGIN; SELECT * FROM settings"])
def test_a_booking_outwaits_another_program(store, hold):
    with closing(sqlite3.connect(store.path, check_same_thread=False)) as other:
        other.executescript(hold)
        release = threading.Timer(0.35, other.rollback)
        release.start()
        assert store.receive({"cube": 1}).entry == 1
        release.join()
