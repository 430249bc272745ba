"""What it costs to leave a request out for a while, when the fleet is too tight to move in.

With no vehicle to spare, nearly every move ends with a request that fits nowhere. If that request
may stay absent at a finite penalty, the search can pass through such plans to better whole ones.
A penalty grows while its request is absent, which teaches the search who is hard to serve, like
the counters of Nagata and Bräysy (2009) and of Christiaens and Vanden Berghe (2020).
"""

import numpy as np

from solvers.arrays import Floats
from solvers.fleet.solution import FleetSolution
from solvers.fleet.state import SearchState

# Of the legs beside a request's stops. It keeps those who live far out from always being left out.
_REMOTENESS = 0.2
# For `RisingPenalties`. The first two are in mean costs of a leg.
_FIRST_PENALTY, _FIRST_URGENCY = 3.0, 0.002
_PENALTY_RISE, _URGENCY_RISE = 4.0, 100.0  # in one cooling
_REMEMBERED = 0.8  # of what a penalty has grown by, from one cooling to the next


def units_of_absence(plan: FleetSolution, leg_cost: float) -> Floats:
    """For each request, the cost of a mean leg, or more if it is dear to serve in this plan."""
    problem, (nodes, first) = plan.problem, plan.tours
    places, used = problem.nodes["place"][nodes], np.flatnonzero(plan.used)
    before, after = np.roll(places, 1), np.roll(places, -1)
    before[first[used]] = problem.vehicles["start"][used]
    after[first[used + 1] - 1] = problem.vehicles["end"][used]
    km = problem.distance[before, places] + problem.distance[places, after]
    beside = np.bincount(nodes % problem.size, km, problem.size)
    costs: Floats = _REMOTENESS * beside * problem.vehicles["km_cost"].mean()
    return costs.clip(min=leg_cost)


class RisingPenalties:
    """One worker's penalties. They are low while a cooling is hot, and make it end whole."""

    def __init__(self, state: SearchState, whole: FleetSolution, leg_cost: float) -> None:
        self._state, self._leg_cost = state, leg_cost
        self._least = _FIRST_PENALTY * units_of_absence(whole, leg_cost)
        self._rise: float | None = None  # until the state has had them

    def for_a_new_cooling(self) -> Floats:
        grown = self._state.penalties / self._rise - self._least if self._rise else 0.0
        self._rise = 1.0
        return self._least + _REMEMBERED * grown

    def rise_to(self, share_done: float) -> None:
        rise = _PENALTY_RISE**share_done
        self._state.penalties[:] *= rise / (self._rise or 1.0)
        self._state.status["urgency"] = _FIRST_URGENCY * self._leg_cost * _URGENCY_RISE**share_done
        self._rise = rise
