"""People, places and the rules they travel by. Times are minutes after midnight."""

from collections.abc import Iterable
from datetime import date
from enum import StrEnum
from pathlib import PureWindowsPath
from typing import Annotated

from msgspec import Meta, Struct
from msgspec.structs import replace

from carpool_gui.model.map_part import MapPart
from carpool_gui.model.matrix import Matrix
from carpool_gui.model.modes import Mode
from carpool_gui.model.rules import Rules
from carpool_gui.model.settings import Calendar, Prices, Printing, Settings
from carpool_gui.model.units import Amount, Clock, Minutes, Point, Seats
from carpool_gui.model.vehicle_sizes import CAR, Profile, VehicleSize, size_with
from carpool_gui.wording import count_of, people_count

MAX_VEHICLES = 5000
PEOPLE_IN_A_POOL_TODAY = 2  # a list does not say who shares with whom
Weekday = Annotated[int, Meta(ge=0, le=6)]  # Monday is 0


class Role(StrEnum):
    DRIVER = "driver"
    EITHER = "either"
    RIDER = "rider"


class CurrentMode(StrEnum):
    """How someone gets to work today, before any plan."""

    CAR = "car"
    POOL = "pool"
    TRANSIT = "transit"
    BICYCLE = "bicycle"
    WALK = "walk"
    HOME = "home"


class Unreadable(Struct, frozen=True):
    """A cell that made no sense, kept until the planner corrects that field.

    It sets the person aside in the modes that it `blocks`, and is a warning in the others.
    """

    field: str
    heading: str
    text: str
    expected: str
    blocks: tuple[Mode, ...] = tuple(Mode)


class Shift(Struct, frozen=True):
    """Someone's times on a weekday that differs from their usual one."""

    weekday: Weekday
    latest: Minutes | None
    leaves_for_home: Clock | None


class Precision(StrEnum):
    HOUSE = "house"
    STREET = "street"
    PLACE = "place"
    NOT_FOUND = "not found"


class Match(Struct, frozen=True):
    """What an address was taken to be. A `doubt` stands until the planner settles it."""

    precision: Precision
    found: str = ""
    doubt: str = ""


class Person(Struct, frozen=True, omit_defaults=True):
    """Whatever is None follows the settings, or the defaults in `planning.inputs.trip`."""

    id: str
    name: str = ""
    phone: str = ""
    email: str = ""
    home: Point | None = None
    address: str = ""
    match: Match | None = None  # only if `home` came from the address
    destination: str | None = None
    role: Role = Role.EITHER
    seats: Seats | None = None
    earliest: Minutes | None = None
    latest: Minutes | None = None
    max_drive: Minutes | None = None
    max_ride: Minutes | None = None
    party: Seats | None = None
    days: tuple[Weekday, ...] = ()
    leaves_for_home: Clock | None = None
    absences: tuple[date, ...] = ()
    pickup: Minutes | None = None  # the wanted time
    pickup_by: Minutes | None = None
    arrive_from: Minutes | None = None
    service: Minutes | None = None
    drop_service: Minutes | None = None
    load: Amount | None = None  # in place of `party`, for goods
    wheelchairs: Annotated[int, Meta(ge=0)] | None = None
    linked: str = ""  # the id of the booking the other way
    moved_from: Point | None = None  # where the sheet put a pin that the planner has moved
    row: int | None = None
    shared_id: str = ""  # the sheet's id, if another row had it too
    unreadable: tuple[Unreadable, ...] = ()
    notes: str = ""
    day: date | None = None  # of a booking that is for one day only
    week: tuple[Shift, ...] = ()
    numbered: bool = False  # the sheet gave no id, so `id` says nothing of who this is
    stop: str = ""  # the name of the bus stop that they are pinned to
    current_mode: CurrentMode | None = None

    @property
    def label(self) -> str:
        return self.name or self.id

    @property
    def point(self) -> Point | None:
        return self.home

    @property
    def cars_today(self) -> float:
        """How much of a car they put on the road without a plan."""
        if self.current_mode is None:
            return float(self.role is not Role.RIDER)
        if self.current_mode is CurrentMode.POOL:
            return 1 / PEOPLE_IN_A_POOL_TODAY
        return float(self.current_mode is CurrentMode.CAR)

    def travels_on(self, day: date) -> bool:
        if day in self.absences or self.day not in (None, day):
            return False
        return not self.days or day.weekday() in self.days

    def on(self, day: date) -> "Person":
        """With the times of that weekday."""
        for shift in self.week:
            if shift.weekday == day.weekday():
                return replace(self, latest=shift.latest, leaves_for_home=shift.leaves_for_home)
        return self


class Place(Struct, frozen=True, omit_defaults=True):
    """A destination, a depot or a meeting point, known by its name."""

    name: str
    point: Point | None = None
    address: str = ""
    match: Match | None = None
    moved_from: Point | None = None


class StopUse(StrEnum):
    ALLOWED = "allowed"
    REQUIRED = "required"
    FORBIDDEN = "forbidden"


class BusStop(Place, frozen=True, omit_defaults=True):
    """It takes the place of any stop of the map that is at its `point`, or at `moved_from`."""

    use: StopUse = StopUse.ALLOWED


