"""A file's own matrix: its numbers, and a point for each of its rows."""

from collections.abc import Iterable, Sequence

import numpy as np

from carpool_gui.importing.benchmark_formats.lines import Line
from carpool_gui.model.matrix import LONGEST_LEG, Matrix
from carpool_gui.model.units import FARTHEST_COORDINATE, Point
from solvers.arrays import Floats

FULL = "FULL_MATRIX"
# Whether the numbers fill the upper triangle row by row, and whether they include the diagonal.
# A symmetric matrix's upper columns are its lower rows.
_TRIANGLES = {
    "UPPER_ROW": (True, False),
    "LOWER_COL": (True, False),
    "UPPER_DIAG_ROW": (True, True),
    "LOWER_DIAG_COL": (True, True),
    "LOWER_ROW": (False, False),
    "UPPER_COL": (False, False),
    "LOWER_DIAG_ROW": (False, True),
    "UPPER_DIAG_COL": (False, True),
}
LAYOUTS = FULL, *_TRIANGLES
_NUDGE = 1e-8
_LANDMARKS = 100


def _lengths_on(line: Line) -> Floats:
    try:
        return np.array(line.text.split(), np.float64)
    except ValueError:
        raise line.should_hold("only numbers") from None


def lengths_in(lines: Sequence[Line], size: int, section: str, layout: str = FULL) -> Floats:
    """The whole table, wherever the lines break. Files put anything on the diagonal."""
    values = np.concatenate([np.empty(0), *map(_lengths_on, lines)])
    upper, diagonal = _TRIANGLES.get(layout, (False, False))
    wanted = size**2 if layout == FULL else size * (size - 1) // 2 + size * diagonal
    if len(values) != wanted:
        raise ValueError(
            f"its {section} has {len(values):,} numbers, where {size:,} nodes need {wanted:,}"
        )
    if layout == FULL:
        table = values.reshape(size, size)
    else:
        table, lower = np.zeros((size, size)), np.tri(size, k=diagonal - 1, dtype=bool)
        table[lower.T if upper else lower] = values
        table = table + table.T
    np.fill_diagonal(table, 0.0)
    if not 0 <= table.min() <= table.max() <= LONGEST_LEG:
        raise ValueError(f"its {section} has a length that is not from 0 to {LONGEST_LEG:,.0f}")
    return table


def matrix_of(table: Floats, points: Iterable[Point] | None) -> Matrix:
    """A place is known by its position, so nodes that share one are moved a hair apart."""
    distinct: dict[Point, None] = {}
    for point in _sketch(table) if points is None else points:
        step = -_NUDGE if point.x > 0 else _NUDGE  # inwards, to stay within range
        while point in distinct:
            point = Point(point.x + step, point.y)
        distinct[point] = None
    return Matrix.of(tuple(distinct), table, sketched=points is None)


def _sketch(table: Floats) -> list[Point]:
    """Points about as far apart as the table says, by multidimensional scaling from landmarks."""
    landmarks = np.arange(0, len(table), len(table) // _LANDMARKS + 1)
    squares = np.minimum(table[:, landmarks], table[landmarks].T) ** 2
    centred = squares - squares[landmarks].mean(axis=0)
    centred -= centred.mean(axis=1, keepdims=True)
    spreads, axes = np.linalg.eigh(-centred[landmarks] / 2)
    spreads, axes = spreads[:-3:-1], axes[:, :-3:-1]
    # Places along one line have no second axis.
    scales = np.where(spreads > 1e-9 * spreads[0], spreads, np.inf) ** -0.5
    flat = -centred @ axes * scales / 2
    flat /= max(1.0, np.abs(flat).max() / FARTHEST_COORDINATE)
    return [Point(x, y) for x, y in flat.round(3).tolist()]
