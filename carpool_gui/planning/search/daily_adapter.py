"""Daily car pools: trips and meeting points into the solvers' problem, and routes back."""

import dataclasses
import math
from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np

from carpool_gui.model.plan import Route, Stop
from carpool_gui.model.rules import Call
from carpool_gui.model.scenario import Role
from carpool_gui.model.units import Point
from carpool_gui.planning.inputs.trip import Trip
from carpool_gui.planning.search.adapter import Adapter, fill_columns
from carpool_gui.planning.search.request import pairs_within
from carpool_gui.progress import Progress
from carpool_gui.travel.choice import street_router
from carpool_gui.travel.streets.junctions import busy_junctions
from solvers.arrays import Records
from solvers.daily.problem import (
    ALIGHT,
    BOARD,
    CALL,
    LEAVE,
    MEET,
    NOBODY,
    PERSON,
    WAY_HOME,
    DailyProblem,
    node_number,
)
from solvers.steps import Solution

_MAX_JUNCTIONS, _TRIPS_SAMPLED = 120, 200


def _alone(group: int, trip: Trip) -> Route:
    start = Stop(trip.home, trip.latest - trip.least_minutes, on=(trip.id,))
    return Route(
        group, trip.id, trip.direct_km, (start, Stop(trip.destination, trip.latest, off=(trip.id,)))
    )


def _fill_limits(records: Records, trips: Sequence[Trip]) -> None:
    """The solver counts a ride from the start of boarding, and a trip from its end."""
    fill_columns(records, trips, "earliest", "latest", "max_drive", "service", "drop_service")
    records["max_ride"] = [trip.max_ride + trip.boarding for trip in trips]


