"""What the scenarios of all benchmark files have in common."""

from collections.abc import Sequence

import msgspec
from msgspec.structs import replace

from carpool_gui.importing.benchmark_formats.lines import Rows
from carpool_gui.model.modes import Mode
from carpool_gui.model.scenario import MAX_VEHICLES, Person, Place, Role, Scenario, VehicleType
from carpool_gui.model.settings import Settings
from carpool_gui.model.units import Point

_SETTINGS = Settings(speed_kmh=60.0)


def on_a_plane(
    mode: Mode,
    people: list[Person],
    places: Sequence[Place],
    depots: Sequence[Place],
    vehicle: VehicleType,
) -> Scenario:
    vehicle = replace(vehicle, count=min(vehicle.count, MAX_VEHICLES))
    scenario = Scenario(
        False, tuple(people), tuple(places), tuple(depots), _SETTINGS, None, mode, (vehicle,)
    )
    try:
        return msgspec.json.decode(msgspec.json.encode(scenario), type=Scenario)
    except msgspec.ValidationError as error:
        raise ValueError(f"a value is out of range ({error})") from error


def classic(vehicles: float, capacity: float, rows: Rows, duty: float | None = None) -> Scenario:
    """The depot's row, then the customers': number, x, y, load, opens, closes, service."""
    (_, x, y, _, opens, closes, _), *customers = rows
    people = [
        Person(
            f"{number:.0f}",
            home=Point(east, north),
            role=Role.RIDER,
            load=load,
            earliest=start,
            latest=end,
            service=service,
            drop_service=0.0,
            row=int(number) + 1,
        )
        for number, east, north, load, start, end, service in customers
    ]
    bus = VehicleType("Bus", int(vehicles), seats=capacity, opens=opens, closes=closes, duty=duty)
    return on_a_plane(Mode.SHUTTLE, people, (), [Place("Depot", Point(x, y))], bus)
