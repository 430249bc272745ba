"""Prices a rider's best trip across two cars, as an offer for `insertion.take_offer`.

Each car's half is priced alone: a giving car calls at the rider's home, and a taking car at their
destination. That leaves two short lists of legs on which the rider would be aboard. Pairs of legs
are then tried at a sample of meeting points.
"""

import numpy as np

from solvers.arrays import Ints, Record
from solvers.daily.insertion import entry_price, move_price
from solvers.daily.problem import (
    NOBODY,
    SHORTEST_LEG,
    TIME_SLACK,
    ProblemData,
)
from solvers.daily.state import (
    DESTINATION,
    GIVING,
    HOME,
    MAX_LEGS,
    MEETING,
    TAKING,
    SearchState,
    crow_flies,
    leg,
    locate,
)
from solvers.daily.transfer_geometry import (
    between,
    crossing,
    is_real_transfer,
    keep_away,
    projection,
)
from solvers.jit.decorators import inline_kernel, inner_kernel
from solvers.jit.random_numbers import below, uniform

_HUBS_TRIED = 14
_BEST_HUBS = 4  # are always among them; the rest are drawn, with a bias to short detours
_SPOTS_TRIED = 3  # for each pair of legs, on the plane


@inline_kernel
def _list_legs(
    data: ProblemData, state: SearchState, cars: Ints, rider: int, side: int, max_price: float
) -> int:
    """Fills one row of `state.legs`, and returns how many it holds.

    GIVING legs follow a pick-up, and TAKING legs precede a drop-off. A leg's `start` gets the
    earliest time to be there, and its `end` the latest.
    """
    person = data.people[rider]
    own_end = state.spots[HOME if side == GIVING else DESTINATION]
    direction = 1 if side == GIVING else -1
    listed = 0
    while listed < len(cars) and cars[listed] >= 0:
        listed += 1
    offset = below(state.random, listed)  # the row may fill up, so cars take turns to be first
    count = 0
    for turn in range(listed):
        car = cars[(turn + offset) % listed]
        base = entry_price(data, state, car, rider)
        if side == GIVING:
            base += move_price(person, car)
            if len(data.ways_home):  # nobody changes car on the way home
                base += data.ways_home[rider]["price"]
        state.status[0]["work"] += 2
        if not base < np.inf:
            continue
        stops = state.stops[car]
        room = data.people[car]["seats"] - person["load"]
        legs = state.cars[car]["size"] - 1
        state.status[0]["work"] += legs
        for own_leg in range(legs):
            before, after = stops[own_leg], stops[own_leg + 1]
            if before["aboard"] > room:
                continue
            km_in, minutes_in = leg(data, before, own_end)
            km_on, minutes_on = leg(data, own_end, after)
            price = base + km_in + km_on - before["km"]
            spare = state.cars[car]["spare_minutes"] - minutes_in - minutes_on + before["minutes"]
            earliest = max(person["earliest"], before["earliest"] + minutes_in)
            latest = min(person["latest"] + TIME_SLACK, after["latest"] - minutes_on)
            if not (price < max_price and spare >= 0 and earliest <= latest):
                continue
            # The meeting can be on any leg that a free seat connects with their own end.
            meeting_leg = own_leg
            while 0 <= meeting_leg < legs and stops[meeting_leg]["aboard"] <= room:
                entry = state.legs[side, count]
                entry["car"] = car
                entry["first"] = min(own_leg, meeting_leg)
                entry["last"] = max(own_leg, meeting_leg)
                entry["start"] = stops[meeting_leg]
                entry["end"] = stops[meeting_leg + 1]
                entry["price"] = price
                if meeting_leg == own_leg and side == GIVING:
                    entry["start"] = own_end
                    entry["start"]["earliest"] = earliest
                elif meeting_leg == own_leg:
                    entry["end"] = own_end
                    entry["end"]["latest"] = latest
                entry["km"], minutes = leg(data, entry["start"], entry["end"])
                window = entry["end"]["latest"] - entry["start"]["earliest"]
                entry["spare_minutes"] = min(spare + minutes, window)
                count += 1
                if count == MAX_LEGS:
                    return count
                meeting_leg += direction
    return count


@inline_kernel
def _via(data: ProblemData, entry: Record, meeting: Record) -> tuple[float, float, float]:
    """The price of a leg by way of the meeting, and the earliest and latest time to be there."""
    km_in, minutes_in = leg(data, entry["start"], meeting)
    km_on, minutes_on = leg(data, meeting, entry["end"])
    price = np.inf
    if minutes_in + minutes_on <= entry["spare_minutes"]:
        price = entry["price"] + km_in + km_on - entry["km"]
    return price, entry["start"]["earliest"] + minutes_in, entry["end"]["latest"] - minutes_on


@inline_kernel
def _may_beat(offer: Record, giving: Record, taking: Record) -> bool:
    """Whether these legs are of two cars, and beat the offer before the detours to a meeting."""
    return bool(
        giving["car"] != taking["car"] and giving["price"] + taking["price"] < offer["price"]
    )


