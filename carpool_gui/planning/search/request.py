"""What a search is asked: who is free to be planned, what is locked, and what to go on from."""

import itertools
import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from statistics import mean
from typing import NamedTuple

import numpy as np
from msgspec.structs import astuple, replace

from carpool_gui.errors import PlannerError
from carpool_gui.model.names import Names
from carpool_gui.model.plan import Plan, Route
from carpool_gui.model.project import Result
from carpool_gui.model.rules import Rules, Tour
from carpool_gui.model.scenario import Scenario
from carpool_gui.model.stop_edits import at_moved_stops
from carpool_gui.planning.editing.decisions import TAKEN_OUT, with_decisions_locked
from carpool_gui.planning.editing.families import editor_for
from carpool_gui.planning.editing.grouping_rules import contradictions, together_sets
from carpool_gui.planning.editing.scheduling import scheduler_for
from carpool_gui.planning.inputs.rider_defaults import StopTimes
from carpool_gui.planning.inputs.roster import Roster, roster_for
from carpool_gui.planning.inputs.trip import Trip
from carpool_gui.planning.inputs.vehicles import Vehicle
from carpool_gui.planning.verification.constraints import GROUPING_RULE, Violation
from carpool_gui.planning.verification.verify import checker_for
from carpool_gui.travel.choice import travel_for
from carpool_gui.travel.legs import Legs
from solvers.arrays import Ints

MAX_STEADINESS = 1.0


class WarmStart(NamedTuple):
    """An earlier plan. `steadiness` runs from 0, start afresh, to 1, only fit in the changes.

    The plan's `roster` saves working that out again.
    """

    result: Result
    steadiness: float = MAX_STEADINESS
    roster: Roster | None = None


@dataclass(frozen=True)
class SearchRequest:
    """`move_cost` is for taking someone off their route in `start`.

    `locked` routes are not searched, nor are the trips `taken_out`. The `scenario` has the
    planner's decisions among its locks.
    """

    scenario: Scenario
    trips: list[Trip]
    vehicles: list[Vehicle]
    start: list[tuple[Tour, ...]]
    move_cost: float
    locked: list[Route]
    roster: Roster
    taken_out: frozenset[str] = frozenset()

    @property
    def stop_times(self) -> StopTimes:
        return self.roster.stop_times

    @property
    def ways_home(self) -> Mapping[str, Trip]:
        return self.roster.ways_home

    @property
    def is_settled(self) -> bool:
        """Whether nobody, or no vehicle, is free to be planned."""
        return not self.trips or bool(self.roster.vehicles and not self.vehicles)

    @cached_property
    def not_searched(self) -> dict[str, str]:
        """Who has no ride, whatever the search finds, and why."""
        locked = {person for route in self.locked for person in route.people}
        excluded = self.roster.excluded() | dict.fromkeys(self.taken_out, TAKEN_OUT)
        return {person: reason for person, reason in excluded.items() if person not in locked}

    @cached_property
    def settled_cost(self) -> float:
        """Of the part of the plan that the search never sees."""
        return checker_for(self.scenario, self.roster).cost(self.locked, self.not_searched)

    @property
    def is_whole(self) -> bool:
        """What is proven of a part, or of plans near an earlier one, says nothing of the whole."""
        return not (self.locked or self.start or self.taken_out)

    @cached_property
    def number(self) -> dict[str, int]:
        return {trip.id: number for number, trip in enumerate(self.trips)}

    def numbered(self, sets: Iterable[Sequence[str]]) -> list[list[int]]:
        found = (
            [self.number[person] for person in people if person in self.number] for people in sets
        )
        return [people for people in found if len(people) > 1]

    @property
    def together_sets(self) -> list[list[int]]:
        return self.numbered(together_sets(self.scenario.rules, self.scenario.mode))

    @property
    def apart_sets(self) -> list[list[int]]:
        return self.numbered(self.scenario.rules.apart)


def pairs_within(sets: Iterable[Sequence[int]]) -> Ints:
    return np.array(
        [pair for people in sets for pair in combinations(people, 2)], np.int64
    ).reshape(-1, 2)


def require_consistent(scenario: Scenario, roster: Roster) -> None:
    if found := list(dict.fromkeys(contradictions(scenario, roster))):
        raise PlannerError("\n".join(["Some rules contradict each other.", *found]))


def request_of(scenario: Scenario, roster: Roster, warm_start: WarmStart | None) -> SearchRequest:
    scenario, taken_out = with_decisions_locked(scenario, roster)
    require_consistent(scenario, roster)
    locked = _locked_routes(scenario, roster)
    taken = {name for route in locked for name in route.people} | taken_out
    # Sorted by content, so that the order of the rows cannot change the plan.
    trips = sorted(
        (trip for trip in roster.plannable if trip.id not in taken),
        key=lambda trip: (trip.destination, astuple(trip)[1:], trip.id),
    )
    on_the_road = {route.vehicle for route in locked}
    vehicles = [vehicle for vehicle in roster.vehicles.values() if vehicle.name not in on_the_road]
    start, move_cost = [], 0.0
    if (
        warm_start
        and warm_start.steadiness > 0
        and warm_start.result.plan.mode is scenario.mode
        and trips
    ):
        start = _carried_over(
            warm_start,
            scenario,
            roster,
            {trip.id for trip in trips},
            {vehicle.name for vehicle in vehicles},
        )
        move_cost = move_cost_of(trips, warm_start.steadiness)
    return SearchRequest(
        scenario,
        trips,
        vehicles,
        start,
        move_cost,
        locked,
        roster,
        frozenset(taken_out),
    )


