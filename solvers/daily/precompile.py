"""Calls every kernel of this package once, on a toy problem."""

import numpy as np

from solvers.daily.auto import annealing
from solvers.daily.auto.neighbours import Neighbours, find_neighbours
from solvers.daily.problem import NOBODY, PERSON, DailyProblem
from solvers.daily.solution import DailySolution
from solvers.daily.state import new_search_state


def toy() -> DailyProblem:
    people = np.zeros(2, PERSON)
    people["destination"] = 1
    people["may_drive"] = people["may_ride"] = True
    people["seats"] = 2
    people["load"] = 1
    people["latest"] = 60
    people["max_drive"] = people["max_ride"] = 30
    people["direct_distance"] = 1
    people["previous_route"] = NOBODY
    unused = np.zeros((0, 0))
    return DailyProblem(people, positions=np.eye(2), distance=unused, time=unused, pace=1.0)


def time(problem: DailyProblem) -> None:
    state = new_search_state(problem, 0, 0)
    list(find_neighbours(problem, state))
    DailySolution.at_the_start(problem).routes()
    DailySolution.held_by(problem, state)


def anneal(problem: DailyProblem) -> None:
    near = Neighbours(*np.zeros((5, 2, 8), np.int64))
    state = new_search_state(problem, 0, 0)
    annealing.fill(problem.data, state, near, np.arange(0), 0, 0)
    annealing.anneal(problem.data, state, near, 1.0, False, 0)
    annealing.shorten_rides(problem.data, state)


PRECOMPILE_STAGES = (lambda: time(toy()), lambda: anneal(toy()))
