"""A plan in the planner's own terms, for the window, the terminal and paper alike."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from statistics import fmean
from typing import NamedTuple

import numpy as np

from carpool_gui.model.mix import (
    BUSES,
    POOLS,
    bus_people,
    part_plan,
    part_scenario,
    part_with,
)
from carpool_gui.model.modes import Mode
from carpool_gui.model.names import Names
from carpool_gui.model.plan import OUT_OF_TIME, RETURN, Plan, Route, Stop, whole_id
from carpool_gui.model.project import Result
from carpool_gui.model.rules import Rules
from carpool_gui.model.scenario import CurrentMode, Person, Role, Scenario
from carpool_gui.model.settings import Calendar
from carpool_gui.model.units import Point
from carpool_gui.planning.editing.decisions import not_kept
from carpool_gui.planning.editing.editor import Editor, Option
from carpool_gui.planning.editing.families import editor_for
from carpool_gui.planning.editing.return_routes import without_a_ride_home
from carpool_gui.planning.inputs.home_country import guess_for
from carpool_gui.planning.inputs.roster import Roster, roster_for, roster_of
from carpool_gui.planning.inputs.roster_parts import shared_out
from carpool_gui.planning.inputs.trip import Trip
from carpool_gui.planning.reports.warnings import warnings_about
from carpool_gui.planning.verification.constraints import RIDER_RULE, Violation
from carpool_gui.planning.verification.verify import homeward_violations
from carpool_gui.travel.choice import travel_for
from carpool_gui.wording import clock_with_day, count_of, people_count
from solvers.arrays import Floats

ROLE_NAMES = {Role.EITHER: "Takes turns", Role.DRIVER: "Always drives", Role.RIDER: "Never drives"}
_WAYS_TODAY = {
    CurrentMode.CAR: "in their own car",
    CurrentMode.POOL: "in a car pool",
    CurrentMode.TRANSIT: "by public transport",
    CurrentMode.BICYCLE: "by bicycle",
    CurrentMode.WALK: "on foot",
    CurrentMode.HOME: "working at home",
}
_ROUGH_GAP = 5.0
_LOOSE_GAP = 10.0  # percent; beyond it, a bound says more about itself than about the plan
KM_PER_MILE = 1.609344


def _other_way(person: Person) -> str:
    """How they come today, if that is known and is not in a car of their own."""
    mode = person.current_mode
    return _WAYS_TODAY[mode] if mode and mode is not CurrentMode.CAR else ""


class Group(NamedTuple):
    """A pool, a car or a vehicle, and the trips that it carries. It may be one person `alone`.

    If they then leave their car at home, `as_today` says how they come, as in "by bicycle".
    """

    number: int
    title: str
    trips: tuple[str, ...]
    members: tuple[Person, ...]
    routes: tuple[Route, ...]
    destination: str
    alone: bool
    as_today: str = ""

    @property
    def km(self) -> float:
        return sum(route.km for route in self.routes) / len(self.routes)

    @property
    def vehicles(self) -> float:
        """Someone who is left alone goes on as today, which may be by bicycle or in half a car."""
        return self.members[0].cars_today if self.as_today else 1.0

    @property
    def arrival(self) -> float:
        return max(stop.time for stop in self.routes[0].stops if stop.off)


class Ride(NamedTuple):
    route: Route
    first: Stop
    last: Stop


class Selection(NamedTuple):
    """What an export is limited to: a group, one of its runs, or a person. See `selection.py`."""

    group: int = 0
    run: int = 0
    person: str = ""


EVERYTHING = Selection()


def rides_on(route: Route) -> dict[str, Ride]:
    boarded = {person: stop for stop in route.stops for person in stop.on}
    return {
        person: Ride(route, boarded[person], stop) for stop in route.stops for person in stop.off
    }


class CostUnit(NamedTuple):
    """What a plan's cost is counted in. The searches' costs are divided by `size`."""

    name: str
    size: float = 1.0
    is_money: bool = False
    period: str = ""

    def text(self, cost: float, signed: bool = False) -> str:
        sign = "−" if round(cost, 6) < 0 else "+" if signed else ""
        amount = abs(cost) / self.size
        if self.period:  # too rough a sum for decimals
            return sign + money_text(self.name if self.is_money else "", amount, 0) + self.period
        if self.is_money:
            return sign + money_text(self.name, amount)
        return f"{sign}{amount:,.1f} {self.name}"


def cost_unit(scenario: Scenario) -> CostUnit:
    """Money once the fleet has prices, and otherwise distance, in which penalties count too."""
    if _has_prices(scenario):
        currency = guess_for(scenario).calendar.currency
        period = " a year" if scenario.mode is Mode.MIX else ""
        return CostUnit(currency or "in money", 1.0, bool(currency), period)
    name, size = ("mi", KM_PER_MILE) if scenario.printing.miles else ("km", 1.0)
    return CostUnit(f"{name} with penalties" if scenario.mode.traits.own_cars else name, size)


def _has_prices(scenario: Scenario) -> bool:
    priced = any(each.fixed_cost or each.km_cost != 1 for each in scenario.vehicles)
    return scenario.mode is Mode.MIX or (priced and not scenario.mode.traits.own_cars)


def money_text(currency: str, amount: float, decimals: int = 2) -> str:
    return f"{currency}{' ' if currency[-1:].isalpha() else ''}{amount:,.{decimals}f}"


def is_telling(bound: float | None, cost: float) -> bool:
    """Whether a lower bound is near enough to the cost to be worth showing."""
    return bound is not None and bound > 0 and cost <= bound * (1 + _LOOSE_GAP / 100)


def quality(plan: Plan) -> str:
    if plan.optimal:
        return "Optimal: no better plan exists"
    if plan.by_hand:
        return "Partly made by hand"
    if plan.rough:
        return "A rough first plan: the search needs more time"
    if not (plan.bound and is_telling(plan.bound, plan.cost)):
        return "The best found in the time"
    percent = max(0.1, math.ceil(1000 * (plan.cost / plan.bound - 1)) / 10)
    if percent > _ROUGH_GAP:
        return f"Within {math.ceil(percent)}% of optimal, perhaps much closer"
    return f"Within {percent:.1f}% of optimal"


@dataclass(frozen=True, eq=False)
class Report:
    scenario: Scenario
    plan: Plan
    roster: Roster
    only: Selection = EVERYTHING

    def __post_init__(self) -> None:
        # Callers hold the scenario's roster, in which people may start at other stops.
        object.__setattr__(self, "roster", roster_for(self.scenario, self.plan, self.roster))

    @classmethod
    def of(cls, result: Result) -> "Report":
        return cls(result.scenario, result.plan, roster_of(result.scenario))

    @cached_property
    def parts(self) -> dict[Mode, "Report"]:
        """For a mix, a report on its buses and one on its pools. Otherwise just this one."""
        scenario, plan = self.scenario, self.plan
        if not self.roster.parts:
            return {plan.mode: self}
        rosters = shared_out(scenario, self.roster.parts, bus_people(scenario, plan))
        return {
            part: Report(
                part_scenario(scenario, part), part_plan(scenario, plan, part), own, self.only
            )
            for part, own in rosters.items()
        }

    def part_with(self, route: Route) -> "Report":
        """The one whose mode has this route. Ask it whatever depends on the mode."""
        return self.parts[part_with(route)] if self.roster.parts else self

    def part_for(self, trip: str) -> "Report":
        """The one that carries this trip or person, or that has left them without a ride."""
        if not self.roster.parts:
            return self
        pools = self.parts[POOLS]
        return self.parts[BUSES] if self.people[trip].id in pools.roster.elsewhere else pools

    @cached_property
    def calendar(self) -> Calendar:
        """The scenario's, with its country and currency told."""
        return guess_for(self.scenario).calendar

    @cached_property
    def people(self) -> dict[str, Person]:
        """By the id of each of their trips."""
        people = {person.id: person for person in self.scenario.people}
        returning = (
            each for each in people.values() if each.leaves_for_home is not None or each.week
        )
        people = {each.id + RETURN: each for each in returning} | people
        parts = self.roster.trips.keys() - people.keys()
        return people | {part: people[whole_id(part)] for part in parts}

    @cached_property
    def groups(self) -> list[Group]:
        groups = []
        taking_home = {route.group for route in self.plan.homeward if len(route.people) > 1}
        for number, routes in self.plan.groups().items():
            first, trips = routes[0], tuple(sorted(routes[0].people))
            members = tuple({self.people[trip].id: self.people[trip] for trip in trips}.values())
            sites = list(dict.fromkeys(member.destination or "the depot" for member in members))
            destination = " / ".join(sites) if len(sites) <= 3 else f"{len(sites)} destinations"
            alone, kind = trips == (first.driver,), self.part_with(first).plan.mode.traits.group
            title = first.vehicle or ("Drives alone" if alone else f"{kind.capitalize()} {number}")
            as_today = _other_way(members[0]) if alone and number not in taking_home else ""
            groups.append(
                Group(
                    number,
                    "Goes on as today" if as_today else title,
                    trips,
                    members,
                    tuple(sorted(routes, key=lambda route: route.carrier)),
                    destination,
                    alone,
                    as_today,
                )
            )
        return groups

    @cached_property
    def numbered(self) -> dict[int, Group]:
        return {group.number: group for group in self.groups}

    @cached_property
    def rides(self) -> dict[str, list[Ride]]:
        """By trip, in order of time. In a pool, one for each driver."""
        rides = defaultdict(list)
        for route in self.plan.routes:
            for person, ride in rides_on(route).items():
                rides[person].append(ride)
        return {
            person: sorted(own, key=lambda ride: (ride.first.time, ride.last.time))
            for person, own in rides.items()
        }

    @cached_property
    def group_of(self) -> dict[str, Group]:
        """The one that each trip starts in."""
        return {person: self.numbered[rides[0].route.group] for person, rides in self.rides.items()}

    @cached_property
    def editor(self) -> Editor:
        return editor_for(self.scenario, self.plan, self.roster)

    @cached_property
    def out_of_time(self) -> frozenset[str]:
        """The trips that the search had not yet placed when it ended."""
        return frozenset(each.id for each in self.plan.unserved if each.reason == OUT_OF_TIME)

    @cached_property
    def excluded(self) -> dict[str, str]:
        return self.roster.excluded()

    @cached_property
    def sites_with_drivers(self) -> set[Point]:
        return {trip.destination for trip in self.roster.plannable if trip.can_drive}

    @cached_property
    def is_measured(self) -> bool:
        """Whether every trip of the plan is known, as it is unless a map or a server is missing."""
        return self.rides.keys() <= self.roster.trips.keys()

    @cached_property
    def violations(self) -> dict[int, list[Violation]]:
        """The rules that each group breaks, after an edit or with a method that ignores them."""
        plan, settings, found = self.plan, self.scenario.settings, list[Violation]()
        if not self.is_measured:
            return {}
        has_rider_rules = settings.common_sense or settings.longest_standstill
        if plan.by_hand or self.scenario.rules != Rules() or has_rider_rules:
            found += self.editor.checker.faults(plan.routes, self.rides)
        if has_rider_rules and plan.homeward:
            homeward = homeward_violations(self.editor.checker, plan)
            found += (fault for fault in homeward if fault.rule == RIDER_RULE)
        by_group: dict[int, list[Violation]] = {}
        for fault in found:
            by_group.setdefault(fault.group or 0, []).append(fault)
        return by_group

    @cached_property
    def faults(self) -> dict[int, list[str]]:
        """The `violations` in words, each once."""
        return {
            group: list(dict.fromkeys(fault.message for fault in own))
            for group, own in self.violations.items()
        }

    @cached_property
    def waits(self) -> dict[str, float]:
        transfers = self.plan.mode.traits.transfers
        return self.editor.checker.waits(self.plan.routes) if transfers and self.is_measured else {}

    @cached_property
    def warnings(self) -> list[tuple[str, str]]:
        return warnings_about(self.scenario, self.plan, self.roster) if self.is_measured else []

    @cached_property
    def decisions_not_kept(self) -> list[tuple[str, str]]:
        """Each with a trip that it concerns. They are for the planner alone."""
        has_any = self.scenario.rules.decisions and self.is_measured
        return list(not_kept(self.editor)) if has_any else []

    def head_count(self, trips: Iterable[str]) -> int:
        """How many people make these trips, either way. Bookings are counted whole."""
        if self.plan.mode.traits.bookings or not self.scenario.settings.common_sense:
            return len(self.ids_of(trips))
        ways = Counter[tuple[str, bool]]()
        for key in trips:
            person, trip = self.people[key], self.roster.trips.get(key)
            is_return = person.id not in (key, whole_id(key))
            ways[person.id, is_return] += trip.party if trip else person.party or 1
        return sum(max(ways[each, False], ways[each, True]) for each in {key for key, _ in ways})

    def ids_of(self, trips: Iterable[str]) -> set[str]:
        """Of the people who make these trips."""
        return {self.people[trip].id for trip in trips}

    def count_text(self, trips: Iterable[str]) -> str:
        """The `head_count`, as people or as bookings."""
        count = self.head_count(trips)
        return count_of(count, "booking") if self.plan.mode.traits.bookings else people_count(count)

    def cars_before(self, trip: Trip) -> float:
        """How much of a car made this trip before there was a plan."""
        person = self.people[trip.id]
        return person.cars_today if person.current_mode else float(trip.role is not Role.RIDER)

    def is_alone(self, person: str) -> bool:
        return person in self.group_of and self.group_of[person].alone

    def as_today(self, person: str) -> str:
        """How they go on without a car of their own, if the plan takes them with nobody."""
        if group := self.group_of.get(person):
            return group.as_today
        return _other_way(self.people[person]) if person in self._without_any_ride else ""

    @cached_property
    def _without_any_ride(self) -> set[str]:
        carried = [*self.rides, *(trip for route in self.plan.homeward for trip in route.people)]
        return self.ids_of(each.id for each in self.plan.unserved) - self.ids_of(carried)

    def fallback(self, trip: str) -> str:
        """For the planner: a sentence on the way to work that someone without any ride has."""
        mode = self.people[trip].current_mode if trip in self._without_any_ride else None
        return f"They can go on as today, {_WAYS_TODAY[mode]}." if mode else ""

    def label(self, trip: str) -> str:
        person = self.people[trip]
        return person.label + trip.removeprefix(person.id)

    def carrier_of(self, route: Route) -> str:
        return self.people[route.driver].label if route.driver else route.vehicle

    def path_of(self, route: Route) -> Floats:
        """The line that it drives, along streets if there are any."""
        return np.concatenate(travel_for(self.part_with(route).scenario).shapes(route.legs))

    def clock(self, minutes: float) -> str:
        return clock_with_day(minutes, self.scenario.printing.twelve_hours)

    @property
    def unit(self) -> str:
        return "mi" if self.scenario.printing.miles else "km"

    def in_units(self, km: float) -> float:
        return km / KM_PER_MILE if self.scenario.printing.miles else km

    def length(self, km: float, decimals: int = 1) -> str:
        return f"{self.in_units(km):,.{decimals}f} {self.unit}"

    def money(self, amount: float) -> str:
        return money_text(self.calendar.currency, amount)

    @cached_property
    def cost_unit(self) -> CostUnit:
        return cost_unit(self.scenario)

    def target_title(self, option: Option) -> str:
        """Where an option puts someone, to go inside a sentence."""
        group = self.numbered.get(option.target or 0)
        if group is None:
            own = [route.vehicle for route in option.routes if route.group == option.target]
            is_vehicle = bool(own and own[0])
            mode = (BUSES if is_vehicle else POOLS) if self.roster.parts else self.plan.mode
            kind = mode.traits.group
            if not is_vehicle:
                return f"a new {kind}"
            frees_another = not all(option.draft.values())
            return own[0] if frees_another else f"{own[0]} (an extra {kind})"
        if group.alone:
            return f"a car with {Names(self.scenario).of(group.members[0].id)}"
        return group.routes[0].vehicle or group.title.lower()

    def _extra_km(self, option: Option) -> float:
        groups = (self.numbered[each] for each in option.draft if each in self.numbered)
        return self._km(option.routes) - self._km(route for each in groups for route in each.routes)

    def _km(self, routes: Iterable[Route]) -> float:
        """A bus's route includes its runs home, so in a mix a car that goes home counts twice."""
        going_home = self.roster.parts[POOLS].returns if self.roster.parts else {}
        lengths = defaultdict(list)
        for route in routes:
            lengths[route.group].append(route.km * (2 if route.driver in going_home else 1))
        return sum(map(fmean, lengths.values()))

    def price_tag(self, option: Option) -> str:
        """The `price`, short enough for the map."""
        if _has_prices(self.scenario):
            return self.cost_unit.text(option.extra, signed=True)
        km = self._extra_km(option)
        return f"{'−' if round(km, 6) < 0 else '+'}{self.length(abs(km))}"

    def price(self, option: Option) -> str:
        """What an option does to the distance driven, to a fleet's own costs, and to others."""
        km = self._extra_km(option)
        cost = f"{'saving' if round(km, 6) < 0 else 'adding'} {self.length(abs(km))}"
        if _has_prices(self.scenario):
            way = "less" if option.extra < 0 else "more"
            cost += f" and costing {self.cost_unit.text(abs(option.extra))} {way}"
        left_out = f", leaving {self.count_text(option.left_out)} without a ride"
        return cost + left_out * bool(option.left_out)

    @cached_property
    def headline(self) -> str:
        mode, shared = self.plan.mode, [group for group in self.groups if not group.alone]
        members = self.head_count({trip for group in shared for trip in group.trips})
        kinds = Counter(self.part_with(group.routes[0]).plan.mode for group in shared)
        groups = " and ".join(
            count_of(kinds[part], part.traits.group, part.traits.groups) for part in self.parts
        )
        present = (each for each in self.scenario.people if each.id not in self.roster.absent)
        everyone = self.head_count({*(each.id for each in present), *self.roster.trips})
        who = "bookings" if mode.traits.bookings else "people"
        transfers = f", {count_of(len(self.waits), 'transfer')}" * bool(self.waits)
        headline = f"{groups} for {members:,} of {everyone:,} {who}{transfers}"
        counts_stranded = self.scenario.settings.common_sense and self.is_measured
        if counts_stranded and (stranded := without_a_ride_home(self.plan, self.roster)):
            headline += f", {self.head_count(stranded):,} with no ride home"
        return headline
