"""What the planner should look at, with one entry for each person or shared cause."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from enum import Enum
from typing import NamedTuple

from carpool_gui.model.edits import Item, Kind
from carpool_gui.model.plan import RETURN
from carpool_gui.model.scenario import Person
from carpool_gui.planning.inputs.assumptions import assumptions
from carpool_gui.planning.inputs.home_country import calendar_assumptions
from carpool_gui.planning.inputs.issues import Cause, InputIssue
from carpool_gui.planning.inputs.travelling_hours import hours_note
from carpool_gui.planning.inputs.vehicle_reach import size_warning
from carpool_gui.planning.reports.explanations import Remedy
from carpool_gui.planning.reports.report import Report
from carpool_gui.ui.state.document import Document

_OLD_RULES = (
    "This project plans with no margins, time at stops or common-sense rules. "
    "To get them, choose “Balanced” above the main button."
)
_MISSING_NUMBER = re.compile(r"Number .+? is not on the map[^.]*")
_ANY_NUMBER = "The house number is not on the map, so the street or the nearest number was taken"
_TOLD_APART = 3  # addresses with one doubt, before they share a row


class Fix(Enum):
    """What a click beside a concern does."""

    NONE = ""
    SWAP = "Swap them back"
    PLACE = "Place on the map"
    PLACE_DESTINATION = "Place the destination"
    GET_MAP = "Get a street map"
    CHECK = "Check on the map"
    ADDRESSES = "Review the addresses"
    CORRECT = "Correct the details"
    APPLY = "Apply this change"
    CHOICES = "See their choices"
    ROUTE = "Show the route"
    FLEET = "Open the fleet"
    SETTINGS = "Open the settings"
    CALENDAR = "Open the calendar"


_FIXES = {
    Cause.SWAPPED_HOME: Fix.SWAP,
    Cause.NO_HOME: Fix.PLACE,
    Cause.ADDRESS_NOT_FOUND: Fix.PLACE,
    Cause.NO_MAP: Fix.GET_MAP,
    Cause.UNPLACED_DESTINATION: Fix.PLACE_DESTINATION,
    Cause.DOUBTFUL_ADDRESS: Fix.CHECK,
    Cause.TOO_FAR: Fix.CHECK,
    Cause.FAR_FROM_THE_REST: Fix.CHECK,
    Cause.HOME_OFF_ROAD: Fix.CHECK,
    Cause.NO_ROUTE: Fix.CHECK,
    Cause.VEHICLE_TOO_LARGE: Fix.FLEET,
}
_DEFAULTS_SET_IN = {
    "latest": Fix.SETTINGS,
    "seats": Fix.SETTINGS,
    "walk_km": Fix.SETTINGS,
    "prices": Fix.SETTINGS,
    "day": Fix.CALENDAR,
}


class Concern(NamedTuple):
    message: str
    people: tuple[Person, ...] = ()
    fix: Fix = Fix.NONE
    serious: bool = False  # someone is left out, or a rule is broken
    harmless: bool = False  # for information only, and so not counted
    title: str = ""  # what it is about, where that is not its people
    place: Item | None = None
    remedy: Remedy | None = None

    @property
    def items(self) -> list[Item]:
        return [self.place] if self.place else [Item(Kind.PERSON, each.id) for each in self.people]


class Answer(NamedTuple):
    """Why a trip has no ride, and the smallest change that gives it one."""

    reason: str
    remedy: Remedy | None


def concerns(document: Document, answers: Mapping[str, Answer] | None = None) -> list[Concern]:
    """The gravest come first, and the harmless last. `answers` are by trip."""
    roster = document.planned_roster
    found = list(_about_rows(roster.issues))
    if document.view and not document.outdated:
        found += _about_the_plan(document, document.view.report, answers or {})
    found += [
        Concern(f"Whoever {reason} is collected at the door.", (person,), harmless=True)
        for key, reason in roster.stops.at_the_door.items()
        if key in roster.trips and (person := document.people[key])
    ]
    found = [*_about_places(document), *_by_person(_by_cause(found)), *_notes(document)]
    return sorted(found, key=lambda each: (each.harmless, not each.serious))


def _about_rows(issues: Sequence[InputIssue]) -> Iterator[Concern]:
    doubts = defaultdict(list)
    for issue in issues:
        if issue.cause is Cause.DOUBTFUL_ADDRESS and (match := issue.person.match):
            doubts[_MISSING_NUMBER.sub(_ANY_NUMBER, match.doubt)].append(issue)
        else:
            yield _about_a_row(issue)
    for doubt, alike in doubts.items():
        if len(alike) > _TOLD_APART:
            people = tuple(issue.person for issue in alike)
            yield Concern(f"Their addresses need a look. {doubt}", people, Fix.ADDRESSES)
        else:
            yield from map(_about_a_row, alike)


def _about_a_row(issue: InputIssue) -> Concern:
    harmless = issue.is_note and not issue.excludes
    fix = Fix.NONE if harmless else _FIXES.get(issue.cause, Fix.CORRECT)
    if issue.cause is Cause.NO_DESTINATION and issue.awaits_position:
        fix = Fix.PLACE_DESTINATION
    elif fix is Fix.PLACE and issue.person.home:
        fix = Fix.CORRECT  # a click would add another person
    return Concern(issue.message, (issue.person,), fix, issue.excludes, harmless)


def _about_the_plan(
    document: Document, report: Report, answers: Mapping[str, Answer]
) -> Iterator[Concern]:
    excluded = document.planned_roster.excluded()
    for each in report.plan.unserved:
        if each.id not in excluded:
            reason, remedy = answers.get(each.id, Answer("", None))
            if remedy and remedy.text not in reason:
                reason += f" The change on offer: {remedy.text}."
            person = report.people[each.id]
            lack = "No ride." if each.id == person.id else "No ride for part of their travel."
            if each.id == person.id + RETURN:
                lack = "No ride home."
            if fallback := report.fallback(each.id):
                lack += f" {fallback}"
            fix = Fix.APPLY if remedy else Fix.CHOICES
            yield Concern(f"{lack} {reason}".strip(), (person,), fix, True, remedy=remedy)
    for key, warning in report.warnings:
        yield Concern(warning, (document.people[key],), Fix.CHOICES, True)
    for trip, text in report.decisions_not_kept:
        yield Concern(text, (report.people[trip],), Fix.CHOICES, True)
    for number, faults in report.faults.items():
        group = report.numbered[number]
        message = f"{group.title} breaks a rule: {'; '.join(faults)}."
        yield Concern(message, group.members, Fix.ROUTE, True)


def _by_cause(found: Iterable[Concern]) -> list[Concern]:
    """A remedy is for one person, so it is never shared."""
    alike = defaultdict(list)
    for each in found:
        alike[each.message, each.fix, each.serious, each.remedy and each.people].append(each)
    return [
        same[0]._replace(people=tuple({p.id: p for each in same for p in each.people}.values()))
        for same in alike.values()
    ]


def _by_person(found: Iterable[Concern]) -> list[Concern]:
    """All that concerns only them, with the fix for the gravest."""
    own = defaultdict(list)
    for number, each in enumerate(found):
        own[each.people[0].id if len(each.people) == 1 else number, each.harmless].append(each)
    for same in own.values():
        same.sort(key=lambda each: (not each.serious, each.remedy is None))
    return [
        same[0]._replace(message="\n".join(each.message for each in same)) for same in own.values()
    ]


def _about_places(document: Document) -> Iterator[Concern]:
    if too_small := size_warning(document.scenario):
        yield Concern(too_small, fix=Fix.FLEET, serious=True, title="The fleet")
    for item, remark in document.roster.remarks:
        fix = Fix.CHECK if document.items.get(item) else Fix.CORRECT
        yield Concern(remark, fix=fix, title=item.key, place=item)


def _notes(document: Document) -> Iterator[Concern]:
    scenario = document.scenario
    for note in filter(None, [*document.notes, hours_note(scenario, document.roster)]):
        yield Concern(note, harmless=True, title="Note")
    if scenario.geographic and not (scenario.settings.common_sense or scenario.matrix):
        yield Concern(_OLD_RULES, harmless=True, title="Default")
    if not document.roster.trips:
        return
    for setting, text in assumptions(scenario):
        fix = _DEFAULTS_SET_IN.get(setting, Fix.NONE)
        yield Concern(text, fix=fix, harmless=True, title="Default")
    for _, text in calendar_assumptions(scenario):
        yield Concern(text, fix=Fix.CALENDAR, harmless=True, title="Default")
