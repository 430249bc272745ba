import json
import math

import numpy as np
import pytest
from msgspec.structs import replace

from carpool_gui.errors import PlannerError
from carpool_gui.model.matrix import Matrix
from carpool_gui.model.modes import Mode
from carpool_gui.model.project import Project
from carpool_gui.model.project_file import decode_project, encode_project
from carpool_gui.model.scenario import Role, Scenario
from carpool_gui.model.units import Point
from carpool_gui.model.updating.merging import merged
from carpool_gui.planning.inputs.roster import roster_of
from carpool_gui.planning.verification.verify import require_feasible
from carpool_gui.travel.choice import travel_for
from tests.carpool_gui.benchmark_texts import SARTORI
from tests.carpool_gui.importing.test_pickup_and_delivery import read
from tests.carpool_gui.scenarios import solved

A, B, C = POINTS = Point(0, 0), Point(1, 0), Point(2, 0)


def travel_by(rows):
    return travel_for(Scenario(matrix=Matrix.of(POINTS, np.array(rows, float))))


@pytest.mark.parametrize("unit", [1, 0.5, 200, 20_000, 100_000])
@pytest.mark.parametrize(("direct", "metric"), [(3, True), (3.25, False)])
def test_it_is_metric_only_if_no_detour_is_shorter(unit, direct, metric):
    travel = travel_by(unit * np.array([[0, 1, direct], [2, 0, 2], [3, 3, 0]]))
    assert travel.metric is metric
    assert travel.legs([A, C], [C, B])[0].tolist() == [unit * direct, unit * 3]


def test_no_way_leads_to_a_place_that_it_lacks():
    travel, elsewhere = travel_by([[0, 1, 3], [2, 0, 2], [3, 3, 0]]), Point(5, 5)
    assert travel.legs([A, elsewhere], [elsewhere, elsewhere])[0].tolist() == [math.inf, 0]
    assert travel.matrices([elsewhere, B])[0].tolist() == [[0, math.inf], [math.inf, 0]]


def test_someone_who_is_moved_is_set_aside_with_the_cause():
    scenario = read(SARTORI)
    first, second = scenario.people
    roster = roster_of(replace(scenario, people=(replace(first, home=Point(9.5, 47.2)), second)))
    assert roster.excluded() == {"1": "Their home is not a place of the file's matrix."}


@pytest.mark.parametrize("mode", [Mode.POOLS, Mode.DAILY])
def test_cars_on_a_plane_go_by_it_too(mode):
    scenario = read(SARTORI)
    driver = replace(scenario.people[0], role=Role.DRIVER)
    result = solved(replace(scenario, geographic=False, mode=mode, people=(driver,))).result
    require_feasible(result)
    assert [route.km for route in result.plan.routes] == [30]


def test_a_newer_file_brings_its_own_matrix():
    newer = read(SARTORI.replace("0 1 30", "0 7 30"))
    assert merged(read(SARTORI), newer).scenario.matrix == newer.matrix


def test_a_project_with_a_damaged_matrix_is_refused():
    saved = json.loads(encode_project(Project(read(SARTORI))))
    saved["project"]["scenario"]["matrix"]["points"].pop()
    with pytest.raises(PlannerError, match="a length for each pair"):
        decode_project(json.dumps(saved).encode(), "a")
