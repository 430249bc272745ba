import contextlib
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from carpool_gui.errors import PlannerError
from carpool_gui.importing.benchmark_files import benchmark_scenario
from carpool_gui.planning.inputs.roster import roster_of
from tests.carpool_gui.benchmark_texts import EXPLICIT, LI_AND_LIM, SARTORI

SOLOMON = b"""TOY

VEHICLE
NUMBER     CAPACITY
  2         10

CUSTOMER
CUST NO.  XCOORD.   YCOORD.    DEMAND   READY TIME  DUE DATE   SERVICE   TIME
    0      0  0  0   0  200  0
    1      3  4  6  50   60  5
    2      6  8  4   0   40  5
"""
VRPLIB = b"""NAME : toy
DIMENSION : 3
VEHICLES : 2
CAPACITY : 10
SERVICE_TIME : 5
NODE_COORD_SECTION
1 0 0
2 3 4
3 6 8
DEMAND_SECTION
1 0
2 6
3 4
TIME_WINDOW_SECTION
1 0 200
2 50 60
3 0 40
DEPOT_SECTION
1
-1
EOF
"""
CORDEAU = b"1 1 480 3 30\n0 0 0 0 0 0 480\n1 3 4 3 1 0 1440\n2 6 8 3 -1 100 115\n"


def test_solomon_and_vrplib_say_the_same_and_solve_to_a_solution_file(carpool):
    assert benchmark_scenario(SOLOMON, "a") == benchmark_scenario(VRPLIB, "b")
    Path("toy").write_bytes(SOLOMON)
    assert carpool("solve", "toy", "--iterations", 3, "--out", "toy.sol")[0] == 0
    assert Path("toy.sol").read_text() == "Route #1: 2 1\nCost 20\n"


def test_cordeau_dialects_say_the_same():
    other = CORDEAU.replace(b"1 1 480", b"1 2 480") + b"3 0 0 0 0 0 480\r\n"
    assert benchmark_scenario(other, "a") == benchmark_scenario(CORDEAU, "b") is not None


def test_a_bad_line_is_named():
    with pytest.raises(PlannerError, match="Solomon file, but line 10 should hold 7 numbers"):
        benchmark_scenario(SOLOMON.replace(b"50   60", b"soon 60"), "a")


@given(
    st.sampled_from([SOLOMON, VRPLIB, CORDEAU, *map(str.encode, (LI_AND_LIM, SARTORI, EXPLICIT))]),
    st.integers(0, 400),
    st.integers(0, 9),
    st.sampled_from([b"", b"-", b"0", b"1e9", b" nan ", b"\n", b"\xff", b":", b".5"]),
)
def test_a_damaged_file_is_read_or_gives_our_own_error(content, at, length, patch):
    at %= len(content)
    with contextlib.suppress(PlannerError):
        if scenario := benchmark_scenario(content[:at] + patch + content[at + length :], "a"):
            assert len(roster_of(scenario).trips) <= len(scenario.people)


@pytest.mark.parametrize(
    ("file", "flags", "cost"),
    [
        ("solomon/C101.vrp", "--truncate", 827.3),
        ("cordeau/dialects/a2-16_2n_no-end-depot.txt", "", 294.25),
        ("cordeau/dialects/a2-20_2n_with-end-depot.txt", "", 344.83),
        ("cordeau/small/a2-16-first5.txt", "--algorithm exact", 134.29),
        ("cordeau/small/a2-16-first3.txt", "--algorithm firefly", 69.75),
        ("daily/transfer.csv", "--mode daily", 40),
    ],
)
def test_known_optima_pass_the_independent_checker(carpool, shared, file, flags, cost):
    instance = shared / "data" / file
    assert carpool("solve", instance, "--iterations", 30, "--out", "a.json", *flags.split())[0] == 0
    checker = [sys.executable, shared / "tools" / "check_plan.py", instance, "a.json"]
    checked = subprocess.check_output(checker + ["--truncate"] * (flags == "--truncate"))
    assert float(checked) == pytest.approx(cost, abs=0.01)
