import numpy as np
import pytest

from solvers.leg_table import codes_for, straight_legs, value_of
from solvers.matrices import longest_legs, transposed

SPOTS = np.array([[0.0, 0], [3, 4], [3, 4], [6, 8]])
KM = np.hypot(*(SPOTS[:, None] - SPOTS).T)


@pytest.mark.parametrize(
    "key",
    [
        np.s_[0, 1],
        np.s_[:, :],
        np.s_[::2, 1:],
        np.s_[3, :],
        np.s_[:, 1],
        np.s_[[0, 3], :],
        np.s_[[0, 1], [3, 2]],
        np.s_[np.int32(3), np.arange(3, dtype=np.int32)],
        np.s_[np.arange(0), np.arange(0)],
        np.ix_([3, 0], [1, 2, 0]),
    ],
)
def test_it_is_indexed_as_a_matrix_is(key):
    np.testing.assert_array_equal(straight_legs(SPOTS)[key], KM[key], strict=True)


def test_a_stop_takes_time_only_on_leaving_its_point():
    table = straight_legs(SPOTS)._replace(scale=2.0).with_stops(0.5, np.array([0, 1, 0, 7.0]))
    assert table[1, :].tolist() == [11.5, 0.5, 0.5, 11.5]
    assert transposed(table)[:, :].tolist() == table[:, :].T.tolist()
    assert table[3, 0] != table[0, 3]


def test_no_leg_is_longer_than_the_longest():
    assert (longest_legs(straight_legs(SPOTS)) >= longest_legs(KM)).all()


@pytest.mark.parametrize(("value", "error"), [(0, 0), (1.2345, 0.0011), (60, 0.008), (4000, 0.07)])
def test_a_code_keeps_a_value_nearly(value, error):
    assert value_of(int(codes_for(np.array(value)))) == pytest.approx(value, abs=error)


def test_no_road_stays_no_road():
    assert [value_of(code) for code in codes_for(np.array([np.inf, 5000])).tolist()] == [np.inf] * 2
