import json
import math
from itertools import combinations
from pathlib import Path

import pytest
from msgspec.structs import replace

from carpool_gui.errors import PlannerError
from carpool_gui.importing.opening import open_file
from carpool_gui.planning.verification.verify import require_feasible
from carpool_gui.travel.choice import travel_for
from tests.carpool_gui.benchmark_texts import EXPLICIT
from tests.carpool_gui.importing.test_pickup_and_delivery import plan_for, read

# One bus drives 10 + 1 + 11 and serves for 20. Two drive 20 and 22.
PLANE = """\
NAME : toy
DIMENSION : 3
CAPACITY : 10
SERVICE_TIME : 10
EDGE_WEIGHT_TYPE : EUC_2D
NODE_COORD_SECTION
1 0 0
2 10 0
3 11 0
DEMAND_SECTION
1 0
2 1
3 1
EOF
"""
WINDOWS = "TIME_WINDOW_SECTION\n1 0 500\n2 50 60\n3 0 500"
CORNERS = [[0, 3, 5, 4], [3, 0, 4, 5], [5, 4, 0, 3], [4, 5, 3, 0]]


def with_lines(lines, text=PLANE):
    return text.replace("EOF", f"{lines}\nEOF")


def with_matrix(layout, numbers):
    head, rest = EXPLICIT.replace("FULL_MATRIX", layout).split("EDGE_WEIGHT_SECTION")
    return f"{head}EDGE_WEIGHT_SECTION\n{numbers}\n{rest[rest.index('DEMAND') :]}"


def points_of(scenario):
    return [scenario.depots[0].point, *(person.home for person in scenario.people)]


def lengths_of(text):
    scenario = read(text)
    return travel_for(scenario).matrices(points_of(scenario))[0].tolist()


@pytest.mark.parametrize(
    ("layout", "numbers"),
    [
        ("FULL_MATRIX", "0 12 13 14 12 0\n23 24 13 23 0 34 14 24 34 0"),
        ("UPPER_ROW", "12 13 14\n23 24\n34"),
        ("LOWER_COL", "12 13 14 23 24 34"),
        ("LOWER_ROW", "12\n13 23\n14 24 34"),
        ("UPPER_COL", "12 13\n23 14\n24 34"),
        ("UPPER_DIAG_ROW", "0 12 13 14 0 23 24 0 34 0"),
        ("LOWER_DIAG_COL", "9 12 13 14 9 23 24 9 34 9"),
        ("LOWER_DIAG_ROW", "0 12 0 13 23 0 14 24 34 0"),
        ("UPPER_DIAG_COL", "0 12 0 13 23 0 14 24 34 0"),
    ],
)
def test_every_layout_gives_the_same_matrix(layout, numbers):
    wanted = [[0, 12, 13, 14], [12, 0, 23, 24], [13, 23, 0, 34], [14, 24, 34, 0]]
    assert lengths_of(with_matrix(layout, numbers)) == wanted


@pytest.mark.parametrize("section", ["", "NODE_COORD_SECTION", "DISPLAY_DATA_SECTION"])
def test_the_matrix_decides_and_coordinates_only_draw(carpool, section):
    text = with_lines(section and f"{section}\n1 0 0\n2 70 0\n3 70 0\n4 0 90", EXPLICIT)
    assert plan_for(carpool, text, "--out", "a.sol")["cost"] == 10.5
    assert Path("a.sol").read_text().startswith("Route #1: 2 1 3\n")
    assert (read(text).people[2].home == (0, 90)) == bool(section) != read(text).matrix.sketched


def test_the_depot_need_not_be_the_first_row():
    assert lengths_of(EXPLICIT.replace("1\n-1", "3\n-1"))[0] == [0, 20, 2.5, 20]


def test_places_are_sketched_as_far_apart_as_the_matrix_says():
    points = points_of(read(with_matrix("UPPER_ROW", "3 5 4 4 5 3")))
    for one, other in combinations(range(4), 2):
        assert math.dist(points[one], points[other]) == pytest.approx(CORNERS[one][other], abs=0.01)


def test_a_matrix_in_metres_does_not_run_out_of_day(carpool):
    assert plan_for(carpool, with_matrix("UPPER_ROW", "700000 " * 6))["cost"] == 2_800_000


