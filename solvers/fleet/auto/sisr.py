"""The compiled loop of SISR: ruin, recreate, then keep or undo. Also a plan's way in and out.

SISR is slack induction by string removals (Christiaens and Vanden Berghe, 2020). A move is kept
if it worsens the objective by less than -T ln U, for the temperature T and a uniform U. The
objective is the cost of the routes plus a penalty for each absent request; routes are never
infeasible between moves.

Each call runs for an amount of `work`, counted in slots looked at and not in seconds, so a run is
repeatable. All that must last from one call to the next is in the SearchState (see `state.py`).
"""

import numpy as np

from solvers.arrays import Flags, Floats, Ints
from solvers.common.annealing import tolerated_loss
from solvers.fleet.auto.recreate import SisrSettings, place, recreate
from solvers.fleet.auto.route_pool import RoutePool, remember
from solvers.fleet.auto.ruin import ruin, swap_tails
from solvers.fleet.problem import ProblemData
from solvers.fleet.schedule import refresh
from solvers.fleet.solution import Tours
from solvers.fleet.state import (
    ABSENT,
    EMPTY_SIZE,
    FOREIGN,
    MAX_SHOWN,
    SearchState,
    claim,
    connect,
    list_routes,
    put,
    undo,
)
from solvers.jit.decorators import inline_kernel, inner_kernel, kernel
from solvers.jit.random_numbers import uniform

_GAIN = 1e-7  # a smaller change is rounding
_WORK_PER_MOVE = 60


@inner_kernel
def _take_stock(data: ProblemData, state: SearchState) -> None:
    """Lists the absent requests, and sums their weight."""
    status = state.status[0]
    status["absent"] = 0
    status["missing"] = 0.0
    for index in range(status["members"]):
        request = state.members[index]
        if state.route_of[request] == ABSENT:
            state.absent[status["absent"]] = request
            status["absent"] += 1
            status["missing"] += data.requests[request]["weight"]


@inner_kernel
def _lay_out(data: ProblemData, state: SearchState, route: int, depot: int, stops: Ints) -> bool:
    """Fills a route with these stops between its depots, and returns whether it is feasible."""
    vehicle, slots = state.routes[route], state.slots[route]
    vehicle["size"] = len(stops) + EMPTY_SIZE
    vehicle["cost"] = 0.0
    put(data, slots[0], depot)
    for at in range(len(stops) + 1):
        put(data, slots[at + 1], stops[at] if at < len(stops) else depot + 1)
        connect(data, slots[at], slots[at + 1])
    return refresh(data, state, route)


@kernel
def load(
    data: ProblemData, state: SearchState, tours: Tours, routes: Flags, requests: Flags
) -> None:
    """Gives the state these routes and requests. An infeasible or overlong route is emptied."""
    status = state.status[0]
    first_depot = len(data.nodes) - 2 * len(routes)
    status["members"] = 0
    status["cost"] = 0.0
    for request in range(len(requests)):
        state.route_of[request] = ABSENT if requests[request] else FOREIGN
        state.penalties[request] = status["penalty"] * data.requests[request]["weight"]
        if requests[request]:
            state.members[status["members"]] = request
            status["members"] += 1
    for route in range(len(routes)):
        vehicle = state.routes[route]
        first = tours.first[route]
        stops = tours.first[route + 1] - first
        if not routes[route] or stops + EMPTY_SIZE > state.slots.shape[1]:
            stops = 0
        depot = first_depot + 2 * route
        feasible = _lay_out(data, state, route, depot, tours.nodes[first : first + stops])
        if not feasible:
            feasible = _lay_out(data, state, route, depot, tours.nodes[first:first])
        vehicle["owned"] = feasible and routes[route]
        claim(data, state, route)
        status["cost"] += vehicle["cost"]
    list_routes(state.routes, state.live, status)
    _take_stock(data, state)


@kernel
def unload(state: SearchState, tours: Tours) -> None:
    """Writes the state's routes into `tours`, which has room for every node."""
    filled = 0
    for route in range(len(state.routes)):
        for at in range(1, state.routes[route]["size"] - 1):
            tours.nodes[filled] = state.slots[route, at]["node"]
            filled += 1
        tours.first[route + 1] = filled


@inner_kernel
def _add(
    data: ProblemData,
    state: SearchState,
    settings: SisrSettings,
    request: int,
    max_price: float,
    first_live: int,
) -> bool:
    """Inserts an absent request for good, on a neighbour's route or one from `first_live` on."""
    status = state.status[0]
    status["number"] += 1
    status["touched"] = 0
    status["change"] = 0.0
    used = status["used"]
    placed = place(data, state, settings, request, max_price, first_live == 0, first_live, ABSENT)
    status["cost"] += status["change"]
    if status["used"] != used:
        list_routes(state.routes, state.live, status)
    return placed


