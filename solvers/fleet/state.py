"""One worker's working copy of a plan, and how a move on it is undone.

A route is a row of slots: its start depot, its stops, and its end depot, so an empty one has size
2. Each slot caches the leg to the next and the bounds on its time, which lets an insertion be
priced from its two neighbours. Between moves every owned route is feasible, but for any crowding
that has a price. Its cache is up to date, and `route_of` agrees with the slots.

A move changes routes in place. It calls `touch` before the first change to each, which saves a
copy for `undo`. Flags that last for one move are stamped with the move's number, so that they
never have to be cleared.
"""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Ints, Record, Records, Words, record_type
from solvers.fleet.problem import FleetProblem, ProblemData
from solvers.jit.decorators import inline_kernel, inner_kernel
from solvers.jit.random_numbers import new_state

# Where a request is, if not on a route.
ABSENT = -1  # unserved
REMOVED = -2  # taken out by the move in hand
FOREIGN = -3  # in another worker's share of the plan

EMPTY_SIZE = 2  # the slots of a route with no stops: its depots
MAX_REMOVED = 120  # a ruin starts no new string once it has removed this many requests
MAX_SHOWN = 40
_SLOTS_AFFORDED = 1_000_000

# `leaves` is the earliest departure and `latest` the latest start. `km` and `minutes` lead on.
SLOT = record_type(
    node=np.int32,
    place=np.int32,
    leaves=np.float64,
    latest=np.float64,
    km=np.float64,
    minutes=np.float64,
)
# On leaving a slot: who is aboard, and the least that any of them could still be delayed.
CARGO = record_type(seats=np.float64, wheelchairs=np.float64, patience=np.float64)
# For the riders' rules. Service at a slot starts between `early` and `late`, and the next at least
# `onward` later. It starts at most `ride` after the slot `boarded`, and `halt` after `since`.
TIMING = record_type(
    early=np.float64,
    late=np.float64,
    onward=np.float64,
    ride=np.float64,
    halt=np.float64,
    boarded=np.int64,
    since=np.int64,
)
ROUTE = record_type(
    size=np.int64,  # slots in use, the depots included
    free_seats=np.float64,  # at the end of the route, so it binds only if nobody is dropped off
    seen=np.int64,  # the last of `looks` that priced this route
    km_cost=np.float64,
    free_wheelchairs=np.float64,
    cost=np.float64,
    fixed_cost=np.float64,
    seats=np.float64,
    wheelchairs=np.float64,
    duty=np.float64,
    kind=np.int64,  # the first vehicle that could stand in for this one
    touched=np.int64,  # the last move that saved it
    ruined=np.int64,  # the last move that removed a string from it
    gap=np.int64,  # the slot at which that string began
    listed=np.bool_,  # on the first of a kind: an empty one of the kind is in `live`
    owned=np.bool_,  # this worker may use it
)
STATUS = record_type(
    number=np.int64,  # of the move in hand
    work=np.int64,  # effort spent in this slice, which stands in for the clock
    looks=np.int64,  # searches for a place so far
    change=np.float64,  # in the objective, by the move in hand
    cost=np.float64,  # of the owned routes
    missing=np.float64,  # the weight of the absent requests
    best=np.float64,  # the incumbent's objective
    # The lengths in use of the state's arrays of these names.
    touched=np.int64,
    removed=np.int64,
    live=np.int64,
    absent=np.int64,
    members=np.int64,
    anchor=np.int64,  # the stop near which ruins are centred for now
    used=np.int64,  # routes with stops
    max_used=np.int64,
    thorough=np.bool_,  # skip the cheap tests that take travel times to be metric
    trusting=np.bool_,  # offer a place for a ride without the exact test
    blinks=np.float64,  # the chance of overlooking a place
    waived=np.float64,  # of each route's fixed cost; the incumbent's objective still counts it
    urgency=np.float64,  # how fast an absent request's penalty grows
    crowding=np.float64,  # the price of each seat too many on a route; infinite if none may be
    penalty=np.float64,  # for each unit of weight that is absent
    # The best place offered so far: the slots that the new stops would follow, and its price.
    route=np.int64,
    pickup=np.int64,
    drop=np.int64,
    price=np.float64,
    # The last move that was kept and made a difference.
    shown=(np.int64, MAX_SHOWN),
    shown_count=np.int64,
    shown_change=np.float64,
)


class SearchState(NamedTuple):
    """A worker's plan and all of its scratch space."""

    status: Records  # one STATUS
    routes: Records  # a ROUTE for each vehicle
    slots: Records  # by route and position
    cargo: Records  # likewise, but only if requests are paired
    route_of: Ints  # for each request: its route, ABSENT, REMOVED or FOREIGN
    live: Ints  # the routes in use, then an empty one of each kind
    touched: Ints  # the routes that the move has changed; the next three are in the same order
    saved_routes: Records
    saved_slots: Records
    saved_cargo: Records
    removed: Ints  # the requests that the move took out; the next two are in the same order
    came_from: Ints
    sort_keys: Floats
    members: Ints  # the requests that are not FOREIGN
    absent: Ints
    penalties: Floats  # for each request, the price of leaving it out
    trial: Records  # slots on their way into a route
    timings: Records  # of the route whose riders' rules are being checked
    positions: Ints  # for each request, the slot of the end of its ride that a sweep meets first
    random: Words


