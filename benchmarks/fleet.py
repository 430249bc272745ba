"""Shuttles and dial-a-ride: `auto` beside its peers, at scale, and the exact method."""

import math
import random
import subprocess
import tempfile
from argparse import Namespace
from pathlib import Path

import numpy as np

from benchmarks.harness import (
    DATA,
    SHARED,
    checked_cost,
    chosen,
    gap,
    peers_among,
    print_heading,
    print_row,
    references,
    run_tables,
    seconds_for,
    solve,
    verdict,
)
from benchmarks.pickups.tables import lilim, sartori
from carpool_gui.planning.search.job import default_threads
from carpool_gui.wording import clock
from solvers.arrays import Floats

_OPTIMAL = 0.011  # the references are rounded


def peer_cost(mode: str, instance: Path, seconds: float, options: Namespace) -> float:
    """Neither peer uses threads, so one runs on each core, and the best plan counts.

    NaN if none is whole.
    """
    with tempfile.TemporaryDirectory() as folder:
        plans = [Path(folder, f"{core}.json") for core in range(default_threads())]
        command = [options.peers, Path(__file__).with_name("peer.py"), mode, instance, str(seconds)]
        for process in [
            subprocess.Popen([*command, str(seed), plan, SHARED / "tools"])
            for seed, plan in enumerate(plans, options.seed * len(plans))
        ]:
            process.wait()
        return float(
            np.fmin.reduce(
                [
                    checked_cost(instance, plan, *["--truncate"] * (mode == "shuttle"))
                    for plan in plans
                ]
            )
        )


def _race(
    mode: str, files: str, known: dict[str, float], seconds: float, peer: str, options: Namespace
) -> tuple[Floats, Floats, int]:
    """Prints a row for each instance.

    Returns our gaps, the peer's, and how often we met the reference.
    """
    seconds, peer = seconds_for(options, seconds), "".join(peers_among(options, peer))
    print_heading("Instance", "Reference", "Ours", "Gap", *[peer, "Gap"] * bool(peer))
    gaps, met = [], 0
    for name, reference in known.items():
        instance = DATA / files.format(name)
        ours = solve(
            instance,
            "--seconds",
            seconds,
            "--seed",
            options.seed,
            *["--truncate"] * (mode == "shuttle"),
        ).cost
        costs = [ours, peer_cost(mode, instance, seconds, options) if peer else math.nan]
        gaps.append([gap(cost, reference) for cost in costs])
        met += ours <= reference + _OPTIMAL
        print_row(
            [
                name,
                reference,
                *(
                    cell
                    for cost in costs[: 1 + bool(peer)]
                    for cell in (f"{cost:.2f}", f"{gap(cost, reference):.2f}%")
                ),
            ]
        )
    return np.array(gaps)[:, 0], np.array(gaps)[:, 1], met


def _print_summary(figures: dict[str, object], target: str, met: bool) -> None:
    """As a table, so that it is averaged over seeds. A peer that did not run is NaN."""
    print_heading(*figures, target)
    cells = (f"{each:.3f}%" if isinstance(each, float) else each for each in figures.values())
    print_row([*cells, verdict(met)])


def solomon(options: Namespace) -> None:
    known = chosen(references(DATA / "solomon" / "best.csv", "dimacs_optimum"), options)
    ours, theirs, optimal = _race("shuttle", "solomon/{}.txt", known, 10, "PyVRP", options)
    _print_summary(
        {
            "Mean gap": ours.mean(),
            "Optimal": optimal,
            "PyVRP: mean gap": theirs.mean(),
            "optimal": (theirs < 1e-4).sum(),
        },
        "0.05%, half of PyVRP's, and 45 optimal",
        ours.mean() <= min(0.05, theirs.mean() / 2) and optimal >= 45,
    )


def _homberger_race(pattern: str, options: Namespace) -> tuple[list[str], Floats, Floats]:
    known = references(DATA / "homberger" / "best.csv", "dimacs_best_known")
    known = chosen(known, options, pattern)
    ours, theirs, _ = _race("shuttle", "homberger/{}.vrp", known, 60, "PyVRP", options)
    return list(known), ours, theirs


def homberger(options: Namespace) -> None:
    names, ours, theirs = _homberger_race(r".*_1$", options)
    behind = dict(zip(names, ours - theirs, strict=True))
    lags = any(points > 0.3 for points in behind.values()) or behind.get("R2_10_1", -1) >= 0
    _print_summary(
        {"Mean gap": ours.mean(), "PyVRP": theirs.mean()},
        "1%, half of PyVRP's, never 0.3 behind it, and ahead on R2_10_1",
        ours.mean() <= min(1.0, theirs.mean() / 2) and not lags,
    )


