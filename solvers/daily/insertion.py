"""Prices a rider's best place in one car, and seats them as offered.

Pricing changes no car. It lowers `state.offer`, whose price the caller first sets to the most that
it would pay, and it needs the rider's ends in `state.spots`. `take_offer` then makes the edit.
An offer across two cars comes from `transfer_pricing`, on the same terms.

In one car (`price_lift`), every pair of legs is tried for the pick-up and the drop-off. As in SISR
(Christiaens and Vanden Berghe, 2020), a place is now and then overlooked, which is called a blink.

A price is an estimate. It uses each stop's own earliest and latest times, and so knows nothing of
linked cars or limits on riding. `take_offer` has the last word, through `schedule.check`.
"""

import numpy as np

from solvers.arrays import Record
from solvers.daily.nodes import node_of
from solvers.daily.problem import (
    ALIGHT,
    BOARD,
    LEAVE,
    MEET,
    NOBODY,
    TIME_SLACK,
    ProblemData,
)
from solvers.daily.rider_rules import MINUTE_ABOARD, share_a_day, would_go_back
from solvers.daily.schedule import check
from solvers.daily.state import (
    DESTINATION,
    HOME,
    MAX_STOPS,
    SearchState,
    assign,
    leg,
    locate_ends,
    max_stopping,
    splice,
    travel,
)
from solvers.daily.way_home import likely_stranding
from solvers.jit.decorators import inline_kernel, inner_kernel
from solvers.jit.random_numbers import uniform


@inline_kernel
def may_join(data: ProblemData, state: SearchState, car: int, person: int) -> bool:
    """Whether the rules on who travels together and apart let them into this car."""
    for other in data.together[person]:
        if other >= 0:
            their_car = state.seats[other]["first_car"]
            if their_car >= 0 and their_car != car:
                return False
    for other in data.apart[person]:
        if other >= 0:
            seat = state.seats[other]
            if car in (seat["first_car"], seat["second_car"]):
                return False
    return True


@inline_kernel
def entry_price(data: ProblemData, state: SearchState, car: int, rider: int) -> float:
    """The price of joining a car, before any detour. It is infinite if they cannot."""
    size = state.cars[car]["size"]
    if not 0 < size <= MAX_STOPS - 2 or not may_join(data, state, car, rider):
        return np.inf
    if data.common_sense and not share_a_day(data.people[car], data.people[rider]):
        return np.inf
    if size == 2:  # the driver is no longer alone
        return float(-data.alone_penalty * data.people[car]["direct_distance"])
    return 0.0


@inline_kernel
def move_price(person: Record, car: int) -> float:
    """What it costs that they board this car, if an earlier plan had them in another."""
    return float(person["move_cost"]) if person["previous_route"] != car else 0.0


@inner_kernel
def _price_of_comfort(
    data: ProblemData, state: SearchState, car: int, rider: int, first: int, last: int
) -> float:
    """For the time aboard that a lift adds. It is infinite if common sense rules the lift out."""
    stops = state.stops[car, : state.cars[car]["size"]]
    home = state.spots[HOME]
    destination = state.spots[DESTINATION]
    before_drop = home if last == first else stops[last]
    if would_go_back(data, stops, stops[first], home, stops[first + 1]) or would_go_back(
        data, stops, before_drop, destination, stops[last + 1]
    ):
        return np.inf
    # The others' minutes, as if the pick-up were put in first and then the drop-off.
    minutes_on = leg(data, home, stops[first + 1])[1]
    pick_up = leg(data, stops[first], home)[1] + minutes_on - stops[first]["minutes"]
    ride = leg(data, before_drop, destination)[1]
    drop_off = ride + leg(data, destination, stops[last + 1])[1]
    drop_off -= minutes_on if last == first else stops[last]["minutes"]
    others = pick_up * stops[first]["aboard"] + drop_off * stops[last]["aboard"]
    for at in range(first, last):
        ride += minutes_on if at == first else stops[at]["minutes"]
    if ride > data.people[rider]["max_ride"] + TIME_SLACK:
        return np.inf
    return float(MINUTE_ABOARD * (others + ride * data.people[rider]["load"]))


