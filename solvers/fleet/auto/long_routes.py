"""The cooling of a large plan whose routes are long, and whose riders all stay aboard.

How many such routes there are, and roughly where each goes, is settled while the plan is still
hot, and no small move can change it later. So the cooling lingers there, with two things eased:

- Routes may carry too many, at a price. Full ones could otherwise seldom trade their tails.
- Where windows and not seats fill the routes, each route earns a subsidy. A new one pays only once
  it has dozens of stops, so too few are ever opened, whereas one too many drains by itself.
"""

import numpy as np

from solvers.fleet.auto.workers import Easing
from solvers.fleet.solution import FleetSolution

_LEAST_STOPS = 20  # on the mean route
_LINGERING = 2.0
# The price of one mean request too many, in mean costs of a leg: at these shares of the cooling,
# and geometric between them. After the last, none may be.
_CROWDING_SHARES, _CROWDING = (0.0, 0.65, 0.8), (0.3, 0.6, 100.0)
# The subsidy, in temperatures, when these shares of the seats are taken.
_SEATS_TAKEN, _SUBSIDY = (0.55, 0.8), (4.0, 0.0)


def has_long_routes(plan: FleetSolution) -> bool:
    return not plan.problem.paired and len(plan.tours.nodes) >= _LEAST_STOPS * plan.used.sum()


def lingering(share_done: float) -> float:
    """How far the temperature has fallen, from 0 to 1."""
    return float(share_done**_LINGERING)


def _loads(plan: FleetSolution) -> np.ndarray:
    problem = plan.problem
    bins = len(problem.vehicles) + 1  # the first is for the unserved
    return np.bincount(plan.vehicle_of + 1, problem.requests["seats"], bins)[1:]


def is_crowded(plan: FleetSolution) -> bool:
    return bool((_loads(plan) > plan.problem.vehicles["seats"] + 1e-9).any())


def easing(plan: FleetSolution, share_done: float, temperature: float, leg_cost: float) -> Easing:
    problem, vehicles = plan.problem, plan.problem.vehicles
    mean_load = problem.requests["seats"].mean()
    # Crowding would then be the cheap way to save a vehicle or serve someone, and never end.
    if problem.fewest or plan.unserved or vehicles["fixed_cost"].any() or not mean_load:
        return Easing()
    taken = _loads(plan).sum() / vehicles["seats"][plan.used].sum()
    crowding = np.exp(np.interp(share_done, _CROWDING_SHARES, np.log(_CROWDING), right=np.inf))
    return Easing(
        waived=float(temperature * np.interp(taken, _SEATS_TAKEN, _SUBSIDY)),
        crowding=float(crowding * leg_cost / mean_load),
    )