class Streets(Struct, frozen=True, omit_defaults=True):
    """A map, an OSRM server, or both: the server then measures, and the map finds addresses."""

    map_file: str = ""
    map_fingerprint: Annotated[str, Meta(pattern="^[0-9a-f]*$")] = ""
    osrm_url: str = ""
    map_part: MapPart | None = None  # of an extract that is too large to read whole

    @property
    def map_key(self) -> str:
        """What its prepared map is known by."""
        edges = "_".join(map(str, self.map_part or ()))
        return f"{self.map_fingerprint}-{edges}" if edges else self.map_fingerprint

    @property
    def map_name(self) -> str:
        return PureWindowsPath(self.map_file).name  # which knows both kinds of slash

    @property
    def title(self) -> str:
        return "your OSRM server" if self.osrm_url else f"“{self.map_name}”"


class VehicleType(Struct, frozen=True, omit_defaults=True):
    """`count` vehicles that are alike. Without a depot they use the first, and come back to it."""

    name: str
    count: Annotated[int, Meta(ge=1, le=MAX_VEHICLES)] = 1
    depot: str = ""
    end_depot: str = ""
    seats: Amount = 16
    wheelchairs: Annotated[int, Meta(ge=0)] = 0
    opens: Minutes | None = None
    closes: Minutes | None = None
    duty: Minutes | None = None
    fixed_cost: Amount = 0.0
    km_cost: Annotated[float, Meta(gt=0)] = 1.0
    size: VehicleSize | None = None  # None follows the settings


class Scenario(Struct, frozen=True):
    geographic: bool = False
    people: tuple[Person, ...] = ()
    destinations: tuple[Place, ...] = ()
    depots: tuple[Place, ...] = ()
    settings: Settings = Settings()
    streets: Streets | None = None
    mode: Mode = Mode.POOLS
    vehicles: tuple[VehicleType, ...] = ()
    meeting_points: tuple[Place, ...] = ()
    rules: Rules = Rules()
    calendar: Calendar = Calendar()
    printing: Printing = Printing()
    stops: tuple[BusStop, ...] = ()
    prices: Prices = Prices()
    matrix: Matrix | None = None  # in place of straight lines; `streets` come before it

    def __post_init__(self) -> None:
        names = {place.name for place in self.destinations}
        if len({person.id for person in self.people}) < len(self.people):
            raise ValueError("two people have the same id")
        kinds = self.destinations, self.depots, self.meeting_points, self.stops
        if any(len({place.name for place in places}) < len(places) for places in kinds):
            raise ValueError("two places have the same name")
        if not {person.destination for person in self.people} <= names | {None}:
            raise ValueError("someone goes to a destination that does not exist")
        if self.streets and not self.geographic:
            raise ValueError("places on a plane cannot be on streets")

    @property
    def places(self) -> tuple[Place, ...]:
        return self.destinations + self.depots + self.meeting_points

    @property
    def day(self) -> date | None:
        """The one that is planned. Standing pools are for every day."""
        return None if self.mode.traits.standing else self.calendar.day

    @property
    def depots_in_use(self) -> tuple[Place, ...]:
        return self.depots if self.mode.traits.has_fleet else ()

    @property
    def fleet(self) -> tuple[VehicleType, ...]:
        """The planner's vehicles, or else one with the seats of those that are proposed."""
        seats = self.settings.bus_seats or self.mode.traits.proposed_seats
        return self.vehicles or (VehicleType("", seats=seats),)

    @property
    def profile(self) -> Profile:
        """The largest vehicle decides for the whole fleet. A mix asks each of its parts."""
        if self.mode.traits.own_cars:
            return CAR
        largest = max(map(self.size_of, self.fleet), key=lambda size: size.dimensions)
        return Profile(largest, self.settings.bus_roads)

    def size_of(self, vehicle: VehicleType) -> VehicleSize:
        return vehicle.size or self.settings.vehicle_size or size_with(vehicle.seats)

    @property
    def people_walk(self) -> bool:
        return self.mode.traits.shared_stops and self.settings.walk_km > 0

    @property
    def lacks_a_depot(self) -> bool:
        """If so, its fleet starts at the busiest destination."""
        return self.mode.traits.has_fleet and not self.depots

    @property
    def goes_to_depot(self) -> bool:
        """Whether the first depot stands in for everyone's destination."""
        return self.mode.traits.depot_as_destination and bool(self.depots) and not self.destinations

    @property
    def change_minutes(self) -> float:
        """The time it takes to change car."""
        given = self.settings.change_minutes
        return 3.0 * self.geographic if given is None else given

    def head_count(self, people: Iterable[Person]) -> int:
        """As a plan's headline counts: a row may be a party, and bookings are counted whole."""
        if self.mode.traits.bookings or not self.settings.common_sense:
            return sum(1 for _ in people)
        return sum(max(each.party or 1, each.wheelchairs or 0) for each in people)

    def count_text(self, people: Iterable[Person]) -> str:
        count = self.head_count(people)
        return count_of(count, "booking") if self.mode.traits.bookings else people_count(count)

    def coordinates(self, point: Point) -> dict[str, float]:
        """Under the names that sheets and plan files use."""
        return {"lat": point.y, "lon": point.x} if self.geographic else point._asdict()
