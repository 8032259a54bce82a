"""Files are written whole or not at all, and a plugin's format is held to its contract."""

import sys

import pytest
from tests.handmade import plan_of, registry_with

import cubeout
from cubeout import Format, InputError, PluginError


def test_one_file_that_cannot_be_written_leaves_all_as_they_were(tmp_path):
    old = tmp_path / "old.txt"
    old.write_text("before")
    with pytest.raises(InputError, match="there is no folder"):
        cubeout.write_files({old: "after", tmp_path / "new.txt": "", tmp_path / "no" / "x": ""})
    assert old.read_text() == "before"
    assert list(tmp_path.iterdir()) == [old]


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX links and modes")
def test_a_replaced_file_keeps_its_link_and_its_mode(tmp_path):
    real, link = tmp_path / "real", tmp_path / "link"
    real.touch(0o600)
    link.symlink_to(real)
    cubeout.write_files({link: "é"})
    assert link.is_symlink()
    assert (real.read_bytes(), real.stat().st_mode & 0o777) == ("é".encode(), 0o600)


def test_a_file_past_the_limit_is_refused(tmp_path):
    with (tmp_path / "huge.json").open("wb") as file:
        file.truncate(256 * 2**20 + 1)
    with pytest.raises(InputError, match="larger than the limit of 256 MiB"):
        cubeout.load(tmp_path / "huge.json")


@pytest.mark.parametrize("path", ["nul\0.json", None, 3])
def test_what_is_no_path_is_bad_input(path):
    with pytest.raises(InputError, match="is not a file's name"):
        cubeout.load(path)
    with pytest.raises(InputError, match="is not a file's name"):
        cubeout.dump(plan_of([]), path)


@pytest.mark.parametrize(
    ("method", "words"), [(lambda *_: 1 / 0, "ZeroDivisionError"), (lambda *_: 3, "returned a")]
)
def test_a_format_that_fails_is_named_and_spoils_no_file(tmp_path, method, words):
    faulty = {"name": "faulty", "suffixes": (".bad",), "read": method, "write": method}
    registry, path = registry_with(formats=[type("Bad", (Format,), faulty)]), tmp_path / "a.bad"
    path.write_text("before")
    with pytest.raises(PluginError, match=f"the format faulty failed: .*{words}"):
        cubeout.load(path, registry=registry)
    with pytest.raises(PluginError, match=f"the format faulty failed: .*{words}"):
        cubeout.dump(plan_of([]), path, registry=registry)
    assert path.read_text() == "before"
