"""The recreate step of SISR: puts removed requests back one by one, each where it costs least.

As in Christiaens and Vanden Berghe (2020), the requests are first sorted by a key drawn at random.
A request that fits nowhere, or only for more than its penalty, becomes absent.

The loss that annealing will tolerate is drawn before the move. What is left of it caps the price
of each insertion, so most places are dismissed by distance alone and a hopeless move ends early.
On large problems a request usually tries only the routes of its neighbours.
"""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.fleet.auto.insertion import insert, is_time_feasible, price_ride, price_stop
from solvers.fleet.problem import ProblemData
from solvers.fleet.state import ABSENT, EMPTY_SIZE, SearchState
from solvers.jit.decorators import inline_kernel, inner_kernel
from solvers.jit.random_numbers import below, uniform

_WIDE_CHANCE = 0.04  # that a move tries every route
_FRESH_CHANCE = 0.02  # that a move starts by opening a route
_TIE_BREAK = 1e-3  # the noise on a sort key
_HEAD_START = 1e12  # more than any sort key


class SisrSettings(NamedTuple):
    """What ruin and recreate read, and never change."""

    nearest: Ints  # for each node, the others by nearness
    orders: Floats  # each row is a key to sort requests by
    mean_removed: float  # these four are as in `Tuning`
    longest_string: float
    swap_chance: float
    blinks: float
    neighbours_asked: int  # how many neighbours' routes a request tries; 0 for all routes
    moves_by_an_anchor: int  # how many ruins in a row are centred near one stop


@inline_kernel
def _tie_cost(data: ProblemData, state: SearchState, route: int, request: int) -> float:
    """What the side constraints charge for this route; infinite if they forbid it."""
    for other in data.together[request]:
        if other >= 0 and state.route_of[other] >= 0 and state.route_of[other] != route:
            return np.inf
    for other in data.apart[request]:
        if other >= 0 and state.route_of[other] == route:
            return np.inf
    wanted = data.requests[request]
    return float(wanted["move_cost"]) if wanted["previous_route"] != route else 0.0


@inline_kernel
def _look_at(data: ProblemData, state: SearchState, route: int, request: int) -> None:
    """Lets a route make an offer for the request, unless it has been asked already."""
    status = state.status[0]
    vehicle = state.routes[route]
    node = data.nodes[request]
    if vehicle["seen"] == status["looks"]:
        return
    vehicle["seen"] = status["looks"]
    extra = 0.0
    if vehicle["free_seats"] < node["seats"]:
        extra = (node["seats"] - max(0.0, vehicle["free_seats"])) * status["crowding"]
        if extra >= status["price"]:
            return
    if (
        vehicle["free_wheelchairs"] < node["wheelchairs"]
        or vehicle["size"] + 2 > state.slots.shape[1]
    ):
        return
    if vehicle["size"] == EMPTY_SIZE:
        extra += vehicle["fixed_cost"] if status["used"] < status["max_used"] else np.inf
        extra += state.slots[route, 0]["km"] * vehicle["km_cost"]
    if data.has_side_constraints:
        extra += _tie_cost(data, state, route, request)
    if extra < np.inf:
        if data.paired:
            price_ride(data, state, route, request, extra)
        else:
            price_stop(data, state, route, request, extra)


@inline_kernel
def _offer_holds(data: ProblemData, state: SearchState, request: int) -> bool:
    """Whether the place on offer passes the exact test, which also readies `trial`."""
    status = state.status[0]
    if not data.paired or (data.windows_alone and not status["thorough"]):
        return True  # the cheap tests were enough
    return is_time_feasible(data, state, status["route"], request, status["pickup"], status["drop"])


@inner_kernel
def place(
    data: ProblemData,
    state: SearchState,
    settings: SisrSettings,
    request: int,
    max_price: float,
    wide: bool,
    first_live: int,
    came_from: int,
) -> bool:
    """Inserts a request if that costs less than `max_price`, and returns whether it did.

    It tries the route that it `came_from`, whose offer is hard to beat and so spares work. Then it
    tries the changed routes, its neighbours' routes unless `wide`, and the live routes from
    `first_live` on.
    """
    status = state.status[0]
    touched = status["touched"]
    asked = 0 if wide else settings.neighbours_asked
    spares = status["live"] - first_live
    # The cheap tests of a ride are nearly exact, so at first only the winner gets the exact one.
    for trusting in (True, False):
        status["route"] = -1
        status["price"] = max_price
        status["trusting"] = trusting
        status["looks"] += 1
        status["work"] += (touched + asked + spares) // 2
        for index in range(-1, touched + asked + spares):
            if index < 0:
                route = came_from
            elif index < touched:
                route = state.touched[index]
            elif index < touched + asked:
                route = state.route_of[
                    data.nodes[settings.nearest[request, index - touched]]["request"]
                ]
            else:
                route = state.live[first_live + index - touched - asked]
            if route >= 0:
                _look_at(data, state, route, request)
        if status["route"] < 0:
            return False
        if _offer_holds(data, state, request):
            break
    insert(data, state, request)
    return True


@inline_kernel
def _sort_removed(state: SearchState, settings: SisrSettings) -> None:
    """Sorts the removed requests by one of the orders, drawn at random."""
    order = below(state.random, len(settings.orders))
    keys = state.sort_keys
    for index in range(state.status[0]["removed"]):
        request = state.removed[index]
        route = state.came_from[index]
        at = index
        key = settings.orders[order, request] + uniform(state.random) * _TIE_BREAK
        if route == ABSENT and order % 2 == 0:  # half of the orders put the unserved first
            key -= _HEAD_START
        while at > 0 and keys[at - 1] > key:
            keys[at] = keys[at - 1]
            state.removed[at] = state.removed[at - 1]
            state.came_from[at] = state.came_from[at - 1]
            at -= 1
        keys[at], state.removed[at], state.came_from[at] = key, request, route


@inline_kernel
def recreate(
    data: ProblemData, state: SearchState, settings: SisrSettings, tolerated: float, in_use: int
) -> bool:
    """Reinserts the removed, and returns whether the move's change is within what is `tolerated`.

    It gives up as soon as that is passed. The first `in_use` live routes had stops before the move.
    """
    status = state.status[0]
    _sort_removed(state, settings)
    wide = settings.neighbours_asked == 0 or uniform(state.random) < _WIDE_CHANCE
    first_live = 0 if wide else in_use
    # Nobody's cheapest place is a vehicle of their own, so now and then one is made to take it.
    if status["live"] > in_use and uniform(state.random) < _FRESH_CHANCE:
        status["route"] = -1
        status["price"] = np.inf
        status["trusting"] = True
        status["looks"] += 1
        _look_at(
            data,
            state,
            state.live[in_use + below(state.random, status["live"] - in_use)],
            state.removed[0],
        )
        if status["route"] >= 0 and _offer_holds(data, state, state.removed[0]):
            insert(data, state, state.removed[0])
    for index in range(status["removed"]):
        request = state.removed[index]
        if state.route_of[request] < 0:
            penalty = state.penalties[request]
            max_price = min(tolerated - status["change"], penalty)
            came_from = state.came_from[index]
            if not place(data, state, settings, request, max_price, wide, first_live, came_from):
                state.route_of[request] = ABSENT
                status["change"] += penalty
                if status["change"] > tolerated:
                    return False
    return bool(status["change"] <= tolerated)
