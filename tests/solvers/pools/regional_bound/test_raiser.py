import itertools
import threading

import pytest

from solvers.pools.auto.search import search
from solvers.pools.parameters import AutoParameters
from solvers.pools.regional_bound import raiser
from solvers.run import Run
from tests.solvers.pools.instances import scattered

PROBLEM = scattered(100, 0)


def steps_of(run, bound_up_to=1):
    return search(PROBLEM, AutoParameters(bound_up_to=bound_up_to), run)


def outcome(bound_up_to, **run):
    *_, last = steps_of(Run(iterations=30, threads=2, **run), bound_up_to)
    return last.best.routes(), last.bound


def test_the_bound_repeats_exactly_and_leaves_the_plan_alone():
    (routes, bound), (routes_without, rough) = outcome(1), outcome(0)
    assert (routes, bound) == outcome(1)
    assert routes == routes_without
    assert bound > 1.1 * rough


def test_a_run_that_wants_no_bound_spends_nothing_on_it():
    assert outcome(1, wants_bound=False) == outcome(0)


def test_against_the_clock_the_bound_rises_beside_the_search():
    bounds = (step.bound for step in steps_of(Run(seconds=60)) if step.best)
    rough = next(bounds)
    assert any(bound > 1.1 * rough for bound in bounds)


def test_closing_a_search_stops_work_that_has_no_end(monkeypatch):
    began, before = threading.Event(), set(threading.enumerate())
    monkeypatch.setattr(raiser, "raise_bound", lambda *_: (began.set() for _ in itertools.count()))
    steps = steps_of(Run(seconds=10**6))
    next(step for step in steps if began.is_set())
    steps.close()
    assert not set(threading.enumerate()) - before


def test_an_error_on_the_bounds_thread_is_raised(monkeypatch):
    monkeypatch.setattr(raiser, "raise_bound", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        list(steps_of(Run(seconds=60)))
