"""Distances, times and shapes on a prepared map."""

import threading
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
import shapely

from carpool_gui.model.survey import SnapDistance
from carpool_gui.model.units import Point
from carpool_gui.progress import Progress
from carpool_gui.travel.addresses.finder import AddressFinder
from carpool_gui.travel.geometry import as_array, km_between, offsets, spans
from carpool_gui.travel.streets.base_map import BaseMap
from carpool_gui.travel.streets.map_stops import MapStops, map_stops
from carpool_gui.travel.streets.road_network import RoadNetwork
from carpool_gui.travel.streets.signposts import Signposts
from carpool_gui.travel.streets.snapping import Snapper, Spots
from carpool_gui.travel.streets.street_map import StreetMap
from solvers.arrays import Floats, Ints
from solvers.roads.shortest_paths import KM, Anchors, Graph

if TYPE_CHECKING:
    from carpool_gui.travel.streets.walking import Walker

Pair = tuple[Point, Point]


class StreetRouter:
    remote = False

    def __init__(self, street_map: StreetMap, progress: Progress) -> None:
        self.map, self.base_map = street_map, BaseMap(street_map)
        self._snapper = Snapper(street_map)
        self.network = RoadNetwork(self._graph(), progress)
        self._snapped: dict[Point, list[float]] = {}
        self._lock = threading.Lock()

    @cached_property
    def addresses(self) -> AddressFinder:
        return AddressFinder(self.map.gazetteer(), self.map.names.settlements)

    @cached_property
    def _signposts(self) -> Signposts:
        return Signposts(self.map, self._snapper)

    @cached_property
    def stops(self) -> MapStops:
        with self._lock:
            return map_stops(self.map, self._snapper)

    @cached_property
    def walker(self) -> "Walker | None":
        from carpool_gui.travel.streets.walking import Walker  # SciPy is slow to load

        footways = self.map.footways
        return Walker(footways, self.map.shores, self._snapper.projection) if footways else None

    def names(self, points: Sequence[Point]) -> list[str]:
        with self._lock:
            return self._signposts.names(points)

    def roads_along(self, line: Floats) -> list[str]:
        with self._lock:
            return self._signposts.roads_along(line)

    def footings(self, points: Sequence[Point], progress: Progress) -> list[SnapDistance]:
        places, snapper = as_array(points), self._snapper
        with self._lock:
            near, connected = self._spots(points), snapper.snap(places, connected_only=True)
            on_map = shapely.contains_xy(snapper.extent, *snapper.projection.flatten(places).T)
        return list(map(SnapDistance, near.km.tolist(), connected.km.tolist(), on_map.tolist()))

    def legs(self, pairs: Sequence[Pair], progress: Progress) -> Floats:
        return self.network.legs(*self._numbered(pairs), progress)

    def matrices(self, points: Sequence[Point], progress: Progress) -> Floats:
        return self.rows(points, range(len(points)), progress, backwards=False)

    def rows(
        self, points: Sequence[Point], chosen: Sequence[int], progress: Progress, backwards: bool
    ) -> Floats:
        return self.network.rows(self.anchors(points), chosen, progress, backwards)

    def each_row(
        self,
        points: Sequence[Point],
        chosen: Sequence[int],
        progress: Progress,
        backwards: bool,
        keep: Callable[[int, Floats], None],
    ) -> None:
        self.network.each_row(self.anchors(points), chosen, progress, backwards, keep)

    def shapes(self, pairs: Sequence[Pair], progress: Progress) -> list[Floats]:
        return [
            self._shape(route.edges, *route.shares) if route else np.empty((0, 2))
            for route in self.network.routes(*self._numbered(pairs), progress)
        ]

    def _graph(self) -> Graph:
        arrays = self.map.arrays
        into, onto = arrays.turn_edges.T
        order = np.argsort(into, kind="stable")
        first = offsets(np.bincount(into, minlength=len(arrays.edge_costs)))
        return Graph(
            first, onto[order], np.ascontiguousarray(arrays.edge_costs), arrays.turn_costs[order]
        )

    def anchors(self, points: Sequence[Point]) -> Anchors:
        with self._lock:
            return self._snapper.anchors(self._spots(points))

    def _spots(self, points: Sequence[Point]) -> Spots:
        """Remembered, as every table and leg asks about the same homes again."""
        if new := [point for point in points if point not in self._snapped]:
            found = np.column_stack(self._snapper.snap(as_array(new))).tolist()
            self._snapped.update(zip(new, found, strict=True))
        links, shares, km = np.array([self._snapped[point] for point in points]).reshape(-1, 3).T
        return Spots(links.astype(np.int64), shares, km)

    def _numbered(self, pairs: Sequence[Pair]) -> tuple[Anchors, Ints]:
        """The distinct places, and the pairs as numbers of those."""
        index: dict[Point, int] = {}
        numbers = [index.setdefault(point, len(index)) for pair in pairs for point in pair]
        return self.anchors(list(index)), np.array(numbers, np.int64).reshape(-1, 2)

    def _shape(self, edges: Ints, first_share: float, last_share: float) -> Floats:
        arrays = self.map.arrays
        links, backward = arrays.edge_links[edges], arrays.edge_backward[edges]
        low, high = arrays.first[links], arrays.first[links + 1] - 1
        indices, counts = spans(low, high - low + 1), high - low + 1
        mirrored = np.repeat(low + high, counts) - indices
        points = arrays.points[np.where(np.repeat(backward, counts), mirrored, indices)]
        along = np.append(0, km_between(points[:-1], points[1:]).cumsum())
        start = first_share * arrays.edge_costs[edges[0], KM]
        end = along[-1] - (1 - last_share) * arrays.edge_costs[edges[-1], KM]
        marks = np.unique(along.clip(start, max(start, end)))
        return np.column_stack([np.interp(marks, along, axis) for axis in points.T])
