"""Daily pools: `auto` with and without transfers, and the ant colony's comparisons."""

import math
import tempfile
from argparse import Namespace
from collections import defaultdict
from pathlib import Path

from benchmarks.harness import (
    DATA,
    Solved,
    chosen,
    gap,
    print_heading,
    print_row,
    references,
    run_tables,
    seconds_for,
    solve,
    verdict,
)

FOLDER = DATA / "daily"
_LOPSIDED = "lopsided-c100", "lopsided-c200", "lopsided-r100", "lopsided-r200"


def auto(options: Namespace) -> None:
    print(
        "transfer.csv costs "
        f"{solve(FOLDER / 'transfer.csv', '--mode', 'daily', '--seconds', 2).cost:.2f}"
    )
    print_heading(
        "Instance",
        "Reference",
        "No transfers",
        "Over reference",
        "With transfers",
        "Gain",
        "Target",
    )
    for name, reference in chosen(references(FOLDER / "reference.csv", "cost"), options).items():
        plain, full = (
            solve(
                FOLDER / f"{name}.csv",
                "--mode",
                "daily",
                "--seconds",
                seconds_for(options, 20),
                "--seed",
                options.seed,
                *flags,
            ).cost
            for flags in (["--no-transfers"], [])
        )
        print_row(
            [
                name,
                reference,
                f"{plain:.2f}",
                f"{gap(plain, reference):.2f}%",
                f"{full:.2f}",
                f"{-gap(full, plain):.1f}%",
                verdict(full < plain <= reference + 0.005),
            ]
        )


def _each_site(sheet: Path, *flags: object) -> float:
    heading, *rows = sheet.read_text(encoding="utf-8").splitlines()
    column, sites, total = heading.split(",").index("dest_x"), defaultdict(list), 0.0
    for row in rows:
        sites[tuple(row.split(",")[column : column + 2])].append(row)
    with tempfile.TemporaryDirectory() as folder:
        for own in sites.values():
            (part := Path(folder, "site.csv")).write_text(
                "\n".join([heading, *own]), encoding="utf-8"
            )
            total += solve(part, *flags).cost
    return total


def _hac_flags(options: Namespace) -> tuple[object, ...]:
    return "--mode", "daily", "--algorithm", "hac", "--seed", options.seed


def _with_gain(cost: float, other: float) -> tuple[str, str]:
    return f"{other:.2f}", f"{-gap(cost, other):.1f}%"


def _detours(solved: Solved) -> str:
    """What the cars drive beyond their drivers' direct trips, as a share of the cost."""
    km = sum(
        route.km - math.dist(route.stops[0].point, route.stops[-1].point)
        for route in solved.result.plan.routes
    )
    return f"{km / solved.cost:.1%}"


def hac(options: Namespace) -> None:
    print_heading(
        "Instance",
        "Cost",
        "Search, s",
        "No transfer search",
        "Gain",
        "Detours",
        "Each site alone",
        "Gain",
        "Target",
    )
    flags = _hac_flags(options)
    for name in chosen(references(FOLDER / "reference.csv", "cost"), options):
        cost, result, _ = solve(sheet := FOLDER / f"{name}.csv", *flags)
        plain = solve(sheet, *flags, "--param", "transfer_search=off")
        print_row(
            [
                name,
                f"{cost:.2f}",
                f"{result.plan.seconds:.1f}",
                *_with_gain(cost, plain.cost),
                _detours(plain),
                *_with_gain(cost, _each_site(sheet, *flags, "--no-transfers")),
                verdict(result.plan.seconds <= 60),
            ]
        )


def order(options: Namespace) -> None:
    """Without the rule that drivers who can reach other sites choose first. Compare with `hac`."""
    print_heading("Instance", "Any driver first")
    flags = *_hac_flags(options), "--param", "multi_site_first=off"
    for name in chosen(references(FOLDER / "reference.csv", "cost"), options):
        print_row([name, f"{solve(FOLDER / f'{name}.csv', *flags).cost:.2f}"])


def lopsided(options: Namespace) -> None:
    """Most drivers work at one site, so that planning the sites together can pay."""
    print_heading(
        "Instance", "Cost", "No transfer search", "Gain", "Detours", "auto on each site", "Gain"
    )
    flags = _hac_flags(options)
    by_auto = "--mode", "daily", "--no-transfers", "--iterations", 100, "--seed", options.seed
    for name in chosen(dict.fromkeys(_LOPSIDED, math.nan), options):
        cost = solve(sheet := FOLDER / f"{name}.csv", *flags).cost
        plain = solve(sheet, *flags, "--param", "transfer_search=off")
        print_row(
            [
                name,
                f"{cost:.2f}",
                *_with_gain(cost, plain.cost),
                _detours(plain),
                *_with_gain(cost, _each_site(sheet, *by_auto)),
            ]
        )


def scale(options: Namespace) -> None:
    flags = "--mode", "daily", "--seconds", seconds_for(options, 3), "--seed", options.seed
    cost, result, usage = solve(FOLDER / "town5000.csv", *flags)
    print_heading("Instance", "Cost", "First plan, s", "Whole command, s", "MB", "Target")
    print_row(
        [
            "town5000",
            f"{cost:.2f}",
            f"{result.curve[0].seconds:.2f}",
            f"{usage.seconds:.1f}",
            f"{usage.megabytes:.0f}",
            verdict(cost > 0 and usage.seconds <= 10 and usage.megabytes < 2000),
        ]
    )


if __name__ == "__main__":
    run_tables(__doc__, {table.__name__: table for table in (auto, hac, order, lopsided, scale)})
