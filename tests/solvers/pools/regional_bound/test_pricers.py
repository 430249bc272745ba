"""Pricing at arbitrary duals, against the plain pricing tree and against trying everything."""

from dataclasses import replace

import numpy as np
import pytest

from solvers.pools.column_generation.pricing import Pricer
from solvers.pools.regional_bound.chains import ChainPricer
from solvers.pools.regional_bound.regions import regions_of
from solvers.pools.regional_bound.whole_pools import Effort, PoolPricer, suits
from solvers.pools.site import sites_of
from tests.solvers.pools.brute_force import every_pool, finish, random_problem
from tests.solvers.pools.instances import on_a_road, scattered


def regions_in(problem):
    return finish(regions_of(sites_of(problem)[0]))


def with_duals(seed):
    """Duals near a fair share, with some far above it, and their shortfall by the plain tree."""
    problem = scattered(80, seed) if seed % 2 else random_problem(seed, 80, sites=1)
    random = np.random.default_rng(seed)
    duals = problem.people["direct_distance"] / 4 + random.normal(0.5, 0.7, 80)
    duals[:3] += 6
    plain = Pricer(problem, problem.data)
    plain.set_duals(duals, [], np.zeros(0))
    return problem, duals, finish(plain.improving(10**12)).shortfall


@pytest.mark.parametrize("seed", range(12))
def test_shortlists_lose_no_anchors_best_pool(seed):
    problem, duals, shortfall = with_duals(seed)
    regions = regions_in(problem)
    priced = finish(PoolPricer(problem, regions).price(duals[regions.people], 0.0))
    assert priced.shortfall == pytest.approx(shortfall)
    assert shortfall > 0


@pytest.mark.parametrize("effort", [Effort(places=1, work=10**9), Effort(places=80, work=1)])
@pytest.mark.parametrize("seed", range(6))
def test_too_little_effort_only_weakens_the_bound(seed, effort):
    problem, duals, shortfall = with_duals(seed)
    regions = regions_in(problem)
    priced = finish(PoolPricer(problem, regions, effort).price(duals[regions.people], 0.0))
    assert shortfall + 0.1 < priced.shortfall < np.inf


def test_large_cars_in_one_street_are_too_much_for_the_tree():
    for seats, affordable in (3, True), (9, False):
        problem = on_a_road(np.linspace(10, 10.1, 60), seats)
        regions = regions_in(problem)
        pricer = PoolPricer(problem, regions)
        assert finish(pricer.is_affordable(regions.ways / seats + 0.01, 0.0)) == affordable


def test_shortlists_are_not_used_on_a_table_that_they_do_not_hold_for():
    problem, everyone = scattered(150, 0), np.arange(150)
    assert finish(suits(problem, everyone))
    assert not finish(suits(replace(problem, metric=False), everyone))
    uphill = problem.distance.copy()
    uphill[70, 149] += 0.01
    assert not finish(suits(replace(problem, distance=uphill), everyone))


@pytest.mark.parametrize("metric", [True, False])
@pytest.mark.parametrize("seed", range(12))
def test_every_pool_has_a_member_whose_best_chain_is_no_dearer(seed, metric):
    problem = random_problem(seed, 10, metric, sites=1)
    regions = regions_in(problem)
    pricer = ChainPricer(problem, regions)
    finish(pricer.prepare())
    pools = {pool: cost for pool, cost in every_pool(problem).items() if len(pool) > 1}
    assert pools
    for pool, cost in pools.items():
        # With duals this low for everyone else, only chains within the pool can stand in for it.
        duals = np.where(np.isin(regions.people, list(pool)), 100.0, -1000.0)
        finds = finish(pricer.price(duals, 0.0)).finds
        assert finds["reduced"].min(initial=np.inf) <= cost - 100 * len(pool) + 1e-9


@pytest.mark.parametrize("seed", range(4))
def test_passing_over_regions_loses_no_chain(seed):
    problem = random_problem(seed, 90, metric=False, sites=1)
    regions = regions_in(problem)
    duals = regions.ways / 4 + np.random.default_rng(seed).normal(0.5, 1, 90)
    shortfalls = []
    for each in regions, regions._replace(fetching=np.full_like(regions.fetching, -1e9)):
        pricer = ChainPricer(problem, each)
        finish(pricer.prepare())
        shortfalls.append(finish(pricer.price(duals, 0.0)).shortfall)
    assert shortfalls[0] == pytest.approx(shortfalls[1])


def test_a_chain_neither_goes_straight_back_nor_overfills_a_car_that_takes_turns():
    for km, seats, longest in ([10, 10], 4, 2), ([10] * 5, [5, 3, 3, 3, 3], 3):
        problem = on_a_road(km, seats)
        pricer = ChainPricer(problem, regions_in(problem))
        finish(pricer.prepare())
        finds = finish(pricer.price(np.full(len(km), 20.0), 0.0)).finds
        assert (finds["members"] >= 0).sum(axis=1).max() == longest
