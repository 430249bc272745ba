"""Tells benchmark files apart by their content. A unit is a kilometre, and takes a minute."""

import re

from carpool_gui.errors import PlannerError
from carpool_gui.importing.benchmark_formats.cordeau import cordeau
from carpool_gui.importing.benchmark_formats.pickup_and_delivery import li_and_lim, sartori
from carpool_gui.importing.benchmark_formats.solomon import solomon
from carpool_gui.importing.benchmark_formats.vrplib import vrplib
from carpool_gui.model.scenario import Scenario

_FORMATS = (
    ("VRPLIB", r"^ ?(DIMENSION ?:|NODE_COORD_SECTION|EDGE_WEIGHT_(TYPE ?:|SECTION))", vrplib),
    ("Sartori and Buriol", r"^ ?(ROUTE-TIME ?:|SIZE ?:.*\n(.*:.*\n|\n)* ?NODES ?$)", sartori),
    ("Solomon", r"(?i)^ ?VEHICLE\s+NUMBER\s+CAPACITY", solomon),
    ("Cordeau", r"\A\s*([\d.]+ ){4}[\d.]+ ?\n\s*0( [-\d.e]+){6} ?\n", cordeau),
    ("Li and Lim", r"\A\s*([\d.]+ ){1,2}[\d.]+ ?\n\s*0( [-+\d.e]+){8} ?$", li_and_lim),
)


def benchmark_scenario(content: bytes, name: str) -> Scenario | None:
    """None if it is in none of the formats."""
    text = content.decode(
        "utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig", "replace"
    ).rstrip("\x1a")  # with which DOS ended a file
    opening = re.sub(r"[ \t]+", " ", "\n".join(text[:4000].splitlines()) + "\n")
    for kind, pattern, read in _FORMATS:
        if re.search(pattern, opening, re.MULTILINE):
            try:
                return read(text.splitlines())
            except ValueError as error:
                raise PlannerError(f"{name} looks like a {kind} file, but {error}.") from error
    return None
