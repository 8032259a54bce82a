"""Plugins that are installed, broken, clashing or blocked."""

import pickle
import sys
import warnings
from itertools import permutations
from types import SimpleNamespace

import pytest
from tests.handmade import Adding, Row, install, registry_with
from tests.snapshots import ROOT

import cubeout
from cubeout import Format, PluginError, PluginWarning, Registry

SOUND = """
import cubeout
from tests.handmade import Row

@cubeout.hookimpl
def cubeout_strategies():
    return [Row]
"""


@pytest.fixture
def installed(tmp_path, monkeypatch):
    """Install plugins, given as name=source, for this test only."""
    modules = []

    def add(**sources):
        modules.extend(install(tmp_path, name, source) for name, source in sources.items())
        monkeypatch.syspath_prepend(tmp_path)

    yield add
    for module in modules:
        sys.modules.pop(module, None)


def test_an_installed_plugin_is_found_unless_the_host_wants_none(installed):
    installed(sound=SOUND)
    assert "row" in Registry().strategies
    assert "row" not in Registry(installed=False).strategies


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ("import no_such_module", "failed to load: ModuleNotFoundError"),
        ("def (", "failed to load: SyntaxError"),
        ("raise SystemExit(3)", "failed to load: SystemExit"),
        (SOUND.replace("strategies", "strategys"), 'Did you mean "cubeout_strategies"?'),
        (SOUND.replace("@cubeout.hookimpl", ""), "cubeout_strategies lacks @cubeout.hookimpl"),
        (SOUND.replace("strategies()", "strategies(app)"), "app"),
        (SOUND.replace("[Row]", "1 / 0"), "failed in cubeout_strategies: ZeroDivisionError"),
        (SOUND.replace("[Row]", "[len]"), "is not a Strategy"),
    ],
    ids=lambda value: "" if "\n" in value else None,
)
def test_a_broken_plugin_is_named_in_one_warning_and_the_rest_go_on(installed, source, words):
    installed(broken=source, sound=SOUND)
    with pytest.warns(PluginWarning) as caught:
        assert "row" in Registry().strategies
    (warning,) = caught
    assert "plugin broken" in str(warning.message)
    assert words in str(warning.message)


def test_a_name_in_use_stays_with_its_owner_and_both_are_named(installed):
    installed(first=SOUND, second=SOUND.replace("[Row]", "[type('Copy', (Row,), {})]"))
    with pytest.warns(PluginWarning, match='second: the name "row" is already in use by first'):
        assert type(Registry().strategies["row"]) is Row


def test_a_plugin_cannot_replace_a_built_in():
    impostor = type("Impostor", (Format,), {"name": "json"})
    with pytest.warns(PluginWarning, match='"json" is already in use by cubeout'):
        assert not isinstance(registry_with(formats=[impostor]).formats["json"], impostor)


@pytest.mark.parametrize(
    ("kind", "item", "words"),
    [
        ("strategies", type("Bad", (Row,), {"options": dict}), "not an attrs class"),
        ("strategies", type("Bad", (Row,), {"name": None}), "has no name"),
        ("formats", type("Bad", (Format,), {"name": "x", "suffixes": ".x"}), "must be a tuple"),
        ("constraints", type("Bad", (cubeout.Constraint,), {"name": "x"}), "not an attrs subclass"),
    ],
)
def test_a_malformed_addition_is_a_warning(kind, item, words):
    with pytest.warns(PluginWarning, match=words):
        getattr(registry_with(**{kind: [item]}), kind)


@pytest.mark.parametrize("name", ["broken", "cubeout-broken", "Cubeout_Broken"])
def test_a_blocked_plugin_is_never_imported(installed, name):
    installed(broken="raise RuntimeError", sound=SOUND)
    with warnings.catch_warnings(action="error"):
        assert "row" in Registry(blocked=[name]).strategies


def test_one_strategy_or_format_may_be_blocked_but_no_rule():
    registry = Registry([Adding([Row])], installed=False, blocked=["row", "orlib", "min_support"])
    assert "row" not in registry.strategies
    assert "orlib" not in registry.formats
    assert "min_support" in registry.constraints


def test_a_hosts_own_faulty_plugin_is_an_error_not_a_warning():
    class Misspelt:
        @cubeout.hookimpl
        def cubeout_format(self):
            return []

    with pytest.raises(PluginError, match="plugin Misspelt: cubeout_format is not a hook"):
        Registry([Misspelt()])


def test_registries_share_nothing():
    one, other = Registry(installed=False), Registry(installed=False)
    assert "row" not in one.strategies
    one.register(Adding([Row]))
    assert "row" in one.strategies
    assert "row" not in other.strategies


def test_a_registry_pickles_with_its_plugins_and_blocks(installed):
    installed(sound=SOUND)
    for registry in Registry(blocked=["orlib"]), Registry(installed=False), registry_with():
        copy = pickle.loads(pickle.dumps(registry))
        assert list(copy.strategies) == list(registry.strategies)
        assert list(copy.formats) == list(registry.formats)
    assert "row" in pickle.loads(pickle.dumps(registry_with(strategies=[Row]))).strategies


def offering(name, **order):
    """Return a plugin with a strategy of this name, which knows how it was marked."""
    strategy = type("Rival", (Row,), {"name": name, "order": order})
    return SimpleNamespace(cubeout_strategies=cubeout.hookimpl(**order)(lambda: [strategy]))


@pytest.mark.parametrize(
    "marks", list(permutations([{"tryfirst": True}, {}, {"trylast": True}], 2))
)
def test_tryfirst_comes_before_plain_and_plain_before_trylast(marks):
    registry = Registry([offering("row", **mark) for mark in marks], installed=False)
    with pytest.warns(PluginWarning, match="already in use"):
        winner = registry.strategies["row"].order
    assert winner == ({"tryfirst": True} if {"tryfirst": True} in marks else {})


@pytest.mark.parametrize("mark", [{"tryfirst": True}, {}, {"trylast": True}])
def test_no_mark_takes_a_built_in_name(mark):
    registry = Registry([offering("beam", **mark)], installed=False)
    with pytest.warns(PluginWarning, match="already in use"):
        assert not isinstance(registry.strategies["beam"], Row)


FAILING = """
import cubeout

class Failing(cubeout.Strategy):
    name = "failing"
    rules = "*"

    def solve(self, problem, job):
        return {}["where it fails"]

@cubeout.hookimpl
def cubeout_strategies():
    return [Failing]
"""


@pytest.mark.parametrize("command", ["pack", "compare"])
def test_traceback_shows_where_a_strategy_failed(installed, cli, command):
    installed(failing=FAILING)
    arguments = command, ROOT / "docs/examples/parcel.json", "--strategy", "failing"
    assert "Traceback" not in cli(*arguments).output
    assert 'return {}["where it fails"]' in cli("--traceback", *arguments).stderr


@pytest.mark.filterwarnings("always")
def test_traceback_shows_where_an_import_failed(installed, cli):
    installed(broken="import json\nimport no_such_module")
    assert "Traceback" not in cli("strategies").stderr
    assert "line 2, in <module>" in cli("--traceback", "strategies").stderr
