"""Travel on roads, by a map or a server, with everything that was measured remembered."""

import math
import threading
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Protocol, TypeVar

import numpy as np
import shapely

from carpool_gui.errors import NoMapError
from carpool_gui.model.scenario import Streets
from carpool_gui.model.survey import Leg, SnapDistance, TravelCache, Walk
from carpool_gui.model.units import Point
from carpool_gui.model.vehicle_sizes import CAR, Profile
from carpool_gui.progress import Progress, unwatched
from carpool_gui.travel.geometry import as_array
from carpool_gui.travel.straight_line import StraightLine
from carpool_gui.travel.surroundings import Surroundings
from carpool_gui.travel.table import MeasuresRows, Table
from carpool_gui.wording import length_text, plain_number
from solvers.arrays import Floats
from solvers.matrices import Matrix, as_leg_table

if TYPE_CHECKING:
    from carpool_gui.travel.coded_table import CodedTable

Pair = tuple[Point, Point]
Key = TypeVar("Key")
Value = TypeVar("Value")
_SHAPE_DEGREES = 0.00002  # about 2 m
_FEW_REPEATS = 0.85  # the share of places that are distinct
_ON_FOOT = StraightLine(geographic=True, speed_kmh=5.0, detour_factor=1.3)


class Router(Protocol):
    """Costs are kilometres, then minutes; infinity where no road leads."""

    remote: bool

    def footings(self, points: Sequence[Point], progress: Progress) -> list[SnapDistance]: ...
    def legs(self, pairs: Sequence[Pair], progress: Progress) -> Floats: ...
    def matrices(self, points: Sequence[Point], progress: Progress) -> Floats: ...
    def shapes(self, pairs: Sequence[Pair], progress: Progress) -> list[Floats]: ...