class DailyAdapter(Adapter):
    def problem(self, progress: Progress) -> DailyProblem:
        request, trips, scenario = self.request, self.request.trips, self.request.scenario
        settings = scenario.settings
        flat = not (scenario.geographic or scenario.matrix or settings.truncate)
        hubs = self._hubs(progress) if settings.transfers else {}
        earlier = {
            call.at: call.name
            for (tour,) in request.start
            for call in tour.calls
            if call.at and (call.name or not flat)
        }
        self._names = earlier | hubs
        place = self._number_places(
            [*(point for trip in trips for point in (trip.home, trip.destination)), *self._names]
        )
        people = np.zeros(len(trips), PERSON)
        fill_columns(
            people, trips, "seats", "load", may_drive="can_drive", direct_distance="direct_km"
        )
        _fill_limits(people, trips)
        people["days"] = [sum(1 << day for day in set(trip.days)) for trip in trips]
        people["home"] = [place[trip.home] for trip in trips]
        people["destination"] = [place[trip.destination] for trip in trips]
        drivers = {lock.carrier for lock in scenario.rules.locks_in(scenario.mode)}
        people["may_ride"] = [
            trip.role is not Role.DRIVER and trip.id not in drivers for trip in trips
        ]
        people["previous_route"] = NOBODY
        distance, time = np.zeros((2, 0, 0)) if flat else self._matrices(self.places, progress)
        return DailyProblem(
            people,
            np.ascontiguousarray(self.projection.flatten(self.places)),
            distance,
            time,
            pace=60 / settings.speed_kmh * flat,
            hubs=np.array([place[hub] for hub in hubs], np.int64),
            anywhere=flat and settings.transfers and not settings.only_meeting_points,
            change_minutes=scenario.change_minutes,
            longest_wait=settings.longest_wait,
            wait_penalty=settings.wait_penalty,
            alone_penalty=settings.alone_penalty,
            together=pairs_within(request.together_sets),
            apart=pairs_within(request.apart_sets),
            start=self._start(people, place),
            stop_minutes=request.stop_times.usual,
            exempt=np.array(
                sorted(place[point] for point in request.stop_times.exempt & place.keys()), np.int64
            ),
            longest_idle=self._longest_idle(),
            common_sense=settings.common_sense,
            ways_home=self._ways_home(),
        )

    def _longest_idle(self) -> float:
        """A stop's own time counts as standing still too."""
        longest = min((trip.max_standstill for trip in self.request.trips), default=math.inf)
        return max(0.0, longest - self.request.stop_times.usual)

    def _ways_home(self) -> Records:
        request = self.request
        going = {
            number: back
            for number, trip in enumerate(request.trips)
            if (back := request.ways_home.get(trip.id)) and back.direct_km < math.inf
        }
        if not (going and request.scenario.settings.common_sense):
            return np.zeros(0, WAY_HOME)
        wanted = np.zeros(len(going), WAY_HOME)
        wanted["wanted"] = True
        _fill_limits(wanted, list(going.values()))
        fill_columns(wanted, list(going.values()), "pickup_by")
        ways = np.zeros(len(request.trips), WAY_HOME)
        ways[list(going)] = wanted
        return ways

    def _hubs(self, progress: Progress) -> dict[Point, str]:
        """Without a map, only the sites and the planner's own points are known to be real
        places.
        """
        scenario, trips = self.request.scenario, self.request.trips
        places = scenario.meeting_points
        hubs: dict[Point, str] = {}
        if scenario.geographic and not scenario.settings.only_meeting_points:
            if router := street_router(scenario.streets):
                sample = [
                    (trip.home, trip.destination)
                    for trip in trips[:: 1 + len(trips) // _TRIPS_SAMPLED]
                ]
                hubs = busy_junctions(router.map, router.shapes(sample, progress), _MAX_JUNCTIONS)
            else:
                places = (*scenario.destinations[:_MAX_JUNCTIONS], *places)
        hubs |= {place.point: place.name for place in places if place.point}
        obstacles = self._travel.obstacles(list(hubs))
        return {
            hub: name
            for (hub, name), obstacle in zip(hubs.items(), obstacles, strict=True)
            if not obstacle
        }

    def _start(self, people: Records, place: dict[Point, int]) -> Records:
        request, calls = self.request, []
        for ((carrier, between),) in request.start:
            for call in Call(carrier, True), *between, Call(carrier, False):
                number = request.number[call.trip]
                point = call.at or (
                    request.trips[number].home if call.boards else request.trips[number].destination
                )
                kind = (
                    (MEET if call.boards else LEAVE)
                    if call.at
                    else (BOARD if call.boards else ALIGHT)
                )
                calls.append(
                    (
                        node_number(number, kind),
                        place.get(point, NOBODY),
                        *self.projection.flatten([point])[0],
                    )
                )
                if kind == BOARD:
                    people["previous_route"][number] = request.number[carrier]
                    people["move_cost"][number] = request.move_cost
        return np.array(calls, CALL)

    def resumed(self, problem: DailyProblem, solution: Any) -> DailyProblem:
        return dataclasses.replace(problem, start=solution.calls)

    def cost(self, solution: Any) -> float:
        stranded = self._stranded_drivers(solution).values()
        return float(solution.timed_cost + sum(trip.direct_km for trip in stranded))

    def _stranded_drivers(self, solution: Solution) -> dict[int, Trip]:
        """The search leaves them out if they cannot be with their company. They drive alone."""
        trips = self.request.trips
        return {number: trips[number] for number in solution.unserved if trips[number].can_drive}

    def routes(self, solution: Solution) -> list[Route]:
        """By destination and arrival, with those who drive alone last."""
        found = sorted(
            solution.routes(),
            key=lambda route: (len(route.stops) == 2, route.stops[-1][:2], route.group),
        )
        boardings = Counter(person for route in found for stop in route.stops for person in stop.on)
        changing = {person for person, count in boardings.items() if count > 1}
        return [
            Route(
                route.group,
                self.request.trips[route.group].id,
                route.distance,
                self._stops(route, changing),
            )
            for route in found
        ] + [_alone(*each) for each in self._stranded_drivers(solution).items()]
