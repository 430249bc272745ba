"""One table from the same table for several seeds."""

import re
from collections.abc import Sequence
from statistics import fmean

Table = list[list[str]]  # the titles, then the rows


def _mean_cell(cells: Sequence[str]) -> str:
    """What is not a number in every run, such as a verdict or a failure, is listed run by run."""
    if len(set(cells)) == 1:
        return cells[0]
    found = [match for cell in cells if (match := re.fullmatch(r"(-?\d+(?:\.(\d+))?)(%?)", cell))]
    if len(found) < len(cells):
        return " / ".join(cells)
    decimals = max(len(each[2] or "0") for each in found)
    return f"{fmean(float(each[1]) for each in found):.{decimals}f}{found[0][3]}"


def mean_table(tables: Sequence[Table]) -> Table:
    titles = tables[0][0]
    return [
        [
            ", ".join(dict.fromkeys(cells)) if title == "Seed" else _mean_cell(cells)
            for title, *cells in zip(titles, *rows, strict=False)
        ]
        for rows in zip(*tables, strict=True)
    ]
