"""Searches one part of a mix, for some of the people."""

import dataclasses
from collections import defaultdict
from collections.abc import Collection, Generator, Mapping
from contextlib import closing
from typing import TypeVar

from msgspec.structs import replace

from carpool_gui.model.mix import BUSES, part_plan, part_scenario
from carpool_gui.model.modes import Mode
from carpool_gui.model.plan import Plan, person_id
from carpool_gui.model.project import Result
from carpool_gui.model.scenario import Scenario
from carpool_gui.planning.editing.grouping_rules import within_cars
from carpool_gui.planning.inputs.roster import Roster, roster_for
from carpool_gui.planning.inputs.roster_parts import without_people
from carpool_gui.planning.inputs.running_costs import bus_prices
from carpool_gui.planning.inputs.vehicles import Vehicle
from carpool_gui.planning.search.adapter import MAX_IN_FULL, MAX_PLACES, Adapter, Nothing
from carpool_gui.planning.search.families import adapter_for
from carpool_gui.planning.search.mix.budget import Budget
from carpool_gui.planning.search.request import (
    SearchRequest,
    WarmStart,
    renumbered_after,
    request_of,
)
from carpool_gui.progress import unwatched
from solvers.arrays import Records
from solvers.registry import find_algorithm
from solvers.steps import Solution

_LEAST_PER_KM = 1e-3  # even a bus that costs nothing takes the shortest way
_BRIEF = 1.0  # seconds
_MAX_IN_FULL_OF_MANY = 1000  # places, so that no matrices are made beside the table for everyone
Made = TypeVar("Made")
Work = Generator[None, None, Made]  # pauses now and then, and returns what it has made


def _without_recombining(requests: Records) -> None:
    """That starts a process, which a brief search cannot afford. A free tie rules it out."""
    requests["previous_route"][0] = max(0, requests["previous_route"][0])


class Part:
    """When an `earlier` mix is planned again, every search starts from it and keeps close to it."""

    def __init__(
        self, mode: Mode, scenario: Scenario, roster: Roster, earlier: WarmStart | None
    ) -> None:
        self.scenario, self.roster = part_scenario(scenario, mode), roster.parts[mode]
        if mode is not BUSES:
            self.scenario = within_cars(self.scenario, self.roster)
        self.ids = {person.id for person in scenario.people}
        self._algorithm = find_algorithm(mode, "auto")
        self.earlier = None
        if earlier:
            then, plan = earlier.result.scenario, earlier.result.plan
            result = Result(part_scenario(then, mode), part_plan(then, plan, mode))
            self.earlier = WarmStart(
                result, earlier.steadiness, roster_for(result.scenario, result.plan)
            )
        self.request = request_of(self.scenario, self.roster, None)
        self.trips_of = defaultdict[str, set[str]](set)
        for trip in self.roster.plannable:
            if trip.id not in self.request.taken_out:
                self.trips_of[person_id(trip.id, self.ids)].add(trip.id)

        self.max_in_full = _MAX_IN_FULL_OF_MANY if len(self.ids) > MAX_IN_FULL else MAX_PLACES
        self.trips_each = sum(map(len, self.trips_of.values())) / max(1, len(self.trips_of))
        self.vehicles = {each.name: self._priced(each) for each in self.request.vehicles}

    def _priced(self, vehicle: Vehicle) -> Vehicle:
        """By the year. Its hours count as kilometres, at the trips' mean speed."""
        prices, trips = bus_prices(self.scenario, vehicle.type), self.request.trips
        minutes = sum(trip.direct_minutes for trip in trips)
        hours_per_km = minutes / 60 / (sum(trip.direct_km for trip in trips) or 1.0)
        both_ways = max(1.0, 2 / (self.trips_each or 1.0))
        per_km = both_ways * (prices.per_km + prices.per_hour * hours_per_km)
        days = self.scenario.prices.working_days
        priced = replace(
            vehicle.type,
            fixed_cost=days * prices.per_day,
            km_cost=days * max(per_km, _LEAST_PER_KM),
        )
        return vehicle._replace(type=priced)

    def adapter_for(self, request: SearchRequest) -> Adapter:
        adapter = adapter_for(request, self._algorithm)
        adapter.max_in_full = self.max_in_full
        return adapter

    def planned(
        self,
        people: Collection[str],
        budget: Budget,
        share: float,
        start: Plan | None = None,
        vehicles: Collection[str] | None = None,
        weights: Mapping[str, float] | None = None,
    ) -> Work[Plan]:
        """With only these `vehicles`, the people with the greatest `weights` get the seats."""
        request = self._request(people, start)
        if self.vehicles:
            request = self._with_fleet(request, self.vehicles if vehicles is None else vehicles)
        adapter = self.adapter_for(request)
        best: Solution = Nothing(tuple(range(len(request.trips))))
        yield
        if request.trips and (request.vehicles or self.scenario.mode is not BUSES):
            problem, first = adapter.problem(unwatched), budget.iteration
            if weights:
                problem.requests["weight"] *= [
                    weights[person_id(trip.id, self.ids)] for trip in request.trips
                ]
            if self.vehicles and not self.roster.stops.walks and share < budget.share_of(_BRIEF):
                _without_recombining(problem.requests)
            search = adapter.search_of(self._algorithm)
            with closing(
                search(problem, self._algorithm.parameters(), budget.turn(share))
            ) as steps:
                for step in steps:
                    best, budget.iteration = step.best or best, first + max(1, step.iteration)
                    yield
            best = adapter.finished(best)
        return renumbered_after(adapter.plan_of(best, self._algorithm.name), None)

    def _with_fleet(self, request: SearchRequest, names: Collection[str]) -> SearchRequest:
        """At their prices, and with any that somebody is locked to."""
        locks = request.scenario.rules.locks_in(BUSES)
        names = {*names, *(lock.carrier for lock in locks)} & self.vehicles.keys()
        fleet = [self.vehicles[each.name] for each in request.vehicles if each.name in names]
        return dataclasses.replace(
            request,
            vehicles=fleet,
            start=[tours for tours in request.start if tours[0].carrier in names],
            move_cost=request.move_cost * max((each.type.km_cost for each in fleet), default=1.0),
        )

    def _request(self, people: Collection[str], start: Plan | None) -> SearchRequest:
        roster = self.roster
        if start and not self.earlier:
            roster = roster_for(self.scenario, start, roster)
        own = without_people(roster, self.ids.difference(people))
        if self.earlier or not start:
            return request_of(self.scenario, own, self.earlier)
        request = request_of(self.scenario, own, WarmStart(Result(self.scenario, start), 1, roster))
        return dataclasses.replace(request, move_cost=0.0)
