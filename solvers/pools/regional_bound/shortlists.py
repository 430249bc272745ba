"""Who could be in a pool of low reduced cost with an anchor, judged without any route.

Each person has a least cost: no pool that holds them and the anchor costs less. So someone is out
if their own dual and the best of the others' do not make it up. That lowers the best duals that are
left, and so on. Whole regions are sifted in this way first. The table must be metric and symmetric.
"""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Ints, Records, record_type
from solvers.jit.decorators import inner_kernel
from solvers.matrices import Matrix
from solvers.pools.column_generation.pricing_tree import keep_least
from solvers.pools.problem import DRIVER, EITHER, MAX_SEATS, RIDER, TIME_SLACK
from solvers.pools.regional_bound.regions import Regions

_OUT_OF_REACH = 1e300
# What is read of each person, packed so that it stays in the cache.
_OUTLINE = record_type(
    role=np.int32, seats=np.int32, rank=np.int64, earliest=np.float64, latest=np.float64
)
_SUMMARY = record_type(
    longest_way=np.float64,
    last_rank=np.int64,  # a rider counts as last of all
    best_dual=np.float64,
    net_cost=np.float64,
)


class Sieve(NamedTuple):
    """The people and regions of a site, and scratch space with an entry for each person."""

    regions: Regions
    outlines: Records
    summaries: Records
    duals: Floats
    people: Ints  # those who are still in, with the next two in the same order
    net_costs: Floats  # their least cost, less their dual
    largest_pools: Ints
    best: Floats  # for each size of pool, the greatest duals, negated


def new_sieve(regions: Regions, people: Records, rank: Ints, duals: Floats) -> Sieve:
    size, starts = len(people), regions.starts[:-1]
    outlines = np.zeros(size, _OUTLINE)
    for name in "role", "seats", "earliest", "latest":
        outlines[name] = people[name]
    outlines["rank"] = rank
    summaries = np.zeros(len(starts), _SUMMARY)
    summaries["longest_way"] = np.maximum.reduceat(regions.ways, starts)
    last = np.where(people["role"] == RIDER, size, rank)
    summaries["last_rank"] = np.maximum.reduceat(last, starts)
    fetched = np.where(people["role"] == DRIVER, -np.inf, duals)
    summaries["best_dual"] = np.maximum.reduceat(fetched, starts)
    return Sieve(
        regions=regions,
        outlines=outlines,
        summaries=summaries,
        duals=duals,
        people=np.zeros(size, np.int64),
        net_costs=np.zeros(size),
        largest_pools=np.zeros(size, np.int64),
        best=np.zeros((MAX_SEATS + 1, MAX_SEATS)),
    )


@inner_kernel
def _sift_regions(sieve: Sieve, anchor: int, margin: float) -> float:
    """Note the least net cost in each region, and return the net cost at which a region is out."""
    own, regions = sieve.outlines[anchor], sieve.regions
    for number, region in enumerate(sieve.summaries):
        least_cost = regions.fetching[anchor, number]
        if own["role"] != DRIVER:  # others may drive, and fetch the anchor on their way in
            least_cost -= max(0.0, region["longest_way"] - regions.ways[anchor])
            if region["last_rank"] <= own["rank"]:
                least_cost = np.inf
        region["net_cost"] = least_cost - region["best_dual"]
    limit, before = _OUT_OF_REACH, np.inf
    while limit < before:
        best = 0.0
        for region in sieve.summaries:
            if region["net_cost"] < limit:
                best = max(best, region["best_dual"])
        limit, before = sieve.duals[anchor] + (own["seats"] - 2) * best + margin, limit
    return limit


@inner_kernel
def _list_region(sieve: Sieve, distance: Matrix, anchor: int, region: int, count: int) -> int:
    """Add those of a region who may join the anchor, and return the new count."""
    own, regions = sieve.outlines[anchor], sieve.regions
    home, chauffeured = regions.people[anchor], own["role"] == DRIVER
    turn = 1.0 if chauffeured else 1 / own["seats"]  # the least share of the days that one drives
    for person in range(regions.starts[region], regions.starts[region + 1]):
        other = sieve.outlines[person]
        drives = (other["role"] == EITHER) & (not chauffeured)
        # Every driver passes both homes. These two have no choice of the order.
        own_way, their_way = regions.ways[anchor], regions.ways[person]
        shorter = min(own_way, their_way)
        more = their_way - shorter + (own_way - shorter if drives else 0.0)
        least_cost = distance[home, regions.people[person]] + shorter + turn * more
        sieve.people[count] = person
        sieve.net_costs[count] = least_cost - sieve.duals[person]
        sieve.largest_pools[count] = min(own["seats"], other["seats"]) if drives else own["seats"]
        follows = (other["role"] != DRIVER) & ((other["rank"] > own["rank"]) | (not drives))
        starts = max(own["earliest"], other["earliest"])
        count += follows & (starts <= min(own["latest"], other["latest"]) + TIME_SLACK)
    return count


@inner_kernel
def _keep_under(sieve: Sieve, count: int, limit: float) -> int:
    kept = 0
    for index in range(count):
        net_cost = sieve.net_costs[index]
        sieve.people[kept], sieve.net_costs[kept] = sieve.people[index], net_cost
        sieve.largest_pools[kept] = sieve.largest_pools[index]
        kept += net_cost < limit
    return kept


@inner_kernel
def _best_reward(sieve: Sieve, count: int, seats: int) -> float:
    """The most that those who are still in can bring to a pool that has two members already."""
    best = sieve.best
    for size in range(3, seats + 1):
        for seat in range(size - 2):
            best[size, seat] = 0.0
    for index in range(count):
        value, size = -sieve.duals[sieve.people[index]], sieve.largest_pools[index]
        # Whoever is not among the best for one size is not for any smaller one.
        while size > 2 and value < best[size, size - 3]:
            keep_least(best[size], size - 2, value)
            size -= 1
    reward = 0.0
    for size in range(3, seats + 1):
        total = 0.0
        for seat in range(size - 2):
            total -= best[size, seat]
        reward = max(reward, total)
    return reward


@inner_kernel
def _limit_that_admits(sieve: Sieve, count: int, places: int, too_high: float) -> float:
    """By bisection, a net cost that no more than `places` people are under."""
    low, high = too_high, too_high
    for index in range(count):
        low = min(low, sieve.net_costs[index])
    for _ in range(20):
        middle = (low + high) / 2
        under = 0
        for index in range(count):
            under += sieve.net_costs[index] < middle
        low, high = (middle, high) if under <= places else (low, middle)
    return low


@inner_kernel
def draw_up(
    sieve: Sieve, distance: Matrix, anchor: int, margin: float, places: int
) -> tuple[int, float]:
    """Put the anchor's shortlist first in `sieve.people`.

    Returns its length, and the least reduced cost of their pools with anyone else. That is
    `margin`, unless there are too few `places`.
    """
    limit = _sift_regions(sieve, anchor, margin)
    count = 0
    for region in range(len(sieve.summaries)):
        if sieve.summaries[region]["net_cost"] < limit:
            count = _list_region(sieve, distance, anchor, region, count)
    before, reward = count + 1, 0.0
    while count < before:
        reward = sieve.duals[anchor] + _best_reward(sieve, count, sieve.outlines[anchor]["seats"])
        count, before = _keep_under(sieve, count, reward + margin), count
    if count <= places:
        return count, margin
    limit = _limit_that_admits(sieve, count, places, reward + margin)
    return _keep_under(sieve, count, limit), limit - reward
