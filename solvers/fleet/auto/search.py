"""Our own search for the VRPTW and the DARP: SISR under annealing, then set partitioning.

It builds a plan by insertion, fits in the unserved, takes vehicles away if the fewest are wanted,
and spends the rest of the budget on cost. An iteration is one slice of work on each worker.
"""

import math
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import takewhile

import numpy as np

from solvers.common.annealing import Cooling
from solvers.common.annealing_driver import AnnealingDriver
from solvers.common.recombination import Model, Recombiner
from solvers.fleet.auto.neighbours import MAX_FOR_ONE_BY_ONE
from solvers.fleet.auto.parameters import MAX_FOR_RESTARTS
from solvers.fleet.auto.route_recombination import model_of
from solvers.fleet.auto.workers import Workers
from solvers.fleet.problem import FleetProblem
from solvers.fleet.solution import FleetSolution
from solvers.parameters import Parameters
from solvers.run import Run
from solvers.steps import Snapshot, Steps

_INSERTING_SHARE, _SHRINKING_SHARE = 0.2, 0.45
_INSERTING_MOVES_EACH = 3000
_URGENCY = 0.002
_HURRY_FROM = 0.5  # of the longest overrun
# For `_rebuild_around_unserved`. Temperatures and growth are in mean costs of a leg.
_MOVES_EACH_BEFORE_REBUILDING = 40
_REBUILDING_HOTTEST, _REBUILDING_COLDEST = 15.0, 3.0
_PRICE_OF_ABSENCE = 6.0  # times the cost of the direct trip and one more leg
_PRICE_GROWTH = 0.004  # for each move spent absent
_LAST_CHANCE_SHARE = 0.7  # until when it goes on, if one or two requests are left out
_LAST_CHANCE_HASTE = 30.0  # prices then grow faster, so that requests take turns at being left out


