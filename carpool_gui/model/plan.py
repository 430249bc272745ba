"""The one plan type, for all four modes."""

import re
from collections.abc import Container
from itertools import pairwise

from msgspec import Struct

from carpool_gui.model.modes import Mode
from carpool_gui.model.units import Point

RETURN = " (return)"  # after a person's id, it names their trip home in a fleet vehicle
_PART = re.compile(r" \(part \d+\)$")


def part_id(trip: str, number: int) -> str:
    """For a party that is split between vehicles. The first part keeps the trip's id."""
    return trip if number == 1 else f"{trip} (part {number})"


def whole_id(trip: str) -> str:
    """The id of the trip that this one may be a part of."""
    return _PART.sub("", trip) if " (part " in trip else trip


def person_id(trip: str, ids: Container[str]) -> str:
    """Who makes this trip, of the people with these `ids`, which may themselves end in anything."""
    if trip in ids:
        return trip
    whole = whole_id(trip)
    return whole if whole in ids else whole.removesuffix(RETURN)


class Stop(Struct, frozen=True, omit_defaults=True, gc=False):
    """`time` is when service starts; it passes 1440 on the day after a night shift sets out.

    Those in `changing` change car here, at the place called `name`.
    """

    point: Point
    time: float
    on: tuple[str, ...] = ()
    off: tuple[str, ...] = ()
    changing: tuple[str, ...] = ()
    name: str = ""


class Route(Struct, frozen=True, gc=False):
    """One vehicle's trip; `driver` is None for a fleet vehicle.

    Routes with the same `group`, counted from 1, are one pool's trips on different days.
    """

    group: int
    driver: str | None
    km: float
    stops: tuple[Stop, ...]
    vehicle: str = ""

    @property
    def carrier(self) -> str:
        return self.driver or self.vehicle

    @property
    def people(self) -> tuple[str, ...]:
        return tuple([person for stop in self.stops for person in stop.on])

    @property
    def legs(self) -> list[tuple[Point, Point]]:
        return list(pairwise(stop.point for stop in self.stops))

    @property
    def minutes(self) -> float:
        return self.stops[-1].time - self.stops[0].time


NO_ROOM = "No room was found for them in this plan."
OUT_OF_TIME = "The search ended before it had placed them. With more time it may."


class Unserved(Struct, frozen=True):
    id: str
    reason: str


class Plan(Struct, frozen=True):
    """The groups that were changed `by_hand` may break rules. `homeward` is for people's cars.

    It is `rough` if the search had hardly any time to improve on its first plan.
    """

    mode: Mode
    algorithm: str
    cost: float
    bound: float | None
    optimal: bool
    seconds: float
    routes: tuple[Route, ...]
    unserved: tuple[Unserved, ...]
    homeward: tuple[Route, ...] = ()
    by_hand: tuple[int, ...] = ()
    rough: bool = False

    @property
    def legs(self) -> list[tuple[Point, Point]]:
        return [leg for route in self.routes + self.homeward for leg in route.legs]

    def groups(self) -> dict[int, tuple[Route, ...]]:
        groups: dict[int, tuple[Route, ...]] = {}
        for route in self.routes:
            groups[route.group] = (*groups.get(route.group, ()), route)
        return groups
