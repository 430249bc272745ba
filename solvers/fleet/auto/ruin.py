"""The ruin step of SISR: removes strings of stops from neighbouring routes.

The method is the adjacent string removal of Christiaens and Vanden Berghe (2020). It walks the
neighbours of a seed stop, and from each route that it meets it removes one string through that
neighbour. With strings of up to L stops and a target of c in all, it takes up to 4c / (1 + L) - 1
strings. Removing either end of a ride removes both, and partners on the same route go too.

Our additions are that nearby unserved requests join the removed, and that two routes may exchange
their tails (2-opt*) across the gaps. Each changed route is touched first and refreshed after. A
kernel that returns False leaves a state that is fit only for `undo`.
"""

import numpy as np

from solvers.fleet.auto.recreate import SisrSettings
from solvers.fleet.problem import ProblemData
from solvers.fleet.schedule import refresh
from solvers.fleet.state import (
    ABSENT,
    EMPTY_SIZE,
    FOREIGN,
    MAX_REMOVED,
    REMOVED,
    SearchState,
    claim,
    connect,
    is_empty_after,
    recount_used,
    touch,
)
from solvers.jit.decorators import inline_kernel, inner_kernel
from solvers.jit.random_numbers import below, uniform

_MAX_RETRIED = 3  # unserved requests that one move takes up
_SPLIT_CHANCE = 0.5  # that a string spares a stretch in its middle
_SPLIT_GROWTH = 0.9  # the chance that the stretch grows by another stop
_ABSENT_SEED_CHANCE = 0.3
_SEEDS_BY_AN_ANCHOR = 12
_ANY_PARTNER_CHANCE = 0.2  # that tails are exchanged with any route, ruined or not


@inline_kernel
def _take_out(state: SearchState, request: int) -> None:
    """Lists a request as removed, unless it is so already or is another worker's."""
    status = state.status[0]
    if state.route_of[request] >= ABSENT:
        if state.route_of[request] == ABSENT:
            status["change"] -= state.penalties[request]
        state.removed[status["removed"]] = request
        state.came_from[status["removed"]] = state.route_of[request]
        state.route_of[request] = REMOVED
        status["removed"] += 1


@inline_kernel
def _remove_string(
    data: ProblemData, state: SearchState, route: int, node: int, longest: float
) -> bool:
    """Removes a string through this node, and returns whether the route is still feasible.

    A split string spares a stretch in its middle.
    """
    touch(data, state, route)
    vehicle = state.routes[route]
    slots = state.slots[route]
    random = state.random
    stops = vehicle["size"] - EMPTY_SIZE
    middle = 1
    while slots[middle]["node"] != node:
        middle += 1
    length = min(stops, 1 + int(uniform(random) * min(stops, longest)))
    spared = 0
    if 1 < length < stops and uniform(random) < _SPLIT_CHANCE:
        spared = 1
        while length + spared < stops and uniform(random) < _SPLIT_GROWTH:
            spared += 1
    span = length + spared
    lowest = max(1, middle - span + 1)
    first = lowest + below(random, min(middle, stops - span + 1) - lowest + 1)
    first_spared = first + 1 + below(random, length - 1)
    for at in range(first, first + span):
        if not first_spared <= at < first_spared + spared:
            request = data.nodes[slots[at]["node"]]["request"]
            _take_out(state, request)
            for other in data.together[request]:
                if other >= 0 and state.route_of[other] == route:
                    _take_out(state, other)
    # Close up. The other end of a ride, or a partner, may lie before the string.
    kept = 1 if data.paired or data.has_side_constraints else first
    skipped = False
    for at in range(kept, stops + 2):
        if at == first:
            vehicle["gap"] = kept
        if at <= stops and state.route_of[data.nodes[slots[at]["node"]]["request"]] == REMOVED:
            skipped = True
            continue
        slots[kept] = slots[at]
        if skipped:
            connect(data, slots[kept - 1], slots[kept])
        kept += 1
        skipped = False
    vehicle["size"] = kept
    vehicle["ruined"] = state.status[0]["number"]
    if kept == EMPTY_SIZE:
        state.status[0]["used"] -= 1
    return refresh(data, state, route)


@inline_kernel
def _seed(data: ProblemData, state: SearchState, settings: SisrSettings) -> int:
    """The stop to centre a ruin on.

    On a large problem, seeds stay by one anchor for many moves. Its neighbours' rows of the
    matrices then stay in the processor's cache, and fetching them is most of a move's time.
    """
    status, random = state.status[0], state.random
    either_end = len(data.requests) * below(random, 2 if data.paired else 1)
    if status["absent"] > 0 and uniform(random) < _ABSENT_SEED_CHANCE:
        return int(state.absent[below(random, status["absent"])] + either_end)
    is_foreign = state.route_of[data.nodes[status["anchor"]]["request"]] == FOREIGN
    if is_foreign or status["number"] % settings.moves_by_an_anchor == 0:
        status["anchor"] = state.members[below(random, status["members"])] + either_end
    choice = min(_SEEDS_BY_AN_ANCHOR, settings.moves_by_an_anchor)
    return int(settings.nearest[status["anchor"], below(random, choice)])


