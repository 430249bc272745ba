"""Each setting's title, explanation and range, and when it matters."""

from collections.abc import Callable
from typing import NamedTuple

from carpool_gui.model.modes import ModeTraits
from carpool_gui.model.scenario import Scenario
from carpool_gui.model.units import MAX_SEATS


class SettingField(NamedTuple):
    """Without `limits` it is a switch. With `unset`, the lowest value stands for none."""

    name: str
    title: str
    tip: str
    limits: tuple[float, float] | None = None
    unit: str = ""
    decimals: int = 0
    applies: Callable[[Scenario], object] = lambda _: True
    unset: str = ""
    part: str = "settings"  # of the scenario, which holds it


def _where(holds: Callable[[ModeTraits], bool]) -> Callable[[Scenario], bool]:
    return lambda scenario: holds(scenario.mode.traits)


_CARS = _where(lambda mode: mode.own_cars)
_FLEETS = _where(lambda mode: mode.has_fleet)
_COMMUTES = _where(lambda mode: not mode.bookings)
_TRANSFERS = _where(lambda mode: mode.transfers)
_DEAREST = 99_999_999  # some currencies have very small units
PAGES = {
    "Travel": (
        SettingField(
            "speed_kmh",
            "Average speed",
            "With no street map, every trip is timed at this speed.",
            (1, 300),
            "km/h",
            0,
            lambda scenario: not scenario.streets,
        ),
        SettingField(
            "detour_factor",
            "Roads are longer by",
            "With no street map, each straight line is stretched by this much.",
            (1, 5),
            "× a straight line",
            2,
            lambda scenario: scenario.geographic and not (scenario.streets or scenario.matrix),
        ),
        SettingField(
            "truncate",
            "Cut distances to one decimal",
            "Only for benchmark files, whose published results are measured that way.",
            applies=lambda scenario: (
                scenario.settings.truncate
                or (scenario.mode.traits.depot_as_destination and not scenario.geographic)
            ),
        ),
        SettingField(
            "rush_hour_factor",
            "In traffic, a trip takes",
            "At 1.5, a trip of 20 minutes on empty streets is planned as 30.",
            (0.5, 5),
            "× as long",
            2,
            lambda scenario: scenario.streets,
        ),
        SettingField(
            "farthest_from_road_km",
            "Furthest home from a road",
            "Anyone who lives further from a road is set aside, as their position may be wrong.",
            (0.01, 50),
            "km",
            2,
            lambda scenario: scenario.streets,
        ),
        SettingField(
            "map_margin_km",
            "Map margin",
            "Of a large map, this much is read around your places, to leave room for detours.",
            (1, 500),
            "km",
            0,
            lambda scenario: scenario.streets and scenario.streets.map_part,
        ),
        SettingField(
            "co2_grams_per_km",
            "CO₂ per car",
            "What an average car emits. It changes the figure for CO₂, but not the plan.",
            (0, 2000),
            "g/km",
            0,
            _COMMUTES,
        ),
        SettingField(
            "bus_co2_grams_per_km",
            "CO₂ per bus",
            "What one of the fleet emits. It changes the figure for CO₂, but not the plan.",
            (0, 5000),
            "g/km",
            0,
            _COMMUTES,  # pools too, as they are compared with buses
        ),
    ),
    "People": (
        SettingField(
            "seats", "A car has", "Count the driver's seat too.", (1, MAX_SEATS), "seats", 0, _CARS
        ),
        SettingField(
            "drive_factor",
            "A driver drives at most",
            "At 1.5, a drive of 30 minutes may become 45. Up to 10 minutes more is always allowed.",
            (1, 10),
            "× the direct trip",
            1,
            _CARS,
        ),
        SettingField(
            "max_ride",
            "Nobody rides longer than",
            "However far they go. The Comfort tab has a second limit, which grows with the trip.",
            (0, 1440),
            "min",
            unset="no limit",
        ),
        SettingField(
            "boarding",
            "Getting on or off takes",
            "For each booking, on top of the time that the stop itself takes.",
            (0, 60),
            "min",
            1,
            _FLEETS,
        ),
        SettingField(
            "pickup_window",
            "Pick-up window",
            "At 15 minutes, someone who asks for 09:00 is collected by 09:15.",
            (0, 240),
            "min",
            0,
            _where(lambda mode: mode.collects_at_earliest),
        ),
        SettingField(
            "walk_km",
            "Longest walk to a stop",
            "At 0, everyone is collected at the door. Wheelchair users always are.",
            (0, 5),
            "km",
            2,
            _where(lambda mode: mode.shared_stops),
        ),
        SettingField(
            "classic_stops",
            "The list's times are for collecting people",
            "With no destination, they then say when a vehicle may call, and not when to arrive.",
            applies=lambda scenario: scenario.goes_to_depot and scenario.geographic,
        ),
        SettingField(
            "return_slack",
            "Longest wait to go home",
            "How long someone may be kept after their day ends, so as to share the way home.",
            (0, 240),
            "min",
        ),
    ),
    "Comfort": (
        SettingField(
            "ride_factor",
            "A ride lasts at most",
            "At 1.5, a direct trip of 20 minutes may take 30, plus the extra time below.",
            (0.9, 10),
            "× the direct trip",
            1,
            unset="no limit",
        ),
        SettingField(
            "ride_allowance",
            "Extra time for any ride",
            "It is added to the limit above, so that short trips can be shared too.",
            (0, 240),
            "min",
        ),
        SettingField(
            "arrival_margin",
            "Arrive early by",
            "At 5 minutes, someone who is due at 08:00 is there by 07:55.",
            (0, 120),
            "min",
        ),
        SettingField(
            "leaving_margin",
            "Time to reach the vehicle",
            "At 5 minutes, someone whose day ends at 17:00 leaves at 17:05 or later.",
            (0, 120),
            "min",
        ),
        SettingField(
            "stop_minutes",
            "A stop takes",
            "The same, however many get on or off there.",
            (0, 60),
            "min",
            1,
        ),
        SettingField(
            "wheelchair_minutes",
            "Each wheelchair adds",
            "Once to get on, and again to get off.",
            (0, 60),
            "min",
            1,
        ),
        SettingField(
            "longest_standstill",
            "Longest wait aboard",
            "The most time that anyone sits in a standing vehicle, except to change car.",
            (0, 1440),
            "min",
            unset="no limit",
        ),
        SettingField(
            "common_sense",
            "Avoid plans that people would refuse",
            "Nobody is carried past their stop or left with no way home, and companions get seats.",
        ),
    ),
    "Plan": (
        SettingField(
            "alone_penalty",
            "Going alone adds a penalty of",
            "Higher gets more people sharing, with longer detours. Having no ride counts the same.",
            (0, 100),
            "× their trip",
            1,
            _CARS,
        ),
        SettingField(
            "transfers",
            "Riders may change car once",
            "A rider may be handed to a second driver. Switch it off for direct rides only.",
            applies=_TRANSFERS,
        ),
        SettingField(
            "only_meeting_points",
            "Change car only at my meeting points",
            "Place them with the map's Meeting tool. Otherwise the plan chooses where.",
            applies=_TRANSFERS,
        ),
        SettingField(
            "change_minutes",
            "Changing car takes",
            "The default is 3 minutes on a real map, and none on a blank one.",
            (-1, 60),
            "min",
            0,
            _TRANSFERS,
            "default",
        ),
        SettingField(
            "longest_wait",
            "Longest wait for the second car",
            "The most time that a rider stands still when changing car.",
            (0, 120),
            "min",
            0,
            _TRANSFERS,
        ),
        SettingField(
            "wait_penalty",
            "A minute's wait is as bad as",
            "Higher gives shorter waits for the second car, but more driving.",
            (0, 100),
            "km of driving",
            1,
            _TRANSFERS,
        ),
        SettingField(
            "fewest_vehicles",
            "Use as few vehicles as possible",
            "Even if they then drive further. Otherwise the cheapest plan is chosen.",
            applies=_FLEETS,
        ),
        SettingField(
            "bus_seats",
            "Proposed vehicles have",
            "While the Fleet table is empty, vehicles of this size are proposed.",
            (0, 200),
            "seats",
            0,
            _FLEETS,
            "default",
        ),
    ),
    "Prices": (
        SettingField(
            "cost_per_km",
            "Driving a car",
            "Paid by staff, for fuel and wear. The rota shares out a pool's costs at this price.",
            (0, _DEAREST),
            "per km",
            2,
            part="calendar",
        ),
        SettingField(
            "parking_per_year",
            "A parking space",
            "Paid by the employer, for each space that is needed at the busiest time.",
            (0, _DEAREST),
            "a year",
            part="prices",
        ),
        SettingField(
            "bus_per_day",
            "Having a bus",
            "For each day that it runs. A vehicle's own fixed cost in the Fleet table comes first.",
            (0, _DEAREST),
            "a day",
            part="prices",
        ),
        SettingField(
            "bus_per_hour",
            "A bus's driver",
            "From depot to depot. A wait of over an hour with nobody aboard is not paid.",
            (0, _DEAREST),
            "an hour",
            2,
            part="prices",
        ),
        SettingField(
            "bus_per_km",
            "Driving a bus",
            "Empty runs count too. A vehicle's own cost per km, in the Fleet table, comes first.",
            (0, _DEAREST),
            "per km",
            2,
            part="prices",
        ),
        SettingField(
            "working_days",
            "A five-day week makes",
            "Without holidays and leave. Someone who works three days a week has three fifths.",
            (1, 262),
            "days a year",
            part="prices",
        ),
    ),
}