@inner_kernel
def _drives_too_long(
    data: ProblemData, state: SearchState, car: int, first: int, last: int
) -> bool:
    """With the rider in hand collected after the stop `first`, and set down after `last`."""
    stops = state.stops[car]
    home = state.spots[HOME]
    destination = state.spots[DESTINATION]
    extra = travel(data, stops[first], home)[1] - travel(data, stops[first], stops[first + 1])[1]
    extra += travel(data, destination, stops[last + 1])[1]
    if last == first:
        extra += travel(data, home, destination)[1]
    else:
        extra += travel(data, home, stops[first + 1])[1] + travel(data, stops[last], destination)[1]
        extra -= travel(data, stops[last], stops[last + 1])[1]
    return bool(extra > state.cars[car]["spare_minutes"])


@inline_kernel
def price_lift(data: ProblemData, state: SearchState, car: int, rider: int) -> None:
    """Offers the cheapest whole trip in this car, if it beats the offer."""
    status = state.status[0]
    person = data.people[rider]
    base = entry_price(data, state, car, rider) + move_price(person, car)
    status["work"] += 2
    if not base < np.inf:
        return
    if len(data.ways_home):
        base += likely_stranding(data, state, car, rider)

    offer = state.offer[0]
    home = state.spots[HOME]
    destination = state.spots[DESTINATION]
    stops = state.stops[car]
    room = data.people[car]["seats"] - person["load"]  # for the others
    # Legs include the time at stops, which is not driving. `_drives_too_long` is exact.
    spare_minutes = state.cars[car]["spare_minutes"] + max_stopping(data, person)
    legs = state.cars[car]["size"] - 1
    status["work"] += legs
    for first in range(legs):
        before = stops[first]
        if before["aboard"] > room:
            continue
        # In to the home and on from it; below, to the destination and out of it.
        km_in, minutes_in = leg(data, before, home)
        km_on, minutes_on = leg(data, home, stops[first + 1])
        price_to_home = base + km_in - before["km"]
        minutes_to_home = minutes_in - before["minutes"]
        # Only on the plane is it certain that the drop-off cannot shorten the route.
        if data.pace > 0 and (
            minutes_to_home + minutes_on > spare_minutes  # the pick-up alone takes too long
            or price_to_home + km_on >= offer["price"]  # or costs too much
        ):
            continue
        # When the car leaves the stop before the drop-off.
        clock = max(person["earliest"], before["earliest"] + minutes_in)
        for last in range(first, legs):
            status["work"] += 3
            after = stops[last + 1]
            km_to, minutes_to = leg(data, home if last == first else stops[last], destination)
            km_out, minutes_out = leg(data, destination, after)
            price = price_to_home + km_to + km_out
            extra_minutes = minutes_to_home + minutes_to + minutes_out
            if last > first:
                price = price + km_on - stops[last]["km"]
                extra_minutes = extra_minutes + minutes_on - stops[last]["minutes"]
            deadline = min(person["latest"] + TIME_SLACK, after["latest"] - minutes_out)
            if (
                price < offer["price"]
                and extra_minutes <= spare_minutes
                and clock + minutes_to <= deadline
                and uniform(state.random) >= status["blinks"]
            ):
                if data.common_sense:
                    price += _price_of_comfort(data, state, car, rider, first, last)
                if data.stops_take_time and _drives_too_long(data, state, car, first, last):
                    price = np.inf
                if price < offer["price"]:
                    offer["price"] = price
                    offer["car"] = car
                    offer["first"] = first
                    offer["last"] = last
                    offer["second_car"] = NOBODY
            clock += minutes_on if last == first else stops[last]["minutes"]
            clock = max(after["earliest"], clock)
            if clock > after["latest"] or after["aboard"] > room:
                break  # the rider cannot stay aboard past this stop


@inner_kernel
def take_offer(data: ProblemData, state: SearchState, rider: int) -> bool:
    """Seats the rider as offered. False if the cars prove infeasible; the rider stays in them."""
    offer = state.offer[0]
    car, second = offer["car"], offer["second_car"]
    locate_ends(data, state, rider)
    destination = state.spots[DESTINATION]
    # In each car the later stop goes in first, so that the earlier one's position still holds.
    if second >= 0:
        splice(data, state, second, offer["second_last"], node_of(rider, ALIGHT), destination)
        splice(data, state, second, offer["second_first"], node_of(rider, MEET), offer["meeting"])
        splice(data, state, car, offer["last"], node_of(rider, LEAVE), offer["meeting"])
    else:
        splice(data, state, car, offer["last"], node_of(rider, ALIGHT), destination)
    splice(data, state, car, offer["first"], node_of(rider, BOARD), state.spots[HOME])
    assign(data, state, rider, car, second)
    return check(data, state, car, second)
