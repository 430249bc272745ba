"""The main move: take riders and drivers out, and put them back.

A move starts from one person, the seed. It ruins their car and a few that could carry them, parks
some whose drivers could ride, and picks up a few unserved people nearby. Routes here are short, so
a ruin takes a random share of a car's riders and not a string. All these people are listed in
`state.removed`, and go back one by one in the cheapest way: as a rider in one car or two, as a
driver, or not at all.

Nobody is taken out twice in one move, and nobody with an infinite `move_cost` is taken out of a
car.
"""

import numpy as np

from solvers.daily.auto.neighbours import Neighbours
from solvers.daily.insertion import may_join, move_price, price_lift, take_offer
from solvers.daily.nodes import kind_of, person_of
from solvers.daily.problem import BOARD, MEET, NOBODY, ProblemData
from solvers.daily.rider_rules import is_worth_sharing
from solvers.daily.schedule import check, is_time_feasible, refresh
from solvers.daily.state import (
    ABSENT,
    SearchState,
    assign,
    locate_ends,
    start_car,
    touch,
    unseat,
)
from solvers.daily.transfer_pricing import price_transfer
from solvers.jit.decorators import inline_kernel, inner_kernel
from solvers.jit.random_numbers import below, uniform

_MAX_CARS = 4  # ruined besides the seed's own
_MAX_RETRIED = 3  # unserved people, for each ruined car
_NEAREST_RIDERS = 8  # one of whom stands in for a seed who never rides
_PARKING_CHANCE = 0.3  # that a ruined car's driver is taken out too
_DRIVING_CHANCE = 0.15  # that the first to go back drives, whatever the price
_TRANSFER_CHANCE = 0.25  # of looking for a transfer though one car would do
_PART_WAY_CHANCE = 0.3  # of ruining a car that could take the seed only part of the way
_BY_DISTANCE_CHANCE = 0.6  # that long trips tend to go back first
_DRIVERS_FIRST_CHANCE = 0.7
_HEAD_START = 1e9  # more than any other sort key
_OFFERS_TRIED = 2


@inline_kernel
def _note_removed(state: SearchState, person: int) -> None:
    status = state.status[0]
    state.removed[status["removed"]] = person
    status["removed"] += 1


@inline_kernel
def _take_out(data: ProblemData, state: SearchState, rider: int) -> None:
    seat = state.seats[rider]
    if seat["noted"] == state.status[0]["move"]:
        return
    if data.people[rider]["move_cost"] < np.inf or seat["first_car"] == ABSENT:
        unseat(data, state, rider)
        _note_removed(state, rider)


@inner_kernel
def _retry_unserved(data: ProblemData, state: SearchState, near: Neighbours, car: int) -> None:
    """Lists a few unserved people whom this car could carry, to be placed in this move."""
    retried = 0
    retry_chance = uniform(state.random)
    for rider in near.riders[car]:
        if rider < 0 or retried == _MAX_RETRIED:
            break
        if state.seats[rider]["first_car"] == ABSENT and uniform(state.random) < retry_chance:
            _take_out(data, state, rider)
            retried += 1


@inner_kernel
def _ruin_car(data: ProblemData, state: SearchState, near: Neighbours, car: int) -> None:
    touch(state, car)
    record = state.cars[car]
    driver = data.people[car]
    random = state.random
    parks = (
        driver["may_ride"]
        and driver["move_cost"] < np.inf  # they are not locked to their car
        and uniform(random) < _PARKING_CHANCE
    )
    share = 1.0 if parks else 0.15 + 0.85 * uniform(random)
    at = 1
    while at < record["size"] - 1:
        node = state.stops[car, at]["node"]
        size_before = record["size"]
        if kind_of(node) in (BOARD, MEET) and uniform(random) < share:
            _take_out(data, state, person_of(node))
        if record["size"] == size_before:  # or else the next stop has moved up to here
            at += 1
    if parks and record["size"] == 2:
        record["size"] = 0
        assign(data, state, car, ABSENT, NOBODY)
        _note_removed(state, car)
    _retry_unserved(data, state, near, car)