def new_search_state(problem: FleetProblem, seed: int, stream: int) -> SearchState:
    vehicles = problem.vehicles
    size, count = problem.size, len(vehicles)
    width = min(problem.first_depot + 2, max(256, _SLOTS_AFFORDED // count)) + 2
    if width % 2 == 0:
        width += 1  # rows a power of two apart would compete for the same cache lines
    cargo_width = width if problem.paired else 0
    routes = np.zeros(count, ROUTE)
    for name in "km_cost", "fixed_cost", "seats", "wheelchairs":
        routes[name] = vehicles[name]
    routes["fixed_cost"] += problem.vehicle_premium
    routes["duty"] = problem.duties
    routes["kind"] = problem.kinds
    status = np.zeros(1, STATUS)
    status["crowding"] = np.inf
    status["penalty"] = problem.unserved_penalty
    status["max_used"] = count
    return SearchState(
        status=status,
        routes=routes,
        slots=np.empty((count, width), SLOT),
        cargo=np.empty((count, cargo_width), CARGO),
        route_of=np.zeros(size, np.int64),
        live=np.zeros(count, np.int64),
        touched=np.zeros(count, np.int64),
        saved_routes=routes.copy(),
        saved_slots=np.empty((count, width), SLOT),
        saved_cargo=np.empty((count, cargo_width), CARGO),
        removed=np.zeros(size, np.int64),
        came_from=np.zeros(size, np.int64),
        sort_keys=np.zeros(size),
        members=np.zeros(size, np.int64),
        absent=np.zeros(size, np.int64),
        penalties=np.zeros(size),
        trial=np.zeros(2 * width, SLOT),
        timings=np.zeros(2 * width, TIMING),
        positions=np.zeros(size, np.int64),
        random=new_state(seed, stream),
    )


@inline_kernel
def connect(data: ProblemData, slot: Record, following: Record) -> None:
    """Caches the leg from a slot to the one that follows it."""
    slot["km"] = data.distance[slot["place"], following["place"]]
    slot["minutes"] = data.time[slot["place"], following["place"]]


@inline_kernel
def put(data: ProblemData, slot: Record, node: int) -> None:
    """Puts a node in a slot, with no leg onward yet."""
    slot["node"], slot["place"] = node, data.nodes[node]["place"]
    slot["km"] = slot["minutes"] = 0.0


@inline_kernel
def recount_used(status: Record, old_size: int, new_size: int) -> None:
    """Keeps the count of routes in use right when one of them changes size."""
    if old_size == EMPTY_SIZE and new_size > EMPTY_SIZE:
        status["used"] += 1
    elif old_size > EMPTY_SIZE and new_size == EMPTY_SIZE:
        status["used"] -= 1


@inline_kernel
def is_empty_after(data: ProblemData, state: SearchState, route: int, at: int) -> bool:
    """Whether nobody who has a drop-off to come is aboard on leaving a slot."""
    if not data.paired:
        return True
    cargo = state.cargo[route, at]
    return bool(cargo["seats"] + cargo["wheelchairs"] == 0)


@inline_kernel
def touch(data: ProblemData, state: SearchState, route: int) -> None:
    """Saves a route for `undo`, once a move. Call it before changing the route."""
    status = state.status[0]
    if state.routes[route]["touched"] != status["number"]:
        state.routes[route]["touched"] = status["number"]
        entry = status["touched"]
        status["touched"] = entry + 1
        state.touched[entry] = route
        state.saved_routes[entry] = state.routes[route]
        for at in range(state.routes[route]["size"]):
            state.saved_slots[entry, at] = state.slots[route, at]
        if data.paired:
            for at in range(state.routes[route]["size"]):
                state.saved_cargo[entry, at] = state.cargo[route, at]


@inline_kernel
def undo(data: ProblemData, state: SearchState) -> None:
    """Restores the touched routes, and sends the removed requests back to where they were."""
    status = state.status[0]
    for entry in range(status["touched"]):
        route = state.touched[entry]
        size = state.saved_routes[entry]["size"]
        recount_used(status, state.routes[route]["size"], size)
        state.routes[route] = state.saved_routes[entry]
        for at in range(size):
            state.slots[route, at] = state.saved_slots[entry, at]
        if data.paired:
            for at in range(size):
                state.cargo[route, at] = state.saved_cargo[entry, at]
    for index in range(status["removed"]):
        state.route_of[state.removed[index]] = state.came_from[index]


@inline_kernel
def claim(data: ProblemData, state: SearchState, route: int) -> None:
    """Notes that the route's requests are on it."""
    for at in range(1, state.routes[route]["size"] - 1):
        state.route_of[data.nodes[state.slots[route, at]["node"]]["request"]] = route


@inner_kernel
def list_routes(routes: Records, live: Ints, status: Record) -> None:
    """Fills `live` with the owned routes in use, then the first empty one of each kind."""
    status["live"] = 0
    for route in range(len(routes)):
        routes[route]["listed"] = False
        if routes[route]["owned"] and routes[route]["size"] > EMPTY_SIZE:
            live[status["live"]] = route
            status["live"] += 1
    status["used"] = status["live"]
    for route in range(len(routes)):
        first = routes[routes[route]["kind"]]
        if routes[route]["owned"] and routes[route]["size"] == EMPTY_SIZE and not first["listed"]:
            first["listed"] = True
            live[status["live"]] = route
            status["live"] += 1
