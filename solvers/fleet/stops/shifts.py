"""Sorts the requests into shifts, each a simpler problem of runs that end together at one site."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.fleet.problem import NEVER
from solvers.fleet.stops.problem import StopProblem
from solvers.fleet.stops.state import Shift

_NEIGHBOURS = 200
_MAX_PAIRS = 80_000_000  # of stops in all the shifts, at eight bytes each
_ROWS_AT_ONCE = 256
_FAR = 1e6  # stands in for no road, and stays finite in sums
_ROUNDING = 1e-3  # minutes, as the matrices are in single precision
_PEOPLE_AT_A_STOP = 3  # a guess, by which their own boarding times become the stop's
_PREMIUM = 2.0  # on a run that needs a scarce vehicle, in costs of a mean round trip


class Group(NamedTuple):
    """A shift, with the problem's numbers for its `choices` and the `places` of its matrices."""

    shift: Shift
    choices: Ints
    places: Ints
    due: float


def groups_of(problem: StopProblem, vehicles_are_scarce: bool) -> Iterator[Group]:
    """None at all if their matrices would not fit in memory."""
    fleet = problem.fleet
    fits = fleet.requests["seats"] <= fleet.vehicles["seats"].max()
    outward = np.flatnonzero((np.diff(problem.first) > 0) & fits)
    sites = fleet.requests["destination"][outward]
    shifts = [
        shift for site in np.unique(sites) for shift in _by_time(problem, outward[sites == site])
    ]
    requests, places = problem.choices["request"], problem.choices["place"]
    stops = (len(np.unique(places[np.isin(requests, members)])) for members, _ in shifts)
    if sum(count**2 for count in stops) <= _MAX_PAIRS:
        for members, due in shifts:
            yield _group(problem, members, due, vehicles_are_scarce)


def _by_time(problem: StopProblem, numbers: Ints) -> Iterator[tuple[Ints, float]]:
    """People join an earlier shift if that takes no more than half of their time to spare."""
    fleet, requests = problem.fleet, problem.fleet.requests[numbers]
    direct = fleet.time[requests["origin"], requests["destination"]]
    due = requests["closes"] + 2 * direct
    if fleet.paired:
        due = np.minimum(due, requests["drop_closes"])
    soonest = np.maximum((requests["opens"] + direct + due) / 2, requests["drop_opens"])
    left = np.ones(len(numbers), bool)
    while left.any():
        time = due[left].min()
        joining = left & (np.minimum(soonest, due) <= time)
        yield numbers[joining], float(time)
        left &= ~joining


def _group(problem: StopProblem, members: Ints, due: float, scarce: bool) -> Group:
    fleet, requests = problem.fleet, problem.fleet.requests[members]
    numbers = np.flatnonzero(np.isin(problem.choices["request"], members))
    choices, site = problem.choices[numbers], requests["destination"][0]
    person = np.searchsorted(members, choices["request"])
    stops, stop = np.unique(choices["place"], return_inverse=True)
    vehicles = fleet.vehicles[np.argsort(-fleet.vehicles["seats"], kind="stable")]

    round_trip = fleet.time[requests["origin"], site].clip(max=_FAR).mean() * 2
    runs = np.ceil(requests["seats"].sum() / max(1.0, vehicles["seats"][0]))
    # With time for one vehicle to make them all in turn, runs start at the site and need no more.
    in_turn = fleet.paired and 2 * runs * round_trip < due - np.median(requests["opens"])
    depots = np.unique(vehicles["start"])
    start = site if in_turn else depots[fleet.distance[np.ix_(depots, stops)].sum(axis=1).argmin()]
    places = np.append(stops, [start, site])

    going_home, km_cost = (problem.way_home[members] >= 0).mean(), vehicles["km_cost"].mean() or 1.0

    def km_between(starts: Ints, ends: Ints) -> Floats:
        """Those who go home drive the same way back."""
        km: Floats = fleet.distance[np.ix_(starts, ends)].clip(max=_FAR)
        if going_home:
            km += going_home * fleet.distance[np.ix_(ends, starts)].clip(max=_FAR).T
        return km

    run_cost = 0.0
    if not in_turn:
        first, last = places[-2:-1], places[-1:]
        out, back = km_between(first, stops)[0] * km_cost, km_between(stops, last)[:, 0] * km_cost
        run_cost = km_between(last, first)[0, 0] * km_cost + vehicles["fixed_cost"].mean()
        run_cost += scarce * _PREMIUM * np.median((out + back)[stop])

    # A block at a time, as whole matrices in double precision would take four times the memory.
    cost, minutes = np.empty((2, len(places), len(places)), np.float32)
    boarding = np.zeros((len(places), 1))
    boarding[:-2] = _PEOPLE_AT_A_STOP * np.median(requests["service"])
    nearest = []
    for top in range(0, len(places), _ROWS_AT_ONCE):
        rows = slice(top, top + _ROWS_AT_ONCE)
        km = km_between(places[rows], places)
        cost[rows] = km * km_cost
        minutes[rows] = fleet.time[np.ix_(places[rows], places)].clip(max=_FAR) + boarding[rows]
        nearest.append(_nearest(km[:, :-2]))
    alighting = np.median(requests["drop_service"]) * min(len(members), vehicles["seats"][0])
    limit = np.minimum(choices["ride"], due - choices["opens"]).clip(max=NEVER) - alighting
    shift = Shift(
        cost=cost,
        minutes=minutes,
        nearest=np.concatenate(nearest)[:-2],
        load=requests["seats"].copy(),
        first=np.searchsorted(person, np.arange(len(members) + 1)),
        person=person,
        stop=stop,
        limit=np.maximum(limit - _ROUNDING, minutes[stop, -1]),
        first_in_reach=np.append(0, np.bincount(stop).cumsum()),
        in_reach=person[np.argsort(stop, kind="stable")],
        seats=vehicles["seats"][: 1 if in_turn else None].copy(),
        run_cost=float(run_cost),
    )
    return Group(shift, numbers, places, due)


def _nearest(km: Floats) -> Ints:
    count = min(km.shape[1], _NEIGHBOURS)
    near = np.argpartition(km, count - 1, axis=1)[:, :count]
    order = np.argsort(np.take_along_axis(km, near, axis=1), axis=1, kind="stable")
    return np.take_along_axis(near, order, axis=1)
