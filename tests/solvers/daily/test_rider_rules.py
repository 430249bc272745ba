import numpy as np
import pytest

from solvers.daily.auto.annealing import shorten_rides
from solvers.daily.problem import WAY_HOME
from solvers.daily.solution import DailySolution
from tests.solvers.daily.instances import driver, plan_of, problem_of, rider, state_of

SITE = (10, 0)


def times_of(plan):
    return [stop.time for route in plan.routes() for stop in route.stops]


@pytest.mark.parametrize("roads", [None, 0])
def test_a_stop_takes_its_time_once_besides_each_persons_own(roads):
    people = [driver((0, 0), SITE), rider((4, 0), SITE), rider((4, 0), SITE, service=4)]
    quick = [each | {"service": 0} for each in people]
    car = [0, 1, 2, 2, 1]
    without = np.diff(times_of(plan_of(problem_of(quick, roads=roads), car)))
    gaps = np.diff(times_of(plan_of(problem_of(people, roads=roads, stop_minutes=1), car)))
    assert gaps - without == pytest.approx([1, 0, 5, 0, 0], abs=1e-6)


@pytest.mark.parametrize(("party", "unserved"), [(2, ()), (3, (1,))])
def test_a_party_takes_its_seats(party, unserved):
    problem = problem_of([driver((0, 0), SITE, load=2), rider((4, 0), SITE, load=party)])
    assert plan_of(problem, [0, 1, 1]).unserved == unserved


@pytest.mark.parametrize(("longest", "unserved"), [(12, ()), (11.9, (1, 2))])
def test_the_waits_at_one_place_add_up(longest, unserved):
    # The first rider is set down by minute 20, just where the second is ready at 32.
    people = [
        driver((0, 0), SITE),
        rider((2, 0), (4, 0), earliest=18, latest=20),
        rider((4, 0), SITE, earliest=32),
    ]

    problem = problem_of(people, longest_idle=longest)
    assert plan_of(problem, [0, 1, 1, 2, 2]).unserved == unserved


@pytest.mark.parametrize("common_sense", [False, True])
def test_a_car_does_not_go_back(common_sense):
    people = [driver((0, 0), SITE), rider((2, 0), SITE), rider((12, 0), SITE)]
    plan = plan_of(problem_of(people, common_sense=common_sense), [0, 1, 1, 2, 2])
    assert bool(plan.unserved) == common_sense


@pytest.mark.parametrize("common_sense", [False, True])
def test_nobody_passes_their_stop_on_the_way_to_a_change_of_car(common_sense):
    people = [
        driver((0, 0), SITE),
        driver((8, 3), (5, 0)),
        rider((1, 0), (5, 0)),
        rider((5, 0), SITE),
    ]
    problem = problem_of(people, hubs=[(8, 0)], common_sense=common_sense)
    change = 2, problem.hubs[0]
    assert bool(plan_of(problem, [0, 2, 3, change, 3], [1, change, 2]).unserved) == common_sense


@pytest.mark.parametrize(("days", "unserved"), [(0, ()), (0b110, ()), (0b100, (1,))])
def test_a_rider_shares_a_day_with_their_driver(days, unserved):
    people = [driver((0, 0), SITE, days=0b11), rider((4, 0), SITE, days=days)]
    assert plan_of(problem_of(people, common_sense=True), [0, 1, 1]).unserved == unserved


def test_of_two_orders_as_long_the_one_with_less_time_aboard_is_taken():
    people = [driver((0, 0), SITE), rider((-2, 0), SITE), rider((-5, 0), SITE)]
    problem = problem_of(people, common_sense=True)
    state = state_of(problem, [0, 1, 2, 2, 1])
    shorten_rides(problem.data, state)
    plan = DailySolution.held_by(problem, state)
    assert [stop.on for stop in plan.routes()[0].stops[:3]] == [(0,), (2,), (1,)]
    assert plan.cost == pytest.approx(20)


@pytest.mark.parametrize(
    ("leaving", "max_drive", "stranded"),
    [
        ((500, 510, 520), 99, 0),
        ((500, 480, 520), 99, 1),
        ((400, 500, 500), 99, 2),
        ((500,) * 3, 11, 1),
    ],
)
def test_each_rider_whom_the_car_cannot_take_home_is_charged(leaving, max_drive, stranded):
    ways = np.zeros(3, WAY_HOME)
    ways["wanted"], ways["earliest"], ways["max_drive"] = True, leaving, max_drive
    ways["pickup_by"] = ways["earliest"] + 30
    ways["latest"] = ways["max_ride"] = np.inf
    people = [driver((0, 0), SITE), rider((2, 0), SITE), rider((5, 4), SITE)]
    problem = problem_of(people, common_sense=True, ways_home=ways)
    plan = plan_of(problem, [0, 1, 2, 2, 1])
    charges = (plan.objective - plan.cost) / problem.data.ways_home["price"][1]
    assert charges == pytest.approx(stranded, abs=1e-3)
