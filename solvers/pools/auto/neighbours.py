"""Who is worth trying with whom: the neighbour lists that keep ruin and recreate local.

Two people who would take turns, or both ride, are as remote as their homes. If one would drive the
other, the detour counts too. Two who always drive, or whose times do not overlap, are never
neighbours. Each person's row is kept sorted, nearest first, by insertion. Among very many people,
only a sample of those who live far apart is tried.
"""

from collections.abc import Generator
from concurrent.futures import Executor

import numpy as np

from solvers.arrays import Floats, Ints, Records
from solvers.common.sampling import MAX_FOR_EVERY_PAIR, list_by, next_to_try
from solvers.jit.decorators import inner_kernel, kernel
from solvers.pools.evaluation import times_overlap
from solvers.pools.problem import DRIVER, EITHER, NOBODY, RIDER, PoolProblem, ProblemData

NEIGHBOURS = 48
_PAIRS_PER_SLICE = 2_000_000
# A lift is judged by its detour, with a little weight on living close so that cars fill up.
_WEIGHT_OF_NEARNESS = 0.25


@inner_kernel
def _lift(people: Records, driver: int, passenger: int, between: float) -> float:
    """How remote a passenger is from a driver whose home is `between` away."""
    detour = between + people[passenger]["direct_distance"] - people[driver]["direct_distance"]
    return float((1 - _WEIGHT_OF_NEARNESS) * detour + _WEIGHT_OF_NEARNESS * between)


@inner_kernel
def _remoteness(data: ProblemData, one: int, other: int) -> float:
    people = data.people
    between = data.distance[one, other]
    role, other_role = people[one]["role"], people[other]["role"]
    if role == other_role:
        return np.inf if role == DRIVER else float(between)
    if role == DRIVER or (role == EITHER and other_role == RIDER):
        return _lift(people, one, other, between)
    return _lift(people, other, one, data.distance[other, one])


@kernel
def _rank_neighbours(
    data: ProblemData,
    listed: Ints,
    stride: int,
    nearest: Ints,
    remoteness: Floats,
    first: int,
    end: int,
) -> None:
    people = data.people
    last = nearest.shape[1] - 1
    for position in range(first, end):
        person = listed[position]
        tried = position % stride
        while tried < len(listed):
            other = listed[tried]
            tried = next_to_try(tried, position, stride)
            if other == person or not times_overlap(people[person], people[other]):
                continue
            value = _remoteness(data, person, other)
            if value < remoteness[person, last]:
                rank = last
                while rank > 0 and remoteness[person, rank - 1] > value:
                    remoteness[person, rank] = remoteness[person, rank - 1]
                    nearest[person, rank] = nearest[person, rank - 1]
                    rank -= 1
                remoteness[person, rank], nearest[person, rank] = value, other


def find_neighbours(
    problem: PoolProblem, threads: Executor
) -> Generator[None, None, tuple[Ints, float]]:
    """Each person's likeliest companions, padded with NOBODY, and how far off they tend to be."""
    nearest = np.full((problem.size, NEIGHBOURS), NOBODY, np.int64)
    remoteness = np.full(nearest.shape, np.inf)
    rows = max(1, _PAIRS_PER_SLICE // min(problem.size, MAX_FOR_EVERY_PAIR))
    listed, stride = list_by(problem.people["destination"], problem.people["home"])
    data = problem.data

    def rank(first: int) -> None:
        end = min(first + rows, problem.size)
        _rank_neighbours(data, listed, stride, nearest, remoteness, first, end)

    yield from threads.map(rank, range(0, problem.size, rows))
    closest = remoteness[:, :6]
    apart = closest[np.isfinite(closest) & (closest > 0)]
    return nearest, float(apart.mean()) if apart.size else 1.0
