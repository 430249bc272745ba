import json
from pathlib import Path

import numpy as np
import pytest

from carpool_gui.errors import PlannerError
from carpool_gui.exporting.formats import FORMATS
from carpool_gui.importing.benchmark_files import benchmark_scenario
from carpool_gui.planning.inputs.roster import roster_of
from carpool_gui.planning.search.fleet_adapter import FleetAdapter
from solvers.fleet.problem import NEVER
from tests.carpool_gui.benchmark_texts import LI_AND_LIM, SARTORI


def read(text):
    return benchmark_scenario(text.encode(), "toy")


def plan_for(carpool, text, *flags):
    Path("toy.txt").write_text(text)
    status, _, complaint = carpool("solve", "toy.txt", "--iterations", 5, "--out", "a.json", *flags)
    assert status == 0, complaint
    return json.loads(Path("a.json").read_text())


def test_li_and_lim_puts_fewest_vehicles_before_distance(carpool):
    plan = plan_for(carpool, LI_AND_LIM)
    (route,) = plan["routes"]
    assert (plan["mode"], plan["cost"], plan["unserved"]) == ("dial-a-ride", 120, [])
    assert [each for stop in route["stops"] for each in stop["on"]] == ["3", "2"]
    assert plan_for(carpool, LI_AND_LIM, "--set", "fewest_vehicles=false")["cost"] == 80


def test_sartori_goes_by_its_matrix_in_every_export_and_after_saving(carpool, qapp):
    outputs = [word for ending in (*FORMATS, ".carpool") for word in ("--out", f"b{ending}")]
    plan = plan_for(carpool, SARTORI, *outputs)
    assert (plan["cost"], plan["unserved"]) == (15, [])
    assert plan["routes"][0]["stops"][1]["lat"] == 47.11
    assert Path("b.sol").read_text() == "Route #1: 1 2 3 4\nCost 15\n"
    Path("toy.txt").unlink()
    assert carpool("solve", "b.carpool", "--iterations", 5, "--out", "c.sol")[0] == 0
    assert Path("c.sol").read_text() == Path("b.sol").read_text()


@pytest.mark.parametrize(("text", "metric"), [(LI_AND_LIM, True), (SARTORI, False)])
def test_the_search_gets_a_pure_pickup_and_delivery_problem(carpool, monkeypatch, text, metric):
    made, make = [], FleetAdapter.problem
    monkeypatch.setattr(FleetAdapter, "problem", lambda *own: made.append(make(*own)) or made[-1])
    plan_for(carpool, text)
    problem = made[0]
    assert (problem.paired, problem.fewest, problem.has_rider_rules) == (True, True, False)
    assert (problem.requests["ride"] == NEVER).all()
    assert (problem.requests["weight"] == 1).all()
    assert np.isinf(problem.duties).all()
    assert problem.metric is metric


@pytest.mark.parametrize("text", [LI_AND_LIM, SARTORI], ids=["li", "sartori"])
@pytest.mark.parametrize(
    "respell",
    [
        lambda text: text.replace("\t", "   "),
        lambda text: text.replace(" ", "\t"),
        lambda text: text.replace("\n", " \r\n"),
        lambda text: text.replace("\n", "\r"),
        lambda text: "\ufeff\n" + text.replace("\n", "\n\n  "),
        lambda text: text.removesuffix("EOF\n").rstrip(),
        lambda text: text + "EOF\n\n\x1a",
    ],
)
def test_spacing_and_endings_make_no_difference(text, respell):
    assert read(respell(text)) == read(text) is not None


@pytest.mark.parametrize("first", ["3 10 0", "3 10", "3 10.0 1.0"])
def test_li_and_lim_dialects_say_the_same(first):
    assert read(LI_AND_LIM.replace("3\t10\t1", first, 1) + "-1\n") == read(LI_AND_LIM)


@pytest.mark.parametrize(
    ("text", "old", "new", "complaint"),
    [
        (LI_AND_LIM, "3 10 1\n", "3 10 2\n", "its speed is 2"),
        (LI_AND_LIM, "4 -20 0 -6 1500 1600 1 2 0\n", "", "node 4, which is missing"),
        (LI_AND_LIM, "1600 1 2 0\n", "16", "line 6 should hold 9 numbers"),
        (LI_AND_LIM, "1600 1 2 0", "1600 1 3 0", "node 4, which is not paired with it"),
        (LI_AND_LIM, "70 1 3 0", "70 1 0 0", "node 1 should name either"),
        (LI_AND_LIM, "-6 1500", "-5 1500", "node 4 does not unload what node 2 loads"),
        (LI_AND_LIM, "1500 1600", "1500 1400", "node 4 closes before it opens"),
        (LI_AND_LIM, "4 0 10 1", "4 80 90 1", "node 1 closes before its pick-up"),
        (LI_AND_LIM, "\n2 -10", "\n1 -10", "line 4 should be node 2"),
        (SARTORI, "5 30 30 30 0\nEOF", "5 30", "EDGES has 22 numbers, where 5 nodes need 25"),
        (SARTORI, SARTORI[SARTORI.index("3 47") :], "", "cut short"),
        (SARTORI, "SIZE: 5", "SIZE: 7", "SIZE is 7, and it lists 5"),
        (SARTORI, "CAPACITY: 10\n", "", "no CAPACITY"),
        (SARTORI, "CAPACITY", "RIDE-TIME: 9\nCAPACITY", "RIDE-TIME, on line 10, is not supported"),
        (SARTORI, "0 1 30", "0 -1 30", "a length that is not from 0"),
        (SARTORI, "0 1 30", "0 nan 30", "a length that is not from 0"),
        (SARTORI, "0 1 30", "0 far 30", "line 18 should hold only numbers"),
        (SARTORI, "47.14", "147.14", "node 4 has no latitude"),
    ],
    ids=lambda value: value[:12],
)
def test_a_faulty_file_is_refused_with_the_cause(text, old, new, complaint):
    with pytest.raises(PlannerError, match=complaint):
        read(text.replace("\t", " ").replace(old, new, 1))


@pytest.mark.parametrize("file", ["lilim/lr2_4_1.txt", "sartori/nyc-n200-3.txt"])
def test_everyone_in_a_published_file_can_be_planned(shared, file):
    scenario = benchmark_scenario((shared / "data" / file).read_bytes(), file)
    roster = roster_of(scenario)
    assert len(roster.plannable) == len(scenario.people) >= 100
    assert not roster.issues
