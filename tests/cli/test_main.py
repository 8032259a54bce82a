"""The command with plugins: listing, blocking, failing, and a light start."""

import subprocess
import sys

import pytest
from tests.handmade import install

PLUGIN = '''
import attrs, click, cubeout
from tests.handmade import Row

@attrs.frozen
class Options:
    lanes: int
    wide: bool = False

class Lanes(Row):
    """Rows side by side.

    More words.
    """
    name = "lanes"
    options = Options

@click.command()
def crash():
    raise KeyError("oops")

@cubeout.hookimpl
def cubeout_strategies():
    return [Lanes]

@cubeout.hookimpl
def cubeout_commands():
    return [crash]
'''


@pytest.fixture
def demo(tmp_path, monkeypatch):
    module = install(tmp_path, "demo", PLUGIN)
    monkeypatch.syspath_prepend(tmp_path)
    yield
    sys.modules.pop(module, None)


@pytest.mark.usefixtures("demo")
class TestWithAPlugin:
    def test_its_strategy_is_listed_with_rules_and_options(self, cli):
        assert (
            "lanes  Rows side by side.\n"
            "    rules: min_support\n"
            "    options: lanes (required), wide=false\n"
        ) in cli("strategies").stdout

    def test_its_command_that_raises_is_named_without_a_traceback(self, cli):
        result = cli("crash")
        assert result.exit_code == 2
        assert result.stderr == "the command crash failed: KeyError: 'oops'\n"

    @pytest.mark.parametrize("name", ["demo", "cubeout-demo", "lanes", "other,lanes"])
    def test_a_block_holds_for_one_run(self, cli, name):
        assert "lanes  " not in cli("--block", name, "strategies").stdout
        assert "lanes  " in cli("strategies").stdout

    def test_the_environment_blocks_too(self, cli, monkeypatch):
        assert "crash" in cli("--help").stdout
        assert "crash" not in cli("--block", "demo", "--help").stdout
        monkeypatch.setenv("CUBEOUT_BLOCK", "other, demo")
        assert "crash" not in cli("--help").stdout


def test_a_broken_plugin_is_one_line_on_standard_error(cli, tmp_path, monkeypatch):
    install(tmp_path, "broken", "raise RuntimeError('no licence')")
    monkeypatch.syspath_prepend(tmp_path)
    result = cli("strategies")
    assert result.exit_code == 0
    assert result.stderr == "warning: plugin broken failed to load: RuntimeError: no licence\n"


def test_help_imports_nothing_heavy():
    run = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "cubeout", "--help"],
        capture_output=True,
        text=True,
        check=True,
    )
    imported = {line.rpartition("|")[2].strip() for line in run.stderr.splitlines()}
    assert "click" in imported
    assert not imported & {"numpy", "shapely", "cattrs", "rich", "highspy", "distributed", "pandas"}
    assert "cubeout.model.box" not in imported
