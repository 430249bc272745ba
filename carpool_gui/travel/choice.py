"""Which way of measuring travel a scenario uses, and opening the map or server behind it."""

from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, cast

from carpool_gui.errors import PlannerError
from carpool_gui.locations import RESOURCES
from carpool_gui.model.scenario import Scenario, Streets
from carpool_gui.model.vehicle_sizes import CAR, Profile
from carpool_gui.progress import Progress, part_of
from carpool_gui.travel.matrix_travel import MatrixTravel
from carpool_gui.travel.online.http import checked_address
from carpool_gui.travel.online.osrm import OsrmRouter
from carpool_gui.travel.projection import Projection
from carpool_gui.travel.roads import Roads, RoadTravel
from carpool_gui.travel.straight_line import StraightLine
from carpool_gui.travel.streets.base_map import OSM_CREDIT, BaseMap
from carpool_gui.travel.streets.map_store import cached_map, fingerprint_of, prepared_map
from carpool_gui.travel.surroundings import Surroundings
from carpool_gui.travel.vehicle_roads import roads_for

if TYPE_CHECKING:
    from carpool_gui.travel.streets.router import StreetRouter

Travel = StraightLine | RoadTravel
_MAPS_IN_MEMORY = 2
_open_maps: list[Roads] = []


@cache
def _roads(map_key: str, osrm_url: str) -> Roads:
    return Roads()


def roads_of(streets: Streets, profile: Profile = CAR) -> Roads:
    """What measures for these streets: the server, if there is one as well as a map."""
    if streets.osrm_url:
        return _roads("", streets.osrm_url)
    return roads_for(profile, _roads(streets.map_key, ""))


def surroundings_of(streets: Streets, profile: Profile = CAR) -> Surroundings:
    """These come from the map, even if a server measures."""
    of_cars = _roads(streets.map_key, "")
    return (of_cars if streets.osrm_url else roads_for(profile, of_cars)).surroundings


def street_router(streets: Streets | None) -> "StreetRouter | None":
    """The scenario's map, if it is open."""
    return cast("StreetRouter | None", streets and _roads(streets.map_key, "").router)


def travel_for(scenario: Scenario, profile: Profile | None = None) -> Travel:
    """For its own vehicles, unless a `profile` is given."""
    settings = scenario.settings
    if streets := scenario.streets:
        profile = CAR if streets.osrm_url else profile or scenario.profile
        return RoadTravel(
            roads_of(streets, profile),
            streets,
            settings.rush_hour_factor,
            settings.farthest_from_road_km,
            surroundings_of(streets, profile),
            profile,
        )
    factor = settings.detour_factor if scenario.geographic else 1.0
    if matrix := scenario.matrix:
        return MatrixTravel(scenario.geographic, settings.speed_kmh, factor, matrix=matrix)
    return StraightLine(scenario.geographic, settings.speed_kmh, factor, settings.truncate)


def base_map_of(scenario: Scenario) -> BaseMap | None:
    router = street_router(scenario.streets)
    return router.base_map if router else None


def projection_for(scenario: Scenario) -> Projection:
    base_map = base_map_of(scenario)
    return Projection.suiting(scenario, base_map.corners if base_map else None)


def _open(
    streets: Streets, source: Path | None, progress: Progress, outdated: bool = False
) -> bool:
    from carpool_gui.travel.streets.router import StreetRouter
    from solvers.jit.warm_up import ROUTING, warm_up

    roads = _roads(streets.map_key, "")
    if roads.router is None:
        street_map = cached_map(streets.map_key, outdated) or (
            source and prepared_map(source, streets, part_of(progress, 0, 0.65))
        )
        if not street_map:
            return False
        for _ in warm_up([ROUTING]):
            progress(0.65)
        router = StreetRouter(street_map, part_of(progress, 0.65, 1))
        roads.router = roads.surroundings.router = router
        roads.credit = router.base_map.credit
    _open_maps[:] = [*(other for other in _open_maps if other is not roads), roads]
    while len(_open_maps) > _MAPS_IN_MEMORY:
        _open_maps.pop(0).disconnect()
    return True


def open_map(path: Path, progress: Progress) -> Streets:
    """All of it."""
    streets = Streets(str(path.absolute()), fingerprint_of(path, progress))
    open_part(streets, lambda: path, progress)
    return streets


def open_part(streets: Streets, source: Callable[[], Path], progress: Progress) -> None:
    """`source` gives the extract, and is called only if that part is not prepared yet."""
    if not _open(streets, None, progress):
        _open(streets, source(), progress)


def extract_of(streets: Streets, beside: Path | None, progress: Progress) -> Path:
    """Where it was, or in the folder `beside`. Only the very same extract will do."""
    folders = filter(None, (beside, RESOURCES))
    # A path on another machine is never tried: even looking at it would contact that machine.
    local = [] if streets.map_file.startswith(("\\\\", "//")) else [Path(streets.map_file)]
    for path in *local, *(folder / streets.map_name for folder in folders):
        with suppress(OSError, PlannerError):
            if path.is_file() and fingerprint_of(path, progress) == streets.map_fingerprint:
                return path
    raise PlannerError(f"The map {streets.map_file} is missing, or has changed.")


def reopen_map(streets: Streets, beside: Path | None, progress: Progress) -> None:
    """From the cache or the extract, or else as an earlier version prepared it."""
    try:
        if streets.map_file:
            open_part(streets, lambda: extract_of(streets, beside, progress), progress)
    except PlannerError:
        if not _open(streets, None, progress, outdated=True):
            raise


def connect_osrm(url: str) -> str:
    """Only for an address that the planner gave on this machine. Returns it as it is stored."""
    roads = _roads("", url := checked_address(url))
    roads.router, roads.credit = roads.router or OsrmRouter(url), OSM_CREDIT
    return url


def forget_all() -> None:
    _roads.cache_clear()
    _open_maps.clear()
