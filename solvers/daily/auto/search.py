"""Our own search: ruin and recreate with transfers, under annealing, then set partitioning."""

import math
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, ThreadPoolExecutor

import numpy as np

from solvers.common.annealing import Cooling
from solvers.common.annealing_driver import AnnealingDriver
from solvers.common.recombination import Model, Recombiner
from solvers.daily.auto import annealing
from solvers.daily.auto.neighbours import find_neighbours
from solvers.daily.auto.recombination import GroupPool
from solvers.daily.problem import DailyProblem, people_of
from solvers.daily.solution import DailySolution
from solvers.daily.state import SearchState, new_search_state
from solvers.parameters import Parameters
from solvers.run import Run
from solvers.steps import Snapshot, Steps, reinsertion

SLICE_WORK = 4_000_000  # about 25 ms, counted in places looked at so that it is repeatable
_MAX_FOR_RESTARTS = 700
_HOTTEST, _COLDEST = 0.5, 0.005  # in mean direct trips
_MOVES_EACH = 200
_KEPT = 0.04  # plans this close to the best give their groups to the pool


class _Search(AnnealingDriver[DailySolution]):
    _restarts_from_best = 0.4
    _recombinations = (0.2, 0.4, 0.6, 0.75, 0.88)

    def __init__(self, problem: DailyProblem, run: Run, threads: Executor) -> None:
        super().__init__(run, problem.size, DailySolution.at_the_start(problem))
        self._problem = problem
        self._threads = threads
        self._states = [
            new_search_state(problem, run.seed, stream) for stream in range(run.threads)
        ]
        self._scale = float(problem.people["direct_distance"].mean()) or 1.0
        self._random = np.random.default_rng(run.seed % 2**64)
        self._pool = GroupPool(problem.size)
        self._plans: list[DailySolution] = []  # each worker's, after the last slice

    def _moves(self, worker: int) -> int:
        return int(self._states[worker].status["move"][0])

    def _beats_the_best(self, plan: DailySolution) -> bool:
        return plan.objective < self.best.objective - 1e-7

    def _tidied(self, state: SearchState) -> DailySolution:
        if self._problem.common_sense:
            annealing.shorten_rides(self._problem.data, state)
        return DailySolution.held_by(self._problem, state)

    def construct(self) -> Iterator[None]:
        """Drivers first, then from the longest trip to the shortest."""
        problem, state, people = self._problem, self._states[0], self._problem.people
        self._near = yield from find_neighbours(problem, state)
        self.best.put_in(state)
        order = np.lexsort((-people["direct_distance"], ~people["may_drive"], people["may_ride"]))
        done = 0
        while (
            done := annealing.fill(problem.data, state, self._near, order, done, SLICE_WORK)
        ) < len(order):
            yield
        self.best = self._tidied(state)
        self.started = True
        yield

    def _anneal(self, temperatures: dict[int, float]) -> list[DailySolution]:
        problem = self._problem
        work = min(SLICE_WORK, problem.size * SLICE_WORK // 200)

        def advance(worker: int) -> DailySolution:
            annealing.anneal(
                problem.data,
                self._states[worker],
                self._near,
                temperatures[worker],
                problem.transfers,
                work,
            )
            return self._tidied(self._states[worker])

        others = [self._threads.submit(advance, worker) for worker in list(temperatures)[1:]]
        return [advance(0), *(other.result() for other in others)]

    def _cooling(self, heat: float, moves: float, worker: int) -> Cooling:
        return Cooling(
            heat * self._scale, _COLDEST * self._scale, moves, self._moves(worker), self._progress
        )

    def _only_cooling(self) -> Cooling:
        return self._cooling(_HOTTEST / 5, math.inf, 0)

    def _anneal_together(self, plan: DailySolution, temperature: float) -> DailySolution:
        """The map is cut into strips, at a new angle each time. A group goes by its leader."""
        problem, team = self._problem, len(self._states)
        leaders = np.arange(problem.size)
        leaders[people_of(plan.calls)] = plan.calls["group"]
        across = problem.positions[problem.people["home"][leaders]] @ self._random.normal(size=2)
        borders = np.quantile(across, np.linspace(0, 1, team + 1)[1:-1])
        owners = np.searchsorted(borders, across)
        for worker, state in enumerate(self._states):
            plan.put_in(state, owners == worker)
        parts = self._anneal(dict.fromkeys(range(team), temperature))
        return DailySolution(problem, np.concatenate([part.calls for part in parts]))

    def _anneal_apart(self, temperatures: dict[int, float]) -> None:
        self._plans = self._anneal(temperatures)

    def _harvest(self, worker: int) -> bool:
        plan = self._plans[worker]
        is_best = self._offer(plan)
        if plan.objective < self.best.objective + _KEPT * self.best.cost:
            self._pool.remember(plan)
        return is_best

    def _plan_of(self, worker: int) -> DailySolution:
        return self._plans[worker]

    def _can_recombine(self) -> bool:
        return len(self.best.calls) > 0 and not self._problem.has_side_constraints

    def _model(self) -> Callable[[], Model[DailySolution]]:
        return self._pool.model(self.best)

    def _reheat(self, worker: int, plan: DailySolution) -> Cooling:
        plan.put_in(self._states[worker])
        return self._cooling(
            _HOTTEST * (1 - self._progress) ** 2 + 4 * _COLDEST,
            _MOVES_EACH * self._problem.size,
            worker,
        )

    def _snapshot(self) -> Snapshot:
        status = self._states[0].status[0]
        plan = DailySolution.held_by(self._problem, self._states[0])
        moved = status["shown"][: status["shown_count"]]
        cars = set(plan.calls["car"][np.isin(people_of(plan.calls), moved)].tolist())
        return reinsertion(
            self._problem.people["home"][moved].tolist(),
            plan.paths(cars),
            float(status["shown_change"]),
            plan.cost,
        )


def search(problem: DailyProblem, parameters: Parameters, run: Run) -> Steps:
    with (
        ThreadPoolExecutor(run.threads, "worker") as threads,
        Recombiner[DailySolution](run) as recombiner,
    ):
        driver = _Search(problem, run, threads)
        small = problem.size <= _MAX_FOR_RESTARTS
        improving = driver.anneal_with_restarts(recombiner) if small else driver.anneal_decomposed()
        yield from driver.steps([("construct", driver.construct()), ("improve", improving)])
