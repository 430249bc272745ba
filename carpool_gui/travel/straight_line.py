"""Travel in straight lines: on a plane, or on the globe times a detour factor."""

from collections.abc import Collection, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np

from carpool_gui.model.survey import Walk
from carpool_gui.model.units import Point
from carpool_gui.progress import Progress, unwatched
from carpool_gui.travel.geometry import EARTH_RADIUS_KM, as_array
from solvers.arrays import Floats
from solvers.matrices import Matrix

_ROWS_AT_ONCE = 16  # keeps the intermediate arrays in the processor's cache
_LEEWAY = 1 + 1e-9  # so that rounding cannot put a stop out of reach


@dataclass(frozen=True)
class StraightLine:
    geographic: bool
    speed_kmh: float
    detour_factor: float
    truncate: bool = False
    credit = ""
    walking_caveat = ""  # its description says that every distance is a straight line

    @property
    def metric(self) -> bool:
        """Whether a stop on the way never makes a trip shorter or quicker."""
        return not self.truncate

    @property
    def description(self) -> str:
        factor = f" × {self.detour_factor:g}" if self.geographic else ""
        return f"Distances are straight lines{factor}, not streets, at {self.speed_kmh:g} km/h"

    def obstacles(self, points: Sequence[Point], progress: Progress = unwatched) -> list[str]:
        """For each place, what keeps a car from it, to follow “Their home”."""
        return [""] * len(points)

    def separation(self, start: Point, end: Point) -> str:
        """More about two places with no way between them."""
        return ""

    def shapes(
        self,
        pairs: Sequence[tuple[Point, Point]],
        progress: Progress = unwatched,
        ask_server: bool = False,
    ) -> list[Floats]:
        """The line driven on each leg."""
        return list(as_array([point for pair in pairs for point in pair]).reshape(-1, 2, 2))

    def legs(
        self, starts: Sequence[Point], ends: Sequence[Point], progress: Progress = unwatched
    ) -> tuple[Floats, Floats]:
        """Kilometres and minutes from each start to the end at the same position."""
        km = self._km(self._in_space(starts), self._in_space(ends))
        return km, km * (60 / self.speed_kmh)

    def matrices(
        self, points: Sequence[Point], progress: Progress = unwatched
    ) -> tuple[Floats, Floats]:
        """Kilometres and minutes from every point to every other."""
        axes, (km, minutes) = self._in_space(points), np.empty((2, len(points), len(points)))

        def fill(first: int) -> None:
            rows = slice(first, first + _ROWS_AT_ONCE)
            km[rows] = self._km(axes[:, rows, None], axes)
            np.multiply(km[rows], 60 / self.speed_kmh, out=minutes[rows])

        firsts = range(0, len(points), _ROWS_AT_ONCE)
        threads = ThreadPoolExecutor(2)
        try:
            for first, _ in zip(firsts, threads.map(fill, firsts), strict=True):
                progress(first / len(points))
        finally:
            threads.shutdown(cancel_futures=True)
        return km, minutes

    def leg_tables(
        self, points: Sequence[Point], progress: Progress = unwatched
    ) -> tuple[Matrix, Matrix]:
        """As `matrices`, for so many points that memory matters."""
        from solvers.leg_table import straight_legs  # it imports Numba

        diameter = 2 * EARTH_RADIUS_KM * self.detour_factor * self.geographic
        km = straight_legs(self._in_space(points).T, diameter, self.truncate)
        return km, km._replace(scale=60 / self.speed_kmh)

    def names(self, points: Sequence[Point]) -> list[str]:
        """The map's words for each place: a bus stop, or a street and its corner."""
        return [""] * len(points)

    def roads_along(self, pairs: Sequence[tuple[Point, Point]]) -> list[list[str]]:
        """The main roads of each leg, in order."""
        return [[] for _ in pairs]

    def stops_near(
        self,
        homes: Sequence[Point],
        walk_km: float,
        listed: Collection[Point] = (),
        shunned: Collection[Point] = (),
    ) -> list[Point]:
        """Where a bus might stop for these homes, besides the `listed` stops."""
        return [home for home in homes if home not in shunned]

    def walks(
        self, homes: Sequence[Point], stops: Sequence[Point], walk_km: float
    ) -> list[list[Walk]]:
        """For each home, the stops within `walk_km`, nearest first."""
        from scipy.spatial import KDTree

        if not (homes and stops):
            return [[] for _ in homes]
        starts, ends = self._in_space(homes), self._in_space(stops)
        # A chord is never longer than its arc, so this misses nothing.
        radius = walk_km / (EARTH_RADIUS_KM * self.detour_factor if self.geographic else 1)
        found = []
        for home, near in enumerate(KDTree(ends.T).query_ball_point(starts.T, radius * _LEEWAY)):
            lengths = self._km(starts[:, home, None], ends[:, near]).tolist()
            walks = (Walk(km, stops[stop]) for km, stop in zip(lengths, near, strict=True))
            found.append(sorted(walk for walk in walks if walk.km <= walk_km * _LEEWAY))
        return found

    def _in_space(self, points: Sequence[Point]) -> Floats:
        flat = np.ascontiguousarray(as_array(points).T)
        if not self.geographic:
            return flat
        lon, lat = np.radians(flat)
        return np.array([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])

    def _km(self, starts: Floats, ends: Floats) -> Floats:
        chord: Floats = np.sqrt(sum((a - b) ** 2 for a, b in zip(starts, ends, strict=True)))
        if self.geographic:
            chord = np.arcsin(np.minimum(chord / 2, 1.0)) * (
                2 * EARTH_RADIUS_KM * self.detour_factor
            )
        return np.floor(10 * chord) / 10 if self.truncate else chord