def move_cost_of(trips: Sequence[Trip], steadiness: float) -> float:
    """In kilometres."""
    if steadiness >= MAX_STEADINESS:
        return math.inf
    return 0.2 * mean(trip.direct_km for trip in trips) * steadiness / (1 - steadiness)


def _locked_routes(scenario: Scenario, roster: Roster) -> list[Route]:
    """Without whoever is away, or has lost one of their two cars."""
    locks = [lock for lock in scenario.rules.locks_in(scenario.mode) if lock.tours]
    rules = Rules(locks=tuple(locks)).without(
        {person for lock in locks for person in lock.trips} - roster.trips.keys()
    )
    changes = Counter(call.trip for lock in rules.locks for call in lock.tours[0].calls if call.at)
    rules = rules.without({person for person, count in changes.items() if count == 1})
    scheduler = scheduler_for(scenario, roster, Legs(travel_for(scenario)))
    routes = scheduler.routes(
        [(-number, tour) for number, lock in enumerate(rules.locks, 1) for tour in lock.tours]
    )
    for route in routes:
        if route.km == math.inf:
            carrier = Names(scenario).of_carrier(route.carrier)
            raise PlannerError(
                f"The locked route of {carrier} can no longer be driven. Unlock or release it."
            )
    return routes


def _carried_over(
    warm_start: WarmStart, scenario: Scenario, roster: Roster, free: set[str], vehicles: set[str]
) -> list[tuple[Tour, ...]]:
    """What still keeps the rules.

    Those who changed leave a faulty route first, then everyone does.
    """
    earlier = warm_start.result
    editor, old_trips = (
        editor_for(scenario, at_moved_stops(earlier.plan, earlier.scenario, scenario), roster),
        roster_for(earlier.scenario, earlier.plan, warm_start.roster).trips,
    )
    gone = {person for person in editor.groups_of if person not in free}
    for route in earlier.plan.routes:
        if route.vehicle and route.vehicle not in vehicles:
            gone.update(route.people)
    gone |= {
        person
        for person in editor.groups_of.keys() - gone
        if person not in old_trips
        or old_trips[person].stays_aboard != roster.trips[person].stays_aboard
    }
    while True:
        draft = {group: editor.tours(group) for group in editor.groups} | editor.without(gone)
        draft = {group: tours for group, tours in draft.items() if group in editor.groups and tours}
        faults, waiting = list[Violation](), dict(draft)
        for first in sorted(draft):
            if first not in waiting:
                continue
            linked = {
                group: draft[group]
                for group in editor.linked({first: draft[first]})
                if group in waiting
            }
            routes = editor.scheduler.routes(
                [(group, tour) for group in linked for tour in waiting.pop(group)]
            )
            faults += editor.checker.faults(routes, free)
        if not faults:
            return list(draft.values())
        leaving = set()
        for fault in faults:
            members = editor.members(draft[fault.group or 0])
            changed = [person for person in members if old_trips[person] != roster.trips[person]]
            leaving.update([fault.person] if fault.rule == GROUPING_RULE else changed or members)
        gone |= leaving


def predecessors(routes: Sequence[Route], earlier: Sequence[Route]) -> dict[int, int]:
    """Pairs each group with an earlier one, by number. Those that share most people go first."""
    before = {person: route.group for route in earlier for person in route.people}
    votes = Counter(
        (route.group, before[person])
        for route in routes
        for person in route.people
        if person in before
    )
    numbers: dict[int, int] = {}
    taken: set[int] = set()
    for (group, old), _ in votes.most_common():
        if group not in numbers and old not in taken:
            numbers[group] = old
            taken.add(old)
    return numbers


def renumbered(routes: Sequence[Route], earlier: Plan | None) -> dict[int, int]:
    """A group keeps the number that most of its people had, and the others take the lowest free."""
    numbers = predecessors(routes, earlier.routes if earlier else ())
    taken = set(numbers.values())
    free = (number for number in itertools.count(1) if number not in taken)
    return numbers | {
        group: next(free)
        for group in dict.fromkeys(route.group for route in routes)
        if group not in numbers
    }


def renumbered_after(plan: Plan, earlier: Plan | None) -> Plan:
    """With its groups `renumbered`, and in that order."""
    numbers = renumbered(plan.routes, earlier)
    routes = (replace(route, group=numbers[route.group]) for route in plan.routes)
    return replace(
        plan,
        routes=tuple(sorted(routes, key=lambda route: route.group)),
        by_hand=tuple(sorted(numbers[group] for group in plan.by_hand)),
    )
