"""The compiled loops, which make moves and then keep or undo them.

`anneal` is ruin and recreate under simulated annealing, after SISR (Christiaens and Vanden Berghe,
2020). Each move starts from a random person, the seed. A seed who changes car first has their
meeting point nudged, in small moves of their own.

A move that is infeasible or refused is undone whole, so the plan is feasible between moves.
"""

import numpy as np

from solvers.arrays import Ints
from solvers.common.annealing import tolerated_loss
from solvers.daily.auto.meetings import move_meeting
from solvers.daily.auto.neighbours import Neighbours
from solvers.daily.auto.ruin_recreate import place, recreate, ruin
from solvers.daily.insertion import price_lift, take_offer
from solvers.daily.problem import ProblemData
from solvers.daily.schedule import refresh
from solvers.daily.state import (
    ABSENT,
    MAX_SHOWN,
    SearchState,
    begin_move,
    locate_ends,
    undo,
    unseat,
)
from solvers.jit.decorators import inline_kernel, kernel
from solvers.jit.random_numbers import below

_BLINKS = 0.02
_NUDGES = 6
_NUDGE_COOLING = 8  # nudges are small, so the temperature is divided by this for them
_WORK_OF_A_MOVE = 100


@inline_kernel
def _is_accepted(state: SearchState, temperature: float) -> bool:
    return bool(state.status[0]["change"] <= tolerated_loss(state.random, temperature))


@inline_kernel
def _note_for_snapshot(state: SearchState) -> None:
    status = state.status[0]
    status["shown_change"] = status["change"]
    status["shown_count"] = min(status["removed"], MAX_SHOWN)
    for index in range(status["shown_count"]):
        status["shown"][index] = state.removed[index]


@kernel
def fill(
    data: ProblemData, state: SearchState, near: Neighbours, order: Ints, done: int, work: int
) -> int:
    """Places the absent in this order, from `done` on, with no transfers. Returns how far."""
    status = state.status[0]
    status["work"] = 0
    status["blinks"] = 0.0
    while done < len(order) and status["work"] < work:
        person = order[done]
        begin_move(state)
        is_absent = state.seats[person]["first_car"] == ABSENT
        if is_absent and not place(data, state, near, person, False, False):
            undo(state)
        done += 1
    return done


@kernel
def shorten_rides(data: ProblemData, state: SearchState) -> None:
    """Moves each rider to their best place in the car that they are in.

    Annealing is blind to differences as small as the price of time aboard.
    """
    status = state.status[0]
    status["blinks"] = 0.0
    offer = state.offer[0]
    for rider in state.members[: status["members"]]:
        car = state.seats[rider]["first_car"]
        stays = state.seats[rider]["second_car"] >= 0 or data.people[rider]["move_cost"] == np.inf
        if car in (ABSENT, rider) or stays or state.cars[car]["size"] <= 4:
            continue
        begin_move(state)
        unseat(data, state, rider)
        offer["price"] = np.inf
        if refresh(data, state, car):
            locate_ends(data, state, rider)
            price_lift(data, state, car, rider)
        if not (
            offer["price"] < np.inf and take_offer(data, state, rider) and status["change"] < 0
        ):
            undo(state)


@kernel
def anneal(
    data: ProblemData,
    state: SearchState,
    near: Neighbours,
    temperature: float,
    transfers: bool,
    work: int,
) -> None:
    """Makes moves at one temperature until so much work is done."""
    status = state.status[0]
    status["work"] = 0
    status["blinks"] = _BLINKS
    while status["work"] < work and status["members"] > 0:
        seed = state.members[below(state.random, status["members"])]
        if state.seats[seed]["second_car"] >= 0 and data.people[seed]["move_cost"] < np.inf:
            for _ in range(_NUDGES):
                begin_move(state)
                feasible = move_meeting(data, state, near, seed)
                if not (feasible and _is_accepted(state, temperature / _NUDGE_COOLING)):
                    undo(state)
        begin_move(state)
        status["work"] += _WORK_OF_A_MOVE
        feasible = ruin(data, state, near, seed, transfers)
        feasible = feasible and recreate(data, state, near, transfers)
        if not (feasible and _is_accepted(state, temperature)):
            undo(state)
        elif abs(status["change"]) > 1e-6:
            _note_for_snapshot(state)
