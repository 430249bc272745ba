"""A division of people into pools, and the routes that it stands for.

A solution holds only who is with whom, and what each pool costs. Every person is in exactly one
row. Routes are worked out again when they are asked for, which few solutions ever are.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from solvers.arrays import Flags, Floats, Ints, Records, record_type
from solvers.jit.decorators import inner_kernel, kernel
from solvers.pools.evaluation import (
    RoutingScratch,
    longest_worthwhile,
    mean_route,
    new_routing_scratch,
    pool_cost,
)
from solvers.pools.problem import MAX_SEATS, NOBODY, PoolProblem, ProblemData
from solvers.pools.routing import has_seat, prefer_less_time_aboard, route_exactly
from solvers.steps import Route, Stop

_SAME_LENGTH = 1e-3  # a metre, as homes along one road are never quite in line
_TRACED_ROUTE = record_type(
    pool=np.int64,
    length=np.float64,
    arrival=np.float64,
    size=np.int64,
    homes=(np.int64, MAX_SEATS),  # in the order of the stops, the driver's first
    times=(np.float64, MAX_SEATS),
)


@inner_kernel
def pool_size(members: Ints) -> int:
    size = 0
    while size < len(members) and members[size] != NOBODY:
        size += 1
    return size


def lone_pools(people: Ints) -> Ints:
    pools = np.full((len(people), MAX_SEATS), NOBODY, np.int64)
    pools[:, 0] = people
    return pools


def is_unserved(problem: PoolProblem, pools: Ints) -> Flags:
    return np.asarray((pools[:, 1] == NOBODY) & ~problem.can_go_alone[pools[:, 0]])


@inner_kernel
def _route_for_least_time_aboard(
    people: Records, routing: RoutingScratch, members: Ints, size: int, mean: float
) -> None:
    """As `route_exactly`, with people's time deciding between routes of the same length."""
    tables = routing.tables[0]
    for seat in range(size):
        tables["weight"][seat] = 1 + people[members[seat]]["extra_seats"]
    route_exactly(tables, routing.tails, size, True)
    tolerance = min(_SAME_LENGTH, longest_worthwhile(people, members, size) - mean)
    for seat in range(size):
        tables["weight"][seat] = 0.0
        if has_seat(tables["drivers"], seat):
            prefer_less_time_aboard(tables, routing.tails, size, seat, tolerance)


@kernel
def _trace_routes(data: ProblemData, routing: RoutingScratch, pools: Ints, routes: Records) -> int:
    """Fill in a route for each driver of each feasible pool, and return how many there are."""
    tables = routing.tables[0]
    count = 0
    for pool in range(len(pools)):
        size = pool_size(pools[pool])
        mean = mean_route(data, routing, pools[pool], size)
        if mean == np.inf:
            continue
        if data.common_sense:
            _route_for_least_time_aboard(data.people, routing, pools[pool], size, mean)
        else:
            route_exactly(tables, routing.tails, size, False)
        for seat in range(size):
            if has_seat(tables["drivers"], seat):
                route = routes[count]
                route["pool"] = pool
                route["length"] = tables["length"][seat]
                route["arrival"] = tables["arrival"]
                route["size"] = size
                slot = tables["route"][seat]
                for stop in range(size):
                    tail = routing.tails[slot]
                    route["homes"][stop] = pools[pool, tail["first"]]
                    route["times"][stop] = tables["arrival"] - tail["time"]
                    slot = tail["rest"]
                count += 1
    return count


@kernel
def _price_pools(data: ProblemData, routing: RoutingScratch, pools: Ints, costs: Floats) -> None:
    for pool in range(len(pools)):
        costs[pool] = pool_cost(data, routing, pools[pool], pool_size(pools[pool]))


def priced(data: ProblemData, pools: Ints) -> Floats:
    """Each pool's share of the objective."""
    costs = np.zeros(len(pools))
    _price_pools(data, new_routing_scratch(), pools, costs)
    return costs


