"""The long-term car pooling problem, as arrays."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from solvers.arrays import Flags, Floats, Ints, Records, record_type
from solvers.matrices import Matrix, longest_legs

DRIVER, EITHER, RIDER = 0, 1, 2
MAX_SEATS = 9
NOBODY = -1
AT_DESTINATION = -1
TIME_SLACK = 1e-7
EVERY_DAY = 0b1111111

# The last fields bind only where they are not zero. `days_off` and `apart` are sets of bits.
# Someone is charged `move_cost` unless the first `anchor` in their pool has the same
# `previous_route`, and `partner_cost` unless their `partner` is there.
PERSON = record_type(
    destination=np.int64,
    role=np.int64,
    seats=np.int64,
    earliest=np.float64,
    latest=np.float64,
    max_drive=np.float64,
    max_ride=np.float64,
    direct_distance=np.float64,
    direct_time=np.float64,
    days_off=np.int64,
    apart=np.int64,
    goes_home=np.float64,
    goes_home_by=np.float64,
    previous_route=np.int64,
    anchor=np.int64,
    move_cost=np.float64,
    partner=np.int64,
    partner_cost=np.float64,
    extra_seats=np.int64,  # for the rest of their party
    service=np.float64,  # the minutes that they take to get on
    stop=np.float64,  # the minutes spent on leaving their home, once for all who live there
    home=np.int64,  # a number that housemates share, or AT_DESTINATION
    # The others are read only with `common_sense`.
    independent=np.int64,  # 1 if they could drive alone, and nothing asks them to share
    # The way home, in minutes.
    home_time=np.float64,  # from the destination, once all are aboard
    home_service=np.float64,  # what they add to the pool's boarding
    home_leg_change=np.float64,  # added to a leg from their home, where they now get off
    home_max_drive=np.float64,  # of driving, plus the stop at the destination
    home_max_ride=np.float64,  # from when the pool starts to board
)


def stopped_between_homes(people: Records) -> Floats:
    """The part of each time between two homes that is not driving."""
    homes, service = people["home"], people["service"][:, None]
    return np.where(homes[:, None] == homes, service, service + people["stop"][:, None])


def stopped_before_destination(people: Records) -> Floats:
    """The part of each `direct_time` that is not driving."""
    leaving = np.where(people["home"] == AT_DESTINATION, 0.0, people["stop"])
    return np.asarray(people["service"] + leaving)


class ProblemData(NamedTuple):
    """The part of a problem that kernels read. `alone` is each person's objective when alone."""

    people: Records
    distance: Matrix
    time: Matrix
    alone: Floats
    has_conflicts: bool = False
    has_side_constraints: bool = False
    has_stop_times: bool = False
    common_sense: bool = False


@dataclass(frozen=True, eq=False)
class PoolProblem:
    """Place i is the home of person i, and place `size + d` is destination d.

    The matrices are between homes and may be asymmetric; infinity marks an unreachable pair.
    A time runs from the start of someone's boarding, and so does `max_ride`. `max_drive` counts
    only driving.
    `metric` promises that stopping at a home never makes a trip shorter or quicker.
    `common_sense` adds the rules that no paper has, which `evaluation` describes.
    """

    people: Records
    distance: Matrix
    time: Matrix
    alone_penalty: float = 2.0
    metric: bool = False
    start: tuple[tuple[int, ...], ...] = ()  # pools to go on from
    common_sense: bool = False

    @property
    def size(self) -> int:
        return len(self.people)

    @cached_property
    def can_go_alone(self) -> Flags:
        people = self.people
        allowed = people["max_drive"] + stopped_before_destination(people)
        allowed = np.minimum(allowed, people["max_ride"])
        allowed = np.minimum(allowed, people["latest"] - people["earliest"])
        in_time = people["direct_time"] <= allowed + TIME_SLACK
        return np.asarray(in_time & (people["role"] != RIDER))

    @cached_property
    def cost_ceiling(self) -> float:
        """No plan costs more: everyone adds at most their longest leg, or their cost alone."""
        direct = np.nan_to_num(self.people["direct_distance"], posinf=0.0)
        longest = longest_legs(self.distance)
        return float(np.maximum(longest, (1 + self.alone_penalty) * direct).sum()) + 1.0

    @property
    def unserved_penalty(self) -> float:
        """So large that serving people comes first, and a bound tells how many can be served."""
        return 10.0 * self.cost_ceiling

    @cached_property
    def data(self) -> ProblemData:
        alone = (1 + self.alone_penalty) * self.people["direct_distance"]
        if not self.can_go_alone.all():
            alone = np.where(self.can_go_alone, alone, self.unserved_penalty)
        people = self.people
        has_conflicts = any(people[name].any() for name in ("days_off", "apart", "goes_home_by"))
        if self.has_side_constraints:
            # An anchor who is alone has not moved.
            for_moving = np.where(people["anchor"] == 0, people["move_cost"], 0.0)
            for_parting = np.where(self.can_go_alone, people["partner_cost"], 0.0)
            alone = alone + (for_moving + for_parting)
        return ProblemData(
            people=people,
            distance=self.distance,
            time=self.time,
            alone=alone,
            has_conflicts=has_conflicts,
            has_side_constraints=self.has_side_constraints,
            has_stop_times=bool(people["service"].any() or people["stop"].any()),
            common_sense=self.common_sense,
        )

    @cached_property
    def has_side_constraints(self) -> bool:
        return bool(self.people["move_cost"].any() or self.people["partner_cost"].any())

    @cached_property
    def largest_pool(self) -> Ints:
        """For each person, a size that no pool of theirs can exceed."""
        role, seats = self.people["role"], self.people["seats"]
        largest = np.ones(self.size, np.int64)
        for destination in np.unique(self.people["destination"]):
            here = self.people["destination"] == destination
            chauffeured = seats[here & (role == DRIVER)].max(initial=1)
            largest[here & (role == DRIVER)] = seats[here & (role == DRIVER)]
            largest[here & (role == EITHER)] = seats[here & (role == EITHER)].clip(chauffeured)
            largest[here & (role == RIDER)] = seats[here & (role != RIDER)].max(initial=1)
        return largest
