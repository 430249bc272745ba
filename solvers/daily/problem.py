"""The multi-destination daily car pooling problem, as arrays.

It is that of Guo, Goncalves and Hsu (2013, section 2). A route is a list of nodes, each of which is
one person doing one thing. Everyone, drivers included, BOARDs at home and ALIGHTs at their
destination. A rider who changes car also LEAVEs the first and MEETs the second.
"""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Ints, Records, no_pairs, partners, record_type
from solvers.matrices import Matrix

NOBODY = -1
TIME_SLACK = 1e-7
SHORTEST_LEG = 0.1001  # of the direct distance, on either side of a transfer
BOARD, ALIGHT, LEAVE, MEET = range(4)
# A node is NODES_EACH × person + kind. Kernels use the functions of `nodes` to take one apart.
KIND_BITS = 2
NODES_EACH = 1 << KIND_BITS
KIND_MASK = NODES_EACH - 1

# Leaving the car of `previous_route` costs `move_cost`; if that is infinite they stay put.
# `load` is the seats that they take. `service` is their own minutes for getting on, which
# `max_ride` must allow for. `days` has a bit for each weekday, or none for any day.
PERSON = record_type(
    home=np.int64,
    destination=np.int64,
    may_drive=np.bool_,
    may_ride=np.bool_,
    seats=np.int64,
    earliest=np.float64,
    latest=np.float64,
    max_drive=np.float64,
    max_ride=np.float64,
    direct_distance=np.float64,
    previous_route=np.int64,
    move_cost=np.float64,
    load=np.int64,
    service=np.float64,
    drop_service=np.float64,
    days=np.int64,
)
# Someone's trip back in the evening, if it is `wanted`. They get on from `earliest` to `pickup_by`.
WAY_HOME = record_type(
    wanted=np.bool_,
    earliest=np.float64,
    pickup_by=np.float64,
    latest=np.float64,
    max_drive=np.float64,
    max_ride=np.float64,
    service=np.float64,
    drop_service=np.float64,
    price=np.float64,  # of a ride in with no ride home; `DailyProblem.data` sets it
)
# Shares of the penalty of last resort. Each is more than a car of one's own can cost.
_STRANDED, _STRANDED_WITH_A_CAR = 0.1, 0.3
# `place` is NOBODY for a meeting point that is just a spot on the plane.
CALL = record_type(node=np.int64, place=np.int64, x=np.float64, y=np.float64)


def node_number(person: int, kind: int) -> int:
    return NODES_EACH * person + kind


def people_of(calls: Records) -> Ints:
    """Whose each call is."""
    return np.asarray(calls["node"] >> KIND_BITS)


def kinds_of(calls: Records) -> Ints:
    """BOARD, ALIGHT, LEAVE or MEET, for each call."""
    return np.asarray(calls["node"] & KIND_MASK)


class ProblemData(NamedTuple):
    """The part of a problem that kernels read. `penalties` are for leaving someone out."""

    people: Records
    penalties: Floats
    positions: Floats
    distance: Matrix
    time: Matrix
    hubs: Ints
    together: Ints
    apart: Ints
    pace: float
    anywhere: bool
    change_minutes: float
    longest_wait: float
    wait_penalty: float
    alone_penalty: float
    rides_limited: bool  # by `max_ride` or by `longest_idle`
    stops_take_time: bool
    stop_minutes: Floats  # by place, and last, at NOBODY, for a spot on the plane
    exempt: Ints  # the places whose stops take no time
    longest_idle: float
    common_sense: bool
    ways_home: Records


@dataclass(frozen=True, eq=False)
class DailyProblem:
    """With a `pace`, in minutes a kilometre, cars go straight and the matrices are not used.

    Riders may change car at the places in `hubs`, or `anywhere` if cars go straight. `start` lists
    the calls of a plan to go on from, car after car.

    The rest is not in the paper. A car spends `stop_minutes` on leaving any place that is not
    `exempt`, and waits at one place for at most `longest_idle`, a change of car aside.
    `common_sense` is for the `rider_rules`. `ways_home` is by person, or empty.
    """

    people: Records
    positions: Floats
    distance: Matrix
    time: Matrix
    pace: float = 0.0
    hubs: Ints = field(default_factory=lambda: np.zeros(0, np.int64))
    anywhere: bool = False
    change_minutes: float = 0.0
    longest_wait: float = 15.0
    wait_penalty: float = 2.0
    alone_penalty: float = 2.0
    together: Ints = field(default_factory=no_pairs)
    apart: Ints = field(default_factory=no_pairs)
    start: Records = field(default_factory=lambda: np.zeros(0, CALL))
    stop_minutes: float = 0.0
    exempt: Ints = field(default_factory=lambda: np.zeros(0, np.int64))
    longest_idle: float = np.inf
    common_sense: bool = False
    ways_home: Records = field(default_factory=lambda: np.zeros(0, WAY_HOME))

    @property
    def size(self) -> int:
        return len(self.people)

    @property
    def transfers(self) -> bool:
        return self.anywhere or len(self.hubs) > 0

    @property
    def has_side_constraints(self) -> bool:
        return bool(len(self.together) + len(self.apart) or self.people["move_cost"].any())

    @cached_property
    def data(self) -> ProblemData:
        people = self.people
        penalties = self.alone_penalty * people["direct_distance"]
        # Whoever can drive, or has company to keep, is left at home only as a last resort.
        has_company = np.isin(np.arange(self.size), self.together)
        insisted = people["may_drive"] | has_company
        last_resort = 1 + 50 * (1 + self.alone_penalty) * people["direct_distance"].max()
        ways_home = self.ways_home.copy()
        if len(ways_home):
            share = np.where(people["may_drive"] & ~has_company, _STRANDED_WITH_A_CAR, _STRANDED)
            ways_home["price"] = ways_home["wanted"] * share * last_resort
            penalties += ways_home["price"]  # or no ride at all would beat a ride one way
        stop_minutes = np.full(len(self.positions) + 1, float(self.stop_minutes))
        stop_minutes[self.exempt] = 0.0
        has_services = people["service"].any() or people["drop_service"].any()
        return ProblemData(
            people=people,
            penalties=np.where(insisted, penalties + last_resort, penalties),
            positions=self.positions,
            distance=self.distance,
            time=self.time,
            hubs=self.hubs,
            together=partners(self.together, self.size),
            apart=partners(self.apart, self.size),
            pace=float(self.pace),
            anywhere=self.anywhere,
            change_minutes=float(self.change_minutes),
            longest_wait=float(max(self.longest_wait, self.change_minutes)),
            wait_penalty=float(self.wait_penalty),
            alone_penalty=float(self.alone_penalty),
            rides_limited=bool(np.isfinite(people["max_ride"]).any() or self.longest_idle < np.inf),
            stops_take_time=bool(self.stop_minutes or has_services),
            stop_minutes=stop_minutes,
            exempt=self.exempt,
            longest_idle=float(self.longest_idle),
            common_sense=self.common_sense,
            ways_home=ways_home,
        )