@inline_kernel
def ruin(
    data: ProblemData, state: SearchState, near: Neighbours, seed: int, transfers: bool
) -> bool:
    """False if what is left is infeasible, as it can be where a detour was a short cut."""
    status = state.status[0]
    random = state.random
    cars_wanted = 1 + below(random, _MAX_CARS)
    ruin_chance = 0.2 + 0.8 * uniform(random)
    own_car = state.seats[seed]["first_car"]
    if own_car != seed:
        _take_out(data, state, seed)
    if own_car >= 0:
        _ruin_car(data, state, near, own_car)
    if not data.people[seed]["may_ride"]:  # and so has no lists of cars
        seed = max(0, near.riders[seed, below(random, _NEAREST_RIDERS)])
    for rank in range(near.carriers.shape[1]):
        lists = near.carriers
        if transfers and (lists[seed, rank] < 0 or uniform(random) < _PART_WAY_CHANCE):
            lists = near.collectors if uniform(random) < 0.5 else near.deliverers
        car = lists[seed, rank]
        if cars_wanted == 0 or (car < 0 and not transfers):
            break
        if (
            car >= 0
            and state.cars[car]["size"] > 0
            and state.cars[car]["touched"] != status["move"]
            and uniform(random) < ruin_chance
        ):
            _ruin_car(data, state, near, car)
            cars_wanted -= 1

    # Linked cars are timed together, so all are refreshed before any is timed.
    ruined = state.touched[: status["touched"]]
    feasible = True
    for car in ruined:
        feasible = refresh(data, state, car) and feasible
    for car in ruined:
        feasible = feasible and is_time_feasible(data, state, car)
    return feasible


@inline_kernel
def _find_offer(
    data: ProblemData,
    state: SearchState,
    near: Neighbours,
    rider: int,
    transfers: bool,
    max_price: float,
    banned: int,
) -> bool:
    """Leaves their cheapest ride in `state.offer`. False if none is within `max_price`."""
    offer = state.offer[0]
    offer["price"] = max_price + 1e-9
    offer["car"] = NOBODY
    locate_ends(data, state, rider)
    for car in near.carriers[rider]:
        if car < 0:
            break
        if state.cars[car]["size"] > 0 and car != banned:
            price_lift(data, state, car, rider)
    for other in data.together[rider]:  # whose car may not be on the list
        if other >= 0 and state.seats[other]["first_car"] >= 0:
            price_lift(data, state, state.seats[other]["first_car"], rider)
    if transfers and (offer["car"] < 0 or uniform(state.random) < _TRANSFER_CHANCE):
        price_transfer(
            data, state, near.collectors[rider], near.deliverers[rider], near.hubs[rider], rider
        )
    return bool(offer["car"] >= 0)


@inner_kernel
def place(
    data: ProblemData,
    state: SearchState,
    near: Neighbours,
    person: int,
    transfers: bool,
    prefers_driving: bool,
) -> bool:
    """Finds the cheapest way for them to travel, if any. False if the plan is now infeasible."""
    status = state.status[0]
    record = data.people[person]
    can_drive = record["may_drive"] and may_join(data, state, person, person)
    # A ride must beat driving alone, or else being left out.
    if can_drive:
        max_price = (1 + data.alone_penalty) * record["direct_distance"]
        max_price += move_price(record, person)
    else:
        max_price = data.penalties[person]

    if record["may_ride"] and not (prefers_driving and can_drive):
        banned = NOBODY
        for _ in range(_OFFERS_TRIED):
            if not _find_offer(data, state, near, person, transfers, max_price, banned):
                break
            car, second_car = state.offer[0]["car"], state.offer[0]["second_car"]
            change_before = status["change"]
            feasible = take_offer(data, state, person)
            true_price = status["change"] - change_before + data.penalties[person]
            if feasible and true_price <= max_price + 1e-6:
                return True
            unseat(data, state, person)
            if not check(data, state, car, second_car):
                return False
            banned = car
    if can_drive:
        start_car(data, state, person)
        return check(data, state, person, NOBODY)
    return True


@inline_kernel
def _sort_removed(data: ProblemData, state: SearchState) -> None:
    """An insertion sort, by falling keys of a kind that is drawn for each move."""
    keys = state.sort_keys
    removed = state.removed
    by_distance = uniform(state.random) < _BY_DISTANCE_CHANCE
    drivers_first = uniform(state.random) < _DRIVERS_FIRST_CHANCE
    for index in range(state.status[0]["removed"]):
        person = removed[index]
        key = uniform(state.random)
        if by_distance:
            key = data.people[person]["direct_distance"] * (1 + key)
        if drivers_first and data.people[person]["may_drive"]:
            key += _HEAD_START
        at = index
        while at > 0 and keys[at - 1] < key:
            keys[at] = keys[at - 1]
            removed[at] = removed[at - 1]
            at -= 1
        keys[at] = key
        removed[at] = person


@inline_kernel
def recreate(data: ProblemData, state: SearchState, near: Neighbours, transfers: bool) -> bool:
    _sort_removed(data, state)
    index = 0
    while index < state.status[0]["removed"]:  # which may grow
        person = state.removed[index]
        prefers_driving = index == 0 and uniform(state.random) < _DRIVING_CHANCE
        was_parked = state.cars[person]["touched"] != state.status[0]["move"]
        if not place(data, state, near, person, transfers, prefers_driving):
            return False
        if was_parked and state.seats[person]["first_car"] == person:
            _retry_unserved(data, state, near, person)  # no ruin has done so for this car
        index += 1
    for car in state.touched[: state.status[0]["touched"]]:
        if not is_worth_sharing(data, state, car):
            return False
    return True
