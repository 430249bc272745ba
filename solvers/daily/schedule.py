"""Whether cars are feasible: each on its own, and those linked by transfers together.

The rules are those of Guo, Goncalves and Hsu (2013, section 2), with limits on riding and waiting.

A car on its own needs two passes (`refresh`): forwards for each stop's earliest time and load, and
backwards for its latest time. That is all, unless there are transfers or limits on riding.

Those tie times to each other. A rider meets the second car some minutes after leaving the first,
may stand still only so long, and must alight soon enough after boarding. A car may idle only so
long at one place. Each rule is a least difference between two times, so `schedule` solves them as
Bellman-Ford would: all times start at their earliest and are pushed later, round after round. If
one passes its latest, or they are still moving when the rounds run out, as when two cars wait for
each other, there is no schedule.

The waiting is not minimised exactly. It is first held to the time that a change of car takes. If
that fails it is held to the longest wait, and departures are then delayed to shorten it.

`state.times` and `state.driven` are by node, and hold only for the cars in `state.linked`. Every
change in a car's cost is added to the move's `change`.
"""

import numpy as np

from solvers.daily.nodes import kind_of, person_of, sibling
from solvers.daily.problem import ALIGHT, BOARD, LEAVE, MEET, TIME_SLACK, ProblemData
from solvers.daily.rider_rules import MINUTE_ABOARD, is_worth_sharing, makes_sense, minutes_aboard
from solvers.daily.state import SearchState, same_place, touch, travel
from solvers.daily.way_home import price_stranding
from solvers.jit.decorators import inline_kernel, inner_kernel

MAX_LINKED = 12
SETTLED = 1e-9  # minutes; a time that moves by less has not moved
_SAME_COST = 1e-8


@inline_kernel
def _is_transfer(kind: int) -> bool:
    """Whether it is LEAVE or MEET, which are the last two kinds."""
    return kind >= LEAVE


@inner_kernel
def refresh(data: ProblemData, state: SearchState, car: int) -> bool:
    """Works out one car's times, loads and cost from its stops. False if it breaks a rule."""
    record = state.cars[car]
    stops = state.stops[car]
    driver = data.people[car]
    size = record["size"]

    feasible = True
    km = minutes = cost = 0.0
    aboard = transfers = 0
    earliest = -np.inf
    for at in range(size):
        stop = stops[at]
        person = data.people[person_of(stop["node"])]
        kind = kind_of(stop["node"])
        aboard += person["load"] if kind in (BOARD, MEET) else -person["load"]
        if _is_transfer(kind):
            transfers += 1
        earliest = max(earliest, person["earliest"])
        stop["earliest"] = earliest
        stop["aboard"] = aboard
        feasible = (
            feasible
            and aboard <= driver["seats"]  # which count the driver's
            and earliest <= person["latest"] + TIME_SLACK
        )
        if (
            kind == BOARD
            and person["previous_route"] != car
            and person["move_cost"] < np.inf  # an infinite one is a lock, which the moves respect
        ):
            cost += person["move_cost"]
        if at < size - 1:
            km += stop["km"]
            if data.stops_take_time:
                minutes += travel(data, stop, stops[at + 1])[1]
            else:
                minutes += stop["minutes"]
            earliest += stop["minutes"]

    latest = np.inf
    for at in range(size - 1, -1, -1):
        stop = stops[at]
        if at < size - 1:
            latest -= stop["minutes"]
        latest = min(latest, data.people[person_of(stop["node"])]["latest"] + TIME_SLACK)
        stop["latest"] = latest

    if not km < np.inf:  # some leg has no road, and the change must stay finite
        return False
    lone_penalty = data.alone_penalty * driver["direct_distance"] if size == 2 else 0.0
    steering = 0.0
    if data.common_sense and size > 0:
        feasible = feasible and makes_sense(data, state, car)
        steering = MINUTE_ABOARD * minutes_aboard(state, car)
        if len(data.ways_home):
            steering += price_stranding(data, state, car)
    cost += km + lone_penalty + steering
    state.status[0]["change"] += cost - record["cost"]
    state.status[0]["work"] += 4 + size
    record["km"] = km
    record["cost"] = cost
    record["steering"] = steering
    record["transfers"] = transfers
    record["spare_minutes"] = driver["max_drive"] + TIME_SLACK - minutes
    return bool(feasible and record["spare_minutes"] >= 0)


