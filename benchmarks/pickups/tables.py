"""The fleet's tables in which the fewest vehicles come first, beside VROOM and PyVRP."""

import json
import math
import subprocess
import tempfile
from argparse import Namespace
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

from benchmarks.harness import (
    DATA,
    checked_by,
    chosen,
    gap,
    peers_among,
    print_heading,
    print_row,
    references,
    run_carpool,
    seconds_for,
    verdict,
)
from carpool_gui.planning.search.job import default_threads

_HERE = Path(__file__).parent
_OURS = "Ours"


class Score(NamedTuple):
    """Less is better. Both are infinite for a plan that is not whole."""

    vehicles: float
    cost: float


class Tally(NamedTuple):
    """`gap` is the mean over the instances `at_the_record`, in vehicles."""

    vehicles: float
    at_the_record: int
    gap: float


def _score(instance: Path, plan: Path) -> Score:
    cost = checked_by(_HERE / "check.py", instance, plan) if plan.exists() else math.nan
    if math.isnan(cost):
        return Score(math.inf, math.inf)
    return Score(len(json.loads(plan.read_bytes())["routes"]), cost)


def _solved_by(who: str, instance: Path, options: Namespace) -> Score:
    """VROOM gets a thread for each core. PyVRP has none, so one copy runs on each."""
    seconds, cores = seconds_for(options, 60), default_threads()
    with tempfile.TemporaryDirectory() as folder:
        plans = [Path(folder, f"{copy}.json") for copy in range(cores if who == "PyVRP" else 1)]
        if who == _OURS:
            flags = "--seconds", seconds, "--seed", options.seed
            run_carpool("solve", instance, "--out", plans[0], *flags)
        else:
            command = options.peers, "-m", "benchmarks.pickups.peer", who, instance, seconds
            copies = [
                subprocess.Popen(
                    [*map(str, (*command, options.seed * cores + copy, cores, plan))],
                    cwd=_HERE.parents[1],
                )
                for copy, plan in enumerate(plans)
            ]
            for process in copies:
                process.wait()
        return min(_score(instance, plan) for plan in plans)


def _race(folder: str, column: str, pattern: str, options: Namespace) -> dict[str, Tally]:
    """Prints a row for each instance. The records' own tally comes first."""
    vehicles = chosen(references(DATA / folder / "best.csv", "vehicles"), options, pattern)
    costs = references(DATA / folder / "best.csv", column)
    field = _OURS, *peers_among(options, "VROOM", "PyVRP")
    titles = (title for who in field for title in (f"{who}: vehicles", column, "gap"))
    print_heading("Instance", "Record: vehicles", column, *titles)
    records = [Score(count, costs[name]) for name, count in vehicles.items()]
    scores: dict[str, list[Score]] = {"Record": records} | {who: [] for who in field}
    for name, record in zip(vehicles, records, strict=True):
        cells = [name, f"{record.vehicles:g}", f"{record.cost:.2f}"]
        for who in field:
            scores[who].append(own := _solved_by(who, DATA / folder / f"{name}.txt", options))
            cells += f"{own.vehicles:g}", f"{own.cost:.2f}", f"{gap(own.cost, record.cost):.2f}%"
        print_row(cells)
    return {who: _tally(own, records) for who, own in scores.items()}


def _tally(scores: list[Score], records: list[Score]) -> Tally:
    gaps = [
        gap(own.cost, record.cost)
        for own, record in zip(scores, records, strict=True)
        if own.vehicles <= record.vehicles
    ]
    return Tally(sum(own.vehicles for own in scores), len(gaps), fmean(gaps or [math.nan]))


def _print_tallies(tallies: dict[str, Tally], target: str, met: bool) -> None:
    print_heading("All", "Vehicles", "With the record's vehicles", "Mean gap there", target)
    for who, (vehicles, at_the_record, mean) in tallies.items():
        print_row(
            [who, f"{vehicles:g}", at_the_record, f"{mean:.2f}%", verdict(met) * (who == _OURS)]
        )


def lilim(options: Namespace) -> None:
    tallies = _race("lilim", "distance", r"\w+_", options)  # those of 100 stops have no "_"
    spare = tallies[_OURS].vehicles - tallies["Record"].vehicles
    _print_tallies(tallies, "At most 4 more than the records", spare <= 4)


def sartori(options: Namespace) -> None:
    tallies = _race("sartori", "minutes", "", options)
    ours, instances = tallies[_OURS], tallies["Record"].at_the_record
    met = ours.at_the_record >= instances - 2 and ours.gap <= 1
    _print_tallies(tallies, "All but 2, and within 1%", met)