@kernel
def fill(
    data: ProblemData,
    state: SearchState,
    settings: SisrSettings,
    order: Ints,
    done: int,
    work: int,
    thorough: bool,
    hurried: bool,
    joining_prices: Floats,
) -> int:
    """Inserts absent requests in this order, from `done` on. Returns how far it got.

    With `joining_prices`, each is followed by those of its neighbours who can join for so little.
    That fills a run before others use up its time, and spares most requests a look at every route.
    """
    status = state.status[0]
    status["work"] = 0
    status["blinks"] = 0.0
    status["thorough"] = thorough
    while done < len(order) and status["work"] < work:
        request = order[done]
        done += 1
        if state.route_of[request] != ABSENT:
            continue
        placed = hurried and _add(data, state, settings, request, np.inf, status["used"])
        placed = placed or _add(data, state, settings, request, np.inf, 0)
        if placed and len(joining_prices):
            for node in settings.nearest[request]:
                other = data.nodes[node]["request"]
                if state.route_of[other] == ABSENT:
                    _add(data, state, settings, other, joining_prices[other], status["live"])
    _take_stock(data, state)
    return done


@inner_kernel
def _keep(data: ProblemData, state: SearchState) -> None:
    """Accepts the move: brings the cost, and the lists that it may have changed, up to date."""
    status = state.status[0]
    routes_changed = False
    absent_changed = False
    for entry in range(status["touched"]):
        before, after = state.saved_routes[entry], state.routes[state.touched[entry]]
        status["cost"] += after["cost"] - before["cost"]
        if (before["size"] == EMPTY_SIZE) != (after["size"] == EMPTY_SIZE):
            routes_changed = True
    for index in range(status["removed"]):
        was_absent = state.came_from[index] == ABSENT
        is_absent = state.route_of[state.removed[index]] == ABSENT
        if was_absent != is_absent:
            absent_changed = True
    if abs(status["change"]) > _GAIN:
        status["shown_count"] = min(status["removed"], MAX_SHOWN)
        status["shown_change"] = status["change"]
        for index in range(status["shown_count"]):
            status["shown"][index] = state.removed[index]
    if routes_changed:
        list_routes(state.routes, state.live, status)
    if absent_changed:
        _take_stock(data, state)


@inline_kernel
def _pool_routes(state: SearchState, pool: RoutePool, worth_keeping: float) -> None:
    """Remembers the routes of a good plan. They are of use even if it leaves someone out."""
    status = state.status[0]
    objective = status["cost"] + status["waived"] * status["max_used"]
    for index in range(status["absent"]):
        objective += state.penalties[state.absent[index]]
    if objective < worth_keeping:
        for index in range(status["used"]):
            remember(pool, state, state.live[index], objective)


@inline_kernel
def _raise_penalties(state: SearchState) -> None:
    """Makes the absent dearer to leave out, so that in time others give way to them.

    The more of them there are, the slower it goes. At a steady rate, each would soon push out
    several others, and the plan would fall apart faster than annealing could mend it.
    """
    status = state.status[0]
    for index in range(status["absent"]):
        state.penalties[state.absent[index]] += status["urgency"] / status["absent"] ** 2


@kernel
def anneal(
    data: ProblemData,
    state: SearchState,
    settings: SisrSettings,
    pool: RoutePool,
    best: Tours,
    temperature: float,
    worth_keeping: float,
    until_whole: bool,
    work: int,
) -> None:
    """Makes moves at one temperature until `work` is spent, and writes each incumbent to `best`.

    With `until_whole`, the call ends once nobody is absent. Routes of plans whose objective is
    below `worth_keeping` go into the pool.
    """
    status = state.status[0]
    status["work"] = 0
    status["blinks"] = settings.blinks
    status["thorough"] = False
    while status["work"] < work and status["members"] > 0:
        status["number"] += 1
        status["work"] += _WORK_PER_MOVE
        status["touched"] = 0
        status["removed"] = 0
        status["change"] = 0.0
        tolerated = tolerated_loss(state.random, temperature)
        in_use = status["used"]
        feasible = ruin(data, state, settings)
        swaps = feasible and status["touched"] > 0 and uniform(state.random) < settings.swap_chance
        if swaps:
            feasible = swap_tails(data, state)
        if feasible and recreate(data, state, settings, tolerated, in_use):
            _keep(data, state)
            objective = status["cost"] + status["waived"] * status["used"]
            objective += status["penalty"] * status["missing"]
            if objective < status["best"] - _GAIN:
                status["best"] = objective
                unload(state, best)
            if worth_keeping > -np.inf and abs(status["change"]) > _GAIN:
                _pool_routes(state, pool, worth_keeping)
        else:
            undo(data, state)
            if swaps:  # the tails changed routes without being listed as removed
                for entry in range(status["touched"]):
                    claim(data, state, state.touched[entry])
        if until_whole and status["absent"] == 0:
            return
        if status["urgency"] > 0:
            _raise_penalties(state)
