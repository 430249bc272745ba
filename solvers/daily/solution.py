"""A day's plan, and its way into and out of a search state.

A plan is one array of calls, which are stops without times. They go car by car, each car from its
driver's BOARD to their ALIGHT. Cars that transfers link form a group, named after its lowest car,
and lie side by side. No rule of time or seats reaches outside a group, so groups can be dealt out
to workers, or taken from different plans, by slicing and joining arrays.

Times are worked out only when routes are asked for, since most plans are never shown.
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Self

import numpy as np

from solvers.arrays import Flags, Floats, Ints, Records, record_type
from solvers.daily.final_times import settle
from solvers.daily.nodes import kind_of, node_of, person_of
from solvers.daily.problem import (
    ALIGHT,
    BOARD,
    CALL,
    LEAVE,
    MEET,
    NOBODY,
    NODES_EACH,
    DailyProblem,
    ProblemData,
    kinds_of,
    people_of,
)
from solvers.daily.schedule import is_time_feasible, refresh, schedule, wait_at
from solvers.daily.state import (
    ABSENT,
    FOREIGN,
    MAX_STOPS,
    SearchState,
    begin_move,
    connect,
    copy_location,
    new_search_state,
    reset_person,
    start_car,
    unseat,
)
from solvers.jit.decorators import inline_kernel, kernel
from solvers.steps import Route, Stop

# A car's first call holds its `km`, `cost`, `waiting` and `steering`; the others hold zeros.
PLANNED_CALL = record_type(
    node=np.int64,
    place=np.int64,
    x=np.float64,
    y=np.float64,
    car=np.int64,
    group=np.int64,
    km=np.float64,
    cost=np.float64,
    waiting=np.float64,
    steering=np.float64,
)


@inline_kernel
def _copy_calls(data: ProblemData, state: SearchState, calls: Records) -> None:
    car = NOBODY
    for call in calls:
        person = person_of(call["node"])
        kind = kind_of(call["node"])
        if car == NOBODY:  # a car's first call is its driver's
            car = person
        size = min(state.cars[car]["size"] + 1, MAX_STOPS)
        state.cars[car]["size"] = size
        stop = state.stops[car, size - 1]
        stop["node"] = call["node"]
        copy_location(stop, call)
        if size > 1:
            connect(data, state.stops[car], size - 2)
        if kind == BOARD:
            state.seats[person]["first_car"] = car
        elif kind == MEET:
            state.seats[person]["second_car"] = car
        elif person == car:  # and so is its last
            car = NOBODY


@inline_kernel
def _first_infeasible(data: ProblemData, state: SearchState, feasible_alone: Flags) -> int:
    """Refreshes every car, and returns the first that has riders and breaks a rule, or NOBODY."""
    for car in range(len(state.cars)):
        feasible_alone[car] = state.cars[car]["size"] == 0 or refresh(data, state, car)
    for car in range(len(state.cars)):
        has_riders = state.cars[car]["size"] > 2
        if has_riders and not (feasible_alone[car] and is_time_feasible(data, state, car)):
            return car
    return NOBODY


@kernel
def _load(
    data: ProblemData, state: SearchState, calls: Records, members: Flags, feasible_alone: Flags
) -> None:
    """Replaces the state's plan. `feasible_alone` is scratch space, by car."""
    status = state.status[0]
    begin_move(state)
    status["members"] = 0
    for person in range(len(members)):
        reset_person(state, person, ABSENT if members[person] else FOREIGN)
        if members[person]:
            state.members[status["members"]] = person
            status["members"] += 1
    _copy_calls(data, state, calls)
    # One car at a time, as emptying it may mend those linked to it.
    while True:
        car = _first_infeasible(data, state, feasible_alone)
        if car == NOBODY:
            return
        while state.cars[car]["size"] > 2:
            unseat(data, state, person_of(state.stops[car, 1]["node"]))
        start_car(data, state, car)


@kernel
def _unload(state: SearchState, calls: Records, groups: Ints, stack: Ints) -> int:
    """Writes the state's plan to `calls`, and returns how many there are.

    `groups`, by car, and `stack` are scratch space for a depth-first search along the transfers.
    """
    count = 0
    groups[:] = NOBODY
    for root in range(len(state.cars)):
        if state.cars[root]["size"] == 0 or groups[root] != NOBODY:
            continue
        groups[root] = root
        stack[0] = root
        depth = 1
        while depth:
            depth -= 1
            car = stack[depth]
            record = state.cars[car]
            for at in range(record["size"]):
                stop = state.stops[car, at]
                call = calls[count]
                count += 1
                call["node"] = stop["node"]
                copy_location(call, stop)
                call["car"] = car
                call["group"] = root
                call["km"] = record["km"] if at == 0 else 0.0
                call["cost"] = record["cost"] + record["waiting"] if at == 0 else 0.0
                call["waiting"] = record["waiting"] if at == 0 else 0.0
                call["steering"] = record["steering"] if at == 0 else 0.0
                seat = state.seats[person_of(stop["node"])]
                for other in (seat["first_car"], seat["second_car"]):
                    if other >= 0 and groups[other] == NOBODY:
                        groups[other] = root
                        stack[depth] = other
                        depth += 1
    return count


