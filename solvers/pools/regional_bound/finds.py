"""What both kinds of pricing return."""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Record, Records
from solvers.jit.decorators import inner_kernel
from solvers.pools.column_generation.pricing_tree import FIND
from solvers.pools.problem import NOBODY


class Priced(NamedTuple):
    """The pools of no plan have reduced costs that add up to less than minus `shortfall`."""

    finds: Records
    shortfall: float


def no_finds(rows: int, each: int, reduced: float) -> Records:
    """Room for each person's best few finds, which must beat this reduced cost."""
    finds = np.zeros((rows, each), FIND)
    finds["members"], finds["reduced"] = NOBODY, reduced
    return finds


@inner_kernel
def keep_if_better(best: Records, find: Record) -> None:
    """`best` is in rising order of reduced cost."""
    rank = len(best) - 1
    if find["reduced"] < best[rank]["reduced"]:
        while rank > 0 and best[rank - 1]["reduced"] > find["reduced"]:
            best[rank] = best[rank - 1]
            rank -= 1
        best[rank] = find
