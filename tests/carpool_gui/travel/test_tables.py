from itertools import product

import numpy as np
import pytest

from carpool_gui.locations import DEMO_MAP
from carpool_gui.model.survey import Leg, TravelCache
from carpool_gui.model.units import Point
from carpool_gui.progress import unwatched
from carpool_gui.travel.choice import open_map, roads_of
from carpool_gui.travel.streets import hierarchy_store
from carpool_gui.travel.streets.road_network import RoadNetwork
from tests.solvers.roads.test_shortest_paths import RING, graph_of


@pytest.fixture
def streets():
    return open_map(DEMO_MAP, unwatched)


@pytest.fixture
def points(streets):
    spots = np.random.default_rng(0).choice(roads_of(streets).router.map.road_points, 40)
    return [Point(*spot) for spot in (spots + 0.0001).tolist()]


def test_a_changed_list_measures_only_its_new_places(streets, points, monkeypatch):
    roads, rows, measured = roads_of(streets), RoadNetwork.rows, []
    changed = [points[30], *points[29:3:-1], points[31], points[7]]
    expected = roads.router.matrices(changed, unwatched)
    assert not np.allclose(expected, expected.swapaxes(1, 2))
    before = roads.matrices(points[:30], unwatched)
    unchanged = before.copy()

    def counting(network, places, chosen, *rest):
        measured.append(len(chosen))
        return rows(network, places, chosen, *rest)

    monkeypatch.setattr(RoadNetwork, "rows", counting)
    np.testing.assert_allclose(roads.matrices(changed, unwatched), expected)
    np.testing.assert_allclose(roads.matrices(changed[:5], unwatched), expected[:, :5, :5])
    assert measured == [2, 2]
    assert np.array_equal(before, unchanged)  # a search may still be reading it


@pytest.mark.parametrize("repeats", [1, 20])
def test_a_saved_leg_keeps_its_length_for_every_housemate(streets, points, repeats):
    roads = roads_of(streets)
    roads.recall(TravelCache(streets, "", (), (Leg(points[0], points[1], 99.0, 77.0, ()),)))
    km, minutes = roads.matrices(points + points[:1] * repeats, unwatched)
    assert (km[0, 1], km[-1, 1], minutes[-1, 1], km[0, -1]) == (99, 99, 77, 0)
    assert km[1, 0] < 99


def test_a_graph_is_contracted_once_and_again_if_its_file_is_damaged(monkeypatch):
    contract, contracted = hierarchy_store.contract, []
    monkeypatch.setattr(
        hierarchy_store, "contract", lambda *given: contracted.append(1) or contract(*given)
    )
    folder = hierarchy_store.data_folder() / "hierarchies"
    graph = graph_of([4, 1, 3, 2.5], RING)
    first, second = (hierarchy_store.hierarchy_of(graph, unwatched) for _ in range(2))
    assert len(contracted) == 1
    np.testing.assert_equal(tuple(first), tuple(second))
    for path in folder.iterdir():
        path.write_bytes(path.read_bytes()[:-100])
    hierarchy_store.hierarchy_of(graph, unwatched)
    assert len(contracted) == 2
    for km in range(10):
        hierarchy_store.hierarchy_of(graph_of([4, 1, 3, 10 + km], RING), unwatched)
    assert (len(contracted), len(list(folder.iterdir()))) == (12, 8)


def in_full(tables):
    return np.array([table[:, :] for table in tables])


def test_tables_of_legs_are_near_the_matrices_and_plans_keep_their_lengths(streets, points):
    roads, housemates = roads_of(streets), points + points[:2]
    tabled = in_full(roads.leg_tables(housemates, unwatched))
    np.testing.assert_allclose(tabled, roads.router.matrices(housemates, unwatched), atol=0.008)
    pairs = list(product(housemates, repeat=2))
    np.testing.assert_array_equal(roads.legs(pairs).T, tabled.reshape(2, -1))
    np.testing.assert_array_equal(roads.matrices(points[3:9], unwatched), tabled[:, 3:9, 3:9])


@pytest.mark.parametrize("first", [5, 40])
def test_legs_that_are_known_keep_their_length_in_tables_of_legs(streets, points, first):
    roads = roads_of(streets)
    before = roads.leg_tables(points[:first], unwatched) if first < 40 else None
    unchanged = before and in_full(before)
    pairs = [(points[9], each) for each in points[::-3]] + [(points[1], points[9])]
    known = roads.legs(pairs)
    tables = roads.leg_tables(points, unwatched)
    tabled = in_full(tables)
    np.testing.assert_array_equal(tabled[:, 9, ::-3].T, known[:-1])
    np.testing.assert_array_equal(tabled[:, 1, 9], known[-1])
    np.testing.assert_allclose(tabled, roads.router.matrices(points, unwatched), atol=0.008)
    assert tabled[0][np.isfinite(tabled[0])].max() <= tables[0].longest
    if before:  # a search may still be reading it
        assert np.shares_memory(before[0].codes, tables[0].codes)
        np.testing.assert_array_equal(in_full(before), unchanged)
