"""The conformance suite passes a sound strategy, and catches each kind of unsound one."""

import itertools
import time

import attrs
import pytest
from tests.handmade import Row, registry_with

import cubeout
from cubeout import Bound, Load, Placement, Plan
from cubeout.testing import check_strategy, conformance, trials


def faults(**changes):
    with pytest.raises(AssertionError, match="row does not conform") as caught:
        check_strategy(type("Bad", (Row,), {"__doc__": "A bad one.", **changes}))
    return str(caught.value)


def altered(**changes):
    return lambda self, problem, job: attrs.evolve(Row.solve(self, problem, job), **changes)


def test_a_sound_strategy_passes_as_an_instance_a_class_or_a_name():
    check_strategy(Row())
    check_strategy(Row)
    check_strategy("row", registry=registry_with(strategies=[Row]))


def test_a_strategy_may_refuse_some_problems():
    class Identical(Row):
        """Takes one type of box."""

        def refusal(self, problem):
            return "it takes one type of box" if len(problem.boxes) > 1 else None

        def solve(self, problem, job):
            (_,) = problem.boxes
            return super().solve(problem, job)

    check_strategy(Identical)


def test_options_reach_the_strategy():
    @attrs.frozen
    class Options:
        lazy: bool = True

    class Optional(Row):
        """Packs only when told to."""

        options = Options

        def solve(self, problem, job):
            return Plan(problem, []) if job.options.lazy else super().solve(problem, job)

    check_strategy(Optional, {"lazy": False})
    with pytest.raises(AssertionError, match="packed nothing"):
        check_strategy(Optional)
    with pytest.raises(cubeout.InputError, match='Did you mean "lazy"'):
        check_strategy(Optional, {"lazzy": False})


def test_a_name_that_is_not_installed_fails():
    with pytest.raises(AssertionError, match='no strategy "rows" is installed'):
        check_strategy("rows")


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"refusal": lambda *_: "too hard"}, "Its first refusal: row: too hard"),
        ({"solve": lambda _, problem, job: Plan(problem, [])}, "one box: it packed nothing"),
        ({"solve": lambda *_: 1 / 0}, "ZeroDivisionError"),
        ({"solve": lambda *_: None}, "not a Plan"),
        ({"ways": lambda _, box: attrs.evolve(box, rotation="any").orientations}, "orientation:"),
        ({"ways": lambda _, box: attrs.evolve(box, padding=0).orientations}, "padding:"),
        ({"count": lambda _, box: box.quantity or 100}, "a quantity of 0:"),
        ({"count": lambda _, box: box.quantity}, "as many as fit:"),
        ({"solve": altered(status="optimal")}, "a pinwheel: it calls 2 boxes optimal, and 4 fit"),
        ({"solve": altered(bound=Bound(boxes=3))}, "its bound is 3 boxes, and 4 fit"),
        ({"solve": altered(bound=Bound(value=1))}, "its bound is a value of 1"),
        ({"solve": altered(bound=Bound(containers=2))}, "its bound is 2 containers"),
        ({"rules": ("min_suport",)}, 'Did you mean "min_support"?'),
        ({"rules": "min_support"}, "must be a collection"),
        ({"rules": ("*",)}, "a plugin's constraint:"),
        ({"__doc__": None}, "no docstring"),
        ({"refusal": lambda *_: print("thinking")}, "it printed 'thinking"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_fault_is_caught(changes, words):
    assert words in faults(**changes)


@pytest.mark.parametrize(
    "rule",
    "max_weight max_cog_offset axles door clearance placed group apart stop priority value".split(),  # noqa: SIM905
)
def test_a_rule_that_is_declared_but_not_kept_is_caught(rule):
    assert f"invalid plan: {rule}:" in faults(rules=(rule,))


@pytest.mark.parametrize("rule", ["min_support", "max_load"])
def test_a_tower_that_ignores_a_declared_rule_is_caught(rule):
    def tower(self, problem, job):
        container, placements, z = problem.containers[0], [], 0
        for box in problem.boxes:
            for way in container.orientations(box)[:1] * self.count(box):
                if z + way.dz <= container.height:
                    placements.append(Placement(box.id, 0, 0, z, *way))
                    z += way.dz
        return Plan(problem, [Load(container.id, placements)])

    assert f"invalid plan: {rule}:" in faults(solve=tower, rules=(rule,))


def test_a_plan_that_depends_on_earlier_calls_is_caught():
    calls = itertools.count()

    def count(self, box):
        return Row.count(self, box) if next(calls) < 20 else min(1, Row.count(self, box))

    assert "another plan the second time" in faults(count=count)


def test_a_plan_that_depends_on_the_thread_count_is_caught():
    def solve(self, problem, job):
        return Row.solve(self, problem, job) if job.threads == 1 else Plan(problem, [])

    assert "another plan the second time" in faults(solve=solve)


def test_a_search_that_never_ends_by_itself_is_caught(monkeypatch):
    def solve(self, problem, job):
        while not job.should_stop():
            time.sleep(0.001)
        return Row.solve(self, problem, job)

    monkeypatch.setattr(conformance, "PATIENCE", 0.05)
    assert "did not end by itself" in faults(solve=solve)


def test_a_search_that_ignores_its_time_limit_is_caught(monkeypatch):
    def solve(self, problem, job):
        until = time.process_time() + 0.15
        while job.time_left() is not None and time.process_time() < until:
            pass
        return Row.solve(self, problem, job)

    monkeypatch.setattr(conformance, "GRACE", 0)
    assert "Poll job.should_stop()" in faults(solve=solve)


def test_a_strategy_that_fails_when_cancelled_is_caught():
    def solve(self, problem, job):
        return None if job.should_stop() else Row.solve(self, problem, job)

    assert "with cancel set: the strategy row returned a NoneType" in faults(solve=solve)


@pytest.mark.parametrize("name", cubeout.Registry(installed=False).strategies)
def test_each_built_in_strategy_conforms(name):
    check_strategy(name)


def test_the_default_engines_reach_every_count_that_the_suite_holds_to_be_possible():
    registry = cubeout.Registry([trials], installed=False)
    for trial in (*trials.plain_trials(), *trials.rule_trials()):
        summary = cubeout.pack(trial.problem, registry=registry).summary
        assert trial.boxes in (None, summary.boxes), trial.name
        assert trial.containers in (None, summary.containers), trial.name
