"""Standing pools: `auto` against the reference costs, and the bee colony's time and gap."""

from argparse import Namespace
from collections.abc import Callable, Collection, Sequence
from functools import partial
from typing import NamedTuple

from benchmarks.harness import (
    DATA,
    chosen,
    print_heading,
    print_row,
    references,
    run_tables,
    seconds_for,
    solve,
    verdict,
)

ROUNDING = 0.005  # the reference costs are given to 0.01


class Target(NamedTuple):
    seconds: int
    proven: bool = False
    bound_within: float = 100.0


AUTO = {
    "c100": Target(10, proven=True),
    "r100": Target(10, proven=True),
    "c200": Target(10),
    "r200": Target(10, proven=True),
    "c400": Target(20, bound_within=1.5),
    "r400": Target(20, bound_within=1.5),
    "town500": Target(20, bound_within=2),
    "town5000": Target(30, bound_within=2),
}
FIRST_PLAN_SECONDS, MAX_MEGABYTES = 3, 2000
BCO_SECONDS = {"c100": 2, "r100": 2, "c200": 14, "r200": 14, "c400": 46, "r400": 46}


def auto_row(name: str, reference: float, options: Namespace) -> None:
    target, seed = AUTO[name], options.seed
    cost, result, usage = solve(
        DATA / "pools" / f"{name}.csv",
        "--seconds",
        seconds_for(options, target.seconds),
        "--seed",
        seed,
    )
    plan, first = result.plan, result.curve[0].seconds
    over = 100 * (cost / (plan.bound or 1e-9) - 1)
    met = cost <= reference + ROUNDING and over <= target.bound_within
    met &= plan.optimal >= target.proven
    met &= first <= FIRST_PLAN_SECONDS and usage.megabytes < MAX_MEGABYTES
    costs = f"{cost:.2f}", f"{reference:.2f}", "proven" if plan.optimal else f"{over:.2f}%"
    times = f"{first:.2f}", f"{plan.seconds:.1f}", f"{usage.seconds:.1f}"
    print_row([name, seed, *costs, *times, f"{usage.megabytes:.0f}", verdict(met)])


def bco_row(name: str, reference: float, options: Namespace) -> None:
    seed = options.seed
    cost, result, _ = solve(DATA / "pools" / f"{name}.csv", "--algorithm", "bco", "--seed", seed)
    seconds, limit = result.plan.seconds, BCO_SECONDS[name]
    gaps = (f"{100 * (cost / base - 1):.1f}%" for base in (reference, result.plan.bound or cost))
    print_row(
        [name, seed, f"{cost:.2f}", *gaps, f"{seconds:.1f}", limit, verdict(seconds <= limit)]
    )


def _table(
    row: Callable[[str, float, Namespace], None],
    names: Collection[str],
    titles: Sequence[str],
    options: Namespace,
) -> None:
    print_heading("Instance", "Seed", "Cost", *titles, "Target")
    for name, reference in chosen(
        references(DATA / "pools" / "reference.csv", "cost"), options
    ).items():
        if name in names:
            row(name, reference, options)


if __name__ == "__main__":
    run_tables(
        __doc__,
        {
            "auto": partial(
                _table,
                auto_row,
                AUTO,
                ("Reference", "Over bound", "First plan, s", "Search, s", "Whole command, s", "MB"),
            ),
            "bco": partial(
                _table,
                bco_row,
                BCO_SECONDS,
                ("Over reference", "Over bound", "Search, s", "Allowed, s"),
            ),
        },
    )