class _Search(AnnealingDriver[FleetSolution]):
    _restarts_from_best = 0.6

    def __init__(self, problem: FleetProblem, run: Run, workers: Workers) -> None:
        super().__init__(run, problem.size, FleetSolution.of(problem, problem.start))
        self._problem = problem
        self._workers = workers
        self._scale = 1.0
        self._moves_each = workers.tuning.moves
        self._recombinations = workers.tuning.recombinations
        self._keeps_routes = False

    def construct(self) -> Iterator[None]:
        workers = self._workers
        yield from workers.prepare()
        workers.load(0, self.best)
        yield from self._fill()
        self.best = workers.current(0)
        self.started = True
        legs = max(1, len(self.best.tours.nodes) + self.best.used.sum())
        self._scale = float(self.best.lengths @ self._problem.vehicles["km_cost"] / legs) or 1.0
        yield

    def _fill(self, thorough: bool = False) -> Iterator[None]:
        run = self._run
        work = self._workers.fill(0, thorough, lambda: run.overrun > _HURRY_FROM)
        return takewhile(lambda _: run.overrun < 1, work)

    def insert_unserved(
        self,
        plan: FleetSolution,
        max_used: int | None,
        until: float,
        moves_each: int = _INSERTING_MOVES_EACH,
    ) -> Iterator[None]:
        """Tries to fit in the absent, whatever that does to the cost."""
        workers, team = self._workers, range(len(self._workers.states))
        for worker in team:
            workers.load(worker, plan, max_used)
        last_move = workers.moves(0) + moves_each * self._problem.size
        while self._progress < until and workers.moves(0) < last_move:
            workers.anneal(dict.fromkeys(team, self._scale), _URGENCY)
            found = self._end_slice()
            yield
            if not found.unserved:
                return

    def _end_slice(self) -> FleetSolution:
        """Offers the best of the workers' plans, and returns it."""
        self.iteration += 1
        plans = map(self._workers.best, range(len(self._workers.states)))
        self._offer(found := min(plans, key=lambda each: each.rank))
        return found

    def _rebuild_around_unserved(self, plan: FleetSolution, max_used: int) -> Iterator[None]:
        """One cooling in which anyone may be left out, at a price that grows while they are.

        Short rides make a bus's morning a few tight runs. To do with one bus fewer those must be
        laid out anew, which a search that never leaves more people out cannot do.
        """
        problem, workers = self._problem, self._workers
        team, requests = range(len(workers.states)), problem.requests
        km = np.nan_to_num(problem.distance[requests["origin"], requests["destination"]], posinf=0)
        alone = self._scale + km * problem.vehicles["km_cost"].mean()
        for worker in team:
            workers.load(worker, plan, max_used, _PRICE_OF_ABSENCE * alone * requests["weight"])
        urgency = _PRICE_GROWTH * self._scale / problem.unserved_penalty
        began, first_move, share = self._progress, workers.moves(0), 0.0
        goes_on = began < _SHRINKING_SHARE
        while goes_on:
            heat = _REBUILDING_HOTTEST * (_REBUILDING_COLDEST / _REBUILDING_HOTTEST) ** min(
                1.0, share
            )
            haste = 1.0 if share < 1 else _LAST_CHANCE_HASTE
            workers.anneal(dict.fromkeys(team, heat * self._scale), urgency * haste)
            found = self._end_slice()
            yield
            if not found.unserved:
                return
            share = max(
                (self._progress - began) / (_SHRINKING_SHARE - began),
                (workers.moves(0) - first_move) / (_INSERTING_MOVES_EACH * problem.size),
            )
            is_close = len(found.unserved) <= 2 and self._progress < _LAST_CHANCE_SHARE
            goes_on = share < (2 if is_close else 1)

    def serve_everyone(self) -> Iterator[None]:
        if 0 < len(self.best.unserved) <= 5 + self._problem.size // 10:
            yield from self.insert_unserved(self.best, None, _INSERTING_SHARE)

    def shrink_fleet(self) -> Iterator[None]:
        """Takes the emptiest vehicle away, for as long as the others can make up for it."""
        problem = self._problem
        before = None
        rebuilds = problem.has_rider_rules and problem.size <= MAX_FOR_RESTARTS
        load = problem.requests["seats"].sum()
        seats = np.sort(problem.vehicles["seats"])[::-1].cumsum()
        least = 1 if problem.paired else np.searchsorted(seats, load) + 1
        while problem.fewest and not self.best.unserved and self.best is not before:
            before = self.best
            count = int(self.best.used.sum())
            if count > least and self._progress < _SHRINKING_SHARE:
                lists = [before.tours.of(vehicle) for vehicle in range(len(problem.vehicles))]
                lists[min(np.flatnonzero(before.used), key=lambda v: len(lists[v]))] = lists[0][:0]
                fewer = FleetSolution.of(problem, lists)
                moves = _MOVES_EACH_BEFORE_REBUILDING if rebuilds else _INSERTING_MOVES_EACH
                yield from self.insert_unserved(fewer, count - 1, _SHRINKING_SHARE, moves)
                if rebuilds and self.best is before:
                    yield from self._rebuild_around_unserved(fewer, count - 1)

    def _beats_the_best(self, plan: FleetSolution) -> bool:
        return plan.rank < self.best.rank

    def _moves(self, worker: int) -> int:
        return self._workers.moves(worker)

    def _only_cooling(self) -> Cooling:
        return self._cooling(math.inf, 0)

    def _anneal_together(self, plan: FleetSolution, temperature: float) -> FleetSolution:
        return self._workers.anneal_together(plan, temperature, self._run.threads, -np.inf)

    def _anneal_apart(self, temperatures: dict[int, float]) -> None:
        self._keeps_routes = not (self.best.unserved or self._problem.data.has_side_constraints)
        close_to_best = self.best.objective + self._workers.tuning.kept * self.best.cost
        worth_keeping = close_to_best if self._keeps_routes else -np.inf
        self._workers.anneal(temperatures, worth_keeping=worth_keeping)

    def _harvest(self, worker: int) -> bool:
        # Reading a worker's plan is slow, so its objective is looked at first.
        is_promising = self._workers.states[worker].status["best"][0] < self.best.objective
        return bool(is_promising) and self._offer(self._workers.best(worker))

    def _plan_of(self, worker: int) -> FleetSolution:
        return self._workers.best(worker)

    def _can_recombine(self) -> bool:
        return self._keeps_routes

    def _model(self) -> Callable[[], Model[FleetSolution]]:
        return model_of(self.best, self._workers.pools)

    def _snapshot(self) -> Snapshot:
        return self._workers.snapshot()

    def _reheat(self, worker: int, plan: FleetSolution) -> Cooling:
        self._workers.load(worker, plan)
        self._moves_each *= self._workers.tuning.growth ** (1 / len(self._workers.states))
        return self._cooling(self._moves_each * self._problem.size, self._workers.moves(worker))

    def _cooling(self, moves: float, first_move: int) -> Cooling:
        tuning = self._workers.tuning
        return Cooling(
            tuning.hottest * self._scale,
            tuning.coldest * self._scale,
            moves,
            first_move,
            self._progress,
        )

    def top_up(self) -> Iterator[None]:
        """So that nobody is left out whom some vehicle could still take."""
        thorough = not self._problem.metric and self._problem.size <= MAX_FOR_ONE_BY_ONE
        while self.best.unserved:
            self._workers.load(0, self.best)
            yield from self._fill(thorough)
            if not self._offer(self._workers.current(0)) or self._run.overrun >= 1:
                break
        yield


def search(problem: FleetProblem, parameters: Parameters, run: Run) -> Steps:
    small = problem.size <= MAX_FOR_RESTARTS
    with (
        ThreadPoolExecutor(run.threads, "worker") as threads,
        Recombiner[FleetSolution](run) as recombiner,
    ):
        workers = Workers(problem, run.seed, run.threads, threads, pooled=small)
        driver = _Search(problem, run, workers)
        improving = driver.anneal_with_restarts(recombiner) if small else driver.anneal_decomposed()
        yield from driver.steps(
            [
                ("construct", driver.construct()),
                ("serve everyone", driver.serve_everyone()),
                ("fewer vehicles", driver.shrink_fleet()),
                ("improve", improving),
                ("top up", driver.top_up()),
            ]
        )
