from dataclasses import replace

import numpy as np
import pytest

from solvers.fleet.auto.fewer_vehicles import Race, _without_a_route
from solvers.fleet.solution import FleetSolution
from tests.solvers.fleet.auto.test_search import PARTIES, assert_complete_and_feasible
from tests.solvers.fleet.auto.test_sisr import filled
from tests.solvers.fleet.instances import on_a_line, on_a_plane


def test_the_shortest_route_that_nobody_must_stay_on_is_emptied():
    problem, lists = on_a_line([1, 2, 3, 4, 5, 6], vehicles=4), [[0, 1, 2], [], [3], [4, 5]]
    assert _without_a_route(FleetSolution.of(problem, lists)).unserved == (3,)
    problem.requests[["previous_route", "move_cost"]][3] = 2, np.inf
    fewer = _without_a_route(FleetSolution.of(problem, lists))
    assert fewer.paths() == ((0, 1, 2, 3, 0), (0, 4, 0))


@pytest.mark.parametrize("fixed_cost", [0, 1e5])
def test_a_race_on_one_worker_does_without_vehicles_whatever_they_cost(fixed_cost):
    problem = on_a_plane(60, paired=True, vehicles=20, fewest=True)
    problem.vehicles["fixed_cost"] = fixed_cost
    workers = filled(problem)
    plan = first = workers.current(0)
    race = Race(workers, plan, leg_cost=12.0)
    for _ in range(2):
        race.aim_below(plan)
        plan = next(found for found in (race.run_slice() for _ in range(30)) if not found.unserved)
    assert plan.used.sum() <= first.used.sum() - 2
    assert_complete_and_feasible(plan)


def test_a_hopeless_race_keeps_to_the_smaller_fleet_and_everyone_has_a_turn_at_being_left_out():
    problem = replace(on_a_line(**PARTIES, vehicles=3), fewest=True)
    whole = FleetSolution.of(problem, [[0, 3], [1, 2]])
    race = Race(filled(problem), whole, leg_cost=5.0)
    race.aim_below(whole)
    plans = [race.run_slice() for _ in range(40)]
    assert {int(plan.used.sum()) for plan in plans} == {1}
    assert {request for plan in plans for request in plan.unserved} == {0, 1, 2, 3}
