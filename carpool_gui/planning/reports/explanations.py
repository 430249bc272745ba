"""Why someone is left out or alone, and the smallest changes that were seen to put it right."""

import math
import re
from collections import Counter
from collections.abc import Collection, Iterable
from functools import cached_property
from typing import NamedTuple

from msgspec.structs import replace

from carpool_gui.errors import PlannerError
from carpool_gui.model.edits import unused_names
from carpool_gui.model.mix import BUSES, POOLS, fleet_part, part_with
from carpool_gui.model.plan import OUT_OF_TIME, Route
from carpool_gui.model.project import Result
from carpool_gui.model.rules import Tour
from carpool_gui.model.scenario import Person, Role, Scenario, VehicleType
from carpool_gui.planning.editing.decisions import TAKEN_OUT, decided, is_taken_out
from carpool_gui.planning.editing.editor import PLACES_TRIED, Draft, Option
from carpool_gui.planning.editing.families import editor_for
from carpool_gui.planning.inputs.roster import Roster, roster_for, roster_of
from carpool_gui.planning.inputs.trip import WALKING_MINUTES_PER_KM, Trip
from carpool_gui.planning.inputs.vehicle_reach import cut_off_from_the_depot
from carpool_gui.planning.reports.report import Report, rides_on
from carpool_gui.planning.verification.constraints import GROUPING_RULE, NO_ROAD
from carpool_gui.planning.verification.verify import ON_THE_WAY_HOME, require_feasible
from carpool_gui.wording import DAY, count_of, span_text

_GROUPS_TRIED, _PLACES_TRIED = 12, 6
_VERBS = {  # for each rule that can be eased: after "they", and after a name
    "earliest": ("leave", "leaves"),
    "latest": ("are", "is"),
    "max_ride": ("ride", "rides"),
    "max_drive": ("drive", "drives"),
    "seats": ("offer", "offers"),
}
_OBSTACLES = {
    "No room in this plan": {"seats", "room"},
    "The times do not match": {"earliest", "latest", "arrive_from"},
    "The detour would be too long": {"max_ride", "max_drive"},
    "The vehicles' hours do not allow it": {"hours", "duty"},
    "A lock, or a rule on who travels together, is in the way": {GROUPING_RULE},
}


class Remedy(NamedTuple):
    text: str
    result: Result


class Relaxation(NamedTuple):
    """One `rule`, eased by whole minutes or seats for these people, under which `option` works."""

    option: Option
    rule: str
    amounts: dict[str, int]

    @property
    def size(self) -> int:
        return sum(self.amounts.values()) * (10 if self.rule == "seats" else 1)


def _relaxation(option: Option) -> Relaxation | None:
    rules, amounts = {fault.rule for fault in option.faults}, Counter[str]()
    if len(rules) != 1 or not rules <= _VERBS.keys():
        return None
    for fault in option.faults:
        amounts[fault.person] = max(amounts[fault.person], math.ceil(fault.amount - 1e-6))
    return Relaxation(option, rules.pop(), dict(amounts))


def _obstacle(option: Option) -> str:
    """The kind of trouble, named only if all the option's faults are of that kind."""
    rules = {fault.rule for fault in option.faults}
    kinds = (words for words, own in _OBSTACLES.items() if rules <= own)
    return next(kinds, "No route of this plan suits them")


def _faults_met(option: Option) -> str:
    """The first two. One that comes again, on the way home or by another amount, counts once."""
    kinds: dict[tuple[str, str], str] = {}
    for fault in option.faults:
        kind = re.sub(r"[\d.]+", "", fault.message.removeprefix(ON_THE_WAY_HOME))
        kinds.setdefault((fault.person, kind), fault.message)
    return " and ".join(list(dict.fromkeys(kinds.values()))[:2])


def _eased(person: Person, roster: Roster, rule: str, amount: int) -> Person:
    """The times are all written out, as the default of one follows the others."""
    if rule not in ("earliest", "latest"):
        return replace(person, **{rule: getattr(roster.trips[person.id], rule) + amount})
    trip = roster.listed[person.id]
    sooner, later = amount * (rule == "earliest"), amount * (rule == "latest")
    earliest = max(0.0, trip.earliest - trip.walk_km * WALKING_MINUTES_PER_KM - sooner)
    pickup_by = trip.pickup_by + later if trip.pickup_by < math.inf else None
    return replace(person, earliest=earliest, latest=trip.latest + later, pickup_by=pickup_by)


