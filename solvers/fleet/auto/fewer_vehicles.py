"""Attempts to serve everyone with one vehicle fewer.

An attempt empties a route and anneals under the smaller fleet, with penalties for the absent (see
`absences.py`). What stands in the way differs between problems, so attempts in two manners race.
Where vehicles are short of time, a calm one wins, as it keeps making the routes shorter. Where a
few requests clash, a bold one wins, as it hardly minds the cost.
"""

import math
from itertools import cycle, islice
from typing import NamedTuple

import numpy as np

from solvers.fleet.auto.absences import units_of_absence
from solvers.fleet.auto.workers import Workers
from solvers.fleet.solution import FleetSolution, Tours

_FIRST_COOLING = 50  # moves for each request; each cooling is twice as long as the last
_FIRST_SLICE = 1 / 16  # of a whole one, so that a quick success does not wait for the others


class _Manner(NamedTuple):
    """All of these are in mean costs of a leg."""

    penalty: float
    urgency: float
    hottest: float
    coldest: float


_MANNERS = _Manner(30.0, 1.0, 10.0, 1.0), _Manner(5.0, 0.02, 0.3, 0.3)  # bold, and calm


def _without_a_route(plan: FleetSolution) -> FleetSolution:
    """Empties the route with the fewest stops, sparing those that someone must stay on."""
    problem, (nodes, first) = plan.problem, plan.tours
    sizes = np.diff(first)
    tied = problem.requests["previous_route"][np.isinf(problem.requests["move_cost"])]
    emptied = np.lexsort((sizes, np.isin(np.arange(len(sizes)), tied), ~plan.used))[0]
    sizes[emptied] = 0
    kept = np.delete(nodes, np.s_[first[emptied] : first[emptied + 1]])
    return FleetSolution(problem, Tours(kept, np.append(0, sizes.cumsum())))


class _Attempt:
    """It keeps its penalties from one size of fleet to the next, as the hard requests stay hard."""

    def __init__(self, manner: _Manner, plan: FleetSolution, leg_cost: float) -> None:
        self.plan = plan
        self.penalties = manner.penalty * units_of_absence(plan, leg_cost)
        self.urgency = manner.urgency * leg_cost
        self.moves = 0
        self._manner, self._leg_cost = manner, leg_cost

    def temperature(self) -> float:
        hottest, coldest = self._manner.hottest, self._manner.coldest
        share = math.log2(1 + self.moves / (_FIRST_COOLING * self.plan.problem.size)) % 1
        return float(self._leg_cost * hottest * (coldest / hottest) ** share)

    def aim_below(self, whole: FleetSolution) -> None:
        """It goes on with its own plan, which suits its manner, unless that lags by a route."""
        count = whole.used.sum()
        if self.plan.used.sum() > count or len(self.plan.unserved) > whole.problem.size / count:
            self.plan = whole
        if self.plan.used.sum() == count:
            self.plan = _without_a_route(self.plan)
        self.moves = 0


class Race:
    """The attempts. If there are more of them than workers, they take turns."""

    def __init__(self, workers: Workers, whole: FleetSolution, leg_cost: float) -> None:
        self._workers = workers
        manners = islice(cycle(_MANNERS), max(len(_MANNERS), len(workers.states)))
        self._attempts = [_Attempt(manner, whole, leg_cost) for manner in manners]
        self._turns = cycle(self._attempts)
        self._max_used, self._share = 0, 1.0

    @property
    def moves(self) -> int:
        """How many the first attempt has made at this size of fleet."""
        return self._attempts[0].moves

    def aim_below(self, whole: FleetSolution) -> None:
        """Starts on a fleet one smaller than that of this plan, which serves everyone."""
        self._max_used, self._share = int(whole.used.sum()) - 1, _FIRST_SLICE
        for attempt in self._attempts:
            attempt.aim_below(whole)

    def run_slice(self) -> FleetSolution:
        """Returns the best plan that the attempts now have."""
        workers = self._workers
        running = dict(enumerate(islice(self._turns, len(workers.states))))
        temperatures = {worker: attempt.temperature() for worker, attempt in running.items()}
        moves_before = [workers.moves(worker) for worker in running]
        for worker, attempt in running.items():
            workers.load(worker, attempt.plan, self._max_used, attempt.penalties, attempt.urgency)
        workers.anneal(temperatures, until_whole=True, share=self._share)
        self._share = min(1.0, 2 * self._share)
        for worker, attempt in running.items():
            attempt.plan = workers.current(worker)
            attempt.penalties = workers.states[worker].penalties.copy()
            attempt.moves += workers.moves(worker) - moves_before[worker]
        return min((attempt.plan for attempt in running.values()), key=lambda plan: plan.rank)
