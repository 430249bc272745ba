import pytest

from solvers.common.recombination import Recombiner
from solvers.fleet.auto import absences
from solvers.fleet.auto.absences import RisingPenalties, units_of_absence
from solvers.fleet.auto.route_pool import new_pool, pieces_in
from solvers.fleet.solution import FleetSolution
from tests.solvers.fleet.auto.test_search import assert_complete_and_feasible, plans_by_phase
from tests.solvers.fleet.auto.test_sisr import filled, without_limits
from tests.solvers.fleet.instances import on_a_line, on_a_plane


def test_someone_far_out_is_dearer_to_leave_out():
    # The legs beside km 30 are 27 and 30 km, and those beside km 1 and 2 are short.
    plan = FleetSolution.of(on_a_line([1, 2, 3, 30]), [[0, 1, 2, 3]])
    assert units_of_absence(plan, leg_cost=2.0) == pytest.approx([2, 2, 28 / 5, 57 / 5])


def test_penalties_rise_in_a_cooling_and_the_next_remembers_most_of_what_they_grew_by():
    workers = filled(on_a_line([1, 2]))
    state = workers.states[0]
    penalties = RisingPenalties(state, workers.current(0), leg_cost=10.0)
    state.penalties[:] = penalties.for_a_new_cooling()
    penalties.rise_to(0.5)
    assert state.penalties == pytest.approx([60, 60])
    state.penalties[1] += 20
    penalties.rise_to(1.0)
    assert state.penalties == pytest.approx([120, 160])
    assert penalties.for_a_new_cooling() == pytest.approx([30, 38])


def test_a_plan_with_absences_gives_its_routes_to_the_pool_but_is_never_the_best():
    # At a penalty of 10, km 30 is not worth the drive, and km 1 is.
    problem = on_a_line([1, 30], fewest=True)
    workers = filled(problem)
    workers.pools[0] = new_pool(problem, 8)
    workers.load(0, workers.current(0), 1, penalties=[1e3, 1e3])
    workers.anneal({0: 1.0})
    workers.states[0].penalties[:] = 10
    workers.anneal({0: 0.0}, worth_keeping=problem.vehicle_premium + 13)
    assert (workers.current(0).unserved, workers.best(0).unserved) == ((1,), ())
    (piece,) = pieces_in(workers.pools, 9)
    assert (piece.nodes.tolist(), piece.cost) == ([0], problem.vehicle_premium + 2)


def test_coolings_through_absences_end_whole_and_cheaper_with_no_more_vehicles(monkeypatch):
    monkeypatch.setattr(Recombiner, "begin", lambda self, build: None)
    problem = without_limits(on_a_plane(60, paired=True, vehicles=20, fewest=True))
    plans = plans_by_phase(problem, iterations=60)
    shrunk, improved = plans["fewer vehicles"], plans["improve"]
    assert_complete_and_feasible(improved)
    assert improved.rank < shrunk.rank


def test_vehicles_that_cost_more_than_any_absence_do_not_stall_the_search(monkeypatch):
    monkeypatch.setattr(Recombiner, "begin", lambda self, build: None)
    problem = without_limits(on_a_plane(60, paired=True, vehicles=20, fewest=True))
    problem.vehicles["fixed_cost"][1:] = 1e4
    plans = plans_by_phase(problem, iterations=20)
    assert plans["improve"].rank < plans["fewer vehicles"].rank


def test_a_cooling_that_never_served_everyone_is_followed_by_a_strict_one(monkeypatch):
    monkeypatch.setattr(Recombiner, "begin", lambda self, build: None)
    monkeypatch.setattr(absences, "_FIRST_PENALTY", 0.0)
    monkeypatch.setattr(absences, "_FIRST_URGENCY", 0.0)
    problem = without_limits(on_a_plane(30, paired=True, vehicles=20, fewest=True))
    plans = plans_by_phase(problem, iterations=60)
    assert plans["improve"].rank < plans["fewer vehicles"].rank
