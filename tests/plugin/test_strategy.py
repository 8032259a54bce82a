"""What `pack` gives a plugin's strategy, and what it lets out."""

import logging
import threading

import attrs
import pytest
from tests.handmade import Row, at, order, registry_with

import cubeout
from cubeout import InputError, Load, Plan, PluginError, Progress, UnsupportedError

PROBLEM = cubeout.from_dict(order())


def row(**changes):
    return type("Changed", (Row,), changes)()


def heap(self, problem, job):
    return Plan(problem, [Load("van", [at(problem.boxes[0], 0, 0, 0)] * 2)])


def easier(self, problem, job):
    """Answer a problem with a larger container than the one that was asked."""
    larger = attrs.evolve(problem, containers=[attrs.evolve(problem.containers[0], length=99)])
    return Plan(larger, [Load("van", [at(problem.boxes[0], 50, 0, 0)])])


@pytest.mark.parametrize(
    ("solve", "words"),
    [
        (lambda *_: {}["oops"], "the strategy row failed: KeyError: 'oops'"),
        (lambda *_: [], "the strategy row returned a list, not a Plan"),
        (heap, "the strategy row returned an invalid plan: overlap"),
        (easier, "the strategy row returned an invalid plan: bounds"),
    ],
)
def test_a_strategy_that_fails_is_named_and_no_plan_gets_out(solve, words):
    with pytest.raises(PluginError, match=words):
        cubeout.pack(PROBLEM, row(solve=solve))


def test_a_strategy_is_refused_a_rule_that_it_does_not_declare():
    with pytest.raises(UnsupportedError, match=r"row cannot keep min_support 0\.75"):
        cubeout.pack(PROBLEM, row(rules=()))
    with pytest.raises(UnsupportedError, match="row cannot keep the rule max_load"):
        cubeout.pack(cubeout.from_dict(order(max_load=1)), Row())


def test_a_strategys_own_refusal_reaches_the_caller():
    with pytest.raises(UnsupportedError, match="row: it takes only cubes"):
        cubeout.pack(PROBLEM, row(refusal=lambda *_: "it takes only cubes"))


def test_a_strategy_is_found_by_name_or_the_nearest_is_suggested():
    registry = registry_with(strategies=[Row])
    assert cubeout.pack(PROBLEM, "row", registry=registry).strategy == "row"
    with pytest.raises(InputError, match='Did you mean "row"'):
        cubeout.pack(PROBLEM, "rows", registry=registry)


def test_the_job_carries_the_callers_terms():
    @attrs.frozen
    class Options:
        depth: int = 1

    seen, reports, cancel = [], [], threading.Event()

    def solve(self, problem, job):
        seen.extend((job.options, job.threads, job.seed, job.time_left(), job.should_stop()))
        job.report(Progress(boxes=1))
        seen.append(job.should_stop())
        return Plan(problem, [])

    def progress(report):
        reports.append(report)
        cancel.set()

    strategy = row(solve=solve, options=Options)
    cubeout.pack(
        PROBLEM, strategy, None, 3, 7, options={"depth": 2}, progress=progress, cancel=cancel
    )
    assert seen == [Options(2), 3, 7, None, False, True]
    assert reports == [Progress(boxes=1)]


@pytest.mark.parametrize(
    "terms", [{"time_limit": 0}, {"threads": 0}, {"seed": 0.5}, {"options": {"depth": 1}}]
)
def test_a_bad_argument_is_named(terms):
    with pytest.raises(InputError, match=f"^{next(iter(terms))}"):
        cubeout.pack(PROBLEM, Row(), **terms)


def test_the_library_logs_and_prints_nothing(caplog, capfd):
    with caplog.at_level(logging.INFO, "cubeout"):
        cubeout.pack(PROBLEM, Row())
    assert "row made 1 load" in caplog.text
    assert capfd.readouterr() == ("", "")
