"""Pools form within a destination, so each one's people are a problem of their own."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.pools.problem import NOBODY, PoolProblem
from solvers.pools.solution import PoolSolution


def _renumbered(
    pools: Ints, costs: Floats, numbers: Ints, problem: PoolProblem
) -> tuple[Ints, Floats]:
    pools = np.where(pools == NOBODY, NOBODY, numbers[pools])
    # Each problem has its own penalty for the unserved.
    return pools, np.where(pools[:, 1] == NOBODY, problem.data.alone[pools[:, 0]], costs)


@dataclass(frozen=True, eq=False)
class Site:
    """The people of one destination. Its own problem numbers them from zero, in this order."""

    whole: PoolProblem
    people: Ints

    @cached_property
    def problem(self) -> PoolProblem:
        """With real matrices, even if the whole has none."""
        whole = self.whole
        block = np.ix_(self.people, self.people)
        if len(self.people) == whole.size and isinstance(whole.distance, np.ndarray):
            return whole
        people = whole.people[self.people]
        return replace(whole, people=people, distance=whole.distance[block], time=whole.time[block])

    def part_of(self, solution: PoolSolution) -> PoolSolution:
        numbers = np.full(self.whole.size, NOBODY)
        numbers[self.people] = np.arange(len(self.people))
        here = numbers[solution.pools[:, 0]] != NOBODY
        part = _renumbered(solution.pools[here], solution.costs[here], numbers, self.problem)
        return PoolSolution(self.problem, *part)

    def placed_in(self, solution: PoolSolution, part: PoolSolution) -> PoolSolution:
        return solution.with_pools(*_renumbered(part.pools, part.costs, self.people, self.whole))


def sites_of(problem: PoolProblem) -> list[Site]:
    destinations = problem.people["destination"]
    return [Site(problem, np.flatnonzero(destinations == each)) for each in np.unique(destinations)]
