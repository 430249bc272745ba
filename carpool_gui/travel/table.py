"""Kilometres and minutes between all of some places, and the next such table made from it."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from itertools import product
from typing import Protocol, runtime_checkable

import numpy as np

from carpool_gui.model.units import Point
from carpool_gui.progress import Progress, part_of
from solvers.arrays import Floats

# A new place costs a row and a column, so with more than this share it pays to start afresh.
_MOST_NEW = 0.4


@runtime_checkable
class MeasuresRows(Protocol):
    def rows(
        self, points: Sequence[Point], chosen: Sequence[int], progress: Progress, backwards: bool
    ) -> Floats: ...

    def each_row(
        self,
        points: Sequence[Point],
        chosen: Sequence[int],
        progress: Progress,
        backwards: bool,
        keep: Callable[[int, Floats], None],
    ) -> None: ...


class Table:
    """`costs` are kilometres, then minutes, with a row and a column for each of the `points`."""

    def __init__(self, points: Sequence[Point], costs: Floats) -> None:
        self.points, self.costs = list(points), costs
        self.index = {point: number for number, point in enumerate(points)}

    @classmethod
    def empty(cls) -> "Table":
        return cls([], np.empty((2, 0, 0)))

    def covers(self, points: Sequence[Point]) -> bool:
        return all(point in self.index for point in points)

    def nearly_covers(self, points: Sequence[Point]) -> bool:
        return sum(point not in self.index for point in points) <= _MOST_NEW * len(points)

    def leg(self, start: Point, end: Point) -> tuple[float, float]:
        km, minutes = self.costs[:, self.index[start], self.index[end]].tolist()
        return km, minutes

    def overrule(self, legs: Mapping[tuple[Point, Point], tuple[float, float]]) -> None:
        numbers = defaultdict(list)
        for number, point in enumerate(self.points):
            numbers[point].append(number)
        for (start, end), costs in legs.items():
            for row, column in product(numbers[start], numbers[end]):
                self.costs[:, row, column] = costs

    def arranged(self, points: Sequence[Point]) -> "Table":
        """For these points, in their order. Those that it lacks get the costs of its first."""
        if self.points == list(points):
            return self
        numbers = np.array([self.index.get(point, 0) for point in points], np.int64)
        costs = np.empty((2, len(points), len(points)))
        for old, new in zip(self.costs, costs, strict=True):
            for number, row in zip(numbers, new, strict=True):  # a row at a time needs no copy
                old[number].take(numbers, out=row, mode="clip")
        return Table(points, costs)

    def extended(
        self, points: Sequence[Point], router: MeasuresRows, progress: Progress
    ) -> "Table":
        """Only the ways to and from new points are measured."""
        new = [number for number, point in enumerate(points) if point not in self.index]
        table = self.arranged(points)
        table.costs[:, new] = router.rows(points, new, part_of(progress, 0, 0.5), False)
        columns = router.rows(points, new, part_of(progress, 0.5, 1), True)
        table.costs[:, :, new] = columns.swapaxes(1, 2)
        return table