def priced_without_charges(problem: PoolProblem, pools: Ints) -> Floats:
    """Each pool's cost, whatever side constraints it breaks."""
    alone = (1 + problem.alone_penalty) * problem.people["direct_distance"]
    return priced(problem.data._replace(alone=alone, has_side_constraints=False), pools)


def pools_of(groups: Sequence[Sequence[int]]) -> Ints:
    pools = np.full((len(groups), MAX_SEATS), NOBODY, np.int64)
    for pool, members in zip(pools, groups, strict=True):
        pool[: len(members)] = members
    return pools


@dataclass(frozen=True, eq=False)
class PoolSolution:
    """Each row of `pools` lists members, padded with NOBODY. The unserved are alone in theirs."""

    problem: PoolProblem
    pools: Ints
    costs: Floats

    def __post_init__(self) -> None:
        self.pools.flags.writeable = self.costs.flags.writeable = False

    @classmethod
    def everyone_alone(cls, problem: PoolProblem) -> Self:
        return cls(problem, lone_pools(np.arange(problem.size)), problem.data.alone.copy())

    @cached_property
    def _is_unserved(self) -> Flags:
        return is_unserved(self.problem, self.pools)

    @cached_property
    def cost(self) -> float:
        """What the served cost, without any charges for side constraints."""
        problem = self.problem
        served = ~self._is_unserved
        if not problem.has_side_constraints:
            return float(self.costs[served].sum())
        return float(priced_without_charges(problem, self.pools[served]).sum())

    @cached_property
    def unserved(self) -> tuple[int, ...]:
        return tuple(sorted(self.pools[self._is_unserved, 0].tolist()))

    @property
    def penalties(self) -> float:
        return len(self.unserved) * self.problem.unserved_penalty if self.unserved else 0.0

    @property
    def objective(self) -> float:
        """What searches minimise: the cost, plus charges for side constraints and the unserved."""
        return self._constrained_cost + self.penalties

    @property
    def _constrained_cost(self) -> float:
        return float(self.costs[~self._is_unserved].sum())

    def beats(self, other: "PoolSolution") -> bool:
        """Whether this serves more people, or as many for less."""
        if len(self.unserved) != len(other.unserved):
            return len(self.unserved) < len(other.unserved)
        return self._constrained_cost + 1e-6 < other._constrained_cost

    def merged_with(self, other: "PoolSolution") -> "PoolSolution":
        """The better of the two at each destination; this very object if `other` adds nothing."""
        destination = self.problem.people["destination"]
        mine, theirs = destination[self.pools[:, 0]], destination[other.pools[:, 0]]
        better = np.bincount(theirs, other.costs) < np.bincount(mine, self.costs) - 1e-6
        return self.with_pools(other.pools[better[theirs]], other.costs[better[theirs]])

    def with_pools(self, pools: Ints, costs: Floats) -> "PoolSolution":
        """Regroup the people in `pools`, who must be whole pools of this solution."""
        if len(pools) == 0:
            return self
        kept = ~np.isin(self.pools[:, 0], pools)
        pools = np.concatenate([self.pools[kept], pools])
        return PoolSolution(self.problem, pools, np.append(self.costs[kept], costs))

    def routes(self) -> tuple[Route, ...]:
        problem = self.problem
        # Sorted, so that equal solutions give equal routes however they were found.
        pools = -np.sort(-self.pools, axis=1)
        pools = pools[np.argsort(pools[:, 0])]
        traced = np.zeros(problem.size, _TRACED_ROUTE)
        count = _trace_routes(problem.data, new_routing_scratch(), pools, traced)
        ends = (problem.people["destination"] + problem.size).tolist()
        routes = []
        for pool, length, arrival, size, homes, times in traced[:count].tolist():
            members = tuple(homes[:size].tolist())
            pickups = zip(members, times.tolist(), strict=False)
            stops = [Stop(home, time, on=(home,)) for home, time in pickups]
            stops.append(Stop(ends[members[0]], arrival, off=members))
            routes.append(Route(pool, members[0], length, tuple(stops)))
        return tuple(routes)
