"""Set partitioning over the routes that the workers have met.

A column is a route, and the incumbent's come first so that HiGHS starts from them. The rows are
one for each request, one for each kind of vehicle, and one for the fleet as a whole.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from solvers.arrays import Ints
from solvers.common.recombination import Model
from solvers.common.set_partitioning import Incidence, PartitioningProgram
from solvers.fleet.auto.fragment_recombination import FragmentModel
from solvers.fleet.auto.route_pool import Piece, RoutePool, pieces_in
from solvers.fleet.problem import NOBODY
from solvers.fleet.solution import FleetSolution


class RouteModel:
    """Each request is on one route, and no kind of vehicle drives more routes than it has."""

    def __init__(self, best: FleetSolution, pieces: list[Piece]) -> None:
        self._problem = problem = best.problem
        vehicles = problem.vehicles
        costs = best.lengths * vehicles["km_cost"] + vehicles["fixed_cost"]
        costs += problem.vehicle_premium
        own = [
            Piece(kind=problem.kinds[v], cost=costs[v], onto=NOBODY, nodes=best.tours.of(v))
            for v in np.flatnonzero(best.used)
        ]
        self._pieces = own + pieces
        self._used = len(own)

    def program(self, nodes: int, seconds: float) -> PartitioningProgram:
        problem, pieces = self._problem, self._pieces
        size, vehicles = problem.size, len(problem.vehicles)
        rows = [
            np.append(piece.nodes[piece.nodes < size], [size + piece.kind, size + vehicles])
            for piece in pieces
        ]
        in_all = self._used if problem.fewest else vehicles
        upper = np.concatenate(
            [np.ones(size), np.bincount(problem.kinds, minlength=vehicles), [in_all]]
        )
        lower = np.arange(len(upper)) < size
        # The last row limits the fleet, so the premium would only blunt the costs.
        costs = np.array([piece.cost for piece in pieces]) - problem.vehicle_premium
        return PartitioningProgram(
            costs=costs,
            columns=Incidence.of_lists(rows),
            lower=lower.astype(float),
            upper=upper,
            start=np.arange(self._used),
            nodes=nodes,
            seconds=seconds,
        )

    def plan(self, chosen: Ints) -> FleetSolution:
        """Gives each chosen route the first free vehicle of its kind."""
        free = self._problem.kinds.tolist()
        lists = [np.zeros(0, np.int64)] * len(free)
        for column in chosen:
            piece = self._pieces[column]
            vehicle = free.index(piece.kind)
            free[vehicle] = NOBODY
            lists[vehicle] = piece.nodes
        return FleetSolution.of(self._problem, lists)


def model_of(
    best: FleetSolution, pools: list[RoutePool], max_pieces: int
) -> Callable[[], Model[FleetSolution]]:
    """Reads the pools now, and leaves the rest to the recombiner's thread."""
    pieces = pieces_in(pools, max_pieces)
    return (
        partial(FragmentModel, best, pieces)
        if pools[0].by_fragment
        else partial(RouteModel, best, pieces)
    )
