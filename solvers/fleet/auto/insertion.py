"""Prices the best place for a request on a route, and puts it there.

This is the greedy insertion with blinks of SISR (Christiaens and Vanden Berghe, 2020): each place
that would be the best so far is overlooked with a small chance. A place is named by the slots that
the new pick-up and drop-off would follow, and the best is kept in the status as the offer.

With windows alone, the cached `leaves` and `latest` and the load decide a place. Where rides or
duties are limited, those and the patience of the people aboard are only necessary conditions;
`is_time_feasible` decides, by scheduling a copy of the route in `trial`. Inserting such a ride
takes that copy, so the place must be the last that passed the test, with no test since.
"""

import numpy as np

from solvers.arrays import Record, Records
from solvers.fleet.problem import ProblemData
from solvers.fleet.rider_rules import suits_riders
from solvers.fleet.schedule import (
    find_earliest,
    finish_timing,
    refresh,
    reprice,
    sweep_backward,
    sweep_forward,
)
from solvers.fleet.state import EMPTY_SIZE, SearchState, connect, put, touch
from solvers.jit.decorators import inline_kernel, inner_kernel
from solvers.jit.random_numbers import uniform

_LONGEST_THOROUGH = 40  # slots; trying every place exactly takes cubic time


@inline_kernel
def _spliced(
    data: ProblemData,
    source: Records,
    target: Records,
    size: int,
    request: int,
    pickup: int,
    drop: int,
) -> int:
    """Copies slots with the request put in after these two positions, and returns the new size.

    `target` must already hold the slots up to `pickup`. It may be `source`.
    """
    extra = 2 if data.paired else 1
    for at in range(size - 1, drop, -1):
        target[at + extra] = source[at]
    if data.paired:
        for at in range(drop, pickup, -1):
            target[at + 1] = source[at]
        put(data, target[drop + 2], request + len(data.requests))
    put(data, target[pickup + 1], request)
    connect(data, target[pickup], target[pickup + 1])
    connect(data, target[pickup + 1], target[pickup + 2])
    if data.paired:
        connect(data, target[drop + 1], target[drop + 2])
        connect(data, target[drop + 2], target[drop + 3])
    return size + extra


@inner_kernel
def is_time_feasible(
    data: ProblemData, state: SearchState, route: int, request: int, pickup: int, drop: int
) -> bool:
    """Whether the route has a schedule with the request at this place. It is left in `trial`."""
    slots, vehicle = state.slots[route], state.routes[route]
    for at in range(pickup + 1):
        state.trial[at] = slots[at]
    size = _spliced(data, slots, state.trial, vehicle["size"], request, pickup, drop)
    state.status[0]["work"] += 4 * size
    duty = vehicle["duty"]
    in_time = find_earliest(
        data.nodes, len(data.requests), state.trial, size, state.positions, duty
    )
    if in_time and data.has_rider_rules:
        state.status[0]["work"] += 2 * size
        return suits_riders(data, state.trial, size, state.positions, duty, state.timings)
    return in_time


@inline_kernel
def _offer(state: SearchState, route: int, pickup: int, drop: int, price: float) -> None:
    status = state.status[0]
    status["route"] = route
    status["pickup"] = pickup
    status["drop"] = drop
    status["price"] = price


@inline_kernel
def price_stop(
    data: ProblemData, state: SearchState, route: int, request: int, extra: float
) -> None:
    """Offers the cheapest place for a request that stays aboard, if it beats the offer so far.

    `extra` is what using this route costs besides the detour.
    """
    status = state.status[0]
    vehicle = state.routes[route]
    slots = state.slots[route]
    node = data.nodes[request]
    place = node["place"]
    at = 0
    last = vehicle["size"] - 1
    done = node["opens"] + node["service"]
    closes = node["closes"]
    # Skip the places whose next stop must be served before this one can be.
    while at < last and slots[at + 1]["latest"] < done:
        at += 1
    max_km = (status["price"] - extra) / vehicle["km_cost"]
    first = at
    while at < last and slots[at]["leaves"] <= closes:
        before, after = slots[at], slots[at + 1]
        km = (
            data.inward[place, before["place"]]
            + data.distance[place, after["place"]]
            - before["km"]
        )
        if km < max_km:
            starts = max(node["opens"], before["leaves"] + data.time[before["place"], place])
            arrives = starts + node["service"] + data.time[place, after["place"]]
            if (
                starts <= closes
                and arrives <= after["latest"]
                and uniform(state.random) >= status["blinks"]
                and (
                    vehicle["duty"] == np.inf
                    or is_time_feasible(data, state, route, request, at, at)
                )
            ):
                _offer(state, route, at, at, km * vehicle["km_cost"] + extra)
                max_km = km
        at += 1
    status["work"] += 4 + at - first


