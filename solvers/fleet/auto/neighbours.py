"""Which stops are near one another, in place and in time.

These are the adjacency lists of SISR (Christiaens and Vanden Berghe, 2020), cut to the nearest
hundred. The gap between two stops is the distance in the shorter direction, plus the time between
their windows at the mean speed and a weight. Each node has a row, sorted by gap, in which it comes
first itself. Among very many stops, only a sample of the distant ones is looked at.
"""

from collections.abc import Generator
from concurrent.futures import Executor

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.common.sampling import MAX_FOR_EVERY_PAIR, list_by, next_to_try
from solvers.fleet.problem import FleetProblem, ProblemData
from solvers.jit.decorators import kernel

MAX_FOR_ONE_BY_ONE = 1000  # requests; a larger first plan is built by groups of neighbours
_KEPT = 100
_PAIRS_AT_ONCE = 3_000_000


@kernel
def _rank(
    data: ProblemData,
    ends: Ints,
    stops: Ints,
    stride: int,
    first: int,
    last: int,
    km_per_minute: float,
    nearest: Ints,
    gaps: Floats,
) -> None:
    """Fills the rows of `stops[first:last]`. `gaps` is scratch, for the row in hand."""
    nodes = data.nodes
    kept = nearest.shape[1]
    for position in range(first, last):
        node = stops[position]
        own = nodes[node]
        for at in range(kept):
            gaps[at], nearest[node, at] = np.inf, node
        tried = position % stride
        while tried < len(stops):
            other = stops[tried]
            tried = next_to_try(tried, position, stride)
            place = nodes[other]["place"]
            apart = max(
                0.0, nodes[other]["opens"] - own["closes"], own["opens"] - nodes[other]["closes"]
            )
            gap = min(data.distance[own["place"], place], data.inward[own["place"], place])
            gap = -1.0 if other == node else gap + km_per_minute * apart
            if gap == 0:  # of many at one place, those whose other ends are near
                gap = 1e-6 * data.distance[ends[node], ends[other]]
            if gap < gaps[kept - 1]:
                at = kept - 1
                while at > 0 and gaps[at - 1] > gap:
                    gaps[at], nearest[node, at] = gaps[at - 1], nearest[node, at - 1]
                    at -= 1
                gaps[at], nearest[node, at] = gap, other


def find_nearest(
    problem: FleetProblem, time_weight: float, threads: Executor
) -> Generator[None, None, Ints]:
    """Returns each stop's row of neighbours, yielding after each batch of rows."""
    count = problem.first_depot
    nearest = np.empty((count, min(count, _KEPT)), np.int64)
    sample = np.s_[:: 1 + problem.distance.shape[0] // 50]
    km, minutes = problem.distance[sample, sample], problem.time[sample, sample]
    pace = km[np.isfinite(km)].sum() / max(minutes[np.isfinite(minutes)].sum(), 1e-9)
    places = problem.nodes["place"][:count]
    # People who leave a site together are told apart only by where they get off.
    is_large = problem.size > MAX_FOR_ONE_BY_ONE
    ends = np.roll(places, problem.size) if is_large else np.resize(places[: problem.size], count)
    stops, stride = list_by(places, ends)
    rows = 1 + _PAIRS_AT_ONCE // min(count, MAX_FOR_EVERY_PAIR)
    data = problem.data
    km_per_minute = float(pace * time_weight)

    def rank(first: int) -> None:
        last = min(count, first + rows)
        _rank(data, ends, stops, stride, first, last, km_per_minute, nearest, np.empty(_KEPT))

    yield from threads.map(rank, range(0, count, rows))
    return nearest
