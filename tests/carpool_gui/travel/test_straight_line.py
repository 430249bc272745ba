import numpy as np
import pytest

from carpool_gui.model.units import Point
from carpool_gui.travel.projection import Projection, round_length
from carpool_gui.travel.straight_line import StraightLine

DEGREE_KM = 111.195  # a 360th of the mean circumference


@pytest.mark.parametrize(
    ("start", "end", "km"),
    [
        (Point(9, 47), Point(9, 48), DEGREE_KM),
        (Point(0, 60), Point(0.01, 60), DEGREE_KM / 200),  # cos 60° = 1/2
        (Point(179.95, 0), Point(-179.95, 0), DEGREE_KM / 10),
    ],
)
def test_the_globe_times_the_detour_factor(start, end, km):
    distance, time = StraightLine(True, 30, 1.5).matrices([start, end])
    assert distance == pytest.approx(np.array([[0, 1.5 * km], [1.5 * km, 0]]), rel=1e-5)
    assert time == pytest.approx(2 * distance)


def test_the_plane_has_no_detour_factor():
    km, minutes = StraightLine(False, 50, 1.5).legs([Point(0, 0)], [Point(3, 4)])
    assert (km[0], minutes[0]) == (5, 6)


def test_the_map_is_true_to_scale_across_the_180th_meridian():
    points = [Point(179.99, -60), Point(-179.99, -60)]
    projection = Projection(points[0])
    flat = projection.flatten(points)
    assert flat[1] - flat[0] == pytest.approx([DEGREE_KM / 100, 0], rel=1e-4)
    assert projection.restore(flat) == points


def test_scale_bars_are_round():
    assert [round_length(km)[1] for km in (0.03, 0.99, 1, 4.9, 70)] == [
        "20 m",
        "500 m",
        "1 km",
        "2 km",
        "50 km",
    ]


@pytest.mark.parametrize("truncate", [False, True])
@pytest.mark.parametrize(("geographic", "spread"), [(False, 50), (True, 1), (True, 80)])
def test_tables_of_legs_agree_with_the_matrices(geographic, spread, truncate):
    spots = np.random.default_rng(0).uniform(-spread, spread, (30, 2))
    points = [Point(*spot) for spot in spots.tolist()]
    travel = StraightLine(geographic, 40, 1.3, truncate)
    for table, matrix in zip(travel.leg_tables(points), travel.matrices(points), strict=True):
        np.testing.assert_allclose(table[:, :], matrix, rtol=1e-13)
        assert matrix.max() <= table.longest * table.scale
