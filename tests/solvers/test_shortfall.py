from types import SimpleNamespace

import pytest

from solvers.run import Run
from solvers.shortfall import Shortfall
from solvers.steps import Step


def after(people, left_out):
    shortfall = Shortfall(people)
    for iteration, count in enumerate(left_out):
        shortfall.note(Step(iteration, "improve", 0.0, SimpleNamespace(unserved=range(count))))
    return shortfall


@pytest.mark.parametrize(
    ("people", "left_out", "is_shrinking", "is_rough"),
    [
        pytest.param(1000, [], False, False, id="no plan"),
        pytest.param(1000, [0], False, True, id="a first plan for all"),
        pytest.param(1000, [50] * 4, True, True, id="not yet round everyone"),
        pytest.param(1000, [50] * 9, False, False, id="no more fit"),
        pytest.param(1000, [50] * 8 + [49], True, True, id="one more fitted"),
        pytest.param(1000, [50, 40] + [30] * 9, False, False, id="they fitted long ago"),
        pytest.param(1000, [900] * 8 + [899], False, False, id="far too few seats"),
        pytest.param(100, [5], False, False, id="few people"),
    ],
)
def test_it_tells_lack_of_time_from_lack_of_room(people, left_out, is_shrinking, is_rough):
    shortfall = after(people, left_out)
    assert (shortfall.is_shrinking, shortfall.is_rough) == (is_shrinking, is_rough)


@pytest.mark.parametrize(
    ("seconds", "elapsed", "needs_time", "is_over"),
    [(2, 3, False, True), (2, 3, True, False), (2, 9, True, True), (30, 31, True, True)],
)
def test_only_a_short_run_goes_on_to_serve_everyone(seconds, elapsed, needs_time, is_over):
    run = Run(seconds)
    run.elapsed, run.needs_time = lambda: elapsed, needs_time
    assert run.is_over(0) == is_over