@inline_kernel
def _link(state: SearchState, car: int) -> int:
    """Lists the cars that transfers link to this one, fills in `driven`, and returns how many."""
    status = state.status[0]
    status["looks"] += 1
    state.linked[0] = car
    state.cars[car]["seen"] = status["looks"]
    count = 1
    done = 0
    while done < count:
        stops = state.stops[state.linked[done]]
        driven = 0.0
        for at in range(state.cars[state.linked[done]]["size"]):
            node = stops[at]["node"]
            state.driven[node] = driven
            driven += stops[at]["minutes"]
            if _is_transfer(kind_of(node)):
                seat = state.seats[person_of(node)]
                other = seat["second_car"] if kind_of(node) == LEAVE else seat["first_car"]
                if state.cars[other]["seen"] != status["looks"]:
                    state.cars[other]["seen"] = status["looks"]
                    state.linked[count] = other
                    count += 1
        done += 1
    status["linked"] = count
    return count


@inline_kernel
def _limit_idling(data: ProblemData, state: SearchState, car: int) -> None:
    """Fills in `idle_limits`. The waits at one place add up, but those beside a transfer are free.

    Waits on both sides of a free one cannot be held to a sum, so the later ones are not allowed.
    """
    stops = state.stops[car]
    since = stops[0]["node"]
    allowed = data.longest_idle
    state.idle_limits[since]["since"] = since
    state.idle_limits[since]["minutes"] = np.inf
    for at in range(1, state.cars[car]["size"]):
        before, node = stops[at - 1]["node"], stops[at]["node"]
        arrives = not same_place(data, stops[at - 1], stops[at])
        if arrives:
            since, allowed = before, data.longest_idle
        limit = state.idle_limits[node]
        limit["since"] = since
        if _is_transfer(kind_of(before)) or _is_transfer(kind_of(node)):
            limit["minutes"] = np.inf
            since, allowed = node, allowed if arrives else 0.0
        else:
            limit["minutes"] = state.driven[node] - state.driven[since] + allowed


@inline_kernel
def idles_until(state: SearchState, node: int) -> float:
    """The latest time for this node, given those before it, by the limit on idling."""
    limit = state.idle_limits[node]
    return float(state.times[limit["since"]] + limit["minutes"])


@inline_kernel
def put_off_idling(state: SearchState, node: int) -> bool:
    """Delays an earlier stop if the car would stand too long before this one. True if it did."""
    excess = state.times[node] - idles_until(state, node)
    if excess > SETTLED:
        state.times[state.idle_limits[node]["since"]] += excess
    return bool(excess > SETTLED)


@inline_kernel
def _driven_in_first_car(state: SearchState, node: int) -> float:
    """The minutes for which this node's rider is on the move before changing car."""
    return float(state.driven[sibling(node, LEAVE)] - state.driven[sibling(node, BOARD)])


@inline_kernel
def _find_earliest(data: ProblemData, state: SearchState, count: int, max_wait: float) -> bool:
    """Finds the earliest times at which no rider waits over `max_wait`. False if there are none."""
    times = state.times
    # A round carries a delay along every car, but across only one transfer or limit on riding.
    rounds = 3
    for car in state.linked[:count]:
        for at in range(state.cars[car]["size"]):
            times[state.stops[car, at]["node"]] = state.stops[car, at]["earliest"]
        rounds += state.cars[car]["transfers"]
        if data.rides_limited:
            rounds += state.cars[car]["size"] // 2
        if data.longest_idle < np.inf:
            rounds += state.cars[car]["size"]

    for _ in range(rounds):
        moved = False
        for car in state.linked[:count]:
            stops = state.stops[car]
            state.status[0]["work"] += state.cars[car]["size"]
            clock = -np.inf
            for at in range(state.cars[car]["size"]):
                node = stops[at]["node"]
                kind = kind_of(node)
                clock = max(clock, times[node])
                # Had they boarded before this, they would wait or ride too long.
                earliest_boarding = -np.inf
                if kind == MEET:
                    clock = max(clock, times[sibling(node, LEAVE)] + data.change_minutes)
                    earliest_boarding = clock - _driven_in_first_car(state, node) - max_wait
                elif kind == ALIGHT:
                    max_ride = data.people[person_of(node)]["max_ride"]
                    earliest_boarding = clock - max_ride - TIME_SLACK
                elif kind == LEAVE and clock > times[node] + SETTLED:
                    moved = True  # the second car may have been timed already in this round
                if clock > stops[at]["latest"]:
                    return False
                boarding = sibling(node, BOARD)
                if earliest_boarding > times[boarding] + SETTLED:
                    times[boarding] = earliest_boarding
                    moved = True
                times[node] = clock
                if data.longest_idle < np.inf and put_off_idling(state, node):
                    moved = True
                clock += stops[at]["minutes"]
        if not moved:
            return True
    return False


