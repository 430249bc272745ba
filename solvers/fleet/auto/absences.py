"""What it costs to leave a request out for a while, when the fleet is too tight to move in.

With no vehicle to spare, nearly every move ends with a request that fits nowhere. If that request
may stay absent at a finite penalty, the search can pass through such plans to better whole ones.
A penalty grows while its request is absent, which teaches the search who is hard to serve, like
the counters of Nagata and Bräysy (2009) and of Christiaens and Vanden Berghe (2020).
"""

import numpy as np

from solvers.arrays import Floats
from solvers.fleet.solution import FleetSolution

# Of the legs beside a request's stops. It keeps those who live far out from always being left out.
_REMOTENESS = 0.2


def units_of_absence(plan: FleetSolution, leg_cost: float) -> Floats:
    """For each request, the cost of a mean leg, or more if it is dear to serve in this plan."""
    problem, (nodes, first) = plan.problem, plan.tours
    places, used = problem.nodes["place"][nodes], np.flatnonzero(plan.used)
    before, after = np.roll(places, 1), np.roll(places, -1)
    before[first[used]] = problem.vehicles["start"][used]
    after[first[used + 1] - 1] = problem.vehicles["end"][used]
    km = problem.distance[before, places] + problem.distance[places, after]
    beside = np.bincount(nodes % problem.size, km, problem.size)
    return np.maximum(leg_cost, _REMOTENESS * beside * problem.vehicles["km_cost"].mean())
