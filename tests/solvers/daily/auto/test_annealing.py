import numpy as np
import pytest

from solvers.daily.auto.annealing import anneal, fill
from solvers.daily.auto.neighbours import find_neighbours
from solvers.daily.solution import DailySolution
from tests.solvers.daily import brute_force
from tests.solvers.daily.instances import problem_of, state_of, town


def walk(problem, temperature, moves):
    """The plan at the start and after each move, with the change that the move reported."""
    state = state_of(problem)
    finding = find_neighbours(problem, state)
    try:
        while True:
            next(finding)
    except StopIteration as finished:
        near = finished.value
    fill(problem.data, state, near, np.arange(problem.size), 0, 10**9)
    for _ in range(moves):
        yield DailySolution.held_by(problem, state), state.status["change"][0]
        anneal(problem.data, state, near, temperature, problem.transfers, 1)


def rises(problem, temperature):
    return np.diff([plan.objective for plan, _ in walk(problem, temperature, 1500)])


@pytest.mark.parametrize("anywhere", [False, True])
def test_no_worse_plan_is_accepted_when_cold(anywhere):
    changes = rises(problem_of(town(30, 0), anywhere=anywhere), 0.0)
    assert changes.max() < 1e-6
    assert changes.sum() < -10


def test_only_small_losses_are_accepted_when_warm():
    # A loss of 15 times the temperature has a chance of e^−15, or 3 in 10 million.
    changes = rises(problem_of(town(30, 0)), 1.0)
    assert 0.5 < changes.max() < 15


def test_a_move_reports_its_true_change():
    problem = problem_of(town(30, 0))
    plans, reported = zip(*walk(problem, 5.0, 500), strict=True)
    changes = np.diff([plan.objective for plan in plans])
    kept = np.abs(changes) > 1e-6
    assert kept.sum() > 20
    assert changes[kept] == pytest.approx(np.array(reported[1:])[kept], abs=1e-6)


@pytest.mark.parametrize(
    "settings", [{"anywhere": True}, {"hubs": [(0, 0), (4, 2), (4, -2)], "roads": 0}]
)
def test_every_plan_on_a_hot_walk_is_feasible_and_rightly_priced(settings):
    problem = problem_of(town(30, 0), change_minutes=1, **settings)
    transfers = 0
    for plan, _ in list(walk(problem, 20.0, 1500))[::15]:
        assert plan.timed_cost == pytest.approx(
            brute_force.checked_cost(problem, plan.routes()), abs=1e-4
        )
        transfers += len(plan.calls) > 2 * len(plan.boardings)
    assert transfers > 10