@inline_kernel
def _try_meeting(data: ProblemData, state: SearchState, giving: Record, taking: Record) -> None:
    """Offers a change between these legs at the meeting in `state.spots`, if it beats the offer."""
    offer = state.offer[0]
    meeting = state.spots[MEETING]
    state.status[0]["work"] += 4
    price, earliest_drop, latest_drop = _via(data, giving, meeting)
    if price == np.inf:
        return
    taking_price, earliest_pick_up, latest_pick_up = _via(data, taking, meeting)
    wait = max(data.change_minutes, earliest_pick_up - latest_drop)
    price += taking_price + data.wait_penalty * wait
    if (
        price < offer["price"]
        and earliest_drop + data.change_minutes <= latest_pick_up
        and wait <= data.longest_wait
        and is_real_transfer(data, state.spots[HOME], state.spots[DESTINATION], meeting)
    ):
        offer["price"] = price
        offer["meeting"] = meeting
        offer["car"] = giving["car"]
        offer["first"] = giving["first"]
        offer["last"] = giving["last"]
        offer["second_car"] = taking["car"]
        offer["second_first"] = taking["first"]
        offer["second_last"] = taking["last"]


@inline_kernel
def _too_far_apart(data: ProblemData, giving: Record, taking: Record) -> bool:
    """Whether two legs on the plane are certain to have no meeting point.

    A car can stray from the middle of its leg by at most half of the time that the leg may take.
    Both sides of the comparison are doubled and squared.
    """
    east = giving["start"]["x"] + giving["end"]["x"] - taking["start"]["x"] - taking["end"]["x"]
    north = giving["start"]["y"] + giving["end"]["y"] - taking["start"]["y"] - taking["end"]["y"]
    reach = giving["spare_minutes"] + taking["spare_minutes"]
    return bool((east**2 + north**2) * data.pace**2 > reach**2)


@inline_kernel
def _draw_meeting(state: SearchState, giving: Record, taking: Record) -> None:
    """Takes a random point of one leg, and moves it part of the way to the other."""
    meeting = state.spots[MEETING]
    own, other = (giving, taking) if uniform(state.random) < 0.5 else (taking, giving)
    # The draw overshoots so that it often lands on an end, where the car stops anyway.
    along = min(1.0, max(0.0, 1.6 * uniform(state.random) - 0.3))
    between(meeting, own["start"], own["end"], along)
    x, y = meeting["x"], meeting["y"]
    foot = min(1.0, max(0.0, projection(meeting, other["start"], other["end"])[0]))
    between(meeting, other["start"], other["end"], foot)
    share = uniform(state.random) ** 2
    meeting["x"] = x + share * (meeting["x"] - x)
    meeting["y"] = y + share * (meeting["y"] - y)


@inline_kernel
def _meet_on_the_plane(data: ProblemData, state: SearchState, givers: int, takers: int) -> None:
    """Tries where two legs cross, and random spots between them, which later moves refine."""
    meeting = state.spots[MEETING]
    clearance = SHORTEST_LEG * crow_flies(state.spots[HOME], state.spots[DESTINATION])
    for giving in state.legs[GIVING, :givers]:
        state.status[0]["work"] += takers
        for taking in state.legs[TAKING, :takers]:
            if not _may_beat(state.offer[0], giving, taking):
                continue
            if _too_far_apart(data, giving, taking):
                continue
            along = crossing(giving["start"], giving["end"], taking["start"], taking["end"])
            for attempt in range(_SPOTS_TRIED):
                if attempt == 0 and not np.isnan(along):
                    between(meeting, giving["start"], giving["end"], along)
                else:
                    _draw_meeting(state, giving, taking)
                meeting["place"] = NOBODY
                keep_away(meeting, state.spots[HOME], clearance)
                keep_away(meeting, state.spots[DESTINATION], clearance)
                _try_meeting(data, state, giving, taking)


@inline_kernel
def _meet_at_hubs(
    data: ProblemData, state: SearchState, hubs: Ints, givers: int, takers: int
) -> None:
    meeting = state.spots[MEETING]
    for turn in range(min(len(hubs), _HUBS_TRIED)):
        rank = turn if turn < _BEST_HUBS else int(len(hubs) * uniform(state.random) ** 2)
        if hubs[rank] < 0:
            continue
        locate(data, meeting, hubs[rank])
        for giving in state.legs[GIVING, :givers]:
            if _via(data, giving, meeting)[0] == np.inf:
                continue
            state.status[0]["work"] += takers
            for taking in state.legs[TAKING, :takers]:
                if _may_beat(state.offer[0], giving, taking):
                    _try_meeting(data, state, giving, taking)


@inner_kernel
def price_transfer(
    data: ProblemData,
    state: SearchState,
    collectors: Ints,
    deliverers: Ints,
    hubs: Ints,
    rider: int,
) -> None:
    """Offers the cheapest trip with one change of car that it finds, if that beats the offer."""
    if len(data.together[rider]) and data.together[rider, 0] >= 0:
        return  # whoever travels with company stays in one car
    max_price = state.offer[0]["price"]
    givers = _list_legs(data, state, collectors, rider, GIVING, max_price)
    if givers == 0:
        return
    takers = _list_legs(data, state, deliverers, rider, TAKING, max_price)
    if takers == 0:
        return
    if data.anywhere:
        _meet_on_the_plane(data, state, givers, takers)
    else:
        _meet_at_hubs(data, state, hubs, givers, takers)