class Roads:
    """Without a `router` it knows only what a project's survey told it, and the rest is NaN."""

    def __init__(self) -> None:
        self.router: Router | None = None
        self.credit = ""
        self.surroundings = Surroundings()
        self.of_vehicles: dict[Profile, Roads] = {}  # on the same map, if these are a car's
        self._footings: dict[Point, SnapDistance] = {}
        self._legs: dict[Pair, tuple[float, float]] = {}
        self._shapes: dict[Pair, Floats] = {}
        self._table: Table | CodedTable = Table.empty()
        self._lock, self._measuring = threading.Lock(), threading.Lock()

    def disconnect(self) -> None:
        for each in self, *self.of_vehicles.values():
            each.router = each.surroundings.router = None
            each.forget_table()

    def forget_table(self) -> None:
        self._table = Table.empty()

    def footings(
        self, points: Sequence[Point], progress: Progress = unwatched
    ) -> list[SnapDistance | None]:
        if router := self.router:
            self._learn(self._footings, points, lambda new: router.footings(new, progress))
        return [self._footings.get(point) for point in points]

    def legs(self, pairs: Sequence[Pair], progress: Progress = unwatched) -> Floats:
        table = self._table
        index = table.index
        tabled = [pair for pair in pairs if pair[0] in index and pair[1] in index]
        self._learn(self._legs, tabled, lambda new: [table.leg(*pair) for pair in new])
        if router := self.router:
            self._learn(
                self._legs, pairs, lambda new: map(tuple, router.legs(new, progress).tolist())
            )
        return np.array([self._legs.get(pair, (math.nan, math.nan)) for pair in pairs]).reshape(
            -1, 2
        )

    def matrices(self, points: Sequence[Point], progress: Progress) -> Floats:
        """The last one is kept, as planners search again and again. Callers must not change it."""
        router, table = self.router, self._table
        if router is None:
            raise NoMapError(
                "Distances cannot be measured without this project's map or server. In the "
                "Streets menu, choose “Get a street map”, “Open a map file” or, for a server, "
                "“Online services”. “Remove the map” plans in straight lines instead. "
                "On the command line, give --map or --osrm."
            )
        if not isinstance(table, Table):
            if table.covers(points):
                return table.matrices(points)
            table = self._table = Table.empty()
        if table.covers(points):
            return table.arranged(points).costs
        if isinstance(router, MeasuresRows) and table.nearly_covers(points):
            table = table.extended(points, router, progress)
        else:
            distinct = list(dict.fromkeys(points))
            # To measure a few places twice is quicker than to copy a whole table.
            is_worth_a_copy = router.remote or len(distinct) < _FEW_REPEATS * len(points)
            measured = distinct if is_worth_a_copy else points
            table = Table(measured, router.matrices(measured, progress))
        with self._lock:  # a leg keeps the length that it has been shown with
            table.overrule(self._legs)
        self._table = table = table.arranged(points)
        return table.costs

    def leg_tables(self, points: Sequence[Point], progress: Progress) -> tuple[Matrix, Matrix]:
        """As `matrices`, in a quarter of the memory. A server's legs are kept in full."""
        from carpool_gui.travel.coded_table import CodedTable  # it imports Numba

        router = self.router
        if not isinstance(router, MeasuresRows):
            km, minutes = self.matrices(points, progress)
            return km, minutes
        with self._measuring:
            table = self._table
            if not (isinstance(table, CodedTable) and table.has_room_for(points)):
                self.forget_table()
                table = CodedTable(len(set(points)))
            if not table.covers(points):
                table.measure(points, router, progress)
                with self._lock:
                    table.overrule(self._legs)
                    self._table = table
            return table.leg_tables(points)

    def shapes(
        self, pairs: Sequence[Pair], progress: Progress = unwatched, ask_server: bool = False
    ) -> list[Floats]:
        """From door to door; a straight line where the way is not known."""

        def measure(new: list[Pair]) -> list[Floats]:
            lines = (
                shapely.linestrings(np.concatenate([[start], line, [end]]))
                for (start, end), line in zip(
                    new, router.shapes(new, progress) if router else (), strict=True
                )
            )
            return [
                shapely.get_coordinates(
                    line.simplify(_SHAPE_DEGREES, preserve_topology=False)
                ).round(6)
                for line in lines
            ]

        if (router := self.router) and (ask_server or not router.remote):
            self._learn(self._shapes, pairs, measure)
        return [self._shapes[pair] if pair in self._shapes else as_array(pair) for pair in pairs]

    def known_shapes(self, pairs: Sequence[Pair]) -> list[Floats | None]:
        self.shapes(pairs)
        return [self._shapes.get(pair) for pair in pairs]

    def survey(
        self, streets: Streets, points: Iterable[Point], pairs: Iterable[Pair], shaped: set[Pair]
    ) -> TravelCache:
        legs = []
        for pair in dict.fromkeys(pairs):
            if costs := self._legs.get(pair):
                line = (
                    self._shapes[pair][1:-1].tolist()
                    if pair in shaped and pair in self._shapes
                    else []
                )
                km, minutes = costs if math.isfinite(costs[0]) else (None, None)
                legs.append(Leg(*pair, km, minutes, tuple(Point(*point) for point in line)))
        footings = tuple(
            (at, self._footings[at]) for at in dict.fromkeys(points) if at in self._footings
        )
        return TravelCache(streets, self.credit, footings, tuple(legs))

    def recall(self, survey: TravelCache) -> None:
        with self._lock:
            self.credit, self._table = self.credit or survey.credit, Table.empty()
            self._footings.update(survey.footings)
            for start, end, km, minutes, shape in survey.legs:
                self._legs[start, end] = (
                    (math.inf, math.inf) if km is None or minutes is None else (km, minutes)
                )
                if shape:
                    self._shapes[start, end] = as_array([start, *shape, end])

    def _learn(
        self,
        known: dict[Key, Value],
        keys: Iterable[Key],
        measure: Callable[[list[Key]], Iterable[Value]],
    ) -> None:
        if new := [key for key in dict.fromkeys(keys) if key not in known]:
            measured = dict(zip(new, measure(new), strict=True))
            with self._lock:
                known.update(measured)


