import pytest

from tests.solvers.daily import brute_force
from tests.solvers.daily.instances import driver, plan_of, problem_of, rider


@pytest.mark.parametrize(
    ("own", "other", "feasible"),
    [
        ({}, {}, True),
        ({"seats": 1}, {}, False),
        ({"max_drive": 10}, {}, True),
        ({"max_drive": 9.9}, {}, False),
        # The rider is 5 minutes from the driver, and 5 from work.
        ({"earliest": 20}, {"latest": 30}, True),
        ({"earliest": 20}, {"latest": 29.9}, False),
        ({"latest": 30}, {"earliest": 25}, True),
        ({"latest": 30}, {"earliest": 25.1}, False),
        ({}, {"max_ride": 5}, True),
        ({}, {"max_ride": 4.9}, False),
        # The driver can keep to 10 minutes by leaving late.
        ({"max_ride": 10}, {"earliest": 50}, True),
    ],
)
def test_a_lift_worked_by_hand(own, other, feasible):
    problem = problem_of([driver((0, 0), (8, 0), **own), rider((4, 3), (8, 0), **other)])
    # Together, 5 + 5. Apart, the driver's 8 and twice that, and twice the rider's 5.
    assert plan_of(problem, [0, 1, 1]).cost == pytest.approx(10 if feasible else 34)


def change_at_the_crossing(first, second, **settings):
    """Two cars cross half-way along their 20 km. A rider joins the first 5 km before that."""
    problem = problem_of(
        [
            driver((-10, 0), (10, 0), **first),
            driver((0, -10), (0, 10), **second),
            rider((-5, 0), (0, 10)),
        ],
        hubs=[(0, 0)],
        **settings,
    )
    change = 2, problem.hubs[0]
    return plan_of(problem, [0, 2, change], [1, change, 2])


@pytest.mark.parametrize(
    ("first", "second", "change_minutes", "wait"),
    [
        ({}, {}, 0, 0),
        ({}, {}, 3, 3),
        # The first car passes by minute 30 − 10, and the second from minute 17 + 10.
        ({"latest": 30}, {"earliest": 17}, 3, 7),
        ({"latest": 30}, {"earliest": 25}, 3, 15),
        # The first passes from minute 20 + 10, and the second by minute 43 − 10.
        ({"earliest": 20}, {"latest": 43}, 3, 3),
    ],
)
def test_a_transfer_costs_two_for_each_minute_waited(first, second, change_minutes, wait):
    plan = change_at_the_crossing(first, second, change_minutes=change_minutes)
    assert plan.cost == pytest.approx(40 + 2 * wait)
    assert brute_force.checked_cost(plan.problem, plan.routes()) == pytest.approx(40 + 2 * wait)


@pytest.mark.parametrize(
    ("first", "second"),
    [({"latest": 30}, {"earliest": 25.1}), ({"earliest": 20}, {"latest": 42.9})],
    ids=["too long a wait", "no time to change"],
)
def test_an_infeasible_transfer_is_dropped(first, second):
    assert change_at_the_crossing(first, second, change_minutes=3).unserved == (2,)


def test_cars_may_not_wait_for_each_other_in_a_circle():
    site = (20, 0)
    people = [
        driver((0, 1), site),
        driver((0, -1), site),
        rider((1, 1), site),
        rider((1, -1), site),
    ]
    problem = problem_of(people, hubs=[(8, 0), (10, 0)])
    two, three = (2, problem.hubs[0]), (3, problem.hubs[1])
    assert not plan_of(problem, [0, 2, two, three, 3], [1, 3, two, three, 2]).unserved
    # Now each car takes on its new rider before it drops the one whom the other waits for.
    assert plan_of(problem, [0, 2, three, two, 3], [1, 3, two, three, 2]).unserved
