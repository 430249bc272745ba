"""Every bound on the way up, against the optimum for each number of people left out."""

import itertools
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from solvers.pools.auto.search import search
from solvers.pools.incumbent import Incumbent
from solvers.pools.parameters import AutoParameters
from solvers.pools.problem import stopped_before_destination, stopped_between_homes
from solvers.pools.regional_bound.ascent import raise_bound
from solvers.pools.solution import pools_of, priced_without_charges
from solvers.run import Run
from tests.solvers.pools.brute_force import optimum, random_problem
from tests.solvers.pools.instances import on_a_road, scattered


def with_every_rule(problem, seed):
    random, people, size = np.random.default_rng(seed), problem.people.copy(), problem.size
    people["home"] = [*range(size - 1), 0]
    people["service"], people["stop"] = random.uniform(0, 1, size), 1.0
    people["direct_time"] += stopped_before_destination(people)
    people["extra_seats"] = (random.random(size) < 0.2) & (people["seats"] != 2)
    people["apart"] = random.random(size) < 0.3
    people["independent"] = random.random(size) < 0.7
    people["previous_route"], people["move_cost"] = random.integers(1, 3, size), 4.0
    people["anchor"][:2] = 1
    people["partner"][2:4], people["partner_cost"][2:4] = (3, 2), 500.0
    time = problem.time + stopped_between_homes(people)
    return replace(problem, people=people, time=time, common_sense=True)


def least_costs(problem):
    """By the most people that may be left out."""
    everyone = range(problem.size)
    groups = [group for size in range(1, 10) for group in itertools.combinations(everyone, size)]
    costs = priced_without_charges(problem, pools_of(groups))
    pools = [
        (frozenset(group), cost)
        for group, cost in zip(groups, costs, strict=True)
        if cost < np.inf and (len(group) > 1 or problem.can_go_alone[group[0]])
    ]

    @cache
    def least(waiting, spare):
        if not waiting:
            return 0.0
        first = min(waiting)
        fitting = ((pool, cost) for pool, cost in pools if first in pool and pool <= waiting)
        options = [cost + least(waiting - pool, spare) for pool, cost in fitting]
        if spare and not problem.can_go_alone[first]:
            options.append(least(waiting - {first}, spare - 1))
        return min(options, default=np.inf)

    return [least(frozenset(everyone), spare) for spare in range(problem.size + 1)]


def raised(problem):
    *_, last = search(problem, AutoParameters(bound_up_to=0), Run(iterations=4))
    incumbent = Incumbent(problem, Run())
    incumbent.offer(last.best)
    for site in range(len(incumbent.sites)):
        list(raise_bound(incumbent, site))
    return incumbent


@pytest.mark.parametrize("every_rule", [False, True])
@pytest.mark.parametrize("metric", [True, False])
@pytest.mark.parametrize("seed", range(12))
def test_no_bound_is_above_an_optimum(seed, metric, every_rule):
    roles = (0.15, 0.6, 0.25), (0, 1, 0), (0.1, 0.2, 0.7)
    seats = (2, 10) if seed % 4 == 0 else (2, 6)
    problem = random_problem(seed, 10, metric, sites=1, seats=seats, roles=roles[seed % 3])
    if every_rule:
        problem = with_every_rule(problem, seed)
    (bounds,) = raised(problem).dual_bounds
    assert bounds
    for unserved, cost in enumerate(least_costs(problem)):
        assert all(bound.given(unserved) <= cost + 1e-6 for bound in bounds)


@pytest.mark.parametrize("metric", [True, False])
@pytest.mark.parametrize("seed", range(4))
def test_the_bounds_of_two_sites_add_up_to_no_more_than_the_optimum(seed, metric):
    problem = random_problem(seed, 10, metric)
    incumbent = raised(problem)
    unserved, cost = optimum(problem)
    assert sum(
        max((bound.given(unserved) for bound in bounds), default=0)
        for bounds in incumbent.dual_bounds
    ) <= (cost + 1e-6)


@pytest.mark.parametrize(("metric", "share"), [(True, 0.97), (False, 0.72)])
def test_the_bound_for_sixty_people_is_near_their_optimum(metric, share):
    problem, least = replace(scattered(60, 1), metric=metric), 386.038  # as `exact` proves
    assert share * least < raised(problem).step(0, "").bound <= least


def test_someone_with_no_road_to_work_does_not_spoil_the_bound():
    problem = on_a_road([10, 10, -10, 5], seats=4)
    problem.people["direct_distance"][3] = problem.people["direct_time"][3] = np.inf
    problem.distance[3, :3] = problem.distance[:3, 3] = np.inf
    for metric in True, False:
        (bounds,) = raised(replace(problem, metric=metric)).dual_bounds
        assert 20 < max(bound.given(1) for bound in bounds) <= least_costs(problem)[1] + 1e-6