@inline_kernel
def ruin(data: ProblemData, state: SearchState, settings: SisrSettings) -> bool:
    """Removes strings around a random seed.

    False if nothing was removed, or if a route cannot do without what was, as times need not be
    metric.
    """
    status = state.status[0]
    random = state.random
    members = status["members"]
    per_request = 2 if data.paired else 1
    longest = min(settings.longest_string, per_request * members / max(1, status["used"]))
    strings = 1 + int(uniform(random) * max(1.0, 4 * settings.mean_removed / (1 + longest) - 1))
    retried = 0
    for node in settings.nearest[_seed(data, state, settings)]:
        request = data.nodes[node]["request"]
        route = state.route_of[request]
        if route == ABSENT and retried < _MAX_RETRIED:
            _take_out(state, request)
            retried += 1
        elif route >= 0 and state.routes[route]["ruined"] != status["number"]:
            if not _remove_string(data, state, route, node, longest):
                return False
            strings -= 1
            if strings == 0 or status["removed"] >= MAX_REMOVED:
                break
    return bool(status["removed"] > 0)


@inline_kernel
def _best_cut(data: ProblemData, state: SearchState, one: int, cut: int, other: int) -> int:
    """Where the other route could exchange its tail for the one from `cut` on; 0 if nowhere."""
    own = state.slots[one]
    theirs = state.slots[other]
    size = state.routes[other]["size"]
    head, tail = own[cut - 1], own[cut]
    best = 0
    least = np.inf
    excess = 0.0  # the seats that the other route would gain
    for at in range(cut, state.routes[one]["size"] - 1):
        excess += data.nodes[own[at]["node"]]["seats"]
    for at in range(size - 1, 0, -1):
        excess -= data.nodes[theirs[at]["node"]]["seats"]
        before, after = theirs[at - 1], theirs[at]
        crowded = max(0.0, -state.routes[one]["free_seats"] - excess)
        crowded += max(0.0, excess - state.routes[other]["free_seats"])
        price = crowded * state.status[0]["crowding"] if crowded > 0 else 0.0
        if (
            price < np.inf
            and is_empty_after(data, state, other, at - 1)
            and head["leaves"] + data.time[head["place"], after["place"]] <= after["latest"]
            and before["leaves"] + data.time[before["place"], tail["place"]] <= tail["latest"]
        ):
            km = data.distance[head["place"], after["place"]] - before["km"]
            km += data.distance[before["place"], tail["place"]]
            km += price / state.routes[one]["km_cost"]
            if km < least:
                best, least = at, km
    return best


@inline_kernel
def _replace_tail(
    data: ProblemData, state: SearchState, route: int, cut: int, first: int, count: int
) -> bool:
    """Replaces the stops from `cut` on with `count` trial slots. False if that is infeasible."""
    vehicle, slots = state.routes[route], state.slots[route]
    size = cut + count + 1
    slots[size - 1] = slots[vehicle["size"] - 1]
    for at in range(count):
        slots[cut + at] = state.trial[first + at]
    connect(data, slots[cut - 1], slots[cut])
    connect(data, slots[size - 2], slots[size - 1])
    recount_used(state.status[0], vehicle["size"], size)
    vehicle["size"] = size
    claim(data, state, route)
    return refresh(data, state, route)


@inner_kernel
def swap_tails(data: ProblemData, state: SearchState) -> bool:
    """Exchanges two routes' tails at the gap just made. False if the result is infeasible.

    This lets long routes trade more than strings can. If no cut suits, nothing changes.
    """
    status = state.status[0]
    one = state.touched[0]
    choice = 1 + below(state.random, status["touched"])
    other = state.touched[choice] if choice < status["touched"] else -1
    if other < 0 or uniform(state.random) < _ANY_PARTNER_CHANCE:
        other = state.live[below(state.random, status["live"])]
    cut = state.routes[one]["gap"]
    size = state.routes[one]["size"]
    other_size = state.routes[other]["size"]
    if state.routes[one]["kind"] != state.routes[other]["kind"] and other_size == EMPTY_SIZE:
        cut = 1  # the whole route changes vehicle
    while not is_empty_after(data, state, one, cut - 1):
        cut -= 1
    if one == other or size + other_size > state.slots.shape[1] + 2:
        return True
    other_cut = _best_cut(data, state, one, cut, other)
    if other_cut == 0:
        return True
    touch(data, state, other)
    given, taken = size - 1 - cut, other_size - 1 - other_cut
    for at in range(given):
        state.trial[at] = state.slots[one, cut + at]
    for at in range(taken):
        state.trial[given + at] = state.slots[other, other_cut + at]
    feasible = _replace_tail(data, state, one, cut, given, taken)
    feasible = _replace_tail(data, state, other, other_cut, 0, given) and feasible
    return feasible and bool(status["used"] <= status["max_used"])
