"""What is done differently for very many people, tried on fewer."""

from contextlib import closing
from pathlib import Path

import pytest
from msgspec.structs import replace

from benchmarks.largest import sheet
from carpool_gui.loading.loader import LoadOptions, load
from carpool_gui.locations import DEMO, DEMO_MAP
from carpool_gui.model.edits import change_settings
from carpool_gui.model.modes import Mode
from carpool_gui.model.plan import NO_ROOM, OUT_OF_TIME
from carpool_gui.model.project import SearchSettings
from carpool_gui.model.scenario import VehicleType
from carpool_gui.planning.reports.explanations import unserved_reasons
from carpool_gui.planning.reports.report import Report, quality
from carpool_gui.planning.search import families
from carpool_gui.planning.search.job import Job
from carpool_gui.planning.search.mix import part
from carpool_gui.planning.search.more_time import why_more_time
from carpool_gui.planning.verification.verify import violations
from solvers.fleet.auto import workers
from solvers.fleet.stops import shifts
from solvers.jit.warm_up import warm_up
from solvers.run import Run


def crowd(people, mode, folder):
    (path := Path(folder, "staff.csv")).write_text(sheet("globe", people))
    return load(path, LoadOptions(mode=mode)).project.scenario


def job_for(scenario, **budget):
    job = Job(scenario, SearchSettings(), threads=2, **budget)
    list(warm_up(job.algorithm.packages))
    return job


def use_leg_tables(monkeypatch):
    for module, name in (families, "MAX_IN_FULL"), (part, "MAX_IN_FULL"):
        monkeypatch.setattr(module, name, 0)
    monkeypatch.setattr(part, "_MAX_IN_FULL_OF_MANY", 10)


@pytest.mark.parametrize("mode", list(Mode))
@pytest.mark.parametrize("street_map", [None, DEMO_MAP], ids=["straight", "streets"])
def test_tables_of_legs_give_as_good_a_plan_as_matrices(mode, street_map, monkeypatch):
    scenario = load(DEMO, LoadOptions(mode=mode, map=street_map)).project.scenario
    scenario = change_settings(scenario, rush_hour_factor=1.1, boarding=0.2, walk_km=0.3)
    with monkeypatch.context() as patch:
        use_leg_tables(patch)
        plan = (job := job_for(scenario, iterations=12)).finish().plan
    assert job.adapter.has_leg_tables
    assert not list(violations(scenario, plan))
    usual = job_for(scenario, iterations=12).finish().plan
    assert len(plan.unserved) <= len(usual.unserved) + 1
    assert plan.cost == pytest.approx(usual.cost, rel=0.15)


def test_the_published_methods_keep_their_matrices(monkeypatch):
    use_leg_tables(monkeypatch)
    job = Job(load(DEMO, LoadOptions()).project.scenario, SearchSettings("bco"), iterations=1)
    assert job.finish().plan.routes
    assert not job.adapter.has_leg_tables


def test_a_large_first_plan_fills_its_buses(tmp_path, monkeypatch):
    scenario = crowd(1500, Mode.SHUTTLE, tmp_path)
    plan = job_for(scenario, seconds=1e-6).finish().plan
    monkeypatch.setattr(workers, "MAX_FOR_ONE_BY_ONE", 1500)
    one_by_one = job_for(scenario, seconds=1e-6).finish().plan
    assert not plan.unserved
    assert len(plan.routes) < 0.9 * len(one_by_one.routes)
    assert "needs more time" in quality(plan)


@pytest.mark.parametrize(("elapsed", "chooses"), [(1.0, True), (5.0, False)])
def test_stops_for_many_are_chosen_only_if_there_is_time(tmp_path, elapsed, chooses):
    job = job_for(change_settings(crowd(1100, Mode.SHUTTLE, tmp_path), walk_km=0.3), seconds=10)
    job.run.elapsed = lambda: elapsed
    with closing(job.steps()) as steps:
        phase = next(step.phase for step in steps if step.phase not in ("construct", "top up"))
    assert (phase == "choose stops") == chooses


def test_stops_are_not_chosen_among_too_many(tmp_path, monkeypatch):
    monkeypatch.setattr(shifts, "_MAX_PAIRS", 100)
    job = job_for(change_settings(crowd(60, Mode.SHUTTLE, tmp_path), walk_km=0.3), iterations=20)
    assert "choose stops" not in {step.phase for step in job.steps()}
    assert not job.result().plan.unserved


def test_a_short_search_goes_on_until_everyone_is_served(tmp_path):
    job = job_for(crowd(1500, Mode.DAILY, tmp_path), seconds=1e-6)
    job.run.elapsed = lambda: 1.0  # whatever the speed of the machine
    left_out = [len(step.best.unserved) for step in job.steps() if step.best]
    assert left_out[-1] == 0 < left_out[0]
    assert not why_more_time(job.result().plan)


def test_after_stop_nobody_is_told_that_there_is_no_room(tmp_path):
    job = job_for(crowd(1500, Mode.DAILY, tmp_path), seconds=60)
    with closing(job.steps()) as steps:
        next(step for step in steps if step.best)
    result = job.result()
    assert {each.reason for each in result.plan.unserved} == {OUT_OF_TIME}
    assert all(OUT_OF_TIME in each for each in unserved_reasons(Report.of(result)).values())
    assert why_more_time(result.plan).startswith("More time is needed.")


def test_too_few_seats_are_not_put_down_to_time(tmp_path):
    scenario = crowd(600, Mode.SHUTTLE, tmp_path)
    scenario = replace(scenario, vehicles=(VehicleType("Bus", 1, seats=4),))
    plan = job_for(scenario, iterations=40).finish().plan
    assert {each.reason for each in plan.unserved} == {NO_ROOM}


@pytest.mark.parametrize(("overrun", "serves_all"), [(0.9, True), (1.0, False)])
def test_a_first_plan_is_hurried_and_then_cut_off(tmp_path, monkeypatch, overrun, serves_all):
    monkeypatch.setattr(Run, "overrun", overrun)
    monkeypatch.setattr(Run, "elapsed", lambda _: 10.0)
    monkeypatch.setattr(workers, "SLICE_WORK", 1000)
    plan = job_for(crowd(1100, Mode.SHUTTLE, tmp_path), seconds=1).finish().plan
    assert plan.routes
    assert {each.reason for each in plan.unserved} == (set() if serves_all else {OUT_OF_TIME})
