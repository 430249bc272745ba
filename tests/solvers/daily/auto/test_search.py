import itertools
from dataclasses import replace

import numpy as np
import pytest

from solvers.common.recombination import Recombiner
from solvers.daily.auto import annealing
from solvers.daily.auto.search import search
from solvers.parameters import Parameters
from solvers.run import Run
from tests.solvers.daily import brute_force
from tests.solvers.daily.instances import (
    calls_of,
    crossroads,
    driver,
    last_plan,
    plan_of,
    problem_of,
    rider,
    town,
)


@pytest.fixture
def recombinations(monkeypatch):
    """Notes each recombination instead of running it, since its process is slow to start."""
    asked = []
    monkeypatch.setattr(Recombiner, "begin", lambda _, build: asked.append(build))
    return asked


def solve(problem, iterations, seed=0, threads=1):
    """The plan's cost, once its routes have been checked against the rules and that cost."""
    run = Run(iterations=iterations, seed=seed, threads=threads)
    plan = last_plan(search(problem, Parameters(), run))
    cost = brute_force.checked_cost(problem, plan.routes())
    assert plan.timed_cost == pytest.approx(cost, abs=1e-4)
    return cost


def test_the_oracle_on_a_transfer_worked_by_hand():
    people = [
        driver((-10, 0), (10, 0), max_drive=20),
        driver((0, -10), (0, 10), max_drive=20),
        rider((-7.5, 0), (0, 10)),
    ]
    # Neither driver can leave their line: each pays 20 and twice that, and the rider twice 12.5.
    assert brute_force.optimum(problem_of(people)) == pytest.approx(145)
    # With a change where they cross, 20 + 20 and twice the 3 minutes that it takes.
    assert brute_force.optimum(problem_of(people, [(0, 0)], change_minutes=3)) == pytest.approx(46)


@pytest.mark.parametrize("on_roads", [False, True])
@pytest.mark.parametrize("seed", [14, 18, 21, 22, 23, 24, 29, 30])  # greed alone fails on these
def test_reaches_the_optimum_without_transfers(seed, on_roads, recombinations):
    problem = problem_of(town(6, seed, drivers=0.5), roads=seed if on_roads else None)
    assert solve(problem, 30) == pytest.approx(brute_force.optimum(problem))


@pytest.mark.parametrize("on_roads", [False, True])
@pytest.mark.parametrize("seed", range(6))
def test_reaches_the_optimum_with_transfers(seed, on_roads, recombinations):
    problem = problem_of(
        crossroads(seed), [(0, 1), (-3, -1)], seed if on_roads else None, change_minutes=seed % 3
    )
    optimum = brute_force.optimum(problem)
    assert optimum < brute_force.optimum(replace(problem, hubs=problem.hubs[:0])) - 0.5
    assert solve(problem, 60) == pytest.approx(optimum, abs=1e-4)


@pytest.mark.parametrize("seed", range(3))
def test_meeting_anywhere_beats_meeting_at_hubs(seed, recombinations):
    at_hubs = brute_force.optimum(problem_of(crossroads(seed), [(0, 1), (-3, -1)]))
    assert solve(problem_of(crossroads(seed), anywhere=True), 60) < at_hubs


def test_a_rider_takes_their_own_car_to_serve_others(recombinations):
    site = (20, 0)
    people = [
        driver((0, 0), site, latest=50),
        driver((0, 0), site, may_ride=True),
        rider((1, 0), site, earliest=60),
        rider((2, 0), site, earliest=60),
    ]
    # The first drives alone for 3 × 20, and the second takes both riders for 20. If the drivers
    # share instead, it is 20 and twice the riders' 19 + 18.
    assert solve(problem_of(people), 30) == pytest.approx(80)


def test_keeps_people_together_and_apart(recombinations):
    site = (20, 0)
    people = [
        driver((0, 5), site),
        driver((0, -5), site),
        rider((1, 5), site),
        rider((1, -5), site),
    ]

    def cars(**pairs):
        problem = problem_of(people, **{name: np.array([pair]) for name, pair in pairs.items()})
        return last_plan(search(problem, Parameters(), Run(iterations=10))).car_of.tolist()

    assert cars() == [0, 1, 0, 1]
    assert cars(together=(1, 2))[2] == 1
    assert cars(apart=(0, 2))[2] == 1


@pytest.mark.parametrize(("anywhere", "ceiling"), [(False, 575), (True, 560)])
def test_quality_on_a_town(anywhere, ceiling, recombinations):
    # Six seeds gave 553 to 555, and 527 to 541 with transfers. The first plan costs 1,254.
    assert solve(problem_of(town(60, 1), anywhere=anywhere), 40) < ceiling


def test_set_partitioning_joins_the_good_halves_of_two_plans(monkeypatch):
    people = []
    for north in 0, 100:
        site = (20, north + 0.5)
        people += [driver((0, north + side), site, seats=2) for side in (0, 1)]
        people += [rider((1, north + side), site) for side in (0, 1)]
    problem = problem_of(people)
    # In each of two villages, the drivers take the rider in front of them or else cross over.
    straight = [[0, 2, 2], [1, 3, 3]], [[4, 6, 6], [5, 7, 7]]
    crossed = [[0, 3, 3], [1, 2, 2]], [[4, 7, 7], [5, 6, 6]]
    problem = replace(problem, start=calls_of(problem, *crossed[0], *crossed[1]))
    half_good = itertools.cycle(
        [plan_of(problem, *straight[0], *crossed[1]), plan_of(problem, *crossed[0], *straight[1])]
    )
    # The annealing is made to find only those two, so nothing else can reach the best plan.
    monkeypatch.setattr(annealing, "anneal", lambda _, state, *__: next(half_good).put_in(state))
    best = plan_of(problem, *straight[0], *straight[1])
    assert solve(problem, 20) == pytest.approx(best.cost)


@pytest.mark.parametrize("threads", [1, 2])
def test_a_large_plan_is_shared_out_and_nears_the_optimum(threads, recombinations):
    """150 copies of one village, too far apart to share a car."""
    village = town(6, 1, drivers=0.5)
    people = [
        each | {end: (each[end][0] + 200 * copy, each[end][1]) for end in ("home", "destination")}
        for copy in range(150)
        for each in village
    ]
    optimum = 150 * brute_force.optimum(problem_of(village))
    problem = problem_of(people)
    first = next(step.best for step in search(problem, Parameters(), Run()) if step.best)
    assert first.cost > 1.05 * optimum
    assert optimum - 1e-4 <= solve(problem, 12, threads=threads) < 1.01 * optimum
    assert not recombinations  # which only the search for smaller plans asks for


def test_watching_changes_nothing(recombinations):
    problem = problem_of(town(20, 2), anywhere=True)
    plain, watched = (
        last_plan(search(problem, Parameters(), Run(iterations=8, threads=2, watch=watch)))
        for watch in (False, True)
    )
    assert plain.routes() == watched.routes()
