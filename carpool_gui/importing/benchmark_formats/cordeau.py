"""Cordeau's files: dial-a-ride, with limits on the time aboard and on duty."""

from carpool_gui.importing.benchmark_formats.lines import table
from carpool_gui.importing.benchmark_formats.scenarios import on_a_plane
from carpool_gui.model.modes import Mode
from carpool_gui.model.scenario import Person, Place, Role, Scenario, VehicleType
from carpool_gui.model.units import Point


def cordeau(lines: list[str]) -> Scenario:
    """The header counts requests in some files and stops in others, so the rows decide."""
    (vehicles, stated, duty, capacity, ride), start, *rows = table(lines, 5)
    count = len(rows) // 2
    if not count or stated not in (count, 2 * count):
        raise ValueError(
            f"its first line promises {stated:g} requests or stops, and {len(rows)} rows "
            "follow the depot"
        )
    end, people, places = rows[-1] if len(rows) % 2 else start, [], []
    for number, (pickup, drop) in enumerate(zip(rows[:count], rows[count:], strict=False), 1):
        places.append(Place(f"Drop-off {number}", Point(*drop[1:3])))
        people.append(
            Person(
                str(number),
                home=Point(*pickup[1:3]),
                destination=places[-1].name,
                role=Role.RIDER,
                party=max(1, round(pickup[4])),
                load=pickup[4],
                earliest=pickup[5],
                pickup_by=pickup[6],
                arrive_from=drop[5],
                latest=drop[6],
                max_ride=ride,
                service=pickup[3],
                drop_service=drop[3],
                row=number + 2,
            )
        )
    depots = [
        Place("Depot", Point(*start[1:3])),
        *[Place("End depot", Point(*end[1:3]))] * (end[1:3] != start[1:3]),
    ]
    vehicle = VehicleType(
        "Van",
        int(vehicles),
        "",
        depots[-1].name,
        capacity,
        0,
        start[5],
        end[6],
        duty,
    )
    return on_a_plane(Mode.DIAL_A_RIDE, people, places, depots, vehicle)