class _Journey(NamedTuple):
    """Where there are several, as in a pool whose members take turns, the worst of each."""

    leaves: float
    collected_by: float
    arrives: float
    ride: float
    drive: float  # nothing, for a passenger


def _trip_on(routes: Iterable[Route], person: str, report: Report) -> Trip:
    """In a mix, these routes may give them other trips and limits than the plan does."""
    parts = (part_with(route) for route in routes if person in route.people)
    return report.roster.parts.get(next(parts, POOLS), report.roster).trips[person]


def _journey(person: str, routes: Iterable[Route], report: Report) -> _Journey | None:
    rides = [rides_on(route)[person] for route in routes if person in route.people]
    if not rides:
        return None
    boarding = _trip_on([rides[0].route], person, report).boarding
    report = report.part_with(rides[0].route)
    legs = report.editor.checker.legs
    driven = [ride.route for ride in rides if ride.route.driver == person]
    spans = [(ride.first.time, ride.last.time) for ride in rides]
    if not report.plan.mode.traits.standing:  # one trip, perhaps in two cars
        spans = [(min(spans)[0], max(spans)[1])]
    return _Journey(
        min(start for start, _ in spans),
        max(start for start, _ in spans),
        max(end for _, end in spans),
        max(end - start for start, end in spans) - boarding,
        max((sum(legs[leg][1] for leg in route.legs) for route in driven), default=0.0),
    )


def _change_for(person: str, relaxation: Relaxation, report: Report) -> str:
    """What follows the verb: how it would be, against today's plan or else against their wish."""
    trip = _trip_on(relaxation.option.routes, person, report)
    rule, clock = relaxation.rule, report.clock
    if rule == "seats":
        seats = count_of(math.ceil(trip.seats + relaxation.amounts[person]), "seat")
        return f"{seats} in place of {trip.seats:g}"
    then = _journey(person, relaxation.option.routes, report)
    assert then is not None  # the rule was broken on one of these routes
    today = _journey(person, (ride.route for ride in report.rides.get(person, ())), report)
    if rule == "earliest":
        usual = today.leaves if today else trip.earliest
        return f"at {clock(then.leaves)} in place of {clock(usual)}"
    if rule == "latest" and then.collected_by > trip.pickup_by:
        usual = today.collected_by if today else trip.pickup_by
        return f"collected at {clock(then.collected_by)} in place of {clock(usual)}"
    if rule == "latest":
        usual = today.arrives if today else trip.latest
        return f"there at {clock(then.arrives)} in place of {clock(usual)}"
    if rule == "max_drive":
        return _longer(then.drive, today.drive if today else 0.0, trip.max_drive)
    return _longer(then.ride, today.ride if today else 0.0, trip.max_ride)


def _longer(minutes: float, today: float, limit: float) -> str:
    if not today:
        return f"{span_text(minutes)}, where their limit is {span_text(limit)}"
    usual = str(round(today)) if max(round(minutes), round(today)) < 60 else span_text(today)
    return f"{span_text(minutes)} in place of {usual}"


