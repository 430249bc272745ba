"""Standing pools: trips into the solvers' problem, and their routes back into a plan's."""

import dataclasses
from collections import Counter
from typing import Any

import numpy as np

from carpool_gui.errors import PlannerError
from carpool_gui.model.plan import Route
from carpool_gui.model.scenario import Role
from carpool_gui.planning.editing.tours import passengers_of
from carpool_gui.planning.search.adapter import Adapter, fill_columns
from carpool_gui.progress import Progress
from solvers.arrays import Records
from solvers.matrices import Matrix, as_leg_table
from solvers.pools.problem import (
    AT_DESTINATION,
    DRIVER,
    EITHER,
    NOBODY,
    PERSON,
    RIDER,
    PoolProblem,
    stopped_before_destination,
    stopped_between_homes,
)
from solvers.steps import Solution

_ROLES = {Role.DRIVER: DRIVER, Role.EITHER: EITHER, Role.RIDER: RIDER}
_MAX_APART_SETS = 62  # each takes a bit


class PoolsAdapter(Adapter):
    def problem(self, progress: Progress) -> PoolProblem:
        request, trips, settings = self.request, self.request.trips, self.request.scenario.settings
        sites = {
            point: number
            for number, point in enumerate(sorted({trip.destination for trip in trips}))
        }
        people = np.zeros(len(trips), PERSON)
        fill_columns(
            people,
            trips,
            "seats",
            "earliest",
            "latest",
            "max_drive",
            "max_ride",
            direct_distance="direct_km",
            direct_time="direct_minutes",
        )
        people["destination"] = [sites[trip.destination] for trip in trips]
        people["role"] = [_ROLES[trip.role] for trip in trips]
        people["home"] = self._home_numbers()
        self.places = [trip.home for trip in trips] + list(sites)
        people["extra_seats"] = [trip.party - 1 for trip in trips]
        people["days_off"] = [
            sum(1 << day for day in range(7) if trip.days and day not in trip.days)
            for trip in trips
        ]
        going = np.array([trip.goes_home for trip in trips])
        people["goes_home"], people["goes_home_by"] = np.nan_to_num(
            [going, going + settings.return_slack + 1e-6], posinf=0.0
        )
        distance, time = self._matrices(self.places[: len(trips)], progress)
        time = self._with_boarding(people, time)
        start = tuple(
            tuple(request.number[each] for each in (tours[0].carrier, *passengers_of(tours[0])))
            for tours in request.start
        )
        if settings.common_sense:
            self._add_common_sense(people)
        problem = PoolProblem(
            people,
            distance,
            time,
            settings.alone_penalty,
            self._travel.metric,
            start,
            settings.common_sense,
        )
        self._tie(problem)
        return problem

    def _home_numbers(self) -> list[int]:
        """Housemates have the same, and neighbours mostly have numbers that are close."""
        trips = self.request.trips
        numbers = self._number_places(trip.home for trip in trips)
        return [
            AT_DESTINATION if trip.home == trip.destination else numbers[trip.home]
            for trip in trips
        ]

    def _with_boarding(self, people: Records, driving: Matrix) -> Matrix:
        """Count boarding in the people's times and rides, and return the times between homes."""
        fill_columns(people, self.request.trips, "service", stop="stop_minutes")
        boarding = people["service"] + people["stop"]
        if not boarding.any():
            return driving
        people["direct_time"] += stopped_before_destination(people)
        people["max_ride"] += boarding
        if not isinstance(driving, np.ndarray):
            return as_leg_table(driving).with_stops(people["service"], people["stop"])
        time = stopped_between_homes(people)
        time += driving  # not the other way about, as `driving` may be shared
        return time

    def _add_common_sense(self, people: Records) -> None:
        request, trips, rules = self.request, self.request.trips, self.request.scenario.rules
        locks = rules.locks_in(request.scenario.mode)
        asked = set[str]().union(*rules.together, *(lock.trips for lock in locks))
        people["independent"] = [trip.can_drive and trip.id not in asked for trip in trips]
        for person, trip in zip(people, trips, strict=True):
            if back := request.ways_home.get(trip.id):
                leaving = back.stop_minutes if trip.home != trip.destination else 0.0
                person["home_time"] = leaving + back.direct_minutes
                person["home_service"] = back.service
                person["home_leg_change"] = back.drop_service - trip.service
                person["home_max_drive"] = back.stop_minutes + back.max_drive
                person["home_max_ride"] = back.boarding + back.max_ride

    def _tie(self, problem: PoolProblem) -> None:
        """Grouping rules come before staying put, and that before serving one more person."""
        people, request = problem.people, self.request
        for label, pool in enumerate(map(list, problem.start), 1):
            people["previous_route"][pool], people["anchor"][pool[0]] = label, 1
            people["move_cost"][pool] = min(request.move_cost, 1.1 * problem.unserved_penalty)
        for together_set in request.together_sets:
            people["partner"][together_set] = [
                together_set[1],
                *[together_set[0]] * (len(together_set) - 1),
            ]
            people["partner_cost"][together_set] = 2.5 * problem.unserved_penalty
        used = Counter[int]()
        for apart_sets in request.apart_sets:
            for site in set(people["destination"][apart_sets].tolist()):
                if used[site] == _MAX_APART_SETS:
                    raise PlannerError(
                        f"At most {_MAX_APART_SETS} rules can keep people of one destination apart."
                    )
                people["apart"][
                    [each for each in apart_sets if people["destination"][each] == site]
                ] |= 1 << used[site]
                used[site] += 1

    def resumed(self, problem: PoolProblem, solution: Any) -> PoolProblem:
        return dataclasses.replace(
            problem, start=tuple(tuple(pool[pool != NOBODY].tolist()) for pool in solution.pools)
        )

    def cost(self, solution: Any) -> float:
        """A route with less time aboard may be up to a metre longer than the search counted."""
        settings = self.request.scenario.settings
        if not settings.common_sense:
            return super().cost(solution)
        routes = solution.routes()
        turns = Counter(route.group for route in routes)
        alone = sum(route.distance for route in routes if len(route.stops) == 2)
        km = sum(route.distance / turns[route.group] for route in routes)
        return float(km + settings.alone_penalty * alone)

    def routes(self, solution: Solution) -> list[Route]:
        """By destination and arrival, with those who drive alone last."""
        found = sorted(
            solution.routes(),
            key=lambda route: (len(route.stops) == 2, route.stops[-1][:2], route.group),
        )
        return [
            Route(
                route.group,
                self.request.trips[route.stops[0].on[0]].id,
                route.distance,
                self._stops(route),
            )
            for route in found
        ]
