import math
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from solvers.fleet.auto.workers import Workers
from solvers.fleet.problem import NEVER
from solvers.fleet.solution import FleetSolution
from tests.solvers.fleet.instances import on_a_line, on_a_plane
from tests.solvers.fleet.reference import random_problem, route_cost


def filled(problem, lists=()):
    """One worker, with all who fit inserted into these routes."""
    with ThreadPoolExecutor(1) as thread:
        workers = Workers(problem, seed=0, threads=1, executor=thread, pooled=False)
        list(workers.prepare())
    workers.load(0, FleetSolution.of(problem, lists))
    list(workers.fill(0))
    return workers


def costs_while_annealing(workers, temperature, slices):
    costs = [workers.current(0).cost]
    for _ in range(slices):
        workers.anneal({0: temperature})
        costs.append(workers.current(0).cost)
    return costs


def test_a_stop_goes_in_the_cheapest_place_that_keeps_the_windows():
    # Km 10 closes at 10, so km 5 cannot come before it with its minute of service. Between km 10
    # and km 8 it adds 5 + 3 - 2, and on the way home nothing, but there it is reached at 17.
    def route(closes):
        problem = on_a_line([10, 8, 5], service=1, closes=[10, 99, closes])
        return filled(problem, [[0, 1]]).current(0).tours.of(0).tolist()

    assert route(closes=17) == [0, 1, 2]
    assert route(closes=16) == [0, 2, 1]
    assert route(closes=15) == [0, 1]


@pytest.mark.parametrize(("ride", "cost"), [(9, 20), (8, 24)])
def test_a_ride_is_shared_only_if_those_aboard_have_the_time(ride, cost):
    # 0-2-4-10-6-0 is 20 km, but the stop at km 4 makes the ride from 2 to 10 take 8 + 1 minutes.
    # With no stop during that ride, the best is 0-2-10-4-6-0, which is 24.
    problem = on_a_line([2, 4], [10, 6], service=[0, 1], drop_service=1, ride=[ride, 99])
    assert filled(problem, [[0, 2]]).current(0).cost == cost


def test_an_infeasible_route_is_emptied_and_its_requests_placed_again():
    plan = filled(on_a_line([3, 4], vehicles=2, seats=3), [[0, 1]]).current(0)
    assert (plan.unserved, plan.cost) == ((), 6 + 8)


@pytest.mark.parametrize("paired", [False, True])
def test_cold_annealing_never_accepts_a_worse_plan(paired):
    costs = costs_while_annealing(filled(on_a_plane(40, paired, 12)), temperature=0.0, slices=6)
    assert all(after <= before + 1e-6 for before, after in pairwise(costs))
    assert costs[-1] < 0.95 * costs[0]


@pytest.mark.parametrize("paired", [False, True])
def test_hot_annealing_accepts_worse_plans_and_keeps_the_incumbent(paired):
    workers = filled(on_a_plane(40, paired, 12))
    cold = costs_while_annealing(workers, temperature=0.0, slices=3)[-1]
    hot = costs_while_annealing(workers, temperature=100.0, slices=3)[1:]
    assert min(hot) > 1.01 * cold
    assert workers.best(0).cost <= cold + 1e-6


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("paired", [False, True])
def test_moves_keep_routes_feasible_and_the_running_totals_true(seed, paired):
    problem = random_problem(seed, 14, paired, vehicles=4)
    workers = filled(problem)
    for temperature in (20.0, 2.0):
        workers.anneal({0: temperature})
        plan, state = workers.current(0), workers.states[0]
        cost = sum(route_cost(problem, each, plan.tours.of(each).tolist()) for each in range(4))
        assert cost < math.inf
        assert state.status["cost"][0] == pytest.approx(cost)
        assert state.status["missing"][0] == len(plan.unserved)
        assert state.status["used"][0] == plan.used.sum()
        assert state.route_of.tolist() == plan.vehicle_of.tolist()


def without_limits(problem):
    requests, vehicles = problem.requests.copy(), problem.vehicles.copy()
    requests["ride"] = vehicles["duty"] = NEVER
    return replace(problem, requests=requests, vehicles=vehicles)


def test_a_limit_counts_only_if_it_is_shorter_than_the_windows_allow():
    ride = {"origins": [2], "destinations": [6], "opens": 10, "drop_closes": 40}
    assert on_a_line(**ride, ride=30).windows_alone
    assert not on_a_line(**ride, ride=29).windows_alone
    assert not replace(on_a_line(**ride), common_sense=True).windows_alone
    short_shift = on_a_line(**ride)
    short_shift.vehicles["duty"] = 999
    assert not short_shift.windows_alone


@pytest.mark.parametrize("seed", range(4))
def test_rides_timed_by_windows_alone_leave_the_times_and_loads_of_a_fresh_start(seed):
    problem = without_limits(random_problem(seed, 20, paired=True, vehicles=3))
    assert problem.windows_alone
    workers = filled(problem)
    workers.anneal({0: 5.0})
    plan, state = workers.current(0), workers.states[0]
    cost = sum(route_cost(problem, each, plan.tours.of(each).tolist()) for each in range(3))
    assert state.status["cost"][0] == pytest.approx(cost)

    def cached():
        rows = [np.s_[route, :size] for route, size in enumerate(state.routes["size"])]
        columns = state.slots["leaves"], state.slots["latest"], state.cargo["seats"]
        return [value for column in columns for row in rows for value in column[row]]

    kept_up = cached()
    workers.load(0, plan)
    assert kept_up == pytest.approx(cached())


@pytest.mark.parametrize("paired", [False, True])
def test_partners_stay_together_or_apart(paired):
    pairs = np.arange(20).reshape(-1, 2)
    workers = filled(replace(on_a_plane(20, paired, 10), together=pairs[:3], apart=pairs[3:]))
    workers.anneal({0: 10.0})
    one, other = workers.best(0).vehicle_of[pairs].T
    served = (one >= 0) & (other >= 0)
    assert served.sum() >= 9
    assert ((one == other) == (np.arange(10) < 3))[served].all()
