"""Runs workers side by side in short slices: each on its own plan, or on its share of one.

A worker is a SearchState with its own random numbers, route pool and incumbent. Workers share
nothing that changes during a slice, so the result does not depend on how threads are scheduled.
"""

from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from functools import partial
from typing import NamedTuple

import numpy as np

from solvers.arrays import Flags, Floats
from solvers.fleet.auto import sisr
from solvers.fleet.auto.neighbours import MAX_FOR_ONE_BY_ONE, find_nearest
from solvers.fleet.auto.parameters import MAX_FOR_RESTARTS, Tuning, tuning_for
from solvers.fleet.auto.recreate import SisrSettings
from solvers.fleet.auto.route_pool import new_pool
from solvers.fleet.problem import FleetProblem
from solvers.fleet.solution import FleetSolution, Tours
from solvers.fleet.state import new_search_state
from solvers.steps import Snapshot, reinsertion

SLICE_WORK = 3_000_000  # about 25 ms, counted in places looked at so that it is repeatable
_FULL_SLICE_SIZE = 40  # a problem with fewer requests gets shorter slices
_ROUTES_PER_WORKER = 3
_NEIGHBOURS_ASKED = 16
_MAX_ASKED_WIDELY = 150  # up to this many requests, each tries every route
_MOVES_BY_AN_ANCHOR = 60
_POOL_BITS = 16
_JOINING_SHARE = 0.2  # of the direct trip

# The orders to reinsert in. One that is listed twice is drawn twice as often.
_ORDERS = (
    *["random"] * 4,
    *["largest"] * 2,
    *["farthest"] * 2,
    "nearest",
    *["tightest"] * 2,
    "earliest",
    "latest",
)


class Easing(NamedTuple):
    """How the search departs from the true costs for a while. Both are as in STATUS."""

    waived: float = 0.0
    crowding: float = np.inf


_STRICT = Easing()


def _orders(problem: FleetProblem) -> Floats:
    """A row of the requests' sort keys for each of `_ORDERS`."""
    nodes = problem.nodes[: problem.size]
    depot = problem.vehicles["start"][0]
    away = np.nan_to_num(problem.distance[depot, nodes["place"]], posinf=0)
    keys = {
        "random": np.zeros(problem.size),
        "largest": -nodes["seats"],
        "farthest": -away,
        "nearest": away,
        "tightest": nodes["closes"] - nodes["opens"],
        "earliest": nodes["opens"],
        "latest": -nodes["closes"],
    }
    return np.array([keys[name] for name in _ORDERS])


def _joining_prices(problem: FleetProblem) -> Floats:
    """The most that each request of a large problem may cost, to be inserted out of turn."""
    if problem.size <= MAX_FOR_ONE_BY_ONE:
        return np.zeros(0)
    requests, vehicles = problem.requests, problem.vehicles
    ends = requests["destination"] if problem.paired else vehicles["end"][0]
    km = np.nan_to_num(problem.distance[requests["origin"], ends], posinf=0)
    return np.asarray(_JOINING_SHARE * km * vehicles["km_cost"].mean() + 1e-6)


def _can_exchange_tails(problem: FleetProblem) -> bool:
    """That move ignores side constraints, and takes a vehicle with no load to be empty."""
    loads = problem.requests["seats"] + problem.requests["wheelchairs"]
    return not problem.data.has_side_constraints and bool(not problem.paired or loads.all())


