"""Whether a route is feasible, and how early and late each of its stops may be.

Windows, travel times, ride limits and the duty each bound a time or the difference of two. Such a
system, if it can be met at all, has an earliest and a latest solution. `find_earliest` reaches the
first by only ever delaying a stop that must be delayed, and `find_latest` the second likewise, so
both are exact. With windows alone, one sweep each way is enough.

The kernels work on a row of slots (see `state.py`) whose legs are set. `count` is the number of
requests, so a node below it is a pick-up, and `size` is the number of slots. A pick-up comes before
its drop-off, and a leg that cannot be driven takes infinite time.

To keep slots small, `latest` is borrowed between `find_earliest` and `find_latest`: it then holds
the minutes from the depot with no waiting, and is not a bound.
"""

import numpy as np

from solvers.arrays import Ints, Records
from solvers.fleet.problem import ProblemData
from solvers.fleet.rider_rules import SETTLED, suits_riders
from solvers.fleet.state import EMPTY_SIZE, SearchState
from solvers.jit.decorators import inline_kernel, inner_kernel


@inline_kernel
def _rides_fit(
    nodes: Records, count: int, slots: Records, size: int, positions: Ints, duty: float
) -> bool:
    """Whether the rides and the duty are short enough with no waiting, which no delay can mend.

    It notes the slot of each pick-up in `positions`, and the minutes so far in `latest`.
    """
    clock = 0.0
    for at in range(size):
        slot = slots[at]
        node = nodes[slot["node"]]
        slot["latest"] = clock
        if slot["node"] < count:
            positions[slot["node"]] = at
        elif node["request"] >= 0:
            boarded = slots[positions[node["request"]]]["latest"]
            if not clock - boarded <= nodes[node["request"]]["ride"]:
                return False
        clock += node["service"] + slot["minutes"]
    return bool(slots[size - 1]["latest"] <= duty)


@inner_kernel
def find_earliest(
    nodes: Records, count: int, slots: Records, size: int, positions: Ints, duty: float
) -> bool:
    """Whether a schedule exists. If so, `leaves` is set to the earliest one.

    It sweeps forward from each window's opening. A ride, or the duty, that comes out too long
    delays its start, and the sweep resumes from there.
    """
    if not _rides_fit(nodes, count, slots, size, positions, duty):
        return False
    for at in range(size):
        node = nodes[slots[at]["node"]]
        slots[at]["leaves"] = node["opens"] + node["service"]
    resume = 0
    while resume < size:
        first, resume = resume, size
        for at in range(first, size):
            slot = slots[at]
            node = nodes[slot["node"]]
            if at > 0:
                arrives = slots[at - 1]["leaves"] + slots[at - 1]["minutes"]
                slot["leaves"] = max(slot["leaves"], arrives + node["service"])
            starts = slot["leaves"] - node["service"]
            if not starts <= node["closes"]:
                return False
            if slot["node"] >= count and at > 0:
                # The duty is treated as a ride from the first slot to the last.
                boarding = positions[node["request"]] if at < size - 1 else 0
                pickup = nodes[slots[boarding]["node"]]
                needed = starts - (pickup["ride"] if boarding else duty) + pickup["service"]
                if needed > slots[boarding]["leaves"] + SETTLED:
                    slots[boarding]["leaves"] = needed
                    resume = min(resume, boarding)
    return True


@inner_kernel
def find_latest(
    nodes: Records, count: int, slots: Records, size: int, positions: Ints, duty: float
) -> None:
    """Sets `latest` on a route that passed `find_earliest`, by the same sweeps in reverse."""
    for at in range(size):
        slots[at]["latest"] = nodes[slots[at]["node"]]["closes"]
        if slots[at]["node"] >= count and 0 < at < size - 1:
            positions[slots[at]["node"] - count] = at
    paired = False
    for at in range(1, size - 1):
        paired = paired or slots[at]["node"] >= count
    resume = size - 1
    while resume >= 0:
        last, resume = resume, -1
        for at in range(last, -1, -1):
            slot = slots[at]
            node = nodes[slot["node"]]
            if at < size - 1:
                onward = slots[at + 1]["latest"] - slot["minutes"] - node["service"]
                slot["latest"] = min(slot["latest"], onward)
            if at == 0 or (paired and slot["node"] < count):
                leaving = positions[slot["node"]] if at else size - 1
                allowed = slot["latest"] + (node["ride"] if at else duty)
                if allowed < slots[leaving]["latest"] - SETTLED:
                    slots[leaving]["latest"] = allowed
                    resume = max(resume, leaving)


