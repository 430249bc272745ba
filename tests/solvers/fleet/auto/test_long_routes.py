from dataclasses import replace

import numpy as np
import pytest

from solvers.fleet.auto import long_routes
from solvers.fleet.auto.search import search
from solvers.fleet.auto.workers import Easing
from solvers.fleet.solution import FleetSolution
from solvers.parameters import Parameters
from solvers.run import Run
from tests.solvers.fleet.auto.test_search import assert_complete_and_feasible
from tests.solvers.fleet.auto.test_sisr import filled
from tests.solvers.fleet.instances import on_a_line, on_a_plane


@pytest.mark.parametrize(("price", "cost"), [(17.0, 20), (19.0, 38), (np.inf, 38)])
def test_a_route_is_crowded_only_where_that_is_worth_its_price(price, cost):
    # One seat too many saves the 18 km to km 9 and back.
    workers = filled(on_a_line([9, 10], vehicles=2, seats=[2, 3]))
    plan = workers.anneal_together(workers.current(0), 0.0, 1, Easing(crowding=price))
    assert (plan.cost, long_routes.is_crowded(plan)) == (cost, cost == 20)
    strict = workers.anneal_together(plan, 0.0, 1)
    assert (strict.cost, strict.unserved) == (38, ())


@pytest.mark.parametrize(("subsidy", "used"), [(1.5, 1), (2.5, 2)])
def test_a_subsidy_opens_a_route_that_nearly_pays(subsidy, used):
    workers = filled(on_a_line([1, 10], vehicles=2))
    plan = workers.anneal_together(workers.current(0), 0.0, 1, Easing(waived=subsidy))
    assert plan.used.sum() == used


def test_the_easing_suits_the_plan_and_ends_before_the_cooling_does():
    def easing(problem, share=0.0, lists=([0, 1],)):
        return long_routes.easing(FleetSolution.of(problem, lists), share, 2.0, leg_cost=10.0)

    roomy, full = on_a_line([1, 2]), on_a_line([1, 2], capacity=2)
    assert easing(roomy) == pytest.approx((8, 3))
    assert easing(full) == pytest.approx((0, 3))
    assert easing(full, share=0.81) == Easing()
    assert easing(replace(roomy, fewest=True)) == easing(roomy, lists=[[0]]) == Easing()
    roomy.vehicles["fixed_cost"] = 1
    assert easing(roomy) == Easing()


def test_no_crowded_plan_is_ever_shown(monkeypatch):
    problem = on_a_plane(300, paired=False, vehicles=20, window=700)
    problem.vehicles["seats"] = 70
    verdicts, is_crowded = [], long_routes.is_crowded
    monkeypatch.setattr(
        long_routes, "is_crowded", lambda plan: verdicts.append(is_crowded(plan)) or verdicts[-1]
    )
    monkeypatch.setattr(long_routes, "_CROWDING", (0.01, 0.01, 100.0))
    steps = search(problem, Parameters(), Run(iterations=30, threads=2))
    plans = list(dict.fromkeys(step.best for step in steps if step.best))
    assert any(verdicts)
    for plan in plans:
        assert_complete_and_feasible(plan)
    assert plans[-1].cost < 0.8 * plans[0].cost
