"""Shuttles and dial-a-ride: trips and records into the solvers' problem, and routes back."""

import dataclasses
import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from carpool_gui.model.plan import Route
from carpool_gui.model.scenario import VehicleType
from carpool_gui.model.units import Point
from carpool_gui.planning.inputs.trip import Trip
from carpool_gui.planning.search.adapter import Adapter, fill_columns
from carpool_gui.planning.search.polish import NONE_GLOWED
from carpool_gui.planning.search.request import pairs_within
from carpool_gui.progress import Progress
from solvers.arrays import Records
from solvers.fleet.firefly.firefly import DarkSolution
from solvers.fleet.problem import NEVER, VEHICLE, FleetProblem, new_requests
from solvers.fleet.shorter_rides import with_shorter_rides
from solvers.matrices import Matrix, as_leg_table

_WEIGHT_OF_A_PROMISE = 10  # someone who is to stay put is not dropped for a newcomer


class FleetAdapter(Adapter):
    def problem(self, progress: Progress) -> FleetProblem:
        request, trips, vehicles = self.request, self.request.trips, self.request.vehicles
        paired = not trips[0].stays_aboard
        ends = [point for trip in trips for point in (trip.home, trip.destination)]
        ends += self._other_stops()
        depots = [point for vehicle in vehicles for point in (vehicle.start, vehicle.end)]
        place = self._number_places([*ends, *depots])
        # Setting out takes no stop's time, so a depot that is also a stop gets a second number.
        shared = sorted(point for point in set(depots) & set(ends) if request.stop_times.at(point))
        depot = place | {point: len(place) + at for at, point in enumerate(shared)}
        self.places += shared
        self._stop_number = place
        requests = self._requests(trips)
        records = np.zeros(len(vehicles), VEHICLE)
        fill_columns(records, vehicles, "opens", "closes")
        fill_columns(
            records,
            [vehicle.type for vehicle in vehicles],
            "seats",
            "fixed_cost",
            "km_cost",
            wheelchairs="wheelchairs",
        )
        records["start"] = [depot[vehicle.start] for vehicle in vehicles]
        records["end"] = [depot[vehicle.end] for vehicle in vehicles]
        records["duty"] = [
            min(vehicle.duty, vehicle.closes - vehicle.opens) for vehicle in vehicles
        ]
        scenario, start = request.scenario, self._pin(requests)
        km, minutes = self._matrices(self.places, progress)
        return FleetProblem(
            requests,
            records,
            km,
            self._with_stop_times(minutes, {end: (place[end], depot[end]) for end in ends}),
            self.projection.flatten(self.places),
            paired,
            scenario.settings.fewest_vehicles or not scenario.vehicles,
            self._travel.metric,
            pairs_within(request.together_sets),
            pairs_within(request.apart_sets),
            start,
            scenario.settings.common_sense,
        )

    def _other_stops(self) -> Iterable[Point]:
        """Those that the matrices must cover, though no trip starts or ends there yet."""
        return ()

    def _requests(self, trips: Sequence[Trip]) -> Records:
        requests = new_requests(len(trips))
        fill_columns(
            requests,
            trips,
            "service",
            "drop_service",
            "eager",
            opens="earliest",
            drop_closes="latest",
            seats="load",
            wheelchairs="wheelchairs",
            weight="party",
        )
        requests["origin"] = [self._stop_number[trip.home] for trip in trips]
        requests["destination"] = [self._stop_number[trip.destination] for trip in trips]
        requests["closes"] = [min(trip.pickup_by, trip.latest) for trip in trips]
        requests["drop_opens"] = [max(trip.arrive_from, trip.earliest) for trip in trips]
        requests["ride"] = [min(trip.max_ride + trip.stop_minutes, NEVER) for trip in trips]
        requests["standstill"] = [
            max(0.0, trip.max_standstill - self.request.stop_times.usual) for trip in trips
        ]
        return requests

    def _with_stop_times(self, minutes: Matrix, stops: dict[Point, tuple[int, int]]) -> Matrix:
        """Each leg from a stop to another point starts with the stop's time.

        `stops` gives each one's number, and its number as a depot.
        """
        stop_times = self.request.stop_times
        if not stop_times.usual:
            return minutes
        if not isinstance(minutes, np.ndarray):
            leaving = np.zeros(len(self.places))
            leaving[[number for number, _ in stops.values()]] = list(map(stop_times.at, stops))
            return as_leg_table(minutes).with_stops(0.0, leaving)
        minutes = minutes.copy()  # the travel's own may be kept, or be the distances too
        for point, (number, as_depot) in stops.items():
            minutes[number] += stop_times.at(point)
            minutes[number, [number, as_depot]] = 0.0
        return minutes

    def _pin(self, requests: Records) -> tuple[tuple[int, ...], ...]:
        """Ties people to their vehicles. Returns each vehicle's nodes in the plan to go on from."""
        request, size = self.request, len(requests)
        number_of = {vehicle.name: number for number, vehicle in enumerate(request.vehicles)}
        start: list[tuple[int, ...]] = [()] * len(number_of)

        def pin(people: Iterable[str], carrier: str, cost: float) -> None:
            own = [request.number[person] for person in people if person in request.number]
            requests["previous_route"][own], requests["move_cost"][own] = number_of[carrier], cost
            if cost == math.inf:
                requests["weight"][own] *= _WEIGHT_OF_A_PROMISE

        for ((carrier, calls),) in request.start:
            # A pick-up's node is its request's number, and the drop-offs follow all of those.
            start[number_of[carrier]] = tuple(
                request.number[call.trip] + (0 if call.boards else size) for call in calls
            )
            pin((call.trip for call in calls if call.boards), carrier, request.move_cost)
        for lock in request.scenario.rules.locks_in(request.scenario.mode):
            if not lock.tours:
                pin(lock.trips, lock.carrier, math.inf)
        return tuple(start) if request.start else ()

    def resumed(self, problem: FleetProblem, solution: Any) -> FleetProblem:
        tours = (
            tuple(solution.tours.of(vehicle).tolist()) for vehicle in range(len(problem.vehicles))
        )
        return dataclasses.replace(problem, start=tuple(tours))

    def finished(self, solution: Any) -> Any:
        problem = solution.problem
        if not (problem.paired and problem.common_sense):
            return solution
        return dataclasses.replace(solution, tours=with_shorter_rides(solution).tours)

    def why_left_out(self, solution: Any) -> str:
        return NONE_GLOWED if isinstance(solution, DarkSolution) else super().why_left_out(solution)

    def routes(self, solution: Any) -> list[Route]:
        """Of vehicles that are alike and that nobody is tied to, the first are used, in
        order of leaving.
        """
        vehicles, named = (
            self.request.vehicles,
            set(solution.problem.requests["previous_route"].tolist()),
        )
        spare: dict[int | VehicleType, list[int]] = defaultdict(list)
        for number in reversed(range(len(vehicles))):
            spare[number if number in named else vehicles[number].type].append(number)
        routes = []
        for route in sorted(
            solution.routes(), key=lambda route: (route.stops[0].time, route.stops[1])
        ):
            number = spare[
                route.group if route.group in named else vehicles[route.group].type
            ].pop()
            routes.append(
                Route(number, None, route.distance, self._stops(route), vehicles[number].name)
            )
        return sorted(routes, key=lambda route: route.group)
