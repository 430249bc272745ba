"""What problems ask of their distances and times. This loads no compiler."""

from typing import TYPE_CHECKING, Any, Protocol, cast

import numpy as np

from solvers.arrays import Floats

if TYPE_CHECKING:
    from solvers.leg_table import LegTable


class Matrix(Protocol):
    """Kilometres or minutes, by start and end: a real matrix, or a `LegTable`."""

    @property
    def shape(self) -> tuple[int, ...]: ...

    def __getitem__(self, key: Any, /) -> Any: ...


def as_leg_table(matrix: Matrix) -> "LegTable":
    """For one that is known not to be a real matrix."""
    return cast("LegTable", matrix)


def longest_legs(distance: Matrix) -> Floats:
    """For each place, a length that no finite leg from it exceeds."""
    if isinstance(distance, np.ndarray):
        return np.asarray(distance.max(axis=1, where=np.isfinite(distance), initial=0.0))
    table = as_leg_table(distance)
    return np.full(len(table.places), table.longest * table.scale)


def transposed(matrix: Matrix) -> Matrix:
    """With the legs into a place in one row."""
    if not isinstance(matrix, np.ndarray):
        return as_leg_table(matrix)._replace(transposed=True)
    # A few rows settle most cases, without reading the whole matrix across the grain.
    symmetric = np.array_equal(matrix[:50], matrix[:, :50].T) and np.array_equal(matrix, matrix.T)
    return matrix if symmetric else np.ascontiguousarray(matrix.T)
