"""The search's constants, found by trial on public instances."""

from typing import NamedTuple

from solvers.fleet.problem import FleetProblem

MAX_FOR_RESTARTS = (
    250  # requests; a larger problem is shared out among the workers, and cooled once
)


class Tuning(NamedTuple):
    """The constants for one sort of problem. The defaults are for a small VRPTW."""

    # The mean number of stops that a ruin aims to remove.
    mean_removed: float = 10.0
    # The most stops in one removed string.
    longest_string: float = 10.0
    # The chance that a move also exchanges the tails of two routes.
    swap_chance: float = 0.2
    # The chance of overlooking a place, which varies what recreating makes.
    blinks: float = 0.01
    # How much a minute between two windows counts against nearness, in minutes of driving.
    time_weight: float = 0.0
    # The first and last temperatures of a cooling, in mean costs of a leg of the first plan.
    hottest: float = 1.0
    coldest: float = 0.02
    # The length of a cooling, in moves for each request.
    moves: float = 1000.0
    # The factor by which that length grows each time that all the workers have restarted.
    growth: float = 1.0
    # A plan's routes go into the pool if it is within this share of the incumbent's cost.
    kept: float = 0.015
    # The most routes or fragments that set partitioning is given.
    pieces: int = 6000
    # Whether coolings may leave requests out for a while, once the fleet is as small as can be.
    passes_through_absences: bool = False
    # The shares of the time for improving at which set partitioning recombines the pool.
    recombinations: tuple[float, ...] = (0.3, 0.6, 0.88)


_SMALL_VRPTW = Tuning()
_LARGE_VRPTW = Tuning(mean_removed=13.0, longest_string=25.0)
LONG_ROUTES = Tuning(
    mean_removed=16.0, longest_string=30.0, swap_chance=0.5, hottest=1.7, coldest=0.03
)
_DARP = Tuning(
    mean_removed=12.0,
    longest_string=5.0,
    swap_chance=0.5,
    time_weight=0.5,
    hottest=0.5,
    coldest=0.02,
    moves=300.0,
    growth=1.1,
    kept=0.03,
    recombinations=(0.15, 0.3, 0.45, 0.6, 0.75, 0.9),
)
# Pick-up and delivery, with the fewest vehicles and no limits on rides.
_SMALL_PDPTW = Tuning(
    mean_removed=7.0,
    longest_string=3.0,
    swap_chance=0.5,
    blinks=0.1,
    time_weight=1.0,
    coldest=0.07,
    moves=500.0,
    growth=1.1,
    kept=0.1,
    pieces=30_000,
)
_LARGE_PDPTW = _DARP._replace(mean_removed=9.0, hottest=1.5, coldest=0.05)
# Lists of people make long runs, which differ more from one good plan to the next.
_WITH_RIDER_RULES = _DARP._replace(longest_string=6.0, hottest=1.5, coldest=0.05)


def tuning_for(problem: FleetProblem) -> Tuning:
    if problem.has_rider_rules:
        return _WITH_RIDER_RULES
    if problem.paired and problem.windows_alone and problem.fewest:
        if problem.size > MAX_FOR_RESTARTS:
            return _LARGE_PDPTW
        # Where some vehicles cost more than others, leaving people out would be the way to save.
        prices = problem.vehicles["fixed_cost"]
        return _SMALL_PDPTW._replace(passes_through_absences=bool(prices.min() == prices.max()))
    if problem.paired:
        return _DARP
    return _SMALL_VRPTW if problem.size <= MAX_FOR_RESTARTS else _LARGE_VRPTW
