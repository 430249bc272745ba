import pytest

from solvers.fleet.auto.absences import units_of_absence
from solvers.fleet.solution import FleetSolution
from tests.solvers.fleet.instances import on_a_line


def test_someone_far_out_is_dearer_to_leave_out():
    # The legs beside km 30 are 27 and 30 km, and those beside km 1 and 2 are short.
    plan = FleetSolution.of(on_a_line([1, 2, 3, 30]), [[0, 1, 2, 3]])
    assert units_of_absence(plan, leg_cost=2.0) == pytest.approx([2, 2, 28 / 5, 57 / 5])