@dataclass(frozen=True)
class RoadTravel:
    roads: Roads
    streets: Streets = field(compare=False)
    rush_hour_factor: float
    farthest_km: float
    surroundings: Surroundings = field(compare=False)
    profile: Profile = CAR
    metric = False  # the quickest way is seldom the shortest

    @property
    def description(self) -> str:
        factor = f", times × {plain_number(self.rush_hour_factor, 2)} for the rush hour"
        factor *= self.rush_hour_factor != 1
        vehicle = f" for a {self.profile.size}" * (self.profile != CAR)
        vehicle += ", with bus-only roads" * self.profile.bus_roads
        return f"Distances follow the streets of {self.streets.title}{vehicle}{factor}"

    @property
    def credit(self) -> str:
        return self.roads.credit

    def obstacles(self, points: Sequence[Point], progress: Progress = unwatched) -> list[str]:
        return [self._obstacle(footing) for footing in self.roads.footings(points, progress)]

    def separation(self, start: Point, end: Point) -> str:
        footings = [each for each in self.roads.footings([start, end]) if each]
        gap = max(
            (each.connected_km for each in footings if each.connected_km > each.km), default=0
        )
        return f" The nearest connected road is {length_text(gap)} away." if gap else ""

    def legs(
        self, starts: Sequence[Point], ends: Sequence[Point], progress: Progress = unwatched
    ) -> tuple[Floats, Floats]:
        km, minutes = self.roads.legs(list(zip(starts, ends, strict=True)), progress).T
        return km, minutes * self.rush_hour_factor

    def matrices(
        self, points: Sequence[Point], progress: Progress = unwatched
    ) -> tuple[Floats, Floats]:
        km, minutes = self.roads.matrices(points, progress)
        return km, minutes if self.rush_hour_factor == 1 else minutes * self.rush_hour_factor

    def leg_tables(
        self, points: Sequence[Point], progress: Progress = unwatched
    ) -> tuple[Matrix, Matrix]:
        km, minutes = self.roads.leg_tables(points, progress)
        if isinstance(minutes, np.ndarray):
            return self.matrices(points, progress)
        return km, as_leg_table(minutes)._replace(scale=float(self.rush_hour_factor))

    def shapes(
        self, pairs: Sequence[Pair], progress: Progress = unwatched, ask_server: bool = False
    ) -> list[Floats]:
        return self.roads.shapes(pairs, progress, ask_server)

    def names(self, points: Sequence[Point]) -> list[str]:
        return self.surroundings.names(points)

    def roads_along(self, pairs: Sequence[Pair]) -> list[list[str]]:
        return self.surroundings.roads_along(pairs, self.roads.known_shapes(pairs))

    def stops_near(
        self,
        homes: Sequence[Point],
        walk_km: float,
        listed: Collection[Point] = (),
        shunned: Collection[Point] = (),
    ) -> list[Point]:
        return self._on_foot.stops_near(homes, walk_km, listed, shunned)

    def walks(
        self, homes: Sequence[Point], stops: Sequence[Point], walk_km: float
    ) -> list[list[Walk]]:
        return self._on_foot.walks(homes, stops, walk_km)

    @property
    def walking_caveat(self) -> str:
        """What the planner should know, if walks cannot follow paths."""
        if self.surroundings.knows_paths:
            return ""
        return (
            f"Walks are straight lines × {_ON_FOOT.detour_factor:g}, and may cross a river or a "
            "motorway. Open a map file to measure them on paths, and to use its bus stops."
        )

    @property
    def _on_foot(self) -> Surroundings | StraightLine:
        return self.surroundings if self.surroundings.knows_paths else _ON_FOOT

    def _obstacle(self, footing: SnapDistance | None) -> str:
        if footing is None:
            return f"cannot be measured, as {self.streets.title} is not available"
        if footing.km <= self.farthest_km:
            return ""
        gap = f"{length_text(footing.km)} from the nearest road"
        return f"is {gap}" if footing.on_map else f"is off the map, {gap}"
