"""The times to publish for cars that `schedule` has found feasible.

Its own times only show that the rules can be kept. They would have people set out needlessly early.
"""

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.daily.nodes import kind_of, person_of, sibling
from solvers.daily.problem import ALIGHT, BOARD, LEAVE, MEET, TIME_SLACK, ProblemData
from solvers.daily.schedule import SETTLED, idles_until, put_off_idling
from solvers.daily.state import SearchState
from solvers.jit.decorators import inline_kernel, inner_kernel

_SETTLING_ROUNDS = 50  # for each linked car


@inline_kernel
def _find_latest(
    data: ProblemData, state: SearchState, linked: Ints, minutes_to_meet: Floats
) -> None:
    """The mirror image of `schedule`: times start at their latest and are pulled earlier."""
    times = state.times
    for car in linked:
        for stop in state.stops[car, : state.cars[car]["size"]]:
            times[stop["node"]] = stop["latest"] - TIME_SLACK
    for _ in range(_SETTLING_ROUNDS * len(linked)):
        moved = False
        for car in linked:
            stops = state.stops[car]
            size = state.cars[car]["size"]
            for at in range(size - 1, -1, -1):
                node = stops[at]["node"]
                person = person_of(node)
                boarded = times[sibling(node, BOARD)]
                latest = np.inf
                if at < size - 1:
                    latest = times[stops[at + 1]["node"]] - stops[at]["minutes"]
                if kind_of(node) == LEAVE:
                    latest = min(latest, times[sibling(node, MEET)] - data.change_minutes)
                elif kind_of(node) == MEET:
                    latest = min(latest, boarded + minutes_to_meet[person])
                elif kind_of(node) == ALIGHT:
                    latest = min(latest, boarded + data.people[person]["max_ride"] + TIME_SLACK)
                if data.longest_idle < np.inf:
                    latest = min(latest, idles_until(state, node))
                if latest < times[node] - SETTLED:
                    times[node] = latest
                    moved = True
        if not moved:
            break


@inline_kernel
def _drive_straight_on(data: ProblemData, state: SearchState, car: int) -> None:
    """Makes each stop on arrival, unless that could lengthen someone's wait or limited ride."""
    stops = state.stops[car]
    for at in range(1, state.cars[car]["size"]):
        node = stops[at]["node"]
        person = data.people[person_of(node)]
        may_board_early = (
            state.seats[person_of(node)]["second_car"] < 0 and person["max_ride"] == np.inf
        )
        if kind_of(node) in (ALIGHT, LEAVE) or (kind_of(node) == BOARD and may_board_early):
            arrival = state.times[stops[at - 1]["node"]] + stops[at - 1]["minutes"]
            state.times[node] = max(person["earliest"], arrival)
    if data.longest_idle < np.inf:
        # Arriving early must not leave the car standing too long before a stop that stayed late.
        for at in range(state.cars[car]["size"] - 1, 0, -1):
            put_off_idling(state, stops[at]["node"])
        for at in range(1, state.cars[car]["size"]):
            arrival = state.times[stops[at - 1]["node"]] + stops[at - 1]["minutes"]
            state.times[stops[at]["node"]] = max(state.times[stops[at]["node"]], arrival)


@inner_kernel
def settle(data: ProblemData, state: SearchState, minutes_to_meet: Floats) -> None:
    """Turns the times of `schedule` into those to publish.

    Drivers leave home as late as they can, and nobody waits longer than was priced.
    `minutes_to_meet` is scratch space, by person, for the time from boarding to the second car.
    """
    linked = state.linked[: state.status[0]["linked"]]
    for car in linked:
        for stop in state.stops[car, : state.cars[car]["size"]]:
            node = stop["node"]
            if kind_of(node) == MEET:
                boarded = state.times[sibling(node, BOARD)]
                minutes_to_meet[person_of(node)] = state.times[node] - boarded
    _find_latest(data, state, linked, minutes_to_meet)
    for car in linked:
        _drive_straight_on(data, state, car)
