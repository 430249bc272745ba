"""Pricing by every rule: the pricing tree of each anchor, grown from their shortlist only."""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Ints, Records
from solvers.jit.decorators import inner_kernel, kernel
from solvers.matrices import Matrix
from solvers.pools.column_generation.cuts import cut_membership
from solvers.pools.column_generation.pricing_tree import Rewards, Tree, explore, new_tree, plant
from solvers.pools.evaluation import RoutingScratch, new_routing_scratch
from solvers.pools.problem import NOBODY, RIDER, PoolProblem, ProblemData
from solvers.pools.regional_bound.finds import Priced, keep_if_better, no_finds
from solvers.pools.regional_bound.regions import Regions, numbers_in, row_slices
from solvers.pools.regional_bound.shortlists import Sieve, draw_up, new_sieve

_POOLS_EACH = 8
_MARGIN = 2.0  # in units of softness: pools this near to paying may soon do so
_SLICE_WORK = 600_000
_WORK_OF_A_SHORTLIST = 500
_SAMPLE = 150
_AFFORDABLE_WORK = 120_000_000  # about 3 s, for the first round, which is the longest
_TILE = 64
_ROUNDING = 1e-10


class Effort(NamedTuple):
    """For each anchor. With too little, good pools are still found, but the bound is poor."""

    places: int
    work: int


_EFFORT = Effort(places=2000, work=300_000)


class _Pricing(NamedTuple):
    """All that one pricing reads and writes. The tree knows people by their real numbers."""

    real: ProblemData
    relaxed: ProblemData
    routing: RoutingScratch
    rewards: Rewards
    tree: Tree
    rank: Ints
    sieve: Sieve
    best: Records
    floors: Floats  # the least reduced cost that any pool of each anchor may have


@kernel
def _mirrored(distance: Matrix, people: Ints, first: int, end: int) -> bool:
    """Whether the legs between these people and those before them are the same both ways."""
    same = True
    for start in range(0, end, _TILE):
        for one in people[first:end]:
            for other in people[start : min(start + _TILE, end)]:
                there, back = distance[one, other], distance[other, one]
                same &= max(there, back) <= min(there, back) + _ROUNDING
    return same


def suits(problem: PoolProblem, people: Ints) -> Generator[None, None, bool]:
    """Whether the tree and the shortlists hold for the table between these people."""
    if not problem.metric:
        return False
    for rows in row_slices(len(people)):
        if not _mirrored(problem.distance, people, rows[0], rows[-1] + 1):
            return False
        yield
    return True


@inner_kernel
def _floor_of_the_rest(tree: Tree) -> float:
    """The least reduced cost in the branches that a broken walk has not finished."""
    level = tree.levels[1]
    floor = np.inf
    for index in range(max(0, level["next"] - 1), level["count"]):
        floor = min(floor, tree.candidates[1, index]["floor"])
    return floor


@kernel
def _price_anchors(pricing: _Pricing, anchors: Ints, effort: Effort) -> int:
    """Price anchors in turn for one slice of work, and return how many that was."""
    real, relaxed, routing, rewards, tree, rank, sieve, _, floors = pricing
    walk, tables, people = tree.walk[0], routing.tables[0], sieve.regions.people
    same_costs = not real.common_sense
    tables["work"] = 0
    for number, anchor in enumerate(anchors):
        if tables["work"] >= _SLICE_WORK:
            return number
        best = pricing.best[anchor]
        count, floor = draw_up(sieve, real.distance, anchor, best[0]["reduced"], effort.places)
        for index in range(count):
            sieve.people[index] = people[sieve.people[index]]
        plant(relaxed, rewards, tree, rank, people[anchor], sieve.people[:count])
        tables["work"] += _WORK_OF_A_SHORTLIST
        limit = tables["work"] + effort.work
        done = False
        while not done and tables["work"] < limit:
            walk["threshold"], walk["found"] = best[len(best) - 1]["reduced"], 0
            work = limit - tables["work"]
            done = explore(real, relaxed, same_costs, routing, rewards, tree, 1, work)
            for index in range(walk["found"]):
                keep_if_better(best, tree.finds[index])
        floor = min(floor, best[0]["reduced"])
        floors[anchor] = floor if done else min(floor, _floor_of_the_rest(tree))
    return len(anchors)


class PoolPricer:
    """Every pool has an anchor of its own, so their best pools add up to a bound."""

    def __init__(self, problem: PoolProblem, regions: Regions, effort: Effort = _EFFORT) -> None:
        self._problem, self._regions, self._effort = problem, regions, effort
        self._people = people = problem.people[regions.people]
        self._anchors = np.flatnonzero((people["role"] != RIDER) & (people["seats"] > 1))
        self._rank = np.argsort(np.argsort(-regions.ways, kind="stable"))
        self._numbers = numbers_in(regions, problem.size)
        self._routing = new_routing_scratch()
        self._tree = new_tree(len(people), 1)

    def is_affordable(self, duals: Floats, softness: float) -> Generator[None, None, bool]:
        """Judged by a sample of anchors. Large cars in a dense town have too many good pools."""
        sample = self._anchors[:: 1 + len(self._anchors) // _SAMPLE].copy()
        work = yield from self._walk(self._new_pricing(duals, softness), sample)
        mean = work / max(1, len(sample))
        return mean <= self._effort.work / 5 and mean * len(self._anchors) <= _AFFORDABLE_WORK

    def price(self, duals: Floats, softness: float) -> Generator[None, None, Priced]:
        pricing = self._new_pricing(duals, softness)
        yield from self._walk(pricing, self._anchors)
        finds = pricing.best[pricing.best["members"][..., 0] != NOBODY]
        finds["members"] = self._numbers[finds["members"]]
        return Priced(finds, float(-pricing.floors.clip(max=0).sum()))

    def _new_pricing(self, duals: Floats, softness: float) -> _Pricing:
        problem, no_cuts = self._problem, np.zeros(0, np.int64)
        held = cut_membership([], problem.size)
        return _Pricing(
            real=problem.data,
            relaxed=problem.data._replace(common_sense=False),
            routing=self._routing,
            rewards=Rewards(duals[self._numbers], np.zeros(0), no_cuts, held, no_cuts),
            tree=self._tree,
            rank=self._rank[self._numbers],
            sieve=new_sieve(self._regions, self._people, self._rank, duals),
            best=no_finds(len(duals), _POOLS_EACH, _MARGIN * softness),
            floors=np.zeros(len(duals)),
        )

    def _walk(self, pricing: _Pricing, anchors: Ints) -> Generator[None, None, int]:
        """Price these anchors, and return the work that it took."""
        work = 0
        while len(anchors):
            anchors = anchors[_price_anchors(pricing, anchors, self._effort) :]
            work += int(self._routing.tables["work"][0])
            yield
        return work
