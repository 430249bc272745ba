"""The length of every leg, as a benchmark file gives it."""

from typing import TYPE_CHECKING

from msgspec import Struct

from carpool_gui.model.units import Point

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

LONGEST_LEG = 1e9
_WHOLE, _ANY = "<u2", "<f8"


class Matrix(Struct, frozen=True, omit_defaults=True):
    """`lengths` has a row from each of the `points` to all of them, as little-endian numbers.

    They are whole numbers of two bytes where that loses nothing, and else floats of eight.
    `sketched` points were made up from the lengths, so that there is something to draw.
    """

    points: tuple[Point, ...]
    lengths: bytes
    sketched: bool = False

    def __post_init__(self) -> None:
        size = len(self.points)
        if not size or len(set(self.points)) < size:
            raise ValueError("the places of the matrix are not distinct")
        if len(self.lengths) not in (2 * size**2, 8 * size**2):
            raise ValueError("the matrix does not have a length for each pair of places")
        table = self.table
        if not 0 <= table.min() <= table.max() <= LONGEST_LEG or table.diagonal().any():
            raise ValueError("a length in the matrix is out of range")

    @classmethod
    def of(
        cls, points: tuple[Point, ...], table: "NDArray[np.float64]", sketched: bool = False
    ) -> "Matrix":
        whole = table.clip(0, 2**16 - 1).astype(_WHOLE)
        packed = whole if (whole == table).all() else table.astype(_ANY)
        return cls(points, packed.tobytes(), sketched)

    @property
    def table(self) -> "NDArray[np.uint16 | np.float64]":
        import numpy as np  # not before it is needed, so that the command starts quickly

        size = len(self.points)
        kind = _WHOLE if len(self.lengths) == 2 * size**2 else _ANY
        return np.frombuffer(self.lengths, kind).reshape(size, size)
