"""Raises one site's bound, by pricing and balancing in turn.

A plan costs the sum of the duals of those it serves, plus the reduced costs of its pools. Pricing
says how far below zero those can be, so every round gives a bound, however poor the duals. The best
plan only guides the steps. Charges for side constraints are left out, as they are from its cost.
"""

from collections.abc import Callable, Generator, Iterator

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.pools.column_generation.columns import distinct
from solvers.pools.incumbent import DualBound, Incumbent
from solvers.pools.problem import NOBODY
from solvers.pools.regional_bound.balancing import balance, reduced_costs
from solvers.pools.regional_bound.chains import ChainPricer
from solvers.pools.regional_bound.finds import Priced
from solvers.pools.regional_bound.regions import Regions, numbers_in, regions_of
from solvers.pools.regional_bound.whole_pools import PoolPricer, suits
from solvers.pools.solution import is_unserved, lone_pools, priced_without_charges

Price = Callable[[Floats, float], Generator[None, None, Priced]]

# Multiples of the scale, which is what a typical person's detours and empty seats cost.
_LONGEST_STEP = 0.6
_FIRST_SOFTNESS, _LEAST_SOFTNESS = 0.25, 0.03
_FOUND_WITHIN, _KEPT_WITHIN = 2.0, 4.0

_MOST_ROUNDS = 40
_WARM_UP_ROUNDS = 2
# A round is not worth repeating if it gains less than both of these shares.
_OF_THE_GAP, _OF_THE_BOUND = 0.03, 0.001


class Ascent:
    """The duals of one site, and the pools that hold them down, in the numbers of `regions`.

    One more dual belongs to a stand-in, who shares a free pool with each person left out.
    """

    def __init__(self, incumbent: Incumbent, site: int, regions: Regions) -> None:
        self._incumbent, self._site, self._people = incumbent, site, regions.people
        self._problem = problem = incumbent.sites[site].whole
        self._numbers = numbers_in(regions, problem.size)
        self._can_go_alone = problem.can_go_alone[regions.people]
        alone = (1 + problem.alone_penalty) * regions.ways
        self._ceilings = np.append(np.where(self._can_go_alone, alone, np.inf), 0.0)
        self._fares = regions.ways / problem.largest_pool[regions.people].clip(min=1)
        self._duals = np.minimum(np.append(self._fares, -self._fares.max()), self._ceilings)
        self._pools, self._costs = self._look_at_plan()
        self._longest_step = _LONGEST_STEP
        self._steps = np.full(len(self._duals), _LONGEST_STEP)
        self._softness = _FIRST_SOFTNESS
        self._bound = -np.inf

    @property
    def prices(self) -> tuple[Floats, float]:
        """What a pricer needs: the people's duals, and the softness of the balance."""
        return self._duals[:-1], self._softness * self._scale

    def climb(self, price: Price, rounds: int) -> Iterator[None]:
        for _ in range(rounds):
            finds, shortfall = yield from price(*self.prices)
            gain = self._report(shortfall)
            gap = self._cost - self._bound
            if max(shortfall, gain) <= max(0, min(_OF_THE_GAP * gap, _OF_THE_BOUND * self._bound)):
                return
            timid = 4 * shortfall < gain < np.inf  # the last steps met hardly any new pools
            self._longest_step = max(_LONGEST_STEP, self._longest_step * (1.5 if timid else 0.5))
            finds = finds[finds["reduced"] < _FOUND_WITHIN * self._scale]
            self._take_in(finds["members"], finds["cost"])
            yield
            yield from self._balance()
            self._softness = max(_LEAST_SOFTNESS, 0.8 * self._softness)

    def price_chains_as_pools(self) -> None:
        pools = self._pools
        calls_twice = ((pools[:, 1:] == pools[:, :-1]) & (pools[:, 1:] != NOBODY)).any(axis=1)
        self._pools = pools[~calls_twice]
        real = np.append(self._people, NOBODY)[self._pools]
        self._costs = priced_without_charges(self._problem, real)

    def _look_at_plan(self) -> tuple[Ints, Floats]:
        """Note how the best plan stands here, and return its pools of two or more."""
        problem, plan = self._problem, self._incumbent.best
        assert plan is not None
        served = (self._numbers[plan.pools[:, 0]] != NOBODY) & ~is_unserved(problem, plan.pools)
        costs = priced_without_charges(problem, plan.pools[served])
        pools = self._numbers[plan.pools[served]]
        sizes = (pools != NOBODY).sum(axis=1)
        self._cost = float(costs.sum())
        self._unserved = len(self._people) - int(sizes.sum())
        extras = reduced_costs(pools, costs, self._fares) / sizes
        typical = np.median(extras) if len(extras) else 0.0
        self._scale = float(max(typical, self._fares.mean() / 200, 1e-9))
        return pools[sizes > 1], costs[sizes > 1]

    def _report(self, shortfall: float) -> float:
        """Pass on what the duals prove, and return by how much that raises the bound."""
        duals, before = self._duals[:-1], self._bound
        bound = DualBound.of(duals.sum() - shortfall, duals[~self._can_go_alone])
        self._incumbent.dual_bounds[self._site] += (bound,)
        self._bound = max(before, bound.given(self._unserved))
        return self._bound - before

    def _take_in(self, pools: Ints, costs: Floats) -> None:
        """Add these pools and the plan's, drop the dear ones, and keep the cheapest of a kind."""
        kept = reduced_costs(self._pools, self._costs, self._duals) < _KEPT_WITHIN * self._scale
        planned, planned_costs = self._look_at_plan()
        pools = np.concatenate([self._pools[kept], pools, planned])
        costs = np.concatenate([self._costs[kept], costs, planned_costs])
        order = np.argsort(costs, kind="stable")
        ordered, first, _ = distinct(pools[order])
        self._pools, self._costs = ordered[first], costs[order[first]]

    def _balance(self) -> Iterator[None]:
        """Duals rise only by short steps, as most of the pools that hold them are not yet known."""
        stand_in, softness = len(self._people), self._softness * self._scale
        left_out = lone_pools(np.flatnonzero(~self._can_go_alone & (self._unserved > 0)))
        left_out[:, 1] = stand_in
        pools = np.concatenate([self._pools, left_out])
        costs = np.append(self._costs, np.zeros(len(left_out)))
        needs = np.append(np.ones(stand_in), max(1, self._unserved))
        limits = np.minimum(self._ceilings, self._duals + self._steps * self._scale)
        softnesses = np.geomspace(2 * softness, softness, 4)
        yield from balance(pools, costs, needs, limits, softnesses, self._duals)
        held_back = self._duals > limits - softness / 1000
        steps = self._steps * np.where(held_back, 1.5, 0.6)
        self._steps = steps.clip(self._softness / 2, self._longest_step)


def raise_bound(incumbent: Incumbent, number: int) -> Iterator[None]:
    """Yields between short pieces of work, and ends when little more is to be gained."""
    site = incumbent.sites[number]
    problem = site.whole
    regions = yield from regions_of(site)
    ascent = Ascent(incumbent, number, regions)
    chains = ChainPricer(problem, regions)
    yield from chains.prepare()
    yield from ascent.climb(chains.price, _WARM_UP_ROUNDS)
    price: Price = chains.price
    if (yield from suits(problem, site.people)):
        pools = PoolPricer(problem, regions)
        if (yield from pools.is_affordable(*ascent.prices)):
            ascent.price_chains_as_pools()
            price = pools.price
    yield from ascent.climb(price, _MOST_ROUNDS)
