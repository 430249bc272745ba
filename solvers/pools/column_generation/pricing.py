"""Finds the pools that the linear program lacks, and those that a better plan could use."""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Records
from solvers.pools.column_generation import pricing_tree
from solvers.pools.column_generation.cuts import Cut, cut_membership
from solvers.pools.column_generation.pricing_tree import FIND, Rewards
from solvers.pools.evaluation import new_routing_scratch
from solvers.pools.problem import RIDER, PoolProblem, ProblemData

NEGLIGIBLE = 1e-6
_SLICE_WORK = 500_000
_BEST_PER_ANCHOR = 4
_WORK_OF_A_CALL = 2000
_BATCH = 4096


class Pricing(NamedTuple):
    """`shortfall` is the most by which a plan can cost less than the duals promise, if known."""

    finds: Records
    shortfall: float | None


class Listing(NamedTuple):
    """Every pool of two or more whose reduced cost is under `reach`."""

    finds: Records
    reach: float


def _cheapest(finds: Records, count: int) -> tuple[Records, float]:
    """The `count` finds of least reduced cost, and the reduced cost of the next."""
    order = np.argsort(finds["reduced"], kind="stable")
    return finds[order[:count]], float(finds["reduced"][order[count]])


class Pricer:
    """Walks the pricing tree of each anchor, yielding between slices of work."""

    def __init__(self, problem: PoolProblem, relaxed: ProblemData) -> None:
        self._problem, self._relaxed = problem, relaxed
        self._routing = new_routing_scratch()
        self._tree = pricing_tree.new_tree(problem.size, _BATCH)
        order = np.argsort(-relaxed.people["direct_distance"], kind="stable")
        self._rank = np.argsort(order)
        self._anchors = order[problem.people["role"][order] != RIDER].tolist()
        self._everyone = np.arange(problem.size)
        self._last_yield = 0
        self.set_duals(np.zeros(problem.size), [], np.zeros(0))

    @property
    def work(self) -> int:
        return int(self._routing.tables["work"][0])

    def set_duals(self, people: Floats, cuts: list[Cut], cut_duals: Floats) -> None:
        active = [cut for cut, dual in zip(cuts, cut_duals, strict=True) if dual]
        needs = np.array([cut.need for cut in active], np.int64)
        held = cut_membership(active, self._problem.size)
        self._rewards = Rewards(
            person=people,
            cut=cut_duals[cut_duals != 0],
            need=needs,
            held=held,
            tally=np.zeros_like(needs),
        )

    def improving(self, work_per_anchor: int) -> Generator[None, None, Pricing]:
        """The best few pools of each anchor. As each is in one pool, their best add to a bound."""
        batches = [np.zeros(0, FIND)]
        shortfall = 0.0
        complete = True
        for anchor in self._anchors:
            self._plant(anchor)
            finds = np.zeros(0, FIND)
            threshold = -NEGLIGIBLE
            done = False
            work_limit = self.work + work_per_anchor
            while not done and self.work < work_limit:
                more, done = yield from self._explore(threshold, 32, work_limit - self.work)
                finds = np.concatenate([finds, more], dtype=FIND) if len(finds) else more
                if len(finds) > _BEST_PER_ANCHOR:
                    finds, threshold = _cheapest(finds, _BEST_PER_ANCHOR)
            if len(finds):
                batches.append(finds)
                shortfall -= finds["reduced"].min()
            if not done:
                complete = False
        return Pricing(np.concatenate(batches, dtype=FIND), shortfall if complete else None)

    def within(self, reach: float, max_finds: int) -> Generator[None, None, Listing]:
        """The reach shrinks as far as it must to list about `max_finds` pools, cheapest first."""
        batches = [np.zeros(0, FIND)]
        count = 0
        for anchor in self._anchors:
            self._plant(anchor)
            done = False
            while not done:
                more, done = yield from self._explore(reach, _BATCH, _SLICE_WORK)
                batches.append(more)
                count += len(more)
                if count > max_finds + max_finds // 4:
                    finds, reach = _cheapest(np.concatenate(batches, dtype=FIND), max_finds)
                    batches, count = [finds], max_finds
        finds = np.concatenate(batches, dtype=FIND)
        return Listing(finds[np.argsort(finds["reduced"], kind="stable")], reach)

    def count_pools(self, enough: int) -> Generator[None, None, int]:
        """How many pools of two or more are feasible. Counting stops once it passes `enough`."""
        count = 0
        for anchor in self._anchors:
            self._plant(anchor)
            done = False
            while not done and count <= enough:
                more, done = yield from self._explore(np.inf, _BATCH, _SLICE_WORK)
                count += len(more)
        return count

    def _plant(self, anchor: int) -> None:
        rank = self._rank
        pricing_tree.plant(self._relaxed, self._rewards, self._tree, rank, anchor, self._everyone)

    def _explore(
        self, threshold: float, max_finds: int, work: int
    ) -> Generator[None, None, tuple[Records, bool]]:
        if self.work - self._last_yield >= _SLICE_WORK:
            self._last_yield = self.work
            yield
        walk = self._tree.walk[0]
        problem = self._problem
        self._routing.tables["work"] += _WORK_OF_A_CALL
        walk["threshold"] = threshold
        walk["found"] = 0
        same_costs = problem.metric and not problem.common_sense
        travel = problem.data, self._relaxed, same_costs, self._routing
        done = pricing_tree.explore(
            *travel, self._rewards, self._tree, max_finds, min(work, _SLICE_WORK)
        )
        return self._tree.finds[: walk["found"]].copy(), done