class Explainer:
    """About one person's trip.

    A `brief` one tries fewer places, for when there are many to ask about.
    """

    def __init__(self, report: Report, person: str, brief: bool = False) -> None:
        self._report, self._editor, self._person = report, report.editor, person
        self._trip = report.roster.trips.get(person)
        holding = (part for part in report.parts.values() if person in part.roster.trips)
        self._by_car = next(holding, report).plan.mode.traits.own_cars
        self._groups, self._places = (3, 2) if brief else (_GROUPS_TRIED, _PLACES_TRIED)

    def _drafts(self, group: int, start: Draft, most: int = PLACES_TRIED) -> list[Draft]:
        """In a mix, someone may be unable to take a bus, or unable to pool."""
        try:
            return self._editor.drafts(self._person, group, start, most)
        except PlannerError:
            return []

    def _goes_their_way(self, route: Route, trip: Trip) -> bool:
        is_pool = self._report.part_with(route).plan.mode.traits.standing
        return not is_pool or route.stops[-1].point == trip.destination

    @property
    def _may_need_a_vehicle(self) -> bool:
        """A bus to themselves is no answer for someone who has a seat in a car."""
        return not (self._by_car and self._person in self._report.rides)

    @cached_property
    def _options(self) -> list[Option]:
        """Joining each group nearby, or taking a spare vehicle."""
        editor, person = self._editor, self._person
        if self._trip is None:
            return []
        rest, new = editor.without([person]), editor.unused_number()
        starts = [
            (group, rest)
            for group in editor.nearby(person, self._groups)
            if self._goes_their_way(editor.groups[group][0], self._trip)
        ]
        if self._may_need_a_vehicle:
            starts += [(new, rest | {new: (Tour(each),)}) for each in editor.spare_vehicles()]
        drafts = [
            (draft, group)
            for group, start in starts
            for draft in self._drafts(group, start, self._places)
            if draft[group]
        ]
        if editor.mode.traits.prices_unserved and self._report.is_alone(person):
            for rider in self._riders_near():
                own = editor.groups_of[person][0]
                drafts += [
                    (draft, own) for draft in editor.drafts(rider, own, editor.without([rider]), 1)
                ]
        options = [editor.judge(draft, group) for draft, group in drafts]
        return sorted(
            (option for option in options if option.possible), key=lambda option: option.sort_key
        )

    def _riders_near(self) -> list[str]:
        trips, home = self._editor.trips, self._editor.trips[self._person].home
        waiting = [each.id for each in self._editor.plan.unserved if each.id in trips]
        return sorted(waiting, key=lambda rider: math.dist(trips[rider].home, home))[: self._groups]

    def alternatives(self, most: int = 5) -> list[Option]:
        """The best way into each other group, of those that break no rule; the cheapest first."""
        best: dict[int | None, Option] = {}
        for option in self._options:
            if not option.faults:
                best.setdefault(option.target, option)
        return list(best.values())[:most]

    @cached_property
    def _relaxations(self) -> list[Relaxation]:
        """The smallest for each rule.

        Each rule of theirs is lifted in turn, and the times set anew.
        """
        trip, editor = self._trip, self._editor
        tried = self._options[: 4 * self._groups]
        found = list(map(_relaxation, tried))
        for option in tried if trip else ():
            if (
                trip
                and option.faults
                and all(
                    fault.rule not in ("seats", "room", "max_drive", GROUPING_RULE)
                    for fault in option.faults
                )
            ):
                for lenient, early in (
                    (replace(trip, earliest=trip.earliest - DAY), False),
                    (replace(trip, latest=trip.latest + DAY, pickup_by=trip.pickup_by + DAY), True),
                    (replace(trip, max_ride=math.inf), None),
                ):
                    found.append(
                        _relaxation(editor.judge(option.draft, option.target, lenient, early))
                    )
        smallest: dict[str, Relaxation] = {}
        for each in sorted(filter(None, found), key=lambda each: each.size):
            smallest.setdefault(each.rule, each)
        return list(smallest.values())

    def _offer(self, relaxation: Relaxation) -> str:
        parts = []
        for person in relaxation.amounts:
            verb, verb_of_one = _VERBS[relaxation.rule]
            name = self._editor.checker.names.of(person)
            who = f"they {verb}" if person == self._person else f"{name} {verb_of_one}"
            parts.append(f"{who} {_change_for(person, relaxation, self._report)}")
        return f"Fits {self._report.target_title(relaxation.option)} if {' and '.join(parts)}"

    @cached_property
    def _on_their_own(self) -> tuple[VehicleType, Option] | None:
        """In an empty vehicle of the kind that suits them best."""
        if not self._may_need_a_vehicle:
            return None
        editor, kinds = (
            self._editor,
            {vehicle.type: vehicle for vehicle in self._report.roster.vehicles.values()},
        )
        new = editor.unused_number()
        options = [
            (vehicle_type, editor.judge(draft, new))
            for vehicle_type, vehicle in kinds.items()
            for draft in self._drafts(new, {new: (Tour(vehicle.name),)})
        ]
        return min(options, key=lambda pair: pair[1].sort_key, default=None)

    @cached_property
    def reason(self) -> str:
        report, trip = self._report, self._trip
        if trip is None or not trip.in_time:
            stated = report.excluded.get(self._person, "")
            return f"Impossible even with a vehicle to themselves. {stated}" if trip else stated
        if is_taken_out(report.scenario, trip.id):
            return TAKEN_OUT
        could_pool = self._by_car and trip.destination in report.sites_with_drivers
        if (
            not could_pool
            and self._on_their_own
            and (faults := self._on_their_own[1].faults)
            and faults[0].rule != GROUPING_RULE
        ):
            if faults[0].rule == NO_ROAD and (cut_off := cut_off_from_the_depot(report.scenario)):
                return cut_off
            return f"Impossible even with a vehicle to themselves: {faults[0].message}."
        own = (
            ""
            if not self._by_car or trip.can_drive or trip.role is Role.RIDER
            else (
                f"The direct trip takes {span_text(trip.direct_minutes, 1)}, but they may "
                f"drive for only {trip.max_drive:g}. "
            )
        )
        if self._may_need_a_vehicle and (buses := report.roster.parts.get(BUSES)):
            obstacle = buses.excluded().get(trip.id)
            own += f"No bus can take them. {obstacle} " if obstacle else ""
        if report.plan.mode.traits.standing and self._by_car and not could_pool:
            own += "Nobody going to their destination can drive. "
            if not self._options or not report.plan.mode.traits.has_fleet:
                return own.strip()
        if self._person in report.out_of_time:
            return own + OUT_OF_TIME
        if fitting := self.alternatives(1):
            return (
                f"{own}Fits {report.target_title(fitting[0])} as things are, "
                f"{report.price(fitting[0])}."
            )
        if self._relaxations:
            smallest = self._relaxations[0]
            return f"{own}{_obstacle(smallest.option)}. {self._offer(smallest)}."
        if self._options:
            nearest = self._options[0]
            return (
                f"{own}{_obstacle(nearest)}. The nearest miss is {report.target_title(nearest)}, "
                f"where {_faults_met(nearest)}."
            )
        return f"{own}No route of this plan comes near them."

    def remedies(self, most: int = 3) -> list[Remedy]:
        """Each has been carried out on a copy of the scenario, and has passed the verifier."""
        scenario, tried = self._report.scenario, []
        if is_taken_out(scenario, self._person):
            return []
        for each in self._relaxations:
            people = (
                _eased(person, self._report.roster, each.rule, each.amounts[person.id])
                if person.id in each.amounts
                else person
                for person in scenario.people
            )
            tried.append(
                self._carry_out(
                    self._offer(each),
                    replace(scenario, people=tuple(people)),
                    each.option.draft,
                    each.option.target,
                )
            )
        if self._trip and not self._trip.in_time and self._trip.can_drive and self._by_car:
            tried.append(self._more_time(self._trip))
        if self._trip and scenario.vehicles and self._on_their_own and not self.alternatives(1):
            tried.append(self._one_more(*self._on_their_own))
        return list(filter(None, tried))[:most]

    def _more_time(self, trip: Trip) -> Remedy | None:
        minutes, scenario = math.ceil(trip.direct_minutes - trip.window), self._report.scenario
        people = tuple(
            _eased(each, self._report.roster, "earliest", minutes) if each.id == trip.id else each
            for each in scenario.people
        )
        text = f"Can drive alone if they leave {span_text(minutes)} earlier"
        new = self._editor.unused_number()
        return self._carry_out(text, replace(scenario, people=people), {new: (Tour(trip.id),)}, new)

    def _one_more(self, vehicle_type: VehicleType, option: Option) -> Remedy | None:
        scenario = self._report.scenario
        kind = fleet_part(scenario).mode.traits.group
        name = next(unused_names(f"Extra {kind} {{}}", self._report.roster.vehicles))
        scenario = replace(
            scenario, vehicles=(*scenario.vehicles, replace(vehicle_type, name=name, count=1))
        )
        assert option.target is not None
        (tour,) = option.draft[option.target]
        draft = option.draft | {option.target: (tour._replace(carrier=name),)}
        return self._carry_out(
            f"Needs one more {kind}, like “{vehicle_type.name}”",
            scenario,
            draft,
            option.target,
        )

    def _carry_out(
        self, text: str, scenario: Scenario, draft: Draft, target: int | None
    ) -> Remedy | None:
        roster = roster_of(scenario)
        if roster.parts:
            roster = roster_for(scenario, self._editor.plan, roster)
        if roster.trips.keys() != self._editor.trips.keys():
            return None
        editor = editor_for(scenario, self._editor.plan, roster)
        if (option := editor.judge(draft, target)).faults or option.left_out:
            return None
        result = decided(editor, option)
        try:
            require_feasible(result, roster)
        except PlannerError:
            return None
        return Remedy(text, result)


def reasons(report: Report, people: Collection[str]) -> dict[str, str]:
    found = {each: Explainer(report, each, brief=len(people) > 40).reason for each in people}
    return {each: f"{reason} {report.fallback(each)}".strip() for each, reason in found.items()}


def unserved_reasons(report: Report) -> dict[str, str]:
    return reasons(report, [each.id for each in report.plan.unserved])
