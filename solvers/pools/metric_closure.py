"""Lower bounds need travel in which no stop is a shortcut; real matrices do not promise that.

The metric closure replaces each leg by the best chain of legs, by the Floyd-Warshall algorithm, for
distance and for time apart. No route gets longer or later, so a bound on the closure holds for the
real problem. Chains pass only through homes with the same destination. They take no time at
the homes that they pass, since a driver's limit is raised only by the stops of the pool's members.
"""

from collections.abc import Generator

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.jit.decorators import kernel
from solvers.pools.problem import (
    PoolProblem,
    ProblemData,
    stopped_before_destination,
    stopped_between_homes,
)

_CELLS_PER_SLICE = 20_000_000


@kernel
def _allow_stops_at(matrix: Floats, first: int, last: int) -> None:
    for via in range(first, last):
        for start in range(len(matrix)):
            leg = matrix[start, via]
            for end in range(len(matrix)):
                matrix[start, end] = min(matrix[start, end], leg + matrix[via, end])


def without_shortcuts(problem: PoolProblem) -> Generator[None, None, ProblemData]:
    """The problem in which every leg is as short, and as quick, as any chain of legs.

    It lacks the rules of common sense, since one more member may mend a breach of those.
    """
    relaxed = problem.data._replace(common_sense=False)
    if problem.metric:
        return relaxed
    people = problem.people.copy()
    closed = []
    elsewhere = people["destination"][:, None] != people["destination"]
    stride = max(1, _CELLS_PER_SLICE // problem.size**2)
    driving = problem.time[:, :]
    if relaxed.has_stop_times:
        driving = driving - stopped_between_homes(people)
        people["direct_time"] -= stopped_before_destination(people)
    for original, direct in (problem.distance[:, :], "direct_distance"), (driving, "direct_time"):
        matrix = np.where(elsewhere, np.inf, original)
        np.fill_diagonal(matrix, 0.0)
        for first in range(0, problem.size, stride):
            _allow_stops_at(matrix, first, min(first + stride, problem.size))
            yield
        people[direct] = (matrix + people[direct]).min(axis=1)
        closed.append(matrix)
    if relaxed.has_stop_times:
        closed[1] += stopped_between_homes(people)
        people["direct_time"] += stopped_before_destination(people)
    return relaxed._replace(people=people, distance=closed[0], time=closed[1])


def shortest_ways(problem: PoolProblem, group: Ints) -> Floats:
    """The least distance from each home of a group to their destination, through any others."""
    ways = problem.people["direct_distance"][group]
    if not problem.metric:
        unsettled = np.ones(len(group), bool)
        for _ in group:
            nearest = np.where(unsettled, ways, np.inf).argmin()
            unsettled[nearest] = False
            ways = np.minimum(ways, problem.distance[group, group[nearest]] + ways[nearest])
    return np.asarray(ways)
