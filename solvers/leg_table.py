"""Stands in for a matrix of kilometres or minutes, where there are too many places for one.

Straight lines are worked out each time that they are read. Legs on roads are kept in two bytes
each. Kernels read `table[start, end]` as they would a matrix, and Numba compiles them a second
time for this type, so a problem with real matrices pays nothing for it.
"""

import math
import operator
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numba import extending
from numpy.typing import NDArray

from solvers.arrays import Floats, Ints, Records, record_type
from solvers.jit.decorators import inline_kernel, kernel

Codes = NDArray[np.uint16]
# A code is the root of a value, in 1024ths, so short legs are kept most finely: 1 km to within a
# metre, and an hour to within half a second. They reach to 4,095, and beyond that is no road.
_CODES_PER_ROOT = 1024
LISTED, _NO_ROAD = 2**16 - 2, 2**16 - 1
_SHORT_CHORD = 0.02  # of the globe's diameter; up to here a series gives the arc to the last digit

# Places at one `point` have the same number there, which is also their row and column of codes.
# Each leg from the place takes `always` more, and `leaving` more if it leads to another point.
# The place's listed legs are those from `first` to before `last`.
PLACE = record_type(
    x=np.float64,
    y=np.float64,
    z=np.float64,
    always=np.float64,
    leaving=np.float64,
    point=np.int64,
    first=np.int32,
    last=np.int32,
)
# A leg that no code could give exactly. Those from one point are in order of their `end`.
LISTED_LEG = record_type(end=np.int64, value=np.float64)


def codes_for(values: Floats) -> Codes:
    roots = np.rint(np.sqrt(values) * _CODES_PER_ROOT)
    return np.where(roots < LISTED, roots, _NO_ROAD).astype(np.uint16)


def value_of(code: int) -> float:
    """Of any code but LISTED."""
    return math.inf if code == _NO_ROAD else (code / _CODES_PER_ROOT) ** 2


class LegTable(NamedTuple):
    """Python may index it too, by two numbers, slices or arrays.

    With a `width`, the code of a leg is at `2 * (width * start + end)`, so that a table of minutes
    can lie between the kilometres. Without, legs are straight: on a plane, or on a globe with this
    `diameter`, where places are on a sphere of radius 1. Either way they are multiplied by `scale`.
    """

    places: Records
    longest: float  # no finite leg is longer, before it is scaled and stops are added
    diameter: float = 0.0
    truncated: bool = False  # to one decimal
    width: int = 0
    codes: Codes = np.zeros(0, np.uint16)
    listed: Records = np.zeros(0, LISTED_LEG)
    scale: float = 1.0
    transposed: bool = False

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.places), len(self.places)

    def __getitem__(self, key: Any) -> Any:
        starts, ends = (
            np.arange(*each.indices(len(self.places))) if isinstance(each, slice) else each
            for each in key
        )
        if any(isinstance(each, slice) for each in key) and np.ndim(starts) and np.ndim(ends):
            starts = np.asarray(starts)[:, None]
        numbers = (np.asarray(each, np.int64) for each in (starts, ends))
        starts, ends = np.broadcast_arrays(*numbers)
        values = np.empty(starts.shape)
        # A row at a time, as spelling out every pair of a large block would treble its size.
        for row in zip(*np.atleast_2d(starts, ends, values), strict=True):
            _read_all(self, row[0].flatten(), row[1].flatten(), row[2].reshape(-1))
        return values[()]

    def with_stops(self, always: Floats | float, leaving: Floats) -> "LegTable":
        places = self.places.copy()
        places["always"], places["leaving"] = always, leaving
        return self._replace(places=places)


def straight_legs(spots: Floats, diameter: float = 0.0, truncated: bool = False) -> LegTable:
    """`spots` has a row for each place: x and y, and z as well on a globe."""
    places = np.zeros(len(spots), PLACE)
    for name, axis in zip("xyz", spots.T, strict=False):
        places[name] = axis
    places["point"] = np.unique(spots, axis=0, return_inverse=True)[1].ravel()
    across = float(np.linalg.norm(np.ptp(spots, axis=0)))
    longest = diameter * math.asin(min(across / 2, 1.0)) if diameter else across
    return LegTable(places, longest, float(diameter), bool(truncated))


@inline_kernel
def _straight(table: LegTable, start: Any, end: Any) -> float:
    x, y, z = start["x"] - end["x"], start["y"] - end["y"], start["z"] - end["z"]
    length = math.sqrt(x * x + y * y + z * z)
    if table.diameter > 0:
        sine = length / 2
        if sine < _SHORT_CHORD:
            square = sine * sine
            angle = sine + sine * square * (1 / 6 + square * (3 / 40 + square * (15 / 336)))
        else:
            angle = math.asin(min(sine, 1.0))
        length = angle * table.diameter
    return float(np.floor(10 * length) / 10) if table.truncated else length


@inline_kernel
def _on_roads(table: LegTable, start: Any, end: Any) -> float:
    code = table.codes[2 * (table.width * start["point"] + end["point"])]
    if code < LISTED:
        root = code / _CODES_PER_ROOT
        return float(root * root)
    if code == _NO_ROAD:
        return np.inf
    low, high = np.int64(start["first"]), np.int64(start["last"] - 1)
    while low < high:
        middle = (low + high) // 2
        if table.listed[middle]["end"] < end["point"]:
            low = middle + 1
        else:
            high = middle
    return float(table.listed[low]["value"])


@inline_kernel
def _read(table: LegTable, row: np.intp, column: np.intp) -> float:
    start = table.places[column if table.transposed else row]
    end = table.places[row if table.transposed else column]
    value = _on_roads(table, start, end) if table.width else _straight(table, start, end)
    leaving = start["leaving"] if start["point"] != end["point"] else 0.0
    return float(value * table.scale + (start["always"] + leaving))


@kernel
def _read_all(table: LegTable, starts: Ints, ends: Ints, values: Floats) -> None:
    for at in range(len(values)):
        values[at] = _read(table, starts[at], ends[at])


_INLINED: Any = {"forceinline": True, "_nrt": False}


@extending.overload(operator.getitem, jit_options=_INLINED)
def _indexed(table: Any, key: Any) -> Callable[[Any, Any], float] | None:
    """Teaches Numba `table[start, end]`. It calls this with the types of the two."""

    def read(table: Any, key: Any) -> float:
        return _read(table, np.intp(key[0]), np.intp(key[1]))

    is_ours = getattr(table, "instance_class", None) is LegTable
    return read if is_ours and getattr(key, "count", 0) == 2 else None
