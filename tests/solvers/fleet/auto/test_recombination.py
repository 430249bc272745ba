import math

import numpy as np

from solvers.fleet.auto import sisr
from solvers.fleet.auto.route_pool import new_pool, pieces_in, remember
from solvers.fleet.auto.route_recombination import model_of
from solvers.fleet.solution import FleetSolution
from solvers.fleet.state import new_search_state
from solvers.jit.decorators import kernel
from tests.solvers.fleet.instances import on_a_line


@kernel
def _remember_all(pool, state, plan_cost):
    for index in range(state.status[0]["used"]):
        remember(pool, state, state.live[index], plan_cost)


def pool_of(problem, *plans):
    pool, state = new_pool(problem, 8), new_search_state(problem, 0, 0)
    routes, requests = np.ones(len(problem.vehicles), bool), np.ones(problem.size, bool)
    for lists in plans:
        plan = FleetSolution.of(problem, lists)
        sisr.load(problem.data, state, plan.tours, routes, requests)
        assert state.status["used"][0] == len(lists)
        _remember_all(pool, state, plan.objective)
    return pool


def model_from(problem, incumbent, *others):
    return model_of(FleetSolution.of(problem, incumbent), [pool_of(problem, *others)], 99)()


def solve(model):
    return model.plan(model.program(200, math.inf)().columns)


def routes_of(plan):
    return sorted(plan.tours.of(each).tolist() for each in np.flatnonzero(plan.used))


def test_the_pool_keeps_the_cheapest_order_of_a_route():
    # Km 10, 3, 9 is 10 + 7 + 6 + 9, and 3, 9, 10 is 20.
    pool = pool_of(on_a_line([3, 9, 10]), [[2, 0, 1]], [[0, 1, 2]], [[2, 0, 1]])
    assert [(each.nodes.tolist(), each.cost) for each in pieces_in([pool], 9)] == [([0, 1, 2], 20)]


def test_the_pool_cuts_rides_where_the_vehicle_is_empty():
    # From the depot to km 2 is 2. The ride to km 5 and on to 6 is 4. To km 9 and home is 12.
    pool = pool_of(on_a_line([2, 6], [5, 9], ride=50), [[0, 2, 1, 3]])
    pieces = sorted((each.nodes.tolist(), each.onto, each.cost) for each in pieces_in([pool], 9))
    assert pieces == [([], 0, 2), ([0, 2], 1, 4), ([1, 3], -1, 12)]


def test_the_pool_keeps_routes_whole_where_rides_have_no_limit():
    pool = pool_of(on_a_line([2, 6], [5, 9]), [[0, 2, 1, 3]])
    assert [each.nodes.tolist() for each in pieces_in([pool], 9)] == [[0, 2, 1, 3]]


def test_the_pool_never_cuts_a_ride_that_takes_no_seat():
    pool = pool_of(on_a_line([2, 6], [5, 9], ride=50, seats=[0, 1]), [[0, 2, 1, 3]])
    assert [each.nodes.tolist() for each in pieces_in([pool], 9)] == [[0, 2, 1, 3]]


def test_routes_of_two_plans_make_a_better_one():
    # Each plan pairs one couple of neighbours: 4 + 18 + 20 = 42, and 2 + 4 + 20 = 26.
    # Pairing both is 4 + 20.
    problem = on_a_line([1, 2, 9, 10], vehicles=3)
    plan = solve(model_from(problem, [[0], [1], [2, 3]], [[0, 1], [2], [3]]))
    assert (routes_of(plan), plan.cost) == ([[0, 1], [2, 3]], 24)


def test_recombining_needs_no_more_vehicles_than_there_are():
    # The only vehicle zigzags for 32 km. Two routes of the pool would cost 6 + 20.
    problem = on_a_line([3, 10, 9])
    assert solve(model_from(problem, [[1, 0, 2]], [[0]], [[1, 2]])).cost == 32


# Three rides outwards, km 1 to 2, 3 to 4 and 5 to 6. Ride i has the nodes i and i + 3.
RIDES = {"origins": [1, 3, 5], "destinations": [2, 4, 6], "vehicles": 2, "ride": 50}
FIRST_TWO, LAST_TWO = [[0, 3, 1, 4], [2, 5]], [[0, 3], [1, 4, 2, 5]]


def test_fragments_make_a_route_that_neither_plan_has():
    # The plans cost 8 + 12 and 4 + 12. One has the leg from the first ride to the second, and
    # the other that from the second to the third, so one vehicle can drive all three in 12.
    plan = solve(model_from(on_a_line(**RIDES), FIRST_TWO, LAST_TWO))
    assert (routes_of(plan), plan.cost) == ([[0, 3, 1, 4, 2, 5]], 12)


def test_a_chain_of_fragments_that_runs_late_is_cut_off():
    # The first boards from minute 10, so the second at 12 and the third at 14, which is past its
    # 13. Any two can follow one another, so only the whole chain shows it.
    problem = on_a_line(**RIDES, opens=[10, 0, 0], closes=[99, 99, 13])
    model = model_from(problem, FIRST_TWO, LAST_TWO)
    assert solve(model) is None
    assert routes_of(solve(model)) == LAST_TWO
