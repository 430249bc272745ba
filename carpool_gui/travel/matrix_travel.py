"""Travel by a benchmark file's own matrix, which knows no places but the file's."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from carpool_gui.model.matrix import Matrix
from carpool_gui.model.units import Point
from carpool_gui.progress import Progress, unwatched
from carpool_gui.travel.straight_line import StraightLine
from solvers.arrays import Floats, Ints

_UNKNOWN = -1
_MOST_BYTES_COMPARED = 8e9  # about a second's work


@lru_cache(maxsize=2)
def _is_metric(matrix: Matrix) -> bool:
    """False too if the matrix is too large to try every detour, as that is always safe."""
    table = matrix.table
    if table.max() >= 2**15:  # the sum of two would not fit two bytes
        table = table.astype(np.float64)
    if len(table) * table.nbytes > _MOST_BYTES_COMPARED:
        return False
    return all(((row[:, None] + table).min(axis=0) >= row).all() for row in table)


@dataclass(frozen=True, kw_only=True)
class MatrixTravel(StraightLine):
    """Walks, and the lines that are drawn, stay straight."""

    matrix: Matrix

    @property
    def metric(self) -> bool:
        return _is_metric(self.matrix)

    @property
    def description(self) -> str:
        sketched = ", and places are only sketched from it" * self.matrix.sketched
        return f"Distances are from the file's matrix, at {self.speed_kmh:g} km/h{sketched}"

    def obstacles(self, points: Sequence[Point], progress: Progress = unwatched) -> list[str]:
        return ["is not a place of the file's matrix" * (at not in self._index) for at in points]

    def legs(
        self, starts: Sequence[Point], ends: Sequence[Point], progress: Progress = unwatched
    ) -> tuple[Floats, Floats]:
        km = self._between(self._numbers(starts), self._numbers(ends))
        km[[start == end for start, end in zip(starts, ends, strict=True)]] = 0.0
        return km, km * (60 / self.speed_kmh)

    def matrices(
        self, points: Sequence[Point], progress: Progress = unwatched
    ) -> tuple[Floats, Floats]:
        numbers = self._numbers(points)
        km = self._between(numbers[:, None], numbers)
        np.fill_diagonal(km, 0.0)
        return km, km * (60 / self.speed_kmh)

    def leg_tables(
        self, points: Sequence[Point], progress: Progress = unwatched
    ) -> tuple[Floats, Floats]:
        return self.matrices(points, progress)

    @cached_property
    def _index(self) -> dict[Point, int]:
        return {point: number for number, point in enumerate(self.matrix.points)}

    def _numbers(self, points: Sequence[Point]) -> Ints:
        return np.array([self._index.get(point, _UNKNOWN) for point in points], np.int64)

    def _between(self, starts: Ints, ends: Ints) -> Floats:
        km = self.matrix.table[starts, ends].astype(np.float64, copy=False)
        km[(starts == _UNKNOWN) | (ends == _UNKNOWN)] = np.inf
        return km