def long_routes(options: Namespace) -> None:
    _, ours, theirs = _homberger_race(r".*_4$", options)
    _print_summary({"Mean gap": ours.mean(), "PyVRP": theirs.mean()}, "1.3%", ours.mean() <= 1.3)


def cordeau_a(options: Namespace) -> None:
    known = chosen(references(DATA / "cordeau" / "best.csv", "cost"), options, "a")
    ours, theirs, optimal = _race("dial-a-ride", "cordeau/{}.txt", known, 10, "OR-Tools", options)
    whole = theirs[np.isfinite(theirs)]
    _print_summary(
        {
            "Mean gap": ours.mean(),
            "Optimal": optimal,
            "OR-Tools: serves everyone in": len(whole),
            "mean gap there": whole.mean() if len(whole) else math.nan,
        },
        f"All {len(known)} optimal",
        optimal == len(known),
    )


def cordeau_pr(options: Namespace) -> None:
    known = chosen(references(DATA / "cordeau" / "pr-records.csv", "best_known"), options)
    ours, *_ = _race("dial-a-ride", "cordeau/{}.txt", known, 30, "", options)
    _print_summary(
        {"Mean gap": ours.mean(), "Worst": ours.max()},
        "0.10%, and none over 0.5%",
        ours.mean() <= 0.1 and ours.max() <= 0.5,
    )


def _generated(mode: str, count: int, seed: int) -> str:
    dice, rows = random.Random(seed), []
    for _ in range(count):
        home = f"{dice.gauss(0, 6):.3f},{dice.gauss(0, 6):.3f}"
        if mode == "shuttle":
            site = dice.choice(("2,1", "-3,0", "0,-4"))
            due = dice.choice(("07:30", "08:00", "08:30"))
            rows.append(f"{home},{site},,{due},1,0.3,60")
        else:
            end = f"{dice.gauss(0, 4):.3f},{dice.gauss(0, 4):.3f}"
            wanted = clock(dice.uniform(420, 1080))
            times = dice.choice((f"{wanted},", f",{wanted}"))
            rows.append(f"{home},{end},{times},{dice.choice((1, 1, 2))},2,60")
    return "\n".join(["x,y,dest_x,dest_y,pickup,latest,party,service,max_ride", *rows])


def scale(options: Namespace) -> None:
    """The checker does not read these sheets, so the plans are checked by the product's
    own verifier.
    """
    print_heading(
        "Generated", "Unserved", "Vehicles", "First plan, s", "Whole command, s", "MB", "Target"
    )
    for mode, count in ("dial-a-ride", 1000), ("shuttle", 5000):
        with tempfile.TemporaryDirectory() as folder:
            (sheet := Path(folder, "sheet.csv")).write_text(_generated(mode, count, options.seed))
            flags = "--mode", mode, "--depot", "0,0", "--seconds", seconds_for(options, 1.5)
            _, result, usage = solve(sheet, *flags, checked=False)
        met = not result.plan.unserved and usage.seconds <= 5 and usage.megabytes < 2000
        print_row(
            [
                f"{count:,}, {mode}",
                len(result.plan.unserved),
                len(result.plan.routes),
                f"{result.curve[0].seconds:.2f}",
                f"{usage.seconds:.1f}",
                f"{usage.megabytes:.0f}",
                verdict(met),
            ]
        )


SMALL = {"small/a2-16-first3": 69.75, "small/a2-16-first4": 98.51, "small/a2-16-first5": 134.29}


def exact(options: Namespace) -> None:
    print_heading("Instance", "Optimum", "Cost", "Proven", "Search, s", "Target")
    for name, optimum in (SMALL | {"a2-16": 294.25}).items():
        flags = "--algorithm", "exact", "--seconds", seconds_for(options, 60)
        cost, result, _ = solve(DATA / "cordeau" / f"{name}.txt", *flags)
        print_row(
            [
                name,
                optimum,
                f"{cost:.2f}",
                result.plan.optimal,
                f"{result.plan.seconds:.1f}",
                verdict(result.plan.optimal and abs(cost - optimum) < _OPTIMAL),
            ]
        )


if __name__ == "__main__":
    tables = solomon, homberger, long_routes, cordeau_a, cordeau_pr, lilim, sartori, scale, exact
    run_tables(__doc__, {table.__name__: table for table in tables})
