"""Runs the local search in short slices, sharing the pools out between threads by area."""

from collections.abc import Iterator
from concurrent.futures import Executor

import numpy as np

from solvers.arrays import Flags, Ints
from solvers.pools.auto import ruin_recreate
from solvers.pools.auto.neighbours import find_neighbours
from solvers.pools.auto.ruin_recreate import SearchState
from solvers.pools.problem import NOBODY, RIDER, PoolProblem
from solvers.pools.solution import PoolSolution, pools_of, priced
from solvers.steps import Snapshot, reinsertion

SLICE_WORK = 1_000_000  # about 25 ms, counted in routing steps so that it is repeatable
_POOLS_PER_WORKER = 12


class Workers:
    """The search states of all threads, and the `current` solution that they share out."""

    def __init__(self, problem: PoolProblem, seed: int, threads: int, executor: Executor) -> None:
        self._problem = problem
        self._executor = executor
        self._states = [
            ruin_recreate.new_search_state(problem.size, seed, worker) for worker in range(threads)
        ]
        self._random = np.random.default_rng(seed % 2**64)
        self._slice_work = min(SLICE_WORK, problem.size * SLICE_WORK // 100)
        self.current = PoolSolution.everyone_alone(problem)

    def construct(self) -> Iterator[None]:
        """Make a first solution: drivers before riders, and from the farthest home inwards."""
        problem = self._problem
        people = problem.people
        state = self._states[0]
        self._neighbours, self.spacing = yield from find_neighbours(problem, self._executor)
        order = np.lexsort((-people["direct_distance"], people["role"] == RIDER))
        start = pools_of(problem.start)
        costs = priced(problem.data, start)
        feasible = np.isfinite(costs)
        kept = ruin_recreate.load(state, start[feasible], costs[feasible])
        waiting = order[~np.isin(order, kept)]
        context = problem.data, state, self._neighbours, problem.largest_pool, order, waiting
        seated = ruin_recreate.insert_in_order(*context, 0, SLICE_WORK)
        while seated < len(waiting):
            yield
            seated = ruin_recreate.insert_in_order(*context, seated, SLICE_WORK)
        self.current = PoolSolution(problem, *ruin_recreate.unload(state))

    @property
    def moves(self) -> int:
        return sum(int(state.move["number"][0]) for state in self._states)

    def advance(self, temperature: float, threads: int, settled: Flags) -> None:
        """Anneal for one slice, leaving alone the people who are `settled`."""
        current = self.current
        resting = settled[current.pools[:, 0]]
        shares = self._share_out(np.flatnonzero(~resting), threads)
        others = [
            self._executor.submit(self._anneal, state, share, temperature)
            for state, share in zip(self._states[1:], shares[1:], strict=False)
        ]
        self._anneal(self._states[0], shares[0], temperature)
        for other in others:
            other.result()
        parts = [ruin_recreate.unload(state) for state in self._states[: len(shares)]]
        pools, costs = zip(*parts, (current.pools[resting], current.costs[resting]), strict=True)
        self.current = PoolSolution(self._problem, np.concatenate(pools), np.concatenate(costs))

    def snapshot(self) -> Snapshot:
        ends = self._problem.people["destination"] + self._problem.size
        move = self._states[0].move[0]
        moved = move["shown"][: move["shown_count"]]
        pools = self.current.pools[np.isin(self.current.pools, moved).any(axis=1)]
        paths = [[*pool[pool != NOBODY].tolist(), int(ends[pool[0]])] for pool in pools]
        return reinsertion(moved.tolist(), paths, float(move["shown_loss"]), self.current.cost)

    def _anneal(self, state: SearchState, share: Ints, temperature: float) -> None:
        problem = self._problem
        people = ruin_recreate.load(state, self.current.pools[share], self.current.costs[share])
        context = problem.data, state, self._neighbours, problem.largest_pool, people
        ruin_recreate.anneal(*context, temperature, self._slice_work)

    def _share_out(self, pools: Ints, threads: int) -> list[Ints]:
        """Bands across the line between two random homes, so the borders move every slice."""
        leaders = self.current.pools[pools, 0]
        count = max(1, min(threads, len(leaders) // _POOLS_PER_WORKER))
        ends = self._random.choice(leaders, 2)
        near, far = np.nan_to_num(self._problem.distance[np.ix_(ends, leaders)])
        return np.array_split(pools[np.argsort(near - far, kind="stable")], count)
