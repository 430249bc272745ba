"""Lays a newer sheet over a scenario, keeping what the planner did by hand."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeVar

from msgspec.structs import replace

from carpool_gui.errors import PlannerError
from carpool_gui.model import edits
from carpool_gui.model.edits import Item, Kind
from carpool_gui.model.project import Project
from carpool_gui.model.scenario import BusStop, Person, Place, Scenario, StopUse
from carpool_gui.model.stop_edits import with_listed_stops, with_pins_matched
from carpool_gui.model.units import Point
from carpool_gui.model.updating.identity import matched
from carpool_gui.model.updating.renaming import renamed_journey, renamed_people, renamed_result

Entry = TypeVar("Entry", Person, Place, BusStop)
_NUMBERED = re.compile(r"Destination \d+")
_NOT_NEWS = ("row", "match", "moved_from", "shared_id", "numbered")


class Merged(NamedTuple):
    """`changed` names the fields that differ, by id.

    `renamed` gives new ids to people of the current scenario, when a list first has its own.
    """

    scenario: Scenario
    joined: list[Person]
    left: list[Person]
    changed: dict[str, list[str]]
    renamed: dict[str, str]

    def over(self, project: Project) -> Project:
        if self.renamed:
            told = tuple(renamed_journey(each, self.renamed) for each in project.handed_out)
            project = replace(project, handed_out=told)
        result = project.result
        if result and self.renamed:
            result = renamed_result(result, self.renamed)
        return replace(project, scenario=self.scenario, result=result)

    @property
    def headline(self) -> str:
        return (
            f"{len(self.joined):,} joined, {len(self.left):,} left and {len(self.changed):,} "
            "changed."
        )

    def lines(self, most: int | None) -> Iterator[str]:
        """With up to so many names in each."""
        labels = {person.id: person.label for person in self.scenario.people}
        changed = [
            f"{labels[person]} ({', '.join(fields).replace('_', ' ')})"
            for person, fields in self.changed.items()
        ]
        for title, names in (
            ("Joined", [each.label for each in self.joined]),
            ("Left", [each.label for each in self.left]),
            ("Changed", changed),
        ):
            if names:
                yield f"{title}: {', '.join(names[:most])}" + ", …" * (
                    len(names[:most]) < len(names)
                )


def _with_pin(new: Entry, old: Entry | None) -> Entry:
    """The old position stands unless the sheet now says something else."""
    if old is None or old.point is None:
        return new
    if isinstance(new, Place) and not new.point and new.address in ("", new.name):
        return old  # the sheet only names it, and the planner has said where it is
    same = new.point == old.moved_from if new.point else new.address == old.address
    pin = {"home" if isinstance(new, Person) else "point": old.point}
    return replace(new, match=old.match, moved_from=old.moved_from, **pin) if same else new


def _places(current: tuple[Place, ...], newer: tuple[Place, ...]) -> tuple[Place, ...]:
    old = {place.name: place for place in current}
    return tuple(
        (old | {each.name: _with_pin(each, old.get(each.name)) for each in newer}).values()
    )


def with_stops_added(scenario: Scenario, newer: Sequence[BusStop]) -> Scenario:
    """A stop that the planner has renamed, moved, forbidden or required stays so."""
    stops = {stop.name: stop for stop in scenario.stops}
    names = {stop.name for stop in newer}
    by_site = {_site(stop): stop for stop in scenario.stops if stop.name not in names}
    renamed = {}
    for stop in newer:
        if old := stops.get(stop.name) or (_site(stop) and by_site.pop(_site(stop), None)):
            use = old.use if stop.use is StopUse.ALLOWED else stop.use
            renamed[stop.name] = old.name
            stop = replace(_with_pin(stop, old), name=old.name, use=use)
        stops[stop.name] = stop
    people = (replace(each, stop=renamed.get(each.stop, each.stop)) for each in scenario.people)
    return with_listed_stops(replace(scenario, people=tuple(people)), list(stops.values()))


def _site(stop: BusStop) -> Point | str:
    """Where its list said that it is."""
    return stop.moved_from or (None if stop.match else stop.point) or stop.address


def _with_known_names(current: Scenario, newer: Scenario) -> Scenario:
    """Destinations with no name are numbered in the order of the rows, so go by their positions."""
    known = {place.moved_from or place.point: place.name for place in current.destinations}
    named = {place.name for place in newer.destinations if not _NUMBERED.fullmatch(place.name)}
    numbered = [place for place in newer.destinations if place.name not in named]
    names = {
        place.name: known[place.point]
        for place in numbered
        if place.point in known and known[place.point] not in named
    }
    unused = edits.unused_names("Destination {}", {*known.values(), *(p.name for p in numbered)})
    for place in numbered:
        if place.name not in names and place.name in names.values():
            names[place.name] = next(unused)
    return replace(
        newer,
        destinations=tuple(replace(p, name=names.get(p.name, p.name)) for p in newer.destinations),
        people=tuple(
            replace(person, destination=names.get(person.destination or "", person.destination))
            for person in newer.people
        ),
    )


def _agreed_ids(current: Scenario, newer: Scenario) -> tuple[dict[str, str], dict[str, str]]:
    """New ids for people of each, after which the same id means the same person.

    A row's number says nothing of who someone is, so it gives way to the other list's id.
    """
    old, new = ({each.id: each for each in side.people} for side in (current, newer))
    settled = {
        key for key in old.keys() & new.keys() if not (old[key].numbered or new[key].numbered)
    }
    earlier = [each for each in current.people if each.row and each.id not in settled]
    pairs = matched(earlier, [each for each in newer.people if each.numbered])
    taken = {before.id for before in pairs.values()}
    pairs |= matched(
        [each for each in earlier if each.numbered and each.id not in taken],
        [each for each in newer.people if not each.numbered and each.id not in settled],
    )
    for_current = {was.id: key for key, was in pairs.items() if not new[key].numbered}
    unused = edits.unused_names("{}", old.keys() | new.keys(), len(old) + 1)
    for key in sorted((old.keys() & new.keys()) - settled - for_current.keys()):
        if not new[key].numbered:
            for_current[key] = next(unused)
    for_newer = {
        key: for_current.get(was.id, was.id) for key, was in pairs.items() if new[key].numbered
    }
    for key, person in new.items():
        if person.numbered and key not in pairs and key in old:
            for_newer[key] = next(unused)
    return {key: value for key, value in for_current.items() if key != value}, for_newer


def merged(current: Scenario, newer: Scenario) -> Merged:
    """People are matched by id, or else by who they are. Those drawn on the map stay."""
    if current.geographic != newer.geographic:
        raise PlannerError(
            "One list has latitudes and longitudes, and the other kilometres on a plane, "
            "so they cannot be combined."
        )
    renamed, for_newer = _agreed_ids(current, newer)
    current = renamed_people(current, renamed)
    newer = _with_known_names(current, renamed_people(newer, for_newer))
    newer = with_pins_matched(replace(newer, stops=newer.stops or current.stops))
    pins_people = any(person.stop for person in newer.people)
    old, people, changed = {person.id: person for person in current.people}, [], {}
    for person in newer.people:
        if before := old.get(person.id):
            person = replace(
                _with_pin(person, before),
                numbered=person.numbered and before.numbered,
                absences=tuple(sorted({*person.absences, *before.absences})),
                destination=person.destination if newer.destinations else before.destination,
                stop=person.stop if pins_people else before.stop,
            )
            fields = (name for name in Person.__struct_fields__ if name not in _NOT_NEWS)
            if news := [name for name in fields if getattr(person, name) != getattr(before, name)]:
                changed[person.id] = news
        elif not newer.destinations and len(current.destinations) == 1:
            person = replace(person, destination=current.destinations[0].name)
        people.append(person)
    listed = {person.id for person in people}
    others = [person for person in current.people if person.id not in listed]
    left = [person for person in others if person.row]
    scenario = replace(
        edits.delete(current, [Item(Kind.PERSON, person.id) for person in left]),
        people=(*people, *(person for person in others if not person.row)),
        destinations=_places(current.destinations, newer.destinations),
        depots=_places(current.depots, newer.depots),
        vehicles=newer.vehicles or current.vehicles,
        matrix=newer.matrix or current.matrix,
    )
    scenario = with_stops_added(scenario, newer.stops)
    return Merged(scenario, [each for each in people if each.id not in old], left, changed, renamed)