@inner_kernel
def price_ride(
    data: ProblemData, state: SearchState, route: int, request: int, extra: float
) -> None:
    """Offers the cheapest places for a pick-up and its drop-off, if they beat the offer so far.

    Cheap tests come first, and the exact one last.
    """
    status = state.status[0]
    vehicle = state.routes[route]
    slots = state.slots[route]
    cargo = state.cargo[route]
    pickup, drop = data.nodes[request], data.nodes[request + len(data.requests)]
    origin = pickup["place"]
    end = drop["place"]
    last = vehicle["size"] - 1
    distance, inward, time = data.distance, data.inward, data.time
    # The cheap tests assume that a stop never saves time. Infinite grace turns them off.
    grace = np.inf if status["thorough"] and last < _LONGEST_THOROUGH else 0.0
    max_km = (status["price"] - extra) / vehicle["km_cost"]
    work = 4
    max_seats = vehicle["seats"] - pickup["seats"]
    max_wheelchairs = vehicle["wheelchairs"] - pickup["wheelchairs"]
    for first in range(last):
        before, after = slots[first], slots[first + 1]
        if before["leaves"] > pickup["closes"] + grace:
            break
        if after["latest"] + grace < pickup["opens"] + pickup["service"]:
            continue
        work += 2
        # The detour as far as the pick-up, and with the leg on to the next stop as well.
        km_in = inward[origin, before["place"]] - before["km"]
        km_around = km_in + distance[origin, after["place"]]
        if km_around >= max_km + grace:
            continue
        boards = max(pickup["opens"], before["leaves"] + time[before["place"], origin])
        if boards > pickup["closes"] + grace:
            continue
        delay = time[before["place"], origin] + pickup["service"] - before["minutes"]
        # Carry the rider along the route: the last place, when it is left, and the ride so far.
        place = origin
        leaves = boards + pickup["service"]
        aboard = pickup["service"]
        for at in range(first, last):
            work += 3
            if cargo[at]["seats"] > max_seats or cargo[at]["wheelchairs"] > max_wheelchairs:
                break
            onward = slots[at + 1]
            to_end = time[place, end]
            km = inward[end, place] + distance[end, onward["place"]]
            km += km_in if at == first else km_around - slots[at]["km"]
            if km < max_km and aboard + to_end <= pickup["ride"]:
                alights = max(drop["opens"], leaves + to_end)
                from_end = drop["service"] + time[end, onward["place"]]
                detour = to_end + from_end + (delay if at == first else -slots[at]["minutes"])
                if (
                    alights <= drop["closes"] + grace
                    and alights + from_end <= onward["latest"] + grace
                    and detour <= cargo[at]["patience"] + grace
                    and uniform(state.random) >= status["blinks"]
                ):
                    if status["trusting"] or is_time_feasible(
                        data, state, route, request, first, at
                    ):
                        _offer(state, route, first, at, km * vehicle["km_cost"] + extra)
                        max_km = km
                    elif (
                        onward["place"] == end
                        and data.nodes[onward["node"]]["service"] == 0
                        and grace == 0
                    ):
                        break  # the places behind the others who get off here are no better
            # Stay aboard past the next stop, unless that makes anyone late or passes their own.
            if place == end and data.common_sense and onward["place"] != end:
                break
            minutes = time[origin, onward["place"]] if at == first else slots[at]["minutes"]
            service = data.nodes[onward["node"]]["service"]
            if leaves + minutes > onward["latest"] + grace:
                break
            if at == first and delay + minutes > cargo[at]["patience"] + grace:
                break
            place = onward["place"]
            aboard = aboard + minutes + service
            leaves = max(onward["leaves"], leaves + minutes + service)
            if aboard > pickup["ride"] or leaves > drop["closes"] + grace:
                break
    status["work"] += work


@inline_kernel
def _take_aboard(cargo: Records, node: Record, pickup: int, drop: int, size: int) -> None:
    """Shifts the cargo to suit two new slots, and adds the node's load between them."""
    for at in range(size - 1, drop - 1, -1):
        cargo[at] = cargo[at - 2]
    for at in range(drop - 1, pickup - 1, -1):
        cargo[at] = cargo[at - 1]
        cargo[at]["seats"] += node["seats"]
        cargo[at]["wheelchairs"] += node["wheelchairs"]


@inline_kernel
def insert(data: ProblemData, state: SearchState, request: int) -> None:
    """Puts a request at the place on offer. For a limited ride, `trial` must hold the route."""
    status = state.status[0]
    route = status["route"]
    at, drop = status["pickup"], status["drop"]
    touch(data, state, route)
    vehicle, slots = state.routes[route], state.slots[route]
    if vehicle["size"] == EMPTY_SIZE:
        status["used"] += 1
    state.route_of[request] = route
    if data.paired and not data.windows_alone:
        vehicle["size"] += 2
        for position in range(vehicle["size"]):
            slots[position] = state.trial[position]
        reprice(data, state, route)
        finish_timing(data, state, route)
        status["work"] += 4 * vehicle["size"]
        return
    vehicle["size"] = _spliced(data, slots, slots, vehicle["size"], request, at, drop)
    if vehicle["duty"] < np.inf:
        refresh(data, state, route)
        return
    node = data.nodes[request]
    last = drop + 2 if data.paired else at + 1
    sweep_forward(data.nodes, slots, at + 1, last, vehicle["size"])
    sweep_backward(data.nodes, slots, at + 1, last)
    if data.paired:
        _take_aboard(state.cargo[route], node, at + 1, last, vehicle["size"])
    else:
        vehicle["free_seats"] -= node["seats"]
        vehicle["free_wheelchairs"] -= node["wheelchairs"]
    vehicle["cost"] += status["price"]
    status["change"] += status["price"]
    status["work"] += vehicle["size"]
