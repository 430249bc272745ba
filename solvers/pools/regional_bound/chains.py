"""Pricing that holds for any table and any size of car, by asking less of a pool.

A pool costs at least its shortest driver's route, so here a pool is one chain of homes that starts
at a driver's. Only the rules between each home and the next are kept, and a chain may come back to
a home, though not straight away. These are the q-routes of Christofides, Mingozzi and Toth (1981).
The best are found by putting one home before the best chains that are one shorter.
"""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from solvers.arrays import Flags, Floats, Ints, Records, record_type
from solvers.jit.decorators import inner_kernel, kernel
from solvers.matrices import Matrix
from solvers.pools.column_generation.pricing_tree import FIND
from solvers.pools.problem import DRIVER, EITHER, MAX_SEATS, RIDER, TIME_SLACK, PoolProblem
from solvers.pools.regional_bound.finds import Priced, keep_if_better, no_finds
from solvers.pools.regional_bound.regions import Regions, row_slices

_CHAINS_EACH = 4
_ROWS_PER_SLICE = 2500
# No route from this home to work takes less than `quickest`.
_TIMES = record_type(
    earliest=np.float64, latest=np.float64, max_ride=np.float64, quickest=np.float64
)


class _Shorter(NamedTuple):
    """The best chains of one length, from each home."""

    chains: Records
    onward: Floats  # their least reduced cost, or infinity for someone who is never fetched
    in_region: Floats  # the least of `onward` less the way, in each region


@kernel
def _allow_a_stop(time: Matrix, people: Ints, quickest: Floats, rows: Ints, stops: Ints) -> None:
    for first in rows:
        home, least = np.uint64(people[first]), quickest[first]
        for index in range(len(stops)):
            stop = np.uint64(stops[index])
            minutes = time[home, np.uint64(people[stop])] + quickest[stop]
            least = minutes if minutes < least else least
        quickest[first] = least


@inner_kernel
def _in_time(times: Records, first: int, second: int, leg: float) -> bool:
    one, other = times[first], times[second]
    ride = leg + other["quickest"]
    arrival = max(one["earliest"] + ride, other["earliest"] + other["quickest"])
    late = max(arrival - min(one["latest"], other["latest"]), ride - one["max_ride"])
    return bool(late <= 2 * TIME_SLACK)


@kernel
def _lengthen(
    distance: Matrix,
    time: Matrix,
    regions: Regions,
    times: Records,
    duals: Floats,
    shorter: _Shorter,
    rows: Ints,
    longer: Records,
) -> None:
    """Keep the best chains from each of these homes, no two with the same second home."""
    people, starts = regions.people, regions.starts
    chain = longer[len(people), 0]
    count = len(starts) - 1
    for first in rows:
        home, best = people[first], longer[first]
        limit = np.inf
        # Their own region comes about first, and sets a limit that rules out most others.
        own = first * count // len(people)
        for turn in range(count):
            region = own ^ turn  # the count is a power of two
            if regions.fetching[first, region] + shorter.in_region[region] >= limit:
                continue
            for second in range(starts[region], starts[region + 1]):
                leg = distance[home, people[second]]
                if leg + shorter.onward[second] >= limit or second == first:
                    continue
                if not _in_time(times, first, second, time[home, people[second]]):
                    continue
                goes_back = shorter.chains[second, 0]["members"][1] == first
                rest = shorter.chains[second, 1 if goes_back else 0]
                chain["members"][0] = first
                for seat in range(1, MAX_SEATS):
                    chain["members"][seat] = rest["members"][seat - 1]
                chain["cost"] = leg + rest["cost"]
                chain["reduced"] = leg + rest["reduced"] - duals[first]
                keep_if_better(best, chain)
                limit = best[len(best) - 1]["reduced"] + duals[first]


def _kinds_of_chain(people: Records) -> list[tuple[Ints, Flags]]:
    """For each kind, the longest that each person may start, and who may be fetched.

    Those who take turns must all have room for the pool, unless someone else always drives.
    """
    seats, role = people["seats"], people["role"]
    smallest, *larger = np.unique(seats[role == EITHER]).tolist() or [0]
    kinds = [(np.select([role == DRIVER, role == EITHER], [seats, smallest]), role != DRIVER)]
    for size in larger:
        roomy = (role == EITHER) & (seats >= size)
        kinds.append((size * roomy, roomy | (role == RIDER)))
    return kinds


class ChainPricer:
    """Every pool has a first driver of its own, so their best chains add up to a bound."""

    def __init__(self, problem: PoolProblem, regions: Regions) -> None:
        self._problem, self._regions = problem, regions
        self._people = people = problem.people[regions.people]
        self._kinds = _kinds_of_chain(people)
        self._times = np.zeros(len(people), _TIMES)
        for name in "earliest", "latest", "max_ride":
            self._times[name] = people[name]

    def prepare(self) -> Generator[None, None, None]:
        """Work out the least time from each home to work, with as many stops as a car allows."""
        quickest = self._people["direct_time"].copy()
        stops = np.arange(len(quickest))
        for _ in range(1, 0 if self._problem.metric else self._people["seats"].max()):
            before = quickest.copy()
            for rows in row_slices(len(quickest)):
                _allow_a_stop(self._problem.time, self._regions.people, quickest, rows, stops)
                yield
            stops = np.flatnonzero(quickest < before)
        self._times["quickest"] = quickest

    def price(self, duals: Floats, _softness: float) -> Generator[None, None, Priced]:
        finds = [np.zeros(0, FIND)]
        for longest, fetched in self._kinds:
            finds += yield from self._best_chains(duals, longest, fetched)
        found = np.concatenate(finds, dtype=FIND)
        floors = np.zeros(len(duals))
        np.minimum.at(floors, found["members"][:, 0], found["reduced"])
        return Priced(found, float(-floors.sum()))

    def _best_chains(
        self, duals: Floats, longest: Ints, fetched: Flags
    ) -> Generator[None, None, list[Records]]:
        problem, regions, size = self._problem, self._regions, len(duals)
        chains = no_finds(size + 1, _CHAINS_EACH, np.inf)  # the last row is scratch space
        alone = chains[:size, 0]
        alone["members"][:, 0] = np.arange(size)
        alone["cost"] = self._people["direct_distance"]
        alone["reduced"] = alone["cost"] - duals
        finds = []
        for length in range(2, longest.max() + 1):
            onward = np.where(fetched, chains["reduced"][:size, 0], np.inf)
            in_region = np.minimum.reduceat(onward - regions.ways, regions.starts[:-1])
            shorter = _Shorter(chains, onward, in_region)
            chains = no_finds(size + 1, _CHAINS_EACH, np.inf)
            starts = longest >= length
            needed = np.flatnonzero(starts | (fetched & (length < longest.max())))
            for rows in np.array_split(needed, 1 + len(needed) // _ROWS_PER_SLICE):
                tables = problem.distance, problem.time, regions, self._times
                _lengthen(*tables, duals, shorter, rows, chains)
                yield
            finds.append(chains[:size][starts[:, None] & (chains["reduced"][:size] < np.inf)])
        return finds
