"""Calls every kernel of this mode once, on a toy problem."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np

from solvers.pools.auto.workers import Workers
from solvers.pools.bco import search as bco
from solvers.pools.column_generation import cuts
from solvers.pools.column_generation.pricing import Pricer
from solvers.pools.incumbent import Incumbent
from solvers.pools.metric_closure import without_shortcuts
from solvers.pools.parameters import BcoParameters
from solvers.pools.problem import EITHER, PERSON, PoolProblem
from solvers.pools.regional_bound.ascent import raise_bound
from solvers.pools.solution import PoolSolution
from solvers.run import Run


def toy() -> PoolProblem:
    people = np.zeros(3, PERSON)
    people["role"] = EITHER
    people["seats"] = 2
    people["latest"] = 60
    people["max_drive"] = people["max_ride"] = 30
    people["direct_distance"] = people["direct_time"] = 10
    return PoolProblem(people, 1 - np.eye(3), 1 - np.eye(3))


def route(problem: PoolProblem) -> None:
    PoolSolution.everyone_alone(problem).routes()


def anneal(problem: PoolProblem) -> None:
    with ThreadPoolExecutor(1) as thread:
        workers = Workers(problem, 0, 1, thread)
        list(workers.construct())
        workers.advance(1.0, 1, np.zeros(3, bool))
    _raise_bounds(workers.current)


def _raise_bounds(plan: PoolSolution) -> None:
    for metric in False, True:
        incumbent = Incumbent(replace(plan.problem, metric=metric), Run())
        incumbent.offer(plan)
        list(raise_bound(incumbent, 0))


def _price() -> None:
    problem = toy()
    list(without_shortcuts(problem))
    list(Pricer(problem, problem.data).count_pools(3))


def _cut() -> None:
    problem = toy()
    pairs = np.array([[0, 1, -1], [1, 2, -1], [0, 2, -1]], np.int64)
    cuts.counted_in(problem, pairs, cuts.violated_cuts(problem, pairs, np.full(3, 0.5)))


def _fly() -> None:
    list(bco.search(toy(), BcoParameters(iterations=1), Run(watch=True)))


PRECOMPILE_STAGES = (lambda: route(toy()), lambda: anneal(toy()), _price, _cut, _fly)
