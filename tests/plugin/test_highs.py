"""run_highs and HighsSolver, as a strategy's author uses them."""

import math
import threading
from concurrent.futures import ThreadPoolExecutor

import highspy
import pytest

from cubeout import Box, Container, HighsSolver, Job, Problem, pack, run_highs


def knapsack(capacity):
    """Gains of 5, 4 and 3 for sizes of 4, 3 and 2."""
    solver = highspy.Highs()
    solver.silent()
    a, b, c = (solver.addBinary(obj=gain) for gain in (5, 4, 3))
    solver.addConstr(4 * a + 3 * b + 2 * c <= capacity)
    solver.setMaximize()
    return solver.getLp()


def test_highs_proves_a_knapsack_and_prints_nothing(capfd):
    values, bound, proven = run_highs(knapsack(5), Job(), nodes=100)
    assert (list(map(round, values)), round(bound), proven) == ([0, 1, 1], 7, True)
    assert capfd.readouterr() == ("", "")


def test_a_program_with_no_solution_has_a_bound_of_minus_infinity():
    assert run_highs(knapsack(-1), Job(), nodes=100) == (None, -math.inf, True)


def test_a_cancelled_job_proves_nothing():
    cancel = threading.Event()
    cancel.set()
    assert run_highs(knapsack(5), Job(cancel=cancel), nodes=100) == (None, math.inf, False)


def test_a_column_that_is_added_changes_the_prices():
    demand = highspy.HighsLp()
    demand.num_row_, demand.row_lower_, demand.row_upper_ = 1, [6], [math.inf]
    solver = HighsSolver(demand)
    solver.add_columns([5], [math.inf], [0], [0], [2])
    assert (solver.solve(Job()), solver.duals) == (([3], 15, True), [2.5])
    solver.add_columns([6], [math.inf], [0], [0], [3])
    assert (solver.solve(Job()), solver.duals) == (([0, 2], 12, True), [2])
    assert (solver.solve(Job(deadline=0)), solver.duals) == ((None, -math.inf, False), None)


def test_a_search_that_may_leave_a_gap_claims_no_proof():
    _, bound, proven = HighsSolver(knapsack(5), mip_rel_gap=0.9).solve(Job(), start=[1, 0, 0])
    assert bound >= 7
    assert not proven


def test_a_misspelt_option_is_refused():
    with pytest.raises(ValueError, match="presolv="):
        HighsSolver(knapsack(5), presolv="off")


def test_packing_leaves_the_hosts_own_highs_alone(monkeypatch):
    run, threads = highspy.Highs.run, []

    def watched(solver):
        threads.append(threading.current_thread())
        return run(solver)

    def host():
        boxes = [Box("a", 41, 33, 27, quantity=60), Box("b", 52, 37, 29, quantity=45)]
        with monkeypatch.context() as patch:
            patch.setattr(highspy.Highs, "run", watched)
            pack(Problem([Container("crate", 100, 100, 100)], boxes), threads=1)
        assert threads
        assert threading.current_thread() not in threads
        ours = highspy.Highs()
        ours.silent()
        ours.setOptionValue("threads", 7)
        ours.addConstr(ours.addVariable(0, 2) <= 1)
        return ours.run()

    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(host).result() == highspy.HighsStatus.kOk
