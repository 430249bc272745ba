"""Solomon's files: customers with time windows, and one depot."""

import re

from carpool_gui.importing.benchmark_formats.lines import table
from carpool_gui.importing.benchmark_formats.scenarios import classic
from carpool_gui.model.scenario import Scenario


def solomon(lines: list[str]) -> Scenario:
    first = next(
        (at for at, line in enumerate(lines) if line.strip().upper().startswith("VEHICLE")), 0
    )
    headings = re.compile(r"\s*(VEHICLE|NUMBER|CUST)", re.IGNORECASE)
    (vehicles, capacity), *rows = table(
        ["" if at < first or headings.match(line) else line for at, line in enumerate(lines)], 2
    )
    return classic(vehicles, capacity, rows)