class Workers:
    """A search's workers, by number. Only `pooled` ones have room to remember routes."""

    def __init__(
        self, problem: FleetProblem, seed: int, threads: int, executor: Executor, pooled: bool
    ) -> None:
        self.problem = problem
        self._executor = executor
        self.tuning = tuning_for(problem)
        self.states = [new_search_state(problem, seed, stream) for stream in range(threads)]
        self.pools = [new_pool(problem, _POOL_BITS if pooled else 0) for _ in self.states]
        self._bests = [self._blank() for _ in self.states]
        self._random = np.random.default_rng(seed % 2**64)
        self._work = min(SLICE_WORK, problem.size * SLICE_WORK // _FULL_SLICE_SIZE)

    def prepare(self) -> Iterator[None]:
        """Finds the neighbours. It must be run to its end before filling or annealing."""
        problem, tuning = self.problem, self.tuning
        nearest = yield from find_nearest(problem, tuning.time_weight, self._executor)
        if problem.has_rider_rules:
            # Many people get off at one site, in no order, so a ruin there would be of strangers.
            sharing = np.bincount(ends := problem.requests["destination"])[ends]
            crowded = np.flatnonzero(sharing > tuning.mean_removed)
            nearest[crowded + problem.size] = nearest[crowded]
        self.settings = SisrSettings(
            nearest=nearest,
            orders=_orders(problem),
            mean_removed=tuning.mean_removed,
            longest_string=tuning.longest_string,
            swap_chance=tuning.swap_chance if _can_exchange_tails(problem) else 0.0,
            blinks=tuning.blinks,
            neighbours_asked=_NEIGHBOURS_ASKED if problem.size > _MAX_ASKED_WIDELY else 0,
            moves_by_an_anchor=_MOVES_BY_AN_ANCHOR if problem.size > MAX_FOR_RESTARTS else 1,
        )

    def retune(self, tuning: Tuning) -> None:
        """Changes the sizes of ruins. The neighbours stay as they were found."""
        self.tuning = tuning
        self.settings = self.settings._replace(
            mean_removed=tuning.mean_removed,
            longest_string=tuning.longest_string,
            swap_chance=tuning.swap_chance if _can_exchange_tails(self.problem) else 0.0,
        )

    def load(
        self,
        worker: int,
        plan: FleetSolution,
        max_used: int | None = None,
        penalties: Floats | None = None,
        urgency: float = 0.0,
    ) -> None:
        """Gives a worker a whole plan, and forgets its incumbent. `max_used` limits the fleet.

        With `penalties`, requests may be left out at those prices. What every vehicle costs is
        then waived, or it would pay to empty one. With `urgency`, the absent grow dearer.
        """
        problem, state = self.problem, self.states[worker]
        vehicles, status, easing = len(problem.vehicles), state.status, _STRICT
        if penalties is not None:
            easing = Easing(waived=problem.vehicles["fixed_cost"].min() + problem.vehicle_premium)
        self._load(worker, plan.tours, np.ones(vehicles, bool), np.ones(problem.size, bool), easing)
        if penalties is not None:
            state.penalties[:] = penalties
        status["max_used"] = vehicles if max_used is None else max_used
        status["best"], status["urgency"] = np.inf, urgency
        self._bests[worker] = self._blank()

    def current(self, worker: int) -> FleetSolution:
        sisr.unload(self.states[worker], tours := self._blank())
        return self._solution(tours)

    def best(self, worker: int) -> FleetSolution:
        """The worker's best plan since it was loaded."""
        found = np.isfinite(self.states[worker].status["best"][0])
        return self._solution(self._bests[worker]) if found else self.current(worker)

    def moves(self, worker: int) -> int:
        return int(self.states[worker].status["number"][0])

    def snapshot(self) -> Snapshot:
        """The first worker's last move that made a difference, for display."""
        status = self.states[0].status[0]
        plan = self.current(0)
        moved = status["shown"][: status["shown_count"]]
        paths = [
            plan.path(vehicle) for vehicle in sorted(set(plan.vehicle_of[moved].tolist()) - {-1})
        ]
        places = self.problem.requests["origin"][moved].tolist()
        return reinsertion(places, paths, float(status["shown_change"]), plan.cost)

    def fill(
        self, worker: int, thorough: bool = False, hurried: Callable[[], bool] = lambda: False
    ) -> Iterator[None]:
        """Inserts whoever fits: the farthest first, or rides in the order of the day.

        While it is `hurried`, it would sooner use another vehicle than look at every route.
        """
        requests = self.problem.requests
        keys = self.settings.orders[
            _ORDERS.index("earliest" if self.problem.paired else "farthest")
        ]
        # Those with a previous route go first, then wheelchairs: they have the least choice.
        order = np.lexsort((keys, requests["wheelchairs"] == 0, requests["previous_route"] < 0))
        with_little_choice = (requests["wheelchairs"] > 0) | (requests["previous_route"] >= 0)
        context = self.problem.data, self.states[worker], self.settings
        first, rest = np.split(order, [with_little_choice.sum()])
        for turn, prices in (first, np.zeros(0)), (rest, _joining_prices(self.problem)):
            done = 0
            while (
                done := sisr.fill(*context, turn, done, SLICE_WORK, thorough, hurried(), prices)
            ) < len(turn):
                yield

    def anneal(
        self,
        temperatures: dict[int, float],
        worth_keeping: float = -np.inf,
        until_whole: bool = False,
        share: float = 1.0,
    ) -> None:
        """Runs a slice, or this `share` of one, on each of these workers at its own temperature."""
        data, work = self.problem.data, int(share * self._work)
        jobs = list[Callable[[], None]]()
        for worker, temperature in temperatures.items():
            context = (
                data,
                self.states[worker],
                self.settings,
                self.pools[worker],
                self._bests[worker],
            )
            jobs.append(
                partial(sisr.anneal, *context, temperature, worth_keeping, until_whole, work)
            )
        others = [self._executor.submit(job) for job in jobs[1:]]
        jobs[0]()
        for other in others:
            other.result()

    def anneal_together(
        self, plan: FleetSolution, temperature: float, count: int, easing: Easing = _STRICT
    ) -> FleetSolution:
        """Runs one slice on one plan, shared out anew among up to `count` workers."""
        count = max(1, min(count, int(plan.used.sum()) // _ROUTES_PER_WORKER))
        owners = self._share_out(plan, count)
        on = plan.vehicle_of
        request_owners = np.where(on >= 0, owners[on], self._random.integers(count))
        for worker in range(count):
            self._load(worker, plan.tours, owners == worker, request_owners == worker, easing)
            self.states[worker].status["max_used"] = len(owners)
            self.states[worker].status["best"] = -np.inf  # a share is no incumbent
        self.anneal(dict.fromkeys(range(count), temperature))
        parts = [self.current(worker).tours for worker in range(count)]
        sizes = np.array([np.diff(part.first) for part in parts])
        vehicles = np.concatenate([np.repeat(np.arange(len(owners)), row) for row in sizes])
        nodes = np.concatenate([part.nodes for part in parts])[np.argsort(vehicles, kind="stable")]
        return FleetSolution(self.problem, Tours(nodes, np.append(0, sizes.sum(axis=0).cumsum())))

    def _share_out(self, plan: FleetSolution, count: int) -> np.ndarray:
        """Each vehicle's worker.

        Routes go by bands across the line between two random stops, and empty vehicles in turn.
        """
        problem = self.problem
        (nodes, first) = plan.tours
        used = np.flatnonzero(plan.used)
        owners = (np.arange(len(plan.used)) + self._random.integers(count)) % count
        if count > 1:
            places = problem.nodes["place"][nodes]
            sizes = np.diff(first)[used]
            near, far = np.nan_to_num(
                problem.distance[np.ix_(self._random.choice(places, 2), places)], posinf=0
            )
            order = np.argsort(np.add.reduceat(near - far, first[used]) / sizes, kind="stable")
            owners[used[order]] = (sizes[order].cumsum() - sizes[order] / 2) * count // len(nodes)
        return owners

    def _load(
        self,
        worker: int,
        tours: Tours,
        routes: Flags,
        requests: Flags,
        easing: Easing,
    ) -> None:
        problem, state = self.problem, self.states[worker]
        fixed_costs = problem.vehicles["fixed_cost"] + problem.vehicle_premium
        state.routes["fixed_cost"] = fixed_costs - easing.waived
        state.status["waived"], state.status["crowding"] = easing
        state.status["urgency"] = 0.0
        sisr.load(problem.data, state, tours, routes, requests)

    def _blank(self) -> Tours:
        return Tours(
            np.zeros(self.problem.first_depot, np.int64),
            np.zeros(len(self.problem.vehicles) + 1, np.int64),
        )

    def _solution(self, tours: Tours) -> FleetSolution:
        return FleetSolution(
            self.problem, Tours(tours.nodes[: tours.first[-1]].copy(), tours.first.copy())
        )