@inline_kernel
def _weigh_cargo(data: ProblemData, state: SearchState, route: int) -> bool:
    """Sets the load and patience of each leg, and returns whether the load always fits.

    Patience comes from the minutes that `_rides_fit` leaves in `latest`. With windows alone it
    is endless.
    """
    slots, cargo, vehicle = state.slots[route], state.cargo[route], state.routes[route]
    seats = wheelchairs = 0.0
    for at in range(vehicle["size"]):
        node = data.nodes[slots[at]["node"]]
        seats += node["seats"]
        wheelchairs += node["wheelchairs"]
        if seats > vehicle["seats"] or wheelchairs > vehicle["wheelchairs"]:
            return False
        cargo[at]["seats"] = seats
        cargo[at]["wheelchairs"] = wheelchairs
        cargo[at]["patience"] = np.inf
        if data.windows_alone:
            continue
        if slots[at]["node"] >= len(data.requests) and node["request"] >= 0:
            boarding = state.positions[node["request"]]
            spare = (
                data.nodes[node["request"]]["ride"]
                - slots[at]["latest"]
                + slots[boarding]["latest"]
            )
            for leg in range(boarding, at):
                cargo[leg]["patience"] = min(cargo[leg]["patience"], spare)
    return True


@inline_kernel
def finish_timing(data: ProblemData, state: SearchState, route: int) -> bool:
    """Sets the cargo and `latest` straight after `find_earliest`. False if it is overloaded."""
    vehicle = state.routes[route]
    count = len(data.requests)
    if data.paired and not _weigh_cargo(data, state, route):
        return False
    find_latest(
        data.nodes, count, state.slots[route], vehicle["size"], state.positions, vehicle["duty"]
    )
    return True


@inline_kernel
def sweep_forward(nodes: Records, slots: Records, first: int, last: int, size: int) -> None:
    """Updates `leaves` by windows alone, after slots `first` to `last` have changed."""
    for at in range(first, size):
        node = nodes[slots[at]["node"]]
        starts = max(node["opens"], slots[at - 1]["leaves"] + slots[at - 1]["minutes"])
        if at > last and starts + node["service"] == slots[at]["leaves"]:
            break
        slots[at]["leaves"] = starts + node["service"]


@inline_kernel
def sweep_backward(nodes: Records, slots: Records, first: int, last: int) -> None:
    """Updates `latest` by windows alone, after slots `first` to `last` have changed."""
    for at in range(last, -1, -1):
        node = nodes[slots[at]["node"]]
        latest = min(
            node["closes"], slots[at + 1]["latest"] - slots[at]["minutes"] - node["service"]
        )
        if at < first and latest == slots[at]["latest"]:
            break
        slots[at]["latest"] = latest


@inline_kernel
def reprice(data: ProblemData, state: SearchState, route: int) -> bool:
    """Sets a route's cost and free places from its slots, and adds to the move's change.

    False if it has too many wheelchairs or its cost is infinite, as that of crowding usually is.
    """
    vehicle, slots = state.routes[route], state.slots[route]
    km = seats = wheelchairs = moves = 0.0
    for at in range(vehicle["size"] - 1):
        node = data.nodes[slots[at]["node"]]
        km += slots[at]["km"]
        seats += node["seats"]
        wheelchairs += node["wheelchairs"]
        if data.has_side_constraints and slots[at]["node"] < len(data.requests):
            request = data.requests[slots[at]["node"]]
            if request["previous_route"] != route:
                moves += request["move_cost"]
    cost = 0.0
    if vehicle["size"] > EMPTY_SIZE:
        cost = km * vehicle["km_cost"] + vehicle["fixed_cost"] + moves
    if seats > vehicle["seats"]:
        cost += (seats - vehicle["seats"]) * state.status[0]["crowding"]
    state.status[0]["change"] += cost - vehicle["cost"]
    vehicle["cost"] = cost
    vehicle["free_seats"] = vehicle["seats"] - seats
    vehicle["free_wheelchairs"] = vehicle["wheelchairs"] - wheelchairs
    return bool(vehicle["free_wheelchairs"] >= 0 and cost < np.inf)


@inner_kernel
def refresh(data: ProblemData, state: SearchState, route: int) -> bool:
    """Works out all that follows from a route's slots and legs. False if it is infeasible."""
    vehicle = state.routes[route]
    slots = state.slots[route]
    nodes = data.nodes
    size = vehicle["size"]
    count = len(data.requests)
    duty = vehicle["duty"]
    limits_rides = data.paired and not data.windows_alone
    state.status[0]["work"] += size * (8 if limits_rides else 3)
    if not reprice(data, state, route):
        return False
    if limits_rides or duty < np.inf:
        in_time = find_earliest(nodes, count, slots, size, state.positions, duty)
        if in_time and data.has_rider_rules:
            state.status[0]["work"] += 3 * size
            in_time = suits_riders(data, slots, size, state.positions, duty, state.timings)
        return in_time and finish_timing(data, state, route)
    # With windows alone the two sweeps are independent, and share one loop.
    leaves = nodes[slots[0]["node"]]["opens"]
    latest = nodes[slots[size - 1]["node"]]["closes"]
    slots[0]["leaves"] = leaves
    slots[size - 1]["latest"] = latest
    for at in range(1, size):
        node = nodes[slots[at]["node"]]
        back = slots[size - 1 - at]
        starts = max(node["opens"], leaves + slots[at - 1]["minutes"])
        if not starts <= node["closes"]:
            return False
        leaves = slots[at]["leaves"] = starts + node["service"]
        node = nodes[back["node"]]
        latest = back["latest"] = min(node["closes"], latest - back["minutes"] - node["service"])
    return not data.paired or _weigh_cargo(data, state, route)
