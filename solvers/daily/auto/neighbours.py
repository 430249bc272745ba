"""Which cars are worth trying for each rider, and the other way round.

The search looks only at these short lists, so a move takes no longer in a large problem than in a
small one. Each pair is judged as if the car were otherwise empty, and ranked by its detour.
Among very many cars, only a sample of those that start far away is judged.

While they are built, the five lists are layers of one array, `lists[layer, owner, rank]`, with the
detours in another of the same shape. Each row stays sorted, and its worst entry drops off the end.
"""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Ints, Records
from solvers.common.sampling import MAX_FOR_EVERY_PAIR, list_by, next_to_try
from solvers.daily.nodes import node_of
from solvers.daily.problem import BOARD, NOBODY, TIME_SLACK, DailyProblem, ProblemData
from solvers.daily.rider_rules import share_a_day
from solvers.daily.state import (
    DESTINATION,
    HOME,
    MEETING,
    STOP,
    SearchState,
    leg,
    locate,
    locate_ends,
    max_stopping,
)
from solvers.daily.transfer_geometry import is_real_transfer
from solvers.jit.decorators import inline_kernel, kernel

_KEPT = 56
_PAIRS_AT_ONCE = 700_000  # between chances to stop the search
_CARRIERS, _COLLECTORS, _DELIVERERS, _RIDERS, _HUBS = range(5)


class Neighbours(NamedTuple):
    """Rows in order of detour, padded with NOBODY."""

    carriers: Ints  # by rider, the cars that could take them all the way
    collectors: Ints  # by rider, the cars that could call at their home
    deliverers: Ints  # by rider, the cars that could call at their destination
    riders: Ints  # by car, those whom it could carry or collect
    hubs: Ints  # by rider, the places where they could change car


@inline_kernel
def _rank(lists: Ints, detours: Floats, layer: int, owner: int, entry: int, detour: float) -> None:
    at = lists.shape[2] - 1
    if detour < detours[layer, owner, at]:
        while at > 0 and detours[layer, owner, at - 1] > detour:
            detours[layer, owner, at] = detours[layer, owner, at - 1]
            lists[layer, owner, at] = lists[layer, owner, at - 1]
            at -= 1
        detours[layer, owner, at] = detour
        lists[layer, owner, at] = entry


@inline_kernel
def _stranding(data: ProblemData, car: int, rider: int) -> float:
    """The rider's price for having no ride home, if this driver's evening is far from theirs."""
    if not len(data.ways_home):
        return 0.0
    own, drivers = data.ways_home[rider], data.ways_home[car]
    same_site = data.people[car]["destination"] == data.people[rider]["destination"]
    gone_by = drivers["pickup_by"] if same_site else drivers["latest"]
    fits = drivers["earliest"] <= own["pickup_by"] and own["earliest"] <= gone_by
    return 0.0 if drivers["wanted"] and fits else float(own["price"])


@kernel
def _rank_all(
    data: ProblemData,
    state: SearchState,
    people: Ints,
    stride: int,
    first: int,
    last: int,
    lists: Ints,
    detours: Floats,
    driver_ends: Records,
) -> None:
    """Ranks hubs and cars for the riders among `people[first:last]`."""
    home = state.spots[HOME]
    destination = state.spots[DESTINATION]
    meeting = state.spots[MEETING]
    start, end = driver_ends[0], driver_ends[1]
    for position in range(first, last):
        rider = people[position]
        person = data.people[rider]
        if not person["may_ride"]:
            continue
        locate_ends(data, state, rider)
        km, minutes = leg(data, home, destination)
        for hub in data.hubs:
            locate(data, meeting, hub)
            if is_real_transfer(data, home, destination, meeting):
                by_hub = leg(data, home, meeting)[0] + leg(data, meeting, destination)[0]
                _rank(lists, detours, _HUBS, rider, hub, by_hub)
        tried = position % stride
        while tried < len(people):
            car = people[tried]
            tried = next_to_try(tried, position, stride)
            driver = data.people[car]
            if (
                not driver["may_drive"]
                or car == rider
                or driver["earliest"] > person["latest"]
                or person["earliest"] > driver["latest"]
                or (data.common_sense and not share_a_day(driver, person))
            ):
                continue
            start["node"] = node_of(car, BOARD)
            locate(data, start, driver["home"])
            locate(data, end, driver["destination"])
            km_in, minutes_in = leg(data, start, home)
            km_out, minutes_out = leg(data, destination, end)
            km_on, minutes_on = leg(data, home, end)
            km_to, minutes_to = leg(data, start, destination)
            # These legs include the time at stops, which does not count as driving.
            stopping = max_stopping(data, driver) + max_stopping(data, person)
            max_drive = driver["max_drive"] + stopping + TIME_SLACK
            direct = driver["direct_distance"]
            boards = max(person["earliest"], driver["earliest"] + minutes_in) - TIME_SLACK
            arrives = boards + minutes
            detour = np.inf
            if (
                minutes_in + minutes + minutes_out <= max_drive
                and arrives <= person["latest"]
                and arrives <= driver["latest"] - minutes_out
            ):
                detour = km_in + km + km_out - direct
                stranding = _stranding(data, car, rider)
                _rank(lists, detours, _CARRIERS, rider, car, detour + stranding)
            if (
                minutes_in + minutes_on <= max_drive
                and boards + minutes_on <= driver["latest"]
                and arrives <= person["latest"]
            ):
                _rank(lists, detours, _COLLECTORS, rider, car, km_in + km_on - direct)
                detour = min(detour, km_in + km_on - direct + km)
            if (
                minutes_to + minutes_out <= max_drive
                and driver["earliest"] + minutes_to <= person["latest"]
            ):
                _rank(lists, detours, _DELIVERERS, rider, car, km_to + km_out - direct)
            # A long trip is worth a longer detour.
            _rank(lists, detours, _RIDERS, car, rider, detour - km)


def find_neighbours(problem: DailyProblem, state: SearchState) -> Generator[None, None, Neighbours]:
    lists = np.full((len(Neighbours._fields), problem.size, _KEPT), NOBODY, np.int64)
    detours = np.full(lists.shape, np.inf)
    driver_ends = np.zeros(2, STOP)
    people, stride = list_by(problem.people["destination"], problem.people["home"])
    rows = 1 + _PAIRS_AT_ONCE // min(problem.size, MAX_FOR_EVERY_PAIR)
    for first in range(0, problem.size, rows):
        last = min(problem.size, first + rows)
        _rank_all(problem.data, state, people, stride, first, last, lists, detours, driver_ends)
        yield
    return Neighbours(
        carriers=lists[_CARRIERS],
        collectors=lists[_COLLECTORS],
        deliverers=lists[_DELIVERERS],
        riders=lists[_RIDERS],
        hubs=lists[_HUBS],
    )