@inline_kernel
def _delay_departures(data: ProblemData, state: SearchState, count: int) -> None:
    """Shortens the waits: stops become as late as they can be while meetings keep their times."""
    for car in state.linked[:count]:
        stops = state.stops[car]
        size = state.cars[car]["size"]
        clock = np.inf
        for at in range(size - 1, -1, -1):
            node = stops[at]["node"]
            kind = kind_of(node)
            if at < size - 1:
                clock -= stops[at]["minutes"]
            clock = min(stops[at]["latest"], clock)
            # Delaying the end of a limited ride could make it too long.
            if kind == MEET or (
                kind == ALIGHT and data.people[person_of(node)]["max_ride"] < np.inf
            ):
                clock = state.times[node]
            elif kind == LEAVE:
                clock = min(clock, state.times[sibling(node, MEET)] - data.change_minutes)
            state.times[node] = clock
        if data.longest_idle < np.inf:
            for stop in stops[:size]:
                node = stop["node"]
                state.times[node] = min(state.times[node], idles_until(state, node))


@inline_kernel
def wait_at(state: SearchState, meet: int) -> float:
    """The minutes that a rider stands still before this MEET node, in the first car or out."""
    elapsed = state.times[meet] - state.times[sibling(meet, BOARD)]
    return float(max(0.0, elapsed - _driven_in_first_car(state, meet)))


@inline_kernel
def _price_waiting(data: ProblemData, state: SearchState, car: int) -> None:
    waiting = 0.0
    for at in range(state.cars[car]["size"]):
        node = state.stops[car, at]["node"]
        if kind_of(node) == MEET:
            waiting += data.wait_penalty * wait_at(state, node)
    if abs(waiting - state.cars[car]["waiting"]) > _SAME_COST:
        touch(state, car)
        state.status[0]["change"] += waiting - state.cars[car]["waiting"]
        state.cars[car]["waiting"] = waiting


@inner_kernel
def schedule(data: ProblemData, state: SearchState, car: int) -> bool:
    """Times this car and those linked to it, and prices the waiting. Refresh them all first."""
    count = _link(state, car)
    if count > MAX_LINKED:
        return False
    if data.longest_idle < np.inf:
        for each in state.linked[:count]:
            _limit_idling(data, state, each)
    max_wait = data.change_minutes
    while not _find_earliest(data, state, count, max_wait):
        if max_wait == data.longest_wait:
            return False
        max_wait = data.longest_wait
    if max_wait > data.change_minutes:
        _delay_departures(data, state, count)
    for each in state.linked[:count]:
        _price_waiting(data, state, each)
    return True


@inline_kernel
def _needs_no_timing(data: ProblemData, state: SearchState, car: int) -> bool:
    """Whether it need never wait, and its whole route is within everyone's limit on riding."""
    stops = state.stops[car, : state.cars[car]["size"]]
    if len(stops) == 0:
        return True
    minutes = 0.0
    for stop in stops[:-1]:
        minutes += stop["minutes"]
    if stops[-1]["earliest"] - minutes > stops[0]["latest"]:
        return False
    for stop in stops:  # noqa: SIM110 (a kernel cannot use a generator)
        if minutes > data.people[person_of(stop["node"])]["max_ride"]:
            return False
    return True


@inline_kernel
def is_time_feasible(data: ProblemData, state: SearchState, car: int) -> bool:
    """As `schedule`, but quick for a car about which `refresh` has said all there is."""
    record = state.cars[car]
    independent = (
        record["transfers"] == 0
        and record["waiting"] == 0  # or it has just lost a transfer, and is due a refund
        and (not data.rides_limited or (data.common_sense and _needs_no_timing(data, state, car)))
    )
    return independent or schedule(data, state, car)


@inner_kernel
def check(data: ProblemData, state: SearchState, car: int, other: int) -> bool:
    """Refreshes and times a car that has changed, and `other` unless it is NOBODY."""
    feasible = refresh(data, state, car) and is_worth_sharing(data, state, car)
    if other >= 0:
        feasible = refresh(data, state, other) and is_worth_sharing(data, state, other) and feasible
        feasible = feasible and is_time_feasible(data, state, other)
    return feasible and is_time_feasible(data, state, car)
