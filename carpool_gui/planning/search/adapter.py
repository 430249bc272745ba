"""What the three adapters share: from a request to the solvers' arrays, and back to routes."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from carpool_gui.errors import PlannerError
from carpool_gui.model.plan import NO_ROOM, Plan, Route, Stop, Unserved
from carpool_gui.model.units import Point
from carpool_gui.planning.editing.tours import joined_stops
from carpool_gui.planning.search.request import SearchRequest
from carpool_gui.progress import Progress
from carpool_gui.travel.choice import travel_for
from carpool_gui.travel.projection import Projection
from solvers import steps
from solvers.arrays import Records
from solvers.matrices import Matrix
from solvers.registry import Algorithm
from solvers.run import Run
from solvers.steps import Solution, Steps

MAX_PLACES = 15_000  # their legs on streets then take 900 MB
MAX_IN_FULL = 5_100  # places; beyond, `auto` gets tables of legs in place of matrices


@dataclass(frozen=True, eq=False)
class Nothing:
    """The solution when locks, or a lack of vehicles, leave nothing to search."""

    unserved: tuple[int, ...]
    cost: float = 0.0

    def routes(self) -> tuple[()]:
        return ()


class Adapter(ABC):
    """`places` are the problem's, by number, once `problem` has been called.

    With more than `max_in_full` of them, the problem `has_leg_tables` in place of matrices.
    """

    def __init__(self, request: SearchRequest) -> None:
        self.request, self.places = request, list[Point]()
        self.projection = Projection.suiting(request.scenario)
        self._travel = travel_for(request.scenario)
        self._names: dict[Point, str] = {}
        self.max_in_full, self.has_leg_tables = MAX_PLACES, False

    @abstractmethod
    def problem(self, progress: Progress) -> Any: ...

    @abstractmethod
    def resumed(self, problem: Any, solution: Any) -> Any:
        """The same problem, to be searched on from this solution."""

    @abstractmethod
    def routes(self, solution: Solution) -> list[Route]: ...

    def search_of(self, algorithm: Algorithm) -> Callable[[Any, Any, Run], Steps]:
        """What searches its `problem`."""
        return algorithm.load()

    def finished(self, solution: Any) -> Any:
        """With the last touches, which take too long for every draft and barely alter the cost."""
        return solution

    def cost(self, solution: Any) -> float:
        """Of its `routes`."""
        return float(solution.cost)

    def why_left_out(self, solution: Any) -> str:
        return NO_ROOM

    def plan_of(self, solution: Solution, algorithm: str) -> Plan:
        """With what was not searched. Its groups have yet to be numbered from 1."""
        request = self.request
        routes, cost = request.locked, 0.0
        if not isinstance(solution, Nothing):
            routes, cost = routes + self.routes(solution), self.cost(solution)
        left_out = {request.trips[number].id for number in solution.unserved}
        left_out -= {route.driver for route in routes}
        unserved = request.not_searched | dict.fromkeys(left_out, self.why_left_out(solution))
        return Plan(
            request.scenario.mode,
            algorithm,
            cost + request.settled_cost,
            None,
            False,
            0.0,
            tuple(routes),
            tuple(Unserved(*each) for each in sorted(unserved.items())),
            by_hand=tuple({route.group for route in request.locked}),
        )

    def _matrices(self, points: Sequence[Point], progress: Progress) -> tuple[Matrix, Matrix]:
        if len(points) > MAX_PLACES:
            raise PlannerError(
                f"One plan takes at most {MAX_PLACES:,} places, and there are {len(points):,}. "
                "Plan each destination or shift on its own."
            )
        if len(points) > self.max_in_full:
            self.has_leg_tables = True
            return self._travel.leg_tables(points, progress)
        return self._travel.matrices(points, progress)

    def _number_places(self, points: Iterable[Point]) -> dict[Point, int]:
        """Along a Z-curve, so that neighbours are close together in the matrices too."""
        distinct = sorted(set(points))
        flat = self.projection.flatten(distinct)
        cells = (255 * (flat - flat.min(axis=0)) / (np.ptp(flat, axis=0).max() or 1.0)).astype(int)
        keys = sum(
            (cells[:, axis] >> bit & 1) << 2 * bit + axis for bit in range(8) for axis in (0, 1)
        )
        self.places = [distinct[index] for index in np.argsort(keys, kind="stable")]
        return {point: number for number, point in enumerate(self.places)}

    def _stops(self, route: steps.Route, transfers: Collection[int] = ()) -> tuple[Stop, ...]:
        trips, stops = self.request.trips, []
        for place, time, on, off, spot in route.stops:
            point = Point(*spot) if spot else self.places[place]
            changing: list[str] = []
            if transfers:
                changing += [trips[n].id for n in on if n in transfers and point != trips[n].home]
                changing += [
                    trips[n].id for n in off if n in transfers and point != trips[n].destination
                ]
            name = self._names.get(point, "") if changing else ""
            stops.append(
                Stop(
                    point,
                    time,
                    tuple([trips[n].id for n in on]),
                    tuple([trips[n].id for n in off]),
                    tuple(changing),
                    name,
                )
            )
        return joined_stops(stops, has_depots=bool(self.request.vehicles))


def fill_columns(records: Records, entries: Sequence[Any], *names: str, **renamed: str) -> None:
    """Each column from the attribute of the same name, or of the name given for it."""
    for column, attribute in ({name: name for name in names} | renamed).items():
        records[column] = [getattr(entry, attribute) for entry in entries]
