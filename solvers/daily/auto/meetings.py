"""A small move of its own: the point where a rider changes car is nudged."""

from solvers.arrays import Record
from solvers.daily.auto.neighbours import Neighbours
from solvers.daily.nodes import node_of
from solvers.daily.problem import LEAVE, MEET, NOBODY, SHORTEST_LEG, ProblemData
from solvers.daily.schedule import check
from solvers.daily.state import (
    DESTINATION,
    HOME,
    MEETING,
    SearchState,
    connect,
    copy_location,
    crow_flies,
    locate,
    locate_ends,
    touch,
)
from solvers.daily.transfer_geometry import is_real_transfer, keep_away
from solvers.jit.decorators import inline_kernel, inner_kernel
from solvers.jit.random_numbers import below, uniform


@inline_kernel
def _draw_new_meeting(
    data: ProblemData, state: SearchState, near: Neighbours, rider: int, current: Record
) -> None:
    """Puts a spot near the current meeting, or one of the rider's hubs, in `state.spots`."""
    meeting = state.spots[MEETING]
    random = state.random
    if data.anywhere:
        direct = crow_flies(state.spots[HOME], state.spots[DESTINATION])
        reach = direct * 0.4 * 0.003 ** uniform(random)  # coarse and fine steps are equally likely
        meeting["place"] = NOBODY
        meeting["x"] = current["x"] + reach * (uniform(random) - 0.5)
        meeting["y"] = current["y"] + reach * (uniform(random) - 0.5)
        keep_away(meeting, state.spots[HOME], SHORTEST_LEG * direct)
        keep_away(meeting, state.spots[DESTINATION], SHORTEST_LEG * direct)
    else:
        hub = near.hubs[rider, below(random, near.hubs.shape[1])]
        locate(data, meeting, hub if hub >= 0 else current["place"])


@inner_kernel
def move_meeting(data: ProblemData, state: SearchState, near: Neighbours, rider: int) -> bool:
    """Moves the point where the rider changes car. False if that is infeasible."""
    locate_ends(data, state, rider)
    meeting = state.spots[MEETING]
    first, second = state.seats[rider]["first_car"], state.seats[rider]["second_car"]
    for car in (first, second):
        touch(state, car)
        stops = state.stops[car]
        node = node_of(rider, LEAVE if car == first else MEET)
        at = 1
        while stops[at]["node"] != node:
            at += 1
        if car == first:
            _draw_new_meeting(data, state, near, rider, stops[at])
        copy_location(stops[at], meeting)
        connect(data, stops, at - 1)
        connect(data, stops, at)
    if not is_real_transfer(data, state.spots[HOME], state.spots[DESTINATION], meeting):
        return False
    return check(data, state, first, second)
