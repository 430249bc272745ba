from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from solvers.pools.auto import ruin_recreate
from solvers.pools.auto.neighbours import find_neighbours
from solvers.pools.problem import NOBODY
from solvers.pools.solution import PoolSolution, priced
from tests.solvers.pools.brute_force import finish, members_of, random_problem
from tests.solvers.pools.instances import scattered


def moves(problem, temperature, count=600):
    """The search's state after each of its moves, starting with everyone alone."""
    with ThreadPoolExecutor(1) as thread:
        neighbours, _ = finish(find_neighbours(problem, thread))
    state = ruin_recreate.new_search_state(problem.size, seed=0, worker=0)
    start = PoolSolution.everyone_alone(problem)
    people = ruin_recreate.load(state, start.pools, start.costs)
    for _ in range(count):
        context = problem.data, state, neighbours, problem.largest_pool, people
        ruin_recreate.anneal(*context, temperature, 1)
        yield state


def losses(temperature):
    return np.diff([state.pools["cost"].sum() for state in moves(scattered(30, 0), temperature)])


def test_cold_annealing_keeps_no_move_that_loses():
    cold = losses(0.0)
    assert cold.min() < 0
    assert cold.max() < 1e-9


def test_the_temperature_limits_the_losses_that_are_kept():
    # At 1, a loss over 12 is kept once in exp(12), or 160,000, times. Such moves are often tried.
    assert 1e-6 < losses(1.0).max() < 12
    assert (losses(1e6) > 12).sum() > 10


@pytest.mark.parametrize("temperature", [0.0, 5.0])
def test_moves_kept_and_undone_leave_the_state_consistent(temperature):
    problem = random_problem(1, 30, metric=False)
    for state in moves(problem, temperature, 150):
        pools, costs = ruin_recreate.unload(state)
        assert sorted(pools[pools != NOBODY]) == list(range(problem.size))
        assert np.isfinite(costs).all()
        assert costs == pytest.approx(priced(problem.data, pools))
        for person, pool in enumerate(state.pools[state.pool_of]):
            assert person in pool["members"][: pool["size"]]
        free = state.free[: state.move[0]["free_count"]]
        assert sorted(free) == np.flatnonzero(state.pools["size"] == 0).tolist()


def test_a_kept_move_shows_each_person_that_it_took_out_once():
    for state in moves(scattered(30, 0), 1.0, 100):
        shown = state.move[0]["shown"][: state.move[0]["shown_count"]]
        assert len(members_of(shown)) == len(shown)
