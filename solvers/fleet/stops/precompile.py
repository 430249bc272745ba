"""Calls every kernel of this package once, on a toy problem."""

import numpy as np

from solvers.fleet.precompile import toy
from solvers.fleet.stops.problem import CHOICE, StopProblem
from solvers.fleet.stops.runs import RunSearch
from solvers.fleet.stops.shifts import groups_of


def _search() -> RunSearch:
    fleet, choices = toy(), np.zeros(2, CHOICE)
    choices["request"], choices["place"] = (0, 1), fleet.requests["origin"]
    problem = StopProblem(fleet, choices, np.full(2, -1), lambda _: (np.arange(2), fleet.requests))
    return RunSearch(next(groups_of(problem, False)), 0, 1)


PRECOMPILE_STAGES = (_search, lambda: _search().advance(0, 0.0, 1))
