"""The largest lists, in every mode: how long a search of two seconds takes, and in how much memory.

python -m benchmarks.largest [plane] [globe] [streets] [--only MODE]
"""

import csv
import random
import re
import tempfile
from argparse import Namespace
from functools import partial
from pathlib import Path

from benchmarks.harness import DATA, print_heading, print_row, run_tables, solve, verdict
from carpool_gui.model.modes import Mode

_PEOPLE, _SECONDS = 14_000, 2
_MAX_OVERRUN, _MAX_MEGABYTES = 10, 1500
_VILLAGES = 60
_DEGREES_PER_KM = 0.012, 0.009  # east and north, around Porto
_Home = tuple[float, float]


def _in_villages(dice: random.Random, people: int) -> list[_Home]:
    """In kilometres from the middle of a town."""
    villages = [(dice.uniform(-20, 20), dice.uniform(-15, 15)) for _ in range(_VILLAGES)]
    return [(dice.gauss(x, 1.2), dice.gauss(y, 1.2)) for x, y in dice.choices(villages, k=people)]


def _in_porto(dice: random.Random, people: int) -> list[_Home]:
    """Each within 100 m or so of a home that is known to be near a street."""
    with (DATA / "osm" / "porto-5000.csv").open(encoding="utf-8") as file:
        known = [(float(row["lon"]), float(row["lat"])) for row in csv.DictReader(file)]
    return [(dice.gauss(x, 5e-4), dice.gauss(y, 5e-4)) for x, y in dice.choices(known, k=people)]


def sheet(ground: str, people: int = _PEOPLE) -> str:
    """Everyone has a home of their own, and goes to one site for one of three times."""
    dice = random.Random(people)
    if ground == "plane":
        heading, site, homes = "x,y,dest_x,dest_y", (0.0, 0.0), _in_villages(dice, people)
    else:
        heading, site = "lon,lat,dest_lon,dest_lat", (-8.574244, 41.185237)
        east, north = _DEGREES_PER_KM
        homes = (
            _in_porto(dice, people)
            if ground == "streets"
            else [(site[0] + x * east, site[1] + y * north) for x, y in _in_villages(dice, people)]
        )
    lines = [f"id,{heading},role,latest"]
    for number, (x, y) in enumerate(homes):
        role = dice.choice(["driver", "either", "either", "rider"])
        latest = dice.choice(["08:00", "08:30", "09:00"])
        lines.append(f"P{number},{x:.6f},{y:.6f},{site[0]},{site[1]},{role},{latest}")
    return "\n".join(lines)


def _table(ground: str, options: Namespace) -> None:
    print_heading(
        f"{_PEOPLE:,} people, {ground}",
        "Search, s",
        "In all, s",
        "Peak MB",
        "Without a ride",
        f"Within {_SECONDS + _MAX_OVERRUN} s",
        f"Within {_MAX_MEGABYTES:,} MB",
    )
    on_a_map = ["--map", DATA / "osm" / "porto.osm.pbf"] * (ground == "streets")
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "staff.csv")).write_text(sheet(ground))
        for mode in (each for each in Mode if re.match(options.only, each)):
            flags = "--mode", mode, "--seconds", _SECONDS, "--seed", options.seed, *on_a_map
            _, result, usage = solve(path, *flags, checked=False)
            plan = result.plan
            print_row(
                [
                    mode,
                    f"{plan.seconds:.1f}",
                    *(f"{each:.0f}" for each in usage),
                    len(plan.unserved),
                    verdict(plan.seconds <= _SECONDS + _MAX_OVERRUN),
                    verdict(usage.megabytes <= _MAX_MEGABYTES),
                ]
            )


if __name__ == "__main__":
    run_tables(__doc__, {each: partial(_table, each) for each in ("plane", "globe", "streets")})
