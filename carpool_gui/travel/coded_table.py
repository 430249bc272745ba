"""Kilometres and minutes on roads between very many places, in four bytes for each pair.

Its legs are rounded, to within a few metres and a second. Once in a plan they keep that length, so
the search and the verifier agree. Legs that were known before it was made are kept exactly.
"""

from collections.abc import Mapping, Sequence
from functools import partial

import numpy as np

from carpool_gui.model.units import Point
from carpool_gui.progress import Progress, part_of
from carpool_gui.travel.table import MeasuresRows
from solvers.arrays import Floats
from solvers.leg_table import LISTED, LISTED_LEG, PLACE, LegTable, codes_for, value_of

_SPARE_PLACES = 100  # for newcomers, as there is no memory for a second table
_Costs = tuple[float, float]


class CodedTable:
    """It only grows, so a search that is reading it is not disturbed."""

    def __init__(self, places: int) -> None:
        self.index: dict[Point, int] = {}
        self._codes = np.empty((places + _SPARE_PLACES, places + _SPARE_PLACES, 2), np.uint16)
        self._exact: dict[tuple[int, int], _Costs] = {}
        self._longest = np.zeros((len(self._codes), 2, 2))  # by point, out or in, and unit
        self._measured: dict[Point, int] = {}  # the index to be, until `overrule` is called

    def covers(self, points: Sequence[Point]) -> bool:
        return all(point in self.index for point in points)

    def has_room_for(self, points: Sequence[Point]) -> bool:
        return len(self.index.keys() | points) <= len(self._codes)

    def measure(self, points: Sequence[Point], router: MeasuresRows, progress: Progress) -> None:
        """The ways to and from those that are new. They count once `overrule` has been called."""
        everywhere = list(dict.fromkeys([*self.index, *points]))
        new, count = range(len(self.index), len(everywhere)), len(everywhere)

        def keep(side: int, row: int, costs: Floats) -> None:
            self._codes.swapaxes(0, side)[new[row], :count] = codes_for(costs).T
            self._longest[new[row], side] = np.where(costs < np.inf, costs, 0.0).max(axis=1)

        sides = 2 if self.index else 1
        for side in range(sides):
            share = part_of(progress, side / sides, (side + 1) / sides)
            router.each_row(everywhere, new, share, bool(side), partial(keep, side))
        self._measured = {point: number for number, point in enumerate(everywhere)}

    def overrule(self, legs: Mapping[tuple[Point, Point], _Costs]) -> None:
        """Only to and from the points just measured, as the others agree already."""
        index, first_new = self._measured, len(self.index)
        for (start, end), costs in legs.items():
            if start in index and end in index and max(index[start], index[end]) >= first_new:
                self._exact[index[start], index[end]] = costs
                self._codes[index[start], index[end]] = LISTED
        self.index = index

    def leg(self, start: Point, end: Point) -> _Costs:
        cell = self.index[start], self.index[end]
        km, minutes = self._codes[cell].tolist()
        return self._exact[cell] if km == LISTED else (value_of(km), value_of(minutes))

    def leg_tables(self, points: Sequence[Point]) -> tuple[LegTable, LegTable]:
        """For these points, in their order. Both share its memory."""
        cells = np.array(list(self._exact), np.int64).reshape(-1, 2)
        order = np.lexsort(cells.T[::-1])
        starts, ends = cells[order].T
        costs = np.array(list(self._exact.values())).reshape(-1, 2)[order]
        places = np.zeros(len(points), PLACE)
        places["point"] = [self.index[point] for point in points]
        places["first"] = np.searchsorted(starts, places["point"])
        places["last"] = np.searchsorted(starts, places["point"], "right")

        def table(unit: int) -> LegTable:
            listed = np.zeros(len(ends), LISTED_LEG)
            listed["end"], listed["value"] = ends, costs[:, unit]
            values = np.append(self._longest[..., unit], listed["value"])
            longest = float(values[np.isfinite(values)].max()) + 1  # for rounding
            codes = self._codes.reshape(-1)[unit:]
            return LegTable(places, longest, width=len(self._codes), codes=codes, listed=listed)

        return table(0), table(1)

    def matrices(self, points: Sequence[Point]) -> Floats:
        """As those of a `Table`."""
        costs = np.empty((2, len(points), len(points)))
        for matrix, table in zip(costs, self.leg_tables(points), strict=True):
            for row in range(len(points)):
                matrix[row] = table[row, :]
        return costs