@pytest.mark.parametrize(
    ("kind", "length"), [("FLOOR_2D", 10), ("CEIL_2D", 11), ("FLOOR_2D\nSCALE : 10", 10.4)]
)
def test_lengths_are_rounded_as_the_file_asks(kind, length):
    assert lengths_of(PLANE.replace("EUC_2D", kind).replace("2 10 0", "2 10 3"))[0][1] == length


@pytest.mark.parametrize(
    ("limit", "cost"),
    [
        ("DISTANCE : 42", 22),
        ("DISTANCE : 41.9", 42),
        ("DISTANCE 41.9", 42),
        ("DISTANCE : 0", 22),
        ("VEHICLES_MAX_DURATION: 41.9", 42),
    ],
)
def test_a_limit_counts_travel_and_service(carpool, limit, cost):
    plan = plan_for(carpool, with_lines(limit))
    assert (plan["cost"], plan["unserved"]) == (cost, [])


@pytest.mark.parametrize("algorithm", ["bco", "iabc"])
def test_no_published_method_passes_over_the_limit(carpool, algorithm):
    Path("toy").write_text(with_lines("DISTANCE : 41.9"))
    flags = "--algorithm", algorithm, "--iterations", 3, "--out", "a.json"
    assert carpool("solve", "toy", *flags)[0] == 0
    assert json.loads(Path("a.json").read_text())["cost"] == 42


def test_the_verifier_holds_a_plan_to_the_limit(carpool):
    plan_for(carpool, PLANE, "--out", "a.carpool")
    result = open_file(Path("a.carpool")).project.result
    require_feasible(replace(result, scenario=read(with_lines("DISTANCE : 42"))))
    with pytest.raises(PlannerError, match=r"on duty .* too long"):
        require_feasible(replace(result, scenario=read(with_lines("DISTANCE : 41"))))


def test_remarks_change_nothing():
    remarks = (
        'COMMENT : "see the DEPOT_SECTION"\nCOMMENT : again\n# a note\nBEST_KNOWN: 22\n'
        "TYPE : CVRP\nEDGE_WEIGHT_FORMAT: FUNCTION\nNODE_COORD_TYPE: TWOD_COORDS\n"
        "DISPLAY_DATA_TYPE: COORD_DISPLAY\nDISPLAY_DATA_SECTION\n1 5 5\n2 6 6\n3 7 7"
    )
    assert read(with_lines(remarks)) == read(PLANE)


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        (with_lines("BACKHAUL_SECTION\n1 0\n2 1\n3 0"), "its BACKHAUL_SECTION, on line 14, is not"),
        (with_lines("VEHICLES_FIXED_COST : 9"), "its VEHICLES_FIXED_COST, on line 14, is not"),
        (with_lines("TYPE : OVRP"), "its TYPE “OVRP” is not supported"),
        (PLANE.replace("EUC_2D", "GEO"), "its EDGE_WEIGHT_TYPE “GEO”"),
        (with_lines("DEPOT_SECTION\n1\n2\n-1"), "one depot"),
        (with_lines("CAPACITY : 3"), "CAPACITY comes again"),
        (with_lines("3 5"), "DEMAND_SECTION does not have a line for each node"),
        (with_lines("TIME_WINDOW_SECTION"), "TIME_WINDOW_SECTION does not have a line for each"),
        (with_lines(f"DISTANCE : 99\n{WINDOWS}"), "DISTANCE is not supported together with time"),
        (with_lines("VEHICLES_MAX_DISTANCE : 99"), "together with service times"),
        (with_lines("EDGE_WEIGHT_SECTION\n1 2 3"), "though its EDGE_WEIGHT_TYPE is EUC_2D"),
        (with_matrix("FUNCTION", "1 2 3"), "no EDGE_WEIGHT_FORMAT"),
        (with_matrix("LOWER_ROW", "1 2 3"), "has 3 numbers, where 4 nodes need 6"),
    ],
    ids=lambda value: value[-20:],
)
def test_what_is_not_understood_is_refused_by_name(text, complaint):
    with pytest.raises(PlannerError, match=complaint):
        read(text)


def test_other_names_say_the_same():
    other = with_lines("VEHICLE : 2").replace("DEMAND", "LINEHAUL")
    assert read(other) == read(with_lines("VEHICLES : 2")) != read(PLANE)
