"""What the benchmarks share: where the data is, running the command, and printing tables."""

import argparse
import csv
import math
import os
import re
import subprocess
import sys
import tempfile
import time
from argparse import Namespace
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import NamedTuple

from benchmarks.means import Table, mean_table
from carpool_gui.importing.opening import open_file
from carpool_gui.model.project import Result
from solvers.jit.warm_up import compile_everything

# docs/benchmarks.md gives this folder's layout.
SHARED = Path(os.environ.get("CARPOOL_BENCHMARK_DIR") or Path(__file__).parents[2] / "shared")
DATA = SHARED / "data"
_printed: list[Table] = []


class Usage(NamedTuple):
    seconds: float
    megabytes: float


def run_carpool(*words: object) -> Usage:
    """In a process of its own, as a planner would. Memory is its peak resident size."""
    began = time.perf_counter()
    command = [sys.executable, "-m", "carpool_gui", *map(str, words)]
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        sys.exit(f"Failed: {' '.join(command)}")
    per_megabyte = 2**20 if sys.platform == "darwin" else 2**10
    return Usage(time.perf_counter() - began, usage.ru_maxrss / per_megabyte)


def checked_by(tool: str | Path, *words: object) -> float:
    """A plan's cost, by one of the independent checkers: a shared one, or a whole path.

    NaN if a rule is broken or someone is unserved, with the cause shown.
    """
    command = [sys.executable, str(SHARED / "tools" / tool), *map(str, words)]
    done = subprocess.run(command, stdout=subprocess.PIPE, check=False)
    return math.nan if done.returncode else float(done.stdout)


def checked_cost(instance: Path, plan: Path, *flags: object) -> float:
    return checked_by("check_plan.py", instance, plan, *["--truncate"] * ("--truncate" in flags))


class Solved(NamedTuple):
    cost: float
    result: Result
    usage: Usage


def solve(instance: Path, *flags: object, checked: bool = True) -> Solved:
    with tempfile.TemporaryDirectory() as folder:
        plan, project = Path(folder, "plan.json"), Path(folder, "plan.carpool")
        usage = run_carpool("solve", instance, "--out", plan, "--out", project, *flags)
        result = open_file(project).project.result
        assert result is not None
        return Solved(
            checked_cost(instance, plan, *flags) if checked else result.plan.cost, result, usage
        )


def references(table: Path, column: str) -> dict[str, float]:
    with table.open(encoding="utf-8") as file:
        return {row["instance"]: float(row[column]) for row in csv.DictReader(file)}


def gap(cost: float, reference: float) -> float:
    return 100 * (cost / reference - 1)


def run_tables(summary: str | None, tables: Mapping[str, Callable[[Namespace], None]]) -> None:
    parser = argparse.ArgumentParser(description=summary)
    parser.add_argument("tables", nargs="*", help=f"of {', '.join(tables)}; all by default")
    parser.add_argument("--only", default="", metavar="PATTERN", help="instances whose names match")
    parser.add_argument(
        "--seeds",
        "--seed",
        type=_seeds,
        default=[0],
        metavar="0,1,2",
        help="with several, each table is printed for each, and then their means",
    )
    parser.add_argument(
        "--seconds", type=float, help="in place of each search's own, for fleet, daily and pools"
    )
    parser.add_argument(
        "--peers", metavar="PYTHON", help="one that has pyvrp, ortools and pyvroom installed"
    )
    parser.add_argument("--only-peer", default="", metavar="NAME", help="such as VROOM")
    options = parser.parse_args()
    if unknown := set(options.tables) - set(tables):
        parser.error(f"there is no table called {min(unknown)}")
    # Compiled but not loaded, as a child's peak memory starts from its parent's.
    compile_everything()
    if options.seconds:
        print(f"With {options.seconds:g} s a search. The targets are for the usual times.")
    for name in options.tables or tables:
        run_with_each_seed(name, tables[name], options)


def _seeds(text: str) -> list[int]:
    return [int(seed) for seed in text.split(",")]


def run_with_each_seed(name: str, table: Callable[[Namespace], None], options: Namespace) -> None:
    runs, several = [], len(options.seeds) > 1
    for seed in options.seeds:
        if several:
            print(f"\n{name}, seed {seed}", flush=True)
        _printed.clear()
        table(Namespace(**vars(options), seed=seed))
        runs.append(_printed.copy())
    if several:
        print(f"\n{name}, mean of seeds {', '.join(map(str, options.seeds))}")
        for titles, *rows in map(mean_table, zip(*runs, strict=True)):
            print_heading(*titles)
            for row in rows:
                print_row(row)


def seconds_for(options: Namespace, usual: float) -> float:
    return float(options.seconds or usual)


def peers_among(options: Namespace, *names: str) -> list[str]:
    """Those that are to be run."""
    wanted = options.only_peer.lower()
    return [name for name in names if options.peers and wanted in ("", name.lower())]


def chosen(references: dict[str, float], options: Namespace, pattern: str = "") -> dict[str, float]:
    return {
        name: cost
        for name, cost in references.items()
        if re.match(pattern, name) and re.match(options.only, name)
    }


def _print_cells(cells: Iterable[str]) -> None:
    print("|", " | ".join(cells), "|", flush=True)


def print_row(cells: Iterable[object]) -> None:
    _print_cells(row := list(map(str, cells)))
    if _printed:
        _printed[-1].append(row)


def print_heading(*titles: str) -> None:
    print()
    _printed.append([])
    print_row(titles)
    _print_cells("---" for _ in titles)


def verdict(met: bool) -> str:
    return "met" if met else "MISSED"