@kernel
def _time_calls(
    data: ProblemData, state: SearchState, calls: Records, times: Floats, minutes_to_meet: Floats
) -> float:
    """Fills in `times`, and returns the cost of the waiting that settling them did away with."""
    spared = 0.0
    for index in range(len(calls)):
        call = calls[index]
        if index == 0 or call["group"] != calls[index - 1]["group"]:
            schedule(data, state, call["car"])
            settle(data, state, minutes_to_meet)
        times[index] = state.times[call["node"]]
        if call["node"] == node_of(call["car"], BOARD):
            spared += call["waiting"]
        elif kind_of(call["node"]) == MEET:
            spared -= data.wait_penalty * wait_at(state, call["node"])
    return spared


@dataclass(frozen=True, eq=False)
class DailySolution:
    """An immutable plan. Whoever has no call in it is unserved."""

    problem: DailyProblem
    calls: Records

    @classmethod
    def held_by(cls, problem: DailyProblem, state: SearchState) -> Self:
        calls = np.empty(NODES_EACH * problem.size, PLANNED_CALL)
        groups = np.empty(problem.size, np.int64)
        stack = np.empty(problem.size, np.int64)
        return cls(problem, calls[: _unload(state, calls, groups, stack)].copy())

    @classmethod
    def at_the_start(cls, problem: DailyProblem) -> Self:
        """The plan to go on from. It has no costs until a state has held it."""
        calls = np.zeros(len(problem.start), PLANNED_CALL)
        for name in CALL.names or ():
            calls[name] = problem.start[name]
        return cls(problem, calls)

    def put_in(self, state: SearchState, members: Flags | None = None) -> None:
        """Gives a state this plan, or the whole groups that `members` make up.

        A car that breaks a rule loses its riders.
        """
        members = np.ones(self.problem.size, bool) if members is None else members
        calls = self.calls[members[people_of(self.calls)]]
        _load(self.problem.data, state, calls, members, np.empty(self.problem.size, bool))

    @cached_property
    def boardings(self) -> Records:
        return np.asarray(self.calls[kinds_of(self.calls) == BOARD])

    @cached_property
    def car_of(self) -> Ints:
        """The car that each person boards at home, or NOBODY."""
        cars = np.full(self.problem.size, NOBODY)
        cars[people_of(self.boardings)] = self.boardings["car"]
        return cars

    @cached_property
    def unserved(self) -> tuple[int, ...]:
        return tuple(np.flatnonzero(self.car_of < 0).tolist())

    @cached_property
    def objective(self) -> float:
        """What the searches minimise: the cost, with the charges that only steer them."""
        return float(self.calls["cost"].sum() + self.problem.data.penalties[self.car_of < 0].sum())

    @cached_property
    def cost(self) -> float:
        people = self.problem.people
        cars = self.car_of
        moved = (cars >= 0) & (cars != people["previous_route"])
        moves = people["move_cost"][moved & np.isfinite(people["move_cost"])].sum()
        left_out = self.problem.alone_penalty * people["direct_distance"][cars < 0].sum()
        return float(self.calls["cost"].sum() - self.calls["steering"].sum() - moves + left_out)

    def _spans(self) -> list[tuple[int, int]]:
        """Where each car's calls begin and end."""
        is_drivers = people_of(self.calls) == self.calls["car"]
        ends = np.flatnonzero(is_drivers & (kinds_of(self.calls) == ALIGHT)) + 1
        return list(pairwise([0, *ends.tolist()]))

    def paths(self, cars: set[int] | None = None) -> tuple[tuple[int, ...], ...]:
        """The places that each car passes, less any spots on the plane."""
        places = self.calls["place"].tolist()
        drivers = self.calls["car"].tolist()
        spans = [span for span in self._spans() if cars is None or drivers[span[0]] in cars]
        return tuple(
            tuple(place for place in places[first:end] if place >= 0) for first, end in spans
        )

    @cached_property
    def _timed(self) -> tuple[Floats, float]:
        state = new_search_state(self.problem, 0, 0)
        self.put_in(state)
        times = np.zeros(len(self.calls))
        minutes_to_meet = np.zeros(self.problem.size)
        return times, _time_calls(self.problem.data, state, self.calls, times, minutes_to_meet)

    @property
    def timed_cost(self) -> float:
        """The cost at the times of `routes`, which may hold less waiting than was priced."""
        return self.cost - self._timed[1]

    def routes(self) -> tuple[Route, ...]:
        stops = []
        for person, kind, (place, x, y), time in zip(
            people_of(self.calls).tolist(),
            kinds_of(self.calls).tolist(),
            self.calls[["place", "x", "y"]].tolist(),
            self._timed[0].tolist(),
            strict=True,
        ):
            on, off = ((), (person,)) if kind in (ALIGHT, LEAVE) else ((person,), ())
            stops.append(Stop(place, time, on, off, at=None if place >= 0 else (x, y)))
        routes = []
        for first, end in self._spans():
            driver = stops[first].on[0]
            km = float(self.calls["km"][first])
            routes.append(Route(driver, driver, km, tuple(stops[first:end])))
        return tuple(sorted(routes))
