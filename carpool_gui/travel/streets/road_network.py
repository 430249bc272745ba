"""Tables, legs and routes between places on one graph of roads, for any number of threads."""

import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import numpy as np

from carpool_gui.progress import Progress
from carpool_gui.travel.streets.hierarchy_store import hierarchy_of
from solvers.arrays import Floats, Ints
from solvers.roads.hierarchy import Climb, new_climb
from solvers.roads.routes import Route, RouteFinder
from solvers.roads.shortest_paths import KM, MINUTES, Anchors, Graph
from solvers.roads.tables import fill_row, new_labels, table_of

_ROWS_AT_ONCE = 32  # between reports of progress
_MAX_THREADS = 8


class RoadNetwork:
    """Costs are kilometres, then minutes; infinity where no road leads."""

    def __init__(self, graph: Graph, progress: Progress) -> None:
        self.graph, self._hierarchy = graph, hierarchy_of(graph, progress)
        self._spare_climbs: list[Climb] = []

    def rows(
        self, places: Anchors, chosen: Sequence[int], progress: Progress, backwards: bool = False
    ) -> Floats:
        """From each chosen place to all the places or, `backwards`, from all of them to it."""
        costs = np.empty((2, len(chosen), len(places.first) - 1))
        self.each_row(places, chosen, progress, backwards, costs.swapaxes(0, 1).__setitem__)
        return costs

    def each_row(
        self,
        places: Anchors,
        chosen: Sequence[int],
        progress: Progress,
        backwards: bool,
        keep: Callable[[int, Floats], None],
    ) -> None:
        """As `rows`, but each is lent to `keep` with its number, on any thread."""
        table = table_of(self.graph, self._hierarchy, places, backwards)

        def fill(first: int) -> None:
            labels, costs = new_labels(table), np.empty((2, len(places.first) - 1))
            with self._climb() as climb:
                for row, place in enumerate(chosen[first : first + _ROWS_AT_ONCE], first):
                    fill_row(table, climb, labels, place, costs[0], costs[1])
                    keep(row, costs)

        firsts = range(0, len(chosen), _ROWS_AT_ONCE)
        threads = ThreadPoolExecutor(min(_MAX_THREADS, os.cpu_count() or 1), "routing")
        try:
            for done, _ in enumerate(threads.map(fill, firsts)):
                progress(done / len(firsts))
        finally:
            threads.shutdown(cancel_futures=True)

    def legs(self, places: Anchors, pairs: Ints, progress: Progress) -> Floats:
        """Each of the `pairs` is the numbers of two places, and gets a row."""
        costs = np.empty((len(pairs), 3))
        for number, finder, start, end in self._searches(places, pairs, progress):
            costs[number] = finder.costs(start, end)
        return costs[:, [KM, MINUTES]]

    def routes(self, places: Anchors, pairs: Ints, progress: Progress) -> list[Route | None]:
        routes: list[Route | None] = [None] * len(pairs)
        for number, finder, start, end in self._searches(places, pairs, progress):
            routes[number] = finder.route(start, end)
        return routes

    def _searches(
        self, places: Anchors, pairs: Ints, progress: Progress
    ) -> Iterator[tuple[int, RouteFinder, int, int]]:
        """Trips that share a place, as commutes do, come in a row, which saves searching it."""
        starts, ends = pairs.T
        uses = np.bincount(pairs.ravel())
        shared = np.where(uses[ends] > uses[starts], ~ends, starts)
        with self._climb() as ahead, self._climb() as behind:
            finder = RouteFinder(self.graph, self._hierarchy, places, ahead, behind)
            for done, number in enumerate(np.argsort(shared, kind="stable").tolist()):
                if done % _ROWS_AT_ONCE == 0:
                    progress(done / len(pairs))
                yield number, finder, int(starts[number]), int(ends[number])

    @contextmanager
    def _climb(self) -> Iterator[Climb]:
        try:
            climb = self._spare_climbs.pop()
        except IndexError:
            climb = new_climb(self._hierarchy)
        try:
            yield climb
        finally:
            self._spare_climbs.append(climb)
