"""The benchmarks' own checker refuses what it should, and their means are right."""

from argparse import Namespace

import pytest

from benchmarks.harness import print_heading, print_row, run_with_each_seed
from benchmarks.pickups.check import cost_of, read
from tests.carpool_gui.benchmark_texts import LI_AND_LIM, SARTORI


def checked(folder, text, cost, *routes):
    """A negative number is that booking's drop-off."""
    (path := folder / "toy").write_text(text)
    stops = [
        [{"on": [call] * (call > 0), "off": [-call] * (call < 0)} for call in calls]
        for calls in routes
    ]
    return cost_of(read(path), {"cost": cost, "routes": [{"stops": own} for own in stops]})


def test_the_checker_measures_sound_plans(tmp_path):
    assert checked(tmp_path, LI_AND_LIM, 120, [3, 2, -3, -2]) == 120
    assert checked(tmp_path, LI_AND_LIM, 80, [3, -3], [2, -2]) == 80
    assert checked(tmp_path, SARTORI, 15, [1, 2, -1, -2]) == 15


@pytest.mark.parametrize(
    ("text", "routes", "rule"),
    [
        (LI_AND_LIM, [[3, -3, 2, -2]], "node 2 is reached late"),
        (LI_AND_LIM, [[3, -3]], "not every node"),
        (LI_AND_LIM, [[3, -2], [2, -3]], "node 4 does not follow"),
        (LI_AND_LIM.replace("3", "1", 1), [[3, -3], [2, -2]], "too many vehicles"),
        (SARTORI, [[-1, 1, 2, -2]], "node 3 does not follow"),
        (SARTORI.replace("CAPACITY: 10", "CAPACITY: 9"), [[1, 2, -1, -2]], "too full"),
        (SARTORI.replace("0 0 240", "0 0 34"), [[1, 2, -1, -2]], "node 0 is reached late"),
        (SARTORI, [[2, 1, -1, -2]], "the cost is 99"),
    ],
    ids=lambda value: str(value)[:10],
)
def test_the_checker_names_a_broken_rule(tmp_path, text, routes, rule):
    with pytest.raises(ValueError, match=rule):
        checked(tmp_path, text, 15, *routes)


def test_several_seeds_end_in_a_table_of_means(capsys):
    def table(options):
        seed = options.seed
        print_heading("Instance", "Seed", "Vehicles", "Gap", "Cost")
        print_row(["101", seed, 10 + seed, f"{seed - 1:.2f}%", "nan" if seed else "5.0"])

    run_with_each_seed("toy", table, Namespace(seeds=[0, 1, 4]))
    last = capsys.readouterr().out.splitlines()[-1]
    assert last == "| 101 | 0, 1, 4 | 11.7 | 0.67% | 5.0 / nan / nan |"
