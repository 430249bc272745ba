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
from solvers.fleet.auto import long_routes
from solvers.fleet.auto.absences import RisingPenalties
from solvers.fleet.auto.fewer_vehicles import Race
from solvers.fleet.auto.neighbours import MAX_FOR_ONE_BY_ONE
from solvers.fleet.auto.parameters import LONG_ROUTES, MAX_FOR_RESTARTS
from solvers.fleet.auto.route_recombination import model_of
from solvers.fleet.auto.workers import Workers
from solvers.fleet.problem import FleetProblem
from solvers.fleet.solution import FleetSolution
from solvers.parameters import Parameters
from solvers.run import Run
from solvers.steps import Snapshot, Steps

_INSERTING_SHARE = 0.2
_INSERTING_MOVES_EACH = 3000
_URGENCY = 0.002  # of the penalty for someone unserved
_DESCENDING_SHARE, _DESCENDING_HEAT = 0.02, 0.1
_HURRY_FROM = 0.5  # of the longest overrun
# Taking vehicles away gets the least of these shares, and more for as long as it has success.
_LEAST_SHRINKING_SHARE, _MOST_SHRINKING_SHARE = 0.4, 0.75
_SHRINKING_PATIENCE = 2.5  # times the share that was spent at the last success
_FRUITLESS_SHRINKING_MOVES = 100  # times the square of the size


class _Search(AnnealingDriver[FleetSolution]):
    _restarts_from_best = 0.6

    def __init__(self, problem: FleetProblem, run: Run, workers: Workers) -> None:
        super().__init__(run, problem.size, FleetSolution.of(problem, problem.start))
        self._problem = problem
        self._workers = workers
        self._scale = 1.0
        self._moves_each = workers.tuning.moves
        self._keeps_routes = False
        self._penalties: dict[int, RisingPenalties] = {}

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

    def serve_everyone(self) -> Iterator[None]:
        """Tries to fit in the absent, whatever that does to the cost."""
        problem, workers = self._problem, self._workers
        if not 0 < len(self.best.unserved) <= 5 + problem.size // 10:
            return
        team = range(len(workers.states))
        for worker in team:
            workers.load(worker, self.best, urgency=_URGENCY * problem.unserved_penalty)
        last_move = workers.moves(0) + _INSERTING_MOVES_EACH * problem.size
        while (
            self.best.unserved
            and self._progress < _INSERTING_SHARE
            and workers.moves(0) < last_move
        ):
            workers.anneal(dict.fromkeys(team, self._scale), until_whole=True)
            self.iteration += 1
            for worker in team:
                self._offer(workers.best(worker))
            yield

    def shrink_fleet(self) -> Iterator[None]:
        """Takes one vehicle away after another, for as long as the others can make up for it."""
        problem = self._problem
        if not problem.fewest or self.best.unserved:
            return
        seats = np.sort(problem.vehicles["seats"])[::-1].cumsum()
        least = 1 if problem.paired else np.searchsorted(seats, problem.requests["seats"].sum()) + 1
        race = Race(self._workers, self.best, self._scale)
        fruitless = _FRUITLESS_SHRINKING_MOVES * problem.size * max(30, problem.size)
        until = _LEAST_SHRINKING_SHARE
        while self.best.used.sum() > least and self._progress < until:
            race.aim_below(before := self.best)
            while self.best is before:
                if self._progress >= until or race.moves >= fruitless:
                    return
                self._offer(race.run_slice())
                self.iteration += 1
                yield
            until = max(until, min(_MOST_SHRINKING_SHARE, _SHRINKING_PATIENCE * self._progress))

    def improve(self, recombiner: Recombiner[FleetSolution]) -> Iterator[None]:
        if self._problem.size <= MAX_FOR_RESTARTS:
            spent, shares = self._progress, self._workers.tuning.recombinations
            self._recombinations = [spent + share * (1 - spent) for share in shares]
            yield from self.anneal_with_restarts(recombiner)
        elif long_routes.has_long_routes(self.best):
            yield from self._anneal_long_routes()
        else:
            yield from self.anneal_decomposed()

    def _anneal_long_routes(self) -> Iterator[None]:
        self._workers.retune(LONG_ROUTES)
        # The hot part finds nothing to show, so a search that is stopped there needs a plan first.
        until = min(1.0, self._progress + _DESCENDING_SHARE)
        plan = self.best
        while self._progress < until:
            self._offer(plan := self._anneal_together(plan, _DESCENDING_HEAT * self._scale))
            self.iteration += 1
            yield
        cooling = self._only_cooling()
        while self._progress < 1:
            share = cooling.share_done(0, self._progress)
            temperature = cooling.temperature(long_routes.lingering(share))
            easing = long_routes.easing(plan, share, temperature, self._scale)
            plan = self._workers.anneal_together(plan, temperature, self._run.threads, easing)
            if not long_routes.is_crowded(plan):
                self._offer(plan)
            self.iteration += 1
            yield

    def _beats_the_best(self, plan: FleetSolution) -> bool:
        return plan.rank < self.best.rank

    def _moves(self, worker: int) -> int:
        return self._workers.moves(worker)

    def _only_cooling(self) -> Cooling:
        return self._cooling(math.inf, 0)

    def _anneal_together(self, plan: FleetSolution, temperature: float) -> FleetSolution:
        return self._workers.anneal_together(plan, temperature, self._run.threads)

    def _anneal_apart(self, temperatures: dict[int, float]) -> None:
        self._keeps_routes = not (self.best.unserved or self._problem.data.has_side_constraints)
        tuning = self._workers.tuning
        close_to_best = self.best.objective + tuning.kept * self.best.cost
        worth_keeping = close_to_best if self._keeps_routes else -np.inf
        for worker in self._penalties.keys() & temperatures.keys():
            cooled = math.log(temperatures[worker] / self._scale / tuning.hottest)
            self._penalties[worker].rise_to(cooled / math.log(tuning.coldest / tuning.hottest))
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
        return model_of(self.best, self._workers.pools, self._workers.tuning.pieces)

    def _snapshot(self) -> Snapshot:
        return self._workers.snapshot()

    def _reheat(self, worker: int, plan: FleetSolution) -> Cooling:
        workers, best = self._workers, self.best
        if not workers.tuning.passes_through_absences or best.unserved:
            workers.load(worker, plan)
        elif worker in self._penalties and workers.best(worker).unserved:
            del self._penalties[worker]  # it never got back to a whole plan, so now it is strict
            workers.load(worker, best)
        else:
            self._load_with_absences(worker, plan if plan.used.sum() <= best.used.sum() else best)
        self._moves_each *= workers.tuning.growth ** (1 / len(workers.states))
        return self._cooling(self._moves_each * self._problem.size, workers.moves(worker))

    def _load_with_absences(self, worker: int, plan: FleetSolution) -> None:
        if worker not in self._penalties:
            state = self._workers.states[worker]
            self._penalties[worker] = RisingPenalties(state, self.best, self._scale)
        penalties = self._penalties[worker].for_a_new_cooling()
        self._workers.load(worker, plan, int(self.best.used.sum()), penalties)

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
        yield from driver.steps(
            [
                ("construct", driver.construct()),
                ("serve everyone", driver.serve_everyone()),
                ("fewer vehicles", driver.shrink_fleet()),
                ("improve", driver.improve(recombiner)),
                ("top up", driver.top_up()),
            ]
        )
