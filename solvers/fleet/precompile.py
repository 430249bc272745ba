"""Calls every kernel of this package once, on a toy problem."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np

from solvers.fleet.auto.fragment_recombination import FragmentModel
from solvers.fleet.auto.workers import Workers
from solvers.fleet.problem import VEHICLE, FleetProblem, new_requests
from solvers.fleet.rider_timetable import RiderTimer
from solvers.fleet.solution import FleetSolution


def toy(paired: bool = True) -> FleetProblem:
    """Two requests and two vehicles, among three places that are all one apart."""
    requests = new_requests(2)
    requests["origin"] = 1, 2
    vehicles = np.zeros(2, VEHICLE)
    vehicles["closes"] = vehicles["duty"] = 99
    vehicles["seats"] = 2
    vehicles["km_cost"] = 1
    return FleetProblem(
        requests,
        vehicles,
        distance=1 - np.eye(3),
        time=1 - np.eye(3),
        positions=np.eye(3, 2),
        paired=paired,
    )


def time(problem: FleetProblem) -> None:
    (plan := FleetSolution.of(problem, [[0, 2]])).routes()
    FragmentModel(plan, [])
    RiderTimer(plan.problem, 2).minutes(0, [0, 2])


def construct(problem: FleetProblem, anneal: bool) -> None:
    with ThreadPoolExecutor(1) as thread:
        workers = Workers(problem, 0, 1, thread, pooled=False)
        list(workers.prepare())
        workers.load(0, FleetSolution.of(problem, []))
        list(workers.fill(0))
        if anneal:
            workers.anneal({0: 1.0})
        workers.current(0)


PRECOMPILE_STAGES = (
    lambda: time(toy()),
    lambda: construct(toy(), anneal=False),
    lambda: construct(toy(), anneal=True),
)
