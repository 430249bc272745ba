import pytest

from tests.solvers.daily.instances import driver, plan_of, problem_of, rider


def test_drivers_leave_as_late_as_they_can():
    problem = problem_of([driver((0, 0), (8, 0)), rider((4, 3), (8, 0), latest=60)])
    (route,) = plan_of(problem, [0, 1, 1]).routes()
    assert [stop.time for stop in route[-1]] == pytest.approx([50, 55, 60, 60])
